package interp

import (
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

const (
	// maxTextLength is the longest string that is computed, so that s += s cannot fill the memory.
	maxTextLength = 256
	// maxLiteralLength is the longest that is taken from the source, so that no step is slow.
	maxLiteralLength = 4 * maxTextLength
)

// mustConvertSafely bails out on a value whose conversion could run code or throw: an object has
// valueOf, and a symbol cannot be converted.
func mustConvertSafely(v model.Value) {
	bailOutIf(v.Kind != model.Constant && v.Kind != model.SomePrimitive, "converts a value that may be an object")
}

// orSomePrimitive wraps the result of an operation of package constant.
func orSomePrimitive(result constant.Value, ok bool) model.Value {
	if !ok || len(result.Text) > maxTextLength {
		return model.AnyPrimitive
	}
	return model.Of(result)
}

func toString(v model.Value) model.Value {
	mustConvertSafely(v)
	if v.Kind == model.Constant {
		return model.OfString(v.Key())
	}
	return model.AnyPrimitive
}

func toKey(v model.Value) string {
	if v.Kind == model.Symbol {
		return v.Text
	}
	bailOutIf(v.Kind != model.Constant, "uses a key that is not known")
	return v.Key()
}

// unary applies any unary operator but delete.
func unary(e *engine, op syntax.Op, v model.Value) model.Value {
	switch {
	case op == syntax.OpVoid:
		return model.Undefined
	case v.Kind == model.Constant:
		return orSomePrimitive(constant.Unary(op, v.Value))
	case op != syntax.OpNot && op != syntax.OpTypeof:
		mustConvertSafely(v)
		return model.AnyPrimitive
	case e.isUndecided(v):
		return model.AnyPrimitive
	case op == syntax.OpNot:
		return model.OfBool(false)
	case v.Kind == model.Symbol && e.mayDiffer(): // a polyfill's symbols are objects
		return model.AnyPrimitive
	case v.Kind == model.Symbol:
		return model.OfString("symbol")
	case v.Callable():
		return model.OfString("function")
	}
	return model.OfString("object")
}

func binary(s *objects, op syntax.Op, a, b model.Value) model.Value {
	switch op {
	case syntax.OpStrictEq, syntax.OpStrictNe, syntax.OpLooseEq, syntax.OpLooseNe:
		return equality(s.engine, op, a, b)
	case syntax.OpIn:
		return model.OfBool(s.has(asObject(b), toKey(a)))
	case syntax.OpInstanceof:
		return model.OfBool(s.instanceOf(a, b))
	}
	return onPrimitives(op, a, b)
}

func onPrimitives(op syntax.Op, a, b model.Value) model.Value {
	mustConvertSafely(a)
	mustConvertSafely(b)
	if a.Kind != model.Constant || b.Kind != model.Constant {
		return model.AnyPrimitive
	}
	return orSomePrimitive(constant.Binary(op, a.Value, b.Value))
}

func equality(e *engine, op syntax.Op, a, b model.Value) model.Value {
	// == converts an object, unless the other side is an object too, or null or undefined.
	isLoose := op == syntax.OpLooseEq || op == syntax.OpLooseNe
	sameType := a.Kind == b.Kind && a.Kind != model.Unknown
	mayConvert := isLoose && !sameType && !a.Nullish() && !b.Nullish()
	switch {
	case mayConvert || a.Kind == model.Constant && b.Kind == model.Constant:
		return onPrimitives(op, a, b)
	case !a.Nullish() && !b.Nullish():
		mustNotSelfReplace(a.Object)
		mustNotSelfReplace(b.Object)
	}
	if e.isUndecided(a) || e.isUndecided(b) {
		return model.AnyPrimitive
	}
	return model.OfBool(model.Same(a, b) == (op == syntax.OpStrictEq || op == syntax.OpLooseEq))
}

func isTruthy(decided model.Value) bool { return decided.Kind != model.Constant || decided.Truthy() }

// endsWithLeft reports whether &&, || or ?? ends with its left operand, which has to be decided.
func endsWithLeft(op syntax.Op, left model.Value) bool {
	if op == syntax.OpNullish {
		return !left.Nullish()
	}
	return isTruthy(left) == (op == syntax.OpOr)
}
