package esm

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/exportnames"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/syntax"
)

// starTable is all that a module's stars lead to, also through further stars.
type starTable struct {
	providers map[string][]int32 // by name: the modules that export it without a star
	open      []*facade
}

// open returns the open stars of the module.
func (t *exportTable) open() []*facade { return t.starTable().open }

func (t *exportTable) starTable() *starTable {
	if t.stars != nil {
		return t.stars
	}
	r, stars := t.resolver, &starTable{providers: map[string][]int32{}}
	provide := func(m int32, name string) {
		if name != "default" {
			stars.providers[name] = append(stars.providers[name], m)
		}
	}
	r.walkStars(t.module, func(m int32) bool {
		if !r.glue.has(m) {
			for _, export := range r.facts(m).ES.Exports {
				provide(m, export.Name)
			}
			return true
		}
		f := r.facades.byModule[m]
		names := r.facadeNames(f)
		for _, name := range names {
			provide(m, name)
		}
		// Node.js has only the names that it can see in the text. Bundlers give all.
		if f.flavour != asJSON && (len(names) == 0 || f.flavour == likeBabel) {
			stars.open = append(stars.open, f)
		}
		return false
	})
	t.stars = stars
	return stars
}

// walkStars visits, once each, the modules that the stars of m lead to. It goes on from those for
// which visit returns true.
func (r *resolver) walkStars(m int32, visit func(int32) bool) {
	seen := map[int32]bool{m: true}
	var walk func(from int32)
	walk = func(from int32) {
		for _, site := range r.facts(from).ES.Stars {
			target := r.graph.Modules[from].Targets[site].Module
			if seen[target] {
				continue
			}
			seen[target] = true
			if visit(target) {
				walk(target)
			}
		}
	}
	walk(m)
}

// throughStars resolves a name that the module does not export itself.
func (t *exportTable) throughStars(name string) meaning {
	r := t.resolver
	// In a long chain of modules with one star each, a table for each would cost too much.
	if next := t.onlyStar().alongChain(name); next != nil {
		return r.resolve(next.module, name)
	}
	providers := t.starTable().providers[name]
	if !r.mayHideEachOther(providers, name) {
		return r.agreed(providers, name)
	}
	// A provider hides those behind its own stars.
	var nearest []int32
	r.walkStars(t.module, func(m int32) bool {
		provides := slices.Contains(providers, m)
		if provides {
			nearest = append(nearest, m)
		}
		return !provides && !r.glue.has(m)
	})
	return r.agreed(nearest, name)
}

// mayHideEachOther reports whether it matters which of a name's providers are behind others.
func (r *resolver) mayHideEachOther(providers []int32, name string) bool {
	hasStars := func(m int32) bool { return !r.glue.has(m) && len(r.facts(m).ES.Stars) > 0 }
	differs := func(m int32) bool { return r.resolve(m, name) != r.resolve(providers[0], name) }
	return len(providers) > 1 && slices.ContainsFunc(providers, hasStars) && slices.ContainsFunc(providers[1:], differs)
}

// agreed returns the one meaning that the modules give a name.
func (r *resolver) agreed(modules []int32, name string) (found meaning) {
	for _, m := range modules {
		switch next := r.resolve(m, name); {
		case next.kind == missing || next == found:
		case found.kind == missing:
			found = next
		default:
			return meaning{kind: ambiguous}
		}
	}
	return found
}

func (r *resolver) facadeNames(f *facade) []string {
	if !f.target.InBundle() || f.flavour == asJSON {
		return nil
	}
	return r.commonJSNames(f.target.Module)
}

// commonJSNames returns the exports that the text of a CommonJS module shows.
func (r *resolver) commonJSNames(m int32) []string {
	names, known := r.names[m]
	if !known {
		r.names[m] = nil // for a cycle
		names = exportnames.Find(int(m), r.describe, r.required)
		r.names[m] = names
	}
	return names
}

func (r *resolver) describe(index int) exportnames.Module {
	m := &r.graph.Modules[index]
	if m.Facts.IsES {
		var text strings.Builder
		for _, name := range r.namesOf(int32(index)) {
			text.WriteString("exports[" + syntax.Quote(name) + "] = 0;")
		}
		return exportnames.Module{Source: text.String()}
	}
	module := exportnames.Module{Source: m.Facts.Tree.Source, ModuleSyntax: r.options.ModuleSyntax, Dead: m.Facts.Dead, Defined: m.Facts.Defined}
	if m.Params != nil {
		module.Params = slices.DeleteFunc(slices.Clone(m.Facts.Params[:]), func(name string) bool { return name == "" })
	}
	return module
}

func (r *resolver) required(from int, specifier string) int {
	target := r.graph.Resolve(&r.graph.Modules[from], specifier, false).Module
	if target == graph.NoModule || !r.graph.Modules[target].Reached {
		return -1
	}
	return int(target)
}
