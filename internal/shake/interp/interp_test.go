package interp_test

import (
	"slices"
	"strings"
	"testing"
)

// A program is a source, and what its variable x is afterwards, as model.Printer writes it.
type program struct{ source, x string }

func mustFinish(t *testing.T, programs []program) {
	t.Helper()
	for _, p := range programs {
		if w := run(t, p.source); w.last.Bailout != nil {
			t.Errorf("%s\nbails out: it %s", p.source, w.last.Bailout.Why)
		} else if got := w.printX(); got != p.x {
			t.Errorf("%s\n got %s\nwant %s", p.source, got, p.x)
		}
	}
}

func TestPrimitives(t *testing.T) {
	mustFinish(t, []program{
		{`var n = 1 + 2 * 3, x = 'a' + n`, `"a7"`},
		{`var zero = 0, x = [zero ?? 1, zero || 1, zero && 1]`, `array#1 {0, 1, 0}`},
		{`var n = 1, x = [n++, ++n, n -= 5]`, `array#1 {1, 3, -2}`},
		{`var o = {}, x = [o === o, o === {}, o == null, typeof o, typeof function () {}]`, `array#1 {true, false, false, "object", "function"}`},
		{"var n = 1, x = `a${n}b`", `"a1b"`},
		{"var n = 1, x = `a${n}\\n`", `primitive`},
		{`var x = ['packflat'.slice(4), 'packflat'.substring(4, 0)]`, `array#1 {"flat", primitive}`},
		{`var x = ['ab'.length, 'é'.length]`, `array#1 {2, primitive}`},
		{`var x = 'a b'.split(' ')`, `array#1 {"a", "b"}`},
		{`var x = Math.sqrt(4) ? 'yes' : 'no'`, `primitive`},
		{`var x = [Symbol.for('a') === Symbol.for('a'), Symbol('a') === Symbol('a')]`, `array#1 {true, false}`},
	})
}

func TestObjects(t *testing.T) {
	mustFinish(t, []program{
		{`var x = Object.keys({ b: 0, 2: 0, a: 0, 1: 0 })`, `array#1 {"1", "2", "b", "a"}`},
		{`var x = { ...Object.defineProperty({ a: 1 }, 'hidden', { value: 2 }) }`, `object#1 {a: 1}`},
		{`var o = Object.create({ get a () { return this.b } }); o.b = 2; var x = o.a`, `2`},
		{`var x = Object.create({ a: 1 }); x.a = 2`, `object#1 {a: 2, inherits object#2 {a: 1}}`},
		{`var o = Object.create({ a: 1 }), x = ['a' in o, o.hasOwnProperty('a'), o.b]`, `array#1 {true, false, undefined}`},
		{`var x = Object.freeze(Object.create(null))`, `object#1 {inherits nothing, frozen}`},
		{`var x = (function (o) { delete o.a; o.a = 3; return o })({ a: 1, b: 2 })`, `object#1 {b: 2, a: 3}`},
		{`var x = [1]; x[2] = 3; x.push(4)`, `array#1 {1, hole, 3, 4}`},
		{`var x = [1, 2, 3].filter(n => n > 1).map((n, i) => n * i)`, `array#1 {0, 3}`},
		{`var { a = 1, b = 2 } = { b: null }, [, ...rest] = [3, 4], x = [a, b, ...rest]`, `array#1 {1, null, 4}`},
		{`function F () {} var x = [F.prototype.constructor === F, Object.keys(F.prototype).length]`, `array#1 {true, 0}`},
	})
}

func TestCallsAndStatements(t *testing.T) {
	mustFinish(t, []program{
		{`function counter () { var n = 0; return () => ++n } var a = counter(), b = counter(), x = [a(), a(), b()]`, `array#1 {1, 2, 1}`},
		{`function f (a, b) { return [this.n, a, b] } var x = f.bind({ n: 1 }, 2).apply(null, [3])`, `array#1 {1, 2, 3}`},
		{`var x = [(function () { 'use strict'; return this })(), (function () { return this })()]`, `array#1 {undefined, unknown}`},
		{`class A { a = 1 } class B extends A { b = this.a + 1 } var o = new B(), x = [o.b, o instanceof A, new A() instanceof B]`, `array#1 {2, true, false}`},
		{`function F () { this.a = 1; return { b: 2 } } var x = new F()`, `object#1 {b: 2}`},
		{`var x = []; for (var i = 0; i < 9; i++) { if (i === 1) continue; if (i === 3) break; x.push(i) }`, `array#1 {0, 2}`},
		{`var x = '', n = 5; switch (n) { case 1: x += 'a'; default: x += 'b'; case 2: x += 'c'; break; case 3: x += 'd' }`, `"bc"`},
		{`var x = ''; for (var key in { a: 1, b: 2 }) x += key`, `"ab"`},
	})
}

