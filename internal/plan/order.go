package plan

import (
	"slices"
	"sort"

	"github.com/packflat/packflat/cycles"
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/graph"
)

// edge is one way in which a module can be required.
type edge struct {
	point
	to     int32
	site   int32 // an index into the requirer's sites, or -1
	offset int32
	lazy   string // why it may not happen; empty if it is certain
}

// slot is the place above a part of a module, or above an entry of the bundle.
type slot struct{ module, part int32 }

// order is when each module starts.
type order struct {
	graph    *graph.Graph
	root     int32 // the node that stands for the bundle; its "parts" are the entries
	timeline timeline
	sequence []int32  // the modules, requirers first
	first    []edge   // the edge that starts each module, or the earliest that can
	out, in  [][]edge // by module
	cyclic   []bool
	// untangled marks the members of cycles that can be hoisted all the same.
	untangled []bool
	// moved lists the order-free modules that run above a part, instead of at a require.
	moved map[slot][]int32
	moves int64

	isOrderFree func(*analysis.Module) bool
	orderFree   map[int32]bool
	exposed     []bool
}

func findOrder(g *graph.Graph, isOrderFree func(*analysis.Module) bool) *order {
	size := len(g.Modules) + 1
	o := &order{
		graph: g, root: int32(size - 1), timeline: make(timeline, size), first: make([]edge, size),
		out: make([][]edge, size), in: make([][]edge, size), cyclic: make([]bool, size), untangled: make([]bool, size),
		exposed: make([]bool, size), moved: map[slot][]int32{}, orderFree: map[int32]bool{}, isOrderFree: isOrderFree,
	}
	o.timeline[o.root] = start{jump: o.root, sure: true}
	o.collectEdges()
	targets := make([][]int, size)
	for m, edges := range o.out {
		targets[m] = make([]int, len(edges))
		for i, e := range edges {
			targets[m][i] = int(e.to)
		}
	}
	components := cycles.Components(targets)
	for _, members := range components {
		for _, m := range members {
			o.cyclic[m] = len(members) > 1 || slices.Contains(targets[m], m)
		}
	}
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

// entryTime is the time at which the bundle requires its entry number i.
func entryTime(i int) int32 { return int32(2*i + 2) }

func (o *order) collectEdges() {
	add := func(e edge) {
		if e.to >= 0 {
			o.out[e.module], o.in[e.to] = append(o.out[e.module], e), append(o.in[e.to], e)
		}
	}
	// Other scripts can require an exposed module once the bundle has loaded, a computed require at any time.
	exposedFrom := entryTime(len(o.graph.Run))
	for i := range o.graph.Modules {
		m, from := &o.graph.Modules[i], int32(i)
		if !m.Reached {
			continue
		}
		tableFrom, why, offset := m.Facts.RequireTime, "dynamic-require", m.Facts.RequireOffset
		if m.Facts.Enclosure >= analysis.Sealed {
			tableFrom, why, offset = 0, "enclosed", -1
		}
		o.out[from] = make([]edge, 0, len(m.Targets)+len(m.Table))
		for s, site := range m.Facts.Sites {
			if !m.Facts.Parts[site.Part].Dropped {
				add(edge{point{from, timeOf(site.Time)}, m.Targets[s].Module, int32(s), site.Offset, site.Lazy})
			}
		}
		for _, entry := range m.Table {
			add(edge{point{from, timeOf(tableFrom)}, entry.Module, -1, offset, why})
		}
		if m.Dynamic() {
			exposedFrom = 1
		}
	}
	for i, m := range o.graph.Run {
		add(edge{point{o.root, timeOf(entryTime(i))}, m, int32(i), -1, ""})
	}
	for _, entry := range o.graph.Exposed {
		o.exposed[entry.Module] = true
		add(edge{point{o.root, timeOf(exposedFrom)}, entry.Module, -1, -1, "exposed"})
	}
}

// earliest returns the point before all the edges, the edge that comes first, and whether that edge
// is certain and is that point.
func (o *order) earliest(edges []edge) (at point, first edge, sure bool) {
	first = edges[0]
	at, sure = first.point, first.lazy == ""
	for _, e := range edges[1:] {
		next, secondFirst, exact := o.timeline.meet(at, e.point)
		if secondFirst {
			first, sure = e, e.lazy == ""
		}
		at, sure = next, sure && exact
	}
	return at, first, sure
}

func (o *order) place(m int32) {
	at, first, sure := o.earliest(o.in[m])
	o.first[m], o.sequence = first, append(o.sequence, m)
	if !sure && o.canRunEarly(m) {
		above := o.partAt(at)
		o.moved[above] = append(o.moved[above], m)
		o.moves++ // what is moved later is required by what was moved before, and so goes first
		at, sure = point{above.module, o.partTime(above) - o.moves}, true
		o.first[m].site = -1
	}
	o.timeline.hang(m, at, sure)
}

// partAt returns the last part that starts no later than p, in a module that has parts.
func (o *order) partAt(p point) slot {
	for p.module != o.root && (o.graph.Modules[p.module].Facts.Enclosure != analysis.Flat || len(o.graph.Modules[p.module].Facts.Parts) == 0) {
		p = o.timeline[p.module].point
	}
	count := len(o.graph.Run) + 1
	if p.module != o.root {
		count = len(o.graph.Modules[p.module].Facts.Parts)
	}
	// A module that was moved above a part is less than one tick before it.
	after := sort.Search(count, func(i int) bool { return o.partTime(slot{p.module, int32(i)}) >= p.time+timeOf(1) })
	return slot{p.module, int32(max(after-1, 0))}
}

func (o *order) partTime(item slot) int64 {
	if item.module == o.root {
		return timeOf(entryTime(int(item.part)) - 1)
	}
	return timeOf(o.graph.Modules[item.module].Facts.Parts[item.part].Time)
}

// canRunEarly reports whether m and all that it requires while loading are order-free.
func (o *order) canRunEarly(m int32) bool {
	free, known := o.orderFree[m]
	if known {
		return free
	}
	module := &o.graph.Modules[m]
	facts := module.Facts
	free = facts.Enclosure == analysis.Flat && !o.cyclic[m] && !o.exposed[m] && !module.Dynamic() && Settled(facts) && len(facts.ES.Imports) == 0
	free = free && o.isOrderFree(facts)
	for s := 0; free && s < len(facts.Sites); s++ {
		if site := &facts.Sites[s]; site.Lazy == "" && !facts.Parts[site.Part].Dropped {
			free = module.Targets[s].Module >= 0 && o.canRunEarly(module.Targets[s].Module)
		}
	}
	o.orderFree[m] = free
	return free
}

// placeCycle places the members of a strongly connected component. If it is always entered at one
// member, and the others then start in a fixed order, their dependencies can rely on that order.
func (o *order) placeCycle(members []int) {
	inside := func(m int32) bool { _, found := slices.BinarySearch(members, int(m)); return found }
	var entering []edge
	for _, m := range members {
		for _, e := range o.in[m] {
			if !inside(e.module) {
				entering = append(entering, e)
			}
		}
	}
	at, first, sure := o.earliest(entering)
	placed := map[int32]bool{}
	if sure || !slices.ContainsFunc(entering, func(e edge) bool { return e.to != first.to }) {
		before := len(o.sequence)
		o.enterCycle(first, at, sure, inside, placed)
		if len(placed) == len(members) && o.startsInOrder(members, inside) {
			untangled := !slices.ContainsFunc(members, func(m int) bool { return !keepsItsExports(o.graph.Modules[m].Facts) })
			for _, m := range members {
				o.untangled[m] = untangled
			}
			return
		}
		o.sequence, placed, at = o.sequence[:before+1], map[int32]bool{first.to: true}, point{first.to, 0}
	}
	for _, m := range members {
		if m := int32(m); !placed[m] {
			o.first[m], o.sequence = o.in[m][0], append(o.sequence, m)
			o.timeline.hang(m, at, false)
		}
	}
}

// keepsItsExports matches a compiled ES module. Its exports object is the same from its start, so a
// require that comes round a cycle can read a variable.
func keepsItsExports(facts *analysis.Module) bool {
	return facts.MarkedESModule && !facts.ModuleEscapes && facts.Bindings[analysis.BindModuleExports].Writes == 0
}

func (o *order) enterCycle(by edge, at point, sure bool, inside func(int32) bool, placed map[int32]bool) {
	placed[by.to], o.first[by.to], o.sequence = true, by, append(o.sequence, by.to)
	o.timeline.hang(by.to, at, sure)
	for _, e := range o.out[by.to] {
		if e.lazy == "" && inside(e.to) && !placed[e.to] {
			o.enterCycle(e, e.point, true, inside, placed)
		}
	}
}

// startsInOrder reports whether every other require inside a cycle finds its module started.
func (o *order) startsInOrder(members []int, inside func(int32) bool) bool {
	for _, m := range members {
		for _, e := range o.in[m] {
			if inside(e.module) && e != o.first[m] && !o.timeline.startedBefore(int32(m), e.point) {
				return false
			}
		}
	}
	return true
}
