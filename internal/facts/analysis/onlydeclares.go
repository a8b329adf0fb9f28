package analysis

import (
	"slices"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Reexports reports whether a module re-exports anything.
func (m *Module) Reexports() bool {
	return len(m.ES.Stars) > 0 || slices.ContainsFunc(m.ES.Exports, func(e Export) bool { return m.Bindings[e.Binding].Kind == KindImport })
}

// OnlyDeclares reports whether an ES module's own code does nothing but give its variables functions and
// literals. Nobody can then tell when it has run, or whether, except by using one of those:
//
//	const SIZES = [1, 2]; function pick(i) { return SIZES[i] } export default pick
func (m *Module) OnlyDeclares() bool {
	for i := range m.Parts {
		part := &m.Parts[i]
		switch n := m.Tree.At(part.Node); part.Kind {
		case PartImport, PartFunction:
		case PartDeclarator:
			if part.Disposes() || m.Tree.At(n.A).Kind != NodeRef || !m.areLiterals(n.B) {
				return false
			}
		case PartValue, PartClass:
			if !m.isLiteral(n) {
				return false
			}
		default:
			if n.Kind != syntax.Empty && n.Kind != syntax.Directive {
				return false
			}
		}
	}
	return true
}

// areLiterals is isLiteral for a list, which may be empty.
func (m *Module) areLiterals(list syntax.Ref) bool {
	for r := list; r != 0; r = m.Tree.At(r).Next {
		if !m.isLiteral(m.Tree.At(r)) {
			return false
		}
	}
	return true
}

// isLiteral reports whether n runs no code, and reads only variables of the module's own.
func (m *Module) isLiteral(n *syntax.Node) bool {
	switch n.Kind {
	case syntax.Func, syntax.Arrow, syntax.Null, syntax.True, syntax.False, syntax.Number, syntax.BigInt, syntax.String,
		syntax.RegExp, syntax.Key, syntax.PrivateName, NodeConstant, NodeData:
		return true
	case syntax.Paren, syntax.Array, syntax.Object:
		return m.areLiterals(n.A)
	case syntax.Template:
		return n.A == 0
	case syntax.Property, syntax.ClassMember:
		return m.areLiterals(n.A) && m.areLiterals(n.B)
	case syntax.Class, syntax.ClassDecl:
		return n.B == 0 && m.areLiterals(n.C)
	case NodeRef:
		ref := &m.Refs[n.A]
		return ref.Steps == 0 && ref.Binding >= FirstOwnBinding && m.Bindings[ref.Binding].Kind != KindImport
	}
	return false
}
