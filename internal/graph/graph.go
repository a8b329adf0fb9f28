// Package graph turns rows into analysed modules whose require calls point at each other.
package graph

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/parallel"
	"github.com/packflat/packflat/internal/syntax"
)

// Row is one module as the input gives it.
type Row struct {
	ID, File, Source string
	Deps             map[string]string
	Expose           []string // the names by which other scripts can require it
	// Params names the wrapper's parameters if the row comes from a finished bundle.
	Params *[3]string
}

// Input is what a bundle is made from.
type Input struct {
	Rows []Row
	// Run lists the rows that are required when the bundle loads, in order.
	Run []int32
	// Exported lists the rows whose exports the bundle hands out after it has loaded, besides the exposed.
	Exported []int32
	Analysis analysis.Options
	Cache    *analysis.Cache
}

// Graph is the modules of a bundle.
type Graph struct {
	Modules       []Module
	Run, Exported []int32
	// Exposed maps names to modules, in the order of the rows.
	Exposed []Entry
	// TableReader is a module that reads browser-pack's module table, or -1.
	TableReader int32

	byID map[string]int32
}

// Module is a row with its facts.
type Module struct {
	*Row
	Facts *analysis.Module
	// Text is the module whose source Facts describes: itself, or the target of a dedupe stub.
	Text int32
	// Body is the first of the modules that share one function with this one, or -1.
	Body    int32
	Reached bool
	// Targets says what each of Facts.Sites requires.
	Targets []Target
	// Table lists what the module's own require function can find, if it needs one.
	Table []Entry
}

// Entry is a name and what it leads to.
type Entry struct {
	Name string
	Target
}

// Target is a module of the bundle, or else the id to ask the page for.
type Target struct {
	Module  int32 // -1 if it is not in the bundle
	Absence Absence
	Number  bool
	ID      string
}

// Absence is what the input says about a module that is not in the bundle.
type Absence uint8

// The kinds of absence.
const (
	External Absence = iota // it has an id, so another bundle holds it
	Excluded                // it has no entry in deps
	Unclear                 // its entry is false, which browserify --deps writes for both
)

// Dynamic reports whether the module's require function can be called with anything.
func (m *Module) Dynamic() bool {
	return m.Facts.RequireEscapes || m.Facts.Enclosure >= analysis.Sealed && m.Facts.Escape.Code != ""
}

// Problem is a fault at a place in a row's source.
type Problem struct {
	Module int32
	Offset int32 // -1 if it has no place
	Text   string
	Syntax bool
}

type builder struct {
	Graph
	input    *Input
	problems []Problem
}

// Build analyses the rows, in parallel, and resolves their require calls.
func Build(input *Input) (*Graph, []Problem) {
	b := &builder{input: input, Graph: Graph{Run: input.Run, Exported: slices.Clone(input.Exported), TableReader: -1}}
	b.index()
	b.followStubs()
	if len(b.problems) > 0 {
		return nil, b.problems
	}
	b.findCopies()
	if b.analyse(b.originals(), false); len(b.problems) > 0 {
		return nil, b.problems
	}
	for i := range b.Modules {
		b.Modules[i].Facts = b.Modules[b.Modules[i].Body].Facts
	}
	b.reach()
	if b.TableReader < 0 {
		b.shareBodies() // which can reach further modules
	}
	if b.TableReader >= 0 {
		b.keepTable()
	}
	if len(b.problems) > 0 {
		return nil, b.problems
	}
	return &b.Graph, nil
}

func (b *builder) index() {
	rows := b.input.Rows
	b.Modules, b.byID = make([]Module, len(rows)), make(map[string]int32, len(rows))
	for i := range rows {
		b.Modules[i] = Module{Row: &rows[i], Text: int32(i)}
		if first, ok := b.byID[rows[i].ID]; ok {
			b.problems = append(b.problems, Problem{Module: int32(i), Offset: -1,
				Text: fmt.Sprintf("rows %d and %d have the same id %s", first+1, i+1, strconv.Quote(rows[i].ID))})
		}
		b.byID[rows[i].ID] = int32(i)
	}
	for i := range rows {
		for _, name := range rows[i].Expose {
			if _, taken := b.byID[name]; !taken {
				b.byID[name] = int32(i)
			}
			b.Exposed = append(b.Exposed, Entry{name, Target{Module: b.byID[name]}})
			b.Exported = append(b.Exported, b.byID[name])
		}
	}
}

