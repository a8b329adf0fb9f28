package analysis

import (
	"slices"

	"github.com/packflat/packflat/internal/syntax"
)

// Most of a module's syntax is never looked at again, and copying it would double the memory that a
// build needs. These limits say what is kept for the interpreter.
const (
	// The most expressions in a method, in a function that is called where it stands, and in any other.
	maxMethodSize  = 24
	maxWrapperSize = 2_000
	maxBodySize    = 160
	// A function around more functions than this is a whole library, which is never interpreted to its end.
	maxInnerFunctions = 120
	// maxDataSize is the most items in a literal of constants that is worth looking into.
	maxDataSize = 600

	nodesPerBlock = 16 << 10
)

// compactor copies the nodes that outlive the parser's buffers.
type compactor struct {
	from     []syntax.Node
	spelling []string
	nodes    []syntax.Node
	names    []string
	renamed  []syntax.Name
}

// keepTree returns the syntax of the parts, and points the parts at it.
func (w *walker) keepTree() syntax.Tree {
	t, c := w.tree, &w.compactor
	c.from, c.spelling = w.nodes, t.Names
	// Modules share blocks of nodes: each takes what it needs, and leaves the rest to the next.
	if c.nodes = c.nodes[len(c.nodes):]; cap(c.nodes) < len(w.nodes) {
		c.nodes = make([]syntax.Node, 0, max(len(w.nodes), nodesPerBlock))
	}
	c.nodes, c.names = append(c.nodes, syntax.Node{}), append(c.names[:0], "")
	c.renamed = append(c.renamed[:0], make([]syntax.Name, len(t.Names))...)
	for i := range w.Parts {
		if part := &w.Parts[i]; part.Kind == PartWhole {
			part.Node = 0
		} else {
			part.Node = c.node(part.Node)
		}
	}
	return syntax.Tree{
		Source: t.Source, Nodes: slices.Clip(c.nodes), Names: exact(c.names), Tokens: exact(t.Tokens),
		Licences: exact(t.Licences), MapComments: exact(t.MapComments),
	}
}

func (c *compactor) list(r syntax.Ref) (first syntax.Ref) {
	for last := syntax.Ref(0); r != 0; r = c.from[r].Next {
		copied := c.node(r)
		if last == 0 {
			first = copied
		} else {
			c.nodes[last].Next = copied
		}
		last = copied
	}
	return first
}

func (c *compactor) node(r syntax.Ref) syntax.Ref {
	n := c.from[r]
	n.Next = 0
	switch n.Kind {
	case syntax.Member, syntax.Key, NodeGlobal:
		if c.renamed[n.Name] == 0 {
			c.renamed[n.Name] = syntax.Name(len(c.names))
			c.names = append(c.names, c.spelling[n.Name])
		}
		n.Name = c.renamed[n.Name]
	case syntax.Func, syntax.FuncDecl, syntax.Arrow:
		if n.Flags&notInterpreted != 0 {
			n.B, n.C = 0, 0
		}
	case syntax.Array, syntax.Object:
		if c.constantItems(r) > maxDataSize {
			become(&n, NodeData, 0)
		}
	}
	if n.Kind != syntax.Ident && n.Kind < NodeRef {
		if n.A != 0 {
			n.A = c.list(n.A)
		}
		if n.B != 0 {
			n.B = c.list(n.B)
		}
		if n.C != 0 {
			n.C = c.list(n.C)
		}
	}
	c.nodes = append(c.nodes, n)
	return syntax.Ref(len(c.nodes) - 1)
}

// constantItems returns the number of items in a literal that holds only primitives, or else 0.
func (c *compactor) constantItems(literal syntax.Ref) (count int) {
	for r := c.from[literal].A; r != 0; r = c.from[r].Next {
		item := &c.from[r]
		if item.Kind == syntax.Property && c.from[item.A].Kind != syntax.ComputedKey {
			item = &c.from[item.B]
		}
		if item.Kind < syntax.Null || item.Kind > syntax.String {
			return 0
		}
		count++
	}
	return count
}

// notInterpreted marks a function whose body is not kept. The parser does not use this flag on functions.
const notInterpreted = syntax.Optional

// exact copies a buffer that will be used again.
func exact[T any](buffer []T) []T {
	if len(buffer) == 0 {
		return nil
	}
	return append([]T(nil), buffer...)
}

// sizeLimit returns the most expressions that a function may have for its body to be kept.
func (w *walker) sizeLimit(function *syntax.Node) int {
	switch {
	case function == w.runsAtLoad:
		return maxWrapperSize
	case function == w.method || function.Flags&syntax.Method != 0:
		return maxMethodSize
	}
	return maxBodySize
}
