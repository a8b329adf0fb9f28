// Package analysis finds the facts of one module: its top-level bindings, every reference to them,
// its require sites, and the parts that its top level can be cut into.
//
// The facts depend on the module's text and the Options alone, so identical sources are analysed
// once and a watcher can keep them. Nothing here knows about other modules. [Module.String] prints them.
//
// # Terms
//
//   - A binding is a variable of the top level, which will share one scope with those of other
//     modules. Any other variable is a local.
//   - A part is the smallest piece of the top level that can be kept, dropped or have a module
//     spliced above it. A unit is a part, or a property of an object literal that can go on its own.
//   - A reference is a use of a binding or of a require call, with the constant keys that follow it
//     (its steps): _index.default.
//   - A site is a call of require with a constant. It is lazy if it may not run with the top level,
//     and blocked if something that is not inert runs before it in its part.
//   - Code is inert if it has no effect, cannot throw, and reads nothing that a required module could change.
//   - A time is a tick of a clock that follows the order in which the top level runs. Code inside a
//     function has the earliest time at which that function could be called.
//   - The enclosure is how much of a function scope the module needs: none, if it is flat.
//   - A wrapper is a function that is called where it stands. If it is the module's only statement it
//     is unwrapped: its body counts as the top level. A shim is a module that browserify's wrapper
//     requires to stand for a global, such as process.
//   - The mode is strict or sloppy. It matters to code that could behave otherwise in the other one.
//
// # How it works
//
// The text is parsed and bound once, and the tree is never changed. One walk follows the order of
// evaluation and passes over dead branches. It starts from hopeful assumptions, and is repeated with
// fewer if live code breaks one (assumptions.go). Each job has a type, which holds only what it may touch:
//
//	code        code.go, shapes.go   answers questions about the tree; changes nothing
//	position    position.go          where the walk is
//	topLevel    toplevel.go          cuts statements into parts, and unwraps (unwrap.go)
//	walker      walker.go            visits statements and expressions, and tells the types below
//	variables   variables.go         makes bindings and locals
//	parts       parts.go             keeps the clock, the open part, and what blocks or needs a mode
//	references  references.go        records references, sites and globals
//	folder      fold.go              replaces constants and defines, and removes dead branches
//	choices     choices.go           records the branches that the values of bindings could decide
//	forwarding  forwarding.go        watches the arguments[4] that browserify's wrappers pass on
//
// Afterwards times.go settles the times, and copy.go makes the tree that the interpreter reads.
package analysis
