package origin_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// program is a Linker in which require(1) gives the second module.
type program []*origin.Module

func (p program) Required(_ origin.Place, specifier string) *origin.Module {
	if id, err := strconv.Atoi(specifier); err == nil {
		return p[id]
	}
	return nil
}

func (program) Imported(origin.Place) (origin.Place, bool) { return origin.Place{}, false }

// parse splits a text into modules at each "§". It also returns the argument of probe(…) in the first.
func parse(t *testing.T, text string) (modules program, probed origin.Place) {
	t.Helper()
	for source := range strings.SplitSeq(text, "§") {
		tree, err := new(syntax.Parser).Parse(source, syntax.Options{})
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		table, _ := bind.Bind(tree, bind.CommonJS)
		modules = append(modules, &origin.Module{Table: table})
	}
	m := modules[0]
	call := slices.IndexFunc(m.Tree.Nodes, func(n syntax.Node) bool { return n.Kind == syntax.Call && m.Tree.Text(n.A) == "probe" })
	return modules, origin.Place{Module: m, Node: m.Tree.Nodes[call].B}
}

// describe prints a points-to set in sorted order. "?" is Unknown, and "*" a Wildcard.
func describe(set []origin.Value) string {
	var words []string
	for _, v := range set {
		word := v.Text
		switch v.Kind {
		case origin.Unknown:
			word = "?"
		case origin.Constant, origin.PartialString:
			word = "'" + strings.ReplaceAll(v.Text, origin.Wildcard, "*") + "'"
		case origin.Instance:
			word = "new " + v.Text
		case origin.Function, origin.Literal:
			word = v.Module.Tree.Text(v.Node)
		case origin.Exports:
			word = "exports"
		case origin.ModuleObject:
			word = "module"
		case origin.Require:
			word = "require"
		}
		words = append(words, word)
	}
	slices.Sort(words)
	return strings.Join(slices.Compact(words), " | ")
}

func TestPointsTo(t *testing.T) {
	for _, c := range []struct{ source, want string }{
		// Operators.
		{`probe(x ? 'a' : (0, 'b'))`, `'a' | 'b'`},
		{`probe(Array || null)`, `Array | null`},
		{`probe(Array && Map)`, `Map`},
		{`probe(x = void 0)`, `undefined`},
		{`probe(x - 1)`, `?`},
		// Strings.
		{`probe('M' + (x ? 'ap' : 'ath'))`, `'Map' | 'Math'`},
		{`probe('on' + type)`, `'on*'`},
		{"probe(`on${type}s`)", `'on*'`},
		{`var i = 0; probe('a' + i)`, `'a*'`},
		{`probe(1 + 2)`, `?`},
		{`var s = 'a'; s += 'b'; probe(s)`, `'*' | 'a'`},
		// Variables.
		{`var a = 'x'; probe(a); a = 'y'`, `'x' | 'y'`},
		{`var a = 'x'; { let a = 'y' } probe(a)`, `'x'`},
		{`var a = 'x'; eval(code); probe(a)`, `'x' | ?`},
		{`var a = b, b = a; probe(a)`, `?`},
		{`var { prototype: p = null } = Array; probe(p)`, `Array.prototype | null`},
		{`for (const k of ['a', 'b']) probe(k)`, `'a' | 'b'`},
		{`var list = ['a']; for (const k of list) probe(k)`, `'a' | ?`},
		{`for (const k in ['a']) probe(k)`, `?`},
		// Built-ins.
		{`probe(self.window.Object.keys)`, `Object.keys`},
		{`var Object = {}; probe(Object)`, `{}`},
		{`probe([].slice)`, `Array.prototype.slice`},
		{`probe({}.slice)`, `?`},
		{`probe(new Map())`, `new Map`},
		{`probe(new Proxy(a, b))`, `?`},
		{`probe(Function('return this')())`, `globalThis`},
		// Properties, which other code may replace.
		{`var o = { a: 'x', b: 'no' }; o.a = 'y'; o.c = 'no'; probe(o.a)`, `'x' | 'y' | ?`},
		{`probe({ get a () { return 'x' } }.a)`, `'x' | ?`},
		{`probe(['no', 'x'][1])`, `'x' | ?`},
		{`probe([...list, 'no'][1])`, `?`},
		// Parameters.
		{`function f (a, b) { probe(b) } f(0, 'x'); f.call(0, 0, 'y'); f.apply(0, [0, 'z']); f()`, `'x' | 'y' | 'z' | undefined`},
		{`function f (a) { probe(a) } var g = f; g('x')`, `'x'`},
		{`function f (a) { probe(a) } f('x'); unknown(f)`, `'x' | ?`},
		{`function f (a) { probe(a) } f('x'); exports.f = f`, `'x' | ?`},
		{`function f (a, b) { probe(b) } f(...list, 'no')`, `?`},
		{`function f (a) { arguments[0] = 1; probe(a) } f('x')`, `'x' | ?`},
		{`function f (a) { 'use strict'; arguments[0] = 1; probe(a) } f('x')`, `'x'`},
		{`['a', 'b'].forEach(k => probe(k))`, `'a' | 'b'`},
		{`['a', 'b'].reduce(k => probe(k))`, `?`},
		{`(function (factory) { factory('x') })(function (a) { probe(a) })`, `'x'`},
		// Results, for which each call has its own context.
		{`function same (a) { return a } same('no'); probe(same('x'))`, `'x'`},
		{`var always = a => () => a; always('no'); probe(always('x')())`, `'x'`},
		{`function f () { (() => { return 'no' })(); return 'x' } probe(f())`, `'x'`},
		{`function F () { return 'no' } probe(new F())`, `?`},
		{`function f (a) { return x ? f(a) : a } probe(f('x'))`, `'x' | ?`},
		// This.
		{`(function () { (() => probe(this))() }).call(this)`, `exports`},
		{`(function () { probe(this) })()`, `?`},
		// Modules.
		{`probe(x ? module : require)`, `module | require`},
		{`probe(require(1)) § module.exports = require(2) § module.exports = Array`, `Array`},
		{`probe(require(1)) § exports.a = 1; if (x) module.exports = Array`, `Array | exports`},
		{`probe(require(1)) § module.exports = Array; unknown(module)`, `? | Array`},
		{`probe(require(1).a) § exports.a = Array; exports.b = Map`, `? | Array`},
		{`probe(require('external'))`, `?`},
	} {
		modules, probed := parse(t, c.source)
		resolver := origin.Resolver{Linker: modules}
		if got := describe(resolver.PointsTo(probed)); got != c.want {
			t.Errorf("%s\ngot:  %s\nwant: %s", c.source, got, c.want)
		}
	}
}

