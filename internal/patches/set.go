// Package patches finds what a bundle may change of the standard objects, such as Array.prototype.
//
// Package flow follows those objects through the code, and explains what is certain and what is a
// guess. This package joins the findings of all modules into a [Set], which answers the interpreter.
package patches

import (
	"strings"

	"github.com/packflat/packflat/internal/patches/standard"
)

// Global is the name of the global object. Any other standard object is named by its path from
// there: "Object", "Array.prototype", "Array.prototype.push".
const Global = standard.Global

// Set is what a bundle may change at any time. The nil Set holds nothing.
//
// A key is a property's name. That of a symbol is "\x00" and its name in Symbol, as in "\x00iterator".
// The key "__proto__" stands for the object's prototype too.
type Set struct {
	byKey        map[string]targets
	anyKey       targets
	extended     objects // those that for-in may find more keys on
	replacesCall bool
}

// targets is the objects that are changed under a key, and those of them on which it intercepts writes.
type targets struct{ changed, intercepted objects }

func (t targets) with(other targets) targets {
	return targets{t.changed.with(other.changed), t.intercepted.with(other.intercepted)}
}

func (t targets) without(set objects) targets {
	return targets{t.changed.without(set), t.intercepted.without(set)}
}

func (s *Set) under(key string) targets {
	found := s.anyKey.with(s.byKey[key])
	if name, isSymbol := strings.CutPrefix(key, standard.Symbol); isSymbol && !standard.IsWellKnownSymbol(name) {
		return found.with(s.byKey[standard.Symbol])
	}
	return found
}

// has spares most questions the look-up of the object's name.
func has(set objects, object string) bool { return set != objects{} && set.meets(named(object)) }

// Changes reports whether the bundle may add, replace, redefine or delete an own property of a standard object.
func (s *Set) Changes(object, key string) bool {
	if s == nil || !has(s.under(key).changed, object) {
		return false
	}
	return key != "prototype" || !standard.IsConstructor(object) // which is read-only
}

// Intercepts reports whether the bundle may make a property of a standard object an accessor or
// read-only, so that assigning that key to an object which inherits from it is no plain write.
func (s *Set) Intercepts(object, key string) bool {
	return s != nil && has(s.under(key).intercepted, object)
}

// AddsKeys reports whether the bundle may give a standard object a property that for-in would visit.
func (s *Set) AddsKeys(object string) bool { return s != nil && has(s.extended, object) }

// ReplacesCall reports whether the bundle may give some function a call or apply of its own.
func (s *Set) ReplacesCall() bool { return s != nil && s.replacesCall }
