package deps

import (
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/cycles"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file says where imports may stay unread (see barrels.go), and what the rows get in their place.

// skipsUnused reports whether package flat will drop every side-effect-free module that is unused.
func (c *config) skipsUnused() bool {
	keepsUnused := c.pack.NoShake || c.pack.IgnoreAnnotations || c.pack.ExposeAll || c.pack.ModuleSyntax
	return c.options.SkipUnused && !keepsUnused
}

// followMore marks the uses that only the whole graph shows, and reports whether there are any.
func (z *lazyImports) followMore() bool {
	var barrels []*barrel
	for _, m := range z.graph.modules {
		if m.barrel != nil && !m.barrel.isFullyUsed() {
			barrels = append(barrels, m.barrel)
		}
	}
	if barrels == nil {
		return false
	}
	z.findCyclicPackages()
	late := slices.DeleteFunc(slices.Clone(barrels), func(b *barrel) bool { return z.skipsIn(b.pkg) })
	if len(late) == 0 {
		late = append(z.redirectTargets(), withMissingNames(barrels)...)
	}
	for _, b := range late {
		z.markUsed(b.module, use{kind: useNamespace})
	}
	return len(late) > 0 || z.followOrderingImports(barrels)
}

// findCyclicPackages notes the side-effect-free packages that have a cycle. Which module of a cycle runs first
// depends on where it is entered, and that may be from a file which nothing uses:
//
//	export { Unused } from './unused.js' // imports a.js, which imports b.js, which imports a.js
//	export { B } from './b.js'           // from here, class A extends B would come too early
func (z *lazyImports) findCyclicPackages() {
	var candidates []*module
	index := map[*module]int{}
	for _, m := range z.graph.modules {
		if z.nodeOf(m.pkg) != nil {
			index[m], candidates = len(candidates), append(candidates, m)
		}
	}
	edges := make([][]int, len(candidates))
	for from, m := range candidates {
		for _, e := range m.edges {
			if to, ok := index[e.to]; ok {
				edges[from] = append(edges[from], to)
			}
		}
	}
	for _, nodes := range cycles.Components(edges) {
		if len(nodes) == 1 {
			continue
		}
		for _, i := range nodes {
			if node := z.nodeOf(candidates[i].pkg); node != nil {
				node.makeEager()
			}
		}
	}
}

// redirectTargets returns the modules that resolve.Redirects will put in the place of others, whose uses they lack.
func (z *lazyImports) redirectTargets() (list []*barrel) {
	for _, m := range z.graph.modules {
		for _, e := range m.edges {
			if main := z.graph.modules[e.main]; main != nil && main.barrel != nil && !main.barrel.isFullyUsed() {
				list = append(list, main.barrel)
			}
		}
	}
	return list
}

// withMissingNames returns the modules that have not found a name behind their stars. It may come from
// CommonJS, and if it does not, the error lists the names that there are.
func withMissingNames(barrels []*barrel) (list []*barrel) {
	search := nameSearch{}
	for _, b := range barrels {
		for u := range b.applied {
			if u.kind == useName && len(b.stars) > 0 && !search.finds(b.module, u.name) {
				list = append(list, b)
			}
		}
	}
	return list
}

// nameSearch remembers whether a module, or one that its stars have been followed to, exports a name.
type nameSearch map[exportName]bool

type exportName struct {
	module *module
	name   string
}

func (s nameSearch) finds(m *module, name string) bool {
	if m == nil || m.barrel == nil {
		return m != nil && m.es != nil && slices.ContainsFunc(m.es.ES.Exports, func(e analysis.Export) bool { return e.Name == name })
	}
	key := exportName{m, name}
	found, known := s[key]
	if !known {
		s[key] = false // for a cycle
		_, found = m.barrel.reexports[name]
		found = found || slices.ContainsFunc(m.barrel.stars, func(star *star) bool { return s.finds(m.edges[star.request].to, name) })
		s[key] = found
	}
	return found
}

// unreadPath names the modules that are the stubs for unread files.
const unreadPath = "packflat:unread.js"

// stubUnread leads the imports that were not followed to modules which the linker will drop. The
// stars lead to one without exports, and the rest to one that has every name which is asked of it.
func (g *moduleGraph) stubUnread() {
	withNames, forStars := unreadModule(""), unreadModule("#stars")
	names := map[string]bool{}
	for _, m := range slices.Collect(maps.Values(g.modules)) {
		if m.barrel == nil {
			continue
		}
		lead := func(request int, to *module) {
			m.edges[request], g.modules[to.key()] = edge{to: to}, to
		}
		for _, imported := range m.es.ES.Imports {
			request := m.barrel.request(imported.Site)
			if m.edges[request].unread {
				lead(request, withNames)
			}
			if m.edges[request].to == withNames && !imported.Namespace {
				names[imported.Name] = true
			}
		}
		for request, e := range m.edges {
			if e.unread {
				lead(request, forStars)
			}
		}
	}
	var source strings.Builder
	source.WriteString("throw new Error('packflat has not read a file that is used'); var unread; export {")
	for _, name := range slices.Sorted(maps.Keys(names)) {
		source.WriteString("unread as " + syntax.Quote(name) + ",")
	}
	withNames.source = source.String() + "}"
}

func unreadModule(suffix string) *module {
	return &module{path: unreadPath, suffix: suffix, compiled: &compiled{source: "export {}", sourceType: flat.ESModule, isES: true, synthetic: true}}
}
