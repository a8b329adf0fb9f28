package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
)

// testEvaluator evaluates the tests of branches against the model as the first pass has left it.
type testEvaluator struct {
	world     *world
	forwarder forwarder
	// reassigned holds the locations that live code may assign to without the model having recorded it.
	reassigned map[*model.Location]bool
	// read lists the locations that the answers so far rely on.
	read []*model.Location
}

func newTestEvaluator(w *world) *testEvaluator {
	t := &testEvaluator{world: w, reassigned: map[*model.Location]bool{}}
	t.forwarder = forwarder{world: w, relyOn: func(l *model.Location) { t.read = append(t.read, l) }}
	return t
}

func (t *testEvaluator) evaluate(module *model.Module, id analysis.TermID) analysis.Answer {
	return module.Facts.Evaluate(id, func(ref *analysis.Ref) analysis.Answer { return t.reference(module, ref) })
}

// reference follows a path as forwarding does, and answers if there is one primitive or object at its end.
func (t *testEvaluator) reference(module *model.Module, ref *analysis.Ref) analysis.Answer {
	root, at := t.world.root(module, ref), t.world.evalPointOf(module, ref)
	if root.Form != plan.Variable || !t.world.started[at.region] || at.time == model.Never {
		return analysis.Answer{}
	}
	l, first := t.world.variable(root.Symbol), len(t.read)
	isMissing := false
	for _, step := range module.Facts.Path(ref) {
		if l != nil {
			l, isMissing = t.descend(l, step.Key, at)
			// Compiled modules look for the helpers that tslib names: this && this.__assign
			isMissing = isMissing && (ref.Binding == analysis.BindThis || t.world.patches.NeverGains(step.Key))
		}
	}
	t.read = append(t.read, l)
	found := t.valueOf(l, isMissing, at)
	if !found.HasNoEffects() || slices.ContainsFunc(t.read[first:], func(passed *model.Location) bool { return t.reassigned[passed] }) {
		t.read = t.read[:first]
		return analysis.Answer{}
	}
	return found
}

// valueOf returns what a location, which may be nil, holds whenever a reference reads it.
func (t *testEvaluator) valueOf(l *model.Location, isMissing bool, at evalPoint) analysis.Answer {
	if l == nil {
		return analysis.Answer{}
	}
	switch v := l.Value; v.Kind {
	case model.Constant:
		return analysis.Exactly(v.Value, isMissing || t.forwarder.isStable(l, at) || t.keepsFirstValue(l, at))
	case model.Known: // as `this` is in: var __extends = this && this.__extends || ...
		if !v.Object.IsStandard() && t.forwarder.isStable(l, at) { // an engine may lack a standard one
			return analysis.SomeObject
		}
	}
	return analysis.Answer{}
}

// descend returns the location that l[key] reads, or nil. isMissing says that there never is such a
// property, so that to read it gives undefined:
//
//	process.env = {}                                  // the shim
//	if (process.env.NODE_ENV === 'production') ...
//
// Only code with a reference to the object can add one. It has not escaped, so the model has seen all of that
// code.
func (t *testEvaluator) descend(l *model.Location, key string, at evalPoint) (next *model.Location, isMissing bool) {
	o := l.Value.Object
	if o != nil && o.Class == model.Ordinary && !o.HasUncertainKey {
		t.world.heap.Property(o, key) // so that a missing one has a location to rely on
	}
	next, throughGetter := t.forwarder.descend(l, key, at, new(int))
	if next == nil || throughGetter || next.Exists() || next.IsUncertain() || next.Writes != nil {
		return next, false
	}
	isPlain := o.Class == model.Ordinary && !o.HasUncertainKey && o.Shape == nil
	return next, isPlain && !interp.MayInherit(o, key, t.world.patches)
}

// keepsFirstValue matches a variable that only its declaration has written while the bundle loaded,
// before the reference could be evaluated, or a var that nothing has.
//
// The variable may be volatile, because the first pass assumes that every branch of a function runs:
//
//	let batch = null; function flush() { if (batch) batch = null }
//
// But only an assignment to its name can change a variable, and the folder sees each one that is live. Until
// the first of those runs, the bundle behaves the same with and without the folds. If none is live, it always
// does.
func (t *testEvaluator) keepsFirstValue(l *model.Location, at evalPoint) bool {
	if l.Symbol == 0 || l.SelfReplaced || !l.Exists() {
		return false
	}
	module, binding := &t.world.modules[t.world.owners[l.Symbol]], t.world.binding(symbolOf(l))
	isPlainVariable := binding.Kind == analysis.KindVar || binding.Kind == analysis.KindLet || binding.Kind == analysis.KindConst
	if !isPlainVariable || binding.Part < 0 || !t.forwarder.isVisible(module.Index, at) {
		return false
	}
	if l.Writes == nil {
		return l.Version == 0
	}
	declaration := module.FirstUnit + module.Facts.Parts[binding.Part].Units.From
	return l.Writes.Next == nil && l.Writes.Unit == declaration && l.WrittenAt < at.time
}
