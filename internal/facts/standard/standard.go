// Package standard names the built-ins, and gives their members and prototypes.
//
// An object's name is its path from the global object: "Object", "Array.prototype", "Math.max". A
// key is the name of a property. That of a symbol is [Symbol] and then its name, as in "\x00iterator".
package standard

import (
	"slices"
	"strings"
)

// The names that are no path.
const (
	Global        = "globalThis"
	ArrayIterator = "%ArrayIteratorPrototype%"
	// AnyConstructor is window[name], and AnyPrototype is its prototype.
	AnyConstructor = "*"
	AnyPrototype   = "*.prototype"
	// UnknownConstructor and UnknownPrototype are x.constructor and x.__proto__ of an unknown x. Mostly they
	// are the program's own. The latter can be a constructor too, if x is a class.
	UnknownConstructor = "?"
	UnknownPrototype   = "?.prototype"
	// UnknownDerivedPrototype is an UnknownPrototype that is not Object.prototype.
	UnknownDerivedPrototype = "?!.prototype"
	// PrototypeKey is no object, but a string such as "__proto__": as a key, it leads from any object to UnknownPrototype.
	PrototypeKey = "'?'"
)

// TypedArray is the constructor that those of the typed arrays inherit from. It is no global.
const TypedArray = "%TypedArray%"

// Symbol starts the key of a symbol. Alone it stands for all that Symbol() and Symbol.for() make.
const Symbol = "\x00"

// Constructors are the globals whose changes are tracked. Math and its like count as constructors.
var Constructors = strings.Fields(`
	AggregateError Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean DataView Date Error EvalError
	Float32Array Float64Array Function Int16Array Int32Array Int8Array Iterator JSON Map Math Number Object
	Promise Proxy RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError TypeError URIError
	Uint16Array Uint32Array Uint8Array Uint8ClampedArray WeakMap WeakRef WeakSet`)

// Kind is a sort of built-in.
type Kind uint8

// The kinds.
const (
	None Kind = iota
	GlobalObject
	Constructor
	Prototype
	Unknown // UnknownConstructor, UnknownPrototype or PrototypeKey, which may not lead to a built-in at all
	Method  // and any other property of a built-in
)

var globals = func() map[string]string {
	objects := map[string]string{}
	for _, name := range slices.Concat(Constructors, strings.Fields(`eval isFinite isNaN parseFloat parseInt`)) {
		objects[name] = name
	}
	for name := range strings.FieldsSeq(`globalThis global window self top parent frames`) {
		objects[name] = Global
	}
	return objects
}()

// Named returns the object that a global variable refers to, or "".
func Named(global string) string { return globals[global] }

// IsConstructor reports whether name is one of the Constructors.
func IsConstructor(name string) bool {
	return name != "" && 'A' <= name[0] && name[0] <= 'W' && globals[name] != ""
}

// KindOf returns the kind of the object with this name.
func KindOf(object string) Kind {
	switch {
	case object == "":
		return None
	case object == Global:
		return GlobalObject
	case object == UnknownConstructor || object == UnknownPrototype || object == PrototypeKey:
		return Unknown
	case object == AnyConstructor || object == TypedArray || IsConstructor(object):
		return Constructor
	case object == ArrayIterator || strings.HasSuffix(object, ".prototype"):
		return Prototype
	}
	return Method
}

// Member returns the object that object[key] is, or "" if that is no built-in.
func Member(object, key string) string {
	kind := KindOf(object)
	switch {
	case object == PrototypeKey:
		return ""
	case key == "__proto__":
		return PrototypeOf(object)
	case kind == GlobalObject:
		return globals[key]
	case kind == Unknown && key == "prototype":
		return UnknownPrototype
	case key == "constructor":
		return constructorOf(object)
	case kind == Method || kind == Unknown:
		return ""
	case key == "prototype" && kind != Constructor:
		return ""
	}
	return object + "." + key
}

func constructorOf(object string) string {
	switch {
	case object == "" || object == ArrayIterator:
		return ""
	case KindOf(object) == Unknown:
		return UnknownConstructor
	case KindOf(object) == Prototype:
		return strings.TrimSuffix(object, ".prototype")
	}
	return constructorOf(PrototypeOf(object))
}

// PrototypeOf returns the object that object inherits from, or "" if that is not tracked.
func PrototypeOf(object string) string {
	name, isPrototype := strings.CutSuffix(object, ".prototype")
	switch {
	case object == "Object.prototype" || object == Global || object == "":
		return ""
	case name == AnyConstructor || name == UnknownConstructor:
		return UnknownPrototype
	case object == ArrayIterator:
		return "Iterator.prototype"
	case name != "Array" && IsConstructor(name) && strings.HasSuffix(name, "Array"):
		return TypedArray + object[len(name):]
	case name != "Error" && IsConstructor(name) && strings.HasSuffix(name, "Error"):
		return "Error" + object[len(name):]
	case isPrototype || name == "Math" || name == "JSON" || name == "Reflect":
		return "Object.prototype"
	}
	return "Function.prototype"
}

// IsWellKnownSymbol reports whether the language defines Symbol[name].
func IsWellKnownSymbol(name string) bool { return wellKnownSymbols[name] }

var wellKnownSymbols = Words(`asyncIterator hasInstance isConcatSpreadable iterator match matchAll replace search
	species split toPrimitive toStringTag unscopables`)

// IsMethodName reports whether some constructor or prototype has a built-in method of this name
// that does not change the object it is called on, when that is the constructor or prototype itself.
func IsMethodName(key string) bool { return methodNames[key] }

var methodNames = Words(`
	abs acos acosh all allSettled any apply asIntN asUintN asin asinh assign atan atan2 atanh bind call
	captureStackTrace cbrt ceil clz32 concat construct cos cosh create defineProperties defineProperty
	deleteProperty entries exp expm1 floor for freeze from fromAsync fromCharCode fromCodePoint fromEntries fround
	get getOwnPropertyDescriptor getOwnPropertyDescriptors getOwnPropertyNames getOwnPropertySymbols getPrototypeOf
	groupBy has hasOwn hasOwnProperty hypot imul is isArray isError isExtensible isFinite isFrozen isInteger isNaN
	isPrototypeOf isSafeInteger isSealed isView keyFor keys log log10 log1p log2 max min now of ownKeys parse
	parseFloat parseInt pow preventExtensions propertyIsEnumerable race random raw reject resolve revocable round
	seal set setPrototypeOf sign sin sinh slice sqrt stringify tan tanh toLocaleString toString trunc try UTC
	values withResolvers __lookupGetter__ __lookupSetter__`)

// NeverExposesKey reports whether a function is a method of a collection that gives no code a way back to its
// first argument. A weak collection cannot list its keys.
func NeverExposesKey(function string) bool { return neverExposeKey[function] }

var neverExposeKey = Words(`Map.prototype.delete Map.prototype.get Set.prototype.delete WeakMap.prototype.delete
	WeakMap.prototype.get WeakMap.prototype.set WeakSet.prototype.add WeakSet.prototype.delete`)

// Words returns the set of the words in a text.
func Words(text string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(text) {
		set[word] = true
	}
	return set
}
