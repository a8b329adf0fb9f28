package flow

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
)

// tracker takes each value from an expression that has it to those that get it next.
type tracker struct {
	// Prototypes are followed thoroughly, methods locally, and the rest thriftily.
	whole, budgeted, local view
	record                 record

	// replacesCall says that some code gives a function a call or apply, which may be a standard method.
	replacesCall bool

	pending   []fact
	seen      map[fact]bool
	assigned  map[variableFact]bool
	hasBudget map[*origin.Module]bool // the modules that have added to the budgets
	// budget bounds all work. Past it, whatever is still on its way counts as changed under every key.
	budget int
	// indirectSteps bounds the steps inside holders and calls of what is followed thriftily. Past it, that is lost.
	indirectSteps int
}

// view is as much of the bundle as a value is followed through.
type view struct {
	origin.Resolver
	bundle Bundle // nil for one module
}

func viewOf(bundle Bundle) view { return view{origin.Resolver{Linker: bundle}, bundle} }

// fact says that an expression can have a value.
type fact struct {
	at origin.Place
	value
}

// isIndirect reports whether the value is inside a call or a property, where the ways to go multiply.
func (a fact) isIndirect() bool {
	return a.at.Context != nil || a.isContainer() && a.path != returned+keyEnd
}

// What the budgets start with, and what each module adds.
const (
	stepsPerModule       = 20000
	stepsPerNode         = 4
	baseIndirectSteps    = 200
	nodesPerIndirectStep = 200
)

func newTracker(whole, budgeted Bundle) *tracker {
	return &tracker{whole: viewOf(whole), budgeted: viewOf(budgeted), indirectSteps: baseIndirectSteps, record: record{escaped: map[*origin.Module][]string{}, writesPrototypes: map[*origin.Module]bool{}}}
}

func (f *tracker) addBudget(m *origin.Module) {
	if f.hasBudget == nil {
		f.hasBudget = map[*origin.Module]bool{}
	}
	if !f.hasBudget[m] {
		f.hasBudget[m] = true
		f.budget += stepsPerModule + stepsPerNode*len(m.Tree.Nodes)
		f.indirectSteps += len(m.Tree.Nodes) / nodesPerIndirectStep
	}
}

func (f *tracker) viewFor(v value) *view {
	switch {
	case v.isMethod():
		return &f.local
	case standard.KindOf(v.object) == standard.Prototype:
		return &f.whole
	}
	return &f.budgeted
}

// reach notes that the expression at a place can have a value.
func (f *tracker) reach(at origin.Place, v value) {
	f.budget--
	switch next := (fact{at, v}); {
	case v.object == "":
	case v.isMethod() && v.isContainer():
		f.record.escapeByName(at, v)
	case v.isMethod() && !f.methodMatters(at, v.object):
	case v.isTooDeep():
		f.record.escape(at, v)
	case !f.seen[next]:
		f.see(next)
		f.pending = append(f.pending, next)
	}
}

// methodMatters spares the flow the many uses of var slice = Array.prototype.slice.
func (f *tracker) methodMatters(at origin.Place, method string) bool {
	if yieldsStandard(method) || f.replacesCall {
		return true
	}
	parent := at.To(at.Module.Parent(at.Node))
	return parent.Syntax().Kind == syntax.Member && isWritten(parent)
}

func (f *tracker) see(a fact) {
	if f.seen == nil {
		f.seen = map[fact]bool{}
	}
	f.seen[a] = true
}

func (f *tracker) run() {
	for len(f.pending) > 0 && !f.whole.NeededLinker {
		next := f.pending[len(f.pending)-1]
		f.pending = f.pending[:len(f.pending)-1]
		f.addBudget(next.at.Module)
		isIndirect := next.isIndirect() && f.viewFor(next.value) == &f.budgeted
		if isIndirect {
			f.indirectSteps--
		}
		switch {
		case f.record.allChanged:
			f.pending = nil
		case slices.Contains(f.record.saturated, next.object):
		case f.whole.Steps+f.budgeted.Steps+f.local.Steps > f.budget:
			f.record.bailOut(next.at, next.value)
		case isIndirect && f.indirectSteps < 0:
			f.record.escape(next.at, next.value)
		default:
			f.step(next.at, next.value)
		}
	}
}
