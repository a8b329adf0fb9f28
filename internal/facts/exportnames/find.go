// Package exportnames finds, without running it, which names a CommonJS module exports.
//
// It is an abstract interpreter, in which a value is the set of objects and strings that an expression
// may give. Both arms of a branch run, a loop's body runs once, a call runs the callee's body, and what
// is not understood gives the empty set. The names are the properties that the entry's module.exports
// has at the end. So aliases, UMD wrappers and the helpers of TypeScript, Babel, SWC, esbuild and webpack
// need no patterns of their own, and minifying them changes nothing.
//
// A missed name breaks an import, so the answer errs towards too many: a property is never removed.
// Package interp would miss names, since it bails out at the first thing that it does not know. So would
// package origin, which cannot follow an object through a helper such as utils.assign(exports, a, b) that
// loops over its arguments, or through the module table of a webpack build.
//
// Two things keep the run near-linear. A loop over the keys of an object runs once, with a token that
// stands for all of them, and a store under that token links the two objects instead of copying. And
// each call site has a fixed amount of fuel for running functions again.
package exportnames

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Module is one module of the graph.
type Module struct {
	Source string
	// Params is what the source calls require, module and exports. It is nil for the usual names, and
	// may be shorter than three.
	Params       []string
	ModuleSyntax bool // import and export declarations are allowed
	// Dead are the branches that the analysis folded away, and Defined the expressions that --define
	// replaces with a primitive.
	Dead    []syntax.Span
	Defined map[syntax.Span]constant.Value
}

// Find returns the sorted names that module entry exports, following re-exports, without "default" and
// "__esModule". resolve gives the module that an argument of require names, or -1. A module that does
// not parse exports nothing.
func Find(entry int, describe func(int) Module, resolve func(from int, specifier string) int) []string {
	m := &machine{describe: describe, resolve: resolve, modules: map[int]*module{}, texts: map[string]*object{}}
	m.global = m.newGlobal()
	m.load(entry)
	m.loadPostponed()

	// In exports.init = function () { exports.ready = true }, "ready" is a name too.
	m.mark(m.reach(m.exports(m.modules[entry]), everything))
	exporters := slices.DeleteFunc(slices.Clone(m.loaded), func(mod *module) bool {
		return !slices.ContainsFunc(mod.object.own("exports"), m.marked)
	})
	m.finished = true
	for _, mod := range exporters {
		m.runUncalled(&mod.closures)
	}
	m.loadPostponed()

	var names []string
	roots := m.exports(m.modules[entry])
	for i, o := range m.reach(roots, everything) {
		for _, p := range o.properties {
			inherited := i >= len(roots)
			builtIn := p.name == "prototype" && o.kind == function || p.name == "constructor" && inherited
			if !builtIn && p.name != "default" && p.name != "__esModule" {
				names = append(names, p.name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// machine is the state of one run.
type machine struct {
	describe func(int) Module
	resolve  func(from int, specifier string) int
	parser   syntax.Parser

	modules   map[int]*module
	loaded    []*module
	postponed []postponed
	global    *object
	texts     map[string]*object

	stamp    int  // see mark
	depth    int  // of the recursion over trees
	fuel     int  // see pay
	finished bool // the top levels have run, and now only functions that never ran are run
}

// module is a Module that has begun to run.
type module struct {
	Module
	id        int
	table     *bind.Table
	unused    map[bind.VariableID]bool // see unusedFunctions
	object    *object                  // what the code knows as module
	runs      map[syntax.Ref]int       // how often each function has run
	closures  value                    // the functions that had never run when they were made
	callbacks value                    // the functions that were passed to unknown code
}

func (m *machine) exports(mod *module) value { return m.get(value{mod.object}, "exports") }

// postponed is a require that was nested too deeply to follow at once.
type postponed struct {
	id          int
	placeholder *object
}

// require returns what module from gets for specifier.
func (m *machine) require(from int, specifier string) value {
	id := m.resolve(from, specifier)
	if id < 0 {
		return nil
	}
	if m.modules[id] == nil && m.depth > maxDepth {
		placeholder := &object{}
		m.postponed = append(m.postponed, postponed{id, placeholder})
		return value{placeholder}
	}
	return m.exports(m.load(id))
}

func (m *machine) loadPostponed() {
	for len(m.postponed) > 0 {
		next := m.postponed[0]
		m.postponed = m.postponed[1:]
		include(value{next.placeholder}, m.exports(m.load(next.id)))
	}
}

// load runs a module, unless it has begun already.
func (m *machine) load(id int) *module {
	if mod := m.modules[id]; mod != nil {
		return mod
	}
	mod := &module{Module: m.describe(id), id: id, object: &object{}, runs: map[syntax.Ref]int{}}
	m.modules[id], m.loaded = mod, append(m.loaded, mod)
	exports := value{{}}
	m.define(mod.object, "exports", exports)

	tree, err := m.parser.Parse(mod.Source, syntax.Options{Module: mod.ModuleSyntax})
	if err != nil {
		return mod
	}
	// Functions outlive the next Parse, which reuses the slices.
	tree = &syntax.Tree{Source: tree.Source, Root: tree.Root, Nodes: slices.Clone(tree.Nodes), Names: slices.Clone(tree.Names)}
	wrapper := bind.CommonJS
	if mod.Params != nil {
		wrapper.Params = mod.Params
	}
	mod.table, _ = bind.Bind(tree, wrapper) // the analysis has reported any error
	mod.Dead = slices.SortedFunc(slices.Values(mod.Dead), func(a, b syntax.Span) int { return cmp.Compare(a.Start, b.Start) })
	mod.unused = mod.unusedFunctions()

	require := native(func(_ value, args []value) (result value) {
		for _, specifier := range argument(args, 0) {
			if specifier.kind == text {
				result = m.union(result, m.require(id, specifier.text))
			}
		}
		return result
	})
	f := &frame{machine: m, Tree: tree, module: mod, scope: bind.WrapperScope, this: exports}
	for i, given := range []value{require, {mod.object}, exports}[:min(len(wrapper.Params), 3)] {
		*f.variable(bind.Require + bind.VariableID(i)) = variable{value: given, commonJS: true}
	}
	finished := m.finished
	m.finished = false
	f.runBlock(f.At(f.Root).A)
	m.runUncalled(&mod.callbacks)
	m.finished = finished
	return mod
}
