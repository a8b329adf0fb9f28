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
func (l *Needs) findSupplied() {
	for _, id := range slices.Sorted(maps.Keys(l.options.Globals)) {
		if l.askedByID[id] {
			l.Globals = append(l.Globals, id)
		}
	}
	if l.options.Kind != format.Standalone {
		return
	}
	listed := map[string]bool{}
	for m, facts := range l.code.EachModule() {
		for s, target := range l.code.Modules[m].Targets {
			site := &facts.Sites[s]
			// An AMD loader fails if any module of the list is missing.
			isNeeded := !target.InBundle() && !site.IsImport() && !site.Optional && l.askedByID[target.ID]
			if isNeeded && !listed[target.ID] && l.isDependency(target, site.Condition == "" && l.code.Places[m].Eager) {
				listed[target.ID], l.Dependencies = true, append(l.Dependencies, target.ID)
			}
		}
	}
}

// isDependency reports whether a loader can be expected to know an absent module.
func (l *Needs) isDependency(target graph.Target, certain bool) bool {
	isOfOtherBundle := target.Number || strings.HasPrefix(target.ID, "/")
	switch {
	case target.ID == "require" || target.ID == "exports" || target.ID == "module": // which AMD has for itself
		return false
	case l.options.Globals[target.ID] != nil:
		return true
	case isOfOtherBundle || target.Exclusion == graph.Excluded:
		return false
	}
	return certain || target.Exclusion == graph.External && !nodecore.Has(target.ID)
}
