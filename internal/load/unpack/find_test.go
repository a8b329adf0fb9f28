package unpack

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/js/syntax"
)

// loader does what browserify's prelude does, in other words.
const loader = `(function boot(table, loaded, starts) {
	const earlier = typeof require === 'function' && require
	function load(id, relayed) {
		if (loaded[id]) return loaded[id].exports
		if (table[id]) {
			const made = {exports: {}}
			loaded[id] = made
			table[id][0].call(made.exports, path => load(table[id][1][path] || path), made, made.exports, boot, table, loaded, starts)
			return made.exports
		}
		const latest = typeof require === 'function' && require
		if (latest && !relayed) return latest(id, true)
		if (earlier) return earlier(id, true)
		const failure = Error(` + "`Cannot find module '${id}'`" + `)
		failure.code = 'MODULE_NOT_FOUND'
		throw failure
	}
	let n = 0
	while (n < starts.length) load(starts[n++])
	return load
})`

const wrapper = `(function (make) {
	if (typeof exports === 'object') module.exports = make()
	else if (typeof define === 'function' && define.amd) define([], make)
	else (window.A || (window.A = {})).b = make()
})`

// expand spells out LOAD, UMD, F (a wrapper function), BUNDLE, which has the modules 1 and 2, and NAMED,
// which also has b.
func expand(text string) string {
	text = strings.ReplaceAll(text, "NAMED", "LOAD({1:[F,{}],2:[F,{}],b:[F,{a:2}]},{},[1])")
	text = strings.ReplaceAll(text, "BUNDLE", "LOAD({1:[F,{a:2}],2:[F,{}]},{},[1])")
	return strings.NewReplacer("LOAD", loader, "UMD", wrapper, "[F,", "[function(require,module,exports){},").Replace(text)
}

// findBoth checks that skimming changes nothing.
func findBoth(t *testing.T, text string) (*File, error) {
	t.Helper()
	file, err := Find(text)
	if exact, exactErr := FindExact(text); !reflect.DeepEqual(file, exact) || !reflect.DeepEqual(err, exactErr) {
		t.Errorf("Find gives %+v, %v\nFindExact gives %+v, %v", file, err, exact, exactErr)
	}
	return file, err
}

// describe lists a file's facts. A "+" follows each exposed id.
func describe(file *File) string {
	var bundles []string
	for _, b := range file.Bundles {
		var facts []string
		for _, m := range b.Modules {
			fact := m.ID
			if m.Exposed {
				fact += "+"
			}
			for _, request := range slices.Sorted(maps.Keys(m.Deps)) {
				fact += fmt.Sprintf("(%s>%s)", request, m.Deps[request])
			}
			facts = append(facts, fact)
		}
		facts = append(facts, fmt.Sprint(b.Entries))
		for _, fact := range []struct {
			holds bool
			text  string
		}{
			{b.Strict, "strict"}, {b.ValueUsed, "used"}, {b.Target != "", b.Target + "="}, {b.HasMain, "main:" + b.Main},
			{b.Standalone != "", "umd:" + b.Standalone}, {b.Undefined != nil, "var:" + strings.Join(b.Undefined, ",")}, {file.OnlyBundle, "only"},
		} {
			if fact.holds {
				facts = append(facts, fact.text)
			}
		}
		bundles = append(bundles, strings.Join(facts, " "))
	}
	return strings.Join(bundles, "; ")
}

