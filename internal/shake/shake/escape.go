package shake

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// escaper works out what unknown code does to the model. It is the interpreter's Outside.
type escaper struct {
	world  *world
	router router

	// These wait to be dealt with: units whose functions may now run, and the regions of factories that
	// may now be called.
	runnable, woken []int32
	// addedAt is the time at which unknown code last added a property.
	addedAt model.Time

	cause  plan.Cause                   // the reference that is being followed
	causes map[*model.Object]plan.Cause // why each object has escaped; nil unless notes are wanted
}

func newEscaper(w *world) *escaper {
	e := &escaper{world: w}
	e.router = newRouter(w, model.Escaping, escapingPass{e})
	return e
}

// keep treats a part as unknown code that runs now.
func (e *escaper) keep(module *model.Module, part *analysis.Part) {
	heap, first := e.world.heap, module.FirstUnit+part.Units.From
	for unit := first; unit < module.FirstUnit+part.Units.To; unit++ {
		state := &e.world.units[unit]
		state.kept, state.functionsRun = !part.Injected, true
		heap.Units[unit].RanAt, heap.Units[unit].Inseparable = heap.Time, true
		heap.MayBeCalled(unit)
	}
	// What it writes is read first, as in exports.a = f(exports.a).
	for _, writes := range []bool{false, true} {
		for i := part.Refs.From; i < part.Refs.To; i++ {
			if ref := &module.Facts.Refs[i]; ref.Use.Writes() == writes {
				e.activate(module, i, ref.Flags&analysis.Nested == 0)
			}
		}
	}
	if part.Kind == analysis.PartValue {
		e.overwrite(e.world.variableOf(module.Index, part.Binding), route{unit: first, declares: true})
	}
	e.settle()
}

// hold is for a require whose value is put in a variable by packflat's own code.
func (e *escaper) hold(module, site int32) {
	facts := &e.world.modules[module].Facts.Sites[site]
	e.handOut(e.world.plan.Modules[module].Targets[site].Module, plan.Cause{Code: "escapes", Module: module, Offset: facts.Offset})
	e.overwrite(e.world.variableOf(module, facts.Temporary), route{unit: model.NoUnit, declares: true})
}

// handOut gives unknown code what require gives for a module.
func (e *escaper) handOut(module int32, cause plan.Cause) {
	e.give(e.world.plan.Exports(module), cause)
}

// give lets unknown code read a value at any time from now on.
func (e *escaper) give(access plan.Access, cause plan.Cause) {
	e.cause = cause
	switch access.Form {
	case plan.Called:
		e.wake(access.Symbol)
	case plan.Variable, plan.Boxed:
		e.router.follow(e.world.variable(access.Symbol), route{use: analysis.UseValue}, nil)
	}
	e.settle()
}

// startModule lets escape what a module gives away by other means than its exports object.
func (e *escaper) startModule(index int32) {
	e.makeDemands(index)
	module := &e.world.plan.Modules[index]
	cause := plan.Cause{Code: "dynamic-require", Module: index, Offset: module.Facts.RequireOffset}
	if module.Facts.Wrapping >= analysis.Sealed {
		cause.Code = "enclosed-requirer"
	}
	for _, entry := range module.Table {
		e.handOut(entry.Module, cause)
	}
	if module.Dynamic() {
		for _, entry := range e.world.plan.Exposed {
			e.handOut(entry.Module, cause)
		}
	}
	e.settle()
}

// activate lets unknown code evaluate a reference: once and now, or else at any time from now on.
func (e *escaper) activate(module *model.Module, index int32, now bool) {
	active := &e.world.active[module.FirstRef+index]
	if *active && now {
		return
	}
	*active = true
	ref := &module.Facts.Refs[index]
	e.cause = plan.Cause{Code: "escapes", Module: module.Index, Offset: ref.Start}
	switch root := e.world.root(module, ref); root.Form {
	case plan.Called:
		e.wake(root.Symbol)
	case plan.Boxed:
		e.router.start(e.world.variable(root.Symbol), anyUse(module.FirstUnit+ref.Unit))
	case plan.Variable:
		e.router.start(e.world.variable(root.Symbol), route{
			keys: module.Facts.Path(ref), use: ref.Use, unit: module.FirstUnit + ref.Unit, now: now,
			conditional: ref.Flags&analysis.Conditional != 0 || ref.Use == analysis.UseUpdate, // o.a &&= 1
			declares:    ref.Flags&analysis.Declares != 0,
		})
	}
}

