// Package analysis finds the facts of one module: its top-level bindings, every reference to them, its sites,
// and the parts of its top level.
//
// The facts depend on the module's text and the Options alone, so identical sources are analysed once and a
// watcher can keep them. Nothing here knows about other modules. [Module.String] prints them.
//
// # Terms
//
//   - A binding is a variable of the top level, which will share one scope with those of other modules. Any
//     other variable is a local.
//   - A part is a statement, one declarator or one operand of a comma at the top level. Another module can
//     be hoisted above it.
//   - A unit is what is kept or dropped as one: a part, or one property of its object literal or pattern.
//   - A reference is a use of a binding or of a require call, with the constant keys after it:
//     _index.default.
//   - A site is a require, import or import() of a constant.
//
// # How it works
//
// The text is parsed and bound once, and the tree is never changed. One walk follows the order of evaluation,
// skips dead branches, and gives each reference a logical time. Code inside a function has the earliest time at
// which that function could be called. The walk starts from optimistic assumptions, and is repeated with fewer
// if live code breaks one (assumptions.go). Each job has a type, which has only the state that it needs:
//
//	code            code.go, iife.go   answers questions about the tree; changes nothing
//	position        position.go        where the walk is
//	topLevel        toplevel.go        splits statements into parts, and inlines an IIFE (inline.go)
//	walker          walker.go          visits statements and expressions, and tells the types below
//	variables       variables.go       makes bindings and locals
//	parts           parts.go           keeps the clock and the current part
//	references      references.go      records references, sites and globals
//	folder          fold.go            replaces constants and defines, and removes dead branches
//	branchRecorder  branches.go        records the branches that the values of bindings could decide
//	forwarding      forwarding.go      tracks the arguments[4] that browserify's IIFEs pass on
//
// Afterwards times.go finishes the times, and copy.go makes the tree that the interpreter reads.
package analysis
