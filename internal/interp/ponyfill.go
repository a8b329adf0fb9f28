package interp

import (
	"math"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/syntax"
)

// A ponyfill is a function that is used in the place of a missing built-in. The helpers of compiled
// classes all choose between the two:
//
//	var link = Object.setPrototypeOf || function (a, b) { a.__proto__ = b }
//
// If the choice were unknown, no such class could be removed. So in three places the interpreter takes the
// built-in, and assumes that the ponyfill does the same: for Object.setPrototypeOf, for Reflect.construct,
// and where a function replaces itself (standin.go).

// prefersSetPrototypeOf matches the test of Object.setPrototypeOf in the choice above, or in this one:
//
//	Object.setPrototypeOf ? Object.setPrototypeOf(a, b) : a.__proto__ = b
func (e *evaluator) prefersSetPrototypeOf(choice *syntax.Node, test model.Value) bool {
	if test.Kind != model.Known || !test.Object.IsStandard() || StandardName(test.Object) != "Object.setPrototypeOf" {
		return false
	}
	if choice.Kind == syntax.Logical {
		return choice.Op == syntax.OpOr && newPonyfillCheck(e).accepts(choice.B)
	}
	tree := e.tree
	call, assignment := tree.At(tree.Unparen(choice.B)), tree.At(tree.Unparen(choice.C))
	if assignment.Kind != syntax.Assign || assignment.Op != syntax.OpNone {
		return false
	}
	target, prototype := tree.At(assignment.A), tree.At(call.B).Next
	callsIt := isGlobal(tree, receiverOf(tree, call, "setPrototypeOf"), "Object")
	assignsProto := target.Kind == syntax.Member && target.Name == syntax.NameProto
	return callsIt && assignsProto && isSameLocal(tree, call.B, target.A) && isSameLocal(tree, prototype, assignment.B) && tree.At(prototype).Next == 0
}

// prefersConstruct matches an if statement or a ?: that runs a parent's constructor on a new object:
//
//	isNative ? Reflect.construct(Parent, args, Child) : Parent.apply(this, args)
func (e *evaluator) prefersConstruct(choice *syntax.Node) bool {
	tree := e.tree
	construct, result, declared := onlyCall(tree, choice.B)
	apply, otherResult, otherDeclared := onlyCall(tree, choice.C)
	if !isGlobal(tree, receiverOf(tree, construct, "construct"), "Reflect") || !isSameLocal(tree, construct.B, receiverOf(tree, apply, "apply")) {
		return false
	}
	newTarget := tree.At(tree.At(construct.B).Next).Next
	storesAlike := result == 0 && otherResult == 0 || isSameLocal(tree, result, otherResult)
	declaresNoMore := otherDeclared == 0 && (declared == 0 || isSameLocal(tree, declared, newTarget))
	isVariable := func(r syntax.Ref) bool {
		kind := tree.At(r).Kind
		return kind == syntax.Ident || kind == syntax.This || kind == analysis.NodeArguments
	}
	if newTarget == 0 || !storesAlike || !declaresNoMore || !(quietCheck{e: e}).all(apply.B, isVariable) || apply.B == 0 {
		return false
	}
	receiver := e.eval(apply.B)
	return receiver.Kind == model.Known && !e.journal.isOld(receiver.Object.Epoch)
}

// onlyCall takes apart the branch { var declared = …; result = call }, of which all but the call may be missing.
func onlyCall(tree *syntax.Tree, r syntax.Ref) (call *syntax.Node, result, declared syntax.Ref) {
	if block := tree.At(r); block.Kind == syntax.Block {
		r = block.A
		if first := tree.At(r); first.Kind == syntax.VarDecl && tree.At(first.A).Next == 0 {
			r, declared = first.Next, tree.At(first.A).A
		}
		if tree.At(r).Next != 0 {
			r = 0
		}
	}
	if statement := tree.At(r); statement.Kind == syntax.ExprStmt {
		r = statement.A
	}
	if n := tree.At(tree.Unparen(r)); n.Kind == syntax.Assign && n.Op == syntax.OpNone {
		r, result = n.B, n.A
	}
	return tree.At(tree.Unparen(r)), result, declared
}

