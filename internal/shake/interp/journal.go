package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/shake/model"
)

// journal makes the running part's reads and writes. It records what the part depends on, and can
// undo what the part has done.
type journal struct {
	heap    *model.Heap
	outside Outside

	unit      int32
	at        Place // what is being evaluated
	stepsLeft int

	// start is the part's first epoch. Writes to what is older than checkpoint are logged.
	start, checkpoint int32
	log               []undo
	accesses          []model.Access
	pathStep          model.PathStep // what accesses are made for at present
}

// undo is a location as it was before a write.
type undo struct {
	location *model.Location
	before   model.State
	// These are the owner's, if the location is a shape.
	proto  *model.Object
	frozen bool
	items  []model.Value
}

func (j *journal) begin(unit int32, at Place, steps int) {
	j.heap.Epoch++
	j.heap.Units[unit].RanAt = j.heap.Time
	j.unit, j.at, j.stepsLeft = unit, at, steps
	j.start, j.checkpoint = j.heap.Epoch, j.heap.Epoch
	j.log, j.accesses, j.pathStep = j.log[:0], j.accesses[:0], model.PathStep{}
}

// pay counts the cost of a piece of work.
func (j *journal) pay(steps int) {
	j.stepsLeft -= steps
	bailOutIf(j.stepsLeft < 0, tooMuchWork)
}

// isOld reports whether what was made in an epoch was there before the part.
func (j *journal) isOld(epoch int32) bool { return epoch < j.start }

// canForget reports whether what was made in an epoch is gone anyway if the run goes back.
func (j *journal) canForget(epoch int32) bool { return epoch >= j.checkpoint }

func (j *journal) newObject(class model.Class, proto *model.Object) *model.Object {
	return j.heap.NewObject(class, proto, j.unit)
}

func (j *journal) newFrame(parent *model.Frame, function int32, call *model.Call) *model.Frame {
	return &model.Frame{Parent: parent, Function: function, Epoch: j.heap.Epoch, Call: call}
}

// dependOn records that the part needs the earlier writes to a location, which may be nil.
func (j *journal) dependOn(l *model.Location) {
	if l == nil || !j.isOld(l.Epoch) {
		return
	}
	access := model.Access{Location: l, For: j.pathStep}
	if last := len(j.accesses) - 1; last < 0 || j.accesses[last] != access {
		j.accesses = append(j.accesses, access)
	}
}

// dependOnCode records that the part needs the text of a function.
func (j *journal) dependOnCode(code *model.Closure) {
	j.heap.MayBeCalled(code.Unit)
	if needs := j.heap.NeedsOf(j.unit); code.Unit != j.unit && !slices.Contains(needs.Calls, code.Unit) {
		j.pay(len(needs.Calls) / 16)
		needs.Calls = append(needs.Calls, code.Unit)
	}
}

// enterStep says that the accesses to come are for one key of a reference, and returns what to restore
// after them. Those that a getter makes are for the key that called it.
func (j *journal) enterStep(step model.PathStep) (outer model.PathStep) {
	outer = j.pathStep
	if !outer.Set {
		j.pathStep = step
	}
	return outer
}

// load returns the value of a top-level variable or a property.
func (j *journal) load(l *model.Location) model.Value {
	if l.Volatile {
		return model.Anything
	}
	v := l.Value
	l.ReadAsUnknown = l.ReadAsUnknown || v.Kind == model.Unknown
	v.From, v.Version = l, l.Version
	return v
}

func (j *journal) store(l *model.Location, v model.Value, attributes model.Attributes) {
	if !j.canForget(l.Epoch) {
		j.log = append(j.log, undo{location: l, before: l.State})
	}
	if !l.Exists() {
		l.Order = j.heap.NextOrder()
	}
	l.Value, l.Attributes = v, attributes
	l.HeldUnknown = l.HeldUnknown || v.Kind == model.Unknown
	l.Version++
}

// reshape is called before an object's prototype or elements change, or it is frozen.
func (j *journal) reshape(o *model.Object) {
	shape := j.heap.ShapeOf(o)
	j.dependOn(shape)
	if !j.canForget(o.Epoch) {
		j.log = append(j.log, undo{location: shape, before: shape.State, proto: o.Proto, frozen: o.Frozen, items: o.Items})
	}
}

// lose lets an object escape because the interpreter is about to lose track of it.
func (j *journal) lose(o *model.Object) {
	needs := j.heap.NeedsOf(j.unit)
	needs.EscapedObjects = append(needs.EscapedObjects, o)
	j.outside.Escape(o)
}

// setCheckpoint starts a new epoch, from which on every write to what exists is logged.
func (j *journal) setCheckpoint() (outer int32) {
	outer = j.checkpoint
	j.heap.Epoch++
	j.checkpoint = j.heap.Epoch
	return outer
}

// attempt runs work. If that gives up, it undoes the writes and returns why.
func (j *journal) attempt(work func()) (failure *Bailout) {
	logged, pathStep := len(j.log), j.pathStep
	checkpoint := j.setCheckpoint()
	defer func() {
		j.checkpoint, j.pathStep = checkpoint, pathStep
		switch cause := recover().(type) {
		case nil:
		case *Bailout:
			cause.At, failure = j.at, cause
			j.rollBack(logged)
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

func (j *journal) rollBack(logged int) {
	undone := j.log[logged:]
	j.log = j.log[:logged]
	for _, u := range slices.Backward(undone) {
		u.location.State = u.before
		if o := u.location.Owner; o != nil && o.Shape == u.location {
			o.Proto, o.Frozen, o.Items = u.proto, u.frozen, u.items
		}
	}
	for _, u := range undone {
		j.outside.Changed(u.location)
	}
}

// commit makes the part's writes final.
func (j *journal) commit() {
	j.heap.Units[j.unit].Interpreted = true
	if len(j.accesses) > 0 {
		j.heap.NeedsOf(j.unit).Accesses = slices.Clone(j.accesses)
	}
	for i := range j.log {
		if u := &j.log[i]; j.isOld(u.location.Epoch) {
			j.heap.RecordWrite(u.location, j.unit, u.before.Value.Object)
		}
	}
}

// announce shows unknown code what the part has written so far.
func (j *journal) announce() {
	for i := range j.log {
		u := &j.log[i]
		if replaced := u.before.Value.Object; replaced != nil && u.location.Volatile {
			j.outside.Escape(replaced) // the part may have read it back, as an unknown value
		}
		j.outside.Changed(u.location)
	}
}
