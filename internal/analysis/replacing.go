package analysis

import "github.com/packflat/packflat/internal/syntax"

// isReplacing matches function f(a, b) { return f = ..., f(a, b) }, which has been walked.
func (rs *references) isReplacing(function *syntax.Node) bool {
	only := &rs.nodes[rs.soleStatement(rs.nodes[function.C].A)]
	if only.Kind != syntax.Return || only.Next != 0 || rs.unparen(only.A).Kind != syntax.Sequence || function.Flags&syntax.SimpleParams == 0 {
		return false
	}
	first, params := rs.unparen(only.A).A, rs.count(function.B)
	last := &rs.nodes[first]
	for ; last.Next != 0; last = &rs.nodes[last.Next] {
		if last.Kind != syntax.Assign {
			return false
		}
	}
	self, callee := rs.of(function.A), rs.of(last.A)
	if last.Kind != syntax.Call || self == nil || callee == nil {
		return false
	}
	if callee.Steps > 0 || callee.Binding != self.Binding || rs.count(last.B) != params {
		return false
	}
	for a, p := last.B, function.B; a != 0; a, p = rs.nodes[a].Next, rs.nodes[p].Next {
		if rs.variableOf(a) != rs.variableOf(p) {
			return false
		}
	}
	// The replacement must depend neither on this call nor on the module's state, and must not see
	// more arguments than this function passes on.
	isRef := func(r syntax.Ref) bool { return rs.of(r) != nil }
	return !rs.notes.contains(rs.code, first, last.Start, func(r syntax.Ref) bool {
		if ref := rs.of(r); ref != nil {
			return ref.Binding != self.Binding && ref.Binding != BindModuleExports
		}
		n := &rs.nodes[r]
		if isFunctionExpression(n) {
			return n.Flags&syntax.SimpleParams == 0 || rs.count(n.B) > params || rs.notes.contains(rs.code, n.C, n.End, isRef)
		}
		isParam := rs.scopes.Variables[rs.variableOf(r)].Scope == rs.scopes.ScopeOf(function.C)
		return isParam || n.Kind == syntax.This || rs.isArgumentsObject(r)
	})
}
