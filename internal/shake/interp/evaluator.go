package interp

import (
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// realm is what all code of one machine shares. It is handed to the models of built-ins.
type realm struct {
	program Program
	tx      *transaction
	engine  *engine
	objects *objects
	calls   *calls
	changes *patches.Set // at any time
}

// evaluator runs the syntax of one part or one call.
type evaluator struct {
	*realm
	module *model.Module
	tree   *syntax.Tree
	scope  *model.Frame // nil at the top level
	// inLetLoop is set in for (let ...;;), whose variables should be copied for each round but are not.
	inLetLoop bool
	// feedsPattern is set in the value of an assignment to a pattern: ({ a } = { a: f }).
	feedsPattern bool
	// defined are the globals that a typeof around the code has found.
	defined []string
}

func newEvaluator(r *realm, module *model.Module, scope *model.Frame) evaluator {
	return evaluator{realm: r, module: module, tree: &module.Facts.Tree, scope: scope}
}

// at sets the position that a bailout reports.
func (e *evaluator) at(n *syntax.Node) { e.tx.at = Place{e.module.Index, n.Start} }

// eval returns the value of an expression.
func (e *evaluator) eval(r syntax.Ref) model.Value {
	n := e.tree.At(r)
	e.at(n)
	e.tx.spend(1)
	switch n.Kind {
	case analysis.NodeRef:
		return e.path(int32(n.A), int(e.module.Facts.Refs[n.A].Steps))
	case syntax.Ident:
		return e.locals().read(int32(n.A))
	case analysis.NodeGlobal:
		return e.global(e.tree.Names[n.Name])
	case analysis.NodeArguments:
		return model.OfObject(e.callFrame().Call.Arguments)
	case syntax.This:
		call := e.callFrame().Call
		bailOutIf(!call.ThisReady, wouldThrow)
		return call.This
	case syntax.Paren:
		return e.eval(n.A)
	case syntax.Func, syntax.Arrow:
		return e.functionExpression(n)
	case syntax.Class:
		return e.class(n)
	case syntax.Object:
		return e.objectLiteral(n)
	case syntax.Array:
		return e.objects.newArray(e.list(n.A))
	case syntax.Member, syntax.Index:
		return e.objects.get(e.member(n))
	case syntax.Call, syntax.New:
		return e.callExpression(n)
	case syntax.Chain:
		return e.chain(n.A).value
	case syntax.Assign:
		return e.assignment(n)
	case syntax.Update:
		return e.update(n)
	case syntax.Unary:
		return e.unaryExpression(n)
	case syntax.Binary:
		left, right := e.eval(n.A), e.eval(n.B)
		e.at(n)
		if n.Op == syntax.OpIn && e.tree.At(n.A).Kind == syntax.String {
			e.objects.mustNotBePatchedIn(asObject(right), toKey(left))
		}
		return binary(e.objects, n.Op, left, right)
	case syntax.Logical, syntax.Conditional:
		return e.conditional(r)
	case syntax.Sequence:
		item := n.A
		for ; e.tree.At(item).Next != 0; item = e.tree.At(item).Next {
			e.condition(item)
		}
		return e.eval(item)
	}
	return e.literal(r)
}

func (e *evaluator) unaryExpression(n *syntax.Node) model.Value {
	if n.Op == syntax.OpDelete {
		return e.deletion(n)
	}
	name := typeofGlobal(e.tree, n)
	if _, isModelled := globalObject.members[name]; !isModelled && e.objects.isPlainGlobal(name) { // typeof window
		e.engine.noteHostRead()
		return model.AnyPrimitive
	}
	return unary(e.engine, n.Op, e.eval(n.A))
}

func (e *evaluator) literal(r syntax.Ref) model.Value {
	switch n := e.tree.At(r); n.Kind {
	case syntax.String, syntax.Template:
		if n.A == 0 && n.End-n.Start <= maxLiteralLength {
			return model.OfString(e.tree.StringValue(r))
		}
		return e.template(n)
	case syntax.Number:
		return model.Of(constant.OfNumber(e.tree.NumberValue(r)))
	case syntax.True, syntax.False:
		return model.OfBool(n.Kind == syntax.True)
	case syntax.Null:
		return model.Null
	case syntax.BigInt:
		return model.Anything
	case syntax.RegExp:
		return model.OfObject(e.tx.newObject(model.RegExp, regExpPrototype.object))
	case analysis.NodeData:
		return model.OfObject(e.tx.newObject(model.LargeLiteral, unmodelledPrototype.object))
	case analysis.NodeConstant:
		if primitive, ok := e.module.Facts.Constants[n.A].Primitive(); ok {
			return model.Of(primitive)
		}
		return model.Anything
	}
	return bailOut(unknownSyntax)
}

// template computes `a${b}c` if its text has no escapes. Any other long or templated string is some primitive.
func (e *evaluator) template(n *syntax.Node) model.Value {
	text, isKnown, from := "", n.A != 0 && n.End-n.Start <= maxLiteralLength, n.Start+int32(len("`"))
	for item := n.A; item != 0; item = e.tree.At(item).Next {
		v, inner := toString(e.eval(item)), e.tree.At(item)
		before, isTight := strings.CutSuffix(e.tree.Source[min(from, inner.Start):inner.Start], "${")
		isKnown = isKnown && isTight && v.Kind == model.Constant && e.tree.Source[inner.End] == '}'
		if isKnown {
			text += before + v.Text
		}
		from = inner.End + int32(len("}"))
	}
	if !isKnown || strings.ContainsAny(e.tree.Source[n.Start:n.End], "\\\r") {
		return model.AnyPrimitive
	}
	text += e.tree.Source[from : n.End-int32(len("`"))]
	return orSomePrimitive(constant.OfString(text), constant.IsASCII(text))
}

// conditional evaluates &&, ||, ?? and ?:.
func (e *evaluator) conditional(r syntax.Ref) model.Value {
	if key, ok := (symbolKeyExpr{e.tx, e.objects.patches, e.tree}).value(r); ok {
		e.engine.reliesOnHost = true
		return key
	}
	n := e.tree.At(r)
	if constructor, ok := e.typedArrayFallback(n); ok {
		return constructor
	}
	if e.choosesHostClass(n) {
		e.engine.noteHostRead()
		return model.SomeConstructor
	}
	test := e.eval(n.A)
	isUndecided := e.engine.isUndecided(test)
	if isUndecided && e.prefersSetPrototypeOf(r, test) {
		isUndecided, test.From = false, nil // in link = native || ponyfill, link is no copy of native
	}
	switch {
	case isUndecided && n.Op == syntax.OpNullish:
		return e.either(test, n.B)
	case isUndecided && n.Kind == syntax.Logical:
		e.assuming(n.A, n.Op == syntax.OpAnd, func() { test = e.either(test, n.B) })
		return test
	case isUndecided && e.prefersConstruct(n):
		return e.eval(n.B)
	case isUndecided:
		result := model.AnyPrimitive
		e.assuming(n.A, true, func() { result = e.either(result, n.B) })
		e.assuming(n.A, false, func() { result = e.either(result, n.C) })
		return result
	case n.Kind == syntax.Conditional:
		return e.eval(branchFor(n, test))
	case endsWithLeft(n.Op, test):
		return test
	}
	return e.eval(n.B)
}

// branchFor returns the branch of an if statement or of ?: that a decided test chooses.
func branchFor(n *syntax.Node, test model.Value) syntax.Ref {
	if isTruthy(test) {
		return n.B
	}
	return n.C
}

// member evaluates the two sides of a property access.
func (e *evaluator) member(n *syntax.Node) (base model.Value, key string) {
	if owner := e.tree.At(n.A); owner.Kind == analysis.NodeGlobal {
		e.at(owner)
		base = e.objects.global(e.tree.Names[owner.Name]) // which says why if it is not known
	} else {
		base = e.eval(n.A)
	}
	return base, e.keyOf(n)
}

func (e *evaluator) keyOf(n *syntax.Node) (key string) {
	bailOutIf(n.Flags&syntax.Private != 0, "uses a private member")
	if n.Kind == syntax.Member {
		key = e.tree.Names[n.Name]
	} else {
		key = toKey(e.eval(n.B))
	}
	e.at(n)
	return key
}

// list evaluates the elements of an array literal, or the arguments of a call.
func (e *evaluator) list(first syntax.Ref) []model.Value {
	count := 0
	for r := first; r != 0; r = e.tree.At(r).Next {
		e.tx.spend(1)
		count++
	}
	values := make([]model.Value, 0, count)
	for r := first; r != 0; r = e.tree.At(r).Next {
		switch n := e.tree.At(r); n.Kind {
		case syntax.Hole:
			values = append(values, model.Value{Kind: model.Hole})
		case syntax.Spread:
			values = append(values, e.objects.iterate(e.eval(n.A))...)
		default:
			values = append(values, e.eval(r))
		}
	}
	return values
}

// everyChild reports whether all the nodes directly below r pass a test.
func everyChild(e *evaluator, r syntax.Ref, test func(syntax.Ref) bool) bool {
	n := e.tree.At(r)
	if n.Kind == syntax.Ident || n.Kind >= analysis.NodeRef { // their A is no node
		return true
	}
	if n.Kind == syntax.Func || n.Kind == syntax.FuncDecl || n.Kind == syntax.Arrow {
		e.module.MarkInspected(n)
	}
	for _, list := range [...]syntax.Ref{n.A, n.B, n.C} {
		for child := list; child != 0; child = e.tree.At(child).Next {
			e.tx.spend(1)
			if !test(child) {
				return false
			}
		}
	}
	return true
}
