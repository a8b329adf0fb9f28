package bind

import (
	"fmt"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

func (k ScopeKind) String() string {
	return [...]string{"wrapper", "module", "own name", "function", "body", "static block", "block", "catch", "class", "with"}[k]
}

func (k Kind) String() string {
	return [...]string{"var", "function", "param", "catch", "self", "arguments", "let", "const", "class", "block function", "import"}[k]
}

func (r Role) String() string { return [...]string{"read", "written", "updated", "declared"}[r] }

// String prints the scopes as an outline, each with its variables and their references, and then the
// globals. Places are line:column.
func (t *Table) String() string {
	variables := make([][]VariableID, len(t.Scopes))
	for id, v := range t.Variables {
		variables[v.Scope] = append(variables[v.Scope], VariableID(id))
	}
	var out strings.Builder
	indents := make([]string, len(t.Scopes))
	for id := WrapperScope; int(id) < len(t.Scopes); id++ {
		scope := &t.Scopes[id]
		indents[id] = indents[scope.Parent] + "  "
		fmt.Fprintf(&out, "%s%s\n", indents[scope.Parent], t.describeScope(scope))
		for _, v := range variables[id] {
			fmt.Fprintf(&out, "%s%s\n", indents[id], t.describeVariable(v))
		}
	}
	for _, reference := range t.ReferencesTo(Global) {
		fmt.Fprintf(&out, "global %s: %s %s\n", t.Tree.Text(reference.Node), reference.Role, t.place(reference.Node))
	}
	return out.String()
}

func (t *Table) describeScope(scope *Scope) string {
	text := scope.Kind.String() + " scope " + t.place(scope.Node)
	if scope.Strict {
		text += ", strict"
	}
	if scope.SeenByEval {
		text += ", seen by eval"
	}
	if scope.Skimmed {
		text += ", skimmed"
	}
	return text
}

func (t *Table) describeVariable(v VariableID) string {
	var places []string
	for _, d := range t.DeclarationsOf(v) {
		if d.BlockFunction != 0 {
			places = append(places, "hoisted from "+t.place(d.Node))
		}
	}
	for _, reference := range t.ReferencesTo(v) {
		places = append(places, reference.Role.String()+" "+t.place(reference.Node))
	}
	text := t.Variables[v].Kind.String() + " " + t.NameOf(v)
	if len(places) > 0 {
		text += ": " + strings.Join(places, ", ")
	}
	return text
}

func (t *Table) place(r syntax.Ref) string { return Place(t.Tree.Source, t.Tree.At(r).Start) }

// Place spells an offset as line:column, from 1:1 and in bytes, for printed forms.
func Place(source string, offset int32) string {
	before := source[:offset]
	return fmt.Sprintf("%d:%d", 1+strings.Count(before, "\n"), len(before)-strings.LastIndexByte(before, '\n'))
}
