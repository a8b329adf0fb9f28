package externals

import (
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/nodecore"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
)

// findSupplied fills in Dependencies and Globals.
func (n *Needs) findSupplied() {
	for _, id := range slices.Sorted(maps.Keys(n.options.Globals)) {
		if n.askedByID[id] {
			n.Globals = append(n.Globals, id)
		}
	}
	if n.options.Kind != format.Standalone {
		return
	}
	listed := map[string]bool{}
	for m, facts := range n.code.EachModule() {
		for s, target := range n.code.Modules[m].Targets {
			site := &facts.Sites[s]
			// An AMD loader fails if any module of the list is missing.
			isNeeded := !target.InBundle() && !site.IsImport() && !site.Optional && n.askedByID[target.ID]
			if isNeeded && !listed[target.ID] && n.isDependency(target, site.Condition == "" && n.code.Places[m].Eager) {
				listed[target.ID], n.Dependencies = true, append(n.Dependencies, target.ID)
			}
		}
	}
}

// isDependency reports whether a loader can be expected to know a module that is not bundled.
func (n *Needs) isDependency(target graph.Target, unconditional bool) bool {
	isOfOtherBundle := target.Number || strings.HasPrefix(target.ID, "/")
	switch {
	case target.ID == "require" || target.ID == "exports" || target.ID == "module": // which AMD has for itself
		return false
	case n.options.Globals[target.ID] != nil:
		return true
	case isOfOtherBundle || target.Exclusion == graph.Excluded:
		return false
	}
	return unconditional || target.Exclusion == graph.External && !nodecore.Has(target.ID)
}
