package externals_test

import (
	"testing"

	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		needs, problems := externals.Bundle(testbundle.Code(t, c), testbundle.Options(c))
		if len(problems) > 0 {
			return testbundle.Problems(c, problems)
		}
		return needs.String()
	})
}
