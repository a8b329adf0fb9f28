package chunk

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/live"
)

// group is the nodes that the same roots have loaded. It becomes a file, unless it is merged into another.
type group struct {
	// roots includes those that have the group anyway, as a route has all that its only entry has loaded. So it
	// includes the roots of each group that needs this one, and chunks import each other in no cycle.
	roots rootSet
	entry int // whose own file it is, or NoEntry
	bytes int
	needs []*group
	// isFixed says that it must not be loaded by further roots.
	isFixed bool
	// hasLazyCode says that it has code of a module which no entry imports.
	hasLazyCode bool
	mergedInto  *group
}

// groups is all groups of a build.
type groups struct {
	graph   *needGraph
	all     []*group // the entries' come first
	byRoots map[rootSet]*group
	ofNode  []*group  // nil for a node that no root needs
	needed  []rootSet // by node: the roots that need it
	// entriesOf has, for each root, the entries that can lead to it, and allEntries has them all.
	entriesOf  []rootSet
	allEntries rootSet
}

func groupByRoots(g *needGraph) *groups {
	gs := &groups{graph: g, byRoots: map[rootSet]*group{}, allEntries: setOf(len(g.roots))}
	for entry := range g.entries {
		own := setOf(len(g.roots), entry)
		gs.all, gs.allEntries = append(gs.all, &group{roots: own, entry: entry, isFixed: true}), gs.allEntries.union(own)
	}
	gs.findEntries()

	needed := propagate(g.edges, g.roots, len(g.roots))
	implied := newImplications(gs, needed)
	byNeed := map[rootSet]*group{setOf(len(g.roots)): nil}
	for _, own := range gs.all {
		byNeed[own.roots] = own
	}
	gs.ofNode = make([]*group, len(needed))
	for n, set := range needed {
		if _, isKnown := byNeed[set]; !isKnown {
			byNeed[set] = gs.groupFor(implied.addTo(set))
		}
		gs.ofNode[n] = byNeed[set]
	}
	gs.needed = needed
	gs.describe()
	return gs
}

// findEntries fills in entriesOf. An entry with routes needs the table of them.
func (gs *groups) findEntries() {
	g := gs.graph
	var reached []rootSet
	if len(g.entries) > 1 {
		reached = propagate(g.edgesWithImports(), g.roots[:len(g.entries)], len(g.roots))
	}
	withRoutes := setOf(len(g.roots))
	for root, n := range g.roots {
		entries := gs.allEntries // also if only code that never runs calls its loader
		if reached != nil && reached[n].size() > 0 {
			entries = reached[n]
		}
		if root >= len(g.entries) {
			withRoutes = withRoutes.union(entries)
		}
		gs.entriesOf = append(gs.entriesOf, entries)
	}
	for entry := range withRoutes.members() {
		g.need(g.roots[entry], g.nodeOf(Variable{Kind: RouteTable}))
	}
}

// edgesWithImports has an edge for each import() too.
func (g *needGraph) edgesWithImports() [][]node {
	withImports := make([][]node, len(g.edges))
	for n, edges := range g.edges {
		withImports[n] = slices.Clip(edges)
	}
	for _, loader := range g.roots[len(g.entries):] {
		for _, importer := range g.importers[loader] {
			withImports[importer] = append(withImports[importer], loader)
		}
	}
	return withImports
}

func (gs *groups) groupFor(roots rootSet) *group {
	if gs.byRoots[roots] == nil {
		gs.byRoots[roots] = &group{roots: roots, entry: NoEntry}
		gs.all = append(gs.all, gs.byRoots[roots])
	}
	return gs.byRoots[roots]
}

// helperBytes stands for the size of any helper.
const helperBytes = 300

func sizeOfPart(code *live.Code, item plan.Item) int {
	part := code.Part(item)
	return estimateSize(code.Facts(item.Module).Tree.Source[part.Start:part.End])
}

