package minify

import (
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// outline is the host's statements, and what they do with its variables and those around it. It is all
// that cutting and inlining need to see of the text. Its variables are those of the frame.
type outline struct {
	statements []statement
	mentions   []mention
	literals   []literal
}

type statement struct {
	syntax.Span
	function bind.VariableID // that it declares, if it is a plain function declaration
	// staysAtTop says that it cannot stand in a run, and runsAnyTime that code from outside may call into
	// it at once, as a module in a cycle with the bundle can.
	staysAtTop, runsAnyTime bool
}

type mention struct {
	variable bind.VariableID
	at       int32
	role     bind.Role
	// replaces says that the variable can get another value than that of its first declaration.
	replaces bool
	// needsVariable says that no literal could stand here.
	needsVariable bool
}

// literal is the value that a statement of the host declares a variable with.
type literal struct {
	variable bind.VariableID
	end      int32
	text     string
}

// outlineOf returns the outline of one table, with its own variables and offsets.
func outlineOf(table *bind.Table, h host) *outline {
	o, tree := &outline{}, table.Tree
	for r := h.statements; r != 0; r = tree.At(r).Next {
		n := tree.At(r)
		o.statements = append(o.statements, statementOf(table, r))
		for d := n.A; d != 0 && n.Kind == syntax.VarDecl && n.Op <= syntax.OpConst; d = tree.At(d).Next {
			name, value := tree.At(d).A, tree.At(d).B
			if id := table.VariableOf(name); id != bind.Global && tree.At(name).Name != syntax.NameProto && isLiteral(tree.At(value)) {
				o.literals = append(o.literals, literal{id, tree.At(value).End, tree.Text(value)})
			}
		}
	}
	// delete 1 is true, and a string on its own could be a directive.
	standsAlone := make([]bool, len(tree.Nodes))
	for i := range tree.Nodes {
		if n := &tree.Nodes[i]; n.Kind == syntax.Unary && n.Op == syntax.OpDelete || n.Kind == syntax.ExprStmt {
			standsAlone[tree.Unparen(n.A)] = true
		}
	}
	withs, replaceable := innermostWiths(table), replaceableVariables(table)
	for _, reference := range table.References {
		if id := reference.Variable; id != bind.Global && table.Variables[id].Scope <= h.scope {
			needsVariable := standsAlone[reference.Node] || withs[reference.Scope] != bind.NoScope
			o.mentions = append(o.mentions, mention{id, tree.At(reference.Node).Start, reference.Role, replaceable[id], needsVariable})
		}
	}
	return o
}

func statementOf(table *bind.Table, r syntax.Ref) statement {
	n := table.Tree.At(r)
	s := statement{Span: syntax.Span{Start: n.Start, End: n.End}}
	if n.Kind == syntax.FuncDecl {
		s.function = table.VariableOf(n.A)
		return s
	}
	s.staysAtTop = n.Kind == syntax.Directive || n.Kind >= syntax.Import && n.Kind <= syntax.ExportAll
	s.runsAnyTime = n.Kind == syntax.ExportNamed || table.Tree.At(bind.Unlabel(table.Tree, r)).Kind == syntax.FuncDecl
	return s
}

func isLiteral(n *syntax.Node) bool {
	switch n.Kind {
	case syntax.Number, syntax.String, syntax.True, syntax.False, syntax.Null:
		return n.Flags&syntax.Legacy == 0 // strict code may use it
	}
	return false
}

// outline joins those of the frame and the sheets.
func (r *reading) outline(cache Cache) *outline {
	frame := remember(cache, r.frame, "", func() *outline { return outlineOf(r.frame, r.host) })
	statements, mentions, literals := make([][]statement, len(r.sheets)), make([][]mention, len(r.sheets)), make([][]literal, len(r.sheets))
	for i, o := range ofEachSheet(r, func(s *placedSheet) *outline { return s.outline(cache) }) {
		statements[i], mentions[i], literals[i] = o.statements, o.mentions, o.literals
	}
	// The semicolon before the stubs is in no text.
	ofFrame := slices.DeleteFunc(slices.Clone(frame.statements), func(s statement) bool { return s.Start == r.stubs.Start })
	return &outline{
		inOrder(r, ofFrame, statements, func(s statement) int32 { return s.Start }, func(s *statement, by int32) { s.Start, s.End = s.Start+by, s.End+by }),
		inOrder(r, frame.mentions, mentions, func(m mention) int32 { return m.at }, func(m *mention, by int32) { m.at += by }),
		inOrder(r, frame.literals, literals, func(l literal) int32 { return l.end - 1 }, func(l *literal, by int32) { l.end += by }),
	}
}

// outline returns the sheet's own, with the variables of the frame.
func (s *placedSheet) outline(cache Cache) *outline {
	own := remember(cache, s.sheet, "", func() *outline {
		return outlineOf(s.Table, host{scope: bind.ModuleScope, statements: s.Tree.At(s.Tree.Root).A})
	})
	inFrame := make([]bind.VariableID, len(s.Variables))
	for i, id := range s.outer {
		inFrame[id] = s.inFrame[i].Variable
	}
	o := &outline{slices.Clone(own.statements), make([]mention, 0, len(own.mentions)), slices.Clone(own.literals)}
	for i := range o.statements {
		o.statements[i].function = inFrame[o.statements[i].function]
	}
	for _, m := range own.mentions {
		m.variable = inFrame[m.variable]
		if m.variable != bind.Global {
			o.mentions = append(o.mentions, m)
		}
	}
	for i := range o.literals {
		o.literals[i].variable = inFrame[o.literals[i].variable]
	}
	return o
}

func (o *outline) mentionsIn(span syntax.Span) []mention {
	from := func(offset int32) int {
		return sort.Search(len(o.mentions), func(i int) bool { return o.mentions[i].at >= offset })
	}
	return o.mentions[from(span.Start):from(span.End)]
}
