package rebuild_test

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testtree"
)

func TestWhatAnEditKeeps(t *testing.T) {
	const app = "var lib = require('./lib'), count = 0; setTimeout(function () { console.log(lib.run(count++), lib.value) })"
	const heavy = "(function () { for (var i = 0; i < 300; i++) for (var j = 0; j < 300; j++); })();\n" // which uses up all the steps that it is allowed
	for _, c := range []struct {
		name, lib, from, to string // lib has @ where from becomes to
		want                reuse
	}{
		{"a literal", "exports.run = function () { return @ }", "1", "'a longer one'", everything},
		{"new locals and functions", "function a() { @ }\nexports.run = (function (n) { return () => a(n) })(1)", "", "var x = () => { let y }", everything},
		{"a global that others use", "exports.run = function () { @ }", "", "console.log(1)", everything},
		{"a dead branch", "exports.run = function () { @ }", "", "if (false) { 1 }", everything},
		{"a method", "exports.run = class { m(a) { return @ } }", "a", "a * 2", everything},
		{"a comment between statements", "exports.value = 1\n@\nexports.run = 2", "", "// why", everything},
		{"a module that keeps its function", "exports.run = 1; if (Math.random()) return; @", "1", "'other'", everything},
		{"an ES module", "export function run(a) { return @ }\nexport let value", "a", "[a]", everything},
		{"what moves a folded branch", "var off = false; exports.run = function () { @; if (off) return 1 }", "1", "100", everything},

		{"a global that takes a name", "exports.run = function () { @ }", "", "count", decisions},
		{"a local that captures a name", "var v = require('./value'); exports.run = function () { @; return v.thing }", "", "var thing", decisions},
		{"a need for sloppy mode", "exports.run = function (o) { @ }", "", "o.a = 1", decisions},
		{"the first let of an ES module", "export function run() { @ }", "", "let a", decisions},
		{"a licence in dropped code", "exports.run = 1; function unused() { @ }", "", "/*! mine */", decisions},

		{"a function that runs at load", "function f() { @ }\nf(); exports.run = 1", "", "console.log(1)", nothing},
		{"a getter", "var a = { b: 1, c: 2 }; Object.defineProperty(exports, 'value', { get: (k => () => a[k]@)('b') })", "", " + 1", nothing},
		{"a write to a local around it", "exports.run = (function () { let n = 0; return function () { return n@ } })()", "", "++", nothing},
		{"a use of this", "exports.run = function () { return @ }", "1", "this", nothing},
		{"a constant test", "var on = 1; exports.run = function () { return on === @ ? 3 : 4 }", "1", "2", nothing},
		{"a new reference", "function other() {}\nexports.run = function () { @ }", "", "other()", nothing},
		{"a change to a built-in", "exports.run = function () { @ }", "", "Object.keys = null", nothing},
		{"the top level", "exports.value = @", "1", "2", nothing},
		{"a length when the budget is low", strings.Repeat(heavy, 5) + "exports.run = function () { return @ }", "1", "100", nothing},
	} {
		t.Run(c.name, func(t *testing.T) {
			files := testtree.Files{"app.js": app, "lib.js": strings.Replace(c.lib, "@", c.from, 1), "value.js": "exports.thing = Math.random()"}
			w := newWatcher(t, files, "app.js", flat.Options{SourceMap: &flat.MapOptions{URL: "bundle.map"}})
			if got := w.edit(testtree.Files{"lib.js": strings.Replace(c.lib, "@", c.to, 1)}); got != c.want {
				t.Errorf("the rebuild has kept %s, and should keep %s", got, c.want)
			}
		})
	}
}

// Each edit is checked against a cold build.
func TestDuplicateFunctionsFollowEdits(t *testing.T) {
	module := func(name, result string) string {
		return "var f = function self() { return " + result + " }; setTimeout(function () { console.log('" + name + "', f()) })"
	}
	files := testtree.Files{"app.js": "require('./a'); require('./b')", "a.js": module("a", "1"), "b.js": module("b", "1")}
	w := newWatcher(t, files, "app.js", flat.Options{})
	for _, results := range [][2]string{{"1", "2"}, {"2", "2"}, {"self", "self"}, {"3", "3"}, {"arguments", "arguments"}} {
		w.edit(testtree.Files{"a.js": module("a", results[0]), "b.js": module("b", results[1])})
	}
}

func TestAModulesOwnMapIsReadAgain(t *testing.T) {
	mapOf := func(source string) string {
		return `{"version":3,"sources":["` + source + `"],"names":[],"mappings":"AAAA"}`
	}
	files := testtree.Files{"app.js": "console.log(1)\n//# sourceMappingURL=app.map"}
	w := newWatcher(t, files, "app.js", flat.Options{SourceMap: &flat.MapOptions{URL: "bundle.map"}})
	for _, text := range []string{mapOf("one.ts"), mapOf("two.ts"), "broken", testtree.Gone} {
		w.edit(testtree.Files{"app.map": text})
	}
}
