package interp

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/syntax"
)

// OnlyStores reports whether the text of a part shows that it does nothing but put quiet values in
// variables of its module, whichever way its tests go:
//
//	(function () { try { timer = typeof setTimeout === 'function' ? setTimeout : fail } catch (e) { timer = fail } })()
//
// Its tests and values run no code and cannot throw. Nor can its assignments, since each variable is
// writable and out of its dead zone. So only code that reads one of them can tell whether the part has run.
func (m *Machine) OnlyStores(module *model.Module, part *analysis.Part) bool {
	e := newEvaluator(m.realm, module, nil)
	switch check := (quietCheck{e: &e}); {
	case module.FailureIsCaught:
	case part.Kind == analysis.PartStatement:
		return check.onlyStores(part.Node)
	case part.Kind == analysis.PartExpression:
		return check.isQuiet(part.Node) || check.wrapperOnlyStores(part.Node)
	}
	return false
}

// wrapperOnlyStores matches (function () { ... })().
func (c quietCheck) wrapperOnlyStores(r syntax.Ref) bool {
	tree := c.e.tree
	call := tree.At(tree.Unparen(r))
	if call.Kind != syntax.Call || call.B != 0 {
		return false
	}
	function := tree.At(tree.Unparen(call.A))
	if function.Kind != syntax.Func && function.Kind != syntax.Arrow {
		return false
	}
	c.e.module.Open(function)
	runsAtOnce := function.Flags&(syntax.Async|syntax.Generator) == 0
	return runsAtOnce && function.B == 0 && tree.At(function.C).Kind == syntax.Block && c.onlyStores(function.C)
}

// onlyStores looks at a statement, which may be missing.
func (c quietCheck) onlyStores(r syntax.Ref) bool {
	tree := c.e.tree
	switch n := tree.At(r); n.Kind {
	case syntax.None, syntax.Empty:
		return true
	case syntax.Block:
		return c.all(n.A, c.onlyStores)
	case syntax.If:
		return c.isQuiet(n.A) && c.where(n.A, true).onlyStores(n.B) && c.where(n.A, false).onlyStores(n.C)
	case syntax.Try: // an engine that lacks a built-in runs the handler: try { a = Map } catch (e) { a = null }
		handler := tree.At(n.B)
		return c.onlyStores(n.A) && tree.At(handler.A).Kind != syntax.ObjectPattern && tree.At(handler.A).Kind != syntax.ArrayPattern &&
			c.onlyStores(handler.B) && c.onlyStores(n.C)
	case syntax.ExprStmt:
		store := tree.At(n.A)
		return store.Kind == syntax.Assign && store.Op == syntax.OpNone && c.isWritable(tree.At(store.A)) && c.isQuiet(store.B)
	}
	return false
}

func (c quietCheck) isWritable(target *syntax.Node) bool {
	if target.Kind != analysis.NodeRef {
		return false
	}
	facts := c.e.module.Facts
	ref := &facts.Refs[target.A]
	if ref.Binding < analysis.FirstOwnBinding || facts.Bindings[ref.Binding].Kind == analysis.KindImport || !c.isInitialised(ref) {
		return false
	}
	return c.e.program.Root(c.e.module, ref).Attributes.Has(model.Writable)
}
