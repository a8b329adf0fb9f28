package syntax

import "strings"

// ExportName returns the name that an Ident, a Key or a String spells in an import or an export.
func (t *Tree) ExportName(r Ref) string {
	if t.Nodes[r].Kind == String {
		return t.StringValue(r)
	}
	return t.Names[t.Nodes[r].Name]
}

// checkExports refuses a name that is exported twice.
func (p *Parser) checkExports() {
	t := &p.tree
	seen := map[string]bool{}
	add := func(name string, at Ref) {
		if seen[name] {
			p.failf(t.Nodes[at].Start, "%s is exported twice", clip(name))
		}
		seen[name] = true
	}
	addName := func(r Ref) { add(t.ExportName(r), r) }
	for r := t.Nodes[t.Root].A; r != 0; r = t.Nodes[r].Next {
		switch n := &t.Nodes[r]; n.Kind {
		case ExportDefault:
			add("default", r)
		case ExportDecl:
			t.eachDeclared(n.A, addName)
		case ExportNamed:
			for spec := n.A; spec != 0; spec = t.Nodes[spec].Next {
				addName(t.Nodes[spec].B)
			}
		case ExportAll:
			if n.A != 0 {
				addName(n.A)
			}
		}
	}
}

// eachDeclared visits the Idents that a declaration, or a part of its pattern, declares.
func (t *Tree) eachDeclared(r Ref, visit func(Ref)) {
	switch n := &t.Nodes[r]; n.Kind {
	case Ident:
		visit(r)
	case FuncDecl, ClassDecl, Declarator, Default, Rest:
		t.eachDeclared(n.A, visit)
	case Property:
		t.eachDeclared(n.B, visit)
	case VarDecl, ArrayPattern, ObjectPattern:
		for item := n.A; item != 0; item = t.Nodes[item].Next {
			t.eachDeclared(item, visit)
		}
	}
}

// EndsWithExportList tells without parsing whether source ends as bundled ES modules do. Such a file may
// have no other ES syntax, so to try it as a script first would be to parse it twice.
//
//	export { a, b as c };
func EndsWithExportList(source string) bool {
	brace := strings.LastIndexByte(source, '{')
	if brace < 0 {
		return false
	}
	before, list := source[:brace], source[brace:]
	mayBeText := strings.Contains(list, "`") || strings.Contains(list, "*/")
	return strings.HasSuffix(before, "\nexport ") && !mayBeText
}
