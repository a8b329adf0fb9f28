package environment_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/shake/environment"
	"github.com/packflat/packflat/internal/shake/patches"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		input := testbundle.Input(c)
		input.Refine = func(g *graph.Graph) map[int32]*analysis.Defines {
			return environment.Unset(g, nil, func() *patches.Set { return patches.Find(g) })
		}
		g, problems := graph.Build(input)
		if len(problems) > 0 {
			t.Fatal(problems)
		}
		var lines []string
		for _, module := range g.Modules {
			if !module.Reached {
				lines = append(lines, module.File+" is not reached\n")
			}
			for span := range module.Facts.Defined {
				lines = append(lines, module.File+": "+module.Source[span.Start:span.End]+" is undefined\n")
			}
		}
		slices.Sort(lines)
		return strings.Join(lines, "")
	})
}
