// Package graph turns rows into analysed modules, and resolves each require and import to its target.
//
// A row is a module as browserify gives it: an id, a source, and the id for each name that it requires. A
// target is another module of the graph, or an external that the output has to get from elsewhere (resolve.go).
// Modules that no entry or exposed module reaches are left out.
//
// Modules with the same source, including browserify's dedupe stubs (stubs.go), are analysed once. They either
// stay separate copies, or share a body: one function that runs once for each of them (copies.go).
package graph

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
)

// NoModule stands for no module of the graph, and NoOffset for no place in a source.
const (
	NoModule int32 = -1
	NoOffset int32 = -1
)

// Row is one module as the input gives it.
type Row struct {
	ID, File, Source string
	Deps             map[string]string
	Expose           []string // the names by which other scripts can require it
	// Imports is like Deps for import and import(), and takes precedence. An empty id leaves an
	// import() to the host.
	Imports map[string]string
	Type    analysis.SourceType
	// DeclaredSideEffectFree is the input's promise. Package esm decides Module.SideEffectFree from it.
	DeclaredSideEffectFree bool
	Sheet                  bool // it stands for a style sheet
	// Params names the wrapper's parameters if the row comes from a finished bundle.
	Params *[3]string
}

// Input is what a bundle is made from.
type Input struct {
	Rows []Row
	// Run lists the rows that are required when the bundle loads, in order.
	Run []int32
	// Exported lists the rows whose exports the bundle returns after it has loaded, besides the exposed.
	Exported []int32
	Analysis analysis.Options
	Cache    *analysis.Cache
	// RerunAfterThrow asks for what Node.js does with a module that has thrown (reruns.go).
	RerunAfterThrow bool
	// Refine, if it is set, sees the graph once its requires are resolved, and may ask for some modules to be
	// analysed again with other defines. Those must not change what the modules do.
	Refine func(*Graph) map[int32]*analysis.Defines
}

// Graph is the modules of a bundle.
type Graph struct {
	Modules []Module
	// Run and Exported are as in Input, but Exported has the exposed modules too.
	Run, Exported []int32
	// Exposed maps names to modules, in the order of the rows.
	Exposed []Entry
	// TableReader is a module that reads browser-pack's module table, or NoModule.
	TableReader int32

	// Package esm sets these. RuntimeModules is how many of those Run starts with. An import() can run its module
	// once Run has come to the index ImportsFrom.
	RuntimeModules, ImportsFrom int
	// NamedExports and ExportedStars are the exports of a bundle that is an ES module.
	NamedExports  []Export
	ExportedStars []Star
	// Split says that the output is several files. If more than one of them is an entry, Run has a module with
	// the role Starter for each.
	Split bool

	byID map[string]int32
}

// Module is a row with its facts.
type Module struct {
	*Row
	Facts *analysis.Module
	// Text is the module whose source Facts describes: itself, or the target of a dedupe stub.
	Text int32
	// Body is the first of the modules that share one function with this one, or NoModule.
	Body    int32
	Reached bool
	// Targets says what each of Facts.Sites requires.
	Targets []Target
	// Table lists what the module's own require function can find. Most need none: all their calls are replaced.
	Table []Entry

	// Package esm sets these.
	Links             []Link     // by binding
	Synthetic         *Synthetic // nil for a module of the input
	Async             *Async     // nil if it is synchronous, or its await stays at the bundle's top level
	UsableBeforeStart bool       // an import cycle can reach its variables before it has started
	Cycle             Cycle      // of imports
	SideEffectFree    bool       // its effects count only if one of its variables is used
	UsedWithImporter  bool       // only side-effect-free modules depend on it, and it is used whenever one of them is
	// RunsWith lists the side-effect-free modules that run if it does, though it may use none of their variables.
	RunsWith []int32
}

// Entry is a name and what it leads to.
type Entry struct {
	Name string
	Target
}

// Target is a module of the bundle, or else the id to ask the page for.
type Target struct {
	Module    int32 // NoModule if it is not in the bundle
	Exclusion Exclusion
	Number    bool // the id is a number, not a string
	ID        string
}

// Exclusion is what the input says about a module that is not in the bundle.
type Exclusion uint8

// The exclusions.
const (
	External Exclusion = iota // it has an id, so it is in another bundle
	Excluded                  // it has no entry in deps
	Unclear                   // its entry is false, which browserify --deps writes for both
)

// Problem is a fault at a place in a row's source.
type Problem struct {
	Module int32
	Offset int32 // NoOffset if it has no place
	Text   string
}

// Dynamic reports whether the module's require function can be called with anything:
//
//	require(name)
//	load(require)
func (m *Module) Dynamic() bool {
	// One that is sealed only to share its body has no cause, and all its calls are known.
	hidesItsCalls := m.Facts.Wrapping >= analysis.Sealed && m.Facts.WrapCause.Code != ""
	return m.Facts.RequireEscapes || hidesItsCalls
}

// InstalledPackage returns the name of the package in node_modules that contains the row's file, or "".
func (r *Row) InstalledPackage() string {
	const folder = "/node_modules/"
	file := filepath.ToSlash(r.File)
	inside, isInstalled := strings.CutPrefix(file, folder[1:])
	if at := strings.LastIndex(file, folder); at >= 0 {
		inside = file[at+len(folder):]
	} else if !isInstalled {
		return ""
	}
	name, rest, _ := strings.Cut(inside, "/")
	if strings.HasPrefix(name, "@") {
		inScope, _, _ := strings.Cut(rest, "/")
		return name + "/" + inScope
	}
	return name
}

// InBundle reports whether the target is a module of the graph.
func (t Target) InBundle() bool { return t.Module != NoModule }

// SharesBody reports whether the module shares one function with identical modules.
func (m *Module) SharesBody() bool { return m.Body != NoModule }

// BodyOf returns the module whose function m runs.
func (g *Graph) BodyOf(m int32) int32 {
	if g.Modules[m].SharesBody() {
		return g.Modules[m].Body
	}
	return m
}

// CallsOwnRequire reports whether a require function of the module's own would ever be called.
func (m *Module) CallsOwnRequire() bool { return len(m.Table) > 0 || m.Dynamic() }

// Problem returns a problem at an offset in the module's text.
func (m *Module) Problem(offset int32, text string) Problem {
	return Problem{Module: m.Text, Offset: offset, Text: text}
}

// Label names a module in printed forms.
func (g *Graph) Label(m int32) string {
	if g.Modules[m].Synthetic != nil {
		return g.Modules[m].ID
	}
	return cmp.Or(g.Modules[m].File, g.Modules[m].ID)
}

// KeepsTable reports whether every module has to stay wrapped, since a module reads the module table.
func (g *Graph) KeepsTable() bool { return g.TableReader != NoModule }
