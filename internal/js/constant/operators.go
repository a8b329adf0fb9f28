package constant

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Unary applies !, -, +, ~, typeof or void.
func Unary(op syntax.Op, v Value) (result Value, ok bool) {
	switch op {
	case syntax.OpNot:
		return OfBool(!v.Truthy()), true
	case syntax.OpTypeof:
		return OfString(v.TypeOf()), true
	case syntax.OpVoid:
		return Value{}, true
	}
	n, ok := v.ToNumber()
	switch op {
	case syntax.OpNeg:
		return OfNumber(-n), ok
	case syntax.OpPos:
		return OfNumber(n), ok
	case syntax.OpBitNot:
		return OfNumber(float64(^toInt32(n))), ok
	}
	return Value{}, false
}

// Binary applies an arithmetic operator or a comparison.
func Binary(op syntax.Op, a, b Value) (result Value, ok bool) {
	if IsComparison(op) {
		holds, ok := Compare(op, a, b)
		return OfBool(holds), ok
	}
	if op == syntax.OpAdd && (a.Type == String || b.Type == String) {
		return concatenate(a, b)
	}
	x, y, ok := bothNumbers(a, b)
	if !ok {
		return Value{}, false
	}
	n, ok := arithmetic(op, x, y)
	return OfNumber(n), ok
}

// IsComparison reports whether op is one of < <= > >= == != === !==.
func IsComparison(op syntax.Op) bool { return op >= syntax.OpLt && op <= syntax.OpStrictNe }

// Compare applies a comparison. It reports false for any other operator.
func Compare(op syntax.Op, a, b Value) (holds, ok bool) {
	switch op {
	case syntax.OpStrictEq, syntax.OpStrictNe:
		return (a == b) == (op == syntax.OpStrictEq), true // Go's == agrees on NaN and on -0
	case syntax.OpLooseEq, syntax.OpLooseNe:
		equal, ok := looselyEqual(a, b)
		return equal == (op == syntax.OpLooseEq), ok
	}
	x, y, ok := bothNumbers(a, b)
	if a.Type == String && b.Type == String {
		// Bytes and UTF-16 units sort alike as long as one side is ASCII.
		x, y, ok = float64(strings.Compare(a.Text, b.Text)), 0, IsASCII(a.Text) || IsASCII(b.Text)
	}
	switch op {
	case syntax.OpLt:
		return x < y, ok
	case syntax.OpLe:
		return x <= y, ok
	case syntax.OpGt:
		return x > y, ok
	case syntax.OpGe:
		return x >= y, ok
	}
	return false, false
}

// SameValue is Object.is.
func SameValue(a, b Value) bool {
	if math.IsNaN(a.Number) {
		return math.IsNaN(b.Number)
	}
	return a == b && math.Signbit(a.Number) == math.Signbit(b.Number)
}

func looselyEqual(a, b Value) (equal, ok bool) {
	switch {
	case a.Nullish() || b.Nullish():
		return a.Nullish() && b.Nullish(), true
	case a.Type == b.Type:
		return a == b, true
	}
	x, y, ok := bothNumbers(a, b)
	return x == y, ok
}

func bothNumbers(a, b Value) (x, y float64, ok bool) {
	x, firstOK := a.ToNumber()
	y, secondOK := b.ToNumber()
	return x, y, firstOK && secondOK
}

func concatenate(a, b Value) (Value, bool) {
	left, right := a.Key(), b.Key()
	// Two lone surrogates can join into a character, which has other bytes: "\ud83d" + "\ude00".
	return OfString(left + right), utf8.ValidString(right)
}

func arithmetic(op syntax.Op, x, y float64) (result float64, ok bool) {
	switch op {
	case syntax.OpAdd:
		return x + y, true
	case syntax.OpSub:
		return x - y, true
	case syntax.OpMul:
		return x * y, true
	case syntax.OpDiv:
		return x / y, true
	case syntax.OpRem:
		return math.Mod(x, y), true
	case syntax.OpBitAnd:
		return float64(toInt32(x) & toInt32(y)), true
	case syntax.OpBitOr:
		return float64(toInt32(x) | toInt32(y)), true
	case syntax.OpBitXor:
		return float64(toInt32(x) ^ toInt32(y)), true
	case syntax.OpShl:
		return float64(toInt32(x) << (toInt32(y) & 31)), true
	case syntax.OpShr:
		return float64(toInt32(x) >> (toInt32(y) & 31)), true
	case syntax.OpUShr:
		return float64(uint32(toInt32(x)) >> (toInt32(y) & 31)), true
	}
	return 0, false // engines round ** in ways of their own
}

func toInt32(n float64) int32 {
	if math.IsNaN(n) || math.IsInf(n, 0) {
		return 0
	}
	return int32(int64(math.Mod(n, 1<<32)))
}
