package minify

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/js/traced"
)

// respeller gives each identifier its final name.
type respeller struct {
	table      *bind.Table
	markers    *markers
	names      []string     // see namer.spellings
	holders    []syntax.Ref // see nameHolders
	mayShorten bool         // { a: a } becomes { a }
}

var noSpan syntax.Span

// edits returns, in order, those that finish the text of a table. It need not see to the names in skipped.
func (f finisher) edits(table *bind.Table, names []string, staysConst []bool, skipped syntax.Span) []traced.Edit {
	others := shortenDeclarations(table, staysConst)
	if f.style.escapesHTML {
		others = append(others, escapeHTMLComments(table.Tree)...)
	}
	sortEdits(others)
	s := respeller{table, f.markers, names, nameHolders(table.Tree), f.style.mayShorten}
	edits := make([]traced.Edit, 0, len(others)+len(table.References)-len(referencesIn(table, skipped)))
	for reference := range referencesOutside(table, skipped) {
		edit := s.editFor(reference)
		if edit.Text == table.Tree.Source[edit.Start:edit.End] {
			continue
		}
		for ; len(others) > 0 && others[0].Start < edit.Start; others = others[1:] {
			edits = append(edits, others[0])
		}
		edits = append(edits, edit)
	}
	return append(edits, others...)
}

func (s *respeller) editFor(reference bind.Reference) traced.Edit {
	tree := s.table.Tree
	n := tree.At(reference.Node)
	was, name := tree.Source[n.Start:n.End], s.names[reference.Variable]
	if name == "" {
		name = s.markers.unhidden(was)
	}
	if name == tree.Names[n.Name] { // it may be written with escapes
		name = was
	}
	edit := traced.Edit{Start: n.Start, End: n.End, Text: name}
	holder := tree.At(s.holders[reference.Node])
	switch isShort := holder.Start == n.Start; {
	case holder.Kind == syntax.Property && !isShort:
		if s.mayShorten && tree.At(holder.A).Kind == syntax.Key && tree.Text(holder.A) == name && name != "__proto__" {
			edit.Start = holder.Start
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
	return edit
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
