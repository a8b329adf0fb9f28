package interp

import (
	"cmp"
	"math"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// A ponyfill is a function that is used in the place of a missing built-in. The helpers of compiled
// classes all choose between the two:
//
//	var link = Object.setPrototypeOf || function (a, b) { a.__proto__ = b }
//
// If that test were undecided, no such class could be removed. So in three places the interpreter uses the
// built-in, and assumes that the ponyfill does the same: for Object.setPrototypeOf, for Reflect.construct, and
// in a self-replacing function (selfreplacing.go). Each time it checks that the fallback looks like a ponyfill
// of that built-in.

// prefersSetPrototypeOf matches the test of Object.setPrototypeOf in the code above, or in this one:
//
//	Object.setPrototypeOf ? Object.setPrototypeOf(a, b) : a.__proto__ = b
func (e *evaluator) prefersSetPrototypeOf(r syntax.Ref, test model.Value) bool {
	if test.Kind != model.Known || !test.Object.IsStandard() || StandardName(test.Object) != "Object.setPrototypeOf" {
		return false
	}
	tree, conditional := e.tree, e.tree.At(r)
	if conditional.Kind == syntax.Logical {
		return conditional.Op == syntax.OpOr && newPonyfillCheck(e).accepts(conditional.B) && e.imitates(e.firstFunction(r, nil), setsProto)
	}
	call, assignment := tree.At(tree.Unparen(conditional.B)), tree.At(tree.Unparen(conditional.C))
	if !setsProto(tree, assignment) {
		return false
	}
	target, prototype := tree.At(assignment.A), tree.At(call.B).Next
	callsIt := isGlobal(tree, receiverOf(tree, call, "setPrototypeOf"), "Object")
	return callsIt && isSameLocal(tree, call.B, target.A) && isSameLocal(tree, prototype, assignment.B) && tree.At(prototype).Next == 0
}

// prefersConstruct matches an if statement or a ?: that runs a parent's constructor on a new object:
//
//	isNative ? Reflect.construct(Parent, args, Child) : Parent.apply(this, args)
func (e *evaluator) prefersConstruct(conditional *syntax.Node) bool {
	tree := e.tree
	construct, result, declared := onlyCall(tree, conditional.B)
	apply, otherResult, otherDeclared := onlyCall(tree, conditional.C)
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
	passesVariables := isVariable(apply.B) && isVariable(tree.At(apply.B).Next) && tree.At(tree.At(apply.B).Next).Next == 0
	if newTarget == 0 || !storesAlike || !declaresNoMore || !passesVariables {
		return false
	}
	receiver := e.eval(apply.B)
	return receiver.Kind == model.Known && !e.tx.isOld(receiver.Object.Epoch) && isEmptyInstance(receiver.Object)
}

// isEmptyInstance matches the fresh this of a constructor of the bundle. Reflect.construct makes an equal
// object.
func isEmptyInstance(o *model.Object) bool {
	return o.Class == model.Ordinary && len(o.Properties) == 0 && o.Proto != nil && !o.Proto.IsStandard()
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

// choosesPonyfill reports whether a function that has tested the engine chooses between one of the engine's
// own operations and ponyfills. It rejects this, where the two functions differ:
//
//	f = typeof Map === 'function' ? function () { return 'new' } : function () { return 'old' }
func (s *selfReplacer) choosesPonyfill(inNewestEngine *model.Object) bool {
	check := newPonyfillCheck(s.e)
	check.mayAssignTopLevel = true // to the variables of the function, as matches has seen
	var native *syntax.Node
	var does operation
	if chosen := unbound(inNewestEngine); chosen.IsStandard() {
		does = operations[StandardName(chosen)]
	} else if native = chosen.Code.Node; isTypeofLocal(s.e.tree, onlyResult(s.e.tree, native)) {
		does = returnsType
	}
	accepts, ponyfill := does != nil, syntax.Ref(0)
	s.eachSetupNode(func(r syntax.Ref) {
		accepts = accepts && check.accepts(r)
		ponyfill = cmp.Or(ponyfill, s.e.firstFunction(r, native))
	})
	return accepts && s.e.imitates(ponyfill, does)
}

// operation matches the expression in a ponyfill that does the work of its built-in.
type operation func(tree *syntax.Tree, n *syntax.Node) bool

var operations = map[string]operation{"Object.assign": copiesKey, "Object.getPrototypeOf": isProto, "Object.setPrototypeOf": setsProto}

// isProto matches a.__proto__.
func isProto(_ *syntax.Tree, n *syntax.Node) bool {
	return n.Kind == syntax.Member && n.Name == syntax.NameProto
}

// setsProto matches a.__proto__ = b.
func setsProto(tree *syntax.Tree, n *syntax.Node) bool {
	return n.Kind == syntax.Assign && n.Op == syntax.OpNone && isProto(tree, tree.At(n.A)) && tree.At(n.B).Kind == syntax.Ident
}

// copiesKey matches to[key] = from[key].
func copiesKey(tree *syntax.Tree, n *syntax.Node) bool {
	if n.Kind != syntax.Assign || n.Op != syntax.OpNone {
		return false
	}
	to, from := tree.At(n.A), tree.At(n.B)
	return to.Kind == syntax.Index && from.Kind == syntax.Index && isSameLocal(tree, to.B, from.B)
}

// returnsType matches function (a) { return test ? 'symbol' : typeof a }.
func returnsType(tree *syntax.Tree, n *syntax.Node) bool {
	if n.Kind != syntax.Func {
		return false
	}
	result := onlyResult(tree, n)
	isSymbol := func(r syntax.Ref) bool { return tree.At(r).Kind == syntax.String && tree.StringValue(r) == "symbol" }
	return result.Kind == syntax.Conditional && isSymbol(result.B) && isTypeofLocal(tree, tree.At(result.C))
}

// onlyResult returns the x of function () { return x }, or a node of kind None.
func onlyResult(tree *syntax.Tree, function *syntax.Node) *syntax.Node {
	if statement := tree.At(tree.At(function.C).A); statement.Kind == syntax.Return {
		return tree.At(tree.Unparen(statement.A))
	}
	return tree.At(0)
}

func isTypeofLocal(tree *syntax.Tree, n *syntax.Node) bool {
	return n.Kind == syntax.Unary && n.Op == syntax.OpTypeof && tree.At(n.A).Kind == syntax.Ident
}

// firstFunction returns the ponyfill that is preferred, or 0. Those after it are for engines that lack more.
func (e *evaluator) firstFunction(conditional syntax.Ref, except *syntax.Node) syntax.Ref {
	return e.find(conditional, func(n *syntax.Node) bool { return (n.Kind == syntax.Func || n.Kind == syntax.Arrow) && n != except })
}

func (e *evaluator) imitates(ponyfill syntax.Ref, does operation) bool {
	return ponyfill != 0 && e.find(ponyfill, func(n *syntax.Node) bool { return does(e.tree, n) }) != 0
}

// find returns the first node that matches, of r and those below it, or 0.
func (e *evaluator) find(r syntax.Ref, matches func(*syntax.Node) bool) (found syntax.Ref) {
	if matches(e.tree.At(r)) {
		return r
	}
	everyChild(e, r, func(child syntax.Ref) bool {
		found = e.find(child, matches)
		return found == 0
	})
	return found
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
