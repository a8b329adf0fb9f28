// Package scope tells what each name in a JavaScript text means.
//
// [Resolve] reads a script, a CommonJS module or an ES module, and gives a [Program]: its scopes, the
// bindings of each, and every reference with its place in the text. That is what a tool needs to find
// globals, unused or reassigned variables, or all uses of a name, and to rename by editing the text.
// A [Namer] gives names that such edits can safely add.
//
// [Cache.Analyze] answers a bundler's questions instead: what one CommonJS module requires, declares
// and reads from the global scope, ignoring dead code. A [Cache] that is passed on to
// flat.Pack saves it the analysis.
//
// # Terms
//
//   - A scope is a stretch of code with bindings of its own. A block that declares nothing has none.
//   - A binding is one name in one scope: a variable, parameter, function, class or import.
//   - A declaration is one place that introduces a binding. There can be several: var a; var a.
//   - A reference is an identifier that declares, reads or writes. Property names and labels are none.
//   - A global is a name that the text uses and does not declare.
//
// # Edge cases
//
// Names are resolved as ECMA-262 says, with its Annex B. So one identifier can declare two bindings,
// which a tool that renames has to rename together. Both have a [Declaration] with the same [Span]:
//
//	class A { static self() { return A } } // one A for the code outside, a constant one inside
//	{ function f() {} } f()                // in sloppy code, one f for the block and a var around it
//	try {} catch (e) { var e = 1 }         // declares a var, but writes to the caught e
//
// No text shows what with and a direct eval do to names. See [Reference.Dynamic] and [Scope.SeenByEval].
//
// The syntax is standard JavaScript, without JSX or types. Like packflat, Resolve allows a return at
// the top level.
package scope
