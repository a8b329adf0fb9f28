// Package patches finds what a bundle may change of the built-ins, such as Array.prototype.
//
// Package flow follows them through the code, until they are written to or escape. This package joins
// the findings of all modules into a [Set], which the interpreter queries.
//
// An escaped prototype counts as changed under every key. But Object, window or the prototype of an
// unknown object escapes in most programs, as in { type: Object } or f.call(window), and that answer would
// leave nothing to shake. So for those it assumes only these keys, as docs/shaking.md tells users:
//
//   - Object.prototype and Function.prototype may gain any key that the bundle names ([Set.MayGain]).
//     A branch is folded for a missing key only if the bundle does not name it ([Set.NeverGains]).
//   - A constructor or the global object is changed under the key of each [flow.UnresolvedWrite], and
//     under the keys that the module from which it escapes passes to calls.
package patches

import (
	"maps"
	"strings"

	"github.com/packflat/packflat/internal/facts/standard"
)

// Global is the name of the global object. Any other built-in is named by its path from
// there: "Object", "Array.prototype", "Array.prototype.push".
const Global = standard.Global

// Set is what a bundle may change at any time, unless it comes from [Set.AtLoad]. The nil Set is empty.
//
// A key is a property's name. That of a symbol is "\x00" and its name in Symbol, as in "\x00iterator".
// The key "__proto__" stands for the object's prototype too.
type Set struct {
	byKey map[string]targets
	names *names
	summary
	startup startup // empty if any module can run at load
	// mayChangeLater is set in a result of AtLoad.
	mayChangeLater func()
}

// summary is the part of a Set that is not indexed by key.
type summary struct {
	anyKey       targets
	anyNamedKey  targets // changed under each key that the bundle names
	extended     objects // those that for-in may find more keys on
	replacesCall bool
	// The roots may get properties by a write that was not followed: under the named keys, or under any.
	gainsNamedKeys, gainsAnyKey bool
}

// targets is the objects that are changed under a key, and those of them on which it intercepts writes.
type targets struct{ changed, intercepted objects }

func (t targets) with(other targets) targets {
	return targets{t.changed.with(other.changed), t.intercepted.with(other.intercepted)}
}

func (t targets) without(set objects) targets {
	return targets{t.changed.without(set), t.intercepted.without(set)}
}

// under returns the targets of a key. They are complete only for the object in question.
func (s *Set) under(object, key string) targets {
	found := s.anyKey.with(s.byKey[key])
	if has(s.anyNamedKey.changed, object) && s.names.has(key) {
		found = found.with(plausible(s.anyNamedKey, key))
	}
	if name, isSymbol := strings.CutPrefix(key, standard.Symbol); isSymbol && !standard.IsWellKnownSymbol(name) {
		return found.with(s.byKey[standard.Symbol])
	}
	return found
}

// has looks the name up only if the set is not empty, which it mostly is.
func has(set objects, object string) bool { return set != objects{} && set.intersects(named(object)) }

// Changes reports whether the bundle may add, replace, redefine or delete an own property of a built-in.
func (s *Set) Changes(object, key string) bool {
	isReadOnly := key == "prototype" && standard.IsConstructor(object)
	return !isReadOnly && s.may(func(s *Set) bool { return has(s.under(object, key).changed, object) })
}

// Intercepts reports whether the bundle may make a property of a built-in an accessor or
// read-only, so that assigning that key to an object which inherits from it is no plain write.
func (s *Set) Intercepts(object, key string) bool {
	return s.may(func(s *Set) bool { return has(s.under(object, key).intercepted, object) })
}

// AddsKeys reports whether the bundle may give a built-in a property that for-in would visit.
func (s *Set) AddsKeys(object string) bool {
	return s.may(func(s *Set) bool { return has(s.extended, object) })
}

// MayGain reports whether Object.prototype or Function.prototype may get a property that they lack, by a
// write that was not followed. Changes tells of the others.
func (s *Set) MayGain(key string) bool {
	return isPlausibleGain(key) && s.may(func(s *Set) bool { return s.gainsAnyKey || s.gainsNamedKeys && s.names.has(key) })
}

// MayGainKeys reports whether MayGain may be true for some key.
func (s *Set) MayGainKeys() bool {
	return s.may(func(s *Set) bool { return s.gainsAnyKey || s.gainsNamedKeys })
}

// NeverGains is stronger than !MayGain, and is for folding a branch. It is right even if package flow has
// missed an access path to those prototypes, as in o[path[0]][path[1]] = true.
func (s *Set) NeverGains(key string) bool {
	return s == nil || !isPlausibleGain(key) || !s.gainsAnyKey && !s.names.has(key)
}

func isPlausibleGain(key string) bool {
	return plausible(targets{changed: objectPrototype}, key) != targets{}
}

// AnswersAs reports whether s gives the same answer to each query that an earlier Set has had.
func (s *Set) AnswersAs(earlier *Set) bool {
	if s == nil || earlier == nil {
		return s == earlier
	}
	return s.equals(earlier) && s.startup.equals(earlier.startup) && s.names.answerAs(earlier.names)
}

func (s *Set) equals(other *Set) bool {
	return maps.Equal(s.byKey, other.byKey) && s.summary == other.summary
}

// ReplacesCall reports whether the bundle may give some function a call or apply of its own.
func (s *Set) ReplacesCall() bool { return s != nil && s.replacesCall }
