// Package testtree lays out folders of files for tests.
package testtree

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Files maps relative paths to contents. The content "-> target" makes a symbolic link, and Gone
// deletes what is there.
type Files map[string]string

// Gone is the content of a path that is to be deleted.
const Gone = "\x00gone"

// New returns the real path of a temporary folder that holds files.
func New(t testing.TB, files Files) string {
	t.Helper()
	root, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	Write(t, root, files)
	return root
}

// Write changes files under root. A file that exists is written in place.
func Write(t testing.TB, root string, files Files) {
	t.Helper()
	for name, content := range files {
		if err := write(filepath.Join(root, name), content); err != nil {
			t.Fatal(err)
		}
	}
}

func write(path, content string) error {
	if content == Gone {
		return os.RemoveAll(path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if target, ok := strings.CutPrefix(content, "-> "); ok {
		_ = os.Remove(path) // there may be none yet
		return os.Symlink(target, path)
	}
	return os.WriteFile(path, []byte(content), 0o666)
}
