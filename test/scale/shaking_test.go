package scale_test

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/packflat/packflat/flat"
)

// shakingShapes make the interpreter, or a pass of the shaker, come back to the same thing many times.
var shakingShapes = []shape{
	{"prototypes", 20_000, repeated("var o0 = { v: @n }", "*var o@j = Object.create(o@i); o@j.k@i = 1", "console.log(o@n.v)"), same},
	{"subclasses", 2_000, repeated("class C0 { static v = @n }", "*class C@j extends C@i {}; new C@j() instanceof C0", "console.log(C@n.v)"), same},
	{"copied-variables", 20_000, repeated(counter, "var v0 = {}", "*var v@j = v@i", "*count(v@i)", report), same},
	{"copied-properties", 20_000, repeated(counter, "var o0 = { v: {} }", "*var o@j = { v: o@i.v }", "*count(o@i.v)", report), same},
	{"getters", 2_000, repeated(counter, "var o0 = { v: 1 }", "*var o@j = { get v () { return o@i.v } }; count(o@j.v)", report), same},
	{"getters-in-a-circle", 5_000, repeated(counter, "var o = { get a () { return o.b.b }, get b () { return o.a.a } }", "*count(function () { o.a.b.a })", report), same},
	{"wrappers", 2_000, repeated(counter, wrap, "*var f@j = wrap(f@i), o@i = { m: f@i }; count(o@i.m())", report), same},
	{"writes-and-readers", 20_000, repeated(counter, "var o = {}", "*count(function () { return o.k.v }); o.k = { v: @i }", report), same},
	{"writes-on-a-path", 20_000, repeated(counter, "var o = { up: {} }", "count(function () { o.up.up.up.up.up.up.v })", "*o.up = { up: o }", "console.log(@n)"), same},
	{"cleared-export", 20_000, repeated("*exports.v = void 0", "console.log(exports.v || @n)"), same},
	{"bound-arguments", 2_000, repeated("var max = Math.max.bind(null,", "*@j,", "0)", "*max()", "console.log(max())"), same},
	{"holes", 5_000, repeated("function f () { var [", "*,", "] = [] }", "*f()", "console.log(@n)"), same},
	{"empty-statements", 20_000, repeated("function f () { return 1;", "*;", "}", "*f()", "console.log(@n)"), same},
	{"arrays-in-loops", 100, repeated("*var a@i = (function (list) { "+loops+" list.push(Array(255)); return list.length })([])", "console.log(@n)"), same},
	{"methods-in-loops", 1_000, repeated(loops+" var o = {", "*m@i () {},", "}", "console.log(@n)"), same},
	{"annotated-in-loops", 2_000, repeated("var o = { k: {} }", loops+" /*#__PURE__*/ (function () { Date.now();", "*o.k.v;", "})()", "console.log(@n)"), same},
	{"lazy-loops", 200, lazyLoops, same},
}

const (
	counter = "globalThis.calls = 0; globalThis.count = function () { calls++ }"
	report  = "console.log(calls)"
	wrap    = "function wrap (f) { return function () { return f.apply(this, arguments) } } function f0 () {}"
	loops   = "for (var i = 0; i < 40; i++) for (var j = 0; j < 40; j++)"
)

// repeated is one module of these lines. One that starts with * is there n times, with @i counting
// from 0 and @j from 1. @n is n.
func repeated(lines ...string) func(n int) []flat.Row {
	return func(n int) []flat.Row {
		var source strings.Builder
		for _, line := range lines {
			line, times := strings.ReplaceAll(line, "@n", strconv.Itoa(n)), 1
			if line[0] == '*' {
				line, times = line[1:], n
			}
			for i := range times {
				source.WriteString(strings.ReplaceAll(strings.ReplaceAll(line, "@i", strconv.Itoa(i)), "@j", strconv.Itoa(i+1)) + "\n")
			}
		}
		return []flat.Row{row(1, source.String(), nil)}
	}
}

// lazyLoops is modules with long loops, each of which is tested for being movable.
func lazyLoops(n int) []flat.Row {
	var entry strings.Builder
	deps := map[string]string{}
	var rows []flat.Row
	for id := 2; id < n+2; id++ {
		fmt.Fprintf(&entry, "if (globalThis.Math) sum += require('./%d')\n", id)
		deps["./"+strconv.Itoa(id)] = strconv.Itoa(id)
		rows = append(rows, row(id, "for (var i = 0; i < 300; i++) for (var j = 0; j < 300; j++);\nmodule.exports = 1", nil))
	}
	return append(rows, row(1, "var sum = 0\n"+entry.String()+"console.log(sum)", deps))
}
