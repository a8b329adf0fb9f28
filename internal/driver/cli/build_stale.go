package cli

import (
	"os"

	"github.com/packflat/packflat/deps"
)

// removeStale removes the files of a folder that a watcher's earlier build has written, and its latest has not. Each edit
// gives some files new hashes, so they would pile up. One that anybody else has changed, or that is an input, stays.
func removeStale(builder *deps.Builder, earlier, latest *buildResult) {
	isCurrent := make(map[string]bool, len(latest.places))
	for _, place := range latest.places {
		isCurrent[place.key()] = true
	}
	for i, file := range earlier.files {
		if isCurrent[earlier.places[i].key()] {
			continue
		}
		isOwn := regularFile(os.Lstat(file.Path)) != nil && isOnDisk(file) && !builder.HasRead(file.Path)
		if isOwn {
			_ = os.Remove(file.Path) // one that stays does no harm
		}
	}
}
