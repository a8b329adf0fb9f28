package analysis

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/syntax"
)

func TestLargeDataKeepsItsKind(t *testing.T) {
	for kind, literal := range map[syntax.Kind]string{
		syntax.Array:  "[" + strings.Repeat("1,", maxDataSize+1) + "]",
		syntax.Object: "{" + strings.Repeat("a:1,", maxDataSize+1) + "}",
	} {
		m, err := Analyze("var data = "+literal, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if n := m.Tree.At(m.Tree.At(m.Parts[0].Node).B); n.Kind != NodeData || DataKind(n) != kind {
			t.Errorf("%.5s...: got a node of kind %d that stands for %d, want %d for %d", literal, n.Kind, DataKind(n), NodeData, kind)
		}
	}
}
