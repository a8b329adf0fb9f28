package plan

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
)

// movables finds the modules that can run earlier than they would, or even if they would not have run.
type movables struct {
	graph           *graph.Graph
	cyclic, exposed []bool
	isMovable       func(*analysis.Module) bool
	answers         map[int32]bool
}

func newMovables(g *graph.Graph, cyclic []bool, isMovable func(*analysis.Module) bool) *movables {
	exposed := make([]bool, len(g.Modules))
	for _, entry := range g.Exposed {
		exposed[entry.Module] = true
	}
	return &movables{graph: g, cyclic: cyclic, exposed: exposed, isMovable: isMovable, answers: map[int32]bool{}}
}

// canMove reports whether m and all that it requires while loading are movable.
func (r *movables) canMove(m int32) bool {
	answer, known := r.answers[m]
	if !known {
		answer = r.canMoveItself(m) && r.requiresCanMove(m)
		r.answers[m] = answer
	}
	return answer
}

func (r *movables) canMoveItself(m int32) bool {
	module := &r.graph.Modules[m]
	facts := module.Facts
	canBeHoisted := facts.Wrapping == analysis.Unwrapped && !r.cyclic[m] && !r.exposed[m]
	mustRunInPlace := module.UsableBeforeStart || module.Async != nil || facts.WrapCause.Code != ""
	loadsUnknownCode := module.Dynamic() || module.Is(graph.HostImport)
	return canBeHoisted && !mustRunInPlace && !loadsUnknownCode && HasStableExports(facts) && r.isMovable(facts)
}

func (r *movables) requiresCanMove(m int32) bool {
	module := &r.graph.Modules[m]
	for s, target := range module.Targets {
		site := &module.Facts.Sites[s]
		runsWithModule := site.Condition == "" && !module.Facts.Parts[site.Part].Dropped
		if runsWithModule && (!target.InBundle() || !r.canMove(target.Module)) {
			return false
		}
	}
	return true
}
