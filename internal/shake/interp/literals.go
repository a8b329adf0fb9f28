package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// This file evaluates object literals and classes.

func (e *evaluator) propertyKey(r syntax.Ref) string {
	switch n := e.tree.At(r); n.Kind {
	case syntax.Key:
		return e.tree.Names[n.Name]
	case syntax.ComputedKey:
		return toKey(e.eval(n.A))
	}
	return toKey(e.eval(r))
}

// method makes a function with home as its [[HomeObject]], for super.
func (e *evaluator) method(r syntax.Ref, home *model.Object) model.Value {
	function := e.function(e.tree.At(r))
	if function.Code.Facts().UsesSuper {
		function.Code.Home = home
	}
	return model.OfObject(function)
}

func (e *evaluator) objectLiteral(n *syntax.Node) model.Value {
	o := e.objects.newOrdinary()
	for r := n.A; r != 0; r = e.tree.At(r).Next {
		property := e.tree.At(r)
		if property.Kind == syntax.Spread {
			e.objects.eachEnumerable(e.eval(property.A), func(key string, v model.Value) { e.objects.put(o, key, v, model.Plain) })
			continue
		}
		key := e.propertyKey(property.A)
		isPlain := property.Op == syntax.OpNone && property.Flags&syntax.Shorthand == 0 && e.tree.At(property.A).Kind != syntax.ComputedKey
		switch {
		case property.Op == syntax.OpGet || property.Op == syntax.OpSet:
			e.objects.putAccessor(o, key, property.Op, e.method(property.B, o), model.Enumerable)
			if property.Name != 0 { // a getter of a namespace
				e.tx.heap.AddWriter(o.Own(key), e.module.FirstUnit+int32(property.Name))
			}
		case key == "__proto__" && isPlain:
			o.Proto = e.literalPrototype(e.eval(property.B))
			if property.Name != 0 {
				e.unitOf(property).Inseparable = true
			}
		case property.Name != 0:
			e.separateProperty(o, key, property)
		default:
			e.objects.put(o, key, e.propertyValue(o, property), model.Plain)
		}
	}
	return model.OfObject(o)
}

// literalPrototype returns the prototype of { __proto__: v }. An ES5 engine may treat that as a plain key, and
// code tests for it: { __proto__: [] } instanceof Array.
func (e *evaluator) literalPrototype(v model.Value) *model.Object {
	if v.Is(constant.Null) {
		return nil
	}
	e.escapeValue(v)
	return unmodelledPrototype.object
}

func (e *evaluator) propertyValue(o *model.Object, property *syntax.Node) model.Value {
	if property.Op == syntax.OpMethod {
		return e.method(property.B, o)
	}
	return e.eval(property.B)
}

func (e *evaluator) unitOf(property *syntax.Node) *model.Unit {
	return &e.tx.heap.Units[e.module.FirstUnit+int32(property.Name)]
}

// separateProperty evaluates a property that is a unit of its own, so that it can be dropped alone:
//
//	module.exports = { used, unused }
func (e *evaluator) separateProperty(o *model.Object, key string, property *syntax.Node) {
	tx, unit := e.tx, e.module.FirstUnit+int32(property.Name)
	accessed, calls, logged, epoch := len(tx.accesses), e.calls.count, len(tx.undoLog), tx.heap.Epoch
	v := e.propertyValue(o, property)
	location := e.objects.put(o, key, v, model.Plain)

	// A value with side effects cannot be dropped alone: { a: Object.assign(target, source).a }.
	ranOrWrote := e.calls.count > calls || len(tx.undoLog) > logged || tx.heap.Epoch > epoch
	if ranOrWrote || e.feedsPattern {
		e.unitOf(property).Inseparable = true
		return
	}
	if madeHere := v.Kind == model.Known && !tx.isOld(v.Object.Epoch) && v.From == nil; madeHere {
		v.Object.Unit = unit
	}
	e.unitOf(property).Interpreted = true
	if len(tx.accesses) > accessed {
		tx.heap.NeedsOf(unit).Accesses = slices.Clone(tx.accesses[accessed:])
		tx.accesses = tx.accesses[:accessed]
	}
	tx.heap.AddWriter(location, unit)
}

// methodAttributes are those of the members of a class.
const methodAttributes = model.Exists | model.Writable | model.Configurable

