package model

import (
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
)

// Kind says how much is known of a value.
type Kind uint8

// The kinds.
const (
	Constant      Kind = iota // the primitive in Value.Value
	Symbol                    // the symbol whose key is Text
	SomePrimitive             // a string, number or boolean whose value is not known
	Known                     // the object in Value.Object
	Unknown                   // anything
	Hole                      // no value: a missing element of an array
)

// Value is a JavaScript value as far as it is known. The zero Value is undefined.
type Value struct {
	constant.Value
	Kind Kind
	// From is the variable or property that it was read from, and Version that location's version then.
	// They let `var b = a` be replaced by `a`.
	Version int32
	From    *Location
	Object  *Object
}

// These values carry nothing but their kind.
var (
	Undefined    = Value{}
	Null         = Of(constant.Value{Type: constant.Null})
	AnyPrimitive = Value{Kind: SomePrimitive}
	Anything     = Value{Kind: Unknown}
)

// SomeConstructor is an unknown value that a class can extend, and that refers to no object of the model.
var SomeConstructor = Value{Kind: Unknown, Value: constant.OfBool(true)}

// IsSomeConstructor reports whether v is a copy of SomeConstructor.
func (v Value) IsSomeConstructor() bool { return v.Kind == Unknown && v.Value == SomeConstructor.Value }

// Of returns a primitive.
func Of(c constant.Value) Value {
	if IsSymbolKey(c.Text) {
		return AnyPrimitive // as a key it would pass for a symbol
	}
	return Value{Value: c}
}

// OfBool returns true or false.
func OfBool(b bool) Value { return Value{Value: constant.OfBool(b)} }

// OfInt returns a number.
func OfInt(n int) Value { return Value{Value: constant.OfNumber(float64(n))} }

// OfString returns a string.
func OfString(text string) Value { return Of(constant.OfString(text)) }

// OfSymbol returns the symbol with this name. That of Symbol.iterator is "iterator".
func OfSymbol(name string) Value {
	return Value{Kind: Symbol, Value: constant.Value{Text: SymbolKey(name)}}
}

// OfObject returns an object.
func OfObject(o *Object) Value { return Value{Kind: Known, Object: o} }

// Is reports whether v is a known primitive of type t.
func (v Value) Is(t constant.Type) bool { return v.Kind == Constant && v.Type == t }

// IsUndefined reports whether v is known to be undefined.
func (v Value) IsUndefined() bool { return v.Is(constant.Undefined) }

// Nullish reports whether v is known to be null or undefined.
func (v Value) Nullish() bool { return v.Kind == Constant && v.Value.Nullish() }

// Undecided reports whether a test of v could go either way.
func (v Value) Undecided() bool { return v.Kind == Unknown || v.Kind == SomePrimitive }

// Callable reports whether v is known to be a function.
func (v Value) Callable() bool { return v.Kind == Known && v.Object.Class.Callable() }

// IsCurrentCopy reports whether the location that v was read from has not been written since.
func (v Value) IsCurrentCopy() bool {
	return v.From != nil && v.From.Version == v.Version && !v.From.SelfReplaced
}

// Same is === for values that are not Undecided.
func Same(a, b Value) bool { return a.Kind == b.Kind && a.Value == b.Value && a.Object == b.Object }

// Properties are keyed by strings. A symbol's key is its name after this prefix, which no string in the model
// starts with.
const symbolPrefix = "\x00"

// SymbolKey returns the property key of the symbol with this name.
func SymbolKey(name string) string { return symbolPrefix + name }

// IsSymbolKey reports whether a key is that of a symbol.
func IsSymbolKey(key string) bool { return strings.HasPrefix(key, symbolPrefix) }

const keySeparator = "\x01"

// OneOfKeys returns an unknown value that, used as a key, is one of these. It reports false if a key
// cannot be listed.
func OneOfKeys(keys []string) (Value, bool) {
	list := strings.Join(keys, keySeparator)
	return Value{Kind: Unknown, Value: constant.Value{Text: list}}, list != "" && strings.Count(list, keySeparator) == len(keys)-1
}

// PossibleKeys returns the keys of a value from OneOfKeys, and nil for any other.
func (v Value) PossibleKeys() []string {
	if v.Kind != Unknown || v.Text == "" {
		return nil
	}
	return strings.Split(v.Text, keySeparator)
}
