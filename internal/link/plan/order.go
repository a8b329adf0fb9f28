package plan

import (
	"slices"
	"sort"

	"github.com/packflat/packflat/cycles"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
)

// slot is the place above a part of a module, or above an entry of the bundle.
type slot struct{ module, part int32 }

// order is when each module starts.
type order struct {
	edges
	graph    *graph.Graph
	timeline timeline
	movable  *movables
	sequence []int32 // the modules, requirers first
	first    []edge  // by module: the edge that starts it, or the earliest that can
	cyclic   []bool
	// fixedOrder marks the members of cycles that start in a fixed order, and so can be hoisted.
	fixedOrder []bool
	// moved lists the movable modules that run in a slot, instead of at a require.
	moved map[slot][]int32
	moves int64
}

func findOrder(g *graph.Graph, isMovable func(*analysis.Module) bool) *order {
	nodes := len(g.Modules) + 1
	o := &order{
		edges: findEdges(g), graph: g, timeline: make(timeline, nodes), first: make([]edge, nodes),
		cyclic: make([]bool, nodes), fixedOrder: make([]bool, nodes), moved: map[slot][]int32{},
	}
	o.timeline[o.root] = start{jump: o.root, definite: true}
	targets := o.targets()
	components := cycles.Components(targets)
	for _, members := range components {
		for _, m := range members {
			o.cyclic[m] = len(members) > 1 || slices.Contains(targets[m], m)
		}
	}
	o.movable = newMovables(g, o.cyclic, isMovable)
	for _, members := range slices.Backward(components) {
		switch m := int32(members[0]); {
		case m == o.root || !g.Modules[m].Reached:
		case o.cyclic[m]:
			o.placeCycle(members)
		default:
			o.place(m)
		}
	}
	return o
}

// earliest returns the point that dominates all the edges, the edge that comes first, and whether that edge is
// unconditional and is that point.
func (o *order) earliest(edges []edge) (at point, first edge, definite bool) {
	first = edges[0]
	at, definite = first.point, first.isUnconditional()
	for _, e := range edges[1:] {
		next, secondFirst, exact := o.timeline.meet(at, e.point)
		if secondFirst {
			first, definite = e, e.isUnconditional()
		}
		at, definite = next, definite && exact
	}
	return at, first, definite
}

// place adds a module that is in no cycle to the timeline, which already has all its requirers.
func (o *order) place(m int32) {
	at, first, definite := o.earliest(o.in[m])
	// A movable module can be given a definite start, above the first part that could need it:
	//
	//	if (debug) require('./constants')
	if !definite && o.movable.canMove(m) {
		above := o.slotAt(at)
		o.moved[above] = append(o.moved[above], m)
		o.moves++ // what is moved later is required by what was moved before, and so goes first
		at, definite, first.site = point{above.module, o.timeOfPart(above) - o.moves}, true, noSite
	}
	o.attach(m, first, at, definite)
}

func (o *order) attach(m int32, first edge, at point, definite bool) {
	o.first[m], o.sequence = first, append(o.sequence, m)
	o.timeline.attach(m, at, definite)
}

// slotAt returns the slot of the last part that starts no later than p.
func (o *order) slotAt(p point) slot {
	for o.slotCount(p.module) == 0 {
		p = o.timeline[p.module].point
	}
	// A module that was moved above a part is less than one tick before it.
	after := sort.Search(o.slotCount(p.module), func(i int) bool { return o.timeOfPart(slot{p.module, int32(i)}) >= p.time+timeOf(1) })
	return slot{p.module, int32(max(after-1, 0))}
}

func (o *order) slotCount(node int32) int {
	if node == o.root {
		return len(o.graph.Run) + 1 // the last is after all entries
	}
	if module := &o.graph.Modules[node]; module.Facts.Wrapping == analysis.Unwrapped && module.Async == nil {
		return len(module.Facts.Parts)
	}
	return 0
}

func (o *order) timeOfPart(below slot) int64 {
	if below.module == o.root {
		return timeOf(entryTick(int(below.part)) - 1)
	}
	return timeOf(o.graph.Modules[below.module].Facts.Parts[below.part].Time)
}
