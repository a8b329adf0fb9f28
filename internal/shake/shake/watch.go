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
// So its access path stays with the location as a watcher, and is followed again for each new value.

// watchers are those of one location.
type watchers struct {
	first *watcher
	// shown is what all of them have been followed for, if upToDate.
	shown    observed
	upToDate bool
	// rounds counts how often they were followed again. After maxRounds they are dropped, and every value of
	// the location escapes instead, which keeps the work linear.
	rounds int
}

var maxRounds = debug.Limit(16)

type watcher struct {
	path      accessPath
	owner     *model.Object
	cause     plan.Cause
	hadObject bool
	next      *watcher
}

// observed is the part of a location's state that an access path depends on.
type observed struct {
	object        *model.Object
	mayBeAnything bool
}

func observe(l *model.Location) observed {
	return observed{l.Value.Object, l.Volatile || l.Value.Kind == model.Unknown}
}

// watch registers a path with a location, unless it can never see another value there.
func (e *escaper) watch(l *model.Location, r accessPath, owner *model.Object) {
	// Even the running part can replace a method first, with one that uses this: o.f = g, o.f().
	isMethodCall := r.use == analysis.UseCall && (len(r.keys) == 0 && owner != nil || r.methodOf != nil)
	if r.now && !isMethodCall || e.hasHadItsOnlyWrite(l) {
		return
	}
	list, _ := l.Watchers.(*watchers)
	if list == nil {
		list = &watchers{shown: observe(l), upToDate: true}
		l.Watchers = list
	}
	if list.rounds > maxRounds {
		e.walker.bailOut(owner, r)
		return
	}
	list.upToDate = list.upToDate && list.shown == observe(l)
	list.first = &watcher{path: r, owner: owner, cause: e.cause, hadObject: l.Value.Object != nil, next: list.first}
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
		e.walker.markReachable(l.Value.Object)
	}
	if ownerEscaped {
		e.walker.markReachable(l.Owner.Proto) // l may be its shape
	}
	list, _ := l.Watchers.(*watchers)
	if list == nil || list.upToDate && list.shown == observe(l) {
		return
	}
	list.shown, list.upToDate = observe(l), true
	list.rounds++
	if list.rounds <= maxRounds {
		for w := list.first; w != nil; w = w.next {
			e.followAgain(l, w)
		}
		return
	}
	e.walker.markReachable(l.Value.Object)
	for ; list.first != nil; list.first = list.first.next {
		e.walker.bailOut(list.first.owner, list.first.path)
	}
}

func (e *escaper) followAgain(l *model.Location, w *watcher) {
	e.cause = w.cause
	if l.Volatile {
		e.walker.fromValue(model.Anything, w.path, w.owner)
	}
	o := l.Value.Object
	if o != nil && w.hadObject {
		e.walker.fork(o, w.path, w.owner)
		return
	}
	w.hadObject = w.hadObject || o != nil
	e.walker.fromValue(l.Value, w.path, w.owner)
}
