package shake

import (
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

type kind uint8

const (
	undefined kind = iota
	null
	boolean
	number
	text
	symbol        // its text is its key
	somePrimitive // a string, number or boolean whose value is not worked out
	known         // an object
	unknown       // anything. An object that it may be has escaped
	hole          // a missing element of an array
)

// value is a JavaScript value as far as it is known.
type value struct {
	kind   kind
	number float64
	text   string
	object *object
	// from is the variable or property that it was read from, which had this version then.
	from    *location
	version int32
}

func boolOf(b bool) value {
	if b {
		return value{kind: boolean, number: 1}
	}
	return value{kind: boolean}
}

func numberOf(n int) value      { return value{kind: number, number: float64(n)} }
func textOf(s string) value     { return value{kind: text, text: s} }
func valueOf(o *object) value   { return value{kind: known, object: o} }
func (v value) nullish() bool   { return v.kind == undefined || v.kind == null }
func (v value) undecided() bool { return v.kind == unknown || v.kind == somePrimitive }
func (v value) callable() bool {
	return v.kind == known && (v.object.class == functionObject || v.object.class == builtinObject && v.object.native != nil)
}

// symbolPrefix starts the key of a symbol. A string key that starts with it is not interpreted.
const symbolPrefix = "\x00"

func (v value) isWellKnownSymbol() bool {
	return v.kind == symbol && globals["Symbol"].object.members[v.text[len(symbolPrefix):]].kind == symbol
}

type attributes uint8

const (
	exists attributes = 1 << iota // for a variable: it has been initialised
	enumerable
	writable
	configurable
	accessor // its value is an object that holds the getter and the setter

	plainData = exists | enumerable | writable | configurable
)

// state is the part of a location that an undone part restores.
type state struct {
	value      value
	version    int32
	order      int32 // when a property came to exist
	attributes attributes
}

// location is a top-level variable, a local, a property, or the shape of an object.
type location struct {
	state
	key    string
	owner  *object     // of a property
	symbol plan.Symbol // of a top-level variable; else 0, which is never one
	epoch  int32       // when it, or its owner, was made
	// writtenAt and readyAt are the times of the last and the first part that wrote it.
	writtenAt, readyAt int32
	writes             *write
	watchers           *watcher

	frame *frame // of a local
	local bool
	// wasUnknown says that it has held an unknown value, and forwarded that a rewritten path went through it.
	wasUnknown, forwarded bool
	volatile              bool // code that can run at any time may write it
	maybe                 bool // an uninterpreted part may have made the property
	tainted               bool // its value may differ in another engine, or if an annotated call is dropped
	// provisional says that an annotated call gave it its value. If that call is dropped, a later one does.
	provisional bool
	blurred     bool // the interpreter has read it as unknown, so a copy may be any object that it has held
	tested      bool // unknown code may compare its value with another
	live        bool
	pinned      bool     // it has to stay a property
	traced      [2]uint8 // the uses of its value that each tracer has followed
	variable    int32    // an index into Result.Variables, plus one
}

// write is one part's change of a location.
type write struct {
	unit      int32   // -1 if it does not keep its part alive
	swappedBy int32   // the unit plus one, if it only swapped a function for its replacement
	replaced  *object // the value before
	next      *write
}

type class uint8

const (
	plainObject class = iota
	arrayObject
	argumentsObject
	functionObject
	accessorPair
	opaqueObject // a regular expression, a Map or the like: made here, but not looked into
	builtinObject
)

// object is an object that the bundle has made, or a standard one.
type object struct {
	class      class
	escaped    bool // unknown code may hold it
	whole      bool // live code may need all of it
	closed     bool // it takes no new properties
	frozen     bool
	compared   bool // its identity has been tested
	bound      bool // it is a bound function; its items are the target, this and the first arguments
	constructs bool
	epoch      int32
	unit       int32 // that made it
	serial     int32 // orders the functions of one machine
	exports    int32 // the module whose first exports object it is, plus one

	replaces *object // the function that has put this one in its own place
	proto    *object
	cells    []*location
	index    map[string]*location // once there are many cells
	shape    *location            // stands for proto, closed and frozen, once one of them has changed
	items    []value              // of an array; also what any other object holds on to

	code *closure
	*builtin
}

// closure is a function that the bundle has made.
type closure struct {
	module  int32
	node    *syntax.Node // a function; for a class its constructor, or nil
	class   *syntax.Node
	scope   *frame
	home    *object // what super refers to
	unit    int32   // whose text it is in
	reached [2]bool // by each tracer
	// failures counts the parts that called it and had to be kept, until one succeeds.
	failures int8
	// needsPrototype says that its prototype property has yet to be made.
	needsPrototype bool
}

// frame is the variables of one call or one block.
type frame struct {
	parent *frame
	slots  []slot
	// function is an index into the module's Functions for a call, 0 for a part, and -1 for a block.
	function int32
	epoch    int32
	reached  [2]bool // by each tracer
	*invocation
}

type slot struct {
	local int32
	*location
}

// invocation is what a call of anything but an arrow function brings with it.
type invocation struct {
	callee           *object
	this             value
	thisReady        bool
	newTarget        *object
	arguments        []value
	usesArguments    bool
	sharesParameters bool    // a write to list changes a parameter, as in sloppy code
	list             *object // the arguments object, once it is needed
}

const indexedFrom = 8

// own returns the cell for key, which may not exist as a property, or nil.
func (o *object) own(key string) *location {
	if o.index != nil {
		return o.index[key]
	}
	for _, cell := range o.cells {
		if cell.key == key {
			return cell
		}
	}
	return nil
}

// cell returns the cell for key, and makes one that does not exist yet if there is none.
func (m *machine) cell(o *object, key string) *location {
	if cell := o.own(key); cell != nil {
		return cell
	}
	cell := m.locations.next()
	cell.key, cell.owner, cell.epoch = key, o, o.epoch
	o.cells = append(o.cells, cell)
	if o.index == nil && len(o.cells) > indexedFrom {
		o.index = make(map[string]*location, 4*indexedFrom)
		for _, c := range o.cells {
			o.index[c.key] = c
		}
	} else if o.index != nil {
		o.index[key] = cell
	}
	if key == "prototype" && o.code != nil && o.code.needsPrototype {
		o.code.needsPrototype = false
		prototype := m.newObject(plainObject, objectPrototype)
		prototype.epoch, prototype.unit, prototype.escaped = o.epoch, o.unit, o.escaped
		m.cell(prototype, "constructor").state = state{value: valueOf(o), attributes: exists | writable | configurable}
		cell.state = state{value: valueOf(prototype), attributes: exists | writable}
	}
	return cell
}

func (m *machine) newObject(class class, proto *object) *object {
	o := m.objects.next()
	o.class, o.proto, o.epoch, o.unit = class, proto, m.epoch, m.unit
	return o
}

func (m *machine) newArray(items []value) value {
	array := m.newObject(arrayObject, arrayPrototype)
	array.items = items
	return valueOf(array)
}

// slab hands out values from blocks that grow, to spare the allocator.
type slab[T any] struct {
	free []T
	size int
}

func (s *slab[T]) next() *T {
	if len(s.free) == 0 {
		s.size = min(2*s.size+4, 512)
		s.free = make([]T, s.size)
	}
	item := &s.free[0]
	s.free = s.free[1:]
	return item
}
