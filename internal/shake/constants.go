package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/constant"
	"github.com/packflat/packflat/internal/interp"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// tester works out the tests of choices, from the model as the load has left it.
type tester struct {
	world     *world
	forwarder forwarder
	// reassigned holds the locations that live code may assign to out of the model's sight.
	reassigned map[*model.Location]bool
	// read lists the locations that the answers so far rely on.
	read []*model.Location
}

func newTester(w *world) *tester {
	t := &tester{world: w, reassigned: map[*model.Location]bool{}}
	t.forwarder = forwarder{world: w, passOver: func(l *model.Location) { t.read = append(t.read, l) }}
	return t
}

// answer is what is known of an expression, each time that it is evaluated.
type answer struct {
	certainty certainty
	value     constant.Value
}

type certainty uint8

const (
	unknown   certainty = iota
	onlyTruth           // its value is as truthy as answer.value, and it may have effects
	anObject            // it is some object, and has no effects. answer.value is true
	exact               // it is answer.value, and has no effects
)

func (a answer) hasNoEffects() bool { return a.certainty >= anObject }

func exactly(value constant.Value, ok bool) answer {
	if !ok {
		return answer{}
	}
	return answer{exact, value}
}

func (t *tester) evaluate(module *model.Module, id analysis.TermID) answer {
	if id == analysis.OpaqueTerm {
		return answer{}
	}
	term := &module.Facts.Terms[id]
	switch term.Kind {
	case analysis.TermValue:
		return answer{exact, term.Value}
	case analysis.TermRef:
		return t.reference(module, &module.Facts.Refs[term.Ref])
	case analysis.TermRoot:
		root := module.Facts.Refs[term.Ref]
		root.Steps = 0
		return t.reference(module, &root)
	case analysis.TermLogical:
		return t.logical(module, term)
	}
	a := t.evaluate(module, term.A)
	switch {
	case a.certainty == onlyTruth && term.Op == syntax.OpNot:
		return answer{onlyTruth, constant.OfBool(!a.value.Truthy())}
	case a.certainty == anObject && term.Op == syntax.OpNot:
		return answer{exact, constant.OfBool(false)}
	case a.certainty != exact:
		return answer{}
	case term.Kind == analysis.TermUnary:
		return exactly(constant.Unary(term.Op, a.value))
	}
	b := t.evaluate(module, term.B)
	if b.certainty != exact {
		return answer{}
	}
	return exactly(constant.Binary(term.Op, a.value, b.value))
}

func (t *tester) logical(module *model.Module, term *analysis.Term) answer {
	left, stopsAt := t.evaluate(module, term.A), term.Op == syntax.OpOr
	switch {
	case term.Op == syntax.OpNullish && !left.hasNoEffects():
		return answer{}
	case term.Op == syntax.OpNullish && !left.value.Nullish():
		return left
	case term.Op != syntax.OpNullish && left.certainty != unknown && left.value.Truthy() == stopsAt:
		return left
	}
	right := t.evaluate(module, term.B)
	switch {
	case left.hasNoEffects():
		return right
	case left.certainty == unknown && right.value.Truthy() != stopsAt: // f() && DEBUG is falsy either way, but f() && ON may be either
		return answer{}
	}
	return answer{min(right.certainty, onlyTruth), right.value}
}

// reference follows a path as forwarding does, and answers if there is one primitive or object at its end.
func (t *tester) reference(module *model.Module, ref *analysis.Ref) answer {
	root, at := t.world.root(module, ref), t.world.viewpointOf(module, ref)
	if root.Form != plan.Variable || !t.world.started[at.region] || at.time == model.Never {
		return answer{}
	}
	l, first := t.world.variable(root.Symbol), len(t.read)
	isMissing := false
	for _, step := range module.Facts.Path(ref) {
		if l != nil {
			l, isMissing = t.descend(l, step.Key, at)
		}
	}
	t.read = append(t.read, l)
	found := t.valueOf(l, isMissing, at)
	if found.certainty == unknown || slices.ContainsFunc(t.read[first:], func(passed *model.Location) bool { return t.reassigned[passed] }) {
		t.read = t.read[:first]
		return answer{}
	}
	return found
}

// valueOf returns what a location, which may be nil, holds whenever a reference reads it.
func (t *tester) valueOf(l *model.Location, isMissing bool, at viewpoint) answer {
	if l == nil {
		return answer{}
	}
	switch v := l.Value; v.Kind {
	case model.Constant:
		return exactly(v.Value, isMissing || t.forwarder.holdsStill(l, at) || t.keepsFirstValue(l, at))
	case model.Known: // as `this` is in: var __extends = this && this.__extends || ...
		isSameEverywhere := !v.Object.IsStandard() && !t.world.heap.VariesByEngine(v.Object)
		if isSameEverywhere && t.forwarder.holdsStill(l, at) {
			return answer{anObject, constant.OfBool(true)}
		}
	}
	return answer{}
}

// descend returns the location that l[key] reads, or nil. isMissing says that there never is such a
// property, so that to read it gives undefined:
//
//	process.env = {}                                  // the shim
//	if (process.env.NODE_ENV === 'production') ...
//
// Only code that holds the object can add one. It has not escaped, so the model has seen all of that code.
func (t *tester) descend(l *model.Location, key string, at viewpoint) (next *model.Location, isMissing bool) {
	o := l.Value.Object
	if o != nil && o.Class == model.Ordinary && !o.HasChosenKey {
		t.world.heap.Property(o, key) // to be told of an assignment that another engine makes
	}
	next, throughGetter := t.forwarder.descend(l, key, at, new(int))
	if next == nil || throughGetter || next.Exists() || next.IsInDoubt() || next.Writes != nil {
		return next, false
	}
	isPlain := o.Class == model.Ordinary && !o.HasChosenKey && o.Shape == nil
	return next, isPlain && !interp.MayInherit(o, key, t.world.patches)
}

// keepsFirstValue matches a variable that only its declaration has written while the bundle loaded,
// before the reference could be evaluated, or a var that nothing has.
//
// It may be volatile. The first pass takes every branch of a function to run, so it would never get past
//
//	let batch = null; function flush() { if (batch) batch = null }
//
// But only an assignment to its name can change a variable, and the cutter sees each one that is live.
// Up to the first of those to run, the bundle does the same with and without the cuts. If none is live,
// that is to the end.
func (t *tester) keepsFirstValue(l *model.Location, at viewpoint) bool {
	if l.Symbol == 0 || l.VariesByEngine || l.Swapped || !l.Exists() {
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
