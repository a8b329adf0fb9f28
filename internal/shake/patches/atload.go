package patches

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
)

// A module that only import() leads to cannot change a built-in before the bundle's top level has finished:
//
//	import('./mock-timers.js')
//	const words = 'a b'.split(' ')

// startup is what can happen until then.
type startup struct {
	modules []bool // that can run
	changes *Set
}

func (s startup) equals(other startup) bool {
	return slices.Equal(s.modules, other.modules) && (s.changes == nil || s.changes.equals(other.changes))
}

// modulesAtLoad marks the modules that can run before the top level has finished. It returns nil if all can.
func modulesAtLoad(g *graph.Graph) []bool {
	importsMayRunEarly := g.ImportsFrom < len(g.Run) // the top level awaits, or a split output has several entries
	if importsMayRunEarly || len(g.Run) == 0 {
		return nil
	}
	canRun, pending := make([]bool, len(g.Modules)), slices.Concat(g.Run, g.Exported)
	for len(pending) > 0 {
		m := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if m == graph.NoModule || canRun[m] {
			continue
		}
		canRun[m] = true
		module := &g.Modules[m]
		for i, target := range module.Targets {
			if module.Facts.Sites[i].Kind != analysis.SiteDynamic {
				pending = append(pending, target.Module)
			}
		}
		for _, entry := range module.Table {
			pending = append(pending, entry.Module)
		}
	}
	for m := range g.Modules {
		if g.Modules[m].Reached && !canRun[m] {
			return canRun
		}
	}
	return nil
}

// clone returns a finder that goes on from what f has found so far.
func (f *finder) clone() *finder {
	set := &Set{byKey: maps.Clone(f.byKey), names: f.names, summary: f.summary}
	return &finder{Set: set, bundle: f.bundle, escaped: f.escaped, calls: slices.Clone(f.calls)}
}

// AtLoad returns the changes that can be made before the bundle's top level has finished. It calls
// mayChangeLater for each answer that holds only until then.
func (s *Set) AtLoad(mayChangeLater func()) *Set {
	if s == nil || s.startup.changes == nil {
		return s
	}
	view := *s
	view.mayChangeLater = mayChangeLater
	return &view
}

// RunsAtLoad reports whether AtLoad knows of a module's changes.
func (s *Set) RunsAtLoad(module int32) bool {
	return s != nil && s.startup.changes != nil && s.startup.modules[module]
}

// may reports whether a test is true of the changes that count.
func (s *Set) may(test func(*Set) bool) bool {
	if s == nil || !test(s) {
		return false
	}
	if s.mayChangeLater == nil || test(s.startup.changes) {
		return true
	}
	s.mayChangeLater()
	return false
}
