package esm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
)

// facades makes the adapters between ES modules and CommonJS. Afterwards every import leads to a module
// with variables, and every require to one with module.exports.
type facades struct {
	*linker
	byKey    map[facadeKey]*facade
	byModule map[int32]*facade
	byTarget map[graph.Target][]*facade // without those of the host
	required map[int32]int32            // by ES module: its facade for require
}

// interop is the rule by which a facade finds its exports in module.exports.
type interop uint8

const (
	likeNode   interop = iota // default is module.exports
	likeBabel                 // unless that is marked __esModule and has a default
	fromBundle                // unless that is the namespace which require gives for an ES module in another bundle
	asData                    // default is module.exports, and a star gives all its keys
	asJSON                    // default is module.exports, and there is no other name
	fromHost                  // the output imports it
)

type facadeKey struct {
	target     graph.Target
	interop    interop
	importType string
}

// facade is the ES module that importers see in place of a CommonJS module or an external. It has a
// variable for each name that is asked of it. As in Node.js, that is read once, when the module has run.
type facade struct {
	*synthetic
	facadeKey
	// first is the earliest facade of the same module, or itself. That holds the variables of them all, so
	// each name is read once whatever their interop.
	first *facade
	// exports is the variable that holds module.exports; a host's has none.
	exports   graph.Link
	keys      graph.Link // see exportsOrEmpty
	variables map[string]graph.Link
	namespace graph.Link
}

func (f *facade) isHost() bool { return f.interop == fromHost }

// insert points each site of the input at a facade, if it needs one. It goes through the modules as
// they load, since externals are imported in the order of their facades.
func (fs *facades) insert() {
	visited := make([]bool, len(fs.graph.Modules))
	var visit func(m int32)
	visit = func(m int32) {
		if m == graph.NoModule || visited[m] || !fs.graph.Modules[m].Reached {
			return
		}
		visited[m] = true
		module := &fs.graph.Modules[m]
		for s := range module.Targets {
			if module.Facts.Sites[s].Condition == "" {
				visit(module.Targets[s].Module)
			}
			fs.retarget(m, int32(s))
		}
		for i, entry := range module.Table {
			module.Table[i].Module = fs.forRequire(entry.Module, place{m, module.Facts.RequireOffset})
		}
	}
	for _, m := range fs.graph.Run {
		visit(m)
	}
	for m := range visited {
		visit(int32(m))
	}
}

func (fs *facades) retarget(m, s int32) {
	module := &fs.graph.Modules[m]
	site, target := &module.Facts.Sites[s], &module.Targets[s]
	at := place{m, site.Offset}
	switch {
	case module.Facts.Parts[site.Part].Dropped:
	case site.Kind == analysis.SiteRequire:
		target.Module = fs.forRequire(target.Module, at)
	case fs.isES(target.Module):
	case site.Kind == analysis.SiteImport || target.InBundle() || fs.options.Globals[target.ID] != nil:
		*target = graph.Target{Module: fs.forImport(fs.keyFor(module, site, *target), site, at).module}
	}
}

func (fs *facades) keyFor(importer *graph.Module, site *analysis.Site, target graph.Target) facadeKey {
	switch {
	case !target.InBundle() && fs.options.Format == format.Module:
		return facadeKey{graph.Target{Module: graph.NoModule, ID: target.ID}, fromHost, site.Type}
	case site.Type == "json":
		return facadeKey{target: target, interop: asJSON}
	case fs.isJSON(target): // data that has the key __esModule is no compiled module
		return facadeKey{target: target, interop: asData}
	case importer.Type != analysis.Detect && !target.InBundle():
		return facadeKey{target: target, interop: fromBundle}
	case importer.Type != analysis.Detect: // its extension or its package is written for Node.js
		return facadeKey{target: target, interop: likeNode}
	}
	return facadeKey{target: target, interop: likeBabel}
}

func (fs *facades) isJSON(target graph.Target) bool {
	name := target.ID
	if target.InBundle() {
		name = fs.graph.Label(target.Module)
	}
	return strings.HasSuffix(name, ".json")
}

func (fs *facades) forImport(key facadeKey, site *analysis.Site, at place) *facade {
	if f := fs.byKey[key]; f != nil {
		return f
	}
	f := &facade{facadeKey: key, variables: map[string]graph.Link{}}
	wanted := analysis.Site{Specifier: site.Specifier, Attributes: site.Attributes}
	f.first = f
	switch earlier := fs.byTarget[key.target]; {
	case f.isHost():
		f.synthetic = fs.synthetic.add(graph.HostImport, graph.NoModule, at)
		f.requests = []request{{wanted, key.target}}
		f.line(`import "";`)
	case len(earlier) > 0:
		f.synthetic, f.first, f.exports = fs.synthetic.add(graph.Facade, key.target.Module, at), earlier[0], earlier[0].exports
		f.run(f.first.module)
	default:
		f.synthetic = fs.synthetic.add(graph.Facade, key.target.Module, at)
		var name string
		name, f.exports = f.declare(analysis.DefaultName)
		f.line("var %s = %s;\nexport { %[1]s };", name, f.require(wanted, key.target))
	}
	if !f.isHost() {
		fs.byTarget[key.target] = append(fs.byTarget[key.target], f)
	}
	fs.byKey[key], fs.byModule[f.module] = f, f
	return f
}

