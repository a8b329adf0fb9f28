package dedupe

import (
	"slices"
	"testing"
)

func TestFind(t *testing.T) {
	for _, c := range []struct {
		sources []string
		want    []int
	}{
		{nil, nil},
		{[]string{"", ""}, []int{0, 0}},
		{[]string{"a", "ab", "abc"}, []int{0, 1, 2}},
		{[]string{"a", "b", "c", "b", "a", "c", "b"}, []int{0, 1, 2, 1, 0, 2, 1}},
		{[]string{"a\n", "a\r", "a", "a\n"}, []int{0, 1, 2, 0}},
	} {
		if got := Find(c.sources); !slices.Equal(got, c.want) {
			t.Errorf("Find(%q) = %v, want %v", c.sources, got, c.want)
		}
		if got := find(c.sources, func(string) uint64 { return 7 }); !slices.Equal(got, c.want) {
			t.Errorf("with colliding hashes, %q gives %v, want %v", c.sources, got, c.want)
		}
	}
}
