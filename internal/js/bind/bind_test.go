package bind_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/test/golden"
)

func TestGolden(t *testing.T) {
	var binder bind.Binder // shared, so that anything left over from one file shows in the next
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		var out strings.Builder
		for _, file := range c.Files {
			options := syntax.Options{Module: strings.HasSuffix(file.Name, ".mjs"), Skim: file.Name == "skimmed.js"}
			tree, err := new(syntax.Parser).Parse(file.Text, options)
			if err != nil {
				t.Fatalf("%s: %v", file.Name, err)
			}
			before := slices.Clone(tree.Nodes)
			table, err := binder.Bind(tree, bind.CommonJS)
			if !slices.Equal(before, tree.Nodes) {
				t.Errorf("%s: the tree was changed", file.Name)
			}
			if fault := (*syntax.Error)(nil); errors.As(err, &fault) {
				fmt.Fprintf(&out, "# %s\n%s: %s\n", file.Name, bind.Place(file.Text, int32(fault.Offset)), fault.Text)
				continue
			}
			for _, r := range table.References {
				if found := table.Lookup(r.Scope, tree.At(r.Node).Name); found != r.Variable {
					t.Errorf("%s: Lookup gives variable %d for %s, not %d", file.Name, found, tree.Text(r.Node), r.Variable)
				}
			}
			fmt.Fprintf(&out, "# %s\n%s", file.Name, table)
		}
		return out.String()
	})
}
