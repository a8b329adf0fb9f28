// Package esm links ES modules: it says which variable each import stands for. The later steps then treat an
// import declaration as a require whose value nobody needs, and an imported name as a reference to that
// variable.
//
// A value that has no variable in the program gets one in a synthetic module. Its text is written here, and is
// then analysed, planned and shaken like any other (synthetic.go). For
//
//	import * as tools from './tools.mjs'; import { size } from './old.cjs'; console.log(tools, size)
//
// there are two:
//
//	export var tools = { __proto__: null, get hammer() { return hammer } }; sealNamespace(tools)
//	var old = require('./old.cjs'); export var size = old.size
//
// The first is a runtime module, which runs before all others and only defines things: a namespace object
// (namespaces.go), the function behind an import(), or an import.meta (host.go). The second is a facade, which
// adapts CommonJS or an external for an import, or an ES module for a require (facades.go).
//
// A module that its package declares side-effect-free is dropped unless it is used (imports.go). It is used if
// a module that is kept refers to one of its variables, to its namespace, or to a name that it re-exports
// (reexporters.go).
package esm

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/facts/exportnames"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
)

// Options says what the graph is linked for.
type Options struct {
	Format format.Kind
	// Mains are the modules whose exports the output gives. Only a split one can have several.
	Mains    []int32
	Split    bool
	Globals  map[string][]string // as in format.Options
	ImportAs map[string]string   // as in format.ESOptions
	Node     *format.NodeOptions // as in format.Options
	// EntryPaths is as in format.NodeOptions.
	EntryPaths map[int32]string
	// ModuleSyntax is as in analysis.Options, and KeepSideEffectFree says that no side-effect-free module is to be dropped.
	ModuleSyntax, KeepSideEffectFree bool
}

// Result is what Link finds besides the changes to the graph.
type Result struct {
	Entries []format.Entry // one for each of Options.Mains
	// CommonJSExports has those of each of Options.Mains, if the format is CommonJS.
	CommonJSExports  map[int32]CommonJSExports
	Errors, Warnings []graph.Problem
}

// linker holds the jobs of Link, which call each other.
type linker struct {
	graph   *graph.Graph
	options Options
	result  Result

	synthetic   syntheticSet
	facades     facades
	exports     resolver
	commonJS    commonJS
	namespaces  namespaces
	host        host
	imports     importLinker
	reexporters reexporters
	receivers   receivers
}

// Link links the graph in place. If there are errors, the graph is of no further use.
func Link(g *graph.Graph, options Options) Result {
	l := newLinker(g, options)
	l.link()
	for i, main := range options.Mains {
		if options.Format == format.Module && g.Modules[main].Facts.HasCommonJSExports() {
			l.result.Entries[i].Names = l.commonJS.namesOf(main)
		}
		if options.Format == format.CommonJS && len(l.result.Errors) == 0 && !g.KeepsTable() {
			l.result.CommonJSExports[main] = l.commonJSExportsOf(main)
		}
	}
	if len(l.result.Errors) == 0 && (len(l.imports.modules) > 0 || len(options.Mains) > 1) {
		l.finish()
	}
	return l.result
}

func newLinker(g *graph.Graph, options Options) *linker {
	l := &linker{graph: g, options: options}
	g.Split, l.result.CommonJSExports = options.Split, map[int32]CommonJSExports{}
	for _, main := range options.Mains {
		l.result.Entries = append(l.result.Entries, format.Entry{Main: main, Starter: graph.NoModule})
	}
	l.synthetic = syntheticSet{graph: g, first: int32(len(g.Modules))}
	l.facades = facades{linker: l, byKey: map[facadeKey]*facade{}, byModule: map[int32]*facade{}, byTarget: map[graph.Target][]*facade{}, required: map[int32]int32{}}
	l.exports = resolver{linker: l, tables: map[int32]*exportTable{}, known: map[exportKey]resolution{}, names: map[int32][]string{}}
	l.commonJS = commonJS{linker: l, names: map[int32][]string{}, lexed: map[int32]exportnames.Lexed{}, atLoad: map[int32]map[string]bool{}}
	l.namespaces = namespaces{linker: l, objects: map[namespaceKey]graph.Link{}, helpers: map[string]graph.Link{}}
	l.host = host{linker: l, loaders: map[int32]graph.Link{}}
	l.imports = importLinker{linker: l, runsWith: map[int32]map[int32]bool{}}
	l.reexporters = reexporters{linker: l, noted: map[exportKey]bool{}}
	l.receivers = receivers{values: valueSearch{linker: l, modules: map[int32]*searchedModule{}}, known: map[resolution]bool{}}
	return l
}

