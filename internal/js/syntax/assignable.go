package syntax

// IsAssignable reports whether text + " = value" is one statement that stores the value:
//
//	load    window["my-require"]    var load    self.a = self.b
func IsAssignable(text string) bool {
	source := text + " = 0"
	t, err := new(Parser).Parse(source, Options{})
	if err != nil {
		return false
	}
	statement := t.At(t.At(t.Root).A)
	if statement.Kind != ExprStmt && statement.Kind != VarDecl || statement.Start != 0 || statement.Next != 0 {
		return false
	}
	n := t.At(statement.A)
	for n.Kind == Declarator && n.Next == 0 || n.Kind == Assign && n.Op == OpNone {
		if target := t.At(t.Unparen(n.A)).Kind; target != Ident && target != Member && target != Index {
			return false
		}
		n = t.At(n.B)
	}
	return int(n.Start) == len(source)-1
}
