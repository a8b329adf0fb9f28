package analysis

import (
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Answer is what is known of an expression, each time that it is evaluated. That it is falsy does not
// say whether it is false, 0 or the empty string, so only Primitive gives its value. The zero Answer is none.
type Answer struct {
	certainty certainty
	truthy    bool
	value     constant.Value
}

type certainty uint8

const (
	unknown   certainty = iota
	onlyTruth           // it may have effects
	anObject            // it is some object, and has no effects
	primitive           // it is one primitive, and has no effects
)

// SomeObject is the answer for an object that is read without effects.
var SomeObject = Answer{certainty: anObject, truthy: true}

// Exactly is the answer for a primitive that is read without effects, if ok.
func Exactly(value constant.Value, ok bool) Answer {
	if !ok {
		return Answer{}
	}
	return Answer{primitive, value.Truthy(), value}
}

// Primitive returns the value, if it is one primitive.
func (a Answer) Primitive() (value constant.Value, ok bool) { return a.value, a.certainty == primitive }

// HasNoEffects reports whether the expression is known, and could be left out.
func (a Answer) HasNoEffects() bool { return a.certainty >= anObject }

// Holds reports whether the expression is truthy, or for testsNullish whether it is neither null nor undefined.
func (a Answer) Holds(testsNullish bool) (holds, isKnown bool) {
	if testsNullish {
		return a.certainty == anObject || !a.value.Nullish(), a.HasNoEffects()
	}
	return a.truthy, a.certainty != unknown
}

// Evaluate works out a term. valueOf answers for a reference.
func (m *Module) Evaluate(id TermID, valueOf func(*Ref) Answer) Answer {
	if id == OpaqueTerm {
		return Answer{}
	}
	term := &m.Terms[id]
	switch term.Kind {
	case TermValue:
		return Exactly(term.Value, true)
	case TermObject:
		return SomeObject
	case TermRef:
		return valueOf(&m.Refs[term.Ref])
	case TermRoot:
		root := m.Refs[term.Ref]
		root.Steps = 0
		return valueOf(&root)
	case TermLogical:
		return m.evaluateLogical(term, valueOf)
	}
	operand := m.Evaluate(term.A, valueOf)
	a, isPrimitive := operand.Primitive()
	switch {
	case term.Op == syntax.OpNot && operand.HasNoEffects():
		return Exactly(constant.OfBool(!operand.truthy), true)
	case term.Op == syntax.OpNot:
		return Answer{certainty: operand.certainty, truthy: !operand.truthy}
	case !isPrimitive:
		return Answer{}
	case term.Kind == TermUnary:
		return Exactly(constant.Unary(term.Op, a))
	}
	b, isPrimitive := m.Evaluate(term.B, valueOf).Primitive()
	if !isPrimitive {
		return Answer{}
	}
	return Exactly(constant.Binary(term.Op, a, b))
}

func (m *Module) evaluateLogical(term *Term, valueOf func(*Ref) Answer) Answer {
	left, stopsAt := m.Evaluate(term.A, valueOf), term.Op != syntax.OpAnd
	holds, isKnown := left.Holds(term.Op == syntax.OpNullish)
	switch {
	case isKnown && holds == stopsAt:
		return left
	case !isKnown && term.Op == syntax.OpNullish:
		return Answer{}
	}
	right := m.Evaluate(term.B, valueOf)
	switch {
	case left.HasNoEffects():
		return right
	case !isKnown && right.truthy != stopsAt: // f() && DEBUG is falsy either way, but f() && ON may be either
		return Answer{}
	}
	return Answer{certainty: min(right.certainty, onlyTruth), truthy: right.truthy}
}
