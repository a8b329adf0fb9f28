package tsconfig

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/load/disk"
)

// alias is one entry of "paths", such as "@lib/*": ["./src/lib/*"].
type alias struct {
	prefix, suffix string
	hasStar        bool
	targets        []string
}

// aliases returns those of "paths" in the order in which they are tried: exact names, then longer prefixes.
func (r *reader) aliases(baseURL string) (list []alias) {
	paths := r.options["paths"]
	var table map[string]json.RawMessage
	_ = json.Unmarshal(paths.value, &table) // what is no object has no entries
	for pattern, targets := range table {
		a := alias{targets: r.paths(setting{targets, cmp.Or(baseURL, paths.dir)})}
		a.prefix, a.suffix, a.hasStar = strings.Cut(pattern, "*")
		list = append(list, a)
	}
	slices.SortFunc(list, func(a, b alias) int {
		if a.hasStar != b.hasStar && a.hasStar {
			return 1
		} else if a.hasStar != b.hasStar {
			return -1
		}
		return cmp.Or(cmp.Compare(len(b.prefix), len(a.prefix)), cmp.Compare(b.suffix, a.suffix), cmp.Compare(a.prefix, b.prefix))
	})
	return list
}

// Candidates returns the paths that "paths" and "baseUrl" give for a specifier that is no path itself.
func (c *Config) Candidates(specifier string) (paths []string) {
	for _, a := range c.aliases {
		rest, hasPrefix := strings.CutPrefix(specifier, a.prefix)
		star, hasSuffix := strings.CutSuffix(rest, a.suffix)
		if !hasPrefix || !hasSuffix || !a.hasStar && star != "" {
			continue
		}
		for _, target := range a.targets {
			if !strings.HasSuffix(target, ".d.ts") { // it only gives the types of a package
				paths = append(paths, strings.Replace(target, "*", star, 1))
			}
		}
		break
	}
	if c.baseURL != "" {
		paths = append(paths, disk.Abs(c.baseURL, specifier))
	}
	return paths
}
