package analysis

import "github.com/packflat/packflat/internal/js/syntax"

// This file finishes Site.ObservableBefore and Site.Temporary, once all times are known.

// markUnstableReads sets ObservableBefore for the requires that follow a read of a binding which may be in its
// temporal dead zone, or which the required module could change through one of this module's functions:
//
//	var pair = [count, require('./calls-bump')]; function bump() { count++ }
func markUnstableReads(m *Module) {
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
				inTDZ := b.Kind.Lexical() && b.FirstWrite > ref.Time
				if mayChange || inTDZ {
					unstable = ref.Start
				}
			}
		}
		addTemporaries(m, m.Sites[part.Sites.From:part.Sites.To])
	}
}

// findChangeTimes returns, by binding, a time before which no other module can make a function assign
// to it. That is 0 for all but declared functions, which may replace themselves:
//
//	var lib = interop(require('lib'))
//	function interop(m) { return (interop = function (m) { ... })(m) }
//
// Suppose that the only mentions that could have run so far are calls from the top level, and calls and
// assignments in the function's own body. Then the function has not escaped, and runs only when the
// top level calls it. So nothing can assign to the variable during a require.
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

// addTemporaries gives a temporary to each hoistable site that another one follows.
func addTemporaries(m *Module, sites []Site) {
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