// wake notes that the factory which a symbol belongs to may be called.
func (e *escaper) wake(symbol plan.Symbol) {
	if region := e.world.regionOf(symbol); !e.world.started[region] {
		e.world.started[region] = true
		e.woken = append(e.woken, region)
	}
}

// settle follows up all that has escaped, until nothing more does.
func (e *escaper) settle() {
	for e.router.spread(); len(e.runnable) > 0; e.router.spread() {
		e.runFunctions(pop(&e.runnable))
	}
}

// runFunctions lets the functions in a unit run at any time.
func (e *escaper) runFunctions(unit int32) {
	module, part := e.world.partOf(unit)
	if e.world.units[unit].functionsRun || part == nil {
		return
	}
	e.world.units[unit].functionsRun = true
	e.world.heap.MayBeCalled(unit)
	own := unit - module.FirstUnit
	for refs, i := module.Facts.Units[own].Refs, module.Facts.Units[own].Refs.From; i < refs.To; i++ {
		if ref := &module.Facts.Refs[i]; ref.Unit == own && ref.Flags&analysis.Nested != 0 {
			e.activate(module, i, false)
		}
	}
}

// write records that unknown code assigns to a location.
func (e *escaper) write(l *model.Location, r route) {
	switch {
	case r.now:
		e.overwrite(l, r)
	case !l.Volatile:
		l.Volatile = true
		l.MayNotExist = l.MayNotExist || l.Owner != nil && !l.Exists()
		e.notify(l)
	}
}

// overwrite gives a location an unknown value, which it keeps until the next write.
func (e *escaper) overwrite(l *model.Location, r route) {
	heap, replaced := e.world.heap, l.Value.Object
	e.router.take(replaced) // the write may not happen, so the unknown value may be this object
	switch {
	case l.Exists():
	case l.Owner != nil:
		// Of several new properties in one part, the order is not known.
		l.MayNotExist = l.MayNotExist || r.conditional || e.addedAt == heap.Time
		l.Attributes, l.Order, e.addedAt = model.Plain, heap.NextOrder(), heap.Time
	case r.declares: // any other write leaves a dead zone as it is: try { x = 1 } catch (e) {}; x; let x
		l.Attributes |= model.Exists
	}
	heap.RecordWrite(l, r.unit, replaced)
	l.Value, l.HeldUnknown = model.Anything, true
	l.Version++
	e.notify(l)
}

// Changed is for interp.Outside.
func (e *escaper) Changed(l *model.Location) {
	e.notify(l)
	e.settle()
}

// Escape is for interp.Outside.
func (e *escaper) Escape(o *model.Object) {
	e.router.take(o)
	e.settle()
}

// Call is for interp.Outside.
func (e *escaper) Call(module *model.Module, callee analysis.Range, scope *model.Frame) bool {
	e.router.takeScope(scope)
	for i := callee.From; i < callee.To; i++ {
		e.world.heap.MayBeCalled(module.FirstUnit + module.Facts.Refs[i].Unit)
		e.activate(module, i, false)
	}
	e.settle()
	// A factory that the call may run is interpreted after the part, and must not see its later writes.
	return len(e.woken) == 0
}

// escapingPass is the escaper as the router sees it.
type escapingPass struct{ *escaper }

func (p escapingPass) visit(l *model.Location, r route) {
	// The functions of an early module can be called before its factory is.
	if l.Symbol != 0 && p.world.plan.Modules[p.world.owners[l.Symbol]].UsableBeforeStart {
		p.wake(symbolOf(l))
	}
	if len(r.keys) == 0 && r.use.Writes() {
		p.write(l, r)
	}
}

func (p escapingPass) followOtherValues(l *model.Location, r route, holder *model.Object) {
	p.watch(l, r, holder)
}

func (p escapingPass) visitProperty(*model.Location, route) {}

func (p escapingPass) passThrough(code *model.Closure) { p.world.heap.MayBeCalled(code.Unit) }

func (p escapingPass) isDoneWith(o *model.Object) bool { return o.Escaped() }

func (p escapingPass) tookObject(o *model.Object) {
	if p.causes != nil {
		p.causes[o] = p.cause
	}
}

func (p escapingPass) tookLocation(*model.Location) {}

func (p escapingPass) tookCode(function *model.Object) {
	p.runnable = append(p.runnable, function.Code.Unit)
}
