package shake

import "github.com/packflat/packflat/internal/shake/model"

// reachability marks objects as reachable for one pass, and then all that they refer to.
type reachability struct {
	id   model.Pass
	pass pass
	// Worklists: these are marked, but not yet scanned.
	objects []*model.Object
	frames  []*model.Frame
}

// markReachable marks an object, which may be nil.
func (t *reachability) markReachable(o *model.Object) {
	if o == nil || o.IsStandard() || o.Reached[t.id] {
		return
	}
	o.Reached[t.id] = true
	t.objects = append(t.objects, o)
	t.pass.reachedObject(o)
}

// markCode marks the code of a function, with the variables around it.
func (t *reachability) markCode(function *model.Object) {
	code := function.Code
	if code.Reached[t.id] {
		return
	}
	code.Reached[t.id] = true
	t.markScope(code.Scope)
	t.markReachable(code.Home)
	t.pass.reachedCode(function)
}

func (t *reachability) markScope(scope *model.Frame) {
	for ; scope != nil && !scope.Reached[t.id]; scope = scope.Parent {
		scope.Reached[t.id] = true
		t.frames = append(t.frames, scope)
	}
}

func (t *reachability) markLocation(l *model.Location) {
	t.markReachable(l.Value.Object)
	t.pass.reachedLocation(l)
}

// propagate scans what has been marked, until the worklists are empty.
func (t *reachability) propagate() {
	for len(t.objects)+len(t.frames) > 0 {
		if len(t.objects) > 0 {
			t.scanObject(pop(&t.objects))
		} else {
			t.scanFrame(pop(&t.frames))
		}
	}
}

func (t *reachability) scanObject(o *model.Object) {
	t.markReachable(o.Proto)
	for _, property := range o.Properties {
		t.markLocation(property)
	}
	for _, item := range o.Items {
		t.markReachable(item.Object)
	}
	t.markReachable(o.Callee)
	if o.Code != nil {
		t.markCode(o)
	}
}

func (t *reachability) scanFrame(f *model.Frame) {
	for _, slot := range f.Slots {
		t.markLocation(slot.Location)
	}
	// An arrow function that was made in the call can use its this, new.target, arguments and super.
	if call := f.Call; call != nil {
		t.markReachable(call.This.Object)
		t.markReachable(call.NewTarget)
		t.markReachable(call.Arguments)
		if call.Callee.Code.Class != nil {
			t.markReachable(call.Callee)
		}
	}
}
