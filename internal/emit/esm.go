package emit

import (
	"strings"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// ESOptions says what an ES module imports and exports.
type ESOptions struct {
	Names       []string // the properties of Main's exports that are exported by name
	NodeInterop bool
	ImportAs    map[string]string
}

func (e *emitter) printModule() {
	e.checkModules()
	e.orderImports()
	fillImports := e.reserve()
	e.printBundle(e.printExports)
	fillImports(e.importText())
}

// checkModules reports what cannot be, or is not the same, in an ES module.
func (e *emitter) checkModules() {
	for m := range e.plan.Modules {
		module, place := &e.plan.Modules[m], &e.plan.Places[m]
		if !module.Reached {
			continue
		}
		report := func(list *[]graph.Problem, offset int32, text string) {
			if module.Body < 0 || module.Body == int32(m) {
				*list = append(*list, graph.Problem{Module: module.Text, Offset: offset, Text: text})
			}
		}
		for _, problem := range module.Facts.Problems {
			switch {
			case !e.shaken.LiveUnits[place.FirstUnit+problem.Unit]:
			case problem.Fatal:
				report(&e.Errors, problem.Offset, problem.Text+", and an ES module is strict; change this code, leave the module out with browserify's -x, or use another --format")
			default:
				report(&e.Warnings, problem.Offset, problem.Text)
			}
		}
		es := &module.Facts.ES
		if es.FirstExport > 0 && int32(m) != e.options.Main {
			report(&e.Errors, es.FirstExport-1, "only the entry can have export declarations; compile this file to CommonJS")
		}
		if place.Region != 0 && es.FirstAwait > 0 {
			report(&e.Errors, es.FirstAwait-1, "top-level await cannot be kept, since this module is loaded on demand, is in a cycle or needs a function scope")
		} else if place.Region != 0 && es.FirstExport > 0 {
			report(&e.Errors, es.FirstExport-1, "exports cannot be kept, since the entry is part of a require cycle")
		}
		for _, declaration := range es.Imports {
			if e.plan.Resolve(module, declaration.Specifier, false).Module >= 0 {
				report(&e.Errors, declaration.Offset, "this module is in the bundle, and imports are kept as they are; use require for it")
			}
		}
	}
}

// exportName spells a name for an import or export clause.
func exportName(name string) string {
	if syntax.IsIdentifierName(name) {
		return name
	}
	return syntax.Quote(name)
}

func (e *emitter) printExports() {
	var clauses []string
	exported := map[string]bool{}
	export := func(variable, name string) {
		if exported[name] = true; variable == name {
			clauses = append(clauses, name)
		} else {
			clauses = append(clauses, variable+" as "+exportName(name))
		}
	}
	newVariable := func(name string) string {
		return e.namer.fresh(identifierFrom(name), func(name string) bool {
			_, taken := e.namer.taken[name]
			return !taken
		})
	}
	available := func(name string) bool { return !exported[name] && utf8.ValidString(name) }

	main := e.options.Main
	if main >= 0 {
		for _, declared := range e.plan.Modules[main].Facts.ES.Exports {
			export(e.names[e.plan.Symbol(main, declared.Binding)], declared.Name)
		}
	}
	for _, entry := range e.plan.Exposed {
		if available(entry.Name) && (entry.Name != "default" || main < 0) {
			variable := newVariable(stem(entry.Name))
			value := e.exportsOf(entry.Module)
			e.write("const ", variable, " = ", value, ";\n")
			export(variable, entry.Name)
		}
	}
	if main >= 0 && HasExports(e.plan.Modules[main].Facts) {
		value := e.exportsOf(main)
		var variables, keys []string
		for _, name := range e.options.ES.Names {
			if available(name) && name != "default" {
				variables, keys = append(variables, newVariable(name)), append(keys, syntax.Quote(name))
				export(variables[len(variables)-1], name)
			}
		}
		if len(keys) > 0 {
			// As in Node.js, a getter that throws gives undefined.
			key := newVariable("key")
			e.write("const [", strings.Join(variables, ", "), "] = [", strings.Join(keys, ", "), "].map(", key, " => {\n",
				"  try { return ", value, "[", key, "]; } catch {}\n});\n")
		}
		if !e.options.ES.NodeInterop {
			value = value + "?.__esModule ? " + value + ".default : " + value
		}
		e.write("export default ", value, ";\n")
	}
	e.write("export {", strings.Join(clauses, ", "), "};\n")
}

// HasExports reports whether a module can have CommonJS exports.
func HasExports(facts *analysis.Module) bool {
	uses := facts.Enclosure >= analysis.Sealed
	for _, binding := range facts.Bindings[analysis.BindModule:analysis.FirstOwnBinding] {
		uses = uses || binding.Used
	}
	return uses && facts.ES.FirstExport == 0
}

// eachRunning visits the parts of the live regions, as near as can be to the order in which they run.
func (e *emitter) eachRunning(region int, seen []bool, visit func(plan.Item)) {
	if seen[region] {
		return
	}
	seen[region] = true
	for _, item := range e.plan.Regions[region].Items {
		if item.Part == plan.CallFactory {
			e.eachRunning(int(e.plan.Places[item.Module].Region), seen, visit)
		} else if item.Part >= plan.Prologue {
			visit(item)
		}
	}
}
