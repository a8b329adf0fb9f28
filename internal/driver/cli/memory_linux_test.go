package cli

import (
	"testing"
	"testing/fstest"
)

func TestCgroupLimit(t *testing.T) {
	for _, c := range []struct {
		name, groups string
		files        map[string]string
		want         int64
	}{
		{"no groups", "", nil, noCap},
		{"version 2", "0::/\n", map[string]string{"memory.max": "5000\n"}, 5000},
		{"version 2, unlimited", "0::/a\n", map[string]string{"a/memory.max": "max\n"}, noCap},
		{"a lower limit above", "0::/a/b\n", map[string]string{"a/b/memory.max": "9000\n", "a/memory.high": "700\n"}, 700},
		{"version 1", "5:cpu:/x\n4:memory:/a\n0::/\n", map[string]string{"memory/a/memory.limit_in_bytes": "600\n", "memory/x/memory.limit_in_bytes": "1\n"}, 600},
		{"version 1, mounted as the root", "4:memory:/docker/id\n", map[string]string{"memory/memory.limit_in_bytes": "800\n"}, 800},
		{"version 1, unlimited", "4:memory:/\n", map[string]string{"memory/memory.limit_in_bytes": "9223372036854771712\n"}, noCap},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups)}}
		for name, text := range c.files {
			root["sys/fs/cgroup/"+name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupLimit(root); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

func TestPlanHeap(t *testing.T) {
	const mb = 1 << 20
	for _, c := range []struct {
		size, limit, heap int64
		largePages        bool
	}{
		{0, noCap, 1200 * mb, true},
		{1000, noCap, firstCollection, false},
		{50 * mb, noCap, 800 * mb, true},
		{0, 2000 * mb, 500 * mb, true},
		{0, 200 * mb, 50 * mb, false},
	} {
		if heap, largePages := planHeap(c.size, 1200*mb, c.limit); heap != c.heap || largePages != c.largePages {
			t.Errorf("%+v: got %d, %v", c, heap, largePages)
		}
	}
}