// analyse gives the modules their facts. The largest go first, so that no core is left waiting for one.
func (b *builder) analyse(modules []int32, sealed bool) {
	source := func(m int32) string { return b.Modules[b.Modules[m].Text].Source }
	slices.SortStableFunc(modules, func(x, y int32) int { return cmp.Compare(len(source(y)), len(source(x))) })
	failures := make([]error, len(modules))
	parallel.Each(len(modules), func(i int) {
		m, options := &b.Modules[modules[i]], b.input.Analysis
		if params := b.Modules[m.Text].Params; params != nil {
			options.Params, options.Renamed = *params, true
		}
		options.Sealed = sealed
		m.Facts, failures[i] = b.input.Cache.Analyze(source(modules[i]), options)
	})
	for i, err := range failures {
		if fault := (*syntax.Error)(nil); errors.As(err, &fault) {
			text := fault.Text
			if fault.ModuleSyntax {
				text += "; compile this file to CommonJS, or use --format esm --source-type module"
			}
			b.problems = append(b.problems, Problem{b.Modules[modules[i]].Text, int32(fault.Offset), text, true})
		}
	}
	slices.SortFunc(b.problems, func(x, y Problem) int { return cmp.Compare(x.Module, y.Module) })
}

// Resolve finds what require(name) gives in m, as browser-pack does: through deps, else by id.
func (g *Graph) Resolve(m *Module, name string, number bool) Target {
	id, listed := m.Deps[name]
	target := Target{Module: -1, ID: id, Number: IsNumber(id)}
	if id == "" {
		target = Target{Module: -1, ID: name, Number: number, Absence: Excluded}
		if listed {
			target.Absence = Unclear
		} else if number {
			target.Absence = External
		}
	}
	if found, ok := g.byID[target.ID]; ok {
		return Target{Module: found}
	}
	return target
}

// IsNumber reports whether an id spells a whole number.
func IsNumber(id string) bool {
	for i := range len(id) {
		if id[i] < '0' || id[i] > '9' {
			return false
		}
	}
	return id != "" && len(id) < 16 && (id[0] != '0' || id == "0")
}

// reach resolves the requires of every module that the entries and exposed modules lead to.
func (b *builder) reach() {
	parallel.Each(len(b.Modules), func(i int) { b.link(&b.Modules[i]) })
	var pending []int32
	visit := func(m int32) {
		if m >= 0 && !b.Modules[m].Reached {
			b.Modules[m].Reached = true
			pending = append(pending, m)
		}
	}
	for _, m := range slices.Concat(b.Run, b.Exported) {
		visit(m)
	}
	for len(pending) > 0 {
		index := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		m := &b.Modules[index]
		if m.Facts.Enclosure == analysis.Table && (b.TableReader < 0 || index < b.TableReader) {
			b.TableReader = index
		}
		for i, target := range m.Targets {
			if !m.Facts.Parts[m.Facts.Sites[i].Part].Dropped {
				visit(target.Module)
			}
		}
		for _, entry := range m.Table {
			visit(entry.Module)
		}
	}
}

// link fills in a module's Targets and Table.
func (b *builder) link(m *Module) {
	m.Targets, m.Table = make([]Target, len(m.Facts.Sites)), nil
	for i, site := range m.Facts.Sites {
		m.Targets[i] = b.Resolve(m, site.Specifier, site.Number)
	}
	if !m.Dynamic() && m.Facts.Enclosure < analysis.Sealed {
		return
	}
	targets := map[string]Target{}
	if m.Dynamic() {
		for name := range m.Deps {
			if name != "dup" || m.Row == b.Modules[m.Text].Row {
				targets[name] = b.Resolve(m, name, false)
			}
		}
	}
	for i, site := range m.Facts.Sites {
		targets[site.Specifier] = m.Targets[i]
	}
	for _, name := range slices.Sorted(maps.Keys(targets)) {
		m.Table = append(m.Table, Entry{name, targets[name]})
	}
}

// keepTable leaves every row as it is, dedupe stubs too, since a module can look at any of them.
func (b *builder) keepTable() {
	reader := b.Modules[b.TableReader].Text
	all := make([]int32, len(b.Modules))
	for i := range b.Modules {
		all[i], b.Modules[i].Text, b.Modules[i].Body, b.Modules[i].Reached = int32(i), int32(i), -1, true
	}
	b.TableReader = reader
	b.analyse(all, true)
	for i := range b.Modules {
		m := &b.Modules[i]
		m.Table = nil
		for _, name := range slices.Sorted(maps.Keys(m.Deps)) {
			m.Table = append(m.Table, Entry{name, b.Resolve(m, name, false)})
		}
	}
}

// NoOffset is the offset of something that has no place in the source.
const NoOffset int32 = -1

// InBundle reports whether the target is a module of the graph.
func (t Target) InBundle() bool { return t.Module >= 0 }

// SharesBody reports whether the module shares one function with identical modules.
func (m *Module) SharesBody() bool { return m.Body >= 0 }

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
func (g *Graph) Label(m int32) string { return cmp.Or(g.Modules[m].File, g.Modules[m].ID) }

// NoModule stands for no module of the graph.
const NoModule int32 = -1
