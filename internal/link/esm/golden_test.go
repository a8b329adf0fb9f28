package esm_test

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		g, linked := testbundle.Linked(t, c)
		if len(linked.Errors) > 0 {
			return testbundle.Problems(c, linked.Errors)
		}
		text := g.String() + strings.ReplaceAll(testbundle.Problems(c, linked.Warnings), "error in", "warning in")
		for m := len(c.Files); m < len(g.Modules); m++ {
			text += "\n// " + g.Label(int32(m)) + "\n" + g.Modules[m].Source
		}
		return text
	})
}
