package model

// Attributes are those of a property. A variable has only Exists and Writable.
type Attributes uint8

// The attributes.
const (
	Exists Attributes = 1 << iota // for a variable: its temporal dead zone (TDZ) is over
	Enumerable
	Writable
	Configurable
	Accessor // its value is an object of class AccessorPair

	Plain = Exists | Enumerable | Writable | Configurable // what an assignment makes
)

// Has reports whether all the wanted attributes are set.
func (a Attributes) Has(wanted Attributes) bool { return a&wanted == wanted }

// Assignable reports whether an assignment does nothing but replace the value.
func (a Attributes) Assignable() bool { return a&(Writable|Accessor) == Writable }

// Location is a top-level variable, a local, a property, or the shape of an object.
type Location struct {
	State
	Key    string
	Owner  *Object // of a property or a shape
	Frame  *Frame  // of a local
	Symbol int32   // the plan's number for a top-level variable; 0 for any other location
	Epoch  int32   // when it, or what it belongs to, was made

	History
	Uncertainty
	// Watchers is where package shake keeps the unknown code that reads the location.
	Watchers any
	// Followed has, for each Pass, one bit for each analysis.Use that has been applied to the value.
	Followed [passes]uint8
	Marks
}

// State is what undoing a write restores.
type State struct {
	Value      Value
	Version    int32 // counts writes
	Order      int32 // orders properties by when they came to exist
	Attributes Attributes
}

// History is the committed writes to a location.
type History struct {
	// ReadyAt is the time from which it can be read, and WrittenAt that of its last write.
	ReadyAt, WrittenAt Time
	Writes             *Write    // latest first
	Earlier            []*Object // the objects that it has held before
}

// Write is one unit's change of a location.
type Write struct {
	Unit int32 // NoUnit if it is packflat's own code
	Next *Write
}

// Uncertainty lists the ways in which a location's real value may differ from its State.
type Uncertainty struct {
	Volatile bool
	// MayNotExist marks a property that a write may or may not have made: if (test()) o.key = 1. A local with
	// this mark may still be in its TDZ.
	MayNotExist bool
	// SelfReplaced marks a variable that a self-replacing function assigns its implementation to.
	SelfReplaced bool
	// HeldUnknown says that it has had an unknown value, and ReadAsUnknown that the interpreter has
	// copied one from it. The copy may be any object that the location has ever held.
	HeldUnknown, ReadAsUnknown bool
}

// Marks is what live code needs of a location.
type Marks struct {
	Needed          bool // its writers have to stay
	AllValuesNeeded bool // so does every object that it has ever held
	// WritersUsed says that the side-effect-free modules that write it have been marked as used.
	WritersUsed bool
	// OnObject says that live code accesses a property through its object, so it cannot become a variable.
	OnObject bool
	// Forwarded says that a reference through this property may have been replaced by the variable at its end.
	Forwarded bool
	Variable  int32 // the symbol that stands for a property in the output; 0 if none does
}

// Exists reports whether a property is there, or a variable is initialised.
func (l *Location) Exists() bool { return l.Attributes.Has(Exists) }

// IsAccessor reports whether a property has a getter or a setter in place of a value.
func (l *Location) IsAccessor() bool { return l.Attributes.Has(Accessor) }

// IsUncertain reports whether the location may hold something else than its Value.
func (l *Location) IsUncertain() bool {
	return l.Volatile || l.MayNotExist || l.SelfReplaced
}

// IsImmutable reports whether no code at all can change a property.
func (l *Location) IsImmutable() bool {
	return l.Attributes&(Exists|Writable|Configurable|Accessor) == Exists && !l.IsUncertain()
}
