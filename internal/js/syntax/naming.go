package syntax

// NamedBy returns the function or class to which the node r gives a name, and the Ident or
// PrivateName that it is named after. Both are 0 if there is none. Other keys are passed over.
//
//	function f() {}    var f = () => {}    f ||= class {}    [f = () => {}] = list    #f() {}
func (t *Tree) NamedBy(r Ref) (function, name Ref) {
	switch n := t.At(r); n.Kind {
	case Func, FuncDecl, Class, ClassDecl:
		if n.A != 0 {
			return r, n.A
		}
	case Declarator, Assign, Default, ClassMember:
		target, value := t.At(n.A).Kind, t.Unparen(n.B)
		if (target == Ident || target == PrivateName) && t.At(value).IsAnonymous() {
			return value, n.A
		}
	}
	return 0, 0
}

// IsAnonymous reports whether n is a function or class expression without a name of its own.
func (n *Node) IsAnonymous() bool {
	return n.Kind == Arrow || (n.Kind == Func || n.Kind == Class) && n.A == 0
}
