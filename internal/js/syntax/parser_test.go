package syntax

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

type treeCase struct{ source, want string }

var scriptCases = []treeCase{
	{"a + b * c - d", "(Binary:- (Binary:+ a | (Binary:* b | c)) | d)"},
	{"a ** b ** -c", "(Binary:** a | (Binary:** b | (Unary:- c)))"},
	{"a || b && c | d ^ e & f == g < h << i", "(Logical:|| a | (Logical:&& b | (Binary:| c | (Binary:^ d | (Binary:& e | (Binary:== f | (Binary:< g | (Binary:<< h | i))))))))"},
	{"a ?? (b || c)", "(Logical:?? a | (Paren (Logical:|| b | c)))"},
	{"a = b >>>= c ??= d", "(Assign a | (Assign:>>> b | (Assign:?? c | d)))"},
	{"a ? b : c ? d : e, f", "(Sequence (Conditional a | b | (Conditional c | d | e)) f)"},
	{"a?.5:1", "(Conditional a | .5 | 1)"},
	{"typeof !+a++", "(Unary:typeof (Unary:! (Unary:+ (Update:++ a))))"},
	{"a\n++\nb", "a (Update:++:prefix b)"},
	{"a.if[c](...d)`e${f}`", "(TaggedTemplate (Call (Index (Member:if a) | c) | (Spread d)) | (Template f))"},
	{"a?.b.c?.(d)?.[e]", "(Chain (Index:optional (Call:optional (Member:c (Member:optional:b a)) | d) | e))"},
	{"(a?.b).c", "(Member:c (Paren (Chain (Member:optional:b a))))"},
	{"new new a.b(c)().d; new e", "(Member:d (New (New (Member:b a) | c))) (New:noargs e)"},
	{"new.target; import(a, b,)", "(NewTarget) (ImportCall a | b)"},
	{"a / b / c; x = /=[/]\\//g", "(Binary:/ (Binary:/ a | b) | c) (Assign x | /=[/]\\//g)"},
	{"if (a) /b/.c; {} /=/", "(If a | (Member:c /b/)) (Block) /=/"},
	{"`a${`b${{}}`}c${d}`; t`\\u\\01`", "(Template (Template (Object)) d) (TaggedTemplate t | (Template))"},
	{"[1_0.5e+1, 0XfF, 1n, 1..a, 010, 08.5, '\\1', '\\0']", "(Array 1_0.5e+1 0XfF 1n (Member:a 1.) (Number:legacy) (Number:legacy) (String:legacy) '\\0')"},
	{"[,a,,]", "(Array (Hole) a (Hole))"},
	{"x = {a, b: c, [d]: e, ...f, get: 1, async}", "(Assign x | (Object (Property:shorthand .a | a) (Property .b | c) (Property (ComputedKey d) | e) (Spread f) (Property .get | 1) (Property:shorthand .async | async)))"},
	{"({get a() {}, async *1() {}, set() {}})", "(Paren (Object (Property:get .a | (Func:method:simple | | (Block))) (Property:method 1 | (Func:async:generator:method:simple | | (Block))) (Property:method .set | (Func:method:simple | | (Block)))))"},
	{"[a, (b.c) = 1, , ...[d]] = e", "(Assign (ArrayPattern a (Default (Paren (Member:c b)) | 1) (Hole) (Rest (ArrayPattern d))) | e)"},
	{"({a = 1, b: {c} = 2, ...d.e} = f)", "(Paren (Assign (ObjectPattern (Property:shorthand .a | (Default a | 1)) (Property .b | (Default (ObjectPattern (Property:shorthand .c | c)) | 2)) (Rest (Member:e d))) | f))"},
	{"({__proto__: a, __proto__: b} = c)", "(Paren (Assign (ObjectPattern (Property .__proto__ | a) (Property .__proto__ | b)) | c))"},
	{"f() = 1; f()++", "(Assign (Call f) | 1) (Update:++ (Call f))"},
	{"a => b => c", "(Arrow:simple | a | (Arrow:simple | b | c))"},
	{"(a = [b], [c] = d, ...e) => {}", "(Arrow | (Default a | (Array b)) (Default (ArrayPattern c) | d) (Rest e) | (Block))"},
	{"() => {}\n(a,) => a", "(Arrow:simple | | (Block)) (Arrow:simple | a | a)"},
	{"a ? (b) : c => d", "(Conditional a | (Paren b) | (Arrow:simple | c | d))"},
	{"async a => await a; async ({b = 1}) => b", "(Arrow:async:simple | a | (Await a)) (Arrow:async | (ObjectPattern (Property:shorthand .b | (Default b | 1))) | b)"},
	{"async(a).b; new async(); async\nfunction f() {}", "(Member:b (Call async | a)) (New async) async (FuncDecl:simple f | | (Block))"},
	{"function* g() { yield\na; yield* b; yield /c/ }", "(FuncDecl:generator:simple g | | (Block (Yield) a (Yield:generator b) (Yield /c/)))"},
	{"yield / await / let / static / of", "(Binary:/ (Binary:/ (Binary:/ (Binary:/ yield | await) | let) | static) | of)"},
	{"\\u0061b + \\u{1D4B6}é.\\u0069f", "(Binary:+ ab | (Member:if 𝒶é))"},
	{"var {a, b: [c = 1], ...d} = e, f", "(VarDecl:var (Declarator (ObjectPattern (Property:shorthand .a | a) (Property .b | (ArrayPattern (Default c | 1))) (Rest d)) | e) (Declarator f))"},
	{"let\na; let = 1; if (b) let\nc", "(VarDecl:let (Declarator a)) (Assign let | 1) (If b | let) c"},
	{"using a = b; using\nc; using[d]", "(VarDecl:using (Declarator a | b)) using c (Index using | d)"},
	{"async () => { await using a = b; await using; for await (async of c); }", "(Arrow:async:simple | | (Block (VarDecl:await-using (Declarator a | b)) (Await using) (ForOf:async async | c | (Empty))))"},
	{"for (using of a); for (using b of c);", "(ForOf using | a | (Empty)) (ForOf (VarDecl:using (Declarator b)) | c | (Empty))"},
	{"for (;;); for (a = (b in c); d; e);", "(For (ForHead) | (Empty)) (For (ForHead (Assign a | (Paren (Binary:in b | c))) | d | e) | (Empty))"},
	{"for (var i = 0 in o); for ([a] of b); for (let in c);", "(ForIn (VarDecl:var (Declarator i | 0)) | o | (Empty)) (ForOf (ArrayPattern a) | b | (Empty)) (ForIn let | c | (Empty))"},
	{"a: b: while (c) { continue a; break }", "(Labeled:a (Labeled:b (While c | (Block (Continue:a) (Break)))))"},
	{"do a; while (b) c", "(DoWhile a | b) c"},
	{"switch (a) { case 1: b; c; default: }", "(Switch a | (Case 1 | b c) (Case))"},
	{"try {} catch {} finally {} try {} catch ([e]) {}", "(Try (Block) | (Catch | (Block)) | (Block)) (Try (Block) | (Catch (ArrayPattern e) | (Block)))"},
	{"with (a) throw b; debugger; return\nc", "(With a | (Throw b)) (Debugger) (Return) c"},
	{"if (a) function f() {} else b; l: function g() {}", "(If a | (FuncDecl:simple f | | (Block)) | b) (Labeled:l (FuncDecl:simple g | | (Block)))"},
	{"'a'; 'use strict'; 'b'.c; 'd'; () => 1", "(Directive) (Directive:strict) (Member:c 'b') 'd' (Arrow:strict:simple | | 1)"},
	{"'use\\x20strict'; ('use strict'); with (a);", "(Directive) (Paren 'use strict') (With a | (Empty))"},
	{"function f() { 'use strict' } 010", "(FuncDecl:strict:directive:simple f | | (Block (Directive:strict))) (Number:legacy)"},
	{"class A extends B { constructor() { super() } }", "(ClassDecl A | B | (ClassMember:method .constructor | (Func:method:strict:simple | | (Block (Call super)))))"},
	{"(class { static #a = #a in this.#b; #b\nstatic\nc; get; static { d } })", "(Paren (Class | | (ClassMember:field:static #a | (Binary:in #a | (Member:private:b this))) (ClassMember:field #b) (ClassMember:field:static .c) (ClassMember:field .get) (StaticBlock d)))"},
	{"/*#__PURE__*/ a().b(); /* @__PURE__ */ (new c); /*#__PURE__*/ d().e", "(Call:pure (Member:b (Call a))) (Paren (New:pure:noargs c)) (Member:e (Call d))"},
	{"/* not #__PURE__ */ a(); /*#__PURE__*/ b() + c()", "(Call a) (Binary:+ (Call:pure b) | (Call c))"},
	{"a <!-- b\n--> c\nd --> e", "a (Binary:> (Update:-- d) | e)"},
	{"\uFEFF#!/bin/node\u2028a\u00A0/*\u2029*/b // c\rd", "a b d"},
	{"x('\x00\xed\xa0\x80\u2028', /\x00/, `\x00`) // \x00\xed\xa0\x80", "(Call x | '\x00\xed\xa0\x80\u2028' /\x00/ (Template))"},
}

