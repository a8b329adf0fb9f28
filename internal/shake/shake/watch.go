package shake

import (
	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// Unknown code that can run later sees the values that a location gets later:
//
//	setTimeout(function () { config.options.verbose = true })
//	config.options = {}
//
// So its route stays with the location as a watcher, and is followed again for each new value.

// watchers are those of one location.
type watchers struct {
	first *watcher
	// shown is what all of them have been followed for, if upToDate.
	shown    sight
	upToDate bool
	// rounds counts how often they were followed again. After maxRounds they are given up, and every
	// value of the location escapes instead, which keeps the work linear.
	rounds int
}

var maxRounds = debug.Limit(16)

type watcher struct {
	route     route
	holder    *model.Object
	cause     plan.Cause
	hadObject bool
	next      *watcher
}

// sight is as much of a location's value as makes a difference to a route.
type sight struct {
	object        *model.Object
	mayBeAnything bool
}

func sightOf(l *model.Location) sight {
	return sight{l.Value.Object, l.Volatile || l.Value.Kind == model.Unknown}
}

// watch leaves a route with a location, unless it has seen all that it ever can.
func (e *escaper) watch(l *model.Location, r route, holder *model.Object) {
	// Even the running part can replace a method first, with one that uses this: o.f = g, o.f().
	isMethodCall := r.use == analysis.UseCall && (len(r.keys) == 0 && holder != nil || r.methodOf != nil)
	if r.now && !isMethodCall || e.hasHadItsOnlyWrite(l) {
		return
	}
	list, _ := l.Watchers.(*watchers)
	if list == nil {
		list = &watchers{shown: sightOf(l), upToDate: true}
		l.Watchers = list
	}
	if list.rounds > maxRounds {
		e.router.lose(holder, r)
		return
	}
	list.upToDate = list.upToDate && list.shown == sightOf(l)
	list.first = &watcher{route: r, holder: holder, cause: e.cause, hadObject: l.Value.Object != nil, next: list.first}
}

func (e *escaper) hasHadItsOnlyWrite(l *model.Location) bool {
	if l.Symbol == 0 || l.Version == 0 {
		return false
	}
	binding := e.world.binding(plan.Symbol(l.Symbol))
	writtenOnce := binding.Writes == 1 && !binding.NestedWrite && binding.Kind != analysis.KindParam
	return binding.Writes == 0 || writtenOnce && l.ReadyAt != model.Never
}

// notify shows the new value of a location to the unknown code that can read it.
func (e *escaper) notify(l *model.Location) {
	ownerEscaped := l.Owner != nil && l.Owner.Escaped()
	if l.Volatile || ownerEscaped || l.Frame != nil && l.Frame.Escaped() {
		e.router.take(l.Value.Object)
	}
	if ownerEscaped {
		e.router.take(l.Owner.Proto) // l may be its shape
	}
	list, _ := l.Watchers.(*watchers)
	if list == nil || list.upToDate && list.shown == sightOf(l) {
		return
	}
	list.shown, list.upToDate = sightOf(l), true
	list.rounds++
	if list.rounds <= maxRounds {
		for w := list.first; w != nil; w = w.next {
			e.followAgain(l, w)
		}
		return
	}
	e.router.take(l.Value.Object)
	for ; list.first != nil; list.first = list.first.next {
		e.router.lose(list.first.holder, list.first.route)
	}
}

func (e *escaper) followAgain(l *model.Location, w *watcher) {
	e.cause = w.cause
	if l.Volatile {
		e.router.fromValue(model.Anything, w.route, w.holder)
	}
	o := l.Value.Object
	if o != nil && w.hadObject {
		e.router.fork(o, w.route, w.holder)
		return
	}
	w.hadObject = w.hadObject || o != nil
	e.router.fromValue(l.Value, w.route, w.holder)
}