func TestNeededLinker(t *testing.T) {
	for source, want := range map[string]bool{
		`var a = require('a'); probe(a.b)`: true,
		`var a = require('a'); probe(b)`:   false,
		`probe(require(name))`:             false,
	} {
		_, probed := parse(t, source)
		var resolver origin.Resolver
		if got := describe(resolver.PointsTo(probed)); got != "?" || resolver.NeededLinker != want {
			t.Errorf("%s: got %s, and NeededLinker is %v", source, got, resolver.NeededLinker)
		}
	}
}

// A query that reaches a limit must say that its set is incomplete, and stop.
func TestLimits(t *testing.T) {
	const count, fewSteps = 1000, 500
	for _, c := range []struct{ line, last, want string }{
		{`var v%[1]d = v%[2]d;`, `var v1000 = 'x'`, `?`},
		{`var v0 = '%[1]d';`, ``, `?`},
		{`function f%[1]d (a) { return f%[2]d(a) || f%[2]d(a) }`, `var v0 = f0('x')`, `?`},
		{`var v%[1]d = v%[2]d + v%[2]d;`, `var v1000 = 'x'`, `'*'`},
	} {
		var source strings.Builder
		for i := range count {
			fmt.Fprintf(&source, c.line, i, i+1)
		}
		_, probed := parse(t, source.String()+c.last+`; probe(v0)`)
		var resolver origin.Resolver
		if got := describe(resolver.PointsTo(probed)); !strings.HasSuffix(got, c.want) || resolver.Steps > fewSteps {
			t.Errorf("%s: got %s in %d steps", c.line, got, resolver.Steps)
		}
	}
}

func TestMatches(t *testing.T) {
	for pattern, want := range map[string]bool{"*": true, "Int*": true, "*Array": true, "I*8*y": true, "on*": false, "*Int": false, "Array*": false, "I*9*y": false} {
		partial := origin.Value{Kind: origin.PartialString, Text: strings.ReplaceAll(pattern, "*", origin.Wildcard)}
		if got := partial.Matches("Int8Array"); got != want {
			t.Errorf("%s: got %v", pattern, got)
		}
	}
}
