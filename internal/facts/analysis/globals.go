package analysis

import "strings"

var standardGlobals = func() map[string]bool {
	set := map[string]bool{}
	for name := range strings.FieldsSeq(`
		AggregateError Array ArrayBuffer Atomics BigInt BigInt64Array BigUint64Array Boolean DataView Date Error
		EvalError FinalizationRegistry Float16Array Float32Array Float64Array Function Int16Array Int32Array
		Int8Array Intl Iterator JSON Map Math Number Object Promise Proxy RangeError ReferenceError Reflect RegExp
		Set SharedArrayBuffer String Symbol SyntaxError TypeError URIError Uint16Array Uint32Array Uint8Array
		Uint8ClampedArray WeakMap WeakRef WeakSet console decodeURI decodeURIComponent encodeURI
		encodeURIComponent escape isFinite isNaN parseFloat parseInt unescape`) {
		set[name] = true
	}
	return set
}()

// IsStandardGlobal reports whether name is a function or namespace that the language provides, or console.
func IsStandardGlobal(name string) bool { return standardGlobals[name] }
