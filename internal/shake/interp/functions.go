package interp

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// functionCost is in steps, and reflects the memory that a function and its location need.
const functionCost = 6

// newFunction makes a function or a class that closes over the current scope. unit is numbered within the
// module.
func (e *evaluator) newFunction(code model.Closure, unit int32) *model.Object {
	bailOutIf(e.inLetLoop, "makes a function in a loop with let")
	e.tx.spend(functionCost)
	code.Module, code.Scope, code.Unit = e.module, e.scope, e.module.FirstUnit+unit
	function := e.tx.newObject(model.Function, functionPrototype.object)
	function.Code = e.tx.heap.NewClosure(code)
	return function
}

func (e *evaluator) function(n *syntax.Node) *model.Object {
	function := e.newFunction(model.Closure{Node: n}, e.module.Facts.Functions[n.Name].Unit)
	switch {
	case n.Flags&(syntax.Async|syntax.Generator) != 0:
		function.Proto = unmodelledPrototype.object
	case n.Kind != syntax.Arrow && n.Flags&syntax.Method == 0:
		function.Constructs, function.Code.LazyPrototype = true, true
	}
	return function
}

func (e *evaluator) functionExpression(n *syntax.Node) model.Value {
	function := e.function(n)
	if self := function.Code.Facts().Self; self != 0 {
		function.Code.Scope = e.tx.newFrame(e.scope, model.InBlock, nil)
		e.locals().add(function.Code.Scope, self, model.OfObject(function))
	}
	return model.OfObject(function)
}

// functionBody runs a function in the frame that the evaluator was made with.
func (e *evaluator) functionBody(n *syntax.Node, arguments arguments) model.Value {
	e.module.MarkInspected(n)
	patterns{e, true}.bindList(n.B, arguments, func() {})
	body := e.tree.At(n.C)
	if body.Kind != syntax.Block {
		return e.eval(n.C)
	}
	for r := body.A; r != 0; r = e.tree.At(r).Next {
		e.tx.spend(1)
		if declaration := e.tree.At(r); declaration.Kind == syntax.FuncDecl {
			e.locals().declare(int32(e.tree.At(declaration.A).A), model.OfObject(e.function(declaration)))
		}
	}
	return statements{e}.list(body.A).value
}

// callExpression evaluates a call or a new expression.
func (e *evaluator) callExpression(n *syntax.Node) model.Value {
	switch {
	case e.makesTextCoder(n):
		e.engine.reliesOnHost = true
		return model.Anything
	case e.tree.At(n.A).Kind == syntax.Super:
		return e.superCall(n)
	case n.Flags&syntax.Pure != 0 && isPlainCallee(e.module.Facts, n.A):
		return e.annotatedCall(n)
	}
	callee, this := e.callee(n.A)
	name := calleeNode(e.tree, n.A)
	callsByName := n.Kind == syntax.Call && name.Kind == analysis.NodeRef
	if callsByName && isDeclaredPure(callee) && isPlainCallee(e.module.Facts, n.A) {
		return e.applyAnnotated(n, analysis.Range{From: int32(name.A), To: int32(name.A) + 1}, callee, this, true)
	}
	return e.apply(n, callee, this, e.list(n.B))
}

// callee evaluates what is called, and the receiver that the call gives it.
func (e *evaluator) callee(r syntax.Ref) (callee, this model.Value) {
	if n := e.tree.At(e.tree.Unparen(r)); n.Kind == syntax.Chain { // (a?.b)() has a this too
		method := e.chain(n.A)
		return method.value, method.this
	}
	if e.isProperty(r) {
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
	bailOutIf(!e.tx.needsNoUndo(frame.Epoch), "calls super() where that cannot be undone")
	parent := e.calls.parentOf(frame.Call)
	arguments := e.list(n.B)
	e.at(n)
	e.calls.constructParent(frame.Call, parent, arguments)
	return frame.Call.This
}

// tryTo runs work, and reports false, with nothing changed, if that bails out.
func (e *evaluator) tryTo(work func()) bool {
	engine, scope, defined := *e.engine, e.scope, e.defined
	if e.tx.attempt(work) == nil {
		return true
	}
	*e.engine, e.scope, e.defined = engine, scope, defined
	return false
}
