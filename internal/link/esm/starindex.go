package esm

import (
	"cmp"
	"slices"
	"sort"

	"github.com/packflat/packflat/cycles"
)

// starIndex tells which modules behind a module's stars have a name, without a table of names for each.
// Many barrels may re-export one large module.
//
// Modules are numbered in the order in which a walk along the stars finishes them. Those that one leads
// to then make up a few spans of numbers.
type starIndex struct {
	number  []int32            // by module; those of a cycle have the same
	behind  [][]span           // by number: what its stars lead to, and itself
	owners  map[string][]int32 // by name: the targets of stars that export it without a star, by ascending number
	dynamic []int32            // the facades that are dynamic stars, likewise
}

// span is the numbers from first to last.
type span struct{ first, last int32 }

// stars returns the index. All sites must have their facades.
func (r *resolver) stars() *starIndex {
	if r.index != nil {
		return r.index
	}
	edges := make([][]int, int(r.synthetic.first)+len(r.synthetic.all))
	isTarget := make([]bool, len(edges))
	for _, m := range r.imports.modules {
		for _, site := range r.facts(m).ES.Stars {
			target := r.graph.Modules[m].Targets[site].Module
			edges[m], isTarget[target] = append(edges[m], int(target)), true
		}
	}
	r.index = &starIndex{number: make([]int32, len(edges)), owners: map[string][]int32{}}
	for _, members := range componentsFromTheTop(edges, isTarget) {
		r.index.addComponent(members, edges)
		for _, m := range members {
			if isTarget[m] {
				r.addOwner(int32(m))
			}
		}
	}
	return r.index
}

// componentsFromTheTop is cycles.Components with a walk that starts at the nodes which no edge leads to,
// so that what lies behind each node is numbered together.
func componentsFromTheTop(edges [][]int, isTarget []bool) [][]int {
	shifted := make([][]int, len(edges)+1) // node 0 leads to those
	for from, targets := range edges {
		if !isTarget[from] && len(targets) > 0 {
			shifted[0] = append(shifted[0], from+1)
		}
		for _, to := range targets {
			shifted[from+1] = append(shifted[from+1], to+1)
		}
	}
	components := slices.DeleteFunc(cycles.Components(shifted), func(members []int) bool { return members[0] == 0 })
	for _, members := range components {
		for i := range members {
			members[i]--
		}
	}
	return components
}

func (x *starIndex) addComponent(members []int, edges [][]int) {
	number := int32(len(x.behind))
	for _, m := range members {
		x.number[m] = number
	}
	spans := []span{{number, number}}
	for _, m := range members {
		for _, target := range edges[m] {
			if other := x.number[target]; other != number {
				spans = append(spans, x.behind[other]...)
			}
		}
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Compare(a.first, b.first) })
	merged := spans[:1]
	for _, next := range spans[1:] {
		if last := &merged[len(merged)-1]; next.first <= last.last+1 {
			last.last = max(last.last, next.last)
		} else {
			merged = append(merged, next)
		}
	}
	x.behind = append(x.behind, merged)
}

func (r *resolver) addOwner(m int32) {
	for _, name := range r.starExports(m) {
		r.index.owners[name] = append(r.index.owners[name], m)
	}
	if f := r.facades.byModule[m]; f != nil && r.isDynamicStar(f) {
		r.index.dynamic = append(r.index.dynamic, m)
	}
}

// leadsToAny reports whether m is one of the modules, or its stars lead to one.
func (x *starIndex) leadsToAny(m int32, modules []int32) bool {
	spans := x.behind[x.number[m]]
	for _, other := range modules {
		number := x.number[other]
		at := sort.Search(len(spans), func(i int) bool { return spans[i].last >= number })
		if at < len(spans) && spans[at].first <= number {
			return true
		}
	}
	return false
}

// among returns those of the modules, which are in the order of their numbers, that m's stars lead to.
func (x *starIndex) among(modules []int32, m int32) (found []int32) {
	spans := x.behind[x.number[m]]
	for len(modules) > 0 && len(spans) > 0 {
		switch number := x.number[modules[0]]; {
		case number < spans[0].first:
			skipped, _ := slices.BinarySearchFunc(modules, spans[0].first, func(m, first int32) int { return cmp.Compare(x.number[m], first) })
			modules = modules[skipped:]
		case number > spans[0].last:
			skipped, _ := slices.BinarySearchFunc(spans, number, func(s span, number int32) int { return cmp.Compare(s.last, number) })
			spans = spans[skipped:]
		case modules[0] == m:
			modules = modules[1:]
		default:
			found, modules = append(found, modules[0]), modules[1:]
		}
	}
	return found
}
