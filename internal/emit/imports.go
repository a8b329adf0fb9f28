package emit

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// imports is what an ES module loads before it runs.
type imports struct {
	list []*imported // in the order of their first require
	byID map[string]*imported
	// defaults holds the roots whose key "default" each module reads.
	defaults map[*analysis.Module]map[refRoot]bool
}

// refRoot is a binding, or else a require site.
type refRoot struct{ binding, site int32 }

// imported is an external module, or else an import declaration of a module's own.
type imported struct {
	id, namespace, value string
	certain              bool // some require of it is certain to run
	wantsDefault         bool
	used                 bool
	module, offset       int32
	declaration          *analysis.Import
}

// orderImports lists the external modules, following factories as they are first called.
func (e *emitter) orderImports() {
	e.imports.byID, e.imports.defaults = map[string]*imported{}, map[*analysis.Module]map[refRoot]bool{}
	seen := make([]bool, len(e.plan.Regions))
	note := func(m int32, target graph.Target, offset int32, certain bool) *imported {
		entry := e.imports.byID[target.ID]
		if entry == nil {
			entry = &imported{id: target.ID, module: m, offset: offset}
			e.imports.byID[target.ID], e.imports.list = entry, append(e.imports.list, entry)
		}
		entry.certain = entry.certain || certain
		return entry
	}
	var visit func(item plan.Item)
	visit = func(item plan.Item) {
		module := &e.plan.Modules[item.Module]
		if item.Part == plan.Prologue {
			for i := range module.Facts.ES.Imports {
				e.imports.list = append(e.imports.list, &imported{module: item.Module, declaration: &module.Facts.ES.Imports[i]})
			}
			return
		}
		sites := module.Facts.Parts[item.Part].Sites
		for s := sites.From; s < sites.To; s++ {
			site, target := &module.Facts.Sites[s], module.Targets[s]
			if target.Module < 0 {
				entry := note(item.Module, target, site.Offset, site.Lazy == "" && e.plan.Places[item.Module].Eager)
				entry.wantsDefault = entry.wantsDefault || e.imports.readsDefault(module.Facts, s)
			} else if site.Lazy == "" && e.plan.Places[target.Module].Factory {
				e.eachRunning(int(e.plan.Places[target.Module].Region), seen, visit)
			}
		}
	}
	for region := range e.plan.Regions {
		if e.regionIsLive(region) {
			e.eachRunning(region, seen, visit)
		}
	}
	for m := range e.plan.Modules {
		for _, entry := range e.plan.Modules[m].Table {
			if entry.Module < 0 {
				note(int32(m), entry.Target, -1, false)
			}
		}
	}
}

// readsDefault matches require('x').default, also through var x = require('x').
func (im *imports) readsDefault(facts *analysis.Module, site int32) bool {
	part := &facts.Parts[facts.Sites[site].Part]
	value := facts.Tree.At(facts.Tree.At(part.Node).B)
	binding := int32(-1)
	if part.Kind == analysis.PartDeclarator && value.Kind == analysis.NodeRef && facts.Refs[value.A].Steps == 0 && part.Binding != 0 {
		binding = part.Binding
	}
	roots, known := im.defaults[facts]
	if !known {
		roots = map[refRoot]bool{}
		for i := range facts.Refs {
			if ref := &facts.Refs[i]; ref.Steps > 0 && facts.Path(ref)[0].Key == "default" {
				roots[refRoot{ref.Binding, ref.Site}] = true
			}
		}
		im.defaults[facts] = roots
	}
	return roots[refRoot{binding: binding}] || roots[refRoot{site: site}]
}

// importOf returns the variable that holds an external module, or "" if the module is to be missing.
func (e *emitter) importOf(target graph.Target) string {
	entry := e.imports.byID[target.ID]
	_, mapped := e.options.ES.ImportAs[target.ID]
	warn := func(text string) {
		if !entry.used {
			e.Warnings = append(e.Warnings, graph.Problem{Module: e.plan.Modules[entry.module].Text, Offset: entry.offset, Text: text})
		}
		entry.used = true
	}
	name := strconv.Quote(target.ID)
	switch {
	case mapped || target.Absence == graph.External:
	case target.Absence == graph.Excluded:
		return ""
	case !entry.certain && !isNodeBuiltin(target.ID):
		warn("the rows do not say whether " + name + " is external or excluded, and this require may not run, so it is not imported; add --import-as " + target.ID + "=" + target.ID + " to import it")
		return ""
	}
	if !entry.certain {
		warn(name + " is required only under a condition, but an ES module imports it at once")
	}
	if entry.value == "" {
		entry.value = e.helperName(identifierFrom(stem(target.ID)))
		entry.namespace = e.helperName(entry.value + "_namespace")
		e.helper(&e.helpers.interop, "fromNamespace")
	}
	return entry.value
}