// variable returns the variable for an exported name. local is what its importer calls it.
func (f *facade) variable(name, local string) graph.Link {
	if name == "default" && (f.interop == likeNode || f.interop == asData || f.interop == asJSON) {
		return f.exports
	}
	if name != "default" && f != f.first {
		return f.first.variable(name, local)
	}
	if link, known := f.variables[name]; known {
		return link
	}
	g := f.first.synthetic
	variable, link := g.declare(local)
	f.variables[name] = link
	switch exports := slotName(f.exports.Binding); {
	case f.isHost():
		g.line(`import { %s as %s } from "";`, syntax.Quote(name), variable)
	case name == "default" && f.interop == fromBundle:
		g.line("export var %s = %s && %[2]s.__esModule && !Object.getPrototypeOf(%[2]s) ? %[2]s.default : %[2]s;", variable, exports)
	case name == "default":
		g.line("export var %s = %s && %[2]s.__esModule && \"default\" in %[2]s ? %[2]s.default : %[2]s;", variable, exports)
	default:
		g.line("export var %s = %s%s;", variable, exports, syntax.MemberText(name))
	}
	return link
}

// exportsOrEmpty returns a variable from which any key of module.exports can be read, even if that is null.
func (f *facade) exportsOrEmpty() graph.Link {
	f = f.first
	if !f.keys.HasVariable() {
		var variable string
		variable, f.keys = f.declare(analysis.DefaultName)
		f.line("export var %s = %s || {};", variable, slotName(f.exports.Binding))
	}
	return f.keys
}

// namespaceOf returns the variable for import * as local.
func (fs *facades) namespaceOf(f *facade, local string) graph.Link {
	if f.namespace.HasVariable() {
		return f.namespace
	}
	g := f.first.synthetic
	variable, link := g.declare(local)
	if f.isHost() {
		g.line(`import * as %s from "";`, variable)
		f.namespace = link
		return link
	}
	main, named := f.defaultName(), slotName(f.exports.Binding)
	if f.interop == asJSON {
		named = "{}"
	}
	// Importers with different interop get the same object, unless they differ on its default.
	var shared strings.Builder
	for _, other := range fs.byTarget[f.target] {
		if other.namespace.HasVariable() && other.interop != asJSON && f.interop != asJSON {
			fmt.Fprintf(&shared, "%s === %s ? %s : ", main, other.defaultName(), slotName(other.namespace.Binding))
		}
	}
	helper := g.use(fs.namespaces.helper(namespaceOfExports))
	g.line("export var %s = %s%s(%s, %s, %s);", variable, shared.String(), helper, named, main, fs.commonJS.definedNames(f))
	f.namespace = link
	return link
}

func (f *facade) defaultName() string {
	return slotName(f.variable("default", analysis.DefaultName).Binding)
}

// forRequire returns the module whose module.exports a require of m gives. As in Node.js, for an ES
// module that is the export named "module.exports", or else its namespace.
func (fs *facades) forRequire(m int32, at place) int32 {
	if !fs.isES(m) {
		return m
	}
	if module, known := fs.required[m]; known {
		return module
	}
	g := fs.synthetic.add(graph.Facade, m, at)
	g.isCommonJS, fs.required[m] = true, g.module
	fs.imports.later(func() { // when all sites have their facades
		fs.imports.keep(m)
		if value := fs.exports.resolve(m, "module.exports"); value.isFound() {
			fs.reexporters.note(m, m, "module.exports")
			g.run(m)
			g.line("module.exports = %s;", g.use(fs.imports.value(value, analysis.DefaultName)))
			return
		}
		// The object comes first, for a circular require.
		g.line("module.exports = %s;", g.use(fs.namespaces.forRequire(m)))
		g.run(m)
	})
	return g.module
}

// markSideEffectFree lets a side-effect-free CommonJS module be dropped with its facades, if only they require
// it. It is then used exactly if their variables are.
func (fs *facades) markSideEffectFree() {
	g := fs.graph
	sideEffectFree := map[int32]bool{}
	for _, f := range fs.byModule {
		if target := f.target.Module; f.target.InBundle() && g.Modules[target].DeclaredSideEffectFree && !fs.options.KeepSideEffectFree {
			sideEffectFree[target] = true
		}
	}
	if len(sideEffectFree) == 0 {
		return
	}
	for _, m := range slices.Concat(g.Run, g.Exported) {
		delete(sideEffectFree, m)
	}
	for m := range g.Modules {
		for _, entry := range g.Modules[m].Table {
			delete(sideEffectFree, entry.Module)
		}
		for _, target := range g.Modules[m].Targets {
			if fs.byModule[int32(m)] == nil {
				delete(sideEffectFree, target.Module)
			}
		}
	}
	for m, f := range fs.byModule {
		if sideEffectFree[f.target.Module] {
			g.Modules[m].SideEffectFree, g.Modules[f.target.Module].SideEffectFree = true, true
		}
	}
}
