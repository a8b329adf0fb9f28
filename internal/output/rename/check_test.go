package rename_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

func TestCheckFindsBadNames(t *testing.T) {
	c := golden.Case{Files: []golden.File{{Name: "app.js", Text: "var a, b; log(a, b)"}}}
	for name, want := range map[string]string{"b": "both named b", "log": "hides the global", "await": "no identifier", "": "live symbols"} {
		names := testbundle.Decide(t, c).Names
		names.Symbols[slices.Index(names.Symbols, "a")] = name
		if err := names.Check(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("a named %q: got %v, want %q", name, err, want)
		}
	}
}
