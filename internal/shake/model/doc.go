// Package model is the abstract state of a bundle while it loads: its variables, its objects, and what each
// unit of code has read and written. Package interp updates it by running code, and package shake by
// approximating the code that cannot be run.
//
// The model decides branches and removes code, so an error here is a silent miscompile. It may replace any
// fact by "unknown", but never states one that could be false.
//
// # Terms
//
// A [Location] holds one [Value]. It is a top-level variable, a local of a [Frame], a property of an
// [Object], or an object's shape: its prototype, whether it is frozen, and the elements of an array.
//
// Unknown code is all that the interpreter does not run: a kept part, a function that such a part can call,
// and other scripts. An object has escaped once unknown code may have a reference to it. From then on nothing
// is known of its properties. The model keeps one invariant: if an unknown value could be some object, that
// object has escaped.
//
// A location is volatile once unknown code that can run at any time may write it.
//
// The model has two clocks. [Time] orders the reads and writes of the whole bundle. The epoch belongs to one
// heap, and advances with each part and each checkpoint within a part. A rollback has to restore what was made
// before the checkpoint's epoch; anything newer is simply dropped.
package model
