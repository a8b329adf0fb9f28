package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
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
		e.objects.intents.toAssign(t, e.scope)
		e.write(t, v)
	}
}

func (p patterns) bindObject(pattern *syntax.Node, v model.Value) {
	e, j := p.e, p.e.journal
	// A getter could change what this part has made without that showing in the log.
	seesOnlyOld := j.isOld(asObject(v).Epoch) && len(j.log) == 0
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
	e, j := p.e, p.e.journal
	unit, needs := e.module.FirstUnit+int32(property.Name), j.heap.NeedsOf(j.unit)
	accessed, called, logged := len(j.accesses), len(needs.Calls), len(j.log)
	lost := len(needs.EscapedObjects) + len(needs.EscapedFrames)
	v := e.objects.get(from, key)
	onlyRead := len(j.log) == logged && len(needs.EscapedObjects)+len(needs.EscapedFrames) == lost
	variable := e.targetOf(property.B)
	e.objects.intents.toAssign(variable, e.scope)
	e.write(variable, v)
	if isNew := v.Kind == model.Known && !j.isOld(v.Object.Epoch); !canSeparate || !onlyRead || isNew {
		e.unitOf(property).Inseparable = true
		return false
	}
	e.unitOf(property).Interpreted = true
	if len(j.accesses) > accessed || len(needs.Calls) > called {
		own := j.heap.NeedsOf(unit)
		own.Accesses, own.Calls = slices.Clone(j.accesses[accessed:]), slices.Clone(needs.Calls[called:])
		j.accesses, needs.Calls = j.accesses[:accessed], needs.Calls[:called]
	}
	j.heap.AddWriter(variable.variable, unit)
	return true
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
	bailOutIf(isPath || n.Kind == syntax.Member || n.Kind == syntax.Index, unknownSyntax)
}
