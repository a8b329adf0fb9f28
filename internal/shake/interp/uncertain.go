package interp

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// This file runs code that may or may not run: the two arms of a test that is not decided, and the blocks of a
// try statement. Such code is interpreted like any other, so it has no effect in any engine. Whatever it could
// have left behind is unknown afterwards:
//
//	function support() { var kind = 'none'; if (typeof Map === 'function') kind = 'map'; return kind }

const (
	leavesUncertainly = "jumps under a condition that is not known"
	writesUncertainly = "writes under a condition that is not known"
)

// maybe runs code that could also be skipped, or stop anywhere. Of what existed before, it may only change
// top-level variables, the running part's locals, and the elements of that part's typed arrays, which are not
// modelled. It may also add properties, which then may or may not exist:
//
//	if (typeof Symbol !== 'undefined') List.prototype[Symbol.iterator] = List.prototype.values
func (e *evaluator) maybe(run func()) {
	tx := e.tx
	logged, outer := len(tx.undoLog), tx.setCheckpoint()
	run()
	var assigned, added []undo
	for _, u := range tx.undoLog[logged:] {
		switch l := u.location; {
		case tx.needsNoUndo(l.Epoch):
		case l.Frame != nil && !tx.isOld(l.Epoch), l.Symbol != 0 && u.before.Attributes.Has(model.Exists):
			assigned = append(assigned, u)
		case u.addsProperty():
			added = append(added, u)
		case l.Owner != nil && l.Owner.Class == model.TypedArray && !tx.isOld(l.Epoch):
		default:
			bailOutIf(e.engine.annotated == 0, writesUncertainly)
			e.engine.wroteUncertainly = true
		}
	}
	tx.checkpoint = outer
	for _, u := range added {
		u.location.MayNotExist = true
	}
	for _, u := range assigned {
		e.escapeValue(u.before.Value)
		e.escapeValue(u.location.Value)
		tx.store(u.location, model.Anything, u.location.Attributes)
	}
}

// addsProperty reports whether a write has made a data property that cannot become a variable of the output.
func (u undo) addsProperty() bool {
	l := u.location
	isNew := l.Owner != nil && l != l.Owner.Shape && !u.before.Attributes.Has(model.Exists)
	return isNew && l.Exists() && !l.IsAccessor() && (l.Owner.ExportsOf == model.NoModule || model.IsSymbolKey(l.Key))
}

// either returns a value that is a or that of r, which may or may not be evaluated:
//
//	var isInteger = Number.isInteger || function (n) { ... }
func (e *evaluator) either(a model.Value, r syntax.Ref) model.Value {
	var b model.Value
	e.maybe(func() { b = e.eval(r) })
	e.escapeValue(b)
	isSomePrimitive := b.Kind == model.SomePrimitive || b.Kind == model.Constant && !b.Nullish()
	if a.Kind == model.SomePrimitive && isSomePrimitive {
		return model.AnyPrimitive
	}
	return model.Anything
}

// condition evaluates a test, or an expression whose value is not used, and returns a value with the same
// truthiness. That can be known even if an operand is not:
//
//	if (typeof Symbol !== 'undefined' && List[Symbol.species] === List) ...
func (e *evaluator) condition(r syntax.Ref) model.Value {
	n := e.tree.At(e.tree.Unparen(r))
	if n.Kind != syntax.Logical || n.Op != syntax.OpAnd {
		return e.eval(r)
	}
	e.tx.spend(1)
	left := e.condition(n.A)
	switch {
	case e.engine.isUndecided(left):
	case isTruthy(left):
		return e.condition(n.B)
	default:
		return left
	}
	var right model.Value
	e.assuming(n.A, true, func() { e.maybe(func() { right = e.condition(n.B) }) })
	if e.engine.isUndecided(right) || isTruthy(right) {
		return model.AnyPrimitive
	}
	return right
}

// maybe is evaluator.maybe for statements. It returns how they end if they run.
func (s statements) maybe(run func() completion) completionKind {
	var c completion
	s.e.maybe(func() { c = run() })
	bailOutIf(c.kind == broke || c.kind == continued, leavesUncertainly)
	s.e.escapeValue(c.value)
	return c.kind
}

// either runs two statements, of which at least one runs to its end.
func (s statements) either(a, b func() completion) completion {
	switch first, second := s.maybe(a), s.maybe(b); {
	case first != second:
		return completion{mayHaveReturned, model.Anything}
	case first != normal:
		return completion{first, model.Anything}
	}
	return completion{}
}

// returnsWithoutThrowing runs a try block that only returns a property, unless that involves a call or the engine:
//
//	try { return exports[name] } catch (e) {}
func (s statements) returnsWithoutThrowing(block *syntax.Node) (v model.Value, isSure bool) {
	e, first := s.e, s.e.tree.At(block.A)
	if first.Kind != syntax.Return || !isAccessOfLocals(e.tree, first.A) {
		return v, false
	}
	calls, reliedOnHost := e.calls.count, e.engine.reliesOnHost
	isSure = e.tryTo(func() {
		e.engine.reliesOnHost = false
		base, key := e.member(e.tree.At(first.A))
		e.engine.mustBeDecided(base) // it may be Object.entries, which is undefined in an old engine
		v = e.objects.get(base, key)
		bailOutIf(e.engine.reliesOnHost || e.calls.count != calls, "")
		e.engine.reliesOnHost = reliedOnHost
	})
	return v, isSure
}

// isAccessOfLocals matches a[b], where both are local variables.
func isAccessOfLocals(tree *syntax.Tree, r syntax.Ref) bool {
	n := tree.At(r)
	return n.Kind == syntax.Index && tree.At(n.A).Kind == syntax.Ident && tree.At(n.B).Kind == syntax.Ident
}

// afterUncertainReturn runs the rest of a list of statements, once their function may have returned.
func (s statements) afterUncertainReturn(rest syntax.Ref) completion {
	frame := s.e.scope
	bailOutIf(frame == nil, unknownSyntax)
	declared := len(frame.Slots)
	kind := s.maybe(func() completion { return s.list(rest) })
	for _, slot := range frame.Slots[declared:] { // an earlier closure may find a let in its TDZ
		slot.Location.MayNotExist = s.e.module.Facts.Locals[slot.ID].Kind != analysis.KindVar
	}
	if kind == returned {
		return completion{returned, model.Anything}
	}
	return completion{mayHaveReturned, model.Anything}
}
