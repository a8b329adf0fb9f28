package emit

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// printBundle prints the bundle's own scope: factories first, then the modules. tail prints what
// follows them, and may still ask for helpers.
func (e *emitter) printBundle(tail func()) {
	if e.layouts[0].strict {
		e.write("\"use strict\";\n")
	}
	fillHelpers, fillHead := e.reserve(), e.reserve()
	e.symbolsByRegion = make([][]plan.Symbol, len(e.layouts))
	for symbol, live := range e.shaken.LiveSymbols {
		owner := e.owners[symbol]
		if int32(symbol) < e.plan.Symbols && e.binding(plan.Symbol(symbol)).Kind == analysis.KindImport || e.plan.Modules[owner].Facts.Enclosure != analysis.Flat {
			continue
		}
		if region := e.plan.Places[owner].Region; live {
			if e.crossesRegions[symbol] {
				region = 0
			}
			e.symbolsByRegion[region] = append(e.symbolsByRegion[region], plan.Symbol(symbol))
		}
	}
	for r := 1; r < len(e.layouts); r++ {
		if e.regionIsLive(r) {
			e.printFactory(r)
		}
	}
	e.printStatements(0)
	e.module = -1
	tail()
	fillHead(e.undeclared(0))
	fillHelpers(e.helperText())
}

// undeclared returns the declaration of the region's symbols that none of its statements declares.
func (e *emitter) undeclared(region int) string {
	var names []string
	for _, symbol := range e.symbolsByRegion[region] {
		if !e.declared[symbol] {
			names = append(names, e.names[symbol])
		}
	}
	if len(names) == 0 {
		return ""
	}
	return "var " + strings.Join(names, ", ") + ";\n"
}

func (e *emitter) printStatements(region int) {
	statements, island, joined := e.layouts[region].statements, int32(0), false
	for i := range statements {
		s := &statements[i]
		if s.island != island {
			e.module = -1
			if island != 0 {
				e.write("})();\n")
			}
			if island = s.island; island != 0 {
				e.write("(function () {\n\"use strict\";\n")
			}
		}
		e.module = s.Module
		switch site, holds := s.Holds(); {
		case holds:
			module := &e.plan.Modules[s.Module]
			e.assign(s, e.plan.Symbol(s.Module, module.Facts.Sites[site].Holder), e.required(s.Module, module.Targets[site]))
		case s.Part == plan.Prologue:
			e.licences(s.Module)
			e.printPrologue(s)
		case s.Part == plan.CallFactory:
			e.write(e.names[e.plan.Factory(s.Module)], "();\n")
		default:
			var next *statement
			if i+1 < len(statements) && statements[i+1].Part >= 0 {
				next = &statements[i+1]
			}
			joined = e.printPart(s, next, joined)
		}
	}
	if e.module = -1; island != 0 {
		e.write("})();\n")
	}
}

func (e *emitter) assign(s *statement, symbol plan.Symbol, value string) {
	if !e.mustLift(s, symbol) {
		e.declared[symbol] = true
		e.write("var ")
	}
	e.write(e.names[symbol], " = ", value, ";\n")
}

// required returns the expression for a require in module m.
func (e *emitter) required(m int32, target graph.Target) string {
	if target.Module < 0 {
		return e.absent(m, target)
	}
	return e.exportsOf(target.Module)
}

func (e *emitter) exportsOf(m int32) string {
	text, _ := e.spell(e.plan.Exports(m))
	return text
}

// printPrologue makes what the module uses of exports, this, module and require.
func (e *emitter) printPrologue(s *statement) {
	m := s.Module
	facts, place := e.plan.Modules[m].Facts, &e.plan.Places[m]
	var done []plan.Symbol
	assign := func(binding int32, value func() string) {
		symbol := e.plan.Symbol(m, binding)
		if !e.shaken.LiveSymbols[symbol] || slices.Contains(done, symbol) {
			return
		}
		done = append(done, symbol)
		e.assign(s, symbol, value())
	}
	object := "{}"
	if place.Factory {
		// The parameters are there already; this is a copy that stays when exports is assigned to.
		done = append(done, e.plan.Symbol(m, analysis.BindModule), e.plan.Symbol(m, analysis.BindExports))
		object = "this"
	}
	first := func() string {
		value := object
		object = e.names[done[len(done)-1]]
		return value
	}
	assign(analysis.BindThis, first)
	assign(analysis.BindExports, first)
	assign(analysis.BindModule, func() string { return "{ exports: " + object + " }" })
	if facts.InitialExportsSeen {
		assign(analysis.BindModuleExports, first)
	}
	assign(analysis.BindRequire, func() string { return "(0, " + e.requireFunction(m) + ")" })
}

