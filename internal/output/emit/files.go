package emit

import (
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/chunk"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/output/layout"
)

// FileText is one file of a split output, without the URLs of the others, since those depend on their text.
type FileText struct {
	pieces []remap.Piece
	urls   []urlPlace
}

// urlPlace is a piece that is the URL of a file, or of a group of sheets.
type urlPlace struct {
	piece, index int
	isSheet      bool
}

// WithURLs returns the whole text.
func (t FileText) WithURLs(ofFile, ofSheetGroup func(int) string) []remap.Piece {
	pieces := slices.Clone(t.pieces)
	for _, place := range t.urls {
		urlOf := ofFile
		if place.isSheet {
			urlOf = ofSheetGroup
		}
		pieces[place.piece].Text = syntax.Quote(urlOf(place.index))
	}
	return pieces
}

// filePrinter writes the files of a split output.
type filePrinter struct {
	*regionPrinter
	options  *format.Options
	split    *chunk.Output
	minifies bool
	// exportNames has the name under which its file exports each variable.
	exportNames map[chunk.Variable]string
	routeKeys   []string
	checked     map[int32][]plan.Symbol // by file
	bodies      map[int32]externals.Body

	// These are for the file at hand.
	file       *chunk.File
	uses       hostUses
	firstPiece int
	urls       []urlPlace
}

// Folder is what a split output adds to Input.
type Folder struct {
	Split    *chunk.Output
	Tops     []string // each file's format.Options.Top
	Minifies bool     // the text will be minified
}

// Files writes a split output, and copies what it can from an earlier one. The bundle has the pieces of all its
// files. fileOf names a module of the input.
func Files(in Input, folder Folder, fileOf func(module int32) string, earlier Earlier) (*Bundle, []FileText) {
	split, tops := folder.Split, folder.Tops
	p := &filePrinter{
		regionPrinter: newRegionPrinter(in, newOutputAfter(in.Code.Graph, earlier)), options: in.Options, split: split, minifies: folder.Minifies,
		routeKeys: routeKeys(split.Routes, fileOf), checked: map[int32][]plan.Symbol{}, bodies: map[int32]externals.Body{},
	}
	p.nameExports()
	for _, symbol := range in.Code.Outside.TDZCheckedSymbols() {
		p.checked[in.Code.FileOf(symbol)] = append(p.checked[in.Code.FileOf(symbol)], symbol)
	}
	for _, body := range in.Needs.Helpers.Bodies {
		p.bodies[body.Module] = body
	}
	texts, ends := make([]FileText, len(split.Files)), []int{0}
	for i := range split.Files {
		p.file, p.firstPiece, p.urls = &split.Files[i], len(p.out.Pieces), nil
		p.place, p.uses = placeOf(p.file, tops[i], p.node), findHostUses(in.Code, split.ModulesIn(p.file))
		if in.Options.Kind == format.Module {
			p.writeModule()
		} else {
			p.writeCommonJS()
		}
		texts[i].urls, ends = p.urls, append(ends, len(p.out.Pieces))
	}
	for i := range texts {
		texts[i].pieces = p.out.Pieces[ends[i]:ends[i+1]]
	}
	return p.out.bundle(), texts
}

func (p *filePrinter) variableName(v chunk.Variable) string {
	switch v.Kind {
	case chunk.Symbol:
		return p.name(plan.Symbol(v.Index))
	case chunk.FactoryHelper:
		return p.names.Helpers.Factory
	case chunk.ESFactoryHelper:
		return p.names.Helpers.ESFactory
	case chunk.Scheduler:
		return p.names.Helpers.Scheduler
	case chunk.CheckingRuntime:
		return p.instrumentation.Name
	case chunk.External:
		return p.names.Externals[p.needs.Imports[v.Index].External.ID].Value
	case chunk.Body:
		return p.names.Bodies[v.Index]
	}
	return p.names.Shared[v]
}

// nameExports numbers those of each file if the output is to be minified, since no minifier can shorten them.
func (p *filePrinter) nameExports() {
	p.exportNames = map[chunk.Variable]string{}
	for i := range p.split.Files {
		for number, v := range p.split.Files[i].Exports {
			p.exportNames[v] = p.variableName(v)
			if p.minifies {
				p.exportNames[v] = shortName(number)
			}
		}
	}
}

