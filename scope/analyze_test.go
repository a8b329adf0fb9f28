package scope

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

func TestGlobals(t *testing.T) {
	for source, want := range map[string]string{
		"a; { var a }":                                         "",
		"a; { let a }":                                         "a",
		"f; { function f() {} }":                               "",
		"'use strict'; f; { function f() {} }":                 "f",
		"f; { let f; { function f() {} } }":                    "f",
		"try {} catch ({ e = d }) { e } e":                     "d e",
		"(function (a = b) { var b; a })":                      "b",
		"(function f() { f }); f":                              "f",
		"(class A extends B { [k] = A; static { var s } }); s": "B k s",
		"for (let i of i) i; i":                                "i",
		"switch (x) { case 1: let x }":                         "x",
		"var \\u0061; a":                                       "",
		"l: o.p, ({ q: 1, r }); function f() { arguments }":    "o r",
		"require, module, exports":                             "",
	} {
		module, err := new(Cache).Analyze(source, Options{})
		if err != nil {
			t.Fatalf("%s: %v", source, err)
		}
		if got := strings.Join(slices.Sorted(slices.Values(module.Globals)), " "); got != want {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestRequires(t *testing.T) {
	module, err := new(Cache).Analyze("require(`a`); f(function (require) { require('b') }); require(c); o.require('d'); require('\\x65')", Options{})
	if err != nil {
		t.Fatal(err)
	}
	if want := []Require{{"a", 0, false}, {"b", 37, true}, {"e", 82, false}}; !slices.Equal(module.Requires, want) {
		t.Errorf("got %v, want %v", module.Requires, want)
	}
}

func TestSyntaxError(t *testing.T) {
	_, err := new(Cache).Analyze("1; export {}", Options{})
	if fault := (*SyntaxError)(nil); !errors.As(err, &fault) || fault.Offset != 3 || !fault.ModuleSyntax {
		t.Errorf("got %#v", err)
	}
}
