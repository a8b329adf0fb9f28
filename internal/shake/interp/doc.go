// Package interp runs one part of a module's top level against the model (package model).
//
// A part that it runs to the end has no effect but on the model, and the model then says what the part read
// and wrote. At anything else, such as an unknown global, a setter or code that would throw, it bails out: it
// undoes the part and returns a [Bailout] with the cause and the place. It understands the helpers of Babel
// and TypeScript by running them, and knows none of them by name.
//
// A bailout is always correct, and costs only bytes. Each rule here may therefore cover just the cases that
// real code needs, but must agree with ECMA-262 on those.
//
// # Structure
//
// Each of these types holds the state of one job, and uses only those above it:
//
//	transaction  reads and writes locations, with an undo log; counts steps
//	engine       says which values depend on what the engine supports
//	objects      get, set and define properties, as the specification's internal methods do
//	calls        calls and constructs; objects comes back here for a getter
//	evaluator    runs the syntax of one part or one call
//
// [Machine] ties them together. The modelled built-ins are in the files std_*.go; standard.go says how
// to add one.
//
// # Annotated calls
//
// A call marked /*#__PURE__*/ is run like any other, and what it writes counts like any other write. The
// annotation matters only if the call cannot be run: then the callee and the arguments escape, the result is
// unknown, and the part goes on. It still counts as a writer of every location that the call tried to write
// before the bailout.
package interp
