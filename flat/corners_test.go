package flat_test

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
)

func entry(source string) []flat.Row { return []flat.Row{{ID: "1", Source: source, Entry: true}} }

func TestOutputContains(t *testing.T) {
	for _, c := range []struct {
		name   string
		rows   []flat.Row
		format flat.Format
		want   string
	}{
		{"a parameter of Node's wrapper", entry("const __dirname = f(); f(__dirname)"), flat.CJS, "const __dirname$1 ="},
		{"a read-only property of window", entry("var indexedDB = f(); f(indexedDB)"), flat.Bare, "var indexedDB$1 ="},
		{"an event handler of window", entry("var onclick = f(); f(onclick)"), flat.Bare, "var onclick$1 ="},
		{"a licence in a dead branch of a factory", entry("if (!module) { /*! kept */ f() } return"), flat.IIFE, "/*! kept */"},
		{"a require call that is assigned to", []flat.Row{{ID: "1", Source: "(require(2)) = 1", Entry: true}, {ID: "2"}}, flat.IIFE, "(2)) = 1"},
		{"a name that two rows expose", []flat.Row{{ID: "1", Source: "f(1)", Expose: "x"}, {ID: "2", Source: "f(2)", Expose: "x"}}, flat.IIFE, "f(1)"},
		{"an exposed name that is another id", []flat.Row{{ID: "1", Source: "f(1)", Expose: "x"}, {ID: "x", Source: "f(2)"}}, flat.IIFE, "f(2)"},
	} {
		t.Run(c.name, func(t *testing.T) {
			result, err := flat.Pack(c.rows, flat.Options{Format: c.format})
			if err != nil {
				t.Fatal(err)
			}
			if !strings.Contains(string(result.Code), c.want) {
				t.Errorf("no %q in\n%s", c.want, result.Code)
			}
		})
	}
}

func TestAwaitUsingCannotGoIntoAFactory(t *testing.T) {
	_, err := flat.Pack(entry("await using x = f()"), flat.Options{Format: flat.ESM, ModuleSyntax: true})
	if err == nil || !strings.Contains(err.Error(), "top-level await cannot be kept") {
		t.Errorf("got %v", err)
	}
}

func TestWarnsOfWhatStrictFunctionsLack(t *testing.T) {
	for _, read := range []string{"arguments.callee", "arguments.callee.name", "arguments['callee']", "f.caller.name", "f.arguments"} {
		result, err := flat.Pack(entry("function f() { return "+read+" } g(f)"), flat.Options{Format: flat.ESM})
		if err != nil {
			t.Fatal(err)
		}
		if len(result.Warnings) != 1 || !strings.Contains(result.Warnings[0].Text, "throws in strict code") {
			t.Errorf("%s: got %v", read, result.Warnings)
		}
	}
}
