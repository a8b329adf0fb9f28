package interp

import (
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// attemptedWrites collects the writes that annotated calls try to make. If such a call bails out, its part
// still counts as their writer, and so is kept if live code reads one of those locations:
//
//	function register(name) { table[name] = Date.now() }
//	var unused = /*#__PURE__*/ register('a')
//	console.log(table.a)
type attemptedWrites struct {
	tx      *transaction
	engine  *engine
	pending []attemptedWrite
	// claimed is the value of the last write that was claimed for a location.
	claimed map[*model.Location]model.Value
}

// attemptedWrite is a write to a variable, or to a key of an object.
type attemptedWrite struct {
	variable *model.Location
	object   *model.Object
	key      string // or wholeObject
	value    model.Value
}

// wholeObject stands for the key of a change to an object's prototype, elements or frozenness.
var wholeObject = model.SymbolKey("")

// toChange notes a write to an object, which may be nil.
func (s *attemptedWrites) toChange(o *model.Object, key string, v model.Value) {
	if s.engine.annotated > 0 && o != nil && !o.IsStandard() && s.tx.isOld(o.Epoch) {
		s.pending = append(s.pending, attemptedWrite{object: o, key: key, value: v})
	}
}

// toAssign notes an assignment of a value that is not known yet.
func (s *attemptedWrites) toAssign(t target, scope *model.Frame) {
	if s.engine.annotated == 0 {
		return
	}
	variable := t.variable
	if t.local != 0 {
		variable = scope.Find(t.local)
	}
	if variable != nil && s.tx.isOld(variable.Epoch) {
		s.pending = append(s.pending, attemptedWrite{variable: variable, value: model.Anything})
	}
	s.toChange(t.base.Object, t.key, model.Anything)
}

// valueFor evaluates the right side of an assignment. A bailout there is common, so the write is noted first.
func (e *evaluator) valueFor(t target, r syntax.Ref) model.Value {
	s := e.objects.writes
	index := len(s.pending)
	s.toAssign(t, e.scope)
	noted := len(s.pending) > index
	v := e.eval(r)
	if noted {
		s.pending[index].value = v
	}
	return v
}

// claim records the running part as a writer for the pending writes from an index on.
func (s *attemptedWrites) claim(from int) {
	for _, write := range s.pending[from:] {
		l := write.location(s.tx.heap)
		last, wasClaimed := s.claimed[l]
		if !wasClaimed && l.Exists() {
			last = l.Value
		}
		// Writing the same constant again does not count. Otherwise every unused `new Vector()` would be kept by
		// this line of its constructor: Vector.prototype.isVector = true.
		if !isSameConstant(write.value, last) {
			s.claimed[l] = write.value
			s.tx.heap.AddWriter(l, s.tx.unit)
		}
	}
	s.pending = s.pending[:from]
}

func (i attemptedWrite) location(heap *model.Heap) *model.Location {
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
