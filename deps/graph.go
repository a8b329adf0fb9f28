package deps

import (
	"fmt"
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/js/original"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// moduleGraph is what a walk finds.
type moduleGraph struct {
	*config
	modules map[string]*module // by key
	roots   []*module          // the entries, and the modules that are exposed
}

// module is one file of the graph.
type module struct {
	path, suffix   string // as in file. Together they are its key.
	foundAs        string // of the paths that led to it, links unresolved, the first in sort order
	isStdin        bool
	plugin         *pluginFile // as in file
	pluginData     any         // from the plugin that has loaded it
	isFreeByPlugin bool        // one has said that it is side-effect-free
	isPageScript   bool
	*compiled
	edges  []edge           // for compiled.requests, in the same order
	pkg    *resolve.Package // nil if it belongs to none
	places *original.Places // nil until a message needs it

	order       *int     // among the entries
	exposed     []string // its names for other scripts
	id, sortKey string
	wasQueued   bool
	lazyState
}

// dir returns the folder that its specifiers start from.
func (m *module) dir() string { return m.dirOf(m.path) }

// dirOf is module.dir for the module at path. code may be nil.
func (code *compiled) dirOf(path string) string {
	if code.isLoadedByPlugin() && code.loaded.byPlugin.resolveDir != "" {
		return code.loaded.byPlugin.resolveDir
	}
	dir, _ := disk.Split(path)
	return dir
}

func (m *module) isJSON() bool { return isJSON(m.loader.syntaxName(m.path)) }

func (m *module) key() string { return m.path + m.suffix }

func (m *module) isRoot() bool { return m.order != nil || m.exposed != nil }

func (m *module) hasError() bool {
	return m.fault != nil || slices.ContainsFunc(m.edges, func(e edge) bool { return e.err != nil })
}

// edge is where a request leads.
type edge struct {
	to *module
	outcome
	unread bool // nothing uses the import, so it has not been resolved
}

// redirect applies the rules that need the whole graph, and drops the modules that they cut off.
func (g *moduleGraph) redirect(resolver *resolver) {
	isBroken := reporter{g, resolver}.isBroken
	hasMain := func(m *module) bool { return slices.ContainsFunc(m.edges, func(e edge) bool { return e.main != "" }) }
	changed := g.mergeSuffixes()
	modules := slices.Collect(maps.Values(g.modules))
	if slices.ContainsFunc(modules, isBroken) {
		modules = g.sorted() // so that a warning names the same error each time
	} else if !slices.ContainsFunc(modules, hasMain) {
		modules = nil // no edge can be redirected
	}
	// browserify follows no import(), but whoever splits means each to be bundled.
	for _, r := range resolve.Redirects(g.outline(modules, isBroken), resolver.platform == Browserify && !g.splits()) {
		m, to := modules[r.Module], modules[r.To]
		m.edges[r.Edge].to, changed = to, true
		if r.IsCut {
			m.edges[r.Edge] = edge{outcome: outcome{warning: g.cutWarning(m.requests[r.Edge], to)}}
		}
	}
	if changed {
		g.dropUnreached()
	}
}

func (g *moduleGraph) cutWarning(req request, broken *module) string {
	return fmt.Sprintf("cannot bundle %q, because of an error in %s", req.specifier, g.name(broken.path))
}

func (g *moduleGraph) dropUnreached() {
	steps, _ := g.steps()
	maps.DeleteFunc(g.modules, func(_ string, m *module) bool { return steps[m].root == nil })
}

func (g *moduleGraph) outline(modules []*module, isBroken func(*module) bool) []resolve.Module {
	numbers := make(map[*module]int, len(modules)) // from 1, so that nil gets the index -1
	for i, m := range modules {
		numbers[m] = i + 1
	}
	outline := make([]resolve.Module, len(modules))
	for i, m := range modules {
		outline[i] = resolve.Module{IsES: m.isES, HasError: isBroken(m), Edges: make([]resolve.Edge, len(m.edges))}
		for j, e := range m.edges {
			outline[i].Edges[j] = resolve.Edge{
				To: numbers[e.to] - 1, Main: numbers[g.modules[e.main]] - 1,
				IsDynamic: m.requests[j].kind == byImportCall, IsMatch: m.requests[j].isMatch,
			}
		}
	}
	return outline
}

// isCommonJSWithSuffix is false for what a plugin has loaded or failed to load, since the suffix may mean anything to it.
func (m *module) isCommonJSWithSuffix() bool {
	if m.suffix == "" || m.isLoadedByPlugin() || m.loaded != nil && m.loaded.err != nil {
		return false
	}
	return m.loader.isScript() && !m.isES && !m.isJSON()
}

// mergeSuffixes has CommonJS run once, whatever the query: Node.js knows it by its path alone.
//
//	import './a.cjs?1'; import './a.cjs?2'
func (g *moduleGraph) mergeSuffixes() (changed bool) {
	first := map[string]*module{}
	for _, m := range g.modules {
		if !m.isCommonJSWithSuffix() {
			continue
		}
		if plain := g.modules[m.path]; plain != nil {
			first[m.path] = plain
		} else if other := first[m.path]; other == nil || m.suffix < other.suffix {
			first[m.path] = m
		}
	}
	for _, m := range g.modules {
		for i, e := range m.edges {
			if e.to != nil && e.to.isCommonJSWithSuffix() && first[e.to.path] != e.to {
				m.edges[i].to, changed = first[e.to.path], true
			}
		}
	}
	return changed
}
