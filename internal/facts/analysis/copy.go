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
	// maxSetupSize applies instead to an IIFE or a constructor, which builds what later code uses.
	maxBodySize  = debug.Limit(160)
	maxSetupSize = debug.Limit(2_000)
	// maxMethodSize is for any other method. Few are called while a bundle loads, and those are short.
	maxMethodSize = debug.Limit(64)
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

// copyTree also points the parts at the copy. A few of its nodes are unreachable from them.
func (c *copier) copyTree(from *code, notes notes, parts []Part) syntax.Tree {
	nodes := make([]syntax.Node, c.place(from.nodes, notes))
	moved, dataSize := c.moved, maxDataSize
	for _, kept := range c.kept {
		copies, ownNotes := nodes[moved[kept.From]:][:kept.To-kept.From], notes[kept.From:kept.To]
		copy(copies, from.nodes[kept.From:kept.To])
		for i := range copies {
			n, note, r := &copies[i], ownNotes[i], syntax.Ref(kept.From)+syntax.Ref(i)
			n.Next = moved[n.Next]
			if note.kind != syntax.None {
				n.Kind = note.kind
			}
			switch {
			case note.isReplaced():
				n.A, n.B, n.C = syntax.Ref(note.index), 0, 0
			case n.Kind == syntax.Ident:
				n.A = syntax.Ref(from.variableOf(r))
			case note.omitsBody:
				n.A, n.B, n.C, n.Name = moved[n.A], 0, 0, syntax.Name(note.index)
			case int(n.End-n.Start) > dataSize && from.isLargeData(n):
				n.Kind, n.A = NodeData, 0
			default:
				n.A, n.B, n.C = moved[n.A], moved[n.B], moved[n.C]
				if note.index != 0 {
					n.Name = syntax.Name(note.index)
				}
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
		places := c.moved[kept.From:kept.To]
		for i := range places {
			places[i] = syntax.Ref(size + i)
		}
		size += len(places)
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
