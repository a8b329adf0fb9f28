package esm

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/graph"
)

// importLinker links the imports of each used module, which shows what other modules are used.
type importLinker struct {
	*linker
	modules     []int32 // those of the input with any ES syntax
	used        []bool  // by module
	pending     []func()
	suggestions int
	runsWith    map[int32]map[int32]bool // by module, which may be synthetic
}

func (il *importLinker) findModules() {
	g := il.graph
	il.used = make([]bool, len(g.Modules))
	for i := range g.Modules {
		if m := &g.Modules[i]; m.Reached && m.Facts.HasESSyntax() {
			il.modules = append(il.modules, int32(i))
		}
	}
	tables := make([]*exportTable, len(il.modules))
	parallel.Each(len(il.modules), func(i int) {
		m := &g.Modules[il.modules[i]]
		m.Facts = m.Facts.WithOwnBindings() // the cache, and each copy of the module, has the same facts
		m.SideEffectFree = m.DeclaredSideEffectFree && m.Facts.IsES && !m.Facts.AwaitsAtTopLevel() && !il.options.KeepSideEffectFree
		tables[i] = il.exports.newTable(il.modules[i])
	})
	for i, m := range il.modules {
		il.exports.tables[m] = tables[i]
	}
}

// check reports each import that names nothing.
func (il *importLinker) check() {
	for _, m := range il.modules {
		facts, mayBeType := il.facts(m), il.typeTest(m)
		for i := range facts.ES.Imports {
			imported := &facts.ES.Imports[i]
			found := il.exports.ofImport(m, imported)
			if isType := found.kind == missing && mayBeType(imported.Binding); !found.isFound() && !isType {
				il.fail(m, imported.Offset, il.explain(m, imported, found))
			}
		}
	}
}

// typeTest returns whether an import of module m may name a type, which compiling has erased from the
// other module. One TypeScript file alone cannot tell that of a name that it only re-exports:
//
//	export { Options } from './types'
func (il *importLinker) typeTest(m int32) func(binding int32) bool {
	module := &il.graph.Modules[m]
	if !sourcekind.HasTypes(module.File) {
		return func(int32) bool { return false }
	}
	isMentioned := make([]bool, len(module.Facts.Bindings))
	for i := range module.Facts.Refs {
		isMentioned[module.Facts.Refs[i].Binding] = true
	}
	return func(binding int32) bool { return !isMentioned[binding] }
}

func (il *importLinker) explain(m int32, imported *analysis.Import, found resolution) string {
	from, name := strconv.Quote(il.facts(m).Sites[imported.Site].Specifier), strconv.Quote(imported.Name)
	target := il.graph.Modules[m].Targets[imported.Site].Module
	if found.kind == ambiguous {
		return from + " has " + name + " from more than one `export *`" + il.providers(target, imported.Name) +
			"; import it from the module that you mean, or export it there by name"
	}
	if il.synthetic.has(target) {
		return from + " is imported as JSON, which has only a default export; import that, and read " + name + " from it"
	}
	if _, isOwn := il.exports.table(target).own[imported.Name]; isOwn {
		return from + " re-exports " + name + ", but no module in that chain of re-exports declares it"
	}
	return from + " does not export " + name + il.suggest(target, imported.Name)
}

// providers names the files that the stars of target re-export a name from, if they are more than one.
func (il *importLinker) providers(target int32, name string) string {
	var files []string
	for _, m := range il.exports.table(target).providers(name) {
		if f := il.facades.byModule[m]; f != nil {
			m = f.target.Module
		}
		files = append(files, il.graph.Label(m))
	}
	if len(files) < 2 {
		return ""
	}
	return " (" + strings.Join(files, ", ") + ")"
}

// maxSuggestions is how many messages may suggest another name. Each has to go through all exports.
const maxSuggestions = 200

func (il *importLinker) suggest(target int32, name string) string {
	const fewNames = 8
	il.suggestions++
	if il.suggestions > maxSuggestions {
		return ""
	}
	names := il.exports.namesOf(target)
	switch near := diag.Near(name, slices.Values(names)); {
	case name == "default" && len(names) > 0:
		return "; import its names in braces, as { " + names[0] + " }, or all of them with * as"
	case len(near) > 0:
		return "; did you mean " + strconv.Quote(near[0]) + "?"
	case len(names) == 0:
		return "; it exports nothing"
	case slices.Equal(names, []string{"default"}):
		return "; it has only a default export, which is imported without braces"
	case len(names) > fewNames:
		return "; it exports " + strings.Join(names[:fewNames], ", ") + " and " + strconv.Itoa(len(names)-fewNames) + " more"
	}
	return "; it exports " + strings.Join(names, ", ")
}

