package chunk

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/shake/live"
	"github.com/packflat/packflat/internal/shake/shake"
)

// node is something that a root may need: a symbol, an item, a helper, or only a point where needs meet. The
// nodes of the symbols come first, and have their numbers.
type node = int

const noNode node = -1

// needGraph says what has to be loaded with what. Nodes that need each other end up in one file.
type needGraph struct {
	*useFinder
	timing  *shake.Timing // nil if nothing can be delayed
	entries []format.Entry

	edges [][]node
	// items has the items that are in the output, region by region. Each has the node firstItem + its index.
	items     []placedItem
	firstItem node
	unitNodes []node // by unit; noNode until it has one
	runNodes  []node // by module: see shake.AModuleRun
	callNodes map[int32]node
	helpers   map[Variable]node
	// helperList has the keys of helpers, in the order in which they were first needed.
	helperList []Variable

	// roots has the nodes of the entries, and then the loaders. everyEntry is needed by each entry.
	roots      []node
	everyEntry node
	// importers lists, by loader, the items that call it.
	importers map[node][]node
	regions   regionOrder
}

// placedItem is an item of the plan.
type placedItem struct {
	plan.Item
	region int32
	// inOrder says that it has to keep its place among the others of its region that are so marked.
	inOrder bool
}

func newNeedGraph(code *live.Code, needs *externals.Needs, entries []format.Entry) *needGraph {
	g := &needGraph{
		useFinder: newUseFinder(code, needs), timing: code.Shaken.Timing, entries: entries,
		edges:     make([][]node, code.SymbolCount(), code.SymbolCount()+int(code.Units)+2*len(code.Modules)),
		callNodes: map[int32]node{}, helpers: map[Variable]node{}, importers: map[node][]node{}, regions: orderRegions(code),
	}
	g.addItemNodes()
	g.addRoots()
	for i := range g.items {
		g.addNeedsOfItem(g.firstItem+i, &g.items[i])
	}
	g.addNeedsOfSymbols()
	if g.timing != nil {
		for _, tie := range g.timing.Ties {
			g.need(g.nodeOfSubject(tie.From), g.nodeOfSubject(tie.To))
		}
	}
	g.adoptUnneeded()
	return g
}

func (g *needGraph) newNode() node {
	g.edges = append(g.edges, nil)
	return len(g.edges) - 1
}

func (g *needGraph) need(from, to node) {
	if edges := g.edges[from]; from != to && (len(edges) == 0 || edges[len(edges)-1] != to) {
		g.edges[from] = append(edges, to)
	}
}

// itemAt returns the item of a node, or nil.
func (g *needGraph) itemAt(n node) *placedItem {
	if n < g.firstItem || n >= g.firstItem+len(g.items) {
		return nil
	}
	return &g.items[n-g.firstItem]
}

func (g *needGraph) addItemNodes() {
	code := g.code
	g.firstItem, g.unitNodes = len(g.edges), make([]node, code.Units)
	for unit := range g.unitNodes {
		g.unitNodes[unit] = noNode
	}
	for r := range int32(len(code.Regions)) {
		for _, item := range code.Regions[r].Items {
			if !code.RegionIsLive(r) || !isInOutput(code, item) {
				continue
			}
			n, units := g.newNode(), unitsOf(code, item)
			for unit := units.From; unit < units.To; unit++ {
				g.unitNodes[unit] = n
			}
			g.items = append(g.items, placedItem{Item: item, region: r, inOrder: g.isInOrder(item)})
		}
	}
	g.runNodes = make([]node, len(code.Modules))
	for m := range g.runNodes {
		g.runNodes[m] = g.newNode()
	}
}

// isInOrder is placedItem.inOrder. Without shaking, nothing is known of any statement.
func (g *needGraph) isInOrder(item plan.Item) bool {
	switch units := unitsOf(g.code, item); {
	case loadsModule(g.code, item):
		return true
	case g.timing == nil:
		return item.Kind != plan.RunPrologue
	default:
		return slices.Contains(g.timing.InOrder[units.From:units.To], true)
	}
}

