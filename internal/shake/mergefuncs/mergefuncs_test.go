package mergefuncs_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/shake/mergefuncs"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		var text strings.Builder
		code := testbundle.Code(t, c)
		merges := mergefuncs.Find(code.Plan, code.Shaken)
		for _, symbol := range slices.Sorted(maps.Keys(merges)) {
			text.WriteString(code.Describe(symbol) + " becomes " + code.Describe(merges[symbol]) + "\n")
		}
		return text.String()
	})
}
