package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

const maxCallDepth = 48

// calls calls and constructs functions.
type calls struct {
	*realm
	// count lets code tell whether any function has run in between.
	count int
}

func (c *calls) call(callee, this model.Value, arguments []model.Value) model.Value {
	bailOutIf(!callee.Callable(), "calls a function that is not known")
	function := callee.Object
	switch {
	case function.IsStandard():
		native := c.useStandard(function).call
		if native == nil {
			bailOut("calls `" + StandardName(function) + "`")
		}
		return native(c.realm, this, arguments)
	case function.Class == model.BoundFunction:
		c.tx.spend(len(function.Items) + len(arguments))
		return c.call(function.Items[0], function.Items[1], slices.Concat(function.Items[2:], arguments))
	case function.Code.Class != nil:
		return bailOut(wouldThrow)
	case function.Code.Node.Kind == syntax.Arrow:
		return c.invoke(function, nil, arguments)
	}
	if implementation := c.implementationOf(function); implementation != nil {
		return c.call(model.OfObject(implementation), model.Undefined, arguments)
	}
	if function.Code.IsSloppy() && (this.Kind != model.Known || isPostES5(this)) {
		this = model.Anything // the global object, or a primitive's wrapper
	}
	return c.invoke(function, &model.Call{Callee: function, This: this, ThisReady: true}, arguments)
}

func (c *calls) useStandard(function *model.Object) *standard {
	s := standardOf(function)
	c.engine.reliesOnHost = c.engine.reliesOnHost || s.isPostES5
	return s
}

// whyNotInvoked returns why the body of a function cannot be run, or "".
func whyNotInvoked(code *model.Closure) string {
	switch {
	case code.Node.Flags&(syntax.Async|syntax.Generator) != 0:
		return "calls an async function or a generator"
	case code.Node.C == 0:
		return "calls a function that is too large to interpret"
	case code.Facts().Irregular:
		return "calls a function whose scoping is not modelled"
	}
	return ""
}

// invoke runs a function's body. call is nil for an arrow function.
func (c *calls) invoke(function *model.Object, call *model.Call, arguments []model.Value) model.Value {
	code := function.Code
	why := whyNotInvoked(code)
	bailOutIf(why != "", why)
	if call != nil && code.Facts().UsesArguments {
		call.Arguments = c.tx.newObject(model.Arguments, objectPrototype.object)
		call.Arguments.Items = arguments
		c.engine.noteStored(arguments...)
		if code.IsSloppy() {
			call.Arguments.Callee = function
		}
	}
	if call != nil && !code.Facts().UsesThis && call.NewTarget == nil {
		call.This = model.Undefined // or it would escape with any closure that this call makes
	}
	callee, caller := c.enter(code, c.tx.newFrame(code.Scope, int32(code.Node.Name), call))
	result := callee.functionBody(code.Node, arguments)
	c.leave(caller)
	return result
}

// enter returns an evaluator for code of the bundle, and the place to pass to leave afterwards.
func (c *calls) enter(code *model.Closure, scope *model.Frame) (callee evaluator, caller Place) {
	bailOutIf(c.engine.depth >= maxCallDepth, tooMuchWork)
	c.engine.depth++
	c.count++
	c.tx.dependOnCode(code)
	return newEvaluator(c.realm, code.Module, scope), c.tx.at
}

func (c *calls) leave(caller Place) {
	c.engine.depth--
	c.tx.at = caller
}

// construct is new callee(...arguments), with newTarget as new.target.
func (c *calls) construct(callee model.Value, arguments []model.Value, newTarget *model.Object) model.Value {
	bailOutIf(callee.Kind != model.Known, "constructs a class that is not known")
	function := callee.Object
	mustNotSelfReplace(function)
	bailOutIf(!function.Constructs || !newTarget.Constructs, wouldThrow)
	if function.IsStandard() {
		construct := c.useStandard(function).construct
		if construct == nil {
			bailOut("constructs `" + StandardName(function) + "`")
		}
		return construct(c.realm, arguments, newTarget)
	}

	call := &model.Call{Callee: function, NewTarget: newTarget}
	class := function.Code.Class
	isDerived := class != nil && class.B != 0
	if !isDerived {
		c.bindThis(call, model.OfObject(c.tx.newObject(model.Ordinary, c.prototypeFor(newTarget))))
	}
	switch {
	case function.Code.Node != nil:
		result := c.invoke(function, call, arguments)
		if result.Kind == model.Known {
			c.engine.mustBeDecided(result) // a missing built-in is no object
			return result
		}
		bailOutIf(result.Kind == model.Unknown, "has a constructor return a value that is not known")
		bailOutIf(isDerived && !result.IsUndefined(), wouldThrow)
	case isDerived:
		c.constructParent(call, c.parentOf(call), arguments)
	}
	bailOutIf(!call.ThisReady, wouldThrow)
	return call.This
}

// prototypeFor returns the prototype of the objects that are made for newTarget.
func (c *calls) prototypeFor(newTarget *model.Object) *model.Object {
	return asObject(c.objects.get(model.OfObject(newTarget), "prototype"))
}

// parentOf returns what super() calls in a constructor.
func (c *calls) parentOf(call *model.Call) model.Value {
	parent := c.objects.prototypeOf(call.Callee)
	bailOutIf(parent == nil || call.NewTarget == nil, wouldThrow)
	return model.OfObject(parent)
}

func (c *calls) constructParent(call *model.Call, parent model.Value, arguments []model.Value) {
	bailOutIf(c.engine.depth >= maxCallDepth, tooMuchWork)
	c.tx.spend(indirectCallCost)
	c.engine.depth++
	this := c.construct(parent, arguments, call.NewTarget)
	c.engine.depth--
	bailOutIf(call.ThisReady, wouldThrow)
	c.bindThis(call, this)
}

// bindThis gives a constructor its object, which then gets the fields of the class.
func (c *calls) bindThis(call *model.Call, this model.Value) {
	call.This, call.ThisReady = this, true
	if call.Callee.Code.Class != nil {
		c.defineFields(call.Callee, this, false)
	}
}

// defineFields runs either the static initialisers of a class or those of an instance.
func (c *calls) defineFields(constructor *model.Object, this model.Value, static bool) {
	code := constructor.Code
	nodes := code.Module.Facts.Tree.Nodes
	for r := code.Class.C; r != 0; r = nodes[r].Next {
		c.tx.spend(1)
		member := &nodes[r]
		isStatic := member.Kind == syntax.StaticBlock || member.Flags&syntax.Static != 0
		switch {
		case isStatic != static:
		case !static && nodes[member.A].Kind == syntax.PrivateName:
			bailOut("sets a private member") // which changes the object, even one that a parent constructor returned
		case member.Kind == syntax.StaticBlock || member.Op == syntax.OpField:
			call := &model.Call{Callee: constructor, This: this, ThisReady: true}
			initialiser, caller := c.enter(code, c.tx.newFrame(code.Scope, model.InBlock, call))
			initialiser.initialise(member, this.Object)
			c.leave(caller)
		}
	}
}
