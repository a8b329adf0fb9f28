package analysis

import "github.com/packflat/packflat/internal/js/syntax"

// This file finishes what the walk has found of blocked sites, once all times are known.

// blockUnstableReads blocks the require sites that follow a read of a binding whose value the
// required module could change, through one of this module's functions, or that could throw.
//
//	var pair = [count, require('./calls-bump')]; function bump() { count++ }
func blockUnstableReads(m *Module) {
	if len(m.Sites) == 0 {
		return
	}
	changeableFrom := findChangeTimes(m)
	for p := range m.Parts {
		part, end := &m.Parts[p], m.EndTime
		if part.Sites.From == part.Sites.To {
			continue
		}
		if p+1 < len(m.Parts) {
			end = m.Parts[p+1].Time
		}
		unstable := int32(nowhere)
		for i := part.Refs.From; i < part.Refs.To; i++ {
			switch ref := &m.Refs[i]; {
			case ref.Flags&Nested != 0:
			case ref.Binding == 0 && unstable != nowhere:
				if site := &m.Sites[ref.Site]; site.ObservableBefore == nowhere {
					site.ObservableBefore = unstable
				}
			case ref.Binding != 0 && unstable == nowhere && readsBinding(ref):
				b := &m.Bindings[ref.Binding]
				mayChange := b.NestedWrite && changeableFrom[ref.Binding] < end || ref.Binding == BindModuleExports && m.ModuleEscapes
				inDeadZone := b.Kind.Lexical() && b.FirstWrite > ref.Time
				if mayChange || inDeadZone {
					unstable = ref.Start
				}
			}
		}
		addHolders(m, m.Sites[part.Sites.From:part.Sites.To])
	}
}

// findChangeTimes returns, by binding, a time before which no other module can make a function assign
// to it. That is 0 for all but declared functions, which may replace themselves:
//
//	var lib = interop(require('lib'))
//	function interop(m) { return (interop = function (m) { ... })(m) }
//
// Suppose that the only mentions that could have run so far are calls from the top level, and calls and
// assignments in the function's own body. None of them gives the function away, so it runs only while the
// top level waits for it. While the top level waits for a require, nothing can assign to the variable.
func findChangeTimes(m *Module) []int32 {
	times := make([]int32, len(m.Bindings))
	for i := range m.Bindings {
		if m.Bindings[i].Kind == KindFunction && len(m.ES.Exports) == 0 {
			times[i] = never
		}
	}
	for i := range m.Refs {
		ref := &m.Refs[i]
		isCall, isNested := ref.Use == UseCall || ref.Use == UseUnbound, ref.Flags&Nested != 0
		part := &m.Parts[m.Units[ref.Unit].Part]
		switch {
		case ref.Steps > 0:
		case ref.InOwnBody && (isCall || ref.Use == UseWrite), !isNested && isCall:
			continue
		case !isNested && part.Kind == PartFunction: // its declaration
			continue
		}
		times[ref.Binding] = min(times[ref.Binding], ref.Time)
	}
	return times
}

// isInOwnBody reports whether the walk is directly in the body of the function that declares a binding,
// as Ref.InOwnBody defines it.
func (rs *references) isInOwnBody(binding int32) bool {
	if rs.at.outermost == noOutermost || rs.at.function != rs.at.outermostFunction {
		return false
	}
	part := &rs.facts.Parts[rs.parts.index()]
	if part.Kind != PartFunction || part.Binding != binding {
		return false
	}
	function := &rs.nodes[part.Node]
	return runsToItsEnd(function) && function.Flags&syntax.Strict != 0
}

// addHolders gives a spare binding to each site that another movable one follows.
func addHolders(m *Module, sites []Site) {
	followed := false
	for i := len(sites) - 1; i >= 0; i-- {
		if site := &sites[i]; site.Condition == "" && site.ObservableBefore == nowhere {
			if followed {
				site.Temporary = m.addBinding("", KindVar)
			}
			followed = true
		}
	}
}