var moduleCases = []treeCase{
	{"import a, * as b from 'c'; import 'd'", "(Import (ImportSpec:default | a) (ImportSpec:* | b) | 'c') (Import | 'd')"},
	{"import {a, 'b' as c, if as d} from 'e' with {type: 'json'}", "(Import (ImportSpec .a | a) (ImportSpec 'b' | c) (ImportSpec .if | d) | 'e' | (Object (Property .type | 'json')))"},
	{"export {a, b as 'c'}; export {default} from 'd'", "(ExportNamed (ExportSpec a | .a) (ExportSpec b | 'c')) (ExportNamed (ExportSpec .default | .default) | 'd')"},
	{"export * from 'a'; export * as b from 'c'", "(ExportAll | 'a') (ExportAll .b | 'c')"},
	{"export let a; export default async function () {}", "(ExportDecl (VarDecl:let (Declarator a))) (ExportDefault (FuncDecl:async:strict:simple | | (Block)))"},
	{"() => a; export default class {} (b)", "(Arrow:strict:simple | | a) (ExportDefault (ClassDecl)) (Paren b)"},
	{"with (import.meta) await (a)", "(With (ImportMeta) | (Await (Paren a)))"},
	{"var await = a; await (b)", "(VarDecl:var (Declarator await | a)) (Call await | b)"},
	{"await a; () => await (b)", "(Await a) (Arrow:simple | | (Call await | b))"},
}