// later queues work for linkUsed.
func (il *importLinker) later(work func()) { il.pending = append(il.pending, work) }

// keep says that m runs even if none of its variables is used.
func (il *importLinker) keep(m int32) {
	if !il.synthetic.has(m) {
		il.graph.Modules[m].SideEffectFree = false
		il.use(m)
	}
}

func (il *importLinker) use(m int32) {
	if !il.used[m] && il.facts(m).HasESSyntax() {
		il.used[m] = true
		il.later(func() { il.linkModule(m) })
	}
}

// runWith says that a side-effect-free module runs if user does.
func (il *importLinker) runWith(user, target int32) {
	if il.runsWith[user] == nil {
		il.runsWith[user] = map[int32]bool{}
	}
	il.runsWith[user][target] = true
}

// storeRunsWith needs the synthetic modules to be in the graph.
func (il *importLinker) storeRunsWith() {
	for user, targets := range il.runsWith {
		il.graph.Modules[user].RunsWith = slices.Sorted(maps.Keys(targets))
	}
}

func (il *importLinker) linkUsed() {
	for _, m := range il.graph.Run {
		il.keep(m)
	}
	for _, m := range il.modules {
		// Dropping a module with a require or an import() would leave the targets of those unreachable.
		module := &il.graph.Modules[m]
		onlyDeclares := !module.Dynamic() && !slices.ContainsFunc(module.Facts.Sites, isCall)
		if !module.SideEffectFree || !onlyDeclares {
			il.use(m)
		}
	}
	for i := 0; i < len(il.pending); i++ {
		il.pending[i]()
	}
}

func isDeclaration(site analysis.Site) bool { return site.Kind == analysis.SiteImport }

func isCall(site analysis.Site) bool { return !isDeclaration(site) }

func (il *importLinker) linkModule(m int32) {
	module := &il.graph.Modules[m]
	module.Links = make([]graph.Link, len(module.Facts.Bindings))
	il.host.link(m)
	if len(module.Facts.ES.Imports) > 0 {
		(&referenceLinker{linker: il.linker, m: m, module: module}).linkAll()
	}
	for _, offset := range module.Facts.ES.Evals {
		if module.Facts.IsES {
			il.warn(m, offset, "this eval can see the names of other modules, and may not find the imports and renamed variables of its own; "+
				"(0, eval)(...) sees only globals")
		}
	}
}

// variable returns the variable for a resolved name. local is what the importer calls it.
func (il *importLinker) variable(m resolution, local string) graph.Link {
	switch m.kind {
	case aVariable:
		il.use(m.module)
		return graph.Link{Form: graph.Direct, Module: m.module, Binding: m.binding}
	case ofFacade:
		return il.facades.byModule[m.module].variable(m.name, cmp.Or(local, m.name))
	case ofDynamicStars:
		return il.namespaces.box(il.namespaces.of(m.module, ""), syntax.MemberText(m.name), m.module)
	}
	return il.namespaces.of(m.module, local)
}

// value is variable for code that may do anything with it, such as read a function's name.
func (il *importLinker) value(m resolution, local string) graph.Link {
	if m.kind == aVariable {
		il.facts(m.module).Bindings[m.binding].NameObservable = true
	}
	return il.variable(m, local)
}

// dropUnused leaves nothing of an unused module but the imports that may have effects. An external that
// it imports for its own code goes too, like any weak import (dependencies.go).
func (il *importLinker) dropUnused() {
	isHost := func(target graph.Target) bool {
		f := il.facades.byModule[target.Module]
		return f != nil && f.isHost()
	}
	for _, m := range il.modules {
		if il.used[m] {
			continue
		}
		module := &il.graph.Modules[m]
		whole := module.Facts
		module.Facts = whole.OnlyImports()
		if !slices.ContainsFunc(module.Targets, isHost) {
			continue
		}
		for site := range ownImports(whole) {
			if isHost(module.Targets[site]) {
				module.Facts.Parts[whole.Sites[site].Part].Dropped = true
			}
		}
	}
}
