package analysis

import (
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/js/syntax"
)

// A long function is seldom interpreted to its end. Leaving its body out saves both memory and time.
var (
	// maxBodySize is the most expressions in a function, not counting those of the functions inside it.
	// maxSetupSize takes its place for a wrapper or a constructor, which builds what later code uses.
	maxBodySize  = debug.Limit(160)
	maxSetupSize = debug.Limit(2_000)
	// A function around more functions than this is a whole library, which is never interpreted to its end.
	maxInnerFunctions = debug.Limit(120)
	// maxDataSize is the most items in a literal of constants that is worth looking into.
	maxDataSize = debug.Limit(600)
	// maxDataBytes is the longest literal of literals, such as a JSON file, that the interpreter would get through.
	maxDataBytes = debug.Limit(150_000)
)

// copier makes Module.Tree from the parser's tree, its scopes and the walk's notes.
type copier struct {
	// kept are the ranges of nodes that are copied, last first, and moved is where each node goes.
	kept  []Range
	moved []syntax.Ref
}

// copyTree also points the parts at the copy. A few nodes in it are led to by no part.
func (c *copier) copyTree(from *code, notes notes, parts []Part) syntax.Tree {
	nodes := make([]syntax.Node, c.place(from.nodes, notes))
	for _, kept := range c.kept {
		for r := syntax.Ref(kept.From); r < syntax.Ref(kept.To); r++ {
			old, n, note := &from.nodes[r], &nodes[c.moved[r]], notes[r]
			*n = *old
			n.A, n.B, n.C, n.Next = c.moved[old.A], c.moved[old.B], c.moved[old.C], c.moved[old.Next]
			if note.kind != syntax.None {
				n.Kind = note.kind
			}
			switch {
			case note.isReplaced():
				n.A, n.B, n.C = syntax.Ref(note.index), 0, 0
			case old.Kind == syntax.Ident:
				n.A = syntax.Ref(from.variableOf(r))
			case note.index != 0:
				n.Name = syntax.Name(note.index)
				if note.omitsBody {
					n.B, n.C = 0, 0
				}
			case int(old.End-old.Start) > maxDataSize && from.isLargeData(old):
				n.Kind, n.A = NodeData, 0
			}
		}
	}
	for i := range parts {
		if part := &parts[i]; part.Kind >= PartWhole {
			part.Node = 0
		} else {
			part.Node = c.moved[part.Node]
			nodes[part.Node].Next = 0
		}
	}
	return syntax.Tree{Source: from.tree.Source, Nodes: nodes, Names: exact(from.tree.Names), Licences: exact(from.tree.Licences)}
}

// place fills in kept and moved, and returns the size of the copy. The nodes of a function's body are
// those just before it that start inside it.
func (c *copier) place(nodes []syntax.Node, notes notes) (size int) {
	end := len(nodes)
	c.kept = c.kept[:0]
	for r := end - 1; r > 0; r-- {
		if notes[r].omitsBody {
			start := nodes[nodes[r].C].Start
			c.kept = append(c.kept, Range{int32(r), int32(end)})
			end = sort.Search(r, func(i int) bool { return nodes[i].Start >= start })
			r = end
		}
	}
	c.kept, c.moved = append(c.kept, Range{0, int32(end)}), zeroed(c.moved, len(nodes))
	for _, kept := range slices.Backward(c.kept) {
		for r := kept.From; r < kept.To; r++ {
			c.moved[r] = syntax.Ref(size)
			size++
		}
	}
	return size
}

// isLargeData matches an array or object literal that is too large to look into, and has no effect.
func (c *code) isLargeData(n *syntax.Node) bool {
	isList := n.Kind == syntax.Array || n.Kind == syntax.Object
	return isList && (int(n.End-n.Start) > maxDataBytes && c.holdsOnly(n, c.isData) || c.holdsOnly(n, isPrimitiveLiteral) && c.count(n.A) > maxDataSize)
}

// isData matches what JSON can say.
func (c *code) isData(n *syntax.Node) bool {
	if n.Kind == syntax.Array || n.Kind == syntax.Object {
		return c.holdsOnly(n, c.isData)
	}
	return isPrimitiveLiteral(n) || n.Kind == syntax.Unary && n.Op == syntax.OpNeg && c.nodes[n.A].Kind == syntax.Number
}

// holdsOnly reports whether each value in an array or object literal matches, and no key is computed.
func (c *code) holdsOnly(literal *syntax.Node, match func(*syntax.Node) bool) bool {
	for r := literal.A; r != 0; r = c.nodes[r].Next {
		item := &c.nodes[r]
		if item.Kind == syntax.Property && c.nodes[item.A].Kind != syntax.ComputedKey {
			item = &c.nodes[item.B]
		}
		if !match(item) {
			return false
		}
	}
	return true
}
