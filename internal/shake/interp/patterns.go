package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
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
		bailOutIf(e.engine.isUndecided(v), "has a default for a value that is not known") // var { assign = fallback } = Object
		if v.IsUndefined() {
			v = e.eval(n.B)
		}
		p.bind(n.A, v)
	case n.Kind == syntax.ObjectPattern:
		p.bindObject(n, v)
	case n.Kind == syntax.ArrayPattern:
		items := e.objects.iterate(v)
		p.bindList(n.A, items, e.objects.watchItems(v.Object, items)) // a default value could change the array
	case n.Kind == syntax.Ident && p.declares:
		e.locals().declare(int32(n.A), v)
	default:
		t := e.targetOf(r)
		e.objects.writes.toAssign(t, e.scope)
		e.write(t, v)
	}
}

func (p patterns) bindObject(pattern *syntax.Node, v model.Value) {
	e, tx := p.e, p.e.tx
	// A getter could change what this part has made without that showing in the log.
	seesOnlyOld := tx.isOld(asObject(v).Epoch) && len(tx.undoLog) == 0
	for item := pattern.A; item != 0; item = e.tree.At(item).Next {
		property := e.tree.At(item)
		bailOutIf(property.Kind == syntax.Rest, unknownSyntax)
		key := e.propertyKey(property.A)
		p.mustBeSimple(property.B)
		if property.Name == 0 {
			p.bind(property.B, e.objects.get(v, key))
			seesOnlyOld = false
		} else {
			seesOnlyOld = p.separateName(v, key, property, seesOnlyOld)
		}
	}
}

// separateName binds a name that is a unit of its own, and reports whether it can be dropped alone:
//
//	const { used, unused } = require('./lib')
func (p patterns) separateName(from model.Value, key string, property *syntax.Node, canSeparate bool) bool {
	e, tx := p.e, p.e.tx
	unit, needs := e.module.FirstUnit+int32(property.Name), tx.heap.NeedsOf(tx.unit)
	accessed, called, logged := len(tx.accesses), len(needs.Calls), len(tx.undoLog)
	escaped := len(needs.EscapedObjects) + len(needs.EscapedFrames)
	v := e.objects.get(from, key)
	onlyRead := len(tx.undoLog) == logged && len(needs.EscapedObjects)+len(needs.EscapedFrames) == escaped
	variable := e.targetOf(property.B)
	e.objects.writes.toAssign(variable, e.scope)
	e.write(variable, v)
	if isNew := v.Kind == model.Known && !tx.isOld(v.Object.Epoch); !canSeparate || !onlyRead || isNew {
		e.unitOf(property).Inseparable = true
		return false
	}
	e.unitOf(property).Interpreted = true
	if len(tx.accesses) > accessed || len(needs.Calls) > called {
		own := tx.heap.NeedsOf(unit)
		own.Accesses, own.Calls = slices.Clone(tx.accesses[accessed:]), slices.Clone(needs.Calls[called:])
		tx.accesses, needs.Calls = tx.accesses[:accessed], needs.Calls[:called]
	}
	tx.heap.AddWriter(variable.variable, unit)
	return true
}

// bindList binds parameters or the elements of an array pattern. It calls afterEach between them.
func (p patterns) bindList(first syntax.Ref, values arguments, afterEach func()) {
	for r := first; r != 0; r = p.e.tree.At(r).Next {
		p.e.tx.spend(1)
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

// mustBeSimple bails out on a property as the target in a pattern. Its object is evaluated before the
// value is read, so in ({ a: o.x = (o = other) } = {}) the write goes to the first o.
func (p patterns) mustBeSimple(r syntax.Ref) {
	n := p.e.tree.At(r)
	if n.Kind == syntax.Default || n.Kind == syntax.Rest {
		r = n.A
	}
	bailOutIf(p.e.isProperty(r), unknownSyntax)
}