var findCases = []struct{ text, want string }{
	{"#!/bin/node\n/* banner */;BUNDLE;", "1(a>2) 2 [1] only"},
	{"'use strict'; !BUNDLE", "1(a>2) 2 [1] strict only"},
	{"(() => { 'use strict'; void BUNDLE })()", "1(a>2) 2 [1] strict only"},
	{"before(), BUNDLE, after()", "1(a>2) 2 [1]"},
	{"ready && BUNDLE", "1(a>2) 2 [1]"},
	{"import 'a'; BUNDLE", "1(a>2) 2 [1] strict"},
	{"class A { static { BUNDLE } }", "1(a>2) 2 [1] strict"},
	{"function unused() { 'use strict' } BUNDLE", "1(a>2) 2 [1]"},
	{"x = {a: [function () { BUNDLE }, {}]}", "1(a>2) 2 [1]"},
	{"LOAD({1:[function(){ BUNDLE },{}]},{},[1])", "1 [1] only"},
	{"LOAD({},{},[]); other({},{},[])", "[]"},
	{"require=BUNDLE", "1+(a>2) 2+ [1] used require= only"},
	{"self.r=LOAD({1:[F,{}],b:[F,{}],'./c':[F,{}]},{},[1])", "1 b+ ./c+ [1] used self.r= only"},
	{"r=LOAD({1:[F,{}],2:[F,{}],b:[F,{a:2}]},{},[1]); r(2)", "1 2+ b+(a>2) [1] used r="},
	{"a['b.c']=LOAD({1:[F,{}],2:[F,{}],b:[F,{a:2}]},{},[1]); self['b.c'](2)", "1 2+ b+(a>2) [1] used a['b.c']="},
	{"require=LOAD({1:[F,{}],2:[F,{}],b:[F,{a:1}]},{},[2]); LOAD({3:[F,{a:1}]},{},[3])", "1+ 2 b+(a>1) [2] used require=; 3(a>1) [3]"},
	{"require=LOAD({1:[F,{}],b:[F,{a:1}]},{},['b'])", "1+ b+(a>1) [b] used require= only"},
	{"require=LOAD({1:[F,{}],2:[F,{}],b:[F,{a:1}]},{},[])", "1+ 2+ b+(a>1) [] used require= only"},
	{"use(LOAD({1:[F,{}],b:[F,{}]},{},[]))", "1+ b+ [] used"},
	{"BUNDLE(id)", "1+(a>2) 2+ [1] used"},
	{"var lib = BUNDLE(2)", "1(a>2) 2 [1] main:2"},
	{"UMD(function(){var define,module,exports;return BUNDLE(1)})", "1(a>2) 2 [1] main:1 umd:A.b var:define,module,exports only"},
	{"!UMD((() => BUNDLE('2')))", "1(a>2) 2 [1] main:2 umd:A.b only"},
	{"UMD(function(){ setUp(); return BUNDLE(1) })", "1(a>2) 2 [1] main:1"},
	{"(function(f){ window.a = window.b = f() })(function(){ var e; return BUNDLE(1) })", "1(a>2) 2 [1] main:1 var:e"},
	{"LOAD({1e3:[F,{a:void 0,b:undefined,c:!1,d:null,e:0,'f':`g`,2:1e3}]},{},[1e3,'1000'])", "1000(2>1000)(a>)(b>)(c>)(d>)(e>)(f>g) [1000] only"},
	{"LOAD({1:[F,{a:2}],1:[F,{b:3}]},{},[1])", "1(b>3) [1] only"},
	{"LOAD({1:[function(){ if (a) /'}/.b() },{}],2:[e=>e(1),{}]},{},[2,1])", "1 2 [2 1] only"},
	{"LOAD({1e21:[F,{a:1e-7}]},{},[1e21])", "1e+21(a>1e-7) [1e+21] only"},

	// Names mean what their scopes say.
	{"r=NAMED; function f(r) { r(2) }", "1 2 b+(a>2) [1] used r="},
	{"function f() { var r; r=NAMED; r(2) }", "1 2+ b+(a>2) [1] used r="},
	{"function f() { var r; r=NAMED } r(2)", "1 2 b+(a>2) [1] used r="},
	{"r=NAMED; (function (load) { load(2) })(r)", "1 2+ b+(a>2) [1] used r="},
	{"self.r=NAMED; var load = self.r; load(2)", "1 2+ b+(a>2) [1] used self.r="},
	{"r=NAMED; if (typeof r) wait(2)", "1 2 b+(a>2) [1] used r="},
	{"LOAD({1:[function m(){ var mine; a.m() },{}],2:[function m(m){ m() },{}]},{},[1])", "1 2 [1] only"},
	{"LOAD({1:[()=>{ f(arguments => arguments, eval) },{}]},{},[1])", "1 [1] only"},
	{"(function (undefined) { LOAD({1:[F,{a:undefined}]},{},[1]) })()", "1(a>) [1]"},
	{"(function (module) { UMD(() => BUNDLE(1)) })(other)", "1(a>2) 2 [1] main:1"},
	{"UMD(function(){var d\\u0065fine,define;return BUNDLE(1)})", "1(a>2) 2 [1] main:1 umd:A.b var:define only"},
	{"UMD(function(){return BUNDLE(1);let define})", "1(a>2) 2 [1] main:1"},
}

