package interp

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/syntax"
)

// newFunction makes a function or a class around the present scope. unit is the module's own number.
func (e *evaluator) newFunction(code model.Closure, unit int32) *model.Object {
	giveUpIf(e.inLetLoop, "makes a function in a loop with let")
	code.Module, code.Scope, code.Unit = e.module, e.scope, e.module.FirstUnit+unit
	function := e.journal.newObject(model.Function, functionPrototype.object)
	function.Code = e.journal.heap.NewClosure(code)
	return function
}

func (e *evaluator) function(n *syntax.Node) *model.Object {
	function := e.newFunction(model.Closure{Node: n}, e.module.Facts.Functions[n.Name].Unit)
	switch {
	case n.Flags&(syntax.Async|syntax.Generator) != 0:
		function.Proto = unmodelledPrototype.object
	case n.Kind != syntax.Arrow && n.Flags&syntax.Method == 0:
		function.Constructs, function.Code.LacksPrototype = true, true
	}
	return function
}

func (e *evaluator) functionExpression(n *syntax.Node) model.Value {
	function := e.function(n)
	if self := function.Code.Facts().Self; self != 0 {
		function.Code.Scope = e.journal.newFrame(e.scope, model.InBlock, nil)
		e.locals().add(function.Code.Scope, self, model.OfObject(function))
	}
	return model.OfObject(function)
}

// functionBody runs a function in the frame that the evaluator was made with.
func (e *evaluator) functionBody(n *syntax.Node, arguments arguments) model.Value {
	patterns{e, true}.bindList(n.B, arguments, func() {})
	body := e.tree.At(n.C)
	if body.Kind != syntax.Block {
		return e.eval(n.C)
	}
	for r := body.A; r != 0; r = e.tree.At(r).Next {
		if declaration := e.tree.At(r); declaration.Kind == syntax.FuncDecl {
			e.locals().declare(int32(e.tree.At(declaration.A).A), model.OfObject(e.function(declaration)))
		}
	}
	return statements{e}.list(body.A).value
}

// callExpression evaluates a call or a new expression.
func (e *evaluator) callExpression(n *syntax.Node) model.Value {
	giveUpIf(n.Flags&syntax.Optional != 0, unknownSyntax)
	switch {
	case e.tree.At(n.A).Kind == syntax.Super:
		return e.superCall(n)
	case n.Flags&syntax.Pure != 0 && isPlainCallee(e.module.Facts, n.A):
		return e.annotatedCall(n)
	}
	callee, this := e.callee(n.A)
	return e.apply(n, callee, this, e.list(n.B))
}

func (e *evaluator) callee(r syntax.Ref) (callee, this model.Value) {
	n := e.tree.At(e.tree.Unparen(r))
	isPath := n.Kind == analysis.NodeRef && e.module.Facts.Refs[n.A].Steps > 0
	if isPath || n.Kind == syntax.Member || n.Kind == syntax.Index {
		method := e.targetOf(r)
		return e.read(method), method.base
	}
	return e.eval(r), model.Undefined
}

func (e *evaluator) apply(n *syntax.Node, callee, this model.Value, arguments arguments) model.Value {
	e.at(n)
	if n.Kind == syntax.New {
		return e.calls.construct(callee, arguments, callee.Object)
	}
	return e.calls.call(callee, this, arguments)
}

func (e *evaluator) superCall(n *syntax.Node) model.Value {
	frame := e.callFrame()
	giveUpIf(!e.journal.canForget(frame.Epoch), "calls super() where that cannot be undone")
	parent := e.calls.parentOf(frame.Call)
	arguments := e.list(n.B)
	e.at(n)
	e.calls.constructParent(frame.Call, parent, arguments)
	return frame.Call.This
}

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
		return ref.Binding != 0 || facts.Sites[ref.Site].Lazy == ""
	}
	return false
}

// annotatedCall evaluates /*#__PURE__*/ f(...). If it cannot be run, it is unknown code like any other,
// except that it does not keep its part alive.
func (e *evaluator) annotatedCall(n *syntax.Node) model.Value {
	var callee, this, result model.Value
	found := e.tryTo(func() { callee, this = e.callee(n.A) })
	logged := len(e.journal.log)
	arguments := e.list(n.B)
	argumentsWrote := len(e.journal.log) > logged
	giveUpIf(argumentsWrote && !found, "makes an annotated call whose arguments may replace the callee")
	e.engine.annotated++
	ran := found && e.tryTo(func() { result = e.apply(n, callee, this, arguments) })
	e.engine.annotated--
	if ran {
		return result
	}

	e.at(n)
	e.journal.pay(len(e.journal.log) / 4)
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
	needs.LostFrames = append(needs.LostFrames, e.scope)
	giveUpIf(!e.journal.outside.Call(e.module, e.module.Facts.Callees[n.Name], e.scope), "makes an annotated call that may load a module")
	return model.Anything
}

// tryTo runs work, and reports false, with nothing changed, if that gives up.
func (e *evaluator) tryTo(work func()) bool {
	engine, scope := *e.engine, e.scope
	if e.journal.attempt(work) == nil {
		return true
	}
	*e.engine, e.scope = engine, scope
	return false
}
