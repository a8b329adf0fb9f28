package flow

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
)

// follower takes each value from an expression that has it to those that get it next.
type follower struct {
	// Prototypes are followed thoroughly, methods locally, and the rest thriftily.
	thorough, thrifty, local view
	record                   record

	// replacesCall says that some code gives a function a call or apply, which may be a standard method.
	replacesCall bool

	pending []arrival
	seen    map[arrival]bool
	filled  map[filling]bool
	counted map[*origin.Module]bool // the modules that have added to the budgets
	// budget bounds all work. Past it, whatever is still on its way counts as changed under every key.
	budget int
	// detours bounds the steps inside holders and calls of what is followed thriftily. Past it, that is lost.
	detours int
}

// view is as much of the bundle as a value is followed through.
type view struct {
	origin.Resolver
	bundle Bundle // nil for one module
}

func viewOf(bundle Bundle) view { return view{origin.Resolver{Linker: bundle}, bundle} }

// arrival says that an expression can have a value.
type arrival struct {
	at origin.Place
	value
}

// isIndirect reports whether the value is inside a call or a property, where the ways to go multiply.
func (a arrival) isIndirect() bool {
	return a.at.Frame != nil || a.isHolder() && a.path != returned+keyEnd
}

// What the budgets start with, and what each module adds.
const (
	workPerModule  = 20000
	workPerNode    = 4
	firstDetours   = 200
	nodesPerDetour = 200
)

func newFollower(whole, affordable Bundle) *follower {
	return &follower{thorough: viewOf(whole), thrifty: viewOf(affordable), detours: firstDetours, record: record{lost: map[*origin.Module][]string{}, writesPrototypes: map[*origin.Module]bool{}}}
}

func (f *follower) count(m *origin.Module) {
	if f.counted == nil {
		f.counted = map[*origin.Module]bool{}
	}
	if !f.counted[m] {
		f.counted[m] = true
		f.budget += workPerModule + workPerNode*len(m.Tree.Nodes)
		f.detours += len(m.Tree.Nodes) / nodesPerDetour
	}
}

func (f *follower) viewFor(v value) *view {
	switch {
	case v.isMethod():
		return &f.local
	case standard.KindOf(v.object) == standard.Prototype:
		return &f.thorough
	}
	return &f.thrifty
}

// reach notes that the expression at a place can have a value.
func (f *follower) reach(at origin.Place, v value) {
	f.budget--
	switch next := (arrival{at, v}); {
	case v.object == "":
	case v.isMethod() && v.isHolder():
		f.record.doubt(at, v)
	case v.isMethod() && !f.methodMatters(at, v.object):
	case v.isTooDeep():
		f.record.lose(at, v)
	case !f.seen[next]:
		f.see(next)
		f.pending = append(f.pending, next)
	}
}

// methodMatters spares the flow the many uses of var slice = Array.prototype.slice.
func (f *follower) methodMatters(at origin.Place, method string) bool {
	if yieldsStandard(method) || f.replacesCall {
		return true
	}
	parent := at.To(at.Module.Parent(at.Node))
	return parent.Syntax().Kind == syntax.Member && isWritten(parent)
}

func (f *follower) see(a arrival) {
	if f.seen == nil {
		f.seen = map[arrival]bool{}
	}
	f.seen[a] = true
}

func (f *follower) run() {
	for len(f.pending) > 0 && !f.thorough.NeededLinker {
		next := f.pending[len(f.pending)-1]
		f.pending = f.pending[:len(f.pending)-1]
		f.count(next.at.Module)
		isDetour := next.isIndirect() && f.viewFor(next.value) == &f.thrifty
		if isDetour {
			f.detours--
		}
		switch {
		case f.record.leavesNothing:
			f.pending = nil
		case slices.Contains(f.record.spoiled, next.object):
		case f.thorough.Work+f.thrifty.Work+f.local.Work > f.budget:
			f.record.abandon(next.at, next.value)
		case isDetour && f.detours < 0:
			f.record.lose(next.at, next.value)
		default:
			f.step(next.at, next.value)
		}
	}
}
