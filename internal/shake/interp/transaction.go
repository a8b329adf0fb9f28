package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/shake/model"
)

// transaction makes the running part's reads and writes. It records what the part depends on, and keeps an
// undo log for a bailout.
type transaction struct {
	heap    *model.Heap
	outside Outside

	unit      int32
	at        Place // what is being evaluated
	stepsLeft int

	// start is the part's first epoch. Writes to what is older than checkpoint are logged.
	start, checkpoint int32
	undoLog           []undo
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

func (tx *transaction) begin(unit int32, at Place, steps int) {
	tx.heap.Epoch++
	tx.heap.Units[unit].RanAt = tx.heap.Time
	tx.unit, tx.at, tx.stepsLeft = unit, at, steps
	tx.start, tx.checkpoint = tx.heap.Epoch, tx.heap.Epoch
	tx.undoLog, tx.accesses, tx.pathStep = tx.undoLog[:0], tx.accesses[:0], model.PathStep{}
}

// spend takes steps from the part's budget.
func (tx *transaction) spend(steps int) {
	tx.stepsLeft -= steps
	bailOutIf(tx.stepsLeft < 0, tooMuchWork)
}

// isOld reports whether what was made in an epoch was there before the part.
func (tx *transaction) isOld(epoch int32) bool { return epoch < tx.start }

// needsNoUndo reports whether what was made in an epoch is newer than the checkpoint, so that a rollback just
// drops it.
func (tx *transaction) needsNoUndo(epoch int32) bool { return epoch >= tx.checkpoint }

func (tx *transaction) newObject(class model.Class, proto *model.Object) *model.Object {
	return tx.heap.NewObject(class, proto, tx.unit)
}

func (tx *transaction) newFrame(parent *model.Frame, function int32, call *model.Call) *model.Frame {
	return &model.Frame{Parent: parent, Function: function, Epoch: tx.heap.Epoch, Unit: tx.unit, Call: call}
}

// dependOn records that the part needs the earlier writes to a location, which may be nil.
func (tx *transaction) dependOn(l *model.Location) {
	if l == nil || !tx.isOld(l.Epoch) {
		return
	}
	access := model.Access{Location: l, For: tx.pathStep}
	if last := len(tx.accesses) - 1; last < 0 || tx.accesses[last] != access {
		tx.accesses = append(tx.accesses, access)
	}
}

// lookAt records a read of an object, and bails out if that has escaped.
func (tx *transaction) lookAt(read model.Read) {
	if !read.Object.IsStandard() && tx.isOld(read.Object.Epoch) {
		tx.heap.TraceRead(tx.unit, read)
	}
	bailOutIfEscaped(read.Object)
}

// lookAtShape is lookAt for the prototype, the frozenness or the elements of o.
func (tx *transaction) lookAtShape(o *model.Object) { tx.lookAt(model.Read{Object: o}) }

// dependOnCode records that the part needs the text of a function.
func (tx *transaction) dependOnCode(code *model.Closure) {
	tx.heap.MayBeCalled(code.Unit)
	if needs := tx.heap.NeedsOf(tx.unit); code.Unit != tx.unit && !slices.Contains(needs.Calls, code.Unit) {
		tx.spend(len(needs.Calls) / 16)
		needs.Calls = append(needs.Calls, code.Unit)
	}
}

// useInOwnCall records that a function of the part itself has used a top-level variable: (() => isInstalled)().
func (tx *transaction) useInOwnCall(variable *model.Location) {
	const lookBack = 8 // most repeats are close together
	needs := tx.heap.NeedsOf(tx.unit)
	if used := needs.UsedByOwnCalls; !slices.Contains(used[max(len(used)-lookBack, 0):], variable) {
		needs.UsedByOwnCalls = append(used, variable)
	}
}

// enterStep says that the accesses to come are for one key of a reference, and returns what to restore
// after them. Those that a getter makes are for the key that called it.
func (tx *transaction) enterStep(step model.PathStep) (outer model.PathStep) {
	outer = tx.pathStep
	if !outer.Set {
		tx.pathStep = step
	}
	return outer
}

// load returns the value of a top-level variable or a property.
func (tx *transaction) load(l *model.Location) model.Value {
	if l.Symbol != 0 {
		tx.heap.TraceRead(tx.unit, model.Read{Location: l})
	}
	if l.Volatile {
		return model.Anything
	}
	v := l.Value
	l.ReadAsUnknown = l.ReadAsUnknown || v.Kind == model.Unknown
	v.From, v.Version = l, l.Version
	return v
}

func (tx *transaction) store(l *model.Location, v model.Value, attributes model.Attributes) {
	if !tx.needsNoUndo(l.Epoch) {
		tx.undoLog = append(tx.undoLog, undo{location: l, before: l.State})
	}
	if !l.Exists() {
		l.Order = tx.heap.NextOrder()
	}
	l.Value, l.Attributes = v, attributes
	l.HeldUnknown = l.HeldUnknown || v.Kind == model.Unknown
	l.Version++
}

// reshape is called before an object's prototype or elements change, or it is frozen.
func (tx *transaction) reshape(o *model.Object) {
	shape := tx.heap.ShapeOf(o)
	tx.dependOn(shape)
	if !tx.needsNoUndo(o.Epoch) {
		tx.undoLog = append(tx.undoLog, undo{location: shape, before: shape.State, proto: o.Proto, frozen: o.Frozen, items: o.Items})
	}
}

// escape lets an object escape because the interpreter is about to lose track of it.
func (tx *transaction) escape(o *model.Object) {
	needs := tx.heap.NeedsOf(tx.unit)
	needs.EscapedObjects = append(needs.EscapedObjects, o)
	tx.outside.Escape(o)
}

// setCheckpoint starts a new epoch, from which on every write to what exists is logged.
func (tx *transaction) setCheckpoint() (outer int32) {
	outer = tx.checkpoint
	tx.heap.Epoch++
	tx.checkpoint = tx.heap.Epoch
	return outer
}

// attempt runs work. If that bails out, it undoes the writes and returns why.
func (tx *transaction) attempt(work func()) (failure *Bailout) {
	logged, pathStep := len(tx.undoLog), tx.pathStep
	checkpoint := tx.setCheckpoint()
	defer func() {
		tx.checkpoint, tx.pathStep = checkpoint, pathStep
		switch cause := recover().(type) {
		case nil:
		case *Bailout:
			cause.At, failure = tx.at, cause
			tx.rollBack(logged)
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

func (tx *transaction) rollBack(logged int) {
	undone := tx.undoLog[logged:]
	tx.undoLog = tx.undoLog[:logged]
	for _, u := range slices.Backward(undone) {
		u.location.State = u.before
		if o := u.location.Owner; o != nil && o.Shape == u.location {
			o.Proto, o.Frozen, o.Items = u.proto, u.frozen, u.items
		}
	}
	for _, u := range undone {
		tx.outside.Changed(u.location)
	}
}

// commit makes the part's writes final.
func (tx *transaction) commit() {
	tx.heap.Units[tx.unit].Interpreted = true
	if len(tx.accesses) > 0 {
		tx.heap.NeedsOf(tx.unit).Accesses = slices.Clone(tx.accesses)
	}
	for i := range tx.undoLog {
		if u := &tx.undoLog[i]; tx.isOld(u.location.Epoch) {
			tx.heap.RecordWrite(u.location, tx.unit, u.before.Value.Object)
		}
	}
}

// notifyOutside tells unknown code what the part has written so far.
func (tx *transaction) notifyOutside() {
	for i := range tx.undoLog {
		u := &tx.undoLog[i]
		if replaced := u.before.Value.Object; replaced != nil && u.location.Volatile {
			tx.outside.Escape(replaced) // the part may have read it back, as an unknown value
		}
		tx.outside.Changed(u.location)
	}
}
