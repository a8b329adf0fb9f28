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
