package exportnames

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// find treats sources as modules "0", "1" and so on, and returns the names of the first.
func find(sources ...string) []string {
	return findIn(Module{}, sources)
}

func findIn(like Module, sources []string) []string {
	module := func(id int) Module { like.Source = sources[id]; return like }
	return Find(0, module, func(_ int, specifier string) int {
		if id, err := strconv.Atoi(specifier); err == nil && id < len(sources) {
			return id
		}
		return -1
	})
}

// nameCase has the names, separated by spaces, and the modules, separated by " ### ".
type nameCase struct{ want, sources string }

func check(t *testing.T, like Module, cases []nameCase) {
	t.Helper()
	for _, c := range cases {
		if got := findIn(like, strings.Split(c.sources, " ### ")); !slices.Equal(got, strings.Fields(c.want)) {
			t.Errorf("%s\n got %q, want %q", c.sources, got, c.want)
		}
	}
}

func TestAssignments(t *testing.T) {
	check(t, Module{}, []nameCase{
		{"", ``},
		{"", `exports.a = (`},
		{"", `exports.default = 1; exports.__esModule = true`},
		{"a a-b b c class", "exports.a = 1; exports['a-b'] = 1; module.exports.b = 1; this.c = 1; module['exports'][`class`] = 1"},
		{"a b c d", `exports.a = exports.b = void 0; exports.c ||= 1; (exports.d)++`},
		{"a b c", `[exports.a, ...exports.b] = x; ({k: exports.c = 1} = y)`},
		{"1.5 16 a b c d e f-g h", `module.exports = {a, b() {}, get c() {}, set d(v) {}, e: {no: 1}, 'f-g': 1, 0x10: 1, 1.50: 1, ['h']: 1, [unknown]: 1}`},
		{"a b c", `var o = {a: 1}; module.exports = {...o, ...require('1'), c: 1} ### exports.b = 1`},
		{"a b", `Object.defineProperty(exports, 'a', {get() {}}); Object.defineProperties(exports, {b: {value: 1}})`},
		{"a b c", `Object.assign(exports, {a: 1}, {b: 1}).c = 1`},
		{"a", `module.exports = Object.freeze({__proto__: null, a: 1})`},
		{"a b", `module.exports = Object.create({a: 1}, {b: {value: 1}})`},
		{"a", `Object.defineProperty(module, 'exports', {get: function () { return {a: 1} }})`},
		{"a", `var api = module.exports = {}; api.a = 1`},
		{"a b", `exports = module.exports = f; exports.a = 1; f.b = 1; f.prototype.no = 1; function f() { this.no = 1 }`},
		{"a b c d", `class A { static a = 1; no() {} } module.exports = class B extends A { static b() {} static #no; static { this.c = B.d = 1 } }`},
		{"a b c", `class A { constructor() { this.a = 1 } } module.exports = new (class extends A { b = 1; constructor() { super() } c() {} })`},
		{"a b", `function F() { this.a = 1 } F.prototype = {constructor: F, b() {}}; module.exports = new F`},
		{"constructor prototype", `exports.constructor = function () {}; exports.prototype = 1`},
		{"a b c d", `if (x) exports.a = 1; else try { exports.b = 1 } catch { exports.c = 1 } switch (x) { case 1: x && (exports.d = 1) }`},
		{"a b", `var o = {a: 1}; if (x) o = {b: 1}; module.exports = o`},
		{"a b", `module.exports = function () { var o = {a: 1}; out: { if (x) break out; o = {b: 1} } return o }()`},
		{"init ready", `var api = exports; api.init = function () { api.ready = true }`},
		{"a", `unknown(function () { module.exports = {a: 1} })`},
		{"a", `window.Lib = {a: 1}; module.exports = Lib`},
		{"a b isC isD", "['a', 'b'].forEach(k => { exports[k] = 1 }); for (const k of 'c d'.split(' ')) exports[`is${k.toUpperCase()}`] = 1"},
		{"a b", `var names = ['a', 'b']; for (var i = 0; i < 2; i++) exports[names[i]] = 1`},
		{"a b", `for (const [k, v] of Object.entries({a: {no: 1}})) exports[k] = v; Object.assign(exports, Object.fromEntries([['b', 1]]))`},
		{"a b c", `function add(k) { exports[k] = 1 } add('a'); add.call(null, 'b'); add.bind(null, 'c')()`},
	})
}

