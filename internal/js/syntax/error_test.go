package syntax

import (
	"strings"
	"testing"
)

// In each source, § marks where the error is.
var scriptErrors = []treeCase{
	{"a §b", `expected ";" but found "b"`},
	{"f(a §b)", `expected "," or ")" but found "b"`},
	{"function f() { a§", `expected "}" but found the end of the file`},
	{"a +§", "unexpected end of the file"},
	{"a = §<div/>", "JSX"},
	{"§@a class B {}", "decorators"},
	{"const a§: number = 1", `expected "=" or ";" but found ":"`},
	{"a = §“b”", "U+201C"},
	{"a§\x00", "U+0000"},
	{"a§\xff", "not UTF-8"},
	{"a\n§#!b", "first line"},
	{"§'a\nb'", "unterminated string"},
	{"§`a${b}", "unterminated template"},
	{"§/a\n/", "unterminated regular expression"},
	{"§/*/", "unterminated comment"},
	{"/a/g§g", "flag"},
	{"/a/u§v", "cannot be used together"},
	{"/a§(b(c)/", `lacks its ")"`},
	{"/a§)/", "closes no group"},
	{"/a*§*/", "nothing to repeat"},
	{"/(?<=a)§{2}/", "nothing to repeat"},
	{"/a§{2,1}/", "out of order"},
	{"/[b§z-a]/", "out of order"},
	{"/[§😀-😂]/", "out of order"},
	{"/a§{/u", "needs a backslash"},
	{`/a§\-/u`, "no meaning"},
	{`/[§\w-.]/u`, "two single characters"},
	{`/(a)§\2/u`, "no group of this number"},
	{`/§\k<b>(?<a>)/`, `no group is named "b"`},
	{"/(?<§1>)/", "must be an identifier"},
	{"/(?<a>)(?:|§(?<a>))/", "one alternative"},
	{"/§(?P<a>)/", `"(?" must begin`},
	{"/(?i-§i:a)/", "twice"},
	{`/§\p{Letters}/u`, "not a Unicode property"},
	{`/§\p{RGI_Emoji}/u`, "property of strings"},
	{`/§[^\q{ab}]/v`, "negated class"},
	{"/[a&&b§--c]/v", "cannot be mixed"},
	{"/[§(]/v", "needs a backslash"},
	{"class A { static §accessor #a = 1 }", `"accessor" field is proposed`},
	{"§import.source(a)", `source phase import ("import.source")`},
	{"§import.defer(a)", `deferred import ("import.defer")`},
	{"a §|> f(%)", "pipeline operator"},
	{"a§::b", "bind operator"},
	{"a = §::b.c", "bind operator"},
	{"a = §do { b }", `"do" expression`},
	{"a = §async do { b }", `"async do" expression`},
	{"a ?? §throw b", `"throw" expression`},
	{"f(a, §?)", "partial application"},
	{"a = §module { }", "module expression"},
	{"a = §#{}", "record or a tuple"},
	{"§a?.b += c", "optional chain is proposed"},
	{"'§\\x1'", "invalid escape"},
	{"'§\\u{110000}'", "invalid escape"},
	{"`§\\01`", "invalid escape"},
	{"a§\\u0020", "invalid escape"},
	{"§v\\u0061r a", "reserved word"},
	{"1§a", "after a number"},
	{"1.5§n", "after a number"},
	{"1_§_0", "digit is missing"},
	{"§a + b = c", "invalid assignment target"},
	{"§a?.b = c", "invalid assignment target"},
	{"§([a]) = b", "invalid assignment target"},
	{"[§a()] = b", "invalid assignment target"},
	{"§a() &&= b", "invalid assignment target"},
	{"({a§() {}} = b)", "invalid assignment target"},
	{"§[a] += b", `only be assigned with "="`},
	{"[...a§,] = b", "must come last"},
	{"function f(...a§, b) {}", "must come last"},
	{"({...§{a}} = b)", "rest of an object"},
	{"({a §= 1})", "default values"},
	{"[{a §= 1}.b] = c", "default values"},
	{"({§if})", "reserved word"},
	{"({__proto__: 1, §'__proto__': 2})", "only once"},
	{"([§a.b] = c) => d", "invalid parameter"},
	{"(§(a)) => b", "invalid parameter"},
	{"§a || () => b", "invalid parameters"},
	{"(a)\n§=> b", "line break"},
	{"(a,)§;", `expected "=>"`},
	{"() => {} §(a)", `expected ";"`},
	{"§async (await) => a", "parameters of an async"},
	{"function* g() { (a = §yield) => b }", "not allowed in parameters"},
	{"function* g() { var §yield }", "generator"},
	{"function f() { §await a }", "only allowed in an async function"},
	{"a ?? b §|| c", "cannot be mixed"},
	{"a §?? b && c", "cannot be mixed"},
	{"-a §** b", "needs parentheses"},
	{"new a§?.b()", "optional chain"},
	{"a?.b§`c`", "optional chain"},
	{"const §a", "needs an initial value"},
	{"for (var §[a];;);", "needs an initial value"},
	{"for (§let a = 1 of b);", "no initial value"},
	{"for (§async of a);", "needs parentheses"},
	{"let §let", `only be declared with "var"`},
	{"if (a) §const b = 1", "needs braces"},
	{"while (a) §function f() {}", "needs braces"},
	{"if (a) b: §function f() {}", "needs braces"},
	{"§break", "loop or a switch"},
	{"switch (a) { default: §continue }", "only allowed in a loop"},
	{"a: { () => { break §a } }", "has the label"},
	{"a: { while (b) continue §a }", "label of a loop"},
	{"a: { §a: b }", "already in use"},
	{"switch (a) { default: §default: }", "only one"},
	{"§throw\na", "line break"},
	{"try {} §a", `"catch" or "finally"`},
	{"'use strict'; §with (a);", "strict mode"},
	{"'use strict'; §010", "strict mode"},
	{"§'\\1'; 'use strict'", "strict mode"},
	{"'use strict'; §delete (a)", "strict mode"},
	{"'use strict'; §package", "strict mode"},
	{"'use strict'; [§eval] = a", "strict mode"},
	{"'use strict'; §f() = 1", "invalid assignment target"},
	{"function §static() { 'use strict' }", "strict mode"},
	{"§arguments => { 'use strict' }", "strict mode"},
	{"function f(a = 1) { §'use strict' }", "default, rest or destructured"},
	{"class §let {}", "strict mode"},
	{"({a() { function f() { §super.b } }})", "only allowed in a method"},
	{"class A { constructor() { §super() } }", "extends another"},
	{"class A { constructor() {} §'constructor'() {} }", "only one constructor"},
	{"class A { get §constructor() {} }", "plain method"},
	{"class A { static §prototype }", "prototype"},
	{"class A { a = () => §arguments }", "class field"},
	{"class A { static { §return } }", "static block"},
	{"class A { #a; get §#a() {} }", "already declared"},
	{"class A { #a } b.§#a", "not declared"},
	{"class A { #a; b = §delete this.#a }", "cannot be deleted"},
	{"class A { #a; b = 1 + §#a in c }", "private name"},
	{"({get a(§b) {}})", "no parameters"},
	{"({set a§() {}})", "exactly one"},
	{"{ §import 'a' }", "top level"},
}

