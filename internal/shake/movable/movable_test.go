package movable_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/shake/movable"
	"github.com/packflat/packflat/internal/shake/patches"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

// TestGolden gives the verdict on each module but the entry.
func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		g := testbundle.Graph(t, c)
		isMovable := movable.Test(patches.Find(g))
		var text strings.Builder
		for _, module := range g.Modules[1:] {
			if !module.Reached {
				t.Fatalf("nothing requires %s", module.File)
			}
			verdict := "keeps its place"
			if isMovable(module.Facts) {
				verdict = "is movable"
			}
			fmt.Fprintln(&text, module.File, verdict)
		}
		return text.String()
	})
}
