package plan

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
)

// edge is one way in which a module can be required: by a module, or by the bundle.
type edge struct {
	point           // the earliest at which it can happen
	to        int32 // the module
	site      int32 // an index into the requirer's sites or the bundle's entries, or noSite
	offset    int32
	condition string // why it may not happen; empty if it is unconditional
}

// noSite is the site of an edge that is no single require call.
const noSite int32 = -1

func (e edge) isUnconditional() bool { return e.condition == "" }

// edges is the graph of requires. It has one more node than there are modules.
type edges struct {
	root    int32    // the node that stands for the bundle; its "parts" are the entries
	out, in [][]edge // by node
}

// entryTick is the time at which the bundle requires its entry number i. The tick before is the start of that "part".
func entryTick(i int) int32 { return int32(2*i + 2) }

func findEdges(g *graph.Graph) edges {
	nodes := len(g.Modules) + 1
	es := edges{root: int32(len(g.Modules)), out: make([][]edge, nodes), in: make([][]edge, nodes)}
	// Other scripts can require an exposed module once the bundle has loaded, a computed require at any time.
	exposedFrom := entryTick(len(g.Run))
	for i := range g.Modules {
		if module := &g.Modules[i]; module.Reached {
			es.addRequires(int32(i), module, entryTick(g.ImportsFrom)-1)
			if module.Dynamic() {
				exposedFrom = entryTick(g.RuntimeModules) - 1
			}
		}
	}
	for i, m := range g.Run {
		es.add(edge{point: point{es.root, timeOf(entryTick(i))}, to: m, site: int32(i), offset: graph.NoOffset})
	}
	for _, entry := range g.Exposed {
		es.add(edge{point{es.root, timeOf(exposedFrom)}, entry.Module, noSite, graph.NoOffset, "exposed"})
	}
	return es
}

// addRequires adds the edges of one module. An import() runs its module after the bundle's tick importsFrom.
func (es *edges) addRequires(from int32, module *graph.Module, importsFrom int32) {
	facts := module.Facts
	es.out[from] = make([]edge, 0, len(module.Targets)+len(module.Table))
	for s, site := range facts.Sites {
		e := edge{point{from, timeOf(site.Time)}, module.Targets[s].Module, int32(s), site.Offset, site.Condition}
		switch {
		case facts.Parts[site.Part].Dropped:
		case site.Kind == analysis.SiteDynamic:
			es.add(edge{point{es.root, timeOf(importsFrom)}, e.to, noSite, graph.NoOffset, "dynamic-import"})
		case module.Async == nil:
			es.add(e)
		case site.Kind == analysis.SiteRequire || module.Async.Start == graph.OnDemand: // else it is an entry
			e.condition = "await" // other modules can run before it gets there
			es.add(e)
		}
	}
	tick, why, offset := facts.RequireTime, "dynamic-require", facts.RequireOffset
	if facts.Wrapping >= analysis.Sealed {
		tick, why, offset = 0, "enclosed", graph.NoOffset
	}
	for _, entry := range module.Table {
		es.add(edge{point{from, timeOf(tick)}, entry.Module, noSite, offset, why})
	}
}

func (es *edges) add(e edge) {
	if e.to != graph.NoModule {
		es.out[e.module], es.in[e.to] = append(es.out[e.module], e), append(es.in[e.to], e)
	}
}

// targets returns the graph as the cycles package takes it.
func (es *edges) targets() [][]int {
	targets := make([][]int, len(es.out))
	for node, out := range es.out {
		targets[node] = make([]int, len(out))
		for i, e := range out {
			targets[node][i] = int(e.to)
		}
	}
	return targets
}
