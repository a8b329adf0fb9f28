package esm

import (
	"maps"
	"slices"
)

// providers returns the modules that export a name without a star, of all that the module's stars lead to.
func (t *exportTable) providers(name string) []int32 {
	index := t.resolver.stars()
	return index.among(index.owners[name], t.module)
}

// open returns the open stars of the module, in their order.
func (t *exportTable) open() []*facade {
	r := t.resolver
	if t.knowsOpen || len(r.facts(t.module).ES.Stars) == 0 {
		return t.openStars
	}
	t.knowsOpen = true
	open := r.stars().among(r.stars().open, t.module)
	if len(open) == 1 {
		t.openStars = []*facade{r.facades.byModule[open[0]]}
	} else if len(open) > 1 {
		r.walkStars(t.module, func(m int32) bool {
			if f := r.facades.byModule[m]; f != nil && r.isOpen(f) {
				t.openStars = append(t.openStars, f)
			}
			return !r.glue.has(m)
		})
	}
	return t.openStars
}

// isOpen reports whether a star of a facade may give names that no text shows. Node.js has only those
// that it can see. Bundlers give all.
func (r *resolver) isOpen(f *facade) bool {
	return f.flavour == likeBabel || f.flavour == asData || f.flavour != asJSON && len(r.givenToStars(f.module)) == 0
}

// givenToStars returns the names that a star takes from an ES module or a facade itself.
func (r *resolver) givenToStars(m int32) (names []string) {
	if f := r.facades.byModule[m]; f != nil {
		if f.target.InBundle() && f.flavour != asJSON {
			return r.commonJS.namesOf(f.target.Module)
		}
		return nil
	}
	for _, export := range r.facts(m).ES.Exports {
		if export.Name != "default" {
			names = append(names, export.Name)
		}
	}
	return names
}

// offeredBy returns the names of an ES module and those of its stars, some of which may be ambiguous.
func (r *resolver) offeredBy(m int32) []string {
	names := slices.Collect(maps.Keys(r.table(m).own))
	r.walkStars(m, func(behind int32) bool {
		names = append(names, r.givenToStars(behind)...)
		return !r.glue.has(behind)
	})
	slices.SortFunc(names, compareAsJavaScript)
	return slices.Compact(names)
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
	providers := t.providers(name)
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
	differs := func(m int32) bool { return !r.isSame(r.resolve(m, name), r.resolve(providers[0], name)) }
	return len(providers) > 1 && slices.ContainsFunc(providers, hasStars) && slices.ContainsFunc(providers[1:], differs)
}

// agreed returns the one meaning that the modules give a name.
func (r *resolver) agreed(modules []int32, name string) (found meaning) {
	for _, m := range modules {
		switch next := r.resolve(m, name); {
		case next.kind == missing || r.isSame(next, found):
		case found.kind == missing:
			found = next
		default:
			return meaning{kind: ambiguous}
		}
	}
	return found
}

// isSame reports whether two meanings are one binding to Node.js, which has one facade for each module.
func (r *resolver) isSame(a, b meaning) bool {
	if f, g := r.facades.byModule[a.module], r.facades.byModule[b.module]; f != nil && g != nil {
		a.module, b.module = f.first.module, g.first.module
	}
	return a == b
}