// No test of a built-in that ES5 lacks is decided. Each is followed by a near miss that is.
func TestFeatureTestsStayUndecided(t *testing.T) {
	mustFinish(t, []program{
		{`var x = typeof Map`, `primitive`},
		{`var x = typeof Array`, `"function"`},
		{`var x = !Object.assign`, `primitive`},
		{`var x = !Object.keys`, `false`},
		{`var copy = Reflect, x = copy === undefined`, `primitive`},
		{`var copy = Math, x = copy === undefined`, `false`},
		{`var x = typeof Symbol()`, `primitive`},
		{`var x = Object.prototype.novel`, `unknown`},
		{`var x = {}.novel`, `undefined`},
		{`var x = 1; if (Object.assign) x = 2`, `unknown`},
		{`var x = 1; if (Object.keys) x = 2`, `2`},
		{`var x = {}; if (Object.assign) x.a = 1`, `object#1 {a: maybe 1}`},
		{`var x = {}; if (Object.keys) x.a = 1`, `object#1 {a: 1}`},
		{`var x = (function () { if (Object.assign) return 1; return 2 })()`, `unknown`},
		{`var x = (function () { if (Object.keys) return 1; return 2 })()`, `1`},
		{`var x = Object.setPrototypeOf || function (a, b) { return a }`, `unknown`},
		{`var x = Object.setPrototypeOf || function (a, b) { a.__proto__ = b }`, `Object.setPrototypeOf`},
	})
}

func TestUncertainCode(t *testing.T) {
	mustFinish(t, []program{
		{`var cache = typeof WeakMap === 'function' ? new WeakMap() : null, x = [cache, cache ? 1 : 0]`, `array#1 {unknown, primitive}`},
		{`var x = 1; try { x = 2 } catch (e) {}`, `unknown`},
		{`var x = typeof window !== 'undefined' && window`, `unknown`},
		{`var x = {}, either = typeof Map === 'function' ? x : null`, `object#1 escaped`},
		{`var x = {}, either = x; if (typeof Map === 'function') either = null`, `object#1 escaped`},
		{`var x = {}; x[typeof Symbol === 'function' && Symbol.dispose || '@@dispose'] = 1`, `object#1 {Symbol(dispose): maybe 1, @@dispose: maybe 1}`},
	})
}

func TestAnnotatedCalls(t *testing.T) {
	mustFinish(t, []program{
		{`var x = /*#__PURE__*/ (n => n + 1)(1)`, `2`},
		{`var x = /*#__PURE__*/ unknown()`, `unknown`},
		{`var x = {}, y = /*#__PURE__*/ unknown(x)`, `object#1 escaped`},
		{`var x = 1, y = /*#__PURE__*/ (() => { x = 2; unknown() })()`, `1`},
	})
}

const typeOf = `function kind (v) {
	kind = typeof Symbol === 'function' ? function (v) { return typeof v } : function (v) { return v && v.isSymbol ? 'symbol' : typeof v }
	return kind(v)
}
`

func TestSelfReplacingFunctions(t *testing.T) {
	mustFinish(t, []program{
		{typeOf + `var x = [kind(1), kind('a')]`, `array#1 {"number", "string"}`},
		// This one has state, so its assignment is a write like any other.
		{`var n = 0; function f (v) { f = function (v) { return n }; return f(v) } var old = f; f(1); var x = old === f`, `false`},
	})
}

