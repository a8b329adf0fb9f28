package link_test

import (
	"testing"

	"github.com/packflat/packflat/internal/golden"
	"github.com/packflat/packflat/internal/link"
	"github.com/packflat/packflat/internal/testbundle"
)

func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		links, problems := link.Bundle(testbundle.Code(t, c), testbundle.Options(c))
		if len(problems) > 0 {
			return testbundle.Problems(c, problems)
		}
		return links.String()
	})
}
