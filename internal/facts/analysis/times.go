package analysis

import (
	"math"
	"slices"
)

// never is the time of what cannot happen while the module loads.
const never = math.MaxInt32

// finishTimes gives the code in a stored function the time of that function's first reference, which may stand
// above it, and then works out when each binding is first read and written.
//
//	start()                               // require('a') can run from here on
//	function start() { require('a') }
//	function later() { require('b') }     // and require('b') not before the module has ended
func finishTimes(m *Module, c *code) {
	s := newUnreachedFunctions(m, c)
	for i := range m.Parts {
		if part := &m.Parts[i]; !storesFunction(part, c) {
			for _, ref := range m.Refs[part.Refs.From:part.Refs.To] {
				s.reach(ref.Binding, mentionTime(part, &ref))
			}
		}
	}
	for binding := range m.Bindings {
		s.reach(int32(binding), m.EndTime)
	}
	finishBindings(m)
	for i := range m.Sites {
		if site := &m.Sites[i]; site.IsInFunction() && len(m.ES.Exports) > 0 {
			site.Time = 0 // a module that imports this one in a cycle can call its functions at once
		}
	}
}

// storesFunction matches a part that only puts a function in its own variable. That function cannot
// run before the variable is mentioned.
func storesFunction(part *Part, c *code) bool {
	if part.Kind == PartDeclarator && part.Binding >= FirstOwnBinding {
		return isFunctionExpression(c.unparen(c.nodes[part.Node].B))
	}
	return part.Kind == PartFunction
}

// unreachedFunctions are the parts that store a function whose variable has not been mentioned yet.
type unreachedFunctions struct {
	facts   *Module
	first   []int32 // by binding: a part, or noPart
	next    []int32 // by part: another of the same binding, or noPart
	pending []int32
}

const noPart = -1

func newUnreachedFunctions(m *Module, c *code) unreachedFunctions {
	s := unreachedFunctions{facts: m, first: slices.Repeat([]int32{noPart}, len(m.Bindings)), next: make([]int32, len(m.Parts))}
	for i := range m.Parts {
		if part := &m.Parts[i]; storesFunction(part, c) {
			s.next[i], s.first[part.Binding] = s.first[part.Binding], int32(i)
		}
	}
	return s
}

// reach gives a time to the functions in a binding, and to all that those mention in turn.
func (s *unreachedFunctions) reach(binding, time int32) {
	s.pending = append(s.pending[:0], binding)
	for len(s.pending) > 0 {
		binding, s.pending = s.pending[len(s.pending)-1], s.pending[:len(s.pending)-1]
		for p := s.first[binding]; p != noPart; p = s.next[p] {
			refs := s.facts.Parts[p].Refs
			for i := refs.From; i < refs.To; i++ {
				if ref := &s.facts.Refs[i]; ref.Flags&Nested != 0 {
					ref.Time = time
					s.pending = append(s.pending, ref.Binding)
				}
			}
		}
		s.first[binding] = noPart
	}
}

// readsBinding reports whether a reference needs the value that its binding holds.
func readsBinding(ref *Ref) bool {
	return ref.Steps > 0 || ref.Use != UseWrite && ref.Use != UseDeclare
}

// mentionTime is the earliest time at which a reference can be evaluated. A loop can run later code
// before earlier code, and a write's own time is that of its end.
func mentionTime(part *Part, ref *Ref) int32 {
	if part.Kind == PartStatement || ref.Use.Writes() {
		return part.Time
	}
	return ref.Time
}

func finishBindings(m *Module) {
	for i := range m.Refs {
		ref := &m.Refs[i]
		if ref.Binding == 0 {
			m.Sites[ref.Site].Time = ref.Time
			continue
		}
		b := &m.Bindings[ref.Binding]
		switch {
		case readsBinding(ref):
			b.FirstUse = min(b.FirstUse, ref.Time)
		case ref.Use == UseDeclare:
		case m.Parts[m.Units[ref.Unit].Part].Kind == PartFunction && ref.Flags&Declares != 0:
			b.FirstWrite = -1 // a function declaration has its value before anything runs
		case ref.Flags&(Nested|Conditional) == 0:
			b.FirstWrite = min(b.FirstWrite, ref.Time)
		}
		assigns := ref.Steps == 0 && ref.Use.Writes() && ref.Flags&Declares == 0
		if assigns && b.Kind.Lexical() {
			b.FirstUse = min(b.FirstUse, ref.Time) // a write in the temporal dead zone throws too
		}
		if ref.Binding == BindRequire {
			m.RequireTime = min(m.RequireTime, ref.Time)
		}
	}
	exports := &m.Bindings[BindModuleExports]
	m.InitialExportsSeen = exports.FirstWrite == never || exports.FirstUse <= exports.FirstWrite
}
