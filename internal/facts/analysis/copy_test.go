package analysis

import (
	"strings"
	"testing"
)

func TestLargeDataIsOneNode(t *testing.T) {
	nested := strings.Repeat("{a:[-1,'b']},", maxDataBytes/10)
	for literal, isData := range map[string]bool{
		"[" + strings.Repeat("1,", maxDataSize+1) + "]":   true,
		"{" + strings.Repeat("a:1,", maxDataSize+1) + "}": true,
		"[" + nested + "]":        true,
		"[" + nested + "[f()]]":   false,
		"[" + nested + "{[a]:1}]": false,
	} {
		m, err := Analyze("var data = "+literal, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if n := m.Tree.At(m.Tree.At(m.Parts[0].Node).B); (n.Kind == NodeData) != isData {
			t.Errorf("...%s: got a node of kind %d", literal[len(literal)-20:], n.Kind)
		}
	}
}
