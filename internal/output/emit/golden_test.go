package emit_test

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/test/golden"
	"github.com/packflat/packflat/internal/test/testbundle"
)

func TestGolden(t *testing.T) {
	golden.Run(t, "testdata/*.txtar", func(t *testing.T, c golden.Case) string {
		var bundle *emit.Bundle
		if g := testbundle.Graph(t, c); g.KeepsTable() {
			bundle = emit.Table(g, g.Run, testbundle.Options(c))
		} else {
			bundle = emit.Emit(testbundle.Decide(t, c), emit.Earlier{})
		}
		var text strings.Builder
		for _, piece := range bundle.Pieces {
			if piece.Kind == remap.Copied && piece.Text != c.Files[piece.Source].Text[piece.Start:piece.End] {
				t.Errorf("%q is not the text at the place that it is mapped to", piece.Text)
			}
			text.WriteString(piece.Text)
		}
		return text.String()
	})
}