func TestBailouts(t *testing.T) {
	// ▸ marks the place of the bailout.
	for _, c := range []struct{ source, why string }{
		{`var a = 1 + ▸document.title`, "uses the global `document`"},
		{`function f () { return ▸unknown } f()`, "uses the global `unknown`"},
		{`var a = typeof window === 'undefined' && ▸window`, "uses the global `window`"},
		{`var a = typeof ▸localStorage`, "uses the global `localStorage`"},
		{`▸leaked = 1`, "assigns to the global `leaked`"},
		{`function f () { ▸throw 1 } f()`, "throws"},
		{`var a = null, b = ▸a.key`, "could throw"},
		{`const a = 1; ▸a = 2`, "could throw"},
		{`class A {} ▸A()`, "could throw"},
		{`var o = Object.freeze({}); ▸o.a = 1`, "could throw"},
		{`var a = {}, b = Object.create(a); ▸Object.setPrototypeOf(a, b)`, "could throw"},
		{`let a = ▸a`, "reads a variable in its temporal dead zone"},
		{`function f () { ▸a; let a } f()`, "uses a variable in its temporal dead zone"},
		{`var o = Object.create({ set a (v) {} }); ▸o.a = 1`, "assigns to a setter or a read-only property"},
		{`var o = {}, text = ▸o + ''`, "converts a value that may be an object"},
		{`var o = { a: 1 }; ▸delete o.a`, "deletes a property"},
		{`async function f () {} ▸f()`, "calls an async function or a generator"},
		{`function f () { ▸f() } f()`, "takes too many steps"},
		{`for (;;) ▸{}`, "takes too many steps"},
		{`var a = [1]; for (var n of a) ▸a.push(n)`, "changes an array while its elements are visited"},
		{`var o = { a: 1 }, b = /*#__PURE__*/ unknown(o), c = ▸o.a`, "uses an object that has escaped"},
		{`function patch () { Array.prototype.push = patch } var a = []; ▸a.push(1)`, "relies on `push` of `Array.prototype`, which the bundle may change"},
		{`var o = { a: 1 }; if (typeof Map === 'function') ▸o.a = 2`, "writes under a condition that is not known"},
		{`var o = {}; if (typeof Map === 'function') o.a = 1; var keys = ▸Object.keys(o)`, "lists properties that may not exist"},
		{`while (▸Object.assign) break`, "branches on a value that is not known"},
		{`var { assign = null } = ▸Object`, "has a default for a value that is not known"},
		{typeOf + `var old = kind; kind(1); var same = ▸old === kind`, "looks at a function that replaces itself"},
	} {
		before, after, _ := strings.Cut(c.source, "▸")
		source := before + after
		bailout := run(t, source).last.Bailout
		if bailout == nil {
			t.Errorf("%s\nruns to its end", source)
		} else if at := int(bailout.At.Offset); bailout.Why != c.why || at != len(before) {
			t.Errorf("%s▸%s\nit %s\nwant %s\nit %s", source[:at], source[at:], bailout.Why, c.source, c.why)
		}
	}
}

func TestBailoutUndoesThePart(t *testing.T) {
	for _, c := range []struct{ setup, change string }{
		{`var x = 1`, `x = 2; x = 3`},
		{`var x = { a: 1 }`, `x.a = 2`},
		{`var x = { a: 1 }`, `x.b = 2`},
		{`var x = { a: 1 }`, `Object.defineProperty(x, 'a', { get () {} })`},
		{`var x = { a: 1 }`, `Object.freeze(x)`},
		{`var x = Object.create({ a: 1 })`, `Object.setPrototypeOf(x, null)`},
		{`var x = [1, 2]`, `x[0] = 3`},
		{`var x = [1, 2]`, `x.push(3)`},
		{`var x = [1, 2]`, `x.reverse()`},
		{`var x = 1`, `if (typeof Map === 'function') x = 2`},
		{`var x = 1`, `/*#__PURE__*/ (() => { x = 2 })()`},
	} {
		before := run(t, c.setup).printX()
		if done := run(t, c.setup+"; (() => { "+c.change+" })()"); done.last.Bailout != nil || done.printX() == before {
			t.Errorf("%s: there is nothing to undo", c.change)
		}
		w := run(t, c.setup+"; (() => { "+c.change+"; unknown() })()")
		if w.last.Bailout == nil || w.printX() != before || w.x().Writes.Next != nil {
			t.Errorf("%s; %s: x is %s after the bailout, want %s with one writer", c.setup, c.change, w.printX(), before)
		}
	}
}

func TestReliesOnHost(t *testing.T) {
	for source, want := range map[string]bool{
		`var x = new Map()`:                                    true,
		`var x = new Array()`:                                  false,
		`var x = Math.random()`:                                true,
		`var x = Math.sqrt(2)`:                                 false,
		`var x = Object.keys`:                                  true, // another script may replace it
		`var x = (function () {}).bind(null, Date.now)`:        true,
		`var x = (function () { return arguments })(Date.now)`: true,
		`var x = Object.keys({})`:                              false,
		`var x = typeof window`:                                true,
		`var y = new Map(), x = 1`:                             false,
		`var x = new RegExp('(?:a)')`:                          true,
	} {
		if got := run(t, source).last; got.Bailout != nil || got.ReliesOnHost != want {
			t.Errorf("%s: got %+v", source, got)
		}
	}
}

// Shaking keeps a location's writers if live code reads it. Each part here is one unit.
func TestWriters(t *testing.T) {
	for source, want := range map[string][]int32{
		`var x = {}; x.a = 1; x.b = 1; x.a = 2`:                                {3, 1},
		`var x = {}; x.a = 1; x.a = 1`:                                         {2, 1},
		`var x = {}, f = () => { x.a = 1 }; f(); f()`:                          {2},
		`var x = {}, f = () => { x.a = unknown() }, y = /*#__PURE__*/ f()`:     {2},
		`var x = {}, f = () => { x.a = 1; unknown() }; x.a = 2; f()`:           {2},
		`var x = {}, f = () => { x.a = 1; unknown() }; /*#__PURE__*/ f(); x.a`: {2},
	} {
		var got []int32
		for write := run(t, source).x().Value.Object.Own("a").Writes; write != nil; write = write.Next {
			got = append(got, write.Unit)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: x.a is written by %v, want %v", source, got, want)
		}
	}
}