// shortName returns a, b, … Z, aa, ba and so on. An export may be named like a keyword.
func shortName(number int) (name string) {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	for ; number >= 0; number = number/len(letters) - 1 {
		name += string(letters[number%len(letters)])
	}
	return name
}

func (p *filePrinter) writeURL(file int) { p.writeURLPlace(urlPlace{index: file}) }

func (p *filePrinter) writeURLPlace(place urlPlace) {
	place.piece = len(p.out.Pieces) - p.firstPiece
	p.urls = append(p.urls, place)
	p.out.write(`""`)
}

func (p *filePrinter) writeModule() {
	p.writeHostImports()
	for _, imported := range p.file.Imports {
		clauses := make([]string, len(imported.Variables))
		for i, v := range imported.Variables {
			clauses[i] = renaming(p.exportNames[v], p.variableName(v))
		}
		p.out.write("import ")
		if len(clauses) > 0 {
			p.out.write("{ ", strings.Join(clauses, ", "), " } from ")
		}
		p.writeURL(imported.File)
		p.out.write(";\n")
	}
	p.writeBody(func() {})
	if p.file.Entry != chunk.NoEntry {
		writeExports(p.out, p.exprPrinter, p.file.Entry, p.options)
		return
	}
	clauses := make([]string, len(p.file.Exports))
	for i, v := range p.file.Exports {
		clauses[i] = renaming(p.variableName(v), p.exportNames[v])
	}
	p.out.write("export {", strings.Join(clauses, ", "), "};\n")
}

// usesHost reports whether the file at hand needs hostHelperText.
func (p *filePrinter) usesHost() bool {
	mayBeMain := p.file.Entry != chunk.NoEntry && p.needs.Helpers.InNode // which other files learn from it
	return p.file.UsesHost || mayBeMain || p.uses.entryFinder || p.uses.paths && p.place.top != ""
}

func (p *filePrinter) writeHostImports() {
	var stars []int32
	if p.file.Entry != chunk.NoEntry {
		stars = p.needs.Exports[p.file.Entry].Stars
	}
	if p.usesHost() {
		writeImportOfCreateRequire(p.out, p.exprPrinter)
	}
	for _, i := range p.file.HostImports {
		switch statement := p.needs.Imports[i]; {
		case statement.External == nil:
			writeDeclaredImport(p.out, p.exprPrinter, statement, func(symbol plan.Symbol) bool { return p.file.HostSymbols[symbol] }, stars)
		case slices.Contains(p.file.Declares, chunk.Variable{Kind: chunk.External, Index: int32(i)}):
			writeRequiredImport(p.out, p.exprPrinter, statement, p.names.Externals[statement.External.ID].Namespace)
		default:
			writeRequiredImport(p.out, p.exprPrinter, statement, "")
		}
	}
}

func (p *filePrinter) writeCommonJS() {
	p.holders = map[plan.Symbol]string{}
	s := script{writeBody: func(valuePrefix string) {
		p.writeBody(p.writeRequires)
		if p.file.Entry != chunk.NoEntry {
			p.out.write(valuePrefix, p.exportsOf(p.options.Entries[p.file.Entry].Main), ";\n")
			return
		}
		p.out.write(valuePrefix, "{\n")
		for _, v := range p.file.Exports {
			if p.mayChange(v) {
				p.out.write("  get ", p.exportNames[v], "() { return ", p.variableName(v), "; },\n")
			} else {
				p.out.write("  ", p.exportNames[v], ": ", p.variableName(v), ",\n")
			}
		}
		p.out.write("};\n")
	}}
	s.addOutside(p.declaredBodies(), p.names)
	writeScript(p.out, p.options, s)
}

// writeRequires loads the files that one imports, and copies the variables that have their last value.
func (p *filePrinter) writeRequires() {
	if len(p.file.Imports) == 0 {
		return
	}
	var copies []string
	p.out.write("var ", p.names.Helpers.Chunks, " = [")
	for i, imported := range p.file.Imports {
		if i > 0 {
			p.out.write(", ")
		}
		p.out.write("require(")
		p.writeURL(imported.File)
		p.out.write(")")
		for _, v := range imported.Variables {
			value := p.names.Helpers.Chunks + "[" + strconv.Itoa(i) + "]." + p.exportNames[v]
			if p.mayChange(v) {
				p.holders[plan.Symbol(v.Index)] = value
			} else {
				copies = append(copies, p.variableName(v)+" = "+value)
			}
		}
	}
	p.out.write("];\n", declaration(copies))
}

