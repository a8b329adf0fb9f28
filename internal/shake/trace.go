package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// tracer follows references to the objects that they can reach. It is used twice. While the bundle
// runs, it finds what unknown code can get at. Afterwards, with a marker, it finds what live code needs.
type tracer struct {
	*machine
	marker *marker
	cause  plan.Cause // the reference that is being followed

	objects []*object
	frames  []*frame
	pending []int32 // units
}

// route is the rest of a reference: keys to follow, and what happens at their end.
type route struct {
	keys []analysis.Step
	use  analysis.Use
	// now says that the reference is evaluated in the part that is running, and never again.
	now, conditional bool
	// lenient says that no unknown code evaluates it, so that nothing escapes through it.
	lenient bool
	hops    uint8 // the getters that it has gone through
	forks   uint8 // the earlier values of locations that it has gone through
	unit    int32
	// callOn is the object whose getter has led here, if the value is called as its method.
	callOn *object
}

// watcher is a route that starts at a location and has to be followed for each new value.
type watcher struct {
	route
	receiver *object
	cause    plan.Cause
	next     *watcher
}

func (t *tracer) phase() int {
	if t.marker != nil {
		return 1
	}
	return 0
}

// follow takes a route from a location. receiver is the object that the location was found through.
func (t *tracer) follow(l *location, r route, receiver *object) {
	last := len(r.keys) == 0
	if t.marker != nil {
		t.marker.need(l)
	}
	if last && (r.use.Writes() || r.use == analysis.UseDeclare) {
		if r.use.Writes() && t.marker == nil {
			t.written(l, r)
		}
		if r.use != analysis.UseUpdate {
			return
		}
		r.use = analysis.UseValue
	}
	if last && r.use == analysis.UseTest && t.marker == nil {
		l.tested = true
		noteCompared(l.value)
	}
	// Even a test runs a getter, but a variable has none.
	if last && l.owner == nil && (r.lenient || r.use == analysis.UseTest) {
		return
	}
	if last && l.owner == nil && r.callOn == nil && !r.now {
		if l.traced[t.phase()]&(1<<r.use|1<<analysis.UseValue) != 0 {
			return
		}
		l.traced[t.phase()] |= 1 << r.use
	}
	if t.marker != nil {
		for w := l.writes; w != nil; w = w.next {
			if w.replaced != nil && w.replaced != l.value.object {
				t.fromEarlierState(w.replaced, r, receiver)
			}
		}
	} else if isMethodCall := r.use == analysis.UseCall && (last && receiver != nil || r.callOn != nil); (!r.now || isMethodCall) && !t.isFinal(l) {
		// Even the running part can replace a method first, with one that uses this: o.f = g, o.f().
		w := t.watchers.next()
		*w = watcher{r, receiver, t.cause, l.watchers}
		l.watchers = w
	}
	if l.volatile || l.wasUnknown || l.owner != nil && l.owner.escaped { // whose writes are not recorded
		t.through(value{kind: unknown}, r, receiver)
	}
	t.fromState(l.value, r, receiver)
}

// fromEarlierState takes a route from what a location once held. Each such fork multiplies the ways
// that a path can go, so after a few it takes everything instead.
func (t *tracer) fromEarlierState(o *object, r route, receiver *object) {
	if r.forks++; r.forks <= maxForks {
		t.fromState(valueOf(o), r, receiver)
		return
	}
	t.lose(o, r)
	t.lose(receiver, r)
}

// fromState takes a route from what a location holds, which may be an accessor.
func (t *tracer) fromState(v value, r route, receiver *object) {
	if v.kind == known && v.object.class == accessorPair {
		t.throughGetter(v.object, r, receiver)
	} else {
		t.through(v, r, receiver)
	}
}

// isFinal reports whether a variable has had its only write.
func (t *tracer) isFinal(l *location) bool {
	if l.symbol == 0 || l.version == 0 {
		return false
	}
	binding := t.binding(l.symbol)
	return binding.Writes == 0 || binding.Writes == 1 && !binding.NestedWrite && binding.Kind != analysis.KindParam && l.readyAt != never
}