func TestTrees(t *testing.T) {
	for o, cases := range map[Options][]treeCase{{}: scriptCases, {Module: true}: moduleCases} {
		for _, c := range cases {
			tree := mustParse(t, c.source, o)
			if got := dump(tree, tree.At(tree.Root).A); got != c.want {
				t.Errorf("%q\n got %s\nwant %s", c.source, got, c.want)
			}
		}
	}
}

func TestProgramMode(t *testing.T) {
	for _, c := range []struct {
		source  string
		options Options
		want    Flags
	}{
		{"a", Options{}, 0},
		{"a", Options{Strict: true}, Strict},
		{"'use strict'", Options{}, Strict | HasDirective},
		{"await import('a')", Options{Module: true}, 0},
		{"import 'a'", Options{Module: true}, Strict},
		{"() => { return }; (class { a = new.target })", Options{ESModule: true}, Strict},
		{"a; export {}", Options{Module: true}, Strict},
	} {
		if tree := mustParse(t, c.source, c.options); tree.At(tree.Root).Flags != c.want {
			t.Errorf("%q: flags %b, want %b", c.source, tree.At(tree.Root).Flags, c.want)
		}
	}
}

func TestStatementRanges(t *testing.T) {
	tree := mustParse(t, " a ; b // c\n var d = 1\n do ; while (0) if (e) f ", Options{})
	var got []string
	for r := tree.At(tree.Root).A; r != 0; r = tree.At(r).Next {
		got = append(got, fmt.Sprintf("%s=%v", tree.Text(r), tree.At(r).Flags&NoSemicolon != 0))
	}
	if want := []string{"a ;=false", "b=true", "var d = 1=true", "do ; while (0)=true", "if (e) f=false"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestComments(t *testing.T) {
	// Those after let and async are looked ahead over, and must still be listed once.
	tree := mustParse(t, "#!x\nlet /*! a */ b // @license c\nasync /* @preserve */ <!-- d\n--> e\n/* @param */"+
		"//# sourceMappingURL=f\r\n//@ sourceMappingURL=g\n/*# sourceMappingURL=h */ // see sourceMappingURL=i", Options{})
	for _, c := range []struct {
		spans []Span
		want  string
	}{
		{[]Span{tree.Shebang}, "#!x"},
		{tree.Licences, "/*! a */|// @license c|/* @preserve */"},
		{tree.HTMLComments, "<!-- d|--> e"},
		{tree.MapComments, "//# sourceMappingURL=f|//@ sourceMappingURL=g|/*# sourceMappingURL=h */"},
	} {
		var texts []string
		for _, s := range c.spans {
			texts = append(texts, tree.Source[s.Start:s.End])
		}
		if got := strings.Join(texts, "|"); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestTokens(t *testing.T) {
	const source = " let a=`b${c}d${e}`/* f */+/g/i; export {}"
	const starts = " ^   ^^^   ^^   ^^        ^^   ^ ^      ^^"
	got := []byte(strings.Repeat(" ", len(source)))
	tree := mustParse(t, source, Options{Tokens: true, Module: true})
	for _, start := range tree.Tokens {
		got[start] = '^'
	}
	if string(got) != starts || len(tree.Tokens) != strings.Count(starts, "^") {
		t.Errorf("\n%s\n%s\n%v", source, got, tree.Tokens)
	}
}

func TestReuse(t *testing.T) {
	var names []string
	for i := range 20_000 {
		names = append(names, fmt.Sprint("v", i), fmt.Sprint("aLongerVariable", i))
	}
	var p Parser
	for _, source := range []string{strings.Join(names, ","), "class A { #a", "aLongerVariable7, v7, require", strings.Join(names[9:], ",")} {
		tree, err := p.Parse(source+","+source, Options{})
		if err != nil {
			continue
		}
		index := map[string]Name{"require": NameRequire}
		for r := tree.At(tree.At(tree.At(tree.Root).A).A).A; r != 0; r = tree.At(r).Next {
			name, text := tree.At(r).Name, tree.Text(r)
			if earlier, seen := index[text]; tree.Names[name] != text || seen && earlier != name {
				t.Fatalf("%s has the name %d, which is %s", text, name, tree.Names[name])
			}
			index[text] = name
		}
		if want := len(fixedWords) + len(index) - 1; len(tree.Names) != want {
			t.Errorf("%d names, want %d", len(tree.Names), want)
		}
	}
	source := strings.Join(names, ".")
	if n := testing.AllocsPerRun(3, func() { _, _ = p.Parse(source, Options{}) }); n != 0 {
		t.Errorf("a reused parser allocates %v times", n)
	}
}

func TestSkim(t *testing.T) {
	for body, skimmed := range map[string]bool{
		"a('}', \"'{\\\"\", `}${{b: `{`}}\\``) // }\n/* } */": true,
		"a = b / c / {}.d; e = f++ / '/'.g; h.in / '/'":       true,
		"a = /[/}]'/; return /* b */ // c\n /}/":              true,
		"'a\\\r\n}'":                                          true,
		"if (a) /'/.b()":                                      false,
		"if (a) /}/.b()":                                      false,
	} {
		source := "f({1: [function () {" + body + "}, {}]}, [function () { g }])"
		tree := mustParse(t, source, Options{Skim: true})
		if got := len(tree.Skimmed) == 1 && tree.Text(tree.Skimmed[0]) == "{"+body+"}"; got != skimmed || len(tree.Skimmed) > 1 {
			t.Errorf("%q: skimmed %v", body, tree.Skimmed)
		}
	}
}
