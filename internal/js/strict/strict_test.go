package strict_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/base/edit"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/test/golden"
)

// TestGolden prints each file with its edits made, and its problems. Without a fatal one, it must parse as strict code.
func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		var out strings.Builder
		for _, file := range c.Files {
			facts, err := analysis.Analyze(file.Text, analysis.Options{ToStrict: true})
			if err != nil {
				t.Fatalf("%s: %v", file.Name, err)
			}
			edited, fatal := apply(file.Text, facts.Edits), false
			fmt.Fprintf(&out, "# %s\n%s", file.Name, edited)
			for _, problem := range facts.Problems {
				fmt.Fprintf(&out, "%s: %s (fatal: %t)\n", bind.Place(file.Text, problem.Offset), problem.Text, problem.Fatal)
				fatal = fatal || problem.Fatal
			}
			if _, err := analysis.Analyze(edited, analysis.Options{Strict: true}); err != nil && !fatal {
				t.Errorf("%s is not strict code: %v", file.Name, err)
			}
		}
		return out.String()
	})
}

func apply(source string, edits []edit.Edit) string {
	sorted := slices.SortedStableFunc(slices.Values(edits), func(a, b edit.Edit) int {
		return cmp.Or(edit.ByPlace(a, b), cmp.Compare(a.Rank, b.Rank))
	})
	var out strings.Builder
	var done int32
	for _, e := range sorted {
		out.WriteString(source[done:e.Start] + e.Text)
		done = e.End
	}
	return out.String() + source[done:]
}
