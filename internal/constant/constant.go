// Package constant is JavaScript's operations on primitives, for every package that needs one.
//
// An operation gives the result that ECMA-262 gives, or reports that it has not worked it out. It
// never guesses, since a result chooses which code is kept. None of these operations can throw or
// run code: symbols and BigInts, for which some could, are not values here.
package constant

import (
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Type is the type of a primitive.
type Type uint8

// The types.
const (
	Undefined Type = iota
	Null
	Boolean
	Number
	String
)

// Value is a primitive. The zero Value is undefined.
type Value struct {
	Type   Type
	Number float64 // 0 or 1 for a boolean
	Text   string  // in WTF-8: UTF-8 in which a lone surrogate takes three bytes
}

// OfBool returns true or false.
func OfBool(b bool) Value {
	if b {
		return Value{Type: Boolean, Number: 1}
	}
	return Value{Type: Boolean}
}

// OfNumber returns a number.
func OfNumber(n float64) Value { return Value{Type: Number, Number: n} }

// OfString returns a string.
func OfString(text string) Value { return Value{Type: String, Text: text} }

// Nullish reports whether v is null or undefined.
func (v Value) Nullish() bool { return v.Type <= Null }

// Truthy is ToBoolean.
func (v Value) Truthy() bool { return v.Text != "" || v.Number != 0 && !math.IsNaN(v.Number) }

// TypeOf is the operator typeof.
func (v Value) TypeOf() string {
	return [...]string{Undefined: "undefined", Null: "object", Boolean: "boolean", Number: "number", String: "string"}[v.Type]
}

// ToNumber converts v. It does not parse strings.
func (v Value) ToNumber() (n float64, ok bool) {
	if v.Type == Undefined {
		return math.NaN(), true
	}
	return v.Number, v.Type != String
}

// ToString converts v. Of the numbers it spells only the whole ones that a float holds exactly.
func (v Value) ToString() (text string, ok bool) {
	switch v.Type {
	case Undefined:
		return "undefined", true
	case Null:
		return "null", true
	case Boolean:
		return strconv.FormatBool(v.Truthy()), true
	case String:
		return v.Text, true
	}
	if v.Number != math.Trunc(v.Number) || math.Abs(v.Number) > 1<<53 {
		return "", false
	}
	return strconv.FormatInt(int64(v.Number), 10), true
}

// String returns v as people would write it, for printed forms.
func (v Value) String() string {
	switch v.Type {
	case String:
		return strconv.Quote(v.Text)
	case Number:
		return strings.NewReplacer("+Inf", "Infinity", "Inf", "Infinity").Replace(strconv.FormatFloat(v.Number, 'g', -1, 64))
	}
	text, _ := v.ToString()
	return text
}

// IsASCII reports whether each byte of text is one of the UTF-16 units that JavaScript counts and compares.
func IsASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}