func TestUnrelatedObjects(t *testing.T) {
	check(t, Module{}, []nameCase{
		{"", `function f(exports, module) { exports.no = module.exports.no = 1 } f({}, {exports: {}})`},
		{"", `(function () { exports.no = 1; if (x) { var exports = {} } })()`},
		{"a", `{ let exports = {}; exports.no = 1 } try {} catch (module) { module.exports.no = 1 } exports.a = 1`},
		{"", `for (const exports of x) exports.no = 1; (function exports() { exports.no = 1 })()`},
		{"", `(function (require) { module.exports = require('1') })(other) ### exports.no = 1`},
		{"", `exports = {}; exports.no = 1`},
		{"", `(function () { this.no = 1 })(); class A { no = this.no = 1 }`},
		{"a", `var e = {no: 1}; e = {a: 1}; module.exports = e`},
		{"a", `exports.a = {}; exports.a.no = 1; require('1').no = 1 ### exports.no = 1`},
		{"a", `function copy(to, from) { for (var k in from) to[k] = from[k]; return to } copy({}, {no: 1}); copy({}, {no: 1}); module.exports = copy({}, {a: 1})`},
		{"", `module.exports = [1, 2]; module.exports = 'text'; 'text'.no = 1`},
	})
}

func TestScopes(t *testing.T) {
	check(t, Module{}, []nameCase{
		{"a", `'use strict'; { function exports() {} exports.no = 1 } exports.a = 1`},
		{"a", `(function () { 'use strict'; { function module() {} } module.exports.a = 1 })()`},
		{"a", `{ function f() {} f.a = 1 } module.exports = f`},
		{"a", `(function (e = exports) { var exports; e.a = 1 })()`},
		{"a", `(function (e = {}) { var e; e.a = 1 })(exports)`},
		{"a", `label: function f() {} f.a = 1; module.exports = f`},
		{"a", `var A = class { static self() { return B } }; class B { static a = 1 } module.exports = A.self()`},
		{"1e+21 1e-7", `exports[1e21] = exports[0.0000001] = 1`},
	})
}

func TestConstantTests(t *testing.T) {
	check(t, Module{}, []nameCase{
		{"a", `(function () { if (false) exports.no = 1; else exports.a = 1 })()`},
		{"a", `0 && (exports.no = 1); 1 || (exports.no = 1); 'a' === 'b' ? exports.no = 1 : exports.a = 1`},
		{"a", `(function (e) { e.a = 1 })(typeof exports < 'u' ? exports : this.No = {})`},
		{"a", `if (typeof module === 'object') { exports.a = 1; return } this.No = 1`},
		{"a b", `if (x) { exports.a = 1; return } exports.b = 1`},
		{"a b", `try { return } finally { exports.a = 1 } out: { break out; return } exports.b = 1`},
		{"a b", `if (x || 0) exports.a = 1; if (!(x && 1)) exports.b = 1; if (x && 0) exports.no = 1`},
		{"a", `var api = module.exports = unknown(); if (typeof module.exports === 'function') exports.a = 1`},
		{"a b", `unknown(exports); 0 && (module.exports = {a, b})`},
	})
}

func TestWrappers(t *testing.T) {
	check(t, Module{}, []nameCase{
		{"a b", `(function (process){(function (){ this.a = exports.b = 1 }).call(this)}).call(this, require('_process'))`},
		{"a", `!function (g, f) { 'object' == typeof exports && 'undefined' != typeof module ? f(exports) : f(g.No = {}) }(this, function (e) { e.a = 1 })`},
		{"a", `(function (root, f) { if (typeof define === 'function') define([], f); else if (typeof module === 'object' && module.exports) module.exports = f(); else root.No = f() })(this, () => ({a: 1}))`},
		{"a", `(function (e) { e.a = 1 })(typeof exports === 'undefined' ? this.No = {} : exports)`},
		{"_ a", `var free = typeof module == 'object' && module && !module.nodeType && module; var _ = function () { function l() {} l.a = 1; return l }(); (free.exports = _)._ = _`},
		{"a", `var d = (t, all) => { for (var n in all) Object.defineProperty(t, n, {get: all[n]}) }, x = {}; d(x, {a: () => a}); module.exports = (m => { var to = {}; for (let k of Object.getOwnPropertyNames(m)) Object.defineProperty(to, k, {get: () => m[k]}); return to })(x)`},
		{"a", `var table = {1: [(r, m) => { m.exports = r('./x') }, {'./x': 2}], 2: [(r, m) => { m.exports.a = 1 }]}; function load(id) { var m = {exports: {}}; table[id][0](s => load(table[id][1][s]), m); return m.exports } module.exports = load(1)`},
		{"a", `module.exports = function (mods) { function r(id) { var m = {exports: {}}; mods[id].call(m.exports, m, m.exports, r); return m.exports } r.d = (e, k, get) => Object.defineProperty(e, k, {get}); return r(r.s = 1) }([function (m, e) { e.no = 1 }, function (m, e, r) { r(0); r.d(e, 'a', () => 1) }])`},
	})
}

