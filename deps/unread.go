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

// This file says where imports may stay unread (see needs.go), and what the rows get in their place.

// skipsUnused reports whether the packer will drop every pure module that is unused.
func (b *Builder) skipsUnused() bool {
	keepsUnused := b.pack.NoShake || b.pack.IgnoreAnnotations || b.pack.ExposeAll || b.pack.ModuleSyntax
	return b.options.SkipUnused && !keepsUnused
}

// addLateNeeds tells the needs that only the whole graph shows, and reports whether there are any.
func (w *walk) addLateNeeds() bool {
	var partials []*partial
	for _, m := range w.modules {
		if m.partial != nil && !m.partial.isWhole() {
			partials = append(partials, m.partial)
		}
	}
	if partials == nil || w.ctx.Err() != nil {
		return false
	}
	w.findCyclicPackages()
	late := slices.DeleteFunc(slices.Clone(partials), func(p *partial) bool { return w.skipsIn(p.pkg) })
	if len(late) == 0 {
		late = append(w.standIns(), withMissingNames(partials)...)
	}
	for _, p := range late {
		w.tell(p.module, need{kind: needAll})
	}
	return len(late) > 0 || w.followOrderingImports(partials)
}

// findCyclicPackages notes the pure packages that have a cycle. Which module of a cycle runs first
// depends on where it is entered, and that may be from a file which nothing uses:
//
//	export { Unused } from './unused.js' // imports a.js, which imports b.js, which imports a.js
//	export { B } from './b.js'           // from here, class A extends B would come too early
func (w *walk) findCyclicPackages() {
	var pure []*module
	index := map[*module]int{}
	for _, m := range w.modules {
		if w.memberOf(m.pkg) != nil {
			index[m], pure = len(pure), append(pure, m)
		}
	}
	edges := make([][]int, len(pure))
	for from, m := range pure {
		for _, e := range m.edges {
			if to, ok := index[e.to]; ok {
				edges[from] = append(edges[from], to)
			}
		}
	}
	for _, members := range cycles.Components(edges) {
		if len(members) == 1 {
			continue
		}
		for _, i := range members {
			if member := w.memberOf(pure[i].pkg); member != nil {
				member.readInFull()
			}
		}
	}
}

// standIns returns the modules that preferMain will put in the place of others, whose needs they lack.
func (w *walk) standIns() (list []*partial) {
	for _, m := range w.modules {
		for _, e := range m.edges {
			if main := w.modules[e.main]; main != nil && main.partial != nil && !main.partial.isWhole() {
				list = append(list, main.partial)
			}
		}
	}
	return list
}

// withMissingNames returns the modules that have not found a name behind their stars. It may come from
// CommonJS, and if it does not, the error lists the names that there are.
func withMissingNames(partials []*partial) (list []*partial) {
	search := nameSearch{}
	for _, p := range partials {
		for n := range p.met {
			if n.kind == needName && len(p.stars) > 0 && !search.finds(p.module, n.name) {
				list = append(list, p)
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
	if m == nil || m.partial == nil {
		return m != nil && m.es != nil && slices.ContainsFunc(m.es.ES.Exports, func(e analysis.Export) bool { return e.Name == name })
	}
	key := exportName{m, name}
	found, known := s[key]
	if !known {
		s[key] = false // for a cycle
		_, found = m.partial.reexports[name]
		found = found || slices.ContainsFunc(m.partial.stars, func(star *star) bool { return s.finds(m.edges[star.request].to, name) })
		s[key] = found
	}
	return found
}

// unreadPath names the modules that stand for unread files.
const unreadPath = "packflat:unread.js"

// standInForUnread leads the imports that were not followed to modules which the linker will drop. The
// stars lead to one without exports, and the rest to one that has every name which is asked of it.
func (w *walk) standInForUnread() {
	withNames, forStars := unreadModule(""), unreadModule("#stars")
	names := map[string]bool{}
	for _, m := range slices.Collect(maps.Values(w.modules)) {
		if m.partial == nil {
			continue
		}
		lead := func(request int, to *module) {
			m.edges[request], w.modules[to.key()] = edge{to: to}, to
		}
		for _, imported := range m.es.ES.Imports {
			request := m.partial.request(imported.Site)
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
	return &module{path: unreadPath, suffix: suffix, loaded: &loaded{source: "export {}", sourceType: flat.ESModule, isES: true, generated: true}}
}
