package resolve

import (
	"os"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/load/disk"
)

// Respell returns a specifier that resolves and differs from a missing one only in letter case, or "".
// Such code works on macOS and Windows, and fails on Linux.
func (r *Resolver) Respell(specifier, dir string) string {
	starts := []string{dir}
	if strings.HasPrefix(specifier, "/") {
		starts[0] = disk.Abs(dir, "/")
	} else if !IsPath(specifier) {
		starts = r.moduleFolders(dir)
	}
	for _, path := range starts {
		segments := strings.Split(specifier, "/")
		for i, segment := range segments {
			extensions := []string{""}
			if i == len(segments)-1 {
				extensions = slices.Concat(extensions, r.lastTry)
			}
			segments[i] = r.respellName(path, segment, extensions)
			path = disk.Abs(path, segments[i])
		}
		if respelled := strings.Join(segments, "/"); respelled != specifier {
			if _, err := r.Resolve(respelled, dir); err == nil {
				return respelled
			}
		}
	}
	return ""
}

func (r *Resolver) respellName(dir, name string, extensions []string) string {
	if r.view.Is(disk.Abs(dir, name), disk.Dir) && len(extensions) == 1 {
		return name
	}
	listing, ok := r.listings.Load(dir)
	if !ok {
		names := map[string]string{}
		entries, _ := os.ReadDir(dir) // a folder that cannot be read suggests nothing
		for _, e := range entries {
			names[strings.ToLower(e.Name())] = e.Name()
		}
		listing, _ = r.listings.LoadOrStore(dir, names)
	}
	for _, extension := range extensions {
		found, ok := strings.CutSuffix(listing.(map[string]string)[strings.ToLower(name+extension)], extension)
		if ok && found != "" && found != name {
			return found
		}
	}
	return name
}