// receiverOf returns the x of the call x.method(...), or 0.
func receiverOf(tree *syntax.Tree, call *syntax.Node, method string) syntax.Ref {
	if call.Kind != syntax.Call || tree.At(call.A).Kind != syntax.Member || tree.Names[tree.At(call.A).Name] != method {
		return 0
	}
	return tree.At(call.A).A
}

func isSameLocal(tree *syntax.Tree, a, b syntax.Ref) bool {
	return tree.At(a).Kind == syntax.Ident && tree.At(b).Kind == syntax.Ident && tree.At(a).A == tree.At(b).A
}

// choosesPonyfill reports whether a function that has tested the engine chooses between one of the
// engine's own operations and ponyfills. These two do not stand for the same:
//
//	f = typeof Map === 'function' ? function () { return 'new' } : function () { return 'old' }
func (s *chooser) choosesPonyfill(inNewestEngine *model.Object) bool {
	check := newPonyfillCheck(s.e)
	check.mayAssignTopLevel = true // to the variables of the function, as matches has seen
	accepts := unbound(inNewestEngine).IsStandard() || appliesTypeof(s.e.tree, inNewestEngine.Code.Node)
	s.eachOfChoice(func(r syntax.Ref) { accepts = accepts && check.accepts(r) })
	return accepts
}

// appliesTypeof matches function (a) { return typeof a }.
func appliesTypeof(tree *syntax.Tree, function *syntax.Node) bool {
	statement := tree.At(tree.At(function.C).A)
	result := tree.At(statement.A)
	return statement.Kind == syntax.Return && result.Kind == syntax.Unary && result.Op == syntax.OpTypeof && tree.At(result.A).Kind == syntax.Ident
}

// ponyfillCheck reads the code that chooses a ponyfill, and the ponyfills in it.
type ponyfillCheck struct {
	e *evaluator
	// function is the index of the ponyfill that is being read. Its locals, and no others, have such an Owner or a greater one.
	function          int32
	mayAssignTopLevel bool
}

const outsidePonyfill = math.MaxInt32

func newPonyfillCheck(e *evaluator) ponyfillCheck {
	return ponyfillCheck{e: e, function: outsidePonyfill}
}

// accepts reports whether code does nothing but choose functions which use only their own variables and
// the language's globals, throw nothing, and assign to no key that they name but __proto__.
func (c ponyfillCheck) accepts(r syntax.Ref) bool {
	tree, isInside := c.e.tree, c.function != outsidePonyfill
	switch n := tree.At(r); n.Kind {
	case syntax.Throw, syntax.This, syntax.Class, syntax.ClassDecl, syntax.ObjectPattern, syntax.ArrayPattern, analysis.NodeUnknown:
		return false
	case syntax.Ident:
		return c.e.module.Facts.Locals[n.A].Owner >= c.function
	case analysis.NodeRef:
		return !isInside && c.mayAssignTopLevel
	case analysis.NodeGlobal:
		name := tree.Names[n.Name]
		return isLanguageGlobal(name) && name != "globalThis" && name != "eval"
	case syntax.Func, syntax.FuncDecl, syntax.Arrow:
		if n.C == 0 { // its text was not kept
			return false
		}
		c.function = min(c.function, int32(n.Name))
	case syntax.Call, syntax.New, syntax.TaggedTemplate:
		if onlyBinds := n.B == 0 && receiverOf(tree, n, "bind") != 0; !isInside && !onlyBinds {
			return false
		}
	case syntax.Assign, syntax.Update:
		if !c.mayAssign(tree.At(tree.Unparen(n.A))) {
			return false
		}
	}
	return everyChild(c.e, r, c.accepts)
}

func (c ponyfillCheck) mayAssign(target *syntax.Node) bool {
	switch target.Kind {
	case syntax.Member:
		return target.Name == syntax.NameProto
	case syntax.Index: // as a ponyfill copies: to[key] = from[key]
		return c.e.tree.At(target.B).Kind == syntax.Ident
	}
	return target.Kind != analysis.NodeGlobal
}

func isGlobal(tree *syntax.Tree, r syntax.Ref, name string) bool {
	return tree.At(r).Kind == analysis.NodeGlobal && tree.Names[tree.At(r).Name] == name
}
