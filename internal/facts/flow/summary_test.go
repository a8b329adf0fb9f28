package flow

import (
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// The flow between modules needs a graph, so package patches tests Follow.

func summarize(t *testing.T, source string) Summary {
	t.Helper()
	tree, err := new(syntax.Parser).Parse(source, syntax.Options{})
	if err != nil {
		t.Fatalf("%s: %v", source, err)
	}
	table, _ := bind.Bind(tree, bind.CommonJS)
	return Summarize(table)
}

func (e Effect) suffix() (text string) {
	for bit, name := range []string{" adds", " intercepts", " accessor", " assumed"} {
		if e&(1<<bit) != 0 {
			text += name
		}
	}
	return text
}

func sorted(lines []string) string {
	slices.Sort(lines)
	return strings.Join(slices.Compact(lines), "; ")
}

// findings prints the changes and the escapes.
func findings(s Summary) string {
	var lines []string
	for _, c := range s.Changes {
		lines = append(lines, c.Object+" "+strings.NewReplacer(AnyNamedKey, "(named)", AnyKey, "*").Replace(c.Key)+c.Effect.suffix())
	}
	for _, e := range s.Escapes {
		for _, object := range e.Objects {
			lines = append(lines, strings.TrimSpace(object+" escapes "+strings.Join(e.Keys, " ")))
		}
	}
	return sorted(lines)
}

// check compares what show prints of the summary of each source.
func check(t *testing.T, show func(Summary) string, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		if got := show(summarize(t, c[0])); got != c[1] {
			t.Errorf("%s\ngot:  %s\nwant: %s", c[0], got, c[1])
		}
	}
}

const arraysEscape = "Array.prototype * adds intercepts assumed"

func TestChanges(t *testing.T) {
	check(t, findings, [][2]string{
		{`Math.tau = 6`, "Math tau adds"},
		{`var Math = {}; Math.tau = 6`, ""},
		{`delete Math.max`, "Math max"},
		{`Object.defineProperty(Math, 'a', { get: f })`, "Math a intercepts accessor"},
		{`Object.defineProperty(Math, 'a', { value: f, writable: true })`, "Math a"},
		{`Object.defineProperty(Math, 'a', descriptor)`, "Math a adds intercepts"},
		{`Object.assign(Math, { a, b })`, "Math a adds; Math b adds"},
		{`Object.assign({ a }, Math)`, ""},
		{`Math[key] = f`, "Math * adds"},
		{`window[key] = f`, "globalThis (named) adds assumed"},
		{`window['on' + type] = f`, ""},
		{`o.__proto__.a = f`, "?.prototype a adds"},
		{`[].__proto__.a = f`, "Array.prototype a adds"},
		// Containers keep their keys apart, and calls their arguments.
		{`var box = { a: Math, b: JSON }; box.a.c = f`, "Math c adds"},
		{`var [, second] = [Math, JSON]; second.c = f`, "JSON c adds"},
		{`function set (o, k) { o[k] = f } set(Math, 'a'); set(JSON, 'b')`, "JSON b adds; Math a adds"},
		{`function same (o) { return o } same(Math).a = f; same(JSON)`, "Math a adds"},
		// The this of a sloppy function.
		{`(function () { this.Map = f })()`, "globalThis Map adds"},
		{`(function () { 'use strict'; this.Map = f })()`, ""},
		{`function Cache () { this.Map = f } new Cache()`, ""},
		// An arm that never runs in a bundle.
		{`if (typeof exports === 'object') use(); else window.Map = f`, ""},
		{`if (typeof exports === 'function') use(); else window.Map = f`, "globalThis Map adds"},
	})
}

func TestEscapes(t *testing.T) {
	check(t, findings, [][2]string{
		{`unknown(Array.prototype)`, arraysEscape},
		{`unknown(Array.prototype.slice)`, ""},
		{`function known (p) { return p.length } known(Array.prototype)`, ""},
		{`var o = { known (p) {} }; o.known(Array.prototype)`, arraysEscape},
		{`new WeakMap().set(Array.prototype, 1)`, ""},
		{`new Map().set(Array.prototype, 1)`, arraysEscape},
		{`var a = [[[Array.prototype]]]`, ""},
		{`var a = [Array.prototype]; a = [a]`, arraysEscape},
		{`stub(Date, 'now')`, "Date escapes now"},
		{`extend(Date, { now })`, "Date escapes now"},
		{`var now = get(Date, 'now')`, "Date escapes"},
		{`unknown(o.constructor)`, "? escapes"},
		{`unknown(o.constructor.name, o.constructor === C)`, ""},
		{`eval('Date.now = f')`, "Date escapes now; globalThis escapes now"},
	})
}

func TestCrossing(t *testing.T) {
	check(t, func(s Summary) string {
		return [...]string{Local: "local", MayFollow: "may", MustFollow: "must"}[s.Crossing] + " " + findings(s)
	}, [][2]string{
		{`exports.p = Array.prototype`, "must "},
		{`require('a')(Array.prototype)`, "must "},
		{`module.exports = Date`, "may Date escapes"},
		{`exports.slice = Array.prototype.slice; require('a')(Date.now())`, "local "},
	})
}

func TestUnresolvedWrites(t *testing.T) {
	check(t, func(s Summary) string {
		var lines []string
		for _, w := range s.UnresolvedWrites {
			lines = append(lines, map[bool]string{true: "prototype."}[w.OnPrototype]+w.Key+w.Effect.suffix())
		}
		return sorted(lines)
	}, [][2]string{
		{`C => { C.a = f; C.prototype.a = f }`, "a; prototype.a"},
		{`C => { var p = C.prototype; p.a = f }`, "prototype.a"},
		{`C => { Object.defineProperty(C, 'a', d); Object.assign(C, { b }) }`, "a intercepts; b"},
		{`C => { C.a = 1; C[key] = f; this.b = exports.c = f }`, ""},
		{`function C () {} C.a = C.prototype.b = f; var o = {}; o.c = f`, ""},
		{`var o = {}; o = unknown(); o.c = f`, "c"},
	})
}

func TestNamedKeys(t *testing.T) {
	s := summarize(t, `o.assigned = { declared: 'string' }; 'one two'.split(' '); if (o.read === 'compared') variable()`)
	for key, want := range map[string]bool{"assigned": true, "declared": true, "string": true, "two": true, "read": false, "compared": false, "variable": false} {
		if got := slices.Contains(s.NamedKeys, HashKey(key)); got != want {
			t.Errorf("%s: got %v", key, got)
		}
	}
}

func setToZero(t *testing.T, limits ...*int) {
	for _, limit := range limits {
		old := *limit
		*limit = 0
		t.Cleanup(func() { *limit = old })
	}
}

func TestWithoutIndirectSteps(t *testing.T) {
	setToZero(t, &baseIndirectSteps)
	check(t, findings, [][2]string{
		{`function set (o, k) { o[k] = f } set(Math, 'a')`, "Math escapes a"},
		{`function set (o, k) { o[k] = f } set(Array.prototype, 'a')`, "Array.prototype a adds"},
		{`var o = Math; o.a = f`, "Math a adds"},
	})
}

func TestWithoutSteps(t *testing.T) {
	setToZero(t, &stepsPerModule, &stepsPerNode)
	const all = " * adds intercepts assumed"
	const everything = "%ArrayIteratorPrototype%" + all + "; *" + all + "; *.prototype" + all + "; globalThis" + all
	check(t, findings, [][2]string{
		{`Array.a = f`, everything},
		{`o.constructor.freeze = f`, everything},
		{`eval('Object.freeze = f')`, everything},
		{`Array.isArray(a)`, ""},
	})
}
