package disk

import (
	"fmt"
	"path/filepath"
	"testing"

	"github.com/packflat/packflat/internal/test/testtree"
)

func TestFind(t *testing.T) {
	root := testtree.New(t, testtree.Files{
		"a/b/file": "", "a/sibling": "", "short": "-> a/b", "chain": "-> short/file", "up": "-> short/../sibling",
		"loop": "-> loop/x", "dangling": "-> nothing", "null": "-> /dev/null",
	})
	testtree.Write(t, root, testtree.Files{"absolute": "-> " + filepath.Join(root, "a")})
	for _, listed := range []bool{false, true} {
		v := new(View)
		for i := 0; listed && i <= listAfter; i++ {
			v.Find(filepath.Join(root, fmt.Sprint(i)))
		}
		for _, c := range []struct {
			path, real string
			kind       Kind
		}{
			{"a/b", "a/b", Dir},
			{"short/file", "a/b/file", File},
			{"chain", "a/b/file", File},
			{"up", "a/sibling", File},
			{"absolute/b", "a/b", Dir},
			{"loop", "", Missing},
			{"dangling", "", Missing},
			{"null", "", Missing},
			{"chain/below", "", Missing},
		} {
			if real, kind := v.Find(filepath.Join(root, c.path)); kind != c.kind || kind != Missing && real != filepath.Join(root, c.real) {
				t.Errorf("%s, listed %v: got %s, %d; want %s, %d", c.path, listed, real, kind, c.real, c.kind)
			}
		}
	}
}

func TestLinksInAPathAreBounded(t *testing.T) {
	path, v := testtree.New(t, testtree.Files{"self": "-> ."}), new(View)
	for depth := 1; depth <= maxLinks+1; depth++ {
		if path = filepath.Join(path, "self"); v.Is(path, Dir) != (depth <= maxLinks) {
			t.Errorf("wrong at depth %d", depth)
		}
	}
}

func TestChanges(t *testing.T) {
	for name, c := range map[string]struct {
		edit    testtree.Files
		changed bool
	}{
		"nothing":             {nil, false},
		"a file not seen":     {testtree.Files{"other": "x", "unread": "longer"}, false},
		"an edit, same size":  {testtree.Files{"dir/read": "new"}, true},
		"a deletion":          {testtree.Files{"unread": testtree.Gone}, true},
		"a deleted folder":    {testtree.Files{"dir": testtree.Gone}, true},
		"a missing file made": {testtree.Files{"absent/deep/file": ""}, true},
		"a link turned":       {testtree.Files{"link": "-> twin"}, true},
	} {
		root := testtree.New(t, testtree.Files{"dir/read": "old", "twin/read": "old", "unread": "", "link": "-> dir"})
		v := new(View)
		if data, err := v.ReadFile(filepath.Join(root, "link/read")); string(data) != "old" {
			t.Fatal(data, err)
		}
		v.Find(filepath.Join(root, "unread"))
		v.Find(filepath.Join(root, "absent/deep/file"))
		testtree.Write(t, root, c.edit)
		if changes := v.Changes(); (changes != 0) != c.changed || changes != v.Changes() {
			t.Errorf("%s: got %d, then %d", name, changes, v.Changes())
		}
	}
}

func TestEditWithinTheClocksGrain(t *testing.T) {
	root := testtree.New(t, testtree.Files{"file": "old"})
	path, v := filepath.Join(root, "file"), new(View)
	_, _ = v.ReadFile(path)
	testtree.Write(t, root, testtree.Files{"file": "new"})
	c, _ := v.files.Load(path)
	c.(*content).stamp = stat(path) // as a coarse clock would have it
	if data, _ := v.Next().ReadFile(path); v.Changes() == 0 || string(data) != "new" {
		t.Errorf("the edit was missed: %q", data)
	}
}

func TestNextKeepsUnchangedFiles(t *testing.T) {
	path, v := filepath.Join(testtree.New(t, testtree.Files{"file": "text"}), "file"), new(View)
	first, _ := v.ReadFile(path)
	if second, _ := v.Next().ReadFile(path); &first[0] != &second[0] {
		t.Error("the file was read into a new buffer")
	}
}
