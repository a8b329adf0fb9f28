// Package shake finds the code that a bundle can do without, and the exports that can be variables.
//
// It works in two passes over a model of the bundle (package model, which defines the terms).
//
// The first follows the bundle's load (load.go). Each part is given to the interpreter (package
// interp). A part that runs to its end has no effect outside the model. Any other part is kept, and is
// unknown code from then on: what it mentions escapes, and its functions may run at any time (escape.go).
//
// The second starts from the kept parts and marks what they need (mark.go): the parts that have written
// what they read, and so on. On the way it forwards each reference whose path can no longer change to
// the variable at the path's end (forward.go), so that
//
//	var lib = require('./lib'); lib.square(3)
//
// becomes square(3) and needs neither lib nor the rest of its exports.
//
// Both passes follow references through the model in the same way (paths.go), as access paths: the keys still
// to be read, and the use at their end. Where a path cannot be followed, the pass marks the whole object as
// reachable (reachable.go): the first lets it escape, and the second keeps all of it.
//
// The second pass also folds the branches that constants decide (fold.go). The outcome of such a test is the
// only computed value that is written to the output. Otherwise shaking only chooses among the program's own
// variables, and leaves out code.
package shake
