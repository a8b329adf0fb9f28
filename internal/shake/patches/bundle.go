package patches

import (
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/link/graph"
)

// bundle parses the modules of a graph on demand.
type bundle struct {
	graph      *graph.Graph
	loaded     map[int32]*origin.Module
	boundaries map[int32]*boundary
	// These two are made on demand.
	requirers [][]int32
	importers map[variable][]int32
	budget    int // how many more bytes may be parsed to follow built-ins other than prototypes
}

// The budget is enough for all of a small program, and adds little to the build of a large one.
const (
	baseBudget    = 12 << 10
	budgetDivisor = 100
)

func newBundle(g *graph.Graph) *bundle {
	b := &bundle{graph: g, loaded: map[int32]*origin.Module{}, boundaries: map[int32]*boundary{}, budget: baseBudget}
	for i := range g.Modules {
		b.budget += len(g.Modules[i].Source) / budgetDivisor
	}
	b.budget = debug.Limit(b.budget)
	return b
}

func (b *bundle) source(id int32) string { return b.graph.Modules[b.graph.Modules[id].Text].Source }

// spendOn reports whether a module is parsed already or fits in the budget, and charges the budget for it.
func (b *bundle) spendOn(id int32) bool {
	if b.loaded[id] != nil {
		return true
	}
	if len(b.source(id)) > b.budget {
		return false
	}
	b.budget -= len(b.source(id))
	return true
}

func (b *bundle) load(id int32) *origin.Module {
	if m := b.loaded[id]; m != nil {
		return m
	}
	b.loaded[id] = &origin.Module{Table: b.graph.Modules[id].Facts.ReadAgain(), ID: id}
	return b.loaded[id]
}

func (b *bundle) requirersOf(id int32) []int32 {
	if b.requirers == nil {
		b.requirers = make([][]int32, len(b.graph.Modules))
		for i := range int32(len(b.graph.Modules)) {
			for _, target := range b.requiredBy(i) {
				if list := b.requirers[target]; len(list) == 0 || list[len(list)-1] != i {
					b.requirers[target] = append(list, i)
				}
			}
		}
	}
	return b.requirers[id]
}

func (b *bundle) requiredBy(id int32) (required []int32) {
	module := &b.graph.Modules[id]
	if !module.Reached {
		return nil
	}
	for _, target := range module.Targets {
		required = append(required, target.Module)
	}
	for _, entry := range module.Table {
		required = append(required, entry.Module)
	}
	return slices.DeleteFunc(required, func(m int32) bool { return m < 0 || !b.graph.Modules[m].Reached })
}
