package analysis

import (
	"strings"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
)

// ESSyntax holds a module's import and export declarations.
type ESSyntax struct {
	Imports []Import
	Exports []Export
	// FirstExport and FirstAwait are places plus one, or 0.
	FirstExport, FirstAwait int32
}

// Import is an import declaration, or an export declaration with a "from".
type Import struct {
	Specifier  string
	Offset     int32
	Attributes string // the text of the object after "with"
	Reexport   string // for an export, the text between "export" and "from"
	Names      []ImportName
}

// ImportName is one binding of an import declaration.
type ImportName struct {
	Imported  string
	Namespace bool
	Binding   int32
}

// Export is a name that the module exports with ES syntax.
type Export struct {
	Name    string
	Binding int32
}

// moduleDeclaration records an import or export declaration, and makes parts of what it declares.
func (t *topLevel) moduleDeclaration(n *syntax.Node) {
	if n.Kind != syntax.Import && t.facts.ES.FirstExport == 0 {
		t.facts.ES.FirstExport = n.Start + 1
	}
	switch {
	case n.Kind == syntax.Import:
		declaration := t.importFrom(n)
		for s := n.A; s != 0; s = t.nodes[s].Next {
			spec := &t.nodes[s]
			name := ImportName{Imported: "default", Namespace: spec.Op == syntax.OpStar, Binding: t.variables.bindingOf(spec.B)}
			if spec.Op == syntax.OpNone {
				name.Imported = t.moduleExportName(spec.A)
			}
			t.facts.Bindings[name.Binding].NestedWrite = true // its own module can change it
			declaration.Names = append(declaration.Names, name)
		}
		t.facts.ES.Imports = append(t.facts.ES.Imports, declaration)
	case n.Kind == syntax.ExportAll || n.Kind == syntax.ExportNamed && n.B != 0:
		declaration := t.importFrom(n)
		declaration.Reexport = t.reexportClause(n)
		t.facts.ES.Imports = append(t.facts.ES.Imports, declaration)
	case n.Kind == syntax.ExportNamed:
		for s := n.A; s != 0; s = t.nodes[s].Next {
			spec := &t.nodes[s]
			binding := t.variables.bindingOf(spec.A)
			if binding < FirstOwnBinding {
				t.assumed.fail(spec.Start, "`"+t.tree.Text(spec.A)+"` is exported but not declared")
			}
			t.export(t.moduleExportName(spec.B), binding)
		}
	case n.Kind == syntax.ExportDecl:
		bind.EachName(t.tree, n.A, func(name syntax.Ref) { t.export(t.nameOf(&t.nodes[name]), t.variables.bindingOf(name)) })
		t.statement(n.A, false)
	default:
		t.exportDefault(n.A)
	}
}

func (t *topLevel) exportDefault(r syntax.Ref) {
	n := &t.nodes[r]
	if (n.Kind == syntax.FuncDecl || n.Kind == syntax.ClassDecl) && n.A != 0 {
		t.export("default", t.variables.bindingOf(n.A))
		t.statement(r, false)
		return
	}
	switch n.Kind {
	case syntax.FuncDecl:
		t.notes[r].kind = syntax.Func
	case syntax.ClassDecl:
		t.notes[r].kind = syntax.Class
	}
	binding := t.facts.addBinding("default", KindVar)
	t.parts.begin(PartValue, r, n.Start, n.End).Binding = binding
	t.walk.expression(r, UseValue)
	t.parts.end()
	b := &t.facts.Bindings[binding]
	b.Part, b.Writes, b.Ready = int32(len(t.facts.Parts)-1), 1, t.parts.tick()
	t.export("default", binding)
}

func (t *topLevel) export(name string, binding int32) {
	t.facts.Bindings[binding].Used, t.facts.Bindings[binding].NameSeen = true, true
	t.facts.ES.Exports = append(t.facts.ES.Exports, Export{name, binding})
}

func (c *code) importFrom(n *syntax.Node) Import {
	declaration := Import{Specifier: c.tree.StringValue(n.B), Offset: c.nodes[n.B].Start}
	if n.C != 0 {
		declaration.Attributes = c.tree.Text(n.C)
	}
	return declaration
}

func (c *code) reexportClause(n *syntax.Node) string {
	if n.Kind == syntax.ExportAll {
		if n.A == 0 {
			return "*"
		}
		return "* as " + c.tree.Text(n.A)
	}
	var names []string
	for s := n.A; s != 0; s = c.nodes[s].Next {
		names = append(names, c.tree.Text(c.nodes[s].A)+" as "+c.tree.Text(c.nodes[s].B))
	}
	return "{ " + strings.Join(names, ", ") + " }"
}

func (c *code) moduleExportName(r syntax.Ref) string {
	if c.nodes[r].Kind == syntax.String {
		return c.tree.StringValue(r)
	}
	return c.nameOf(&c.nodes[r])
}