// unitsOf returns the units of an item, numbered through the bundle.
func unitsOf(code *live.Code, item plan.Item) analysis.Range {
	switch first := code.Places[item.Module].FirstUnit; item.Kind {
	case plan.RunPart:
		return analysis.Range{From: first + code.Part(item).Units.From, To: first + code.Part(item).Units.To}
	case plan.RunPrologue:
		return analysis.Range{From: code.PrologueUnit(item.Module), To: code.PrologueUnit(item.Module) + 1}
	}
	return analysis.Range{}
}

// loadsModule matches the items that run another module, as they do even in one that is side-effect-free and unused.
func loadsModule(code *live.Code, item plan.Item) bool {
	return item.Kind == plan.RunFactory || item.Kind == plan.StoreRequire || item.Kind == plan.RunPart && code.Part(item).Kind == analysis.PartImport
}

func (g *needGraph) addRoots() {
	g.everyEntry = g.newNode()
	for i, entry := range g.entries {
		root := g.newNode()
		g.roots = append(g.roots, root)
		g.need(root, g.everyEntry)
		g.inExports(i, entry, func(u use) { g.need(root, g.nodeOf(u.Variable)) })
		if entry.Starter != graph.NoModule {
			g.need(root, g.runNodes[entry.Starter])
		}
	}
	for m, facts := range g.code.EachModule() {
		for b := analysis.FirstOwnBinding; g.code.Modules[m].IsLoader() && int(b) < len(facts.Bindings); b++ {
			if symbol := g.code.Symbol(m, b); facts.Bindings[b].Kind == analysis.KindFunction && g.code.IsLive(symbol) {
				g.roots, g.importers[node(symbol)] = append(g.roots, node(symbol)), []node{}
			}
		}
	}
}

func (g *needGraph) nodeOf(v Variable) node {
	if v.Kind == Symbol {
		return node(v.Index)
	}
	n, exists := g.helpers[v]
	if !exists {
		n = g.newNode()
		g.helpers[v], g.helperList = n, append(g.helperList, v)
	}
	return n
}

func (g *needGraph) nodeOfSubject(s shake.Subject) node {
	switch s.Kind {
	case shake.ASymbol:
		return node(s.Index)
	case shake.AModuleRun:
		return g.runNodes[s.Index]
	case shake.ACall:
		if _, exists := g.callNodes[s.Index]; !exists {
			g.callNodes[s.Index] = g.newNode()
		}
		return g.callNodes[s.Index]
	}
	if g.unitNodes[s.Index] == noNode {
		g.unitNodes[s.Index] = g.newNode()
	}
	return g.unitNodes[s.Index]
}

// factoryNode returns the node of the factory that a region is.
func (g *needGraph) factoryNode(region int32) node {
	return node(g.code.Factory(g.code.Regions[region].Module))
}

// anchorOf returns the node that is needed whenever the place of module m in its region is reached.
func (g *needGraph) anchorOf(m int32) node {
	switch region := g.code.Places[m].Region; {
	case g.code.Modules[m].Is(graph.Starter):
		return g.runNodes[m]
	case region == plan.BundleRegion:
		return g.everyEntry
	default:
		return g.factoryNode(region)
	}
}

// runsOnlyIfUsed reports whether nobody can tell that a module has not run, as long as none of its code is needed.
func (g *needGraph) runsOnlyIfUsed(m int32) bool {
	module := &g.code.Modules[m]
	return module.SideEffectFree && g.timing != nil || module.Is(graph.Runtime) || g.code.Places[m].Moved
}

