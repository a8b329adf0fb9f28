package resolve

import (
	"encoding/json"
	"path"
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
	p := r.PackageOf(dir)
	// A package.json without a name, such as {"type": "module"} in dist/esm, is part of the package around it.
	for p != nil && p.Name == "" && !p.sideEffects.given {
		parent, name := disk.Split(p.Dir)
		if name == "" {
			return false
		}
		p = r.PackageOf(parent)
	}
	if p == nil || !p.sideEffects.given {
		return false
	}
	name := disk.Rel(p.Dir, file)
	return !slices.ContainsFunc(p.sideEffects.globs, func(glob string) bool {
		return doublestar.MatchUnvalidated(glob, name) || doublestar.MatchUnvalidated(glob+"/**", name)
	})
}
