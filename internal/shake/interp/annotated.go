package interp

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// isPlainCallee matches the callees that an annotation is assumed to cover: a name or a string with its keys, or
// a function that is called in place. In /*#__PURE__*/ f()(), the call f() is not covered.
func isPlainCallee(facts *analysis.Module, r syntax.Ref) bool {
	switch n := facts.Tree.At(r); n.Kind {
	case syntax.Ident, analysis.NodeGlobal, syntax.String, syntax.Func, syntax.Arrow:
		return true
	case syntax.Template:
		return n.A == 0
	case syntax.Paren, syntax.Member:
		return isPlainCallee(facts, n.A)
	case syntax.Sequence: // (0, lib.f)
		first := facts.Tree.At(n.A)
		return first.Kind == syntax.Number && facts.Tree.At(first.Next).Next == 0 && isPlainCallee(facts, first.Next)
	case analysis.NodeRef:
		ref := &facts.Refs[n.A]
		return ref.Binding != 0 || facts.Sites[ref.Site].Condition == ""
	}
	return false
}

// isDeclaredPure matches /*#__NO_SIDE_EFFECTS__*/ function f() {}, whose calls all count as annotated.
func isDeclaredPure(callee model.Value) bool {
	if callee.Kind != model.Known || callee.Object.Code == nil {
		return false
	}
	code := callee.Object.Code
	return code.Class == nil && code.Node.Flags&syntax.Pure != 0
}

// annotatedCall evaluates /*#__PURE__*/ f(...). If it cannot be run, it is unknown code like any other,
// except that it does not keep its part alive.
func (e *evaluator) annotatedCall(n *syntax.Node) model.Value {
	var callee, this model.Value
	found := e.tryTo(func() { callee, this = e.callee(n.A) })
	return e.applyAnnotated(n, e.module.Facts.Callees[n.Name], callee, this, found)
}

// applyAnnotated evaluates the arguments of an annotated call and makes it. found is false if evaluating the
// callee bailed out.
func (e *evaluator) applyAnnotated(n *syntax.Node, calleeRefs analysis.Range, callee, this model.Value, found bool) model.Value {
	var result model.Value
	logged := len(e.tx.undoLog)
	arguments := e.list(n.B)
	argumentsWrote := len(e.tx.undoLog) > logged
	bailOutIf(argumentsWrote && !found, "makes an annotated call whose arguments may replace the callee")
	writes := len(e.objects.writes.pending)
	e.engine.annotated++
	ran := found && e.tryTo(func() {
		result = e.apply(n, callee, this, arguments)
		bailOutIf(e.engine.wroteUncertainly, writesUncertainly)
	})
	e.engine.annotated--
	if ran {
		return result
	}

	e.at(n)
	e.traceUnknownCall(callee, this, arguments, found)
	e.tx.spend(len(e.tx.undoLog)/4 + int(calleeRefs.To-calleeRefs.From))
	e.objects.writes.claim(writes)
	e.tx.notifyOutside() // the call can read what the part overwrites later
	if argumentsWrote {  // they may have reassigned the callee: f(f = g)
		arguments = append(arguments, callee, this)
	}
	for _, v := range arguments {
		if v.Kind == model.Known {
			e.tx.escape(v.Object)
		}
	}
	needs := e.tx.heap.NeedsOf(e.tx.unit)
	needs.EscapedFrames = append(needs.EscapedFrames, e.scope)
	bailOutIf(!e.tx.outside.Call(e.module, calleeRefs, e.scope), "makes an annotated call that may load a module")
	return model.Anything
}

// traceUnknownCall adds to the part's trace what an annotated call that could not be run is sure to have at hand.
func (e *evaluator) traceUnknownCall(callee, this model.Value, arguments []model.Value, found bool) {
	if isOfBundle := found && callee.Kind == model.Known && !callee.Object.IsStandard(); !isOfBundle {
		e.engine.readsHost = true
	}
	for _, v := range append(arguments[:len(arguments):len(arguments)], this) {
		switch {
		case v.Kind == model.Unknown:
			e.engine.readsHost = true
		case v.Kind == model.Known && !v.Object.IsStandard() && e.tx.isOld(v.Object.Epoch):
			e.tx.heap.TraceRead(e.tx.unit, model.Read{Object: v.Object, AllKeys: true})
		}
	}
}
