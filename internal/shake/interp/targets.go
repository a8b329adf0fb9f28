package interp

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// target is what the specification calls a Reference: a local, a top-level variable or a property,
// found but not yet read or written.
type target struct {
	local    int32
	variable *model.Location
	declares bool // the write ends the variable's TDZ

	base model.Value
	key  string
	step model.PathStep
}

func (e *evaluator) targetOf(r syntax.Ref) target {
	n := e.tree.At(e.tree.Unparen(r))
	e.at(n)
	switch n.Kind {
	case syntax.Ident:
		return target{local: int32(n.A)}
	case syntax.Member, syntax.Index:
		base, key := e.member(n)
		return target{base: base, key: key}
	case analysis.NodeRef:
		index := int32(n.A)
		ref := &e.module.Facts.Refs[index]
		if ref.Steps == 0 {
			return e.rootOf(ref)
		}
		last := int(ref.Steps) - 1
		return e.stepOf(e.path(index, last), index, last)
	case analysis.NodeGlobal:
		bailOut("assigns to the global `" + e.tree.Names[n.Name] + "`")
	}
	bailOut(unknownSyntax)
	return target{}
}

// isProperty matches a.b and a[b].
func (e *evaluator) isProperty(r syntax.Ref) bool {
	n := e.tree.At(e.tree.Unparen(r))
	return n.Kind == syntax.Member || n.Kind == syntax.Index || n.Kind == analysis.NodeRef && e.module.Facts.Refs[n.A].Steps > 0
}

// rootOf returns the variable that a reference starts from.
func (e *evaluator) rootOf(ref *analysis.Ref) target {
	variable := e.program.Root(e.module, ref)
	bailOutIf(variable == nil, "uses a real `module` object, or a module that may run at another time")
	if ref.Flags&analysis.Nested != 0 && e.module.FirstUnit+ref.Unit == e.tx.unit {
		e.tx.useInOwnCall(variable)
	}
	return target{variable: variable, declares: ref.Flags&analysis.Declares != 0}
}

// stepOf returns the property that one key of a reference leads to from base.
func (e *evaluator) stepOf(base model.Value, ref int32, step int) target {
	key := e.module.Facts.Path(&e.module.Facts.Refs[ref])[step].Key
	bailOutIf(model.IsSymbolKey(key), "uses a key that is not known")
	return target{base: base, key: key, step: model.PathStep{Ref: e.module.FirstRef + ref, Step: uint8(step), Set: true}}
}

// path evaluates the root of a reference and its first steps keys.
func (e *evaluator) path(ref int32, steps int) model.Value {
	v := e.read(e.rootOf(&e.module.Facts.Refs[ref]))
	for step := range steps {
		v = e.read(e.stepOf(v, ref, step))
	}
	return v
}

func (e *evaluator) read(t target) model.Value {
	switch {
	case t.local != 0:
		return e.locals().read(t.local)
	case t.variable != nil:
		bailOutIf(!t.variable.Exists(), "reads a variable in its temporal dead zone")
		return e.tx.load(t.variable)
	}
	outer := e.tx.enterStep(t.step)
	v := e.objects.get(t.base, t.key)
	e.tx.pathStep = outer
	return v
}

func (e *evaluator) write(t target, v model.Value) {
	switch {
	case t.local != 0:
		e.locals().write(t.local, v)
	case t.variable != nil:
		bailOutIf(!t.declares && !t.variable.Attributes.Has(model.Exists|model.Writable), wouldThrow)
		bailOutIf(t.variable.SelfReplaced, "assigns to the variable of a function that replaces itself")
		e.objects.store(t.variable, v, t.variable.Attributes|model.Exists)
	default:
		outer := e.tx.enterStep(t.step)
		e.objects.set(t.base, t.key, v)
		e.tx.pathStep = outer
	}
}

func (e *evaluator) assignment(n *syntax.Node) model.Value {
	left := e.tree.At(n.A)
	switch {
	case left.Kind == syntax.ArrayPattern || left.Kind == syntax.ObjectPattern:
		outer := e.feedsPattern
		e.feedsPattern = true
		v := e.eval(n.B)
		e.feedsPattern = outer
		patterns{e, false}.bind(n.A, v)
		return v
	case left.Kind == syntax.Index && n.Op == syntax.OpNone:
		base, key := e.eval(left.A), e.eval(left.B)
		intended := target{base: base, key: wholeObject}
		if key.Kind == model.Constant {
			intended.key = toKey(key)
		}
		v := e.valueFor(intended, n.B)
		e.at(n)
		if keys := key.PossibleKeys(); keys != nil {
			e.objects.setUncertain(base, keys, v)
		} else {
			e.objects.set(base, toKey(key), v)
		}
		return v
	}
	t := e.targetOf(n.A)
	var v model.Value
	switch n.Op {
	case syntax.OpNone:
		v = e.valueFor(t, n.B)
	case syntax.OpAnd, syntax.OpOr, syntax.OpNullish:
		old := e.read(t)
		e.engine.mustBeDecided(old)
		if endsWithLeft(n.Op, old) {
			return old
		}
		v = e.valueFor(t, n.B)
	default:
		e.objects.writes.toAssign(t, e.scope)
		old := e.read(t)
		v = binary(e.objects, n.Op, old, e.eval(n.B))
	}
	e.at(n)
	e.write(t, v)
	return v
}

// update evaluates ++ and --.
func (e *evaluator) update(n *syntax.Node) model.Value {
	t := e.targetOf(n.A)
	e.objects.writes.toAssign(t, e.scope)
	old, op := unary(e.engine, syntax.OpPos, e.read(t)), syntax.OpSub
	if n.Op == syntax.OpInc {
		op = syntax.OpAdd
	}
	updated := onPrimitives(op, old, model.OfInt(1))
	e.write(t, updated)
	if n.Flags&syntax.Prefix != 0 {
		return updated
	}
	return old
}

// deletion evaluates delete a.b, unless that is a reference, whose keys may be rewritten.
func (e *evaluator) deletion(n *syntax.Node) model.Value {
	operand := e.tree.At(e.tree.Unparen(n.A))
	bailOutIf(operand.Kind != syntax.Member && operand.Kind != syntax.Index, deletesProperty)
	base, key := e.member(operand)
	e.objects.remove(asObject(base), key)
	return model.OfBool(true)
}