func TestFind(t *testing.T) {
	for _, c := range findCases {
		if file, err := findBoth(t, expand(c.text)); err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if got := describe(file); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.text, got, c.want)
		}
	}
}

func TestSpans(t *testing.T) {
	call := expand("LOAD(/*! a */{1:[function(e,t){ /*! b */ c //# sourceMappingURL=d\n},{}],2:[e=>e(1),{}]},{},[])(2)")
	statement := "x = (" + call + ");"
	text := "/*! banner */" + statement + "y\n//# sourceMappingURL=e"
	file, err := findBoth(t, text)
	if err != nil {
		t.Fatal(err)
	}
	b := file.Bundles[0]
	var got []string
	for _, span := range slices.Concat(file.MapComments, b.Licences, []syntax.Span{b.Call, b.Statement, b.Modules[0].Body, b.Modules[1].Body}) {
		got = append(got, text[span.Start:span.End])
	}
	if want := []string{"//# sourceMappingURL=e", "/*! a */", call, statement, " /*! b */ c //# sourceMappingURL=d\n", "e(1)"}; !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	if got := fmt.Sprint(b.Modules[0].Params, b.Modules[0].Expression, b.Modules[1].Params, b.Modules[1].Expression); got != "[e t] false [e] true" {
		t.Errorf("wrappers: %s", got)
	}
}

// In each text, § marks where the error is, if it has a place.
var refusalCases = []struct{ text, want string }{
	{"var a = require('./a'); a()", "source file"},
	{"import a from 'a'", "source file"},
	{"(function () { require('./a') })()", "source file"},
	{"(function () { var a = 1; console.log(a) })();", "flat already"},
	{"'use strict'; require = function () { return function () {} }()", "flat already"},
	{"(() => { function __webpack_require__() {} })()", "webpack"},
	{"(() => { var e = {1(m) {}}; function r(i) { var o = {exports: {}}; e[i](o, o.exports, r) } r(1) })()", "webpack"},
	{"!function (e) { function r(i) { e[i].call(o.exports, o, o.exports, r) } }([function () {}])", "webpack"},
	{"§<!doctype html>", "must be a browserify bundle"},
	{"LOAD({1:[function(){ a(§", "cut short"},
	{"var table = §{1:[F,{}]}", "not passed to browserify's prelude"},
	{"§load({1:[F,{}]},{},[1])", "prelude does something"},
	{"LOAD({1:[F,{}]},§{2:{exports:1}},[1])", "cache"},
	{"LOAD({1:[F,{}]},§{},[1],null)", "Parcel"},
	{"LOAD({1:[F,{}]},{},[§2])", "not a module of the bundle"},
	{"BUNDLE§(3)", "does not hold"},
	{"LOAD({1:[F,{}],§2:other},{},[1])", "not of the form"},
	{"LOAD({1:[F,{}],§...others},{},[1])", "not of the form"},
	{"LOAD({1:[F,{§a:b}]},{},[1])", "constant module id"},
	{"LOAD({1:[§function(a,b,c,d){},{}]},{},[1])", "plain function"},
	{"LOAD({1:[§async()=>{},{}]},{},[1])", "plain function"},
	{"LOAD({1:[§function self(){self()},{}]},{},[1])", "by name"},
	{"LOAD({1:[§()=>{this.a=1},{}]},{},[1])", "arrow function"},
	{"LOAD({1:[§function self(){s\\u0065lf()},{}]},{},[1])", "by name"},
	{"LOAD({1:[§function self(){eval(code)},{}]},{},[1])", "by name"},
	{"LOAD({1:[§()=>{eval(code)},{}]},{},[1])", "arrow function"},
	{"(function (undefined) { LOAD({1:[F,{§a:undefined}]},{},[1]) })(1)", "constant module id"},
	{"for (var undefined of ids) LOAD({1:[F,{§a:undefined}]},{},[1])", "constant module id"},
	{"(function () { function require() {} require('./a') })()", "flat already"},
}

func TestRefusals(t *testing.T) {
	for _, c := range refusalCases {
		marked := expand(c.text)
		_, err := findBoth(t, strings.Replace(marked, "§", "", 1))
		if e, ok := err.(*Error); !ok || !strings.Contains(e.Text, c.want) || e.Offset != strings.Index(marked, "§") {
			t.Errorf("%s: got %#v, want %q at %d", c.text, err, c.want, strings.Index(marked, "§"))
		}
	}
}

