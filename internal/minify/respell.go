package minify

import (
	"sort"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/parallel"
	"github.com/packflat/packflat/internal/syntax"
	"github.com/packflat/packflat/internal/traced"
)

// respeller gives each identifier its final name.
type respeller struct {
	table      *bind.Table
	names      spellings
	holders    []syntax.Ref // see nameHolders
	mayShorten bool         // { a: a } becomes { a }
}

// apply returns the text that the table is of with its final names, and with other edits, which are in order.
func (s *respeller) apply(text traced.Text, others []traced.Edit) traced.Text {
	const referencesPerTask = 16 << 10
	references := s.table.References
	parts := make([]traced.Text, 1+len(references)/referencesPerTask)
	// Each part ends with an identifier, which no edit goes beyond.
	endOf := func(task int) int32 {
		switch task {
		case -1:
			return 0
		case len(parts) - 1:
			return int32(len(text.Code))
		}
		return s.table.Tree.At(references[(task+1)*referencesPerTask-1].Node).End
	}
	parallel.Each(len(parts), func(task int) {
		start, end := endOf(task-1), endOf(task)
		rest := others[sort.Search(len(others), func(i int) bool { return others[i].Start >= start }):]
		own := references[task*referencesPerTask : min((task+1)*referencesPerTask, len(references))]
		edits := make([]traced.Edit, 0, len(own)+len(own)/8)
		add := func(edit traced.Edit) {
			edits = append(edits, traced.Edit{Start: edit.Start - start, End: edit.End - start, Text: edit.Text})
		}
		addOthersBefore := func(offset int32) {
			for ; len(rest) > 0 && rest[0].Start < offset; rest = rest[1:] {
				add(rest[0])
			}
		}
		for _, reference := range own {
			if edit := s.editFor(reference); edit.Text != text.Code[edit.Start:edit.End] {
				addOthersBefore(edit.Start)
				add(edit)
			}
		}
		addOthersBefore(end)
		parts[task] = text.Slice(int(start), int(end)).Edited(edits)
	})
	return traced.Join(parts...)
}

func (s *respeller) editFor(reference bind.Reference) traced.Edit {
	tree := s.table.Tree
	n := tree.At(reference.Node)
	was, name := tree.Source[n.Start:n.End], s.names.variables[reference.Variable]
	if reference.Variable == bind.Global {
		name = s.names.markers.unhidden(was)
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
