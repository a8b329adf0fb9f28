package sourcekind

import (
	"testing"
)

func TestIsCommonJS(t *testing.T) {
	const never = AnyScript + 1
	for source, least := range map[string]Evidence{
		"module.exports = 1": NeedsWrapper,
		"require('a')":       NeedsWrapper,
		"if (typeof exports === 'object') exports.a = 1": UsesWrapper,
		"with (a) b":                       OnlyScript,
		"log(typeof require) // exports":   AnyScript,
		"(module => module.exports)(a)":    AnyScript,
		"module.exports = await import(a)": never,
		"require('a'); export {}":          never,
	} {
		for enough := range never {
			if got := IsCommonJS(source, enough); got != (enough >= least) {
				t.Errorf("%q at level %d: got %v", source, enough, got)
			}
		}
	}
}

func TestRedeclaresPaths(t *testing.T) {
	for source, want := range map[string]bool{
		"const __dirname = '.'":                        true,
		"let __filename;":                              true,
		"const { dirname: __dirname } = place":         true,
		"const { a: __dirname, b } = place;":           true,
		"const [a, ...__filename] = list":              true,
		"class __dirname {}":                           true,
		"f(__dirname); const a = 1, __filename = 2":    true,
		"const a = b ? __dirname.length : __filename;": false,
		"{ const __dirname = '.' }":                    false,
	} {
		if got := redeclaresPaths(source); got != want {
			t.Errorf("%q: got %v", source, got)
		}
	}
}
