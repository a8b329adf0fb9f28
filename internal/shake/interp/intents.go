package interp

import (
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// intents collects the writes that annotated calls set out to make. If a call cannot be run to its end,
// its part still counts as their writer, and so stays if live code reads one of them:
//
//	function register(name) { table[name] = Date.now() }
//	var unused = /*#__PURE__*/ register('a')
//	console.log(table.a)
type intents struct {
	journal *journal
	engine  *engine
	pending []intent
	// claimed is the value of the last intent that was claimed for a location.
	claimed map[*model.Location]model.Value
}

// intent is a write to a variable, or to a key of an object.
type intent struct {
	variable *model.Location
	object   *model.Object
	key      string // or wholeObject
	value    model.Value
}

// wholeObject stands for the key of a change to an object's prototype, elements or frozenness.
var wholeObject = model.SymbolKey("")

// toChange notes a write to an object, which may be nil.
func (s *intents) toChange(o *model.Object, key string, v model.Value) {
	if s.engine.annotated > 0 && o != nil && !o.IsStandard() && s.journal.isOld(o.Epoch) {
		s.pending = append(s.pending, intent{object: o, key: key, value: v})
	}
}

// toAssign notes an assignment of a value that is not known yet.
func (s *intents) toAssign(t target, scope *model.Frame) {
	if s.engine.annotated == 0 {
		return
	}
	variable := t.variable
	if t.local != 0 {
		variable = scope.Find(t.local)
	}
	if variable != nil && s.journal.isOld(variable.Epoch) {
		s.pending = append(s.pending, intent{variable: variable, value: model.Anything})
	}
	s.toChange(t.base.Object, t.key, model.Anything)
}

// valueFor evaluates the right side of an assignment. That is where a run often ends, so the intent comes first.
func (e *evaluator) valueFor(t target, r syntax.Ref) model.Value {
	s := e.objects.intents
	index := len(s.pending)
	s.toAssign(t, e.scope)
	noted := len(s.pending) > index
	v := e.eval(r)
	if noted {
		s.pending[index].value = v
	}
	return v
}

// claim makes the running part a writer for the intents from an index on.
func (s *intents) claim(from int) {
	for _, intent := range s.pending[from:] {
		l := intent.location(s.journal.heap)
		last, wasClaimed := s.claimed[l]
		if !wasClaimed && l.Exists() {
			last = l.Value
		}
		// Not each unused `new Vector()` is needed for this line of its constructor: Vector.prototype.isVector = true.
		if !isSameConstant(intent.value, last) {
			s.claimed[l] = intent.value
			s.journal.heap.AddWriter(l, s.journal.unit)
		}
	}
	s.pending = s.pending[:from]
}

func (i intent) location(heap *model.Heap) *model.Location {
	switch {
	case i.variable != nil:
		return i.variable
	case i.key == wholeObject || i.object.IsList():
		return heap.ShapeOf(i.object)
	}
	return heap.Property(i.object, i.key)
}

// isSameConstant leaves out undefined, which is also what a missing property gives.
func isSameConstant(a, b model.Value) bool {
	return a.Kind == model.Constant && b.Kind == model.Constant && !a.IsUndefined() && constant.SameValue(a.Value, b.Value)
}
