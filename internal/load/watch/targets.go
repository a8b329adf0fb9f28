package watch

import (
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/load/disk"
)

// usesKqueue says that fsnotify watches a folder by opening every file in it.
var usesKqueue = slices.Contains([]string{"darwin", "ios", "freebsd", "openbsd", "netbsd", "dragonfly"}, runtime.GOOS)

// targets returns the paths to listen to: all folders that the build has looked into.
//
// With kqueue that would open all of the home folder, for which macOS asks the user's permission, and all of
// node_modules. There, only the project's folders with a file of the build are watched, and single files
// outside it. Changes elsewhere, as in installed packages, are found by the periodic poll.
func targets(view *disk.View, project string, kqueue bool) []string {
	if !kqueue {
		return slices.Collect(maps.Keys(view.Seen()))
	}
	var paths []string
	for _, file := range view.Files() {
		switch name := disk.Rel(project, file); {
		case strings.Contains("/"+name, "/node_modules/"):
		case filepath.IsLocal(name):
			paths = append(paths, filepath.Dir(file))
		default:
			paths = append(paths, file)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}
