// Package environment finds the keys of process.env that are never set, so that analysis can treat them
// as it does a --define:
//
//	if (process.env.NODE_ENV === 'production') module.exports = require('./fast')
//	else module.exports = require('./checked')
//
// Shaking would fold the dead branch too, but by then ./checked has a factory, and escapes through
// module.exports.
//
// The shim is the module that browserify's wrapper passes as process. Nothing is assumed of it. This
// package lists all that the bundle does with the shim's exports, and writes a probe: a small module in
// which unknown code does each of those things at any time, and tests each key. Then it shakes the probe
// and the shim alone. The probe can do all that the bundle can, so a test that is decided there is
// decided in the bundle.
package environment

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/shake/patches"
)

// reader is a module whose top level tests a key of process.env.
type reader struct {
	module    int32
	specifier string // of the shim
	keys      []string
}

// Unset returns the defines for each module that gains by them. The graph is not linked yet. changes
// tells what the bundle may do to the built-ins, and is called only if there is a key to look into.
func Unset(g *graph.Graph, defines *analysis.Defines, changes func() *patches.Set) map[int32]*analysis.Defines {
	readers := findReaders(g)
	if len(readers) == 0 || hasImports(g) {
		return nil
	}
	refined := map[int32]*analysis.Defines{}
	for _, shim := range slices.Sorted(maps.Keys(readers)) {
		uses, areKnown := usesOf(g, shim)
		if !areKnown {
			continue
		}
		var keys []string
		for _, r := range readers[shim] {
			keys = append(keys, r.keys...)
		}
		slices.Sort(keys)
		unset := probe(&g.Modules[g.Modules[shim].Text], uses, slices.Compact(keys), defines, changes())
		for _, r := range readers[shim] {
			if slices.ContainsFunc(r.keys, func(key string) bool { return slices.Contains(unset, key) }) {
				refined[r.module] = defines.WithUnset(r.specifier, unset)
			}
		}
	}
	return refined
}

// findReaders returns the readers by their shim.
func findReaders(g *graph.Graph) map[int32][]reader {
	readers := map[int32][]reader{}
	for m := range g.Modules {
		module := &g.Modules[m]
		for i := 0; module.Reached && i < len(module.Facts.Parts) && module.Facts.Parts[i].Kind == analysis.PartValue; i++ {
			facts, part := module.Facts, &module.Facts.Parts[i]
			required := facts.DeclaredRequire(part)
			if required == nil || !module.Targets[required.Site].InBundle() {
				continue
			}
			if keys := testedKeys(facts, part.Binding); len(keys) > 0 {
				shim := module.Targets[required.Site].Module
				readers[shim] = append(readers[shim], reader{int32(m), facts.Sites[required.Site].Specifier, keys})
			}
		}
	}
	return readers
}

// testedKeys returns each K of binding.env.K that is tested outside functions.
func testedKeys(facts *analysis.Module, binding int32) (keys []string) {
	for i := range facts.Refs {
		ref := &facts.Refs[i]
		isTest := ref.Binding == binding && ref.Use == analysis.UseTest && ref.Flags&analysis.Nested == 0
		if path := facts.Path(ref); isTest && len(path) == 2 && path[0].Key == "env" {
			keys = append(keys, path[1].Key)
		}
	}
	return keys
}

// hasImports reports whether the graph has yet to gain links, along which a built-in could travel.
func hasImports(g *graph.Graph) bool {
	return slices.ContainsFunc(g.Modules, func(m graph.Module) bool {
		return m.Reached && (m.Facts.IsES || slices.ContainsFunc(m.Facts.Sites, analysis.Site.IsImport))
	})
}

// usesOf returns, as statements of the probe, all that the bundle does with a module's exports. It reports
// false if code can reach them other than through a reference.
func usesOf(g *graph.Graph, shim int32) (uses []string, areKnown bool) {
	if slices.Contains(g.Exported, shim) {
		return nil, false
	}
	isShim := func(target graph.Target) bool { return target.Module == shim }
	seen := map[string]bool{}
	for m := range g.Modules {
		module := &g.Modules[m]
		switch {
		case !module.Reached:
		case slices.ContainsFunc(module.Table, func(entry graph.Entry) bool { return isShim(entry.Target) }):
			return nil, false
		case !slices.ContainsFunc(module.Targets, isShim):
		case module.Facts.Wrapping != analysis.Unwrapped:
			return nil, false
		default:
			addUses(module, shim, seen)
		}
	}
	return slices.Sorted(maps.Keys(seen)), true
}

// addUses follows the exports into the constants that hold them. To put them anywhere else is a use as a value.
func addUses(module *graph.Module, shim int32, seen map[string]bool) {
	facts := module.Facts
	constants, stored := map[int32]bool{}, map[*analysis.Ref]bool{}
	for binding, required := range facts.RequiresByBinding() {
		if module.Targets[required.Site].Module == shim {
			constants[binding], stored[required] = true, true
		}
	}
	for i := range facts.Refs {
		ref := &facts.Refs[i]
		isRequire := ref.Binding == 0 && module.Targets[ref.Site].Module == shim
		isDropped := facts.Parts[facts.Units[ref.Unit].Part].Dropped
		if isRequire && !stored[ref] && !isDropped || constants[ref.Binding] && ref.Flags&analysis.Declares == 0 {
			seen[statementFor(facts.Path(ref), ref.Use)] = true
		}
	}
}