func TestReexports(t *testing.T) {
	check(t, Module{}, []nameCase{
		{"", `module.exports = require('external')`},
		{"a b", `if (x) module.exports = require('1'); else module.exports = require('2') ### exports.a = 1 ### exports.b = 1`},
		{"a b", `var m = require('1'); m.b = 1; module.exports = m ### exports.a = 1`},
		{"a", `module.exports = require('1').default ### exports.no = 1; exports.default = {a: 1}`},
		{"a", `const {x} = require('1'); module.exports = x ### module.exports = {get x() { return {a: 1} }, no: 1}`},
		{"a", `module.exports = require('1').x ### function _export(t, all) { for (var n in all) Object.defineProperty(t, n, {get: all[n]}) } _export(exports, {x: () => x}); var x = {a: 1}`},
		{"a b", `var t = require('tslib'); t.__exportStar(require('1'), exports); (0, t.__exportStar)(require('2'), exports) ### exports.a = 1 ### exports.b = 1`},
		{"a", `function __export(m) { for (var p in m) exports[p] = m[p] } __export(require('1')) ### exports.a = 1`},
		{"a", `var m = require('1'); Object.keys(m).forEach(function (k) { Object.defineProperty(exports, k, {get: function () { return m[k] }}) }) ### exports.a = 1`},
		{"a b", `require('1')(exports, {a: 1}, {b: 1}) ### module.exports = function (to) { var all = [].slice.call(arguments, 1); while (all.length) { var s = all.shift(); for (var k in s) to[k] = s[k] } }`},
		{"a", `module.exports = require('1'); require('2') ### module.exports = {} ### require('0').a = 1`},
		{"a b", `exports.a = 1; Object.assign(exports, require('1')) ### exports.b = 1; Object.assign(exports, require('0'))`},
		{"", `module.exports = require('0')`},
	})
}

func TestParams(t *testing.T) {
	check(t, Module{Params: []string{"r", "m", "e"}}, []nameCase{{"a b", `e.a = exports.no = 1; m.exports = r('1') ### e.b = 1`}})
	check(t, Module{Params: []string{"r"}}, []nameCase{{"a", `this.a = exports.no = module.exports.no = 1`}})
}

func TestModuleSyntax(t *testing.T) {
	check(t, Module{ModuleSyntax: true}, []nameCase{
		{"a b c d e-f", `export var a, {b} = x; export function c() {} export class d {} export {a as 'e-f'}; export default function () {}`},
		{"a b ns", `export * from '1'; export * as ns from '2'; export {no as b} from '2' ### exports.a = 1 ### exports.no = 1`},
		{"a", `import {x} from '1'; module.exports = x ### export const x = {a: 1}`},
	})
}

func TestLongChains(t *testing.T) {
	const length = 100_000
	for link, want := range map[string]int{
		`module.exports = require('%[2]d')`:                           1,
		`exports.n%[1]d = 1; __exportStar(require('%[2]d'), exports)`: length + 1,
	} {
		sources := make([]string, length, length+1)
		for i := range sources {
			sources[i] = fmt.Sprintf(link, i, i+1)
		}
		if got := find(append(sources, `exports.last = 1`)...); len(got) != want || got[0] != "last" {
			t.Errorf("%s: got %d names, want %d with \"last\"", link, len(got), want)
		}
	}
}

func TestManyChoices(t *testing.T) {
	const count = 100
	var cases, first, second strings.Builder
	for i := range count {
		fmt.Fprintf(&cases, "case %d: module.exports = {a%[1]d: 1}; break;", i)
		fmt.Fprintf(&first, "'b%d',", i)
		fmt.Fprintf(&second, "'c%d',", i)
	}
	const source = "if (x) { for (var k of [%s]) exports[k] = 1; for (k of [%s]) exports[k] = 1 } else switch (y) { %s }"
	if got := find(fmt.Sprintf(source, &first, &second, &cases)); len(got) != 3*count {
		t.Errorf("got %d names, want %d", len(got), 3*count)
	}
}

func TestEndsOnEndlessPrograms(t *testing.T) {
	var doubling strings.Builder
	for i := range 100 {
		fmt.Fprintf(&doubling, "function f%d(x) { f%d(x); f%[2]d(x) }", i, i+1)
	}
	for _, source := range []string{
		doubling.String() + "f0(1)",
		`function f() { f(f(), f()) } f()`,
		`var o = {get x() { return this.x + this.x }}; o.x`,
		`var f = g; function g() { f = f.bind(); f(); f() } f(); class A extends A {} new A`,
		`var l = [1];` + strings.Repeat(`l = l.concat(l, [l]); l.push(...l);`, 200),
		`x = 1` + strings.Repeat(`+1`, 400_000),
	} {
		if got := find(source + ";exports.a = 1"); !slices.Equal(got, []string{"a"}) {
			t.Errorf("%.80s: got %q", source, got)
		}
	}
}
