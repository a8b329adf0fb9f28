package graph_test

import (
	"testing"

	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		g, problems := graph.Build(testbundle.Input(c))
		if len(problems) > 0 {
			return testbundle.Problems(c, problems)
		}
		return g.String()
	})
}