func (g *needGraph) addNeedsOfItem(n node, item *placedItem) {
	m, anchor, run := item.Module, g.anchorOf(item.Module), g.runNodes[item.Module]
	if item.Kind == plan.RunFactory { // whose module is the one that it runs
		anchor = g.everyEntry
	}
	inFactory := item.region != plan.BundleRegion
	if inFactory {
		g.need(n, anchor)
	}
	startsFactory := item.Kind == plan.RunPrologue && g.code.Places[m].Factory
	staysInFactory := inFactory && !g.regions.canDelay[item.region]
	switch {
	case loadsModule(g.code, item.Item) || startsFactory || staysInFactory:
		g.need(anchor, n)
	case item.inOrder || g.timing == nil:
		g.need(run, n)
	}
	if item.Kind == plan.RunPrologue && !g.runsOnlyIfUsed(m) {
		g.need(anchor, run)
	}
	if needsItsModule := g.runsOnlyIfUsed(m) || g.timing == nil; needsItsModule && !loadsModule(g.code, item.Item) {
		g.need(n, run)
	}
	g.inItem(item.Item, func(u use) { g.addUse(n, item, u) })
}

func (g *needGraph) addUse(n node, item *placedItem, u use) {
	used := g.nodeOf(u.Variable)
	if _, isLoader := g.importers[used]; isLoader && !u.writes {
		g.importers[used] = append(g.importers[used], n)
		g.need(n, g.nodeOf(Variable{Kind: RouteTable}))
		return
	}
	g.need(n, used)
	if u.writes { // an import cannot be assigned to
		g.need(used, n)
	}
	if u.Kind != Symbol {
		return
	}
	symbol := plan.Symbol(u.Index)
	home, user := g.code.RegionOf(symbol), &g.code.Modules[item.Module]
	switch {
	case home == plan.BundleRegion:
	case home == item.region && g.isParameter(symbol):
		g.need(g.factoryNode(home), n)
	case home != item.region && (!user.Facts.IsES || user.UsableBeforeStart):
		g.need(g.factoryNode(home), used) // it may be read before that factory has come to its end
	}
}

// isParameter matches the module and the exports of a factory.
func (g *needGraph) isParameter(symbol plan.Symbol) bool {
	m := g.code.Owner(symbol)
	return g.code.Places[m].Factory && (symbol == g.code.Symbol(m, analysis.BindModule) || symbol == g.code.Symbol(m, analysis.BindExports))
}

func (g *needGraph) addNeedsOfSymbols() {
	code := g.code
	for symbol := range plan.Symbol(code.SymbolCount()) {
		region := code.RegionOf(symbol)
		if !code.IsLive(symbol) || region == plan.BundleRegion || !code.RegionIsLive(region) {
			continue
		}
		g.need(node(symbol), g.factoryNode(region))
		if !g.regions.canDelay[region] {
			g.need(g.factoryNode(region), node(symbol))
		}
	}
	for region, m := range code.EachFactory() {
		g.inFactory(m, func(u use) { g.need(g.factoryNode(region), g.nodeOf(u.Variable)) })
	}
}

// adoptUnneeded leaves in its place any live code that no root was found to need. Shaking has the last word on
// what can go.
func (g *needGraph) adoptUnneeded() {
	reached := make([]bool, len(g.edges))
	reach := func(from node) {
		for pending := []node{from}; len(pending) > 0; {
			n := pending[len(pending)-1]
			if pending = pending[:len(pending)-1]; !reached[n] {
				reached[n], pending = true, append(pending, g.edges[n]...)
			}
		}
	}
	for _, root := range g.roots {
		reach(root)
	}
	adopt := func(anchor, n node) {
		if !reached[n] {
			g.need(anchor, n)
			reach(n)
		}
	}
	for i := range g.items {
		if item := &g.items[i]; item.Kind != plan.RunPrologue && reached[g.anchorOf(item.Module)] {
			adopt(g.anchorOf(item.Module), g.firstItem+i)
		}
	}
	for i := range g.items { // in factories that only the code above calls, or none
		if item := &g.items[i]; item.Kind != plan.RunPrologue {
			adopt(g.everyEntry, g.anchorOf(item.Module))
			adopt(g.anchorOf(item.Module), g.firstItem+i)
		}
	}
	for symbol := range plan.Symbol(g.code.SymbolCount()) {
		if owner := g.code.Owner(symbol); g.code.IsLive(symbol) && !reached[symbol] {
			adopt(g.everyEntry, g.anchorOf(owner))
			adopt(g.anchorOf(owner), node(symbol))
		}
	}
}
