package plan

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
)

// earlyRunners finds the modules that can run earlier than they would, or when they would not have.
type earlyRunners struct {
	graph           *graph.Graph
	cyclic, exposed []bool
	isOrderFree     func(*analysis.Module) bool
	answers         map[int32]bool
}

func newEarlyRunners(g *graph.Graph, cyclic []bool, isOrderFree func(*analysis.Module) bool) *earlyRunners {
	exposed := make([]bool, len(g.Modules))
	for _, entry := range g.Exposed {
		exposed[entry.Module] = true
	}
	return &earlyRunners{graph: g, cyclic: cyclic, exposed: exposed, isOrderFree: isOrderFree, answers: map[int32]bool{}}
}

// canRun reports whether m and all that it requires while loading are order-free.
func (r *earlyRunners) canRun(m int32) bool {
	answer, known := r.answers[m]
	if !known {
		answer = r.canRunItself(m) && r.requiresCanRun(m)
		r.answers[m] = answer
	}
	return answer
}

func (r *earlyRunners) canRunItself(m int32) bool {
	module := &r.graph.Modules[m]
	facts := module.Facts
	canBeHoisted := facts.Wrapping == analysis.Unwrapped && !r.cyclic[m] && !r.exposed[m]
	hasItsOwnTime := module.UsableBeforeStart || module.Async != nil || facts.WrapCause.Code != ""
	loadsUnknownCode := module.Dynamic() || module.Is(graph.HostImport)
	return canBeHoisted && !hasItsOwnTime && !loadsUnknownCode && HasStableExports(facts) && r.isOrderFree(facts)
}

func (r *earlyRunners) requiresCanRun(m int32) bool {
	module := &r.graph.Modules[m]
	for s, target := range module.Targets {
		site := &module.Facts.Sites[s]
		runsWithModule := site.Condition == "" && !module.Facts.Parts[site.Part].Dropped
		if runsWithModule && (!target.InBundle() || !r.canRun(target.Module)) {
			return false
		}
	}
	return true
}
