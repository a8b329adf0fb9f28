package model

// NoUnit stands where there is no unit.
const NoUnit = -1

// Unit is what running a unit of code has shown.
type Unit struct {
	// RanAt is the time of its own code, and CalledAt the earliest at which a function in it can run.
	RanAt, CalledAt Time
	Needs           *Needs // nil if it has none
	Interpreted     bool   // it ran to its end, so it has no effect outside the model
	// Inseparable marks a property of a literal or a pattern that has to stay as long as its part does.
	Inseparable bool
}

// Needs is what a unit depends on besides the references in its text.
type Needs struct {
	Accesses []Access
	Calls    []int32 // the other units whose functions it has run
	// UsedByOwnCalls has the top-level variables that its own functions and class fields have used while it ran.
	UsedByOwnCalls []*Location
	// EscapedObjects and EscapedFrames are what the unit has let escape, for example by passing it to a
	// #__PURE__ call that could not be run.
	EscapedObjects []*Object
	EscapedFrames  []*Frame
}

// Access is the interpreter's read or write of a location that was there before the part.
type Access struct {
	Location *Location
	For      PathStep
}

// PathStep is the key of a reference, such as b in a.b.c, that an access was made for. If the
// reference is rewritten past that key, the access no longer happens.
type PathStep struct {
	Ref  int32 // numbered through the bundle
	Step uint8
	Set  bool // false if the access was not for a reference
}
