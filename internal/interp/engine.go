package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/syntax"
)

// engine notes where the running part depends on the engine.
//
// The interpreter plays an engine that has every built-in, and the bundle may run in one that has not.
// An engine test is a branch that could go the other way there:
//
//	if (typeof Reflect === 'undefined') ...
//
// A part with such a test is kept, unless it tests only in order to build something, as the helpers
// for classes do. Then what it has built is marked, and to rely on that is an engine test in turn.
type engine struct {
	heap *model.Heap
	// depth counts the calls under way, and annotated those of them that are marked as pure.
	depth, annotated int

	dependence model.EngineDependence
	tests      int
	// mustJustify says that there was a test outside annotated calls, whose author vouches for theirs.
	mustJustify bool
	// choosesItself says that there was a test outside every helper.
	choosesItself bool
	readEarly     []*model.Location // the variables that were read before any test
	// reliesOnHost is Outcome.ReliesOnHost.
	reliesOnHost bool
}

func (e *engine) begin() { *e = engine{heap: e.heap, readEarly: e.readEarly[:0]} }

// depend notes that the part has used something that an engine test has made.
func (e *engine) depend() { e.dependence = max(e.dependence, model.ThroughOthers) }

// test notes an engine test.
func (e *engine) test() {
	e.depend()
	e.tests++
	if e.annotated > 0 {
		return
	}
	e.mustJustify = true
	if e.depth == 0 {
		e.dependence, e.choosesItself = model.TestsItself, true
	}
}

// call is for a function that is about to run. One that varies is a test, but if a helper has made it,
// the choice is still that helper's:
//
//	function interop(m) { if (typeof WeakMap === 'function') ...; return (interop = function (m) { ... })(m) }
func (e *engine) call(function *model.Object) {
	if !e.heap.VariesByEngine(function) {
		return
	}
	before := e.choosesItself
	e.test()
	if e.heap.Units[function.Unit].Engine == model.ThroughOthers {
		e.choosesItself = before
	}
}

// relyOn is for an outcome that depends on what o is or holds, as `if (!cache)` does after
//
//	var cache = typeof WeakMap === 'function' ? new WeakMap() : null
//
// A class is the same in any engine, although its helpers have tested.
func (e *engine) relyOn(o *model.Object) {
	if !e.heap.VariesByEngine(o) {
		return
	}
	if !o.Class.Callable() || e.heap.Units[o.Unit].Engine == model.TestsItself {
		e.test()
	}
}

// inspect is for a value that a branch or a comparison is about to depend on.
func (e *engine) inspect(v model.Value) {
	giveUpIf(v.Undecided(), "branches on a value that is not known")
	switch {
	case isModern(v):
		e.test()
	case v.Kind == model.Known:
		e.relyOn(v.Object)
	}
}

func (e *engine) truthy(v model.Value) bool {
	e.inspect(v)
	return v.Kind != model.Constant || v.Truthy()
}

// readVariable notes the read of a top-level variable.
func (e *engine) readVariable(l *model.Location) {
	// The argument of helper(lib) is read in any engine, even if the helper is another there.
	if e.dependence == model.SameEverywhere || e.tests == 0 && e.depth == 0 {
		e.readEarly = append(e.readEarly, l)
	}
	if l.VariesByEngine {
		e.readVarying(l.Value)
	}
}

// readVarying is for a value that may be another in an older engine. An object carries that mark
// along, but a primitive cannot, so to read one already counts as a test.
func (e *engine) readVarying(v model.Value) {
	e.depend()
	if v.Kind != model.Known && v.Kind != model.Unknown {
		e.test()
	}
}

// keep is for a value that outlives the expression that gave it. Another script may replace a
// built-in, and then it matters when this runs: var now = Date.now.
func (e *engine) keep(v model.Value) {
	e.reliesOnHost = e.reliesOnHost || v.Kind == model.Known && v.Object.IsStandard()
}

// justify gives up on a part that has run, unless it has tested the engine only to build something.
// Any other may be a polyfill, or may choose a fallback.
func (e *engine) justify(j *journal, part *analysis.Part, node *syntax.Node) {
	const why = "tests what the engine supports"
	switch {
	case !e.mustJustify:
	case part.Kind == analysis.PartStatement, j.changedOldArray():
		giveUp(why)
	case !hasResult(part, node): // __extends(Child, Parent)
		extendsObject := slices.ContainsFunc(j.log, func(u undo) bool { return u.location.Owner != nil && j.isOld(u.location.Epoch) })
		giveUpIf(!extendsObject || e.dependence == model.TestsItself, why)
	default:
		result := lastStored(j)
		isNew := result.Kind == model.Known && !j.isOld(result.Object.Epoch)
		giveUpIf(!isNew && !e.passedThrough(result), why)
	}
}

// hasResult reports whether a part ends by storing a value.
func hasResult(part *analysis.Part, node *syntax.Node) bool {
	return part.Kind != analysis.PartStatement && (part.Kind != analysis.PartExpression || node.Kind == syntax.Assign)
}

func lastStored(j *journal) model.Value {
	if len(j.log) == 0 {
		return model.Undefined
	}
	return j.log[len(j.log)-1].location.Value
}

// passedThrough matches a compiled ES module that a helper was given and has returned. An interop
// helper does that in every engine, whatever it tests on the way:
//
//	var lib = _interopRequireWildcard(require('lib'))
func (e *engine) passedThrough(v model.Value) bool {
	if v.Kind != model.Known || v.Object.ExportsOf == model.NoModule || e.choosesItself {
		return false
	}
	mark := v.Object.Own("__esModule")
	return mark != nil && mark.Exists() && slices.Contains(e.readEarly, v.From)
}

// markWrites records, for a part that has run, what of its work may be otherwise in an older engine.
func (e *engine) markWrites(j *journal, result *model.Object) {
	e.heap.Units[j.unit].Engine = e.dependence
	if e.dependence == model.SameEverywhere {
		return
	}
	for _, u := range j.log {
		if l := u.location; j.isOld(l.Epoch) && !e.passedThrough(l.Value) {
			// The part's result is in the same variable in any engine. What it was copied from may differ.
			l.Value.From = nil
			l.VariesByEngine = l.VariesByEngine || result == nil || l.Value.Object != result
		}
	}
}
