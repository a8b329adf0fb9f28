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

// dynamicStars returns the dynamic stars of the module, in their order.
func (t *exportTable) dynamicStars() []*facade {
	r := t.resolver
	if t.knowsDynamic || len(r.facts(t.module).ES.Stars) == 0 {
		return t.dynamic
	}
	t.knowsDynamic = true
	found := r.stars().among(r.stars().dynamic, t.module)
	if len(found) == 1 {
		t.dynamic = []*facade{r.facades.byModule[found[0]]}
	} else if len(found) > 1 {
		r.walkStars(t.module, func(m int32) bool {
			if f := r.facades.byModule[m]; f != nil && r.isDynamicStar(f) {
				t.dynamic = append(t.dynamic, f)
			}
			return !r.synthetic.has(m)
		})
	}
	return t.dynamic
}

// isDynamicStar reports whether an export * of a facade may give names that are not in its text. Node.js gives
// only those that its lexer finds. Bundlers give all.
func (r *resolver) isDynamicStar(f *facade) bool {
	return f.interop == likeBabel || f.interop == asData || f.interop != asJSON && len(r.starExports(f.module)) == 0
}

// starExports returns the names that export * gets from an ES module or a facade, without following its own stars.
func (r *resolver) starExports(m int32) (names []string) {
	if f := r.facades.byModule[m]; f != nil {
		if f.target.InBundle() && f.interop != asJSON {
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

// exportedNames returns the names of an ES module and those of its stars, some of which may be ambiguous.
func (r *resolver) exportedNames(m int32) []string {
	names := slices.Collect(maps.Keys(r.table(m).own))
	r.walkStars(m, func(behind int32) bool {
		names = append(names, r.starExports(behind)...)
		return !r.synthetic.has(behind)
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
func (t *exportTable) throughStars(name string) resolution {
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
		return !provides && !r.synthetic.has(m)
	})
	return r.agreed(nearest, name)
}

// mayHideEachOther reports whether it matters which of a name's providers are behind others.
func (r *resolver) mayHideEachOther(providers []int32, name string) bool {
	hasStars := func(m int32) bool { return !r.synthetic.has(m) && len(r.facts(m).ES.Stars) > 0 }
	differs := func(m int32) bool { return !r.isSame(r.resolve(m, name), r.resolve(providers[0], name)) }
	return len(providers) > 1 && slices.ContainsFunc(providers, hasStars) && slices.ContainsFunc(providers[1:], differs)
}

// agreed returns the resolution of a name that the modules agree on, or ambiguous.
func (r *resolver) agreed(modules []int32, name string) (found resolution) {
	for _, m := range modules {
		switch next := r.resolve(m, name); {
		case next.kind == missing || r.isSame(next, found):
		case found.kind == missing:
			found = next
		default:
			return resolution{kind: ambiguous}
		}
	}
	return found
}

// isSame reports whether two resolutions are one binding to Node.js, which has one facade for each module.
func (r *resolver) isSame(a, b resolution) bool {
	if f, g := r.facades.byModule[a.module], r.facades.byModule[b.module]; f != nil && g != nil {
		a.module, b.module = f.first.module, g.first.module
	}
	return a == b
}
