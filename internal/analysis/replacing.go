package analysis

import "github.com/packflat/packflat/internal/syntax"

// isReplacing matches function f(a, b) { return f = ..., f(a, b) }, whose variables are from to to.
func (w *walker) isReplacing(function *syntax.Node, from, to int32) bool {
	only := &w.nodes[w.soleStatement(w.nodes[function.C].A)]
	if only.Kind != syntax.Return || only.Next != 0 || w.at(only.A).Kind != syntax.Sequence || function.Flags&syntax.SimpleParams == 0 {
		return false
	}
	first := w.at(only.A).A
	last := &w.nodes[first]
	for ; last.Next != 0; last = &w.nodes[last.Next] {
		if last.Kind != syntax.Assign {
			return false
		}
	}
	if last.Kind != syntax.Call || w.nodes[last.A].Kind != NodeRef || w.Refs[w.nodes[last.A].A].Steps > 0 || w.count(last.B) != int(to-from) {
		return false
	}
	for a, id := last.B, from; a != 0; a, id = w.nodes[a].Next, id+1 {
		if w.nodes[a].Kind != syntax.Ident || int32(w.nodes[a].A) != id {
			return false
		}
	}
	self := w.Refs[w.nodes[last.A].A].Binding
	if name := &w.nodes[function.A]; name.Kind != NodeRef || w.Refs[name.A].Binding != self {
		return false
	}
	// The replacement must depend neither on this call nor on the module's state, and must not see
	// more arguments than this function passes on.
	isRef := func(n *syntax.Node) bool { return n.Kind == NodeRef }
	return !w.contains(first, last.Start, func(n *syntax.Node) bool {
		switch n.Kind {
		case syntax.Ident:
			return int32(n.A) >= from && int32(n.A) < to
		case NodeRef:
			return w.Refs[n.A].Binding != self && w.Refs[n.A].Binding != BindModuleExports
		case syntax.Func, syntax.Arrow:
			return n.Flags&syntax.SimpleParams == 0 || w.count(n.B) > int(to-from) || w.contains(n.C, n.End, isRef)
		}
		return n.Kind == syntax.This || n.Kind == NodeArguments
	})
}
