package model

import (
	"slices"
	"strconv"
	"testing"
)

func newTestHeap() *Heap { return NewHeap(4, &Object{Class: StandardObject}) }

func writers(l *Location) (units []int32) {
	for write := l.Writes; write != nil; write = write.Next {
		units = append(units, write.Unit)
	}
	return units
}

func TestNewLocationsHaveTheEpochOfTheirOwner(t *testing.T) {
	h := newTestHeap()
	h.Epoch = 3
	o, frame := h.NewObject(Ordinary, nil, 2), &Frame{Epoch: 3}
	h.Epoch = 7
	for name, l := range map[string]*Location{"property": h.Property(o, "a"), "shape": h.ShapeOf(o), "local": h.NewLocal(frame, 1, Null)} {
		if l.Epoch != 3 {
			t.Errorf("a %s has epoch %d, so a rollback would not restore it", name, l.Epoch)
		}
	}
	if v := h.NewVariable(9, Writable); v.Epoch != 0 || v.ReadyAt != Never || v.Exists() {
		t.Errorf("a new let is %+v", v)
	}
	if shape := o.Shape; h.ShapeOf(o) != shape || shape.Owner != o || len(o.Properties) != 1 {
		t.Error("the shape is not one location apart from the properties")
	}
	if o.Own("a").Exists() || o.ExportsOf != NoModule {
		t.Error("a new property exists, or a new object is some module's exports")
	}
}

func TestLazyPrototype(t *testing.T) {
	for _, escaped := range []bool{false, true} {
		h := newTestHeap()
		h.Epoch = 1
		f := h.NewObject(Function, nil, 2)
		f.Code, f.Reached[Escaping] = h.NewClosure(Closure{LazyPrototype: true}), escaped
		h.Epoch = 5
		if h.Property(f, "other"); f.Own("prototype") != nil || !f.Code.LazyPrototype {
			t.Fatal("another key made the prototype")
		}

		property := h.Property(f, "prototype")
		prototype := property.Value.Object
		if property.Attributes != Exists|Writable || f.Code.LazyPrototype || h.Property(f, "prototype").Value.Object != prototype {
			t.Errorf("f.prototype is %+v", property.State)
		}
		if prototype.Epoch != 1 || prototype.Unit != 2 || prototype.Escaped() != escaped || prototype.Proto != h.objectPrototype {
			t.Errorf("the prototype is not as if it had been made with its function: %+v", prototype)
		}
		if c := prototype.Own("constructor"); c.Value.Object != f || c.Attributes != Exists|Writable|Configurable || c.Epoch != 1 {
			t.Errorf("its constructor is %+v", c)
		}
	}

	h := newTestHeap()
	arrow := h.NewObject(Function, nil, 0)
	arrow.Code = h.NewClosure(Closure{})
	if h.Property(arrow, "prototype").Exists() {
		t.Error("an arrow function has a prototype")
	}
}

func TestPropertyIndex(t *testing.T) {
	defer func(was int) { indexedFrom = was }(indexedFrom)
	const count = 600 // more than one block of a slab
	for _, indexedFrom = range []int{0, 8, count} {
		h := newTestHeap()
		o := h.NewObject(Ordinary, nil, 0)
		var made []*Location
		for i := range count {
			key := strconv.Itoa(i)
			if o.Own(key) != nil {
				t.Fatalf("threshold %d: %s is found before it is added", indexedFrom, key)
			}
			made = append(made, h.Property(o, key))
			if isIndexed := o.index != nil; isIndexed != (len(made) > indexedFrom) {
				t.Fatalf("threshold %d: indexed is %v with %d properties", indexedFrom, isIndexed, len(made))
			}
		}
		for i, property := range made {
			if key := strconv.Itoa(i); property.Key != key || o.Own(key) != property || h.Property(o, key) != property {
				t.Fatalf("threshold %d: %s has another location", indexedFrom, key)
			}
		}
		if !slices.Equal(o.Properties, made) {
			t.Errorf("threshold %d: Properties is not in the order of first use", indexedFrom)
		}
	}
}

