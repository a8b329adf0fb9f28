// Package flow is a forward data-flow analysis that finds what a program may change of the built-ins.
//
//	var proto = Array.prototype
//	function set (object, key, value) { object[key] = value }
//	set(proto, 'last', f) // Change{"Array.prototype", "last"}
//
// It starts at each expression that gives a built-in: a name such as Array or window, the this of a sloppy
// function, Object.getPrototypeOf([]). It follows the value through variables, literals, calls and exports.
// Package origin tells it which function is called and which key is meant. It is flow-insensitive, so its
// answer is true at all times.
//
// A value escapes wherever it is not followed. So does the argument of a method, even of one whose code is
// known, since other code can replace the method.
//
// x.constructor and x.__proto__ of an unknown x are followed like a constructor. So are the strings
// "constructor" and "__proto__", which may become such keys. A built-in method is followed through variables only.
//
// [Summarize] analyses one module while its tree is in memory. The few modules that pass a built-in to
// another are parsed again once the graph is known, and a [Follower] analyses them together. A synthetic module
// is code like any other, which is how a value gets between ES modules and CommonJS.
package flow

import (
	"sync"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/js/bind"
)

// Summary is what one module does to the built-ins.
type Summary struct {
	Crossing Crossing
	Findings
	UnresolvedWrites []UnresolvedWrite
	// NamedKeys are the keys that a computed write might use: its strings, and the keys that it declares or assigns.
	NamedKeys []KeyHash
	// ReplacesCall says that it gives something other than its exports a call or an apply.
	ReplacesCall bool
}

// UnresolvedWrite is C.key = f or C.prototype.key = f, where C may be an escaped built-in: it is a
// parameter, say, and not an object that the code plainly made itself.
type UnresolvedWrite struct {
	Key         string
	Effect      Effect
	OnPrototype bool
}

// Crossing says whether a built-in flows to other modules.
type Crossing uint8

// The values of Crossing.
const (
	Local      Crossing = iota
	MayFollow           // Findings has it as escaped, and a Follower is more precise
	MustFollow          // it is a prototype, and Findings is empty
)

// Findings is what happens to the built-ins that were followed.
type Findings struct {
	Changes []Change
	Escapes []Escape
	Calls   []StandardCall
}

// Change is a write to a built-in.
type Change struct {
	Object, Key string
	Effect      Effect
}

// The keys of a Change that stand for many.
const (
	AnyKey      = origin.Wildcard
	AnyNamedKey = origin.Wildcard + "name" // each of the NamedKeys of any module
)

// Effect is what a change may do besides giving a property another value.
type Effect uint8

// The effects.
const (
	Adds       Effect = 1 << iota // for-in visits the property
	Intercepts                    // it is an accessor, or read-only
	Accessor                      // it surely is an accessor
	Assumed                       // the write or its key was not seen, but cannot be ruled out

	anyEffect = Adds | Intercepts
)

// Escape is the built-ins that escape from a module, and the keys that it passes to calls: stub(Date, 'now').
type Escape struct {
	Objects, Keys []string
	// WritesPrototypes says that the module also has an UnresolvedWrite on a prototype.
	WritesPrototypes bool
}

// StandardCall says that objects are passed to a built-in function. If that is replaced, they escape.
type StandardCall struct {
	Owner, Key string
	Objects    []string
}

// Bundle is the modules that a Follower can go to.
type Bundle interface {
	origin.Linker
	// ResolvesTo reports whether a call of require gives the module to.
	ResolvesTo(call origin.Place, specifier string, to *origin.Module) bool
	// Importers returns the mentions of an export in the modules that import it, and whether those are all.
	Importers(export origin.Place) (mentions []origin.Place, all bool)
	// Requirers returns the modules that require m, and whether those are all.
	Requirers(m *origin.Module) (requirers []*origin.Module, all bool)
}

var modules = sync.Pool{New: func() any { return new(origin.Module) }}

// Summarize returns the summary of a module.
func Summarize(table *bind.Table) Summary {
	m := modules.Get().(*origin.Module)
	defer modules.Put(m)
	m.Reset(table)
	found := scan(m)
	summary := found.writes
	if len(found.sources) == 0 {
		return summary
	}
	f := newTracker(nil, nil)
	f.start(m, found)
	f.run()
	if f.whole.NeededLinker {
		summary.Crossing = MustFollow
		return summary
	}
	if f.budgeted.NeededLinker {
		summary.Crossing = MayFollow
	}
	summary.Findings = f.record.findings()
	return summary
}

// Follower analyses the modules from which a built-in flows to others.
type Follower struct{ tracker *tracker }

// NewFollower returns one that follows prototypes through whole, since an escaped one costs much shaking. The
// rest go through budgeted, which may refuse a module.
func NewFollower(whole, budgeted Bundle) Follower { return Follower{newTracker(whole, budgeted)} }

// Follow follows the built-ins that a module gets hold of.
func (f Follower) Follow(m *origin.Module) {
	f.tracker.start(m, scan(m))
	f.tracker.run()
}

// AllChanged reports whether every built-in counts as changed, so that there is no more to find.
func (f Follower) AllChanged() bool { return f.tracker.record.allChanged }

// Findings returns what has been found so far.
func (f Follower) Findings() Findings { return f.tracker.record.findings() }