// describe gives the groups their sizes and their needs.
func (gs *groups) describe() {
	g, code := gs.graph, gs.graph.code
	isListed := map[[2]*group]bool{}
	for n, own := range gs.ofNode {
		if own == nil {
			continue
		}
		for _, to := range g.edges[n] {
			if other := gs.ofNode[to]; other != own && !isListed[[2]*group{own, other}] {
				isListed[[2]*group{own, other}], own.needs = true, append(own.needs, other)
			}
		}
		if item := g.itemAt(n); item != nil && item.Kind == plan.RunPart {
			own.bytes += sizeOfPart(code, item.Item)
			// A route's own code stays apart, so that an edit of it renames no other chunk.
			isInput := code.Modules[item.Module].Synthetic == nil
			isRoutesOwn := isInput && gs.needed[n].size() == 1
			own.hasLazyCode = own.hasLazyCode || isInput && (item.region != plan.BundleRegion || code.Places[item.Module].Moved)
			own.isFixed = own.isFixed || isRoutesOwn || hostImportOf(code, item.Item) != graph.NoModule
		}
	}
	for v, n := range g.helpers {
		if own := gs.ofNode[n]; own != nil && v.Kind != RouteTable { // which is mostly left out
			own.bytes += helperBytes
			own.isFixed = own.isFixed || v.Kind == External
		}
	}
}

// implications says which routes find a file loaded, although they do not need it. That only saves files: each
// imports all that it needs.
type implications struct {
	// children lists, by root, the routes that only it can import.
	children [][]int
	// byEntries has the routes that can be reached from exactly some entries.
	byEntries []struct{ entries, routes rootSet }
	roots     int
	// These serve each call of addTo. foundIn has, by root, the last search that added it.
	members, foundIn []int
	search           int
}

func newImplications(gs *groups, needed []rootSet) *implications {
	g := gs.graph
	im := &implications{children: make([][]int, len(g.roots)), roots: len(g.roots), foundIn: make([]int, len(g.roots))}
	places := map[rootSet]int{}
	for route := len(g.entries); route < len(g.roots); route++ {
		own, entries := setOf(im.roots, route), gs.entriesOf[route]
		if _, isKnown := places[entries]; !isKnown {
			places[entries], im.byEntries = len(im.byEntries), append(im.byEntries, struct{ entries, routes rootSet }{entries, own})
		}
		im.byEntries[places[entries]].routes = im.byEntries[places[entries]].routes.union(own)

		importers := own
		for _, importer := range g.importers[g.roots[route]] {
			importers = importers.union(needed[importer])
		}
		if hasOneParent := importers.size() == 2; !hasOneParent {
			continue
		}
		for parent := range importers.members() {
			if parent != route {
				im.children[parent] = append(im.children[parent], route)
			}
		}
	}
	return im
}

// addTo returns a set with all the routes that come after it.
func (im *implications) addTo(set rootSet) rootSet {
	for _, reached := range im.byEntries {
		if set.includes(reached.entries) {
			set = set.union(reached.routes)
		}
	}
	im.search++
	members := slices.AppendSeq(im.members[:0], set.members())
	for i := 0; i < len(members); i++ {
		for _, child := range im.children[members[i]] {
			if !set.has(child) && im.foundIn[child] != im.search {
				im.foundIn[child], members = im.search, append(members, child)
			}
		}
	}
	im.members = members
	return setOf(im.roots, members...)
}

// assignment says which file each node goes into. Some of these files will turn out to be empty.
type assignment struct {
	ofNode    []int // noFile for a node that no root needs
	roots     []rootSet
	isEmpty   []bool    // by file, until the empty ones are dropped: it has no statement and no helper
	entriesOf []rootSet // as in groups
	// firstEntry is the file of the first entry. The chunks come before it.
	firstEntry int
}

const noFile = -1

// files numbers the groups that are left.
func (gs *groups) files() *assignment {
	entries := len(gs.graph.entries)
	chunks := slices.DeleteFunc(slices.Clone(gs.all[entries:]), func(own *group) bool { return own.mergedInto != nil })
	sizes, numbers := map[*group]int{}, map[*group]int{nil: noFile}
	for _, own := range chunks {
		sizes[own] = own.roots.size()
	}
	slices.SortStableFunc(chunks, func(a, b *group) int { return cmp.Compare(sizes[b], sizes[a]) })
	files := &assignment{ofNode: make([]int, len(gs.ofNode)), entriesOf: gs.entriesOf, firstEntry: len(chunks)}
	for file, own := range slices.Concat(chunks, gs.all[:entries]) {
		numbers[own], files.roots, files.isEmpty = file, append(files.roots, own.roots), append(files.isEmpty, own.bytes == 0)
	}
	last, file := (*group)(nil), noFile // most nodes are in the group of the one before
	for n, own := range gs.ofNode {
		if own != last {
			last, file = own, numbers[own.final()]
		}
		files.ofNode[n] = file
	}
	return files
}

// final returns the group that has the nodes of this one, which may be nil.
func (own *group) final() *group {
	for own != nil && own.mergedInto != nil {
		own = own.mergedInto
	}
	return own
}