func (e *evaluator) class(n *syntax.Node) model.Value {
	outer, facts := e.scope, &e.module.Facts.Classes[n.Name]
	e.openBlock()
	constructor, prototype := e.newFunction(model.Closure{Class: n}, facts.Unit), e.objects.newOrdinary()
	constructor.Constructs = true
	if n.B != 0 {
		e.extend(constructor, prototype, n.B)
	}
	e.objects.put(constructor, "prototype", model.OfObject(prototype), model.Exists)
	e.objects.put(prototype, "constructor", model.OfObject(constructor), methodAttributes)
	for r := n.C; r != 0; r = e.tree.At(r).Next {
		e.tx.spend(1)
		e.classMember(e.tree.At(r), constructor, prototype)
	}
	if facts.Self != 0 {
		e.locals().add(e.scope, facts.Self, model.OfObject(constructor))
	}
	e.at(n)
	e.calls.defineFields(constructor, model.OfObject(constructor), true)
	e.scope = outer
	return model.OfObject(constructor)
}

// classMember adds a public method. Fields, static blocks and private members are for calls.defineFields.
func (e *evaluator) classMember(member *syntax.Node, constructor, prototype *model.Object) {
	if member.Kind == syntax.StaticBlock || e.tree.At(member.A).Kind == syntax.PrivateName {
		return
	}
	isComputed := e.tree.At(member.A).Kind == syntax.ComputedKey
	if member.Op == syntax.OpField {
		if isComputed {
			e.propertyKey(member.A)
		}
		return
	}
	key, owner := "", prototype
	if isComputed {
		computed := e.eval(e.tree.At(member.A).A)
		isPlainMethod := member.Op == syntax.OpMethod && member.Flags&syntax.Static == 0
		if keys := computed.PossibleKeys(); keys != nil && isPlainMethod {
			method := e.method(member.B, prototype)
			e.objects.addUncertain(model.OfObject(prototype), keys, func(key string) { e.objects.put(prototype, key, method, methodAttributes) })
			return
		}
		key = toKey(computed)
	} else {
		key = e.propertyKey(member.A)
	}
	if member.Flags&syntax.Static != 0 {
		bailOutIf(key == "prototype", wouldThrow)
		owner = constructor
	}
	switch {
	case owner == prototype && key == "constructor" && !isComputed:
		constructor.Code.Node = e.tree.At(member.B)
	case member.Op == syntax.OpMethod:
		e.objects.put(owner, key, e.method(member.B, owner), methodAttributes)
	default:
		e.objects.putAccessor(owner, key, member.Op, e.method(member.B, owner), 0)
	}
}

// initialise runs one field or static block of a class for o.
func (e *evaluator) initialise(member *syntax.Node, o *model.Object) {
	if member.Kind == syntax.StaticBlock {
		for r := member.A; r != 0; r = e.tree.At(r).Next {
			bailOutIf(e.tree.At(r).Kind != syntax.ExprStmt, unknownSyntax) // which needs no scope
			e.eval(e.tree.At(r).A)
		}
		return
	}
	var v model.Value
	if member.B != 0 {
		v = e.eval(member.B)
	}
	key := e.tree.At(member.A)
	if key.Kind == syntax.PrivateName { // no code that is interpreted can read it
		e.escapeValue(v)
		return
	}
	bailOutIf(key.Kind == syntax.ComputedKey && !e.isStableKey(e.tree.At(key.A)), unknownSyntax)
	name := e.propertyKey(member.A)
	// Only an annotated call can have run since this part let o escape, and that is trusted to leave it
	// extensible:
	//
	//	class Point { static ZERO = /*#__PURE__*/ (() => new Point(origin()))() }
	hasJustEscaped := member.Flags&syntax.Static != 0 && o.Escaped() && !e.tx.isOld(o.Epoch)
	if hasJustEscaped && !o.Frozen && (o.Own(name) == nil || !o.Own(name).Exists()) {
		e.escapeValue(v)
		return
	}
	e.objects.define(o, name, plainDescriptor(v))
}

// isStableKey matches a field's computed key that is safe to evaluate again for each instance, although the
// engine evaluates it once: Symbol.toStringTag, or a constant.
func (e *evaluator) isStableKey(key *syntax.Node) bool {
	if key.Kind != analysis.NodeRef {
		return key.Kind == syntax.Member && isGlobal(e.tree, key.A, "Symbol")
	}
	ref := &e.module.Facts.Refs[key.A]
	return ref.Steps == 0 && !e.rootOf(ref).variable.Attributes.Has(model.Writable)
}

// escapeValue lets a value escape that is stored where the model does not track it.
func (e *evaluator) escapeValue(v model.Value) {
	e.engine.noteStored(v)
	if v.Kind == model.Known {
		e.tx.escape(v.Object)
	}
}
