package watch

import (
	"context"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/test/testtree"
)

func TestTargetsWithKqueue(t *testing.T) {
	tree := map[string]string{"package.json": "", "linked/a.js": "", "project/src/app.js": "", "project/src/b.js": "", "project/node_modules/p/index.js": ""}
	home := testtree.New(t, tree)
	project := filepath.Join(home, "project")
	read := func() *disk.View {
		view := new(disk.View)
		for name := range tree {
			if _, err := view.ReadFile(filepath.Join(home, name)); err != nil {
				t.Fatal(err)
			}
		}
		return view
	}
	var names []string
	for _, path := range targets(read(), project, true) {
		names = append(names, disk.Rel(home, path))
	}
	if want := []string{"linked/a.js", "package.json", "project/src"}; !slices.Equal(names, want) {
		t.Errorf("it watches %q, want %q", names, want)
	}
	if all := targets(read(), project, false); !slices.Contains(all, home) {
		t.Errorf("without kqueue it watches only %q", all)
	}

	for _, name := range []string{"linked/a.js", "project/src/app.js", "project/node_modules/p/index.js"} {
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		view, changes := read(), make(chan uint64)
		go func() {
			var found uint64
			for found == 0 && ctx.Err() == nil {
				found = listen(ctx, view, targets(view, project, true))
			}
			changes <- found
		}()
		time.Sleep(20 * time.Millisecond) // so that its first look is mostly over
		testtree.Write(t, home, map[string]string{name: "edited"})
		if <-changes == 0 {
			t.Errorf("an edit of %s went unnoticed", name)
		}
		cancel()
	}
}