func TestInOrderIsTheOrderOfCreation(t *testing.T) {
	h := newTestHeap()
	o := h.NewObject(Ordinary, nil, 0)
	readFirst, writtenFirst := h.Property(o, "a"), h.Property(o, "b")
	writtenFirst.Order = h.NextOrder()
	readFirst.Order = h.NextOrder()
	if !slices.Equal(o.InOrder(), []*Location{writtenFirst, readFirst}) || o.Properties[0] != readFirst {
		t.Error("InOrder does not return a sorted copy")
	}
}

func TestWriteHistory(t *testing.T) {
	h := newTestHeap()
	l, a, b := h.NewVariable(9, Writable), h.NewObject(Ordinary, nil, 0), h.NewObject(Ordinary, nil, 0)
	write := func(at Time, unit int32, replaced *Object) {
		h.Time = at
		h.RecordWrite(l, unit, replaced)
	}

	write(10, 0, nil)
	if l.ReadyAt != Never || l.WrittenAt != 10 || l.Earlier != nil {
		t.Errorf("after a write in the TDZ: %+v", l.History)
	}
	l.Attributes |= Exists
	write(20, 1, a)
	write(30, NoUnit, a)
	write(40, 2, b)
	h.Time = 50
	h.AddWriter(l, 3)
	if l.ReadyAt != 20 || l.WrittenAt != 40 {
		t.Errorf("ready at %d and written at %d, want 20 and 40", l.ReadyAt, l.WrittenAt)
	}
	if got := writers(l); !slices.Equal(got, []int32{3, 2, NoUnit, 1, 0}) {
		t.Errorf("the writers are %v", got)
	}
	if !slices.Equal(l.Earlier, []*Object{a, b}) {
		t.Errorf("the earlier objects are %v", l.Earlier)
	}
}

func TestUnitKeepsItsEarliestCall(t *testing.T) {
	h := newTestHeap()
	for _, h.Time = range []Time{30, 20, 40} {
		h.MayBeCalled(1)
	}
	if h.Units[1].CalledAt != 20 || h.Units[1].RanAt != Never || h.Units[2].CalledAt != Never {
		t.Errorf("the units are %+v", h.Units)
	}
	h.NeedsOf(1).Calls = []int32{3}
	if len(h.NeedsOf(1).Calls) != 1 || len(h.NeedsOf(2).Calls) != 0 {
		t.Error("each unit must have one Needs of its own")
	}
}

func TestForkAndJoin(t *testing.T) {
	h := newTestHeap()
	h.NewObject(Ordinary, nil, 0) // so that there is a block to share by mistake
	busy, idle := h.Fork(), h.Fork()
	if busy.NewObject(Ordinary, nil, 1) == h.NewObject(Ordinary, nil, 0) {
		t.Error("a fork allocates from its parent's block")
	}
	busy.Epoch, busy.Time = 9, 5
	busy.MayBeCalled(1)
	busy.NextOrder()
	last := busy.NextOrder()
	if h.Units[1].CalledAt != 5 || h.Epoch != 0 || busy.objectPrototype != h.objectPrototype {
		t.Error("a fork must share the units and Object.prototype, and no clock")
	}

	h.Join(busy)
	h.Join(idle)
	if order := h.NextOrder(); h.Epoch != 9 || order <= last {
		t.Errorf("after the joins the epoch is %d and the order %d", h.Epoch, order)
	}
}

func TestTimeLeavesRoomForFactories(t *testing.T) {
	const factoryItems = 1 << 30
	for _, item := range []int{0, 1, 1 << 24} {
		if at := TimeOfItem(item); at <= 0 || at+factoryItems >= TimeOfItem(item+1) {
			t.Errorf("item %d runs at %d, and the next at %d", item, at, TimeOfItem(item+1))
		}
	}
}

func TestFrameFindsTheInnermostLocal(t *testing.T) {
	h, outer := newTestHeap(), &Frame{}
	inner := &Frame{Parent: outer}
	shadowed, around, own := h.NewLocal(outer, 1, Null), h.NewLocal(outer, 2, Null), h.NewLocal(inner, 1, Null)
	if inner.Find(1) != own || inner.Find(2) != around || outer.Find(1) != shadowed {
		t.Error("a local is not found in the nearest frame")
	}
	if topLevel := (*Frame)(nil); inner.Find(3) != nil || topLevel.Find(1) != nil {
		t.Error("a local is found that no frame has")
	}
}
