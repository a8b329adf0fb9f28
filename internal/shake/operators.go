package shake

import (
	"math"
	"strconv"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/syntax"
)

// inspect is for a value that a branch or a comparison is about to depend on.
func (m *machine) inspect(v value) {
	abortIf(v.undecided())
	if v.kind == known && v.object.class == builtinObject && v.object.modern || v.isWellKnownSymbol() {
		m.probe()
	} else if v.kind == known {
		m.relyOn(v.object)
	}
}

func (m *machine) truthy(v value) bool {
	m.inspect(v)
	switch v.kind {
	case boolean, number:
		return v.number != 0 && !math.IsNaN(v.number)
	case text:
		return v.text != ""
	}
	return !v.nullish()
}

func (m *machine) shortCircuits(op syntax.Op, left value) bool {
	if op == syntax.OpNullish {
		m.inspect(left)
		return !left.nullish()
	}
	return m.truthy(left) == (op == syntax.OpOr)
}

// mustBePrimitive gives up on a value whose conversion could run code or throw.
func mustBePrimitive(v value) { abortIf(v.kind == known || v.kind == unknown || v.kind == symbol) }

func (m *machine) toNumber(v value) value {
	mustBePrimitive(v)
	if v.kind == number || v.kind == boolean {
		return value{kind: number, number: v.number}
	}
	return value{kind: somePrimitive}
}

func (m *machine) toText(v value) value {
	mustBePrimitive(v)
	switch {
	case v.kind == text:
		return textOf(v.text)
	case v.kind == number && v.number == math.Trunc(v.number) && math.Abs(v.number) < 1e15:
		return textOf(strconv.FormatInt(int64(v.number), 10))
	}
	return value{kind: somePrimitive}
}

func (m *machine) toKey(v value) string {
	if v.kind != symbol {
		v = m.toText(v)
		abortIf(v.kind != text)
	}
	return v.text
}

func (m *machine) unary(n *syntax.Node) value {
	abortIf(n.Op == syntax.OpDelete)
	v := m.eval(n.A)
	switch n.Op {
	case syntax.OpVoid:
		return value{}
	case syntax.OpNot:
		if v.undecided() {
			return value{kind: somePrimitive}
		}
		return boolOf(!m.truthy(v))
	case syntax.OpTypeof:
		return m.typeOf(v)
	case syntax.OpNeg:
		return m.arithmetic(syntax.OpMul, m.toNumber(v), numberOf(-1))
	case syntax.OpBitNot:
		return m.arithmetic(syntax.OpBitXor, m.toNumber(v), numberOf(-1))
	}
	return m.toNumber(v)
}

func (m *machine) typeOf(v value) value {
	if v.undecided() {
		return value{kind: somePrimitive}
	}
	if m.inspect(v); v.callable() {
		return textOf("function")
	}
	if v.kind == symbol {
		m.probe() // a polyfill's symbols are objects
	}
	return textOf([...]string{undefined: "undefined", null: "object", boolean: "boolean", number: "number", text: "string", symbol: "symbol", known: "object"}[v.kind])
}

func (m *machine) binary(op syntax.Op, a, b value) value {
	switch op {
	case syntax.OpStrictEq, syntax.OpStrictNe, syntax.OpLooseEq, syntax.OpLooseNe:
		return m.equality(op, a, b)
	case syntax.OpIn:
		abortIf(b.kind != known)
		return boolOf(m.has(b.object, m.toKey(a)))
	case syntax.OpInstanceof:
		return boolOf(m.instanceOf(a, b))
	case syntax.OpAdd:
		if a.kind == text || b.kind == text {
			if a, b = m.toText(a), m.toText(b); a.kind == text && b.kind == text && len(a.text)+len(b.text) <= maxTextLength && utf8.ValidString(b.text) {
				// A lone surrogate at the start of b could join one at the end of a.
				return textOf(a.text + b.text)
			}
			return value{kind: somePrimitive}
		}
	}
	return m.arithmetic(op, m.toNumber(a), m.toNumber(b))
}

func (m *machine) equality(op syntax.Op, a, b value) value {
	loose := op == syntax.OpLooseEq || op == syntax.OpLooseNe
	if loose && !a.nullish() && !b.nullish() && (a.kind != b.kind || a.kind == unknown) {
		mustBePrimitive(a)
		mustBePrimitive(b)
		return value{kind: somePrimitive}
	}
	if !a.nullish() && !b.nullish() {
		noteCompared(a)
		noteCompared(b)
	}
	if a.undecided() || b.undecided() {
		return value{kind: somePrimitive}
	}
	m.inspect(a)
	m.inspect(b)
	equal := same(a, b) || loose && a.nullish() && b.nullish()
	return boolOf(equal == (op == syntax.OpStrictEq || op == syntax.OpLooseEq))
}

// same is === for values that are known.
func same(a, b value) bool {
	return a.kind == b.kind && a.number == b.number && a.text == b.text && a.object == b.object
}

func (m *machine) arithmetic(op syntax.Op, a, b value) value {
	if a.kind != number || b.kind != number {
		return value{kind: somePrimitive}
	}
	x, y := a.number, b.number
	small := x == math.Trunc(x) && y == math.Trunc(y) && math.Abs(x) < 1<<31 && math.Abs(y) < 1<<31
	switch {
	case op == syntax.OpAdd:
		return value{kind: number, number: x + y}
	case op == syntax.OpSub:
		return value{kind: number, number: x - y}
	case op == syntax.OpMul:
		return value{kind: number, number: x * y}
	case op == syntax.OpDiv:
		return value{kind: number, number: x / y}
	case op == syntax.OpLt:
		return boolOf(x < y)
	case op == syntax.OpLe:
		return boolOf(x <= y)
	case op == syntax.OpGt:
		return boolOf(x > y)
	case op == syntax.OpGe:
		return boolOf(x >= y)
	case op == syntax.OpBitAnd && small:
		return numberOf(int(int32(x) & int32(y)))
	case op == syntax.OpBitOr && small:
		return numberOf(int(int32(x) | int32(y)))
	case op == syntax.OpBitXor && small:
		return numberOf(int(int32(x) ^ int32(y)))
	case op == syntax.OpShl && small:
		return numberOf(int(int32(x) << (int32(y) & 31)))
	}
	return value{kind: somePrimitive}
}

func (m *machine) instanceOf(v, constructor value) bool {
	abortIf(!constructor.callable() || v.kind == unknown)
	for o := constructor.object; o.class != builtinObject; o = o.proto {
		abortIf(o.escaped || o.proto == nil || o.own(symbolPrefix+"hasInstance") != nil || o.bound)
		m.touch(o.shape)
	}
	if v.kind != known {
		return false
	}
	prototype := m.get(constructor, "prototype")
	abortIf(prototype.kind != known)
	return m.inherits(v.object, prototype.object)
}

func (m *machine) inherits(o, prototype *object) bool {
	for o = m.prototypeOf(o); o != nil; o = m.prototypeOf(o) {
		if o == prototype {
			return true
		}
	}
	return false
}
