package shake

import "github.com/packflat/packflat/internal/shake/model"

// taker spreads from an object that a pass takes as a whole to all that can be reached from it.
type taker struct {
	id   model.Pass
	pass pass
	// These are taken, but have yet to be looked into.
	objects []*model.Object
	frames  []*model.Frame
}

// take takes an object, which may be nil.
func (t *taker) take(o *model.Object) {
	if o == nil || o.IsStandard() || o.Reached[t.id] {
		return
	}
	o.Reached[t.id] = true
	t.objects = append(t.objects, o)
	t.pass.tookObject(o)
}

// takeCode takes the code of a function, with the variables around it.
func (t *taker) takeCode(function *model.Object) {
	code := function.Code
	if code.Reached[t.id] {
		return
	}
	code.Reached[t.id] = true
	t.takeScope(code.Scope)
	t.take(code.Home)
	t.pass.tookCode(function)
}

func (t *taker) takeScope(scope *model.Frame) {
	for ; scope != nil && !scope.Reached[t.id]; scope = scope.Parent {
		scope.Reached[t.id] = true
		t.frames = append(t.frames, scope)
	}
}

func (t *taker) takeLocation(l *model.Location) {
	t.take(l.Value.Object)
	t.pass.tookLocation(l)
}

// spread looks into all that has been taken.
func (t *taker) spread() {
	for len(t.objects)+len(t.frames) > 0 {
		if len(t.objects) > 0 {
			t.openObject(pop(&t.objects))
		} else {
			t.openFrame(pop(&t.frames))
		}
	}
}

func (t *taker) openObject(o *model.Object) {
	t.take(o.Proto)
	for _, property := range o.Properties {
		t.takeLocation(property)
	}
	for _, item := range o.Items {
		t.take(item.Object)
	}
	t.take(o.Callee)
	if o.Code != nil {
		t.takeCode(o)
	}
}

func (t *taker) openFrame(f *model.Frame) {
	for _, slot := range f.Slots {
		t.takeLocation(slot.Location)
	}
	// An arrow function that was made in the call can use its this, new.target, arguments and super.
	if call := f.Call; call != nil {
		t.take(call.This.Object)
		t.take(call.NewTarget)
		t.take(call.Arguments)
		if call.Callee.Code.Class != nil {
			t.take(call.Callee)
		}
	}
}