// through takes a route from a value.
func (t *tracer) through(v value, r route, receiver *object) {
	o := v.object
	if len(r.keys) == 0 {
		t.arrive(v, r, receiver)
		return
	}
	if v.kind != known || o.class == builtinObject || t.marker == nil && o.escaped {
		t.lose(nil, r) // what is called is not known
		return
	}
	key, rest := r.keys[0].Key, r
	rest.keys = r.keys[1:]
	last := len(rest.keys) == 0
	if last && r.use == analysis.UseCall && (key == "call" || key == "apply") && o.code != nil && o.proto == functionPrototype && (o.own(key) == nil || o.own(key).attributes == 0) && r.callOn == nil {
		t.arrive(v, rest, nil)            // the arguments escape by themselves
		t.follow(t.cell(o, key), rest, o) // in case it gets such a property of its own
		return
	}
	if !t.isTransparent(o, key) || last && (r.use == analysis.UseDelete || r.use.Writes() && !t.acceptsWrite(o, key)) {
		t.lose(o, r)
		return
	}
	cell := t.cell(o, key)
	if t.marker != nil {
		t.marker.pin(cell)
		if last && r.use == analysis.UseCall && cell.attributes&exists == 0 {
			t.lose(o, r) // only a method that was added to a built-in prototype can make this call work
		}
	}
	t.follow(cell, rest, o)
}

// lose gives up on following a route through an object.
func (t *tracer) lose(o *object, r route) {
	if !r.lenient {
		t.escape(o)
		t.escape(r.callOn)
	}
}

// isTransparent reports whether the only thing that o[key] can involve is o's own cell for key.
func (t *tracer) isTransparent(o *object, key string) bool {
	if o.class != plainObject && o.class != functionObject || t.units[o.unit].probed || key == "" || key[:1] == symbolPrefix {
		return false
	}
	if cell := o.own(key); cell != nil && cell.attributes&exists != 0 && !cell.maybe {
		return o.class == plainObject || key != "prototype" // a prototype leads back to its function
	}
	if o.class == functionObject {
		return o.proto == functionPrototype && !functionKeys[key] && !objectKeys[key] && !t.mayBeAdded(key)
	}
	return o.proto == nil || o.proto == objectPrototype && !objectKeys[key] && !t.mayBeAdded(key)
}

func (t *tracer) acceptsWrite(o *object, key string) bool {
	cell := o.own(key)
	return !o.closed && (cell == nil || cell.attributes&exists == 0 || cell.attributes&(writable|accessor) == writable)
}

// arrive applies a use to the value at the end of a route.
func (t *tracer) arrive(v value, r route, receiver *object) {
	switch o := v.object; {
	case r.lenient:
	case r.use == analysis.UseValue:
		t.escape(o)
	case r.use != analysis.UseCall && r.use != analysis.UseUnbound:
	default:
		if r.callOn != nil {
			receiver = r.callOn
		}
		if r.use == analysis.UseCall && receiver != nil && !t.ignoresThis(v) {
			t.escape(receiver)
		}
		if v.kind == known && o.code != nil && o.code.class == nil && (!t.usesCaller || o.code.node.Flags&syntax.Strict != 0) {
			t.reach(o)
		} else {
			t.escape(o)
		}
	}
}

// ignoresThis reports whether calling v does the same with any receiver.
func (m *machine) ignoresThis(v value) bool {
	if v.kind != known {
		return v.kind != unknown
	}
	code := v.object.code
	if code == nil || code.class != nil || m.units[v.object.unit].probed {
		return false
	}
	facts := m.plan.Modules[code.module].Facts
	function := &facts.Functions[code.node.Name]
	if !function.UsesThis {
		return true
	}
	// A curried function passes this on to one that was made before it, so this ends.
	target := code.scope.find(function.PassesThisTo)
	return !function.KeepsThis && !m.replacesApply && target != nil && !facts.Locals[function.PassesThisTo].Assigned &&
		target.value.kind == known && target.value.object.proto == functionPrototype && len(target.value.object.cells) == 0 &&
		target.value.object.serial < v.object.serial && m.ignoresThis(target.value)
}

