package analysis

import (
	"fmt"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/golden"
)

// TestGolden prints the facts of each file. The setting "define" is one NAME=JSON.
func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		var options Options
		if name, value, ok := strings.Cut(c.Setting("define"), "="); ok {
			var err error
			if options.Defines, err = ParseDefines(map[string]string{name: value}); err != nil {
				t.Fatal(err)
			}
		}
		var out strings.Builder
		for _, file := range c.Files {
			options.ModuleSyntax = strings.HasSuffix(file.Name, ".mjs")
			if facts, err := Analyze(file.Text, options); err != nil {
				fmt.Fprintf(&out, "# %s\nerror: %v\n", file.Name, err)
			} else {
				fmt.Fprintf(&out, "# %s\n%s", file.Name, facts)
			}
		}
		return out.String()
	})
}
