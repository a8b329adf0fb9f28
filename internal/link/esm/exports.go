package esm

import (
	"slices"
	"unicode/utf16"

	"github.com/packflat/packflat/internal/facts/analysis"
)

// resolution is what an exported name resolves to.
type resolution struct {
	kind    resolutionKind
	module  int32
	binding int32  // for aVariable
	name    string // for ofFacade and ofDynamicStars
}

type resolutionKind uint8

const (
	missing        resolutionKind = iota
	ambiguous                     // two export * resolve it differently
	aVariable                     // of an ES module
	aNamespace                    // of an ES module or a facade
	ofFacade                      // a name that is asked of a facade
	ofDynamicStars                // a name that one of several dynamic stars may turn out to have
)

func (m resolution) isFound() bool { return m.kind > ambiguous }

// resolver does what the specification calls ResolveExport.
//
// A star is an export * from. It is dynamic if its names are known only at run time.
type resolver struct {
	*linker
	tables map[int32]*exportTable
	known  map[exportKey]resolution // re-exports; one that is being resolved is inProgress
	// cycleHits counts how often resolving has led back to a name that is inProgress.
	cycleHits int
	chains    int                // how many have been made
	index     *starIndex         // made on demand
	names     map[int32][]string // see namesOf
}

type exportKey struct {
	module int32
	name   string
}

var inProgress = resolution{module: -1}

// exportTable indexes the declarations of one ES module.
type exportTable struct {
	resolver     *resolver
	module       int32
	own          map[string]int32   // the binding of each name that it exports without a star
	imports      []*analysis.Import // by binding
	dynamic      []*facade
	knowsDynamic bool
	chain        *chain // made on demand
	place        int    // in that
}

func (r *resolver) table(m int32) *exportTable {
	if r.tables[m] == nil {
		r.tables[m] = r.newTable(m)
	}
	return r.tables[m]
}

// newTable may run for several modules at once.
func (r *resolver) newTable(m int32) *exportTable {
	facts := r.facts(m)
	t := &exportTable{resolver: r, module: m, own: make(map[string]int32, len(facts.ES.Exports)), imports: make([]*analysis.Import, len(facts.Bindings))}
	for _, export := range facts.ES.Exports {
		t.own[export.Name] = export.Binding
	}
	for i := range facts.ES.Imports {
		t.imports[facts.ES.Imports[i].Binding] = &facts.ES.Imports[i]
	}
	return t
}

// ofImport resolves an import of module m.
func (r *resolver) ofImport(m int32, imported *analysis.Import) resolution {
	target := r.graph.Modules[m].Targets[imported.Site].Module
	if imported.Namespace {
		return resolution{kind: aNamespace, module: target}
	}
	found := r.resolve(target, imported.Name)
	if found.kind != missing || r.synthetic.has(target) || imported.Name == "default" {
		return found
	}
	switch stars := r.table(target).dynamicStars(); len(stars) {
	case 0:
		return found
	case 1:
		return resolution{kind: ofFacade, module: stars[0].module, name: imported.Name}
	}
	return resolution{kind: ofDynamicStars, module: target, name: imported.Name}
}

// resolve resolves a name that m, an ES module or a facade, is known to export.
func (r *resolver) resolve(m int32, name string) resolution {
	if r.synthetic.has(m) {
		if r.facades.byModule[m].interop == asJSON && name != "default" {
			return resolution{}
		}
		return resolution{kind: ofFacade, module: m, name: name}
	}
	t := r.table(m)
	binding, isOwn := t.own[name]
	switch {
	case isOwn && t.imports[binding] == nil:
		return resolution{kind: aVariable, module: m, binding: binding}
	case isOwn:
		return r.reexport(exportKey{m, name}, t.imports[binding])
	case name == "default" || len(r.facts(m).ES.Stars) == 0:
		return resolution{}
	}
	return t.throughStars(name)
}

func (r *resolver) reexport(q exportKey, imported *analysis.Import) resolution {
	found, asked := r.known[q]
	if found == inProgress {
		r.cycleHits++
		return resolution{}
	}
	if asked {
		return found
	}
	r.known[q] = inProgress
	before := r.cycleHits
	found = r.ofImport(q.module, imported)
	r.known[q] = found
	if r.cycleHits > before { // the result depends on where the cycle was entered
		delete(r.known, q)
	}
	return found
}

// namesOf returns the keys of an ES module's namespace, apart from those of dynamic stars.
func (r *resolver) namesOf(m int32) []string {
	names, known := r.names[m]
	if !known {
		names = slices.DeleteFunc(r.exportedNames(m), func(name string) bool { return !r.resolve(m, name).isFound() })
		r.names[m] = names
	}
	return names
}

// compareAsJavaScript orders by UTF-16 code units. Bytes give the same order below U+E000.
func compareAsJavaScript(a, b string) int {
	i := 0
	for i < len(a) && i < len(b) && a[i] == b[i] {
		i++
	}
	const firstByteOfE000 = 0xEE
	switch {
	case i == len(a) || i == len(b):
		return len(a) - len(b)
	case a[i] < firstByteOfE000 || b[i] < firstByteOfE000:
		return int(a[i]) - int(b[i])
	}
	return slices.Compare(utf16.Encode([]rune(a)), utf16.Encode([]rune(b)))
}