var moduleErrors = []treeCase{
	{"§with (a); export {}", "strict mode"},
	{"import 'a'; function f() { var §await }", "cannot be a name"},
	{"export function f() { §await a }", "only allowed in an async function"},
	{"await a; b §c", `expected ";"`},
	{"var await; b §c", `expected ";"`},
	{"import {§if} from 'a'", "reserved word"},
	{"export {§'a'}", "expected a name"},
	{"§import source a from 'a'", "source phase import"},
	{"§import source from from 'a'", "source phase import"},
	{"§import defer * as a from 'a'", "deferred import"},
	{"import source from 'a'; import defer, {b} from 'b'; class A { accessor\n a; accessor; accessor() {} } c §d", `expected ";"`},
	{"§export a from 'a'", "default re-export"},
	{"§export defer {a} from 'a'", "deferred re-export"},
	{"export §a", "expected a declaration"},
	{"export {}\n§<!-- a", "HTML comments"},
}

var esModuleErrors = []treeCase{
	{"§with (a);", "strict mode"},
	{"function f() { var §await }", "cannot be a name"},
	{"if (a) §return", `"return" is only allowed in a function`},
	{"() => §new.target", `"new.target" is only allowed in a function`},
	{"a §<!-- b", "HTML comments"},
	{"export var {a: [b = 1]} = c; export {c as §'b'}", `"b" is exported twice`},
	{"export * as default from 'a'; §export default 1", `"default" is exported twice`},
	{"export function f() {} export {§f} from 'a'", `"f" is exported twice`},
	{`import {§'\ud800' as a} from 'a'`, "lone surrogate"},
	{"import 'a' with {type: 'json', §'type': 'json'}", "given twice"},
}

