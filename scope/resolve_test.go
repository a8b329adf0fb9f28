package scope_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/packflat/packflat/scope"
)

// resolve also checks that the ways to ask a Program agree with each other.
func resolve(t *testing.T, source string, sourceType scope.SourceType) *scope.Program {
	t.Helper()
	p, err := scope.Resolve(source, sourceType)
	if err != nil {
		t.Fatalf("%.200s: %v", source, err)
	}
	for _, r := range p.References {
		switch {
		case p.ReferenceAt(r.Span.Start) != r, p.ReferenceAt(r.Span.End-1) != r, p.ReferenceAt(r.Span.End) != nil:
			t.Fatalf("%.200s: ReferenceAt misses %s at %d", source, r.Name, r.Span.Start)
		case p.ScopeAt(r.Span.Start) != r.Scope:
			t.Fatalf("%.200s: ScopeAt misses %s at %d", source, r.Name, r.Span.Start)
		case r.Scope.Lookup(r.Name) != r.Binding:
			t.Fatalf("%.200s: Lookup misses %s at %d", source, r.Name, r.Span.Start)
		}
	}
	return p
}

func outline(s *scope.Scope) string {
	var items []string
	for _, binding := range s.Bindings {
		items = append(items, fmt.Sprintf("%s %s%s", binding.Kind, binding.Name, strings.Repeat("'", len(binding.Declarations))))
	}
	for _, child := range s.Children {
		items = append(items, outline(child))
	}
	return fmt.Sprintf("%s(%s)", s.Kind, strings.Join(items, ", "))
}

func TestScopes(t *testing.T) {
	// Each ' is a declaration.
	for _, c := range []struct {
		sourceType   scope.SourceType
		source, want string
	}{
		{scope.Script, "", "top()"},
		{scope.Script, "var a; { var a; let b } {} arguments", "top(var a'', block(let b'))"},
		{scope.Script, "{ function f() {} }", "top(var f', block(function f', function()))"},
		{scope.Script, "if (a) function f(b) {}", "top(var f', block(function f', function(parameter b')))"},
		{scope.Script, "(function f(a = b) { var a; () => arguments })", "top(function name(function name f', function(parameter a', arguments arguments, function body(var a', function()))))"},
		{scope.Script, "class A extends B { [k](p) {} static { var s } }", "top(class A', class(class A', function(parameter p'), static block(var s')))"},
		{scope.Script, "try {} catch (e) { var e = 1 }", "top(var e', catch(catch parameter e'))"},
		{scope.Script, "with (() => o) p; switch (() => x) { case x: const x = 1 }", "top(function(), with(), function(), block(const x'))"},
		{scope.CommonJS, "var exports; arguments", "top(parameter require, parameter module, parameter exports', arguments arguments)"},
		{scope.ESModule, "{ function f() {} }", "top(block(function f', function()))"},
		{scope.ESModule, "import require, * as all from 'a'; export default class {}", "top(import require', import all', class())"},
	} {
		if got := outline(resolve(t, c.source, c.sourceType).Top); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.source, got, c.want)
		}
	}
}

func describe(r *scope.Reference) string {
	text := r.Name + ":"
	for i, holds := range []bool{r.Declares, r.Reads, r.Writes, r.Binding == nil, r.Dynamic()} {
		if holds {
			text += string("drwg?"[i])
		}
	}
	if r.Shorthand != scope.NoShorthand {
		text += "(" + r.Shorthand.String() + ")"
	}
	return text
}

func TestReferences(t *testing.T) {
	// Declares, reads, writes, global, and ? for dynamic.
	for source, want := range map[string]string{
		"var a, b = a; a = b++; a ||= c.d":                              "a:d b:dw a:r a:w b:rw a:rw c:rg",
		"for (var k in o) for ([k, l.m] of o);":                         "k:dw o:rg k:w l:rg o:rg",
		"let { a, b = c, [d]: e } = { f }":                              "a:dw(property) b:dw(property) c:rg d:rg e:dw f:rg(property)",
		"({ a, b: [c] }) => ({ a = 1 } = \\u0063)":                      "a:d(property) c:d a:w(property) c:r",
		"with (o) { let a; a, b }":                                      "o:rg a:d a:r b:rg?",
		"var a; (b => { { eval(b) } a }); a":                            "a:d b:d eval:rg? b:r a:r? a:r",
		"var a; () => { 'use strict'; eval(a) }":                        "a:d eval:rg a:r",
		"import { a, b as c } from 'm'; export { a, c as d }":           "a:d(import) c:d a:r(export) c:r",
		"export let { a } = b; export { x } from 'm'; export default a": "a:dw(export declaration) b:rg a:r",
	} {
		sourceType := scope.Script
		if strings.Contains(source, "export") {
			sourceType = scope.ESModule
		}
		var got []string
		for _, r := range resolve(t, source, sourceType).References {
			got = append(got, describe(r))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s\n got %s\nwant %s", source, strings.Join(got, " "), want)
		}
	}
}

func TestShadows(t *testing.T) {
	p := resolve(t, "let a; { let b; { let a } }", scope.Script)
	outer, inner := p.Top.Lookup("a"), p.Scopes[2].Lookup("a")
	if inner == outer || inner.Shadows() != outer || outer.Shadows() != nil {
		t.Errorf("%+v shadows %+v, which shadows %+v", inner, inner.Shadows(), outer.Shadows())
	}
}

func TestOffsetsOutsideTheText(t *testing.T) {
	p := resolve(t, "'😀'\na => a", scope.Script)
	for offset, want := range map[int]string{-1: "1 1", 5: "1 4", 99: "2 7"} {
		if got := fmt.Sprint(p.Position(offset)); got != want || p.ScopeAt(offset) != p.Top || p.ReferenceAt(offset) != nil {
			t.Errorf("%d is at %s, in a %s scope", offset, got, p.ScopeAt(offset).Kind)
		}
	}
}

func TestResolveErrors(t *testing.T) {
	// § marks the place.
	for source, sourceType := range map[string]scope.SourceType{
		"a §b": scope.Script, "let a; var §a": scope.Script, "§import 'a'": scope.Script,
		"let §module": scope.CommonJS, "§with (a);": scope.ESModule, "export { §a }": scope.ESModule,
	} {
		_, err := scope.Resolve(strings.Replace(source, "§", "", 1), sourceType)
		var fault *scope.SyntaxError
		if !errors.As(err, &fault) || fault.Offset != strings.Index(source, "§") {
			t.Errorf("%s: got %#v", source, err)
		}
	}
}

func TestFreshNames(t *testing.T) {
	namer := scope.NewNamer(resolve(t, "a; function f(a$1) { o.key }", scope.Script), resolve(t, "let b", scope.CommonJS))
	namer.Reserve("mine")
	var got []string
	for _, hint := range []string{"a", "a", "a$3", "b", "module", "key", "mine", "await", "let", "eval", "", "", "3d", "a-é\xff"} {
		got = append(got, namer.Fresh(hint))
	}
	if want := "a$2 a$3 a$3$1 b$1 module$1 key mine$1 await$1 let$1 eval$1 _ _$1 _3d a_é_"; strings.Join(got, " ") != want {
		t.Errorf("got %s\nwant %s", strings.Join(got, " "), want)
	}
	if got := new(scope.Namer).Fresh("a"); got != "a" {
		t.Errorf("the zero Namer gives %s", got)
	}
}