// link does all that needs names to be resolved.
func (l *linker) link() {
	l.imports.findModules()
	if len(l.imports.modules) == 0 {
		return
	}
	if l.graph.KeepsTable() {
		l.refuseTable()
		return
	}
	l.facades.insert()
	l.imports.check()
	if len(l.result.Errors) > 0 {
		return
	}
	l.reexporters.find()
	l.linkBundleExports()
	l.imports.linkUsed()
	l.checkBareImports()
}

// finish adds the synthetic modules to the graph, and decides what depends on the order of all modules.
func (l *linker) finish() {
	g := l.graph
	weak := l.weakImports()
	l.imports.dropUnused()
	l.namespaces.insertCompletions()
	l.synthetic.flush()
	l.imports.storeRunsWith()
	l.facades.markSideEffectFree()
	l.namespaces.markSideEffectFree()
	l.host.markSideEffectFree()
	markUsableBeforeStart(g)
	l.schedule()
	l.synthetic.flush()
	l.synthetic.resolveSlots()
	markUsedWithImporter(g, weak)
	if slices.ContainsFunc(l.imports.modules, func(m int32) bool { return l.facts(m).AwaitsInCommonJS() }) {
		g.ImportsFrom = 0 // that await stays where it is, which may be anywhere
	}
	first := l.synthetic.runtimeModules()
	g.Run, g.RuntimeModules, g.ImportsFrom = slices.Concat(first, g.Run), len(first), len(first)+g.ImportsFrom
}

func (l *linker) refuseTable() {
	g := l.graph
	for _, m := range l.imports.modules {
		if facts := g.Modules[m].Facts; facts.IsES || facts.AwaitsAtTopLevel() || slices.ContainsFunc(facts.Sites, isDeclaration) {
			l.fail(g.TableReader, g.Modules[g.TableReader].Facts.WrapCause.Offset,
				"this module reads browserify's module table from `arguments`, which cannot hold ES modules; leave it out with -x")
			return
		}
	}
	l.imports.modules = nil // they only have import(), which stays as it is written
}

// linkBundleExports links what the bundle itself exports and exposes.
func (l *linker) linkBundleExports() {
	g := l.graph
	for i, main := range l.options.Mains {
		switch {
		case !l.isES(main):
		case l.options.Format == format.Module:
			l.linkNamedExports(main)
		default:
			l.result.Entries[i].Main = l.facades.forRequire(main, place{main, graph.NoOffset})
			g.Run[slices.Index(g.Run, main)] = l.result.Entries[i].Main
		}
	}
	for i, m := range g.Exported {
		g.Exported[i] = l.facades.forRequire(m, place{m, graph.NoOffset})
	}
	for i, entry := range g.Exposed {
		g.Exposed[i].Module = l.facades.forRequire(entry.Module, place{entry.Module, graph.NoOffset})
	}
	if l.options.Format == format.Module { // which reads each exposed module's exports as it loads
		for _, m := range g.Exported {
			if l.synthetic.has(m) {
				g.Run = append(g.Run, m)
			}
		}
	}
}

func (l *linker) linkNamedExports(main int32) {
	g := l.graph
	g.Exported = slices.Delete(g.Exported, slices.Index(g.Exported, main), slices.Index(g.Exported, main)+1)
	for _, name := range l.exports.namesOf(main) {
		l.reexporters.note(main, main, name)
		g.NamedExports = append(g.NamedExports, graph.Export{Name: name, Link: l.imports.value(l.exports.resolve(main, name), name), Main: main})
	}
	for _, star := range l.exports.table(main).dynamicStars() {
		if star.isHost() {
			g.ExportedStars = append(g.ExportedStars, graph.Star{Main: main, HostImport: star.module})
		}
	}
}

// place is an offset in a module of the input.
type place struct{ module, offset int32 }

// isES reports whether m is an ES module of the input.
func (l *linker) isES(m int32) bool {
	return m != graph.NoModule && !l.synthetic.has(m) && l.graph.Modules[m].Facts.IsES
}

func (l *linker) facts(m int32) *analysis.Module { return l.graph.Modules[m].Facts }

func (l *linker) fail(m, offset int32, text string) {
	l.result.Errors = append(l.result.Errors, l.graph.Modules[m].Problem(offset, text))
}

func (l *linker) warn(m, offset int32, text string) {
	l.result.Warnings = append(l.result.Warnings, l.graph.Modules[m].Problem(offset, text))
}
