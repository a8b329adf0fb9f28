package sourcekind

import (
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

// OnlyEmitsWarnings reports whether text calls process.emitWarning, which the shim of process lacks, and
// mentions process nowhere else but as the parameter of that many wrappers.
func OnlyEmitsWarnings(text string, wrappers int) bool {
	if !strings.Contains(text, "emitWarning") {
		return false
	}
	parser := syntax.BorrowParser()
	defer parser.Release()
	tree, err := parser.Parse(text, syntax.Options{Module: true})
	if err != nil {
		return false
	}
	isProcess := func(n *syntax.Node) bool { return n.Kind == syntax.Ident && tree.Names[n.Name] == "process" }
	mentions, calls := 0, 0
	for i := range tree.Nodes {
		n := &tree.Nodes[i]
		callee := tree.At(n.A)
		switch {
		case isProcess(n):
			mentions++
		case n.Kind == syntax.Call && callee.Kind == syntax.Member && tree.Names[callee.Name] == "emitWarning" && isProcess(tree.At(callee.A)):
			calls++
		}
	}
	return calls > 0 && mentions == calls+wrappers
}
