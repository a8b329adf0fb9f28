package analysis

import (
	"github.com/packflat/packflat/internal/syntax"
)

// A long function is seldom interpreted to its end. Hiding its body saves the interpreter's time.
const (
	// maxBodySize is the most expressions in a function, not counting those of the functions inside it.
	// maxSetupSize takes its place for a wrapper or a constructor, which builds what later code uses.
	maxBodySize  = 160
	maxSetupSize = 2_000
	// A function around more functions than this is a whole library, which is never interpreted to its end.
	maxInnerFunctions = 120
	// maxDataSize is the most items in a literal of constants that is worth looking into.
	maxDataSize = 600
)

// copyTree makes Module.Tree from the parser's tree, its scopes and the walk's notes. Each node keeps
// its index, so those that a note cuts off are still there, but no part leads to them.
func (c *code) copyTree(notes notes, parts []Part) syntax.Tree {
	nodes := exact(c.nodes)
	for r := range syntax.Ref(len(nodes)) {
		n, note := &nodes[r], notes[r]
		if note.kind != syntax.None {
			n.Kind = note.kind
		}
		switch {
		case note.isReplaced():
			n.A, n.B, n.C = syntax.Ref(note.index), 0, 0
		case n.Kind == syntax.Ident:
			n.A = syntax.Ref(c.variableOf(r))
		case note.index != 0:
			n.Name = syntax.Name(note.index)
			if note.omitsBody {
				n.B, n.C = 0, 0
			}
		case c.isLargeData(n):
			n.Kind, n.Op, n.A = NodeData, syntax.Op(n.Kind), 0
		}
	}
	for i := range parts {
		if part := &parts[i]; part.Kind >= PartWhole {
			part.Node = 0
		} else {
			nodes[part.Node].Next = 0
		}
	}
	return syntax.Tree{Source: c.tree.Source, Nodes: nodes, Names: exact(c.tree.Names), Licences: exact(c.tree.Licences)}
}

// isLargeData matches an array or object literal of more than maxDataSize primitives and nothing else.
func (c *code) isLargeData(n *syntax.Node) bool {
	if n.End-n.Start < maxDataSize || n.Kind != syntax.Array && n.Kind != syntax.Object {
		return false
	}
	nodes, count := c.nodes, 0
	for r := n.A; r != 0; r = nodes[r].Next {
		item := &nodes[r]
		if item.Kind == syntax.Property && nodes[item.A].Kind != syntax.ComputedKey {
			item = &nodes[item.B]
		}
		if !isPrimitiveLiteral(item) {
			return false
		}
		count++
	}
	return count > maxDataSize
}
