// Package flow follows the standard objects through a program, to find what it may change of them.
//
// It starts wherever one is a value: at a name such as Array or window, at the this of a sloppy
// function, at Object.getPrototypeOf([]). From there it goes forwards, through variables, literals,
// calls and exports, until the object is written to or only looked at. What is called, and which
// key is meant, it asks of package origin. It takes no account of order, so its answer holds at all times.
//
// # Terms
//
//   - A holder is an object that has a standard object in a property, or a function that returns one.
//   - An object is lost where it goes out of sight, as the argument of an unknown function does.
//   - A foreign object is one that the code did not plainly make itself, such as a parameter.
//
// # How far it goes
//
// Whatever is not followed is lost. So is what is passed to a method, even one whose code is at hand and
// is followed too, since any holder of the object can replace that.
//
// The prototype or the constructor of an unknown object is followed like a constructor, and so is a string
// such as "__proto__", which leads there as a key. A standard method is followed through variables only.
//
// # Two rounds
//
// [Summarize] looks at one module while its tree is at hand. Few hand a standard object to another
// module. Those are parsed again once the graph is known, and [Follow] takes them together. Since to
// lose them costs little, all but prototypes are followed only while that is cheap.
// Glue is followed like any other code, which takes a value between ES modules and CommonJS.
package flow

import (
	"iter"
	"sync"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/js/bind"
)

// Summary is what one module does to the standard objects.
type Summary struct {
	Crossing Crossing
	Findings
	UnresolvedWrites []UnresolvedWrite
	// NamedKeys are the keys that it has at hand: its strings, the keys of its literals and classes, and those that it assigns.
	NamedKeys []KeyHash
	// ReplacesCall says that it gives something other than its exports a call or an apply.
	ReplacesCall bool
}

// UnresolvedWrite is a write by name to a foreign object, or to what that has under "prototype".
type UnresolvedWrite struct {
	Key         string
	Effect      Effect
	OnPrototype bool
}

// Crossing says whether the flow leads to other modules.
type Crossing uint8

// The crossings.
const (
	Local      Crossing = iota
	MayFollow           // Findings has what crosses as lost, and Follow can do better
	MustFollow          // a prototype crosses, and Findings is empty
)

// Findings is where the flow ended.
type Findings struct {
	Changes []Change
	Escapes []Escape
	Calls   []StandardCall
}

// Change is a write to a standard object.
type Change struct {
	Object, Key string
	Effect      Effect
}

// The keys of a Change that stand for many.
const (
	AnyKey      = origin.Wildcard
	AnyNamedKey = origin.Wildcard + "name" // each of the Names of any module
)

// Effect is what a change may do besides giving a property another value.
type Effect uint8

// The effects.
const (
	Adds       Effect = 1 << iota // for-in visits the property
	Intercepts                    // it is an accessor, or read-only
	Accessor                      // it surely is an accessor
	Assumed                       // no write was seen: the object went out of sight

	anyEffect = Adds | Intercepts
)

// Escape is the objects that a module loses, and the keys that it hands on, which may go with them.
type Escape struct {
	Objects, Keys []string
	// WritesPrototypes says that the module also writes on the prototype of a foreign object.
	WritesPrototypes bool
}

// StandardCall says that objects are passed to a standard function. If that is replaced, they are lost.
type StandardCall struct {
	Owner, Key string
	Objects    []string
}

// Bundle is the modules that Follow can go to.
type Bundle interface {
	origin.Linker
	// ResolvesTo reports whether a call of require gives the module to.
	ResolvesTo(call origin.Place, specifier string, to *origin.Module) bool
	// Importers returns the mentions of an export in the modules that import it. There may be others if they are not all.
	Importers(export origin.Place) (mentions []origin.Place, all bool)
	// Requirers returns the modules that require m. There may be others if they are not all.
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

// Follow returns the findings of modules whose flow leads to others. Prototypes are followed through
// whole, and the rest through affordable, which may refuse a module.
func Follow(whole, budgeted Bundle, crossing iter.Seq[*origin.Module]) Findings {
	f := newTracker(whole, budgeted)
	for m := range crossing {
		f.start(m, scan(m))
		f.run()
		if f.record.allChanged {
			break
		}
	}
	return f.record.findings()
}
