package emit

import (
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/format"
)

// This file has the header of a standalone bundle, and the ways in which a script is supplied with externals.

const globalObject = `typeof window !== "undefined" ? window : typeof global !== "undefined" ? global : typeof self !== "undefined" ? self : `

// universalHeader opens a function whose result goes to CommonJS, to AMD or to a global, whichever is
// there. If there are dependencies, its parameter is a function that gives them by id.
func universalHeader(namespace, dependencies []string, parameter string) string {
	const isCommonJS, isAMD = `typeof module !== "undefined" && typeof exports === "object"`, `typeof define === "function" && define.amd`
	var text strings.Builder
	text.WriteString("(function (load) {\n")
	if len(dependencies) == 0 {
		text.WriteString("  if (" + isCommonJS + ") return void (module.exports = load());\n  if (" + isAMD + ") return void define([], load);\n")
	} else {
		text.WriteString("  if (" + isCommonJS + ") " + commonJSBranch(dependencies) + "  if (" + isAMD + ") " + amdBranch(dependencies))
	}
	text.WriteString("  var holder = " + globalObject + "this;\n")
	for i, name := range namespace {
		key := "holder" + syntax.MemberText(name)
		if i < len(namespace)-1 {
			text.WriteString("  holder = " + key + " || (" + key + " = {});\n")
		} else {
			text.WriteString("  " + key + " = load();\n")
		}
	}
	return text.String() + "})(function (" + parameter + ") {\n"
}

// commonJSBranch writes each require with a literal, so that another bundler can see it.
func commonJSBranch(dependencies []string) string {
	text := "return void (module.exports = load(typeof require === \"function\" && function (id) {\n"
	for _, id := range dependencies {
		text += "    if (id === " + syntax.Quote(id) + ") return require(" + syntax.Quote(id) + ");\n"
	}
	return text + "  }));\n"
}

// amdBranch lists no dependencies if another bundle on the page has them all, since the loader would
// fail to fetch them. The require of a bundle takes two arguments, and that of an AMD loader more.
func amdBranch(dependencies []string) string {
	list := quotedList(dependencies)
	return `{
    var onPage = typeof require === "function" && require.length === 2 && ` + list + `.every(function (id) {
      try { return require(id), true; } catch (error) {}
    });
    return void (onPage ? define([], function () { return load(); }) : define(` + list + `, function () {
      var values = arguments;
      return load(function (id) { return values[` + list + `.indexOf(id)]; });
    }));
  }
`
}

// findSuppliedText returns the function that gives an external from the loader or from its global, or else undefined.
func findSuppliedText(s exprPrinter, options *format.Options) string {
	h := &s.names.Helpers
	text := "function " + h.FindSupplied + "(id) {\n"
	if h.Supplied != "" {
		text += "  var value = " + h.Supplied + " ? " + h.Supplied + "(id) : void 0;\n  if (value !== void 0) return value;\n"
	}
	if len(s.needs.Globals) > 0 {
		text += "  function at(holder, key) { return holder == null ? void 0 : holder[key]; }\n  var root = " + globalObject + "globalThis;\n"
	}
	for _, id := range s.needs.Globals {
		value := "root"
		for _, key := range options.Globals[id] {
			value = "at(" + value + ", " + syntax.Quote(key) + ")"
		}
		text += "  if (id === " + syntax.Quote(id) + ") return " + value + ";\n"
	}
	return text + "}\n"
}

func quotedList(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = syntax.Quote(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}
