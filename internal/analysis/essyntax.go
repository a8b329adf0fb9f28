package analysis

import (
	"strings"

	"github.com/packflat/packflat/internal/syntax"
)

func (w *walker) hasModuleSyntax(list syntax.Ref) bool {
	for r := list; r != 0 && w.options.ModuleSyntax; r = w.nodes[r].Next {
		if kind := w.nodes[r].Kind; kind >= syntax.Import && kind <= syntax.ExportAll {
			return true
		}
	}
	return false
}

func (w *walker) await(n *syntax.Node) {
	if w.function == 0 && w.ES.FirstAwait == 0 {
		w.ES.FirstAwait = n.Start + 1
	}
}

// moduleDeclaration records an import or export declaration, and makes parts of what it declares.
func (w *walker) moduleDeclaration(n *syntax.Node) {
	if n.Kind != syntax.Import && w.ES.FirstExport == 0 {
		w.ES.FirstExport = n.Start + 1
	}
	switch {
	case n.Kind == syntax.Import:
		declaration := w.importFrom(n)
		for s := n.A; s != 0; s = w.nodes[s].Next {
			spec := &w.nodes[s]
			name := ImportName{Imported: "default", Namespace: spec.Op == syntax.OpStar, Binding: w.bindingOf(spec.B)}
			if spec.Op == syntax.OpNone {
				name.Imported = w.moduleExportName(spec.A)
			}
			w.Bindings[name.Binding].NestedWrite = true // its own module can change it
			declaration.Names = append(declaration.Names, name)
		}
		w.ES.Imports = append(w.ES.Imports, declaration)
	case n.Kind == syntax.ExportAll || n.Kind == syntax.ExportNamed && n.B != 0:
		declaration := w.importFrom(n)
		declaration.Reexport = w.reexportClause(n)
		w.ES.Imports = append(w.ES.Imports, declaration)
	case n.Kind == syntax.ExportNamed:
		for s := n.A; s != 0; s = w.nodes[s].Next {
			spec := &w.nodes[s]
			binding := w.bindingOf(spec.A)
			if binding < FirstOwnBinding {
				w.fail(spec.Start, "`"+w.tree.Text(spec.A)+"` is exported but not declared")
			}
			w.export(w.moduleExportName(spec.B), binding)
		}
	case n.Kind == syntax.ExportDecl:
		export := func(name *syntax.Node) {
			w.export(w.nameOf(name), w.variables[w.names[name.Name].variable].binding)
		}
		if declaration := &w.nodes[n.A]; declaration.Kind == syntax.VarDecl {
			for d := declaration.A; d != 0; d = w.nodes[d].Next {
				w.eachName(w.nodes[d].A, export)
			}
		} else {
			w.eachName(declaration.A, export)
		}
		w.topStatement(n.A, false)
	default:
		w.exportDefault(n.A)
	}
}

func (w *walker) exportDefault(r syntax.Ref) {
	n := &w.nodes[r]
	if (n.Kind == syntax.FuncDecl || n.Kind == syntax.ClassDecl) && n.A != 0 {
		w.export("default", w.bindingOf(n.A))
		w.topStatement(r, false)
		return
	}
	switch n.Kind {
	case syntax.FuncDecl:
		n.Kind = syntax.Func
	case syntax.ClassDecl:
		n.Kind = syntax.Class
	}
	binding := w.addBinding("default", KindVar)
	w.beginPart(PartValue, r, n.Start, n.End).Binding = binding
	w.expression(r, UseValue)
	w.endPart()
	b := &w.Bindings[binding]
	b.Part, b.Writes, b.Ready = int32(len(w.Parts)-1), 1, w.tick()
	w.export("default", binding)
}

func (w *walker) export(name string, binding int32) {
	w.Bindings[binding].Used, w.Bindings[binding].NameSeen = true, true
	w.ES.Exports = append(w.ES.Exports, Export{name, binding})
}

func (w *walker) importFrom(n *syntax.Node) Import {
	declaration := Import{Specifier: w.tree.StringValue(n.B), Offset: w.nodes[n.B].Start}
	if n.C != 0 {
		declaration.Attributes = w.tree.Text(n.C)
	}
	return declaration
}

func (w *walker) reexportClause(n *syntax.Node) string {
	if n.Kind == syntax.ExportAll {
		if n.A == 0 {
			return "*"
		}
		return "* as " + w.tree.Text(n.A)
	}
	var names []string
	for s := n.A; s != 0; s = w.nodes[s].Next {
		names = append(names, w.tree.Text(w.nodes[s].A)+" as "+w.tree.Text(w.nodes[s].B))
	}
	return "{ " + strings.Join(names, ", ") + " }"
}

func (w *walker) moduleExportName(r syntax.Ref) string {
	if w.nodes[r].Kind == syntax.String {
		return w.tree.StringValue(r)
	}
	return w.nameOf(&w.nodes[r])
}
