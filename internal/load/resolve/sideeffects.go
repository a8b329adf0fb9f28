package resolve

import (
	"cmp"
	"encoding/json"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/packflat/packflat/internal/load/disk"
)

// sideEffects is that field of package.json: which of the package's files do more than export.
type sideEffects struct {
	isSet bool
	globs []string // from the package's folder
}

func readSideEffects(field json.RawMessage) sideEffects {
	everything := sideEffects{isSet: true, globs: []string{"**"}}
	switch value := as[any](field).(type) {
	case nil:
		return sideEffects{}
	case bool:
		if !value {
			return sideEffects{isSet: true}
		}
	case []any:
		listed := sideEffects{isSet: true}
		for _, item := range value {
			pattern, ok := item.(string)
			if !ok || !isPlainGlob(pattern) {
				return everything
			}
			if !strings.Contains(pattern, "/") { // "*.css" is meant for every folder
				pattern = "**/" + pattern
			}
			listed.globs = append(listed.globs, strings.TrimPrefix(path.Clean(pattern), "/"))
		}
		return listed
	}
	return everything
}

// isPlainGlob refuses negation and extended globs, which would match nothing and so drop a file that is needed.
func isPlainGlob(pattern string) bool {
	return doublestar.ValidatePattern(pattern) && !strings.ContainsAny(pattern, "!(")
}

// IsSideEffectFree reports whether the package of a file promises that it has no side effects.
func (r *Resolver) IsSideEffectFree(file string) bool {
	dir, _ := disk.Split(file)
	p := r.SideEffectsOwner(r.PackageOf(dir))
	if p == nil || !p.sideEffects.isSet {
		return false
	}
	name := disk.Rel(p.Dir, file)
	return !slices.ContainsFunc(p.sideEffects.globs, func(glob string) bool {
		return doublestar.MatchUnvalidated(glob, name) || doublestar.MatchUnvalidated(glob+"/**", name)
	})
}

// SideEffectsOwner returns the package whose "sideEffects" holds for the files of p, or nil. A package.json that
// only says how to load its folder, such as {"type": "module"} in dist/esm, is part of the package
// around it, unless the project starts in that folder.
func (r *Resolver) SideEffectsOwner(p *Package) *Package {
	for p != nil && p.onlySaysHowToLoad && !r.holdsRoot(p) {
		parent, name := disk.Split(p.Dir)
		if name == "" {
			return nil
		}
		p = r.PackageOf(parent)
	}
	return p
}

// loadingFields are those of package.json that say no more than how files are found and loaded.
var loadingFields = []string{"type", "main", "module", "browser", "exports", "imports", "types", "typings"}

func (r *Resolver) holdsRoot(p *Package) bool {
	return slices.ContainsFunc(r.options.Roots, func(root string) bool {
		return root == p.Dir || strings.HasPrefix(root, p.Dir+string(filepath.Separator))
	})
}

// SideEffectFreeDependencies returns the packages that p depends on, if it says "sideEffects": false and they are
// all installed. A shim, a path alias or an external may take the place of one that is not.
func (r *Resolver) SideEffectFreeDependencies(p *Package) (dependencies []*Package, ok bool) {
	if !p.sideEffects.isSet || len(p.sideEffects.globs) > 0 {
		return nil, false
	}
	for _, dependency := range p.dependencies() {
		other := r.installed(dependency.key, p.Dir)
		if other == nil {
			return nil, false
		}
		if real, _ := r.view.Find(other.Dir); real != other.Dir {
			other = cmp.Or(r.packageAt(real), other)
		}
		dependencies = append(dependencies, other)
	}
	return dependencies, true
}
