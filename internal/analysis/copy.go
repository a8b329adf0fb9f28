package analysis

import (
	"slices"

	"github.com/packflat/packflat/internal/syntax"
)

// Most functions never run while a module loads, and a long one is seldom interpreted to its end.
// Leaving those out of the copy saves both memory and the interpreter's time.
const (
	// maxBodySize is the most expressions in a function, not counting those of the functions inside it.
	// maxSetupSize takes its place for a wrapper or a constructor, which builds what later code uses.
	maxBodySize  = 160
	maxSetupSize = 2_000
	// A function around more functions than this is a whole library, which is never interpreted to its end.
	maxInnerFunctions = 120
	// maxDataSize is the most items in a literal of constants that is worth looking into.
	maxDataSize = 600

	nodesPerBlock = 16 << 10
)

// copier makes Module.Tree from the parser's tree, its scopes and the walk's notes.
type copier struct {
	from  *code
	notes notes

	nodes   []syntax.Node
	names   []string
	renamed []syntax.Name // from a name's index in the parser's tree to that in names
}

// copyParts returns the syntax of the parts, and points the parts at it.
func (c *copier) copyParts(from *code, notes notes, parts []Part) syntax.Tree {
	t := from.tree
	c.from, c.notes = from, notes
	// Modules share blocks of nodes: each takes what it needs, and leaves the rest to the next.
	c.nodes = c.nodes[len(c.nodes):]
	if cap(c.nodes) < len(t.Nodes) {
		c.nodes = make([]syntax.Node, 0, max(len(t.Nodes), nodesPerBlock))
	}
	c.nodes, c.names, c.renamed = append(c.nodes, syntax.Node{}), append(c.names[:0], ""), zeroed(c.renamed, len(t.Names))
	for i := range parts {
		if part := &parts[i]; part.Kind >= PartWhole {
			part.Node = 0
		} else {
			part.Node = c.node(part.Node)
		}
	}
	return syntax.Tree{
		Source: t.Source, Nodes: slices.Clip(c.nodes), Names: exact(c.names), Licences: exact(t.Licences),
	}
}

func (c *copier) list(r syntax.Ref) (first syntax.Ref) {
	for last := syntax.Ref(0); r != 0; r = c.from.nodes[r].Next {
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

func (c *copier) node(r syntax.Ref) syntax.Ref {
	// The copy is changed in its place, which stays put since copyParts has made room for all nodes.
	copied, note := syntax.Ref(len(c.nodes)), &c.notes[r]
	c.nodes = c.nodes[:copied+1]
	n := &c.nodes[copied]
	*n = c.from.nodes[r]
	n.Next = 0
	if note.kind != syntax.None {
		n.Kind = note.kind
	}
	switch {
	case note.isReplaced():
		n.A, n.B, n.C = syntax.Ref(note.index), 0, 0
	case n.Kind == syntax.Ident:
		n.A = syntax.Ref(c.from.variableOf(r))
	case c.isLargeData(n):
		n.Kind, n.Op, n.A = NodeData, syntax.Op(n.Kind), 0
	default:
		if note.index != 0 {
			n.Name = syntax.Name(note.index)
		}
		if note.omitsBody {
			n.B, n.C = 0, 0
		}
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
	if n.Kind == syntax.Member || n.Kind == syntax.Key || n.Kind == NodeGlobal {
		n.Name = c.name(n.Name)
	}
	return copied
}

func (c *copier) name(name syntax.Name) syntax.Name {
	if c.renamed[name] == syntax.NoName {
		c.renamed[name] = syntax.Name(len(c.names))
		c.names = append(c.names, c.from.tree.Names[name])
	}
	return c.renamed[name]
}

// isLargeData matches an array or object literal of more than maxDataSize primitives and nothing else.
func (c *copier) isLargeData(n *syntax.Node) bool {
	if n.Kind != syntax.Array && n.Kind != syntax.Object {
		return false
	}
	nodes, count := c.from.nodes, 0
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
