// Package exportnames finds, without running it, which names a CommonJS module exports.
//
// It makes a rough run of the program in which a value is the set of objects and strings that an
// expression may give. Both arms of a branch run, a loop's body runs once, a call runs the callee's
// body, and what is not understood gives the empty set. The names are the properties that the entry's
// module.exports has at the end. So aliases, UMD wrappers and the helpers of TypeScript, Babel, SWC,
// esbuild and webpack need no patterns of their own, and minifying them changes nothing.
//
// Two things keep the run near-linear. A loop over the keys of an object runs once, with a token that
// stands for all of them, and a store under that token links the two objects instead of copying. And
// a function runs again only as far as a fixed allowance for each call site pays for it.
//
// The answer errs towards too many names: a property is never removed.
package exportnames

import (
	"slices"

	"github.com/packflat/packflat/internal/syntax"
)

// Module is one module of the graph.
type Module struct {
	Source string
	// Params is what the source calls require, module and exports. It is nil for the usual names, and
	// may be shorter than three.
	Params       []string
	ModuleSyntax bool // import and export declarations are allowed
}

// Find returns the sorted names that module entry exports, following re-exports, without "default" and
// "__esModule". resolve gives the module that an argument of require names, or -1. A module that does
// not parse exports nothing.
func Find(entry int, module func(int) Module, resolve func(from int, specifier string) int) []string {
	m := &machine{module: module, resolve: resolve, units: map[int]*unit{}, texts: map[string]*object{}}
	m.global = m.newGlobal()
	m.load(entry)
	m.loadPostponed()

	// In exports.init = function () { exports.ready = true }, "ready" is a name too.
	m.mark(m.reach(m.exports(m.units[entry]), everything))
	exporters := slices.DeleteFunc(slices.Clone(m.loaded), func(u *unit) bool {
		return !slices.ContainsFunc(u.module.own("exports"), m.marked)
	})
	m.skimming = true
	for _, u := range exporters {
		m.runUncalled(&u.closures)
	}
	m.loadPostponed()

	var names []string
	roots := m.exports(m.units[entry])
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
	module  func(int) Module
	resolve func(from int, specifier string) int
	parser  syntax.Parser

	units     map[int]*unit
	loaded    []*unit
	postponed []postponed
	global    *object
	texts     map[string]*object

	stamp     int  // see mark
	depth     int  // of the recursion over trees
	allowance int  // see pay
	skimming  bool // the program is over, and only what has never run is still of interest
}

// unit is a module that has begun to run.
type unit struct {
	id        int
	tree      syntax.Tree
	module    *object
	runs      map[syntax.Ref]int // how often each function has run
	closures  value              // the functions that had never run when they were made
	callbacks value              // the functions that were handed to unknown code
}

func (m *machine) exports(u *unit) value { return m.get(value{u.module}, "exports") }

// postponed is a require that was nested too deeply to follow on the spot.
type postponed struct {
	id      int
	standIn *object
}

// require returns what module from gets for specifier.
func (m *machine) require(from int, specifier string) value {
	id := m.resolve(from, specifier)
	if id < 0 {
		return nil
	}
	if m.units[id] == nil && m.depth > maxDepth {
		standIn := &object{}
		m.postponed = append(m.postponed, postponed{id, standIn})
		return value{standIn}
	}
	return m.exports(m.load(id))
}

func (m *machine) loadPostponed() {
	for len(m.postponed) > 0 {
		next := m.postponed[0]
		m.postponed = m.postponed[1:]
		include(value{next.standIn}, m.exports(m.load(next.id)))
	}
}

// load runs a module, unless it has begun already.
func (m *machine) load(id int) *unit {
	if u := m.units[id]; u != nil {
		return u
	}
	u := &unit{id: id, module: &object{}, runs: map[syntax.Ref]int{}}
	m.units[id], m.loaded = u, append(m.loaded, u)
	exports := value{{}}
	m.define(u.module, "exports", exports)

	source := m.module(id)
	tree, err := m.parser.Parse(source.Source, syntax.Options{Module: source.ModuleSyntax})
	if err != nil {
		return u
	}
	// Functions outlive the next Parse, which reuses the slices.
	u.tree = syntax.Tree{Source: tree.Source, Root: tree.Root, Nodes: slices.Clone(tree.Nodes), Names: slices.Clone(tree.Names)}

	require := native(func(_ value, args []value) (result value) {
		for _, specifier := range argument(args, 0) {
			if specifier.kind == text {
				result = m.union(result, m.require(id, specifier.text))
			}
		}
		return result
	})
	params := source.Params
	if params == nil {
		params = []string{"require", "module", "exports"}
	}
	f := &frame{machine: m, unit: u, Tree: &u.tree, this: exports}
	f.openScope()
	for i, given := range []value{require, {u.module}, exports}[:min(len(params), 3)] {
		if name := slices.Index(u.tree.Names, params[i]); name > 0 {
			f.scope.variables[syntax.Name(name)] = &variable{value: given, commonJS: true}
		}
	}
	skimming := m.skimming
	m.skimming = false
	f.runBody(f.At(f.Root).A)
	m.runUncalled(&u.callbacks)
	m.skimming = skimming
	return u
}
