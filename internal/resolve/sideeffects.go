package resolve

import (
	"cmp"
	"encoding/json"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/packflat/packflat/internal/disk"
)

// sideEffects is that field of package.json: which of the package's files do more than export.
type sideEffects struct {
	given bool
	globs []string // from the package's folder
}

func readSideEffects(field json.RawMessage) sideEffects {
	everything := sideEffects{given: true, globs: []string{"**"}}
	switch value := as[any](field).(type) {
	case nil:
		return sideEffects{}
	case bool:
		if !value {
			return sideEffects{given: true}
		}
	case []any:
		listed := sideEffects{given: true}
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

// IsPure reports whether the package of a file promises that it has no side effects.
func (r *Resolver) IsPure(file string) bool {
	dir, _ := disk.Split(file)
	p := r.promiser(r.PackageOf(dir))
	if p == nil || !p.sideEffects.given {
		return false
	}
	name := disk.Rel(p.Dir, file)
	return !slices.ContainsFunc(p.sideEffects.globs, func(glob string) bool {
		return doublestar.MatchUnvalidated(glob, name) || doublestar.MatchUnvalidated(glob+"/**", name)
	})
}

// promiser returns the package whose "sideEffects" holds for the files of p, or nil. A package.json
// without a name, such as {"type": "module"} in dist/esm, is part of the package around it.
func (r *Resolver) promiser(p *Package) *Package {
	for p != nil && p.Name == "" && !p.sideEffects.given {
		parent, name := disk.Split(p.Dir)
		if name == "" {
			return nil
		}
		p = r.PackageOf(parent)
	}
	return p
}

// PureFamily returns the package that p is part of, and then all that this depends on, if it is inside
// node_modules and they all say "sideEffects": false. No file of p can then lead to one with an effect.
// Otherwise it returns nil.
func (r *Resolver) PureFamily(p *Package) []*Package {
	family, ok := r.families.Load(p)
	if !ok {
		family, _ = r.families.LoadOrStore(p, r.findPureFamily(r.promiser(p)))
	}
	return family.([]*Package)
}

func (r *Resolver) findPureFamily(p *Package) []*Package {
	if p == nil || !strings.Contains(filepath.ToSlash(p.Dir), "/node_modules/") {
		return nil
	}
	family := []*Package{p}
	for i := 0; i < len(family); i++ {
		if effects := family[i].sideEffects; !effects.given || len(effects.globs) > 0 {
			return nil
		}
		for _, name := range family[i].dependencies() {
			other := r.installed(name, family[i].Dir)
			if other == nil { // a shim, a path alias or an external may take its place
				return nil
			}
			if real, _ := r.view.Find(other.Dir); real != other.Dir {
				other = cmp.Or(r.packageAt(real), other)
			}
			if !slices.Contains(family, other) {
				family = append(family, other)
			}
		}
	}
	return family
}

func (p *Package) dependencies() (names []string) {
	for _, field := range p.dependencyFields {
		for _, m := range members(field) {
			names = append(names, m.key)
		}
	}
	return names
}