var moduleSyntaxErrors = []treeCase{
	{"§await []", `top-level "await"`},
	{"a = §await /b/; export {}", `top-level "await"`},
	{"a; §import b from 'c'", `"import" is only allowed in an ES module`},
	{"§export default 1", `"export" is only allowed in an ES module`},
	{"() => §import.meta.url", `"import.meta" is only allowed in an ES module`},
	{"f(§await a)", `top-level "await"`},
	{"for §await (a of b);", `top-level "await"`},
	{"§await using a = b", `top-level "await"`},
}

func TestErrors(t *testing.T) {
	check := func(cases []treeCase, o Options, moduleSyntax bool) {
		for _, c := range cases {
			before, after, _ := strings.Cut(c.source, "§")
			_, err := new(Parser).Parse(before+after, o)
			if e, ok := err.(*Error); !ok || e.Offset != len(before) || !strings.Contains(e.Text, c.want) || e.ModuleSyntax != moduleSyntax {
				t.Errorf("%q: got %#v, want %q at %d", c.source, err, c.want, len(before))
			}
		}
	}
	check(scriptErrors, Options{}, false)
	check(moduleErrors, Options{Module: true}, false)
	check(esModuleErrors, Options{ESModule: true}, false)
	check(moduleSyntaxErrors, Options{}, true)
}

// Each shape is a prefix and a suffix that are repeated around "a". Were any of them read in more
// than linear time, the test would not end.
func TestLimits(t *testing.T) {
	const nested, chained = "nested too deeply", "too long"
	var p Parser
	for _, c := range []struct {
		before, after string
		fine          int
		refusal       string
	}{
		{"", "+a", 50_000, chained},
		{"", ".b()", 50_000, chained},
		{"if(a);else ", "", 50_000, nested},
		{"a?b:", "", 50_000, nested},
		{"[", "]", 10_000, nested},
		{"(", ")", 10_000, nested},
		{"{", "}", 10_000, nested},
		{"!", "", 10_000, nested},
		{"new ", "", 10_000, nested},
		{"a**", "", 10_000, nested},
		{"`${", "}`", 10_000, nested},
		{"[", "]=a", 10_000, nested},
		{"(a=", ")=>a", 10_000, nested},
		{"async(a=", ")", 10_000, nested},
		{"(class extends ", "{})", 10_000, nested},
		{"(function(){", "})", 10_000, nested},
	} {
		repeat := func(n int) string { return strings.Repeat(c.before, n) + "a" + strings.Repeat(c.after, n) }
		if _, err := p.Parse(repeat(c.fine), Options{}); err != nil {
			t.Errorf("%d of %q: %v", c.fine, repeat(1), err)
		}
		if _, err := p.Parse(repeat(MaxHeight+1), Options{}); err == nil || !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("too many of %q: %v", repeat(1), err)
		}
	}
	for _, c := range []treeCase{
		{"var " + strings.Repeat("[", MaxDepth+1), nested},
		{"/" + strings.Repeat("[", MaxDepth+1) + "a]/v", nested},
		{"/" + strings.Repeat("((?<a>)|", 200_000) + "/", "lacks its"},
		{"x=" + strings.Repeat("class extends ", MaxDepth+1), nested},
		{"((a" + strings.Repeat(strings.Repeat(".b", MaxHeight/2)+")", 2), chained},
		{string(make([]byte, MaxSourceSize+1)), "larger than the limit"},
	} {
		if _, err := p.Parse(c.source, Options{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.20q: got %v, want %q", c.source, err, c.want)
		}
	}
}