func (e *emitter) printFactory(region int) {
	m := e.plan.Regions[region].Module
	module := &e.plan.Modules[m]
	facts := module.Facts
	e.module, e.declared[e.plan.Factory(m)] = m, true
	if facts.Enclosure != analysis.Flat {
		e.licences(m)
	}
	if facts.Enclosure >= analysis.Sealed {
		e.printSealed(m)
		return
	}
	e.write("var ", e.names[e.plan.Factory(m)], " = ", e.helper(&e.helpers.factory, "createModuleFactory"), "(")
	if facts.Enclosure == analysis.Scoped {
		// Its require function is made outside, where its own names cannot hide others.
		e.editRefs(m, &facts.Parts[0], -1)
		e.printFunction(module, facts.Params[1:])
		e.write(");\n")
		if symbol := e.plan.Symbol(m, analysis.BindRequire); e.shaken.LiveSymbols[symbol] {
			e.write("var ", e.names[symbol], " = (0, ", e.requireFunction(m), ");\n")
		}
		return
	}
	params := []string{"", ""}
	for i, binding := range []int32{analysis.BindModule, analysis.BindExports} {
		symbol := e.plan.Symbol(m, binding)
		params[i], e.declared[symbol] = e.names[symbol], true
	}
	if params[0] == "" && params[1] != "" {
		params[0] = e.helper(&e.helpers.unused, "_module")
	}
	e.write("function (", parameters(params), ") {\n")
	if e.layouts[region].strict {
		e.write("\"use strict\";\n")
	}
	fillHead := e.reserve()
	e.printStatements(region)
	fillHead(e.undeclared(region))
	e.module = m
	e.write("});\n")
}

func parameters(names []string) string {
	if i := slices.Index(names, ""); i >= 0 {
		names = names[:i]
	}
	return strings.Join(names, ", ")
}

// printSealed prints the factory of a module whose function is as browser-pack has it.
func (e *emitter) printSealed(m int32) {
	module := &e.plan.Modules[m]
	owner := m
	if module.Body >= 0 {
		owner = module.Body
	}
	outside := module.Facts.Enclosure == analysis.Eval && e.options.Format != Module
	if _, named := e.bodies[owner]; !named && (outside || module.Body >= 0) {
		e.bodies[owner] = e.namer.fresh(e.nameOfModule(m)+"_body", func(name string) bool { return e.isFree(name, e.plan.Factory(m)) })
		if outside {
			e.outside = append(e.outside, owner)
		} else {
			e.write("var ", e.bodies[owner], " = ")
			e.printWhole(&e.plan.Modules[owner])
			e.write(";\n")
		}
	}
	e.write("var ", e.names[e.plan.Factory(m)], " = ", e.helper(&e.helpers.factory, "createModuleFactory"), "(")
	if name, named := e.bodies[owner]; named {
		e.write(name)
	} else {
		e.printWhole(module)
	}
	e.helpers.passesRequire = true
	e.write(", ", e.requireFunction(m), ");\n")
}

// printWhole prints a module in the function that browser-pack would give it.
func (e *emitter) printWhole(module *graph.Module) { e.printFunction(module, module.Facts.Params[:]) }

func (e *emitter) printFunction(module *graph.Module, params []string) {
	e.write("function (", parameters(params), ") {")
	if module.Facts.StrictFromOutside {
		e.write(` "use strict";`)
	}
	e.write("\n")
	e.copyRange(module, 0, int32(len(module.Facts.Tree.Source)))
	e.write("\n}")
}

// requireFunction returns a module's own require.
func (e *emitter) requireFunction(m int32) string {
	module := &e.plan.Modules[m]
	if len(module.Table) == 0 && !module.Dynamic() {
		return "1" // it is never called
	}
	var text strings.Builder
	id := e.helper(&e.helpers.id, "id")
	text.WriteString("function (" + id + ") {\n")
	if len(module.Table) > 0 {
		text.WriteString("  switch (\"\" + " + id + ") {\n")
		for _, entry := range module.Table {
			value := e.required(m, entry.Target)
			text.WriteString("    case " + syntax.Quote(entry.Name) + ": return " + value + ";\n")
		}
		text.WriteString("  }\n")
	}
	if module.Dynamic() {
		text.WriteString("  return " + e.helper(&e.helpers.require, "requireById") + "(" + id + ");\n")
	}
	return text.String() + "}"
}
