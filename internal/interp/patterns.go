package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/syntax"
)

// patterns gives values to the left side of a declaration or of a destructuring assignment.
type patterns struct {
	e        *evaluator
	declares bool
}

func (p patterns) bind(r syntax.Ref, v model.Value) {
	e := p.e
	switch n := e.tree.At(r); {
	case n.Kind == syntax.Default:
		giveUpIf(v.Kind == model.Unknown, "has a default for a value that is not known")
		giveUpIf(isModern(v), "has a default for older engines") // var { assign = fallback } = Object
		if v.IsUndefined() {
			v = e.eval(n.B)
		}
		p.bind(n.A, v)
	case n.Kind == syntax.ObjectPattern:
		asObject(v)
		for item := n.A; item != 0; item = e.tree.At(item).Next {
			property := e.tree.At(item)
			giveUpIf(property.Kind == syntax.Rest, unknownSyntax)
			key := e.propertyKey(property.A)
			p.mustBeSimple(property.B)
			p.bind(property.B, e.objects.get(v, key))
		}
	case n.Kind == syntax.ArrayPattern:
		items := e.objects.iterate(v)
		p.bindList(n.A, items, e.objects.watchItems(v.Object, items)) // a default value could change the array
	case n.Kind == syntax.Ident && p.declares:
		e.locals().declare(int32(n.A), v)
	default:
		t := e.targetOf(r)
		e.objects.intents.toAssign(t, e.scope)
		e.write(t, v)
	}
}

// bindList binds parameters or the elements of an array pattern. It calls afterEach between them.
func (p patterns) bindList(first syntax.Ref, values arguments, afterEach func()) {
	for r := first; r != 0; r = p.e.tree.At(r).Next {
		p.e.journal.pay(1)
		p.mustBeSimple(r)
		switch n := p.e.tree.At(r); n.Kind {
		case syntax.Hole:
		case syntax.Rest:
			p.bind(n.A, p.e.objects.newArray(slices.Clone(values)))
		default:
			p.bind(r, values.at(0))
		}
		values = values.from(1)
		afterEach()
	}
}

// mustBeSimple gives up on a property as the target in a pattern. Its object is evaluated before the
// value is read, so in ({ a: o.x = (o = other) } = {}) the write goes to the first o.
func (p patterns) mustBeSimple(r syntax.Ref) {
	n := p.e.tree.At(r)
	if n.Kind == syntax.Default || n.Kind == syntax.Rest {
		r = n.A
	}
	n = p.e.tree.At(p.e.tree.Unparen(r))
	isPath := n.Kind == analysis.NodeRef && p.e.module.Facts.Refs[n.A].Steps > 0
	giveUpIf(isPath || n.Kind == syntax.Member || n.Kind == syntax.Index, unknownSyntax)
}