// throughGetter takes a route from an accessor of receiver.
func (t *tracer) throughGetter(pair *object, r route, receiver *object) {
	getter := pair.items[0]
	target, ok := t.aliasOf(getter)
	if !ok || r.hops > 32 {
		t.lose(receiver, r)
		return
	}
	if t.marker != nil {
		t.marker.unit(getter.object.code.unit)
	} else {
		t.called(getter.object.code.unit)
	}
	// The getter reads a value, and the call that follows has the getter's object as this.
	if r.use == analysis.UseCall && len(r.keys) == 0 && r.callOn == nil {
		r.callOn = receiver
	}
	r.keys, r.hops = slices.Concat(target.keys, r.keys), r.hops+1
	t.start(target.root, r)
}

// start takes a route from a variable, which may be in another region.
func (t *tracer) start(root *location, r route) {
	if root.symbol != 0 && t.regionOf(root.symbol) != t.plan.Places[t.units[r.unit].module].Region {
		r.now = false
		if t.regionOf(root.symbol) != 0 {
			// That region is interpreted by itself, on a clock of its own.
			t.lose(nil, r)
			t.follow(root, route{use: analysis.UseValue, lenient: r.lenient, unit: r.unit}, nil)
			return
		}
	}
	t.follow(root, r, nil)
}

// escape hands an object to unknown code, or marks all of it as needed.
func (t *tracer) escape(o *object) {
	if o == nil || o.class == builtinObject {
		return
	}
	seen := &o.escaped
	if t.marker != nil {
		seen = &o.whole
	}
	if *seen {
		return
	}
	*seen = true
	t.objects = append(t.objects, o)
	if t.keptBy != nil && t.marker == nil && o.class == plainObject {
		t.keptBy[o] = t.cause
	}
}

// reach lets a function run at any time.
func (t *tracer) reach(function *object) {
	code := function.code
	if code.reached[t.phase()] {
		return
	}
	code.reached[t.phase()] = true
	t.reachScope(code.scope)
	t.escape(code.home)
	if t.marker != nil {
		t.marker.unit(function.unit)
		t.marker.unit(code.unit)
		return
	}
	t.pending = append(t.pending, code.unit)
	t.exposeIfProbed(function.unit)
}

func (t *tracer) reachScope(scope *frame) {
	for ; scope != nil && !scope.reached[t.phase()]; scope = scope.parent {
		scope.reached[t.phase()] = true
		t.frames = append(t.frames, scope)
	}
}

// drain follows everything that escape and reach have queued.
func (t *tracer) drain() {
	for {
		switch {
		case len(t.objects) > 0:
			t.openObject(pop(&t.objects))
		case len(t.frames) > 0:
			t.openFrame(pop(&t.frames))
		case len(t.pending) > 0:
			t.activateUnit(pop(&t.pending))
		default:
			return
		}
	}
}

func pop[T any](stack *[]T) T {
	last := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return last
}

func (t *tracer) openObject(o *object) {
	if t.marker != nil {
		t.marker.unit(o.unit)
		t.marker.need(o.shape)
	} else {
		t.exposeIfProbed(o.unit)
	}
	t.escape(o.proto)
	for _, cell := range o.cells {
		if t.marker != nil {
			t.marker.pin(cell)
		}
		t.openLocation(cell)
	}
	for _, item := range o.items {
		t.escape(item.object)
	}
	if o.code != nil {
		t.reach(o)
	}
}

func (t *tracer) openFrame(f *frame) {
	for _, s := range f.slots {
		t.openLocation(s.location)
	}
	if f.invocation == nil {
		return
	}
	// An arrow function may use these.
	t.escape(f.this.object)
	t.escape(f.newTarget)
	if f.callee != nil && f.callee.code.class != nil { // super
		t.escape(f.callee)
	}
	t.escape(f.list)
	if f.usesArguments {
		for _, argument := range f.arguments {
			t.escape(argument.object)
		}
	}
}

// openLocation lets every value of a location escape.
func (t *tracer) openLocation(l *location) {
	t.escape(l.value.object)
	if t.marker != nil {
		t.marker.need(l)
		for w := l.writes; w != nil; w = w.next {
			t.escape(w.replaced)
		}
	}
}
