// Package patches finds what a bundle may change of the standard objects.
package patches

import (
	"strings"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/graph"
)

// Global is the name of the global object. Any other standard object is named by its path from
// there: "Object", "Array.prototype", "Array.prototype.push".
const Global = "globalThis"

// Set is what a bundle may change at any time. The nil Set holds nothing.
//
// A key is a property's name. That of a symbol is "\x00" and its name in Symbol, as in "\x00iterator".
// The key "__proto__" stands for the object's prototype too.
type Set struct {
	keys         map[string]bool
	replacesCall bool
}

// Find returns the changes of the modules that the graph reaches.
func Find(g *graph.Graph) *Set {
	s := &Set{keys: map[string]bool{}}
	for i := range g.Modules {
		if module := &g.Modules[i]; module.Reached {
			s.replacesCall = s.replacesCall || module.Facts.ReplacesApply
			for _, key := range module.Facts.Patched {
				s.keys[key] = true
			}
		}
	}
	return s
}

// Changes reports whether the bundle may add, replace, redefine or delete an own property of a standard object.
func (s *Set) Changes(object, key string) bool {
	return s != nil && (s.keys[key] || isBasePrototype(object) && s.keys[analysis.PatchedAnyKey])
}

// Intercepts reports whether the bundle may make a property of a standard object an accessor or
// read-only, so that assigning that key to an object which inherits from it is no plain write.
func (s *Set) Intercepts(object, key string) bool {
	return object != "Object.prototype" && s.Changes(object, key)
}

// AddsKeys reports whether the bundle may give a standard object a property that for-in would visit.
func (s *Set) AddsKeys(object string) bool {
	return s != nil && strings.HasSuffix(object, ".prototype") && s.keys[analysis.PatchedPrototype]
}

// ReplacesCall reports whether the bundle may give some function a call or apply of its own.
func (s *Set) ReplacesCall() bool { return s != nil && s.replacesCall }

func isBasePrototype(object string) bool {
	return object == "Object.prototype" || object == "Function.prototype"
}
