package deps

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/load/resolve"
)

func checkAliases(aliases map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(aliases)) {
		if name == "" || resolve.IsPath(name) || aliases[name] == "" {
			return fmt.Errorf("cannot alias %q to %q: an alias leads from the name of a package to another, or to a path", name, aliases[name])
		}
	}
	return nil
}

// substitute returns what Options.Alias puts in the place of a specifier, or "". The longest name wins.
func (w *walk) substitute(specifier string) string {
	for name := specifier; len(w.options.Alias) > 0; {
		for _, spelling := range []string{name, plain(name)} {
			if other, ok := w.options.Alias[spelling]; ok {
				return other + specifier[len(name):]
			}
		}
		slash := strings.LastIndexByte(name, '/')
		if slash < 0 {
			break
		}
		name = name[:slash]
	}
	return ""
}

// followSubstitute follows a request to its alias. As in esbuild, that is looked for from the base
// folder, so that a package deep in node_modules gets the project's own copy.
func (w *walk) followSubstitute(r request, other string) edge {
	r.specifier = other
	e := w.follow(r, w.options.BaseDir)
	if e.err != nil {
		e.err = fmt.Errorf("its alias is %q: %w", other, e.err)
	}
	return e
}