func (e *emitter) specifier(id string) string {
	if mapped, ok := e.options.ES.ImportAs[id]; ok {
		return syntax.Quote(mapped)
	}
	if isNodeBuiltin(id) && !strings.HasPrefix(id, "node:") {
		id = "node:" + id
	}
	return syntax.Quote(id)
}

func (e *emitter) importText() string {
	var text strings.Builder
	for _, entry := range e.imports.list {
		if entry.declaration != nil {
			e.writeDeclaration(&text, entry.module, entry.declaration)
		} else if entry.value != "" {
			text.WriteString("import * as " + entry.namespace + " from " + e.specifier(entry.id))
			if strings.HasSuffix(e.specifier(entry.id), `.json"`) {
				text.WriteString(` with { type: "json" }`)
			}
			text.WriteString(";\n")
		}
	}
	return text.String()
}

func (e *emitter) writeDeclaration(text *strings.Builder, m int32, declaration *analysis.Import) {
	source := e.specifier(declaration.Specifier)
	if declaration.Attributes != "" {
		source += " with " + declaration.Attributes
	}
	var clauses, named []string
	if declaration.Reexport != "" {
		text.WriteString("export " + declaration.Reexport + " from " + source + ";\n")
		return
	}
	for _, name := range declaration.Names {
		switch variable := e.names[e.plan.Symbol(m, name.Binding)]; {
		case variable == "":
		case name.Namespace:
			clauses = append(clauses, "* as "+variable)
		case name.Imported == variable:
			named = append(named, variable)
		default:
			named = append(named, exportName(name.Imported)+" as "+variable)
		}
	}
	if len(named) > 0 {
		clauses = append(clauses, "{ "+strings.Join(named, ", ")+" }")
	}
	if len(clauses) == 0 {
		text.WriteString("import " + source + ";\n")
	}
	for _, clause := range clauses {
		text.WriteString("import " + clause + " from " + source + ";\n")
	}
}

// importedValues turns each namespace into what require would give. A CommonJS module shows itself
// by a default export that has all the other exports as properties.
func (e *emitter) importedValues() string {
	if e.helpers.interop == "" {
		return ""
	}
	var text strings.Builder
	text.WriteString("function " + e.helpers.interop + `(namespace, wantsDefault) {
  if ("module.exports" in namespace) return namespace["module.exports"];
  if (!("default" in namespace)) return namespace;
  const names = Object.keys(namespace), main = Object(namespace.default);
  const holds = name => name === "default" ? !wantsDefault || name in main : namespace[name] === undefined || name in main;
  if (names.every(holds)) return namespace.default;
  const exported = {};
  for (const name of names) Object.defineProperty(exported, name, { enumerable: true, get: () => namespace[name] });
  return "__esModule" in exported ? exported : Object.defineProperty(exported, "__esModule", { value: true });
}
`)
	for _, entry := range e.imports.list {
		if entry.value != "" {
			text.WriteString("const " + entry.value + " = " + e.helpers.interop + "(" + entry.namespace + ", " + strconv.FormatBool(entry.wantsDefault) + ");\n")
		}
	}
	return text.String()
}

var nodeBuiltins = strings.Fields(`assert assert/strict async_hooks buffer child_process cluster console constants crypto dgram
	diagnostics_channel dns dns/promises domain events fs fs/promises http http2 https inspector inspector/promises module net os
	path path/posix path/win32 perf_hooks process punycode querystring readline readline/promises repl stream
	stream/consumers stream/promises stream/web string_decoder sys timers timers/promises tls trace_events tty url
	util util/types v8 vm wasi worker_threads zlib`)

func isNodeBuiltin(id string) bool {
	for _, name := range nodeBuiltins {
		if name == id {
			return true
		}
	}
	return strings.HasPrefix(id, "node:")
}
