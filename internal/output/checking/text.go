package checking

import (
	"fmt"
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
)

// text is a module's source, parsed again so that the checks do not rely on the analysis that they check.
type text struct {
	label     string
	tree      *syntax.Tree
	lines     *diag.Index
	functions []*syntax.Node // by where they start
	// discarded holds the expressions whose value is not used.
	discarded map[syntax.Span]bool
}

func parse(label string, facts *analysis.Module) *text {
	source := facts.Tree.Source
	t := &text{label: label, tree: new(syntax.Tree), lines: diag.NewIndex(source), discarded: map[syntax.Span]bool{}}
	for _, options := range []syntax.Options{{ESModule: facts.IsES}, {Module: true}} {
		if tree, err := new(syntax.Parser).Parse(source, options); err == nil {
			t.tree = tree
			break
		}
	}
	for i := range t.tree.Nodes {
		switch n := &t.tree.Nodes[i]; n.Kind {
		case syntax.Func, syntax.FuncDecl, syntax.Arrow:
			t.functions = append(t.functions, n)
		case syntax.ExprStmt:
			t.discard(n.A)
		case syntax.Sequence:
			for operand := n.A; t.tree.At(operand).Next != 0; operand = t.tree.At(operand).Next {
				t.discard(operand)
			}
		}
	}
	slices.SortFunc(t.functions, func(a, b *syntax.Node) int { return int(a.Start - b.Start) })
	return t
}

func (t *text) discard(r syntax.Ref) {
	n := t.tree.At(t.tree.Unparen(r))
	t.discarded[syntax.Span{Start: n.Start, End: n.End}] = true
	if n.Kind == syntax.Logical {
		t.discard(n.B)
	}
	for operand := n.A; n.Kind == syntax.Sequence && operand != 0; operand = t.tree.At(operand).Next {
		t.discard(operand)
	}
}

// place returns the string literal that names an offset.
func (t *text) place(offset int32) string {
	line, column, _ := t.lines.Position(int(offset))
	return syntax.Quote(fmt.Sprintf("%s:%d:%d", t.label, line, column))
}

// functionsIn returns the functions that start in a range.
func (t *text) functionsIn(start, end int32) []*syntax.Node {
	from := func(offset int32) int {
		return sort.Search(len(t.functions), func(i int) bool { return t.functions[i].Start >= offset })
	}
	return t.functions[from(start):from(end)]
}
