package exportnames

import "github.com/packflat/packflat/internal/js/syntax"

func (f *frame) newObject(n *syntax.Node) value {
	result := value{{}}
	for r := n.A; r != 0; r = f.At(r).Next {
		if item := f.At(r); item.Kind == syntax.Spread {
			include(result, f.eval(item.A))
		} else {
			f.addMember(result, item)
		}
	}
	return result
}

// addMember adds a Property or a ClassMember to objects.
func (f *frame) addMember(objects value, member *syntax.Node) {
	keys, v := f.key(member.A), f.evalKey(member.B)
	if member.Op == syntax.OpGet {
		v = wrap(getter, v)
	}
	f.store(objects, keys, v)
}

func (f *frame) newClass(r syntax.Ref) value {
	n, class := f.At(r), &object{kind: function, closure: &closure{}}
	statics := value{class}
	// Members see the class's name, its heritage as "super" and, if static, the class as "this".
	inner := f.inner(r)
	inner.repeat = f.repeat
	inner.super, inner.this = inner.eval(n.B), statics
	for _, ownName := range f.module.table.DeclaredIn(inner.scope) {
		inner.set(ownName.Variable, statics)
	}
	prototype := f.get(statics, "prototype")
	include(statics, inner.super)
	include(prototype, f.get(inner.super, "prototype"))
	class.closure.targets = inner.super
	for r := n.C; r != 0; r = f.At(r).Next {
		switch member := f.At(r); {
		case member.Kind == syntax.StaticBlock:
			inner.runBlock(member.A)
		case member.Flags&syntax.Static != 0:
			inner.addMember(statics, member)
		case member.Op == syntax.OpField:
			f.store(prototype, inner.key(member.A), nil)
		case f.At(member.A).Kind == syntax.Key && f.At(member.A).Name == syntax.NameConstructor:
			class.closure.targets = inner.eval(member.B)
		default:
			inner.addMember(prototype, member)
		}
	}
	return statics
}
