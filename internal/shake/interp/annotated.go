package interp

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// isPlainCallee matches the callees that an annotation is taken to cover: a name with its keys, or a
// function that is called in place. In /*#__PURE__*/ f()(), the call f() is not covered.
func isPlainCallee(facts *analysis.Module, r syntax.Ref) bool {
	switch n := facts.Tree.At(r); n.Kind {
	case syntax.Ident, analysis.NodeGlobal, syntax.Func, syntax.Arrow:
		return true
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

// applyAnnotated is the rest of such a call, after the callee has been evaluated or has not been found.
func (e *evaluator) applyAnnotated(n *syntax.Node, calleeRefs analysis.Range, callee, this model.Value, found bool) model.Value {
	var result model.Value
	logged := len(e.journal.log)
	arguments := e.list(n.B)
	argumentsWrote := len(e.journal.log) > logged
	bailOutIf(argumentsWrote && !found, "makes an annotated call whose arguments may replace the callee")
	intents := len(e.objects.intents.pending)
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
	e.journal.pay(len(e.journal.log)/4 + int(calleeRefs.To-calleeRefs.From))
	e.objects.intents.claim(intents)
	e.journal.announce() // the call can read what the part overwrites later
	if argumentsWrote {  // so the callee's text may no longer lead to it: f(f = g)
		arguments = append(arguments, callee, this)
	}
	for _, v := range arguments {
		if v.Kind == model.Known {
			e.journal.lose(v.Object)
		}
	}
	needs := e.journal.heap.NeedsOf(e.journal.unit)
	needs.EscapedFrames = append(needs.EscapedFrames, e.scope)
	bailOutIf(!e.journal.outside.Call(e.module, calleeRefs, e.scope), "makes an annotated call that may load a module")
	return model.Anything
}