func TestSkimLeavesBodiesUnchecked(t *testing.T) {
	text := expand("LOAD({1:[function(){ a b },{}]},{},[1])")
	if _, err := Find(text); err != nil {
		t.Errorf("Find parsed the body: %v", err)
	}
	if _, err := FindExact(text); err == nil || err.(*Error).Offset != strings.Index(text, "b }") {
		t.Errorf("FindExact gives %#v", err)
	}
}

func TestAlteredPreludes(t *testing.T) {
	const setName = `var setName = (f, value) => define(f, "name", {value});`
	const relay = "if (latest && !relayed) return latest(id, true)"
	for _, c := range []struct {
		name     string
		accepted bool
		edits    []string // old and new text, in pairs
	}{
		{"no error code", true, []string{"failure.code = 'MODULE_NOT_FOUND'", ""}},
		{"three arguments", true, []string{", boot, table, loaded, starts)", ")"}},
		{"no this", true, []string{".call(made.exports, ", "("}},
		{"only the latest require", true, []string{"if (earlier) return earlier(id, true)", ""}},
		{"require as an argument", true, []string{"boot(", "boot(earlier, ", "const earlier = typeof require === 'function' && require", "", relay, "", "({1:", "(typeof require !== 'undefined' && require, {1:"}},
		{"no check for missing modules", true, []string{"if (table[id]) {", "{", "const earlier = typeof require === 'function' && require", ""}},
		{"require renamed", true, []string{"require === 'function' && require", "_dereq_ === 'function' && _dereq_"}},
		{"require renamed, with an external", true, []string{"require === 'function' && require", "_dereq_ === 'function' && _dereq_", "{a:2}", "{a:'b'}"}},
		{"require renamed to a variable of the file", true, []string{"require === 'function' && require", "e === 'function' && e", "(function boot", "var e = other; (function boot"}},
		{"names kept", true, []string{"let n = 0", "let n = 0; setName(load, 'load')", "(function boot", setName + "(function boot"}},
		{"a function in a block", true, []string{"function load(id, relayed) {", "{ function load(id, relayed) {", "let n = 0", "} let n = 0"}},
		{"another function of that helper's name", false, []string{"let n = 0", "let n = 0; setName(load, 'load')", "(function boot", "function other() {" + setName + "} (function boot"}},
		{"that helper replaced", false, []string{"let n = 0", "let n = 0; setName(load, 'load')", "(function boot", setName + "setName = spy; (function boot"}},
		{"another Error", false, []string{"(function boot", "function Error() {} (function boot"}},
		{"another undefined", false, []string{"let n = 0", "let n = 0; if (undefined) hook()", "(function boot", "let undefined = 1; (function boot"}},
		{"a dead zone", false, []string{"if (table[id]) {", "{ table; let table } if (table[id]) {"}},
		{"a constant counter", false, []string{"let n = 0", "const n = 0"}},
		{"nobody to ask for an external", false, []string{"typeof require === 'function' && require", "false", "{a:2}", "{a:'b'}"}},
		{"an extra call", false, []string{"loaded[id] = made", "loaded[id] = made; console.log(id)"}},
		{"a hook that is absent here", false, []string{"let n = 0", "let n = 0; if (typeof hook === 'function') hook(table)"}},
		{"a special id", false, []string{"if (table[id]) {", "if (id === 'fs') return; if (table[id]) {"}},
		{"module.hot", false, []string{"{exports: {}}", "{exports: {}, hot: {}}"}},
		{"a property of require", false, []string{"return load\n", "load.cache = loaded; return load\n"}},
		{"a global", false, []string{"let n = 0", "let n = 0; modules = table"}},
		{"swapped arguments", false, []string{"made, made.exports, boot", "made.exports, made, boot"}},
		{"another this", false, []string{".call(made.exports", ".call(made"}},
		{"no cache", false, []string{"if (loaded[id]) return loaded[id].exports", ""}},
		{"cached too late", false, []string{"loaded[id] = made", "", "return made.exports", "loaded[id] = made; return made.exports"}},
		{"stale exports", false, []string{"loaded[id] = made", "loaded[id] = made; var first = made.exports", "return made.exports", "return first"}},
		{"state between calls", false, []string{"let n = 0", "let n = 0; var calls", "loaded[id] = made", "loaded[id] = made; calls = 1"}},
		{"deps ignored", false, []string{"table[id][1][path] || path", "path"}},
		{"errors caught", false, []string{"load(starts[n++])", "try { load(starts[n++]) } catch {}"}},
		{"an entry skipped", false, []string{"let n = 0", "let n = 1"}},
		{"entries delayed", false, []string{"load(starts[n++])", "setTimeout(load, 0, starts[n++])"}},
		{"a stub for missing modules", false, []string{"throw failure", "return {}"}},
		{"an endless relay", false, []string{"latest && !relayed", "latest"}},
		{"an endless loop", false, []string{"let n = 0", "let n = 0; while (1);"}},
		{"endless recursion", false, []string{"let n = 0", "let n = 0; boot(table, loaded, starts)"}},
	} {
		text := expand("BUNDLE")
		for edit := range slices.Chunk(c.edits, 2) {
			if !strings.Contains(text, edit[0]) {
				t.Fatalf("%s: there is no %q", c.name, edit[0])
			}
			text = strings.ReplaceAll(text, edit[0], edit[1])
		}
		if _, err := findBoth(t, text); (err == nil) != c.accepted || err != nil && !strings.Contains(err.Error(), "prelude") {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func TestRowSources(t *testing.T) {
	for _, c := range []struct{ around, wrapper, want string }{
		{"%s", "function(require,module,exports){\n// a\nb;c // d\n}", "b;c"},
		{"%s", "function(e){ }", ""},
		{"%s", "function(e,t){t.exports=e(1)}", "(function(e,t){t.exports=e(1)}).call(this,require,module)"},
		{"%s", "e=>e(1)", "(function(e){(e(1))}).call(this,require)"},
		{"%s", "function(e,t,n){f(arguments[5])}", "(function(e,t,n){f(arguments[5])}).apply(this,arguments)"},
		{"%s", "function(e,t,n){arguments[4][1e3][0].apply(n,arguments)}", "arguments[4][1000][0].apply(exports,arguments)"},
		{"%s", "function(e,t,n){arguments[4].a[0].apply(n,arguments)}", `arguments[4]["a"][0].apply(exports,arguments)`},
		{"'use strict';%s", "function(require,module,exports){a}", `"use strict";a`},
		{"'use strict';%s", "function(require,module,exports){'use strict';a}", "'use strict';a"},
		{"UMD(function(){var define,module;return %s(1)})", "function(require,module,exports){module.define}", "module.define"},
		{"UMD(function(){var define;return %s(1)})", "function(require,module,exports){f(define=>define)}", "f(define=>define)"},
		{"%s", "function(e){f(arguments=>arguments)}", "(function(e){f(arguments=>arguments)}).call(this,require)"},
		{"%s", "function(e){var arguments;f(arguments)}", "(function(e){var arguments;f(arguments)}).apply(this,arguments)"},
		{"UMD(function(){var define,module;return %s(1)})", "function(require,module,exports){typeof define}", "var define;(function(require,module,exports){typeof define}).call(this,require,module,exports)"},
	} {
		text := expand(fmt.Sprintf(c.around, "LOAD({1:["+c.wrapper+",{}]},{},[1])"))
		file, err := Find(text)
		if err != nil {
			t.Fatal(err)
		}
		if rows, err := file.Bundles[0].Rows(text); err != nil || rows[0].Source != c.want {
			t.Errorf("%s in %s: got %+v, %v", c.wrapper, c.around, rows, err)
		}
	}
}

func FuzzFind(f *testing.F) {
	for _, c := range slices.Concat(findCases, refusalCases) {
		f.Add(expand(strings.ReplaceAll(c.text, "§", "")))
	}
	f.Fuzz(func(t *testing.T, text string) {
		file, err := Find(text)
		if err != nil {
			if offset := err.(*Error).Offset; offset < -1 || offset > len(text) {
				t.Fatalf("an error at %d", offset)
			}
			return
		}
		for _, b := range file.Bundles {
			if _, err := b.Rows(text); err != nil {
				return
			}
		}
		// Every body parses, which has to confirm the split, unless it parses only on its own.
		exact, err := FindExact(text)
		if err == nil && !reflect.DeepEqual(file, exact) {
			t.Fatalf("Find gives %+v\nFindExact gives %+v", file, exact)
		}
	})
}
