package flow

import (
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
)

// tracker is a worklist solver. It passes each value from an expression that has it to those that get it next.
type tracker struct {
	// Prototypes are followed through the whole bundle, methods within their module, and the rest within a budget.
	whole, budgeted, local view
	record                 record

	// replacesCall says that some code gives a function a call or apply, which may be a built-in method.
	replacesCall bool

	pending   []fact
	seen      map[fact]bool
	assigned  map[variableFact]bool
	hasBudget map[*origin.Module]bool // the modules that have added to the budgets
	// budget bounds all steps. Past it, every built-in counts as changed, since a pending value may lead to any.
	budget int
	// indirectSteps bounds the steps of budgeted values inside containers and calls. Past it, those escape.
	indirectSteps int
}

// view is the part of the bundle that a value is followed through.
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

// isIndirect reports whether the value is inside a call or a property, where the facts multiply.
func (a fact) isIndirect() bool {
	return a.at.Context != nil || a.isContainer() && a.path != returned+keyEnd
}

// The budgets start at baseIndirectSteps and 0, and grow with each module.
var (
	stepsPerModule    = debug.Limit(20_000)
	stepsPerNode      = debug.Limit(4)
	baseIndirectSteps = debug.Limit(200)
)

const nodesPerIndirectStep = 200

func newTracker(whole, budgeted Bundle) *tracker {
	return &tracker{
		whole: viewOf(whole), budgeted: viewOf(budgeted), indirectSteps: baseIndirectSteps,
		record: record{escaped: map[*origin.Module][]string{}, writesPrototypes: map[*origin.Module]bool{}},
		seen:   map[fact]bool{}, assigned: map[variableFact]bool{}, hasBudget: map[*origin.Module]bool{},
	}
}

func (f *tracker) addBudget(m *origin.Module) {
	if !f.hasBudget[m] {
		f.hasBudget[m] = true
		f.budget += stepsPerModule + stepsPerNode*len(m.Tree.Nodes)
		f.indirectSteps += debug.Limit(len(m.Tree.Nodes) / nodesPerIndirectStep)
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
		f.seen[next] = true
		f.pending = append(f.pending, next)
	}
}

// methodMatters reports whether a built-in method is worth following. Most are like var slice = [].slice.
func (f *tracker) methodMatters(at origin.Place, method string) bool {
	if yieldsStandard(method) || f.replacesCall {
		return true
	}
	parent := at.To(at.Module.Parent(at.Node))
	return parent.Syntax().Kind == syntax.Member && isWritten(parent)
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
			f.record.allChanged = true
		case isIndirect && f.indirectSteps < 0:
			f.record.escape(next.at, next.value)
		default:
			f.step(next.at, next.value)
		}
	}
}
