package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
)

// This file is the tracer's work while the bundle runs: what unknown code does to the machine.

// activate lets unknown code evaluate a reference, either now or at any time from now on.
func (t *tracer) activate(module, index int32, now bool) {
	facts, place := t.plan.Modules[module].Facts, &t.plan.Places[module]
	if t.active[place.FirstRef+index] && now {
		return
	}
	t.active[place.FirstRef+index] = true
	ref := &facts.Refs[index]
	t.cause = plan.Cause{Code: "escapes", Module: module, Offset: ref.Start}
	switch root := t.plan.Root(module, ref); root.Form {
	case plan.Called:
		t.wake(t.regionOf(root.Symbol))
	case plan.Variable:
		t.start(t.variable(root.Symbol), route{
			keys: facts.Path(ref), use: ref.Use, now: now, unit: place.FirstUnit + ref.Unit,
			conditional: ref.Flags&analysis.Conditional != 0 || ref.Use == analysis.UseUpdate, // o.a &&= 1
		})
	}
}

func (t *tracer) wake(region int32) {
	if !t.started[region] {
		t.started[region] = true
		t.waiting = append(t.waiting, region)
	}
}

// exports hands what require gives for a module to unknown code.
func (t *tracer) exports(module int32) {
	switch access := t.plan.Exports(module); {
	case access.Form == plan.Absent:
	case t.marker != nil:
		t.marker.access(access, route{use: analysis.UseValue, unit: t.plan.PrologueUnit(module)})
	case access.Form == plan.Called:
		t.wake(t.regionOf(access.Symbol))
	case access.Form == plan.Variable:
		t.follow(t.variable(access.Symbol), route{use: analysis.UseValue}, nil)
	}
	t.drain()
}

// handedOver lets escape what a module gives away by other means than its exports object.
func (t *tracer) handedOver(module int32) {
	facts := t.plan.Modules[module].Facts
	t.cause = plan.Cause{Code: "dynamic-require", Module: module, Offset: facts.RequireOffset}
	if facts.Enclosure >= analysis.Sealed {
		t.cause.Code = "enclosed-requirer"
	}
	for _, entry := range t.plan.Modules[module].Table {
		t.exports(entry.Module)
	}
	if t.plan.Modules[module].Dynamic() {
		for _, entry := range t.plan.Exposed {
			t.exports(entry.Module)
		}
	}
	for _, export := range facts.ES.Exports {
		t.follow(t.variable(t.plan.Symbol(module, export.Binding)), route{use: analysis.UseValue}, nil)
	}
	t.drain()
}

func (m *machine) called(unit int32) {
	m.units[unit].calledAt = min(m.units[unit].calledAt, m.time)
}

// activateUnit lets the functions in a unit run at any time. If the unit is exposed, then what its
// own code has read escapes too.
func (t *tracer) activateUnit(unit int32) {
	u := &t.units[unit]
	facts, place := t.plan.Modules[u.module].Facts, &t.plan.Places[u.module]
	local := unit - place.FirstUnit
	if u.activated || int(local) == len(facts.Units) {
		return
	}
	u.activated = true
	if t.called(unit); u.onlySwaps {
		return
	}
	for i := facts.Units[local].Refs.From; i < facts.Units[local].Refs.To; i++ {
		if ref := &facts.Refs[i]; ref.Unit == local && ref.Flags&analysis.Nested != 0 {
			t.activate(u.module, i, false)
		}
	}
}

// exposeIfProbed is for an object that a part made after testing the engine. In another engine it may
// hold anything that the part mentions or has called.
func (t *tracer) exposeIfProbed(unit int32) {
	u := &t.units[unit]
	if !u.probed || u.exposed {
		return
	}
	u.exposed = true
	facts, place := t.plan.Modules[u.module].Facts, &t.plan.Places[u.module]
	part := &facts.Parts[facts.Units[unit-place.FirstUnit].Part]
	for i := part.Units.From; i < part.Units.To; i++ {
		t.pending = append(t.pending, place.FirstUnit+i)
	}
	if u.needs != nil {
		t.pending = append(t.pending, u.uses...)
	}
	cause := t.cause
	for i := part.Refs.From; i < part.Refs.To; i++ {
		if ref := &facts.Refs[i]; ref.Flags&analysis.Nested == 0 && !ref.Use.Writes() {
			t.activate(u.module, i, true)
		}
	}
	t.cause = cause
}

// written records that unknown code assigns to a location.
func (t *tracer) written(l *location, r route) {
	if r.now {
		t.overwrite(l, r.unit, r.conditional)
	} else if !l.volatile {
		l.volatile = true
		l.maybe = l.maybe || l.owner != nil && l.attributes&exists == 0
		t.changed(l)
	}
}

// overwrite gives a location an unknown value, which it keeps until the next write.
func (t *tracer) overwrite(l *location, unit int32, conditional bool) {
	t.escape(l.value.object) // it may still be there
	w := t.writes.next()
	w.unit, w.replaced, w.next = unit, l.value.object, l.writes
	l.writes, l.writtenAt, l.readyAt = w, t.time, min(l.readyAt, t.time)
	if l.owner != nil && l.attributes&exists == 0 {
		// Of several new properties in one part, the order is not known.
		l.maybe = l.maybe || conditional || t.lastMade == t.time
		t.order++
		l.attributes, l.order, t.lastMade = plainData, t.order, t.time
	}
	l.attributes |= exists
	l.value, l.wasUnknown = value{kind: unknown}, true
	l.version++
	t.notify(l)
}

// changed passes the new value of a location to the unknown code that can read it.
func (t *tracer) changed(l *location) {
	if t.alone {
		return
	}
	t.notify(l)
	t.drain()
}

func (t *tracer) notify(l *location) {
	if l.tested {
		noteCompared(l.value)
	}
	if l.volatile || l.owner != nil && l.owner.escaped || l.frame != nil && l.frame.reached[0] {
		t.escape(l.value.object)
	}
	if l.owner != nil && l.owner.escaped {
		t.escape(l.owner.proto)
	}
	for w := l.watchers; w != nil; w = w.next {
		if t.cause = w.cause; l.volatile {
			t.through(value{kind: unknown}, w.route, w.receiver)
		}
		t.fromState(l.value, w.route, w.receiver)
	}
}

// lose lets an object escape that the interpreter is about to lose track of.
func (m *machine) lose(o *object) {
	if m.alone {
		return
	}
	unit := m.needsOf(m.unit)
	unit.leaks = append(unit.leaks, o)
	m.escapes.escape(o)
	m.escapes.drain()
}

// leak hands an annotated call that could not be interpreted its callee and its arguments.
func (m *machine) leak(callee analysis.Range, values []value) {
	abortIf(m.alone)
	m.step(len(m.log) / 4)
	m.announceWrites() // the call can read what the part overwrites later
	unit := m.needsOf(m.unit)
	for _, v := range values {
		if v.kind == known {
			m.lose(v.object)
		}
	}
	unit.leakedScopes = append(unit.leakedScopes, m.scope)
	m.escapes.reachScope(m.scope)
	for i := callee.From; i < callee.To; i++ {
		m.called(m.plan.Places[m.module].FirstUnit + m.facts.Refs[i].Unit)
		m.escapes.activate(m.module, i, false)
	}
	m.escapes.drain()
	// A factory that the call may run is interpreted after the part, and must not see its later writes.
	abortIf(len(m.waiting) > 0)
}
