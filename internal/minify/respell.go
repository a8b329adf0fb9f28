package minify

import (
	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
	"github.com/packflat/packflat/internal/traced"
)

// respell returns, in order, the edits that give each identifier its final name. With mayShorten,
// { a: a } becomes { a }.
func respell(table *bind.Table, names spellings, mayShorten bool) []traced.Edit {
	tree := table.Tree
	holders := nameHolders(tree)
	edits := make([]traced.Edit, 0, len(table.References))
	for _, reference := range table.References {
		n := tree.At(reference.Node)
		was, name := tree.Source[n.Start:n.End], names.variables[reference.Variable]
		if reference.Variable == bind.Global {
			name = names.markers.unhidden(was)
		}
		if name == was || name == tree.Names[n.Name] { // the latter may be written with escapes
			name = was
		}
		edit := traced.Edit{Start: n.Start, End: n.End, Text: name}
		holder := tree.At(holders[reference.Node])
		key := tree.At(holder.A)
		switch isShort := holder.Start == n.Start; {
		case holder.Kind == syntax.Property && !isShort:
			if mayShorten && key.Kind == syntax.Key && tree.Text(holder.A) == name && name != "__proto__" {
				edit.Start = key.Start
			}
		case name == was:
		case holder.Kind == syntax.Property && was == "__proto__": // as a plain key it would set the prototype
			edit.Text = `["__proto__"]:` + name
		case holder.Kind == syntax.Property:
			edit.Text = was + ":" + name
		case holder.Kind == syntax.ImportSpec && isShort && holder.Op == syntax.OpNone:
			edit.Text = was + " as " + name
		case holder.Kind == syntax.ExportSpec && holder.End == n.End:
			edit.Text = name + " as " + was
		}
		if edit.Text != tree.Source[edit.Start:edit.End] {
			edits = append(edits, edit)
		}
	}
	return edits
}

// nameHolders returns, by Ident, the Property, ImportSpec or ExportSpec in which it can stand for a key too.
func nameHolders(tree *syntax.Tree) []syntax.Ref {
	holders := make([]syntax.Ref, len(tree.Nodes))
	for r := range syntax.Ref(len(tree.Nodes)) {
		switch n := tree.At(r); n.Kind {
		case syntax.Property, syntax.ImportSpec:
			if value := tree.At(n.B); value.Kind == syntax.Default {
				holders[value.A] = r
			} else {
				holders[n.B] = r
			}
		case syntax.ExportSpec:
			holders[n.A] = r
		}
	}
	return holders
}
