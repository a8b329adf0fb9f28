package flow

import (
	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// isForOtherHosts reports whether code runs only where there is no CommonJS, and so never in a bundle:
//
//	if (typeof module === 'object') module.exports = api
//	else for (var key in api) window[key] = api[key]
func isForOtherHosts(at origin.Place) bool {
	m, r := at.Module, at.Node
	for parent := m.Parent(r); parent != 0 && !m.IsFunction(parent); r, parent = parent, m.Parent(parent) {
		n := m.At(parent)
		if (n.Kind == syntax.If || n.Kind == syntax.Conditional) && n.C == r && detectsCommonJS(m, n.A) {
			return true
		}
	}
	return false
}

// detectsCommonJS reports whether a test is sure to pass since module and exports are objects.
func detectsCommonJS(m *origin.Module, test syntax.Ref) bool {
	test = m.Tree.Unparen(test)
	switch n := m.At(test); n.Kind {
	case syntax.Logical:
		return n.Op == syntax.OpAnd && detectsCommonJS(m, n.A) && detectsCommonJS(m, n.B)
	case syntax.Ident:
		v := m.VariableOf(test)
		return (v == bind.Module || v == bind.Exports) && !m.Variables[v].Assigned
	case syntax.Member:
		return n.Name == syntax.NameExports && m.VariableOf(n.A) == bind.Module
	case syntax.Binary:
		typeOf, text := m.At(n.A), n.B
		if typeOf.Kind == syntax.String {
			typeOf, text = m.At(n.B), n.A
		}
		if typeOf.Op != syntax.OpTypeof || m.At(text).Kind != syntax.String || !detectsCommonJS(m, typeOf.A) {
			return false
		}
		switch n.Op {
		case syntax.OpStrictEq, syntax.OpLooseEq:
			return m.Tree.StringValue(text) == "object"
		case syntax.OpStrictNe, syntax.OpLooseNe:
			return m.Tree.StringValue(text) == "undefined"
		}
	}
	return false
}
