package strict

import (
	"math"
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// In a sloppy function with simple parameters, each parameter and its item of arguments are one
// variable. In strict code they are two. This file reports the functions that could tell.

// anyTime is the offset of what can happen at any point of a call.
const anyTime = math.MaxInt32

// WrittenArguments looks at a write to a property of the arguments of a sloppy function.
func (c *Converter) WrittenArguments(target *syntax.Node, function bind.ScopeID) {
	if !c.On() || function == bind.NoScope || target.Kind != syntax.Index {
		return
	}
	n := c.tree.At(c.scopes.Scopes[function].Node)
	items := c.itemsAt(target.B)
	for i, p := 0, n.B; p != 0 && n.Flags&syntax.SimpleParams != 0; i, p = i+1, c.tree.At(p).Next {
		isRead := slices.ContainsFunc(c.scopes.ReferencesTo(c.scopes.VariableOf(p)), func(r bind.Reference) bool {
			return r.Role == bind.Reads || r.Role == bind.Updates
		})
		if items.has(i) && (isRead || c.scopes.Scopes[function].SeenByEval) {
			c.Report(target.Start, Obstacle{text: "writing to `arguments` no longer changes the parameters in strict code"})
			return
		}
	}
}

// AssignedParameters looks at a sloppy function that uses arguments and assigns to a parameter. That is
// observable only if the parameter's item is read afterwards, so these are harmless:
//
//	function (from, to) { if (arguments.length < 2) to = from }
//	function (name) { var rest = slice.call(arguments, 1); name = name.trim() }
func (c *Converter) AssignedParameters(function *syntax.Node) {
	if !c.On() {
		return
	}
	scan := argumentsScan{Converter: c, assignmentEnds: map[syntax.Ref]int32{}}
	scan.list(function.C, 0)
	for i, p := 0, function.B; p != 0; i, p = i+1, c.tree.At(p).Next {
		written := scan.firstWrite(p)
		if slices.ContainsFunc(scan.reads, func(read itemRead) bool { return read.has(i) && written < read.until }) {
			c.Report(function.Start, Obstacle{text: "this function assigns to its parameter `" + c.nameOf(p) +
				"` and uses `arguments`, which no longer follows the parameters in strict code"})
			return
		}
	}
}

// items is a range of indexes of arguments, with both ends.
type items struct{ first, last float64 }

var allItems = items{0, math.Inf(1)}

func (it items) has(index int) bool { return it.first <= float64(index) && float64(index) <= it.last }

// itemsAt returns those that a key may name.
func (c *Converter) itemsAt(key syntax.Ref) items {
	if c.tree.At(key).Kind != syntax.Number {
		return allItems
	}
	return items{c.tree.NumberValue(key), c.tree.NumberValue(key)}
}

// itemRead is a place that reads items, at the latest when the code at the offset until has run.
type itemRead struct {
	items
	until int32
}

// argumentsScan goes through the body of one function.
type argumentsScan struct {
	*Converter
	reads          []itemRead
	assignmentEnds map[syntax.Ref]int32 // by target
}

// firstWrite returns the earliest offset at which a parameter has been assigned, or anyTime for none.
func (s *argumentsScan) firstWrite(parameter syntax.Ref) int32 {
	id, first := s.scopes.VariableOf(parameter), int32(anyTime)
	for _, reference := range s.scopes.ReferencesTo(id) {
		if reference.Role == bind.Reads || reference.Node == parameter {
			continue
		}
		scope := &s.scopes.Scopes[reference.Scope]
		for scope.Kind >= bind.ScopeBlock && scope.Kind != bind.ScopeClass {
			scope = &s.scopes.Scopes[scope.Parent]
		}
		isHoisted := reference.Role == bind.Declares && s.assignmentEnds[reference.Node] == 0 // as a function is
		if scope != &s.scopes.Scopes[s.scopes.Variables[id].Scope] || isHoisted {
			return 0
		}
		first = min(first, max(s.tree.At(reference.Node).Start, s.assignmentEnds[reference.Node]))
	}
	return first
}

// list scans nodes that may run again until the offset repeatsUntil.
func (s *argumentsScan) list(r syntax.Ref, repeatsUntil int32) {
	for ; r != 0; r = s.tree.At(r).Next {
		s.node(r, repeatsUntil)
	}
}

func (s *argumentsScan) node(r syntax.Ref, repeatsUntil int32) {
	n := s.tree.At(r)
	read := func(it items) { s.reads = append(s.reads, itemRead{it, max(n.End, repeatsUntil)}) }
	switch copied, copies := s.copiedBy(n); {
	case n.Kind == syntax.Func || n.Kind == syntax.FuncDecl:
		return
	case s.readsOnlyLength(n):
		if n.Kind == syntax.Declarator {
			s.list(n.A, repeatsUntil) // its default value
		}
		return
	case n.Kind == syntax.Index && s.isArguments(n.A):
		read(s.itemsAt(n.B))
		s.node(n.B, repeatsUntil)
		return
	case copies:
		read(copied)
		for _, first := range []syntax.Ref{n.A, n.B} {
			for operand := first; operand != 0; operand = s.tree.At(operand).Next {
				if !s.isArguments(operand) {
					s.node(operand, repeatsUntil)
				}
			}
		}
		return
	case s.isArguments(r): // the object itself escapes
		s.reads = append(s.reads, itemRead{allItems, anyTime})
	case n.Kind == syntax.Assign || n.Kind == syntax.Declarator:
		s.assignmentEnds[n.A] = n.End
	case n.Kind == syntax.Arrow:
		repeatsUntil = anyTime
	case n.Kind >= syntax.For && n.Kind <= syntax.DoWhile:
		repeatsUntil = max(repeatsUntil, n.End)
	}
	s.list(n.A, repeatsUntil)
	s.list(n.B, repeatsUntil)
	s.list(n.C, repeatsUntil)
}

// readsOnlyLength matches arguments.length, arguments['length'] and var { length } = arguments.
func (s *argumentsScan) readsOnlyLength(n *syntax.Node) bool {
	switch n.Kind {
	case syntax.Member:
		return s.isArguments(n.A) && s.tree.Names[n.Name] == "length"
	case syntax.Index:
		return s.isArguments(n.A) && s.isString(n.B, "length")
	case syntax.Declarator:
		pattern := s.tree.At(n.A)
		isSole := pattern.Kind == syntax.ObjectPattern && s.tree.At(pattern.A).Next == 0
		return isSole && s.isArguments(n.B) && s.hasMember(pattern.A, "length")
	}
	return false
}

func (s *argumentsScan) isArguments(r syntax.Ref) bool {
	r = s.tree.Unparen(r)
	return s.tree.At(r).Kind == syntax.Ident && s.tree.At(r).Name == syntax.NameArguments
}

// copiedBy matches ...arguments, f.apply(x, arguments), Array.from(arguments) and slice.call(arguments, 1).
func (s *argumentsScan) copiedBy(n *syntax.Node) (copied items, ok bool) {
	if n.Kind == syntax.Spread {
		return allItems, s.isArguments(n.A)
	}
	callee := s.tree.At(n.A)
	if n.Kind != syntax.Call || callee.Kind != syntax.Member {
		return items{}, false
	}
	first, second, receiver := n.B, s.tree.At(n.B).Next, s.tree.At(callee.A)
	isNamed := func(name string) bool {
		return (receiver.Kind == syntax.Ident || receiver.Kind == syntax.Member) && s.nameOf(callee.A) == name
	}
	switch method := s.nameOf(n.A); {
	case method == "apply":
		return allItems, s.isArguments(second) && !s.isArguments(first)
	case method == "call" && isNamed("slice"):
		return items{s.itemsAt(second).first, allItems.last}, s.isArguments(first)
	}
	return allItems, s.nameOf(n.A) == "from" && isNamed("Array") && s.isArguments(first)
}