// mayChange reports whether a variable can get another value once its file has loaded.
func (p *filePrinter) mayChange(v chunk.Variable) bool {
	symbol := plan.Symbol(v.Index)
	switch {
	case v.Kind != chunk.Symbol || symbol == p.code.Factory(p.code.Owner(symbol)):
		return false
	case !p.code.IsAtTopLevel(symbol) || p.code.IsExport(symbol):
		return true
	}
	binding := p.code.Binding(symbol)
	isOwn := int32(symbol)-p.code.Places[p.code.Owner(symbol)].FirstSymbol >= analysis.FirstOwnBinding
	return !isOwn || binding.NestedWrite
}

// writeBody writes all but the imports and exports of an ES module. writeFirst comes after any directive.
func (p *filePrinter) writeBody(writeFirst func()) {
	top := &p.layout.Regions[p.file.TopLevel]
	p.out.write(directive(top))
	writeFirst()
	p.out.write(p.declaredHelpers())
	for _, body := range p.declaredBodies() {
		p.writeSharedBody(body)
	}
	p.writeRoutes()
	p.out.write(p.topVars(top))
	p.writeFactories(p.file.Factories, nil)

	// A delayed region may run at once and need the top level, and a starter may need a delayed region.
	start := slices.IndexFunc(top.Statements, func(s layout.Statement) bool { return p.code.Modules[s.Module].Is(graph.Starter) })
	if start < 0 {
		start = len(top.Statements)
	}
	p.writeInBatches(top.Statements[:start])
	p.markSeam(layout.NoStrictIIFE)
	for _, region := range p.file.Delayed {
		p.writeDelayed(region)
	}
	p.writeStatements(top.Statements[start:])
}

func (p *filePrinter) declaredBodies() (bodies []externals.Body) {
	for _, v := range p.file.Declares {
		if v.Kind == chunk.Body {
			bodies = append(bodies, p.bodies[v.Index])
		}
	}
	return bodies
}

func (p *filePrinter) declaredHelpers() string {
	var text strings.Builder
	var required []externals.Import
	if p.usesHost() {
		text.WriteString(hostHelperText(p.exprPrinter, p.options))
	}
	if p.uses.meta {
		text.WriteString(metaText(p.exprPrinter, p.options))
	}
	for _, v := range p.file.Declares {
		switch name := p.variableName(v); v.Kind {
		case chunk.FactoryHelper:
			text.WriteString(factoryText(name, &p.needs.Helpers, p.node))
		case chunk.ESFactoryHelper:
			text.WriteString(esFactoryText(name, p.needs.Helpers.CyclesFail))
		case chunk.Scheduler:
			text.WriteString("var " + name + scheduler)
		case chunk.CheckingRuntime:
			text.WriteString(p.instrumentation.Runtime)
		case chunk.RouteTable:
			text.WriteString(routeTableText(name))
		case chunk.External:
			required = append(required, p.needs.Imports[v.Index])
		case chunk.TDZChecks:
			text.WriteString(tdzChecksText(p.exprPrinter, p.checked[v.Index]))
		case chunk.DelayedQueue:
			text.WriteString("var " + name + " = [];\n")
		}
	}
	if len(required) > 0 {
		text.WriteString(importedValuesText(p.exprPrinter, required))
	}
	return text.String()
}

// queueOf returns the array in which the delayed regions of module m's factory wait, or "" if it has none.
func (s exprPrinter) queueOf(m int32) string {
	return s.names.Shared[chunk.Variable{Kind: chunk.DelayedQueue, Index: s.code.Places[m].Region}]
}

func (p *filePrinter) writeDelayed(r int32) {
	region := &p.layout.Regions[r]
	p.out.write(p.queueOf(p.code.Regions[r].Module), ".push(function () {\n", directive(region), p.topVars(region))
	p.writeInFactory(region.Statements)
	p.out.write("});\n")
	p.markSeam(layout.NoStrictIIFE)
}

// writeEndOfDelay ends a factory: it runs the regions that wait for it, and has any later one run at once.
func (r *regionPrinter) writeEndOfDelay(m int32) {
	if queue := r.queueOf(m); queue != "" {
		r.out.write(queue, ".forEach(", queue, ".push = function (run) { run(); });\n")
	}
}
