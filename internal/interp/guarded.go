package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/syntax"
)

// A guard is a quiet test, of an if statement without else, that may go either way. Where it fails, the
// statement does nothing. So it is enough to run what lies behind it, in two cases.
//
// The rest of the test fails, and then the statement does nothing anywhere:
//
//	if (typeof Symbol !== 'undefined' && Symbol.species != null && Buffer[Symbol.species] === Buffer) ...
//
// Or the branch only gives new properties to the bundle's objects, which then may or may not have them:
//
//	if (typeof Symbol !== 'undefined') List.prototype[Symbol.iterator] = List.prototype.values

// runsGuarded runs a part that is such a statement, and reports whether it is.
func (m *Machine) runsGuarded(module *model.Module, part *analysis.Part) bool {
	e := newEvaluator(m.realm, module, nil)
	statement, check := e.tree.At(part.Node), quietCheck{e: &e}
	isPlainIf := part.Kind == analysis.PartStatement && statement.Kind == syntax.If && statement.C == 0
	if !isPlainIf || part.Sites.From < part.Sites.To {
		return false
	}
	e.part = part
	switch test := e.tree.At(e.tree.Unparen(statement.A)); {
	case check.isQuiet(statement.A):
		return m.runBehindGuard(&e, func() {
			e.handOver(e.tree.At(statement.A))
			statements{&e}.run(statement.B)
		})
	case test.Kind == syntax.Logical && test.Op == syntax.OpAnd && check.isQuiet(test.A):
		return m.runBehindGuard(&e, func() { giveUpIf(e.engine.truthy(e.eval(test.B)), "may take its branch") })
	}
	return false
}

// runBehindGuard runs code that may also not run at all. It reports false if that would make more of a
// difference than whether some properties exist.
func (m *Machine) runBehindGuard(e *evaluator, run func()) bool {
	j := m.realm.journal
	m.begin(e.module, e.module.FirstUnit+e.part.Units.From, e.part.Start)
	allowed := j.stepsLeft
	failure := j.attempt(func() {
		run()
		changesMore := slices.ContainsFunc(j.log, func(u undo) bool { return j.isOld(u.location.Epoch) && !u.addsProperty() })
		giveUpIf(changesMore || e.engine.tests > 0, "does more behind a guard than add properties")
	})
	m.budget -= allowed - max(j.stepsLeft, 0)
	if failure != nil {
		j.heap.Units[j.unit].Needs = nil
		return false
	}
	for _, u := range j.log {
		u.location.MayNotExist = u.location.MayNotExist || j.isOld(u.location.Epoch)
	}
	m.commit(nil)
	return true
}

// addsProperty reports whether the write has made a plain property, on an object that is not an exports object.
func (u undo) addsProperty() bool {
	l := u.location
	isNew := l.Owner != nil && l != l.Owner.Shape && !u.before.Attributes.Has(model.Exists)
	return isNew && l.Attributes == model.Plain && l.Owner.ExportsOf == model.NoModule
}
