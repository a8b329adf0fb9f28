package cli

import (
	"io/fs"
	"os"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/internal/base/atomicfile"
)

// ownFiles are those that a watcher has itself written to its folder, by their paths. Equal content is not enough:
// after "mv public/logo.png dist", the file in the folder is the user's only copy.
type ownFiles map[string]ownFile

type ownFile struct {
	atomicfile.File
	key     string      // see output.key
	written fs.FileInfo // nil if it is no regular file
}

// add notes the files that a build has just written.
func (own ownFiles) add(made *buildResult) {
	isWritten := make(map[string]bool, len(made.written))
	for _, file := range made.written {
		isWritten[file.Path] = true
	}
	for i, file := range made.files {
		if isWritten[file.Path] {
			own[file.Path] = ownFile{file, made.places[i].key(), regularFile(os.Lstat(file.Path))}
		}
	}
}

// removeStale removes those that the latest build does not have. Each edit gives some files new hashes, so they would
// pile up. One that anybody else has touched, or that is an input, stays.
func (own ownFiles) removeStale(builder *deps.Builder, latest *buildResult) {
	isCurrent := make(map[string]bool, len(latest.places))
	for _, place := range latest.places {
		isCurrent[place.key()] = true
	}
	for path, file := range own {
		if isCurrent[file.key] {
			continue
		}
		if file.isUntouched() && !builder.HasRead(path) {
			_ = os.Remove(path) // one that stays does no harm
		}
		delete(own, path)
	}
}

func (f ownFile) isUntouched() bool {
	now := regularFile(os.Lstat(f.Path))
	isSameFile := f.written != nil && now != nil && os.SameFile(f.written, now)
	return isSameFile && now.ModTime().Equal(f.written.ModTime()) && isOnDisk(f.File)
}
