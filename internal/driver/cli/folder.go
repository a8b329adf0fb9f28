package cli

import (
	"io/fs"
	"os"
	"path/filepath"
)

// namedFolder is whichever folder has a path. A process stays in its working folder when that is moved
// or deleted, so one that runs for long has to look whether another has taken its place.
type namedFolder struct {
	path  string      // absolute; it may go through links
	known fs.FileInfo // what was there at the last refresh, or nil
}

func newNamedFolder(path string) (*namedFolder, error) {
	abs, err := filepath.Abs(path)
	f := &namedFolder{path: abs}
	f.refresh()
	return f, err
}

func (f *namedFolder) refresh() {
	f.known, _ = os.Stat(f.path)
	os.SameFile(f.known, f.known) // Windows reads a file's identity only at the first comparison
}

func (f *namedFolder) isReplaced() bool {
	now, _ := os.Stat(f.path)
	return (now != nil || f.known != nil) && !os.SameFile(now, f.known)
}

// enter makes it the working folder.
func (f *namedFolder) enter() error {
	f.refresh()
	return os.Chdir(f.path)
}
