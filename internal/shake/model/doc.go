// Package model is what packflat believes about a bundle while that loads: its variables, the objects
// that it has made, and what each piece of its code has read and written. Package interp changes the
// model by running code, and package shake by following the code that cannot be run.
//
// What the model says chooses branches and removes code, so an error here is a silent miscompile. It
// therefore approximates in one direction only: in place of any fact it may say "unknown".
//
// # Terms
//
// A [Location] holds one [Value]. It is a top-level variable, a local of a [Frame], a property of an
// [Object], or an object's shape: its prototype, whether it is frozen, and the elements of an array.
//
// Unknown code is all that the interpreter does not run: a kept part, a function that such a part can
// call, and other scripts. An object has escaped once unknown code may hold it. From then on nothing is
// known of its properties. So that this is enough, the model keeps one invariant: an object that an
// unknown value could be has escaped.
//
// A location is volatile once unknown code that can run at any time may write it.
//
// The model has two clocks. [Time] orders the reads and writes of the whole bundle. The epoch is a heap's
// own, and also advances within a part, wherever the interpreter may have to go back: what was made in
// an earlier epoch has to be restored then, and what is newer is simply forgotten.
package model
