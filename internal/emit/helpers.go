package emit

import (
	"cmp"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/syntax"
)

// helpers holds the name of each helper that the bundle has asked for.
type helpers struct {
	factory, require, interop string
	passesRequire             bool
	id, unused                string // parameters
}

func (e *emitter) helper(name *string, base string) string {
	if *name == "" {
		*name = e.helperName(base)
	}
	return *name
}

func idLiteral(id string, number bool) string {
	if number && graph.IsNumber(id) {
		return id
	}
	return syntax.Quote(id)
}

// absent returns the expression that requires a module which is not in the bundle.
func (e *emitter) absent(m int32, target graph.Target) string {
	switch {
	case e.options.Format == Module:
		if name := e.importOf(target); name != "" {
			return name
		}
	case e.options.Format == CommonJS && !e.canHide(m, "require"):
		return "require(" + syntax.Quote(target.ID) + ")" // so that other tools can see it
	}
	return e.helper(&e.helpers.require, "requireById") + "(" + idLiteral(target.ID, target.Number) + ")"
}

func (e *emitter) helperText() string {
	var text strings.Builder
	if len(e.options.Undefined) > 0 && !e.hasOutside() {
		text.WriteString(e.undefinedText())
	}
	if slices.ContainsFunc(e.plan.Modules, func(m graph.Module) bool { return m.Reached && m.Facts.UsesGlobalAlias }) {
		text.WriteString("var " + analysis.GlobalAlias + " = globalThis;\n")
	}
	if e.helpers.require != "" {
		text.WriteString(e.requireText())
	}
	if e.helpers.factory != "" {
		text.WriteString(e.factoryText())
	}
	return text.String() + e.importedValues()
}

// undefinedText declares the names that a UMD wrapper hides from its modules.
func (e *emitter) undefinedText() string {
	names := slices.DeleteFunc(slices.Clone(e.options.Undefined), func(name string) bool { return !e.hasOutside() && !e.isGlobalAnywhere(name) })
	if len(names) == 0 {
		return ""
	}
	return "var " + strings.Join(names, ", ") + ";\n"
}

func (e *emitter) hasOutside() bool {
	for m, live := range e.Live {
		if live && e.plan.Modules[m].Facts.Enclosure == analysis.Eval && e.options.Format != Module {
			return true
		}
	}
	return false
}

// factoryText returns the helper that runs a module once, at its first require. A module that has
// thrown, or is still running, gives the exports that it has so far.
func (e *emitter) factoryText() string {
	params, run := "body", "body.call(module.exports, module, module.exports);"
	if e.helpers.passesRequire {
		params = "body, require"
		run = "if (require) body.call(module.exports, require, module, module.exports);\n      else " + run
	}
	return "function " + e.helpers.factory + "(" + params + `) {
  var module;
  return function () {
    if (!module) {
      module = { exports: {} };
      ` + run + `
    }
    return module.exports;
  };
}
`
}

func (o *Options) pageRequire() string { return cmp.Or(o.PageRequire, "require") }

// requireText returns the function that finds a module by its id: among the exposed ones, and else on
// the page. Bundles pass a request on with a second argument, so that it goes round only once.
func (e *emitter) requireText() string {
	id, forwarded := e.helper(&e.helpers.id, "id"), e.helperName("forwarded")
	var text strings.Builder
	onPage := e.options.Format != Module && e.options.Format != CommonJS
	earlier, page := "", e.options.pageRequire()
	ifPageHasOne := "typeof " + page + " === \"function\" ? " + page + " : "
	if onPage {
		earlier = e.helperName("earlierRequire")
		text.WriteString("var " + earlier + " = " + ifPageHasOne + "null;\n")
		text.WriteString("function " + e.helpers.require + "(" + id + ", " + forwarded + ") {\n")
	} else {
		text.WriteString("function " + e.helpers.require + "(" + id + ") {\n")
	}
	if len(e.plan.Exposed) > 0 {
		text.WriteString("  switch (\"\" + " + id + ") {\n")
		for _, entry := range e.plan.Exposed {
			value := e.exportsOf(entry.Module)
			text.WriteString("    case " + syntax.Quote(entry.Name) + ": return " + value + ";\n")
		}
		text.WriteString("  }\n")
	}
	if e.options.Format == CommonJS {
		return text.String() + "  return require(" + id + ");\n}\n"
	}
	if onPage {
		next := e.helperName("next")
		text.WriteString("  var " + next + " = !" + forwarded + " && " + ifPageHasOne + earlier + ";\n")
		text.WriteString("  if (" + next + ") return " + next + "(" + id + ", true);\n")
	}
	missing := e.helperName("missing")
	text.WriteString("  var " + missing + " = new Error(\"Cannot find module '\" + " + id + " + \"'\");\n")
	return text.String() + "  " + missing + ".code = \"MODULE_NOT_FOUND\";\n  throw " + missing + ";\n}\n"
}
