package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/internal/test/testtree"
)

// newSession returns a watcher that has built once, and that waits for nothing.
func newSession(t testing.TB, args ...string) *watchSession {
	t.Helper()
	flags := pflag.NewFlagSet("build", pflag.ContinueOnError)
	session := &watchSession{buildCommand: addBuildFlags(flags), console: &console{stdout: io.Discard, stderr: io.Discard}}
	if err := flags.Parse(append(args, "--watch")); err != nil {
		t.Fatal(err)
	}
	session.args = flags.Args()
	if err := session.start(); err != nil {
		t.Fatal(err)
	}
	rebuildNow(t, session)
	return session
}

func rebuildNow(t testing.TB, session *watchSession) {
	t.Helper()
	session.result = nil
	if err := session.update(); err != nil {
		t.Fatal(err)
	}
}

func TestAWatcherRemovesOnlyItsOwnStaleFiles(t *testing.T) {
	const app = "import('./one.js'); import('./two.js'); import('./three.js')"
	t.Chdir(testtree.New(t, testtree.Files{"app.js": app, "one.js": "f(1)", "two.js": "f(2)", "three.js": "f(3)", "dist/mine.txt": "kept"}))
	find := func(pattern string) []string {
		paths, _ := filepath.Glob(filepath.Join("dist", pattern))
		return paths
	}
	session := newSession(t, "app.js", "--splitting", "--sourcemap=true", "--outdir", "dist")
	one, two, three := find("one-*.js")[0], find("two-*.js")[0], filepath.ToSlash(find("three-*.js")[0])

	testtree.Write(t, ".", testtree.Files{"one.js": "f("})
	if session.result = nil; session.update() == nil || len(find("one-*")) != 2 {
		t.Fatalf("a build has to fail, and leave the files: %v", find("*"))
	}
	testtree.Write(t, ".", testtree.Files{"one.js": "f(4)", "two.js": "f(5)", two: "changed", "three.js": "import './" + three + "'"})
	rebuildNow(t, session)
	for path, want := range map[string]int{one + "*": 0, "dist/one-*": 2, two: 1, two + ".map": 0, three: 1, "dist/mine.txt": 1} {
		if got := find(filepath.Base(path)); len(got) != want {
			t.Errorf("%s: want %d files, got %v", path, want, got)
		}
	}
}

func TestAWatcherLeavesTheUsersCopyOfItsFile(t *testing.T) {
	t.Chdir(testtree.New(t, testtree.Files{
		"index.html": "<p>", "public/moved.txt": "a", "public/there.txt": "b", "dist/there.txt": "b", "public/gone.txt": "c",
	}))
	session := newSession(t, "index.html", "--outdir", "dist")
	if err := errors.Join(os.Rename("public/moved.txt", "dist/moved.txt"), os.Remove("public/there.txt"), os.Remove("public/gone.txt")); err != nil {
		t.Fatal(err)
	}
	rebuildNow(t, session)
	for name, stays := range map[string]bool{"moved.txt": true, "there.txt": true, "gone.txt": false} {
		if _, err := os.Stat(filepath.Join("dist", name)); (err == nil) != stays {
			t.Errorf("%s: want it to stay: %v, got %v", name, stays, err)
		}
	}
}
