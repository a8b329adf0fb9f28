package model

import (
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Class says how an object behaves.
type Class uint8

// The classes. The properties of those from Opaque on are not modelled.
const (
	Ordinary Class = iota
	Array
	Arguments
	Function      // a function or class of the bundle
	BoundFunction // Items is the target, this and the first arguments
	AccessorPair  // not a JavaScript object: the getter and the setter of a property
	Opaque        // such as a Map. Items is what it contains
	TypedArray
	LargeLiteral // an array or an object of many primitives
	RegExp
	BooleanObject
	StandardObject
	StandardFunction
)

// Callable reports whether objects of the class are functions.
func (c Class) Callable() bool { return c == Function || c == BoundFunction || c == StandardFunction }

// Pass is one of the two reachability analyses that package shake runs on the model.
type Pass uint8

// The passes.
const (
	Escaping Pass = iota // what unknown code can reach
	Marking              // what live code needs
	passes
)

// Reached says which passes have marked a whole object, a function's code or a frame as reachable.
type Reached [passes]bool

// Escaped reports whether unknown code can reach it.
func (r Reached) Escaped() bool { return r[Escaping] }

// NoModule stands where there is no module.
const NoModule = -1

// Object is an object that the bundle has made, or a standard one. Standard objects are shared
// between goroutines, and never change.
type Object struct {
	Class Class
	Reached
	Constructs bool // it is known to be a constructor
	Frozen     bool
	// HasUncertainKey says that it got a property whose key is only known to be one of several (OneOfKeys).
	HasUncertainKey bool
	Standard        int16 // a standard object's index in the interpreter's table

	Epoch     int32
	Unit      int32 // that made it
	ExportsOf int32 // the module whose first exports object it is, or NoModule

	Proto      *Object
	Shape      *Location // stands for Proto, Frozen and an array's elements, once one of them has changed
	Properties []*Location
	index      map[string]*Location // once there are many properties
	Items      []Value              // the elements of an Array or Arguments
	Callee     *Object              // of the Arguments of a sloppy function
	Code       *Closure             // of a Function
}

// IsStandard reports whether the engine made the object.
func (o *Object) IsStandard() bool { return o.Class >= StandardObject }

// IsList reports whether the object's elements are its Items.
func (o *Object) IsList() bool { return o.Class == Array || o.Class == Arguments }

// Getter returns that half of an AccessorPair.
func (o *Object) Getter() Value { return o.Items[0] }

// Setter returns the other half.
func (o *Object) Setter() Value { return o.Items[1] }

// Own returns the location for key, or nil. A location can be there for a property that does not exist.
func (o *Object) Own(key string) *Location {
	if o.index != nil {
		return o.index[key]
	}
	for _, property := range o.Properties {
		if property.Key == key {
			return property
		}
	}
	return nil
}

// InOrder returns a copy of Properties, in the order in which they came to exist.
func (o *Object) InOrder() []*Location {
	return slices.SortedStableFunc(slices.Values(o.Properties), func(a, b *Location) int { return int(a.Order - b.Order) })
}

var indexedFrom = debug.Threshold(8)

func (o *Object) add(property *Location) {
	o.Properties = append(o.Properties, property)
	switch {
	case o.index != nil:
		o.index[property.Key] = property
	case len(o.Properties) > indexedFrom:
		o.index = make(map[string]*Location, 4*indexedFrom)
		for _, p := range o.Properties {
			o.index[p.Key] = p
		}
	}
}

// Module is one instance of a module's code. Units and references are numbered through the bundle.
type Module struct {
	Facts               *analysis.Module
	Index               int32
	FirstUnit, FirstRef int32
	Inspected           Inspected // nil if nobody asks
	// ShowsInitialExports says that module.exports can be read before the module has assigned it.
	ShowsInitialExports bool
	// FailureIsCaught says that the module may be loaded inside a try block.
	FailureIsCaught bool
	// RunsAtLoad says that its top level runs before any module that only import() leads to. A split output may
	// still run a side-effect-free one later, as its package allows.
	RunsAtLoad bool
}

// Closure is the code of a function or class, with the variables around it.
type Closure struct {
	Module *Module
	Node   *syntax.Node // the function. For a class it is the constructor, or nil
	Class  *syntax.Node
	Scope  *Frame
	Home   *Object // what super refers to
	Unit   int32   // whose text it is in
	Reached
	// LazyPrototype says that its prototype property has yet to be made. Few functions need one.
	LazyPrototype bool
	SelfReplacing *SelfReplacing // nil for most functions
}

// SelfReplacing describes a function that, when called, overwrites its own variable with an equivalent one, as
// Babel's _typeof does. The model ignores that write, so one object represents both functions. See
// interp/selfreplacing.go for the conditions.
type SelfReplacing struct {
	Implementation *Object
	Callers        []int32 // the units that have called it
}

// IsSelfReplacing reports whether the object may really be another function that does the same.
func (o *Object) IsSelfReplacing() bool { return o.Code != nil && o.Code.SelfReplacing != nil }

// Facts returns what the analysis has found of the function.
func (c *Closure) Facts() *analysis.Function { return &c.Module.Facts.Functions[c.Node.Name] }

// IsSloppy reports whether the function's code is not strict.
func (c *Closure) IsSloppy() bool { return c.Class == nil && c.Node.Flags&syntax.Strict == 0 }

// Frame is the locals of one call or one block.
type Frame struct {
	Parent   *Frame
	Slots    []Slot
	Function int32 // for a call, an index into the module's Functions; else InBlock
	Epoch    int32
	Unit     int32 // that made it
	Reached
	Call *Call // nil for a block or an arrow function, which use that of a parent
}

// InBlock is the Function of a frame that is not a call's.
const InBlock = -1

// Slot is a local. ID indexes its module's Locals.
type Slot struct {
	ID       int32
	Location *Location
}

// Call is the this, new.target and arguments of a call. Arrow functions have none.
type Call struct {
	Callee    *Object
	This      Value
	ThisReady bool // false in a derived constructor until super() returns
	NewTarget *Object
	Arguments *Object // nil unless the function mentions it
}

// Find returns a local of the frame or of one around it, or nil.
func (f *Frame) Find(id int32) *Location {
	for ; f != nil; f = f.Parent {
		for _, slot := range f.Slots {
			if slot.ID == id {
				return slot.Location
			}
		}
	}
	return nil
}
