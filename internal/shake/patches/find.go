package patches

import (
	"cmp"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/facts/flow"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/link/graph"
)

// finder joins findings into a Set.
type finder struct {
	*Set
	bundle  *bundle
	escaped objects // by any module
	calls   []flow.StandardCall
}

// Find returns the changes of the modules that the graph reaches.
func Find(g *graph.Graph) *Set {
	f := &finder{Set: &Set{byKey: map[string]targets{}, names: &names{}}, bundle: newBundle(g)}
	f.startup.modules = modulesAtLoad(g)
	var early, late []int32
	for i := range int32(len(g.Modules)) {
		if !g.Modules[i].Reached {
			continue
		}
		f.names.add(g.Modules[i].Facts)
		f.replacesCall = f.replacesCall || f.summaryOf(i).ReplacesCall
		if f.startup.modules == nil || f.startup.modules[i] {
			early = append(early, i)
		} else {
			late = append(late, i)
		}
	}
	var atLoad *finder
	parallel.Do(func() {
		follower := flow.NewFollower(linker{bundle: f.bundle}, linker{bundle: f.bundle, budgeted: true})
		f.addModules(early, follower)
		if late != nil {
			atLoad = f.clone()
			atLoad.add(follower.Findings())
			f.addModules(late, follower)
		}
		f.add(follower.Findings())
	}, f.names.join)
	if late == nil {
		f.finish(early)
		return f.Set
	}
	parallel.Do(func() { f.finish(slices.Concat(early, late)) }, func() { atLoad.finish(early) })
	f.startup.changes = atLoad.Set
	return f.Set
}

func (f *finder) summaryOf(module int32) *flow.Summary {
	return &f.bundle.graph.Modules[module].Facts.Patches
}

// finish adds what follows from the escapes.
func (f *finder) finish(modules []int32) {
	f.addReplacedCalls()
	f.addUnresolvedWrites(modules)
	f.replacesCall = f.replacesCall || f.Changes("Function.prototype", "call") || f.Changes("Function.prototype", "apply")
}

func (f *finder) add(found flow.Findings) {
	for _, change := range found.Changes {
		f.addChange(change)
	}
	for _, escape := range found.Escapes {
		f.addEscape(escape)
	}
	f.calls = append(f.calls, found.Calls...)
}

// addModules adds the findings of each module, or has it followed. The MustFollow modules go first, after which
// everything may count as changed already, and then the smallest. One that is beyond the budget keeps the escapes of
// its summary.
func (f *finder) addModules(modules []int32, follower flow.Follower) {
	var crossing []int32
	for _, id := range modules {
		if f.summaryOf(id).Crossing == flow.Local {
			f.add(f.summaryOf(id).Findings)
		} else {
			crossing = append(crossing, id)
		}
	}
	b := f.bundle
	slices.SortStableFunc(crossing, func(x, y int32) int {
		return cmp.Or(cmp.Compare(f.summaryOf(y).Crossing, f.summaryOf(x).Crossing), cmp.Compare(len(b.source(x)), len(b.source(y))))
	})
	for _, id := range crossing {
		switch {
		case follower.AllChanged():
			return
		case f.summaryOf(id).Crossing == flow.MayFollow && !b.spendOn(id):
			f.add(f.summaryOf(id).Findings)
		default:
			follower.Follow(b.load(id))
		}
	}
}

// targetsOf returns the targets of a write to any of the objects.
func targetsOf(set objects, effect flow.Effect) targets {
	switch {
	case effect&flow.Intercepts == 0:
		return targets{changed: set}
	case effect&flow.Assumed != 0: // docs/shaking.md rules out such an accessor on Object.prototype
		return targets{set, set.without(objectPrototype)}
	}
	return targets{set, set}
}

func (f *finder) addChange(change flow.Change) {
	changed := targetsOf(named(change.Object), change.Effect)
	if standard.KindOf(change.Object) == standard.Unknown || change.Object == standard.UnknownDerivedPrototype {
		changed = plausible(changed, change.Key)
	}
	if change.Effect&flow.Adds != 0 {
		f.extended = f.extended.with(changed.changed)
	}
	switch change.Key {
	case flow.AnyKey:
		f.anyKey = f.anyKey.with(changed)
	case flow.AnyNamedKey:
		// Libraries install methods and getters in this way. Those are not meant for Object, nor for all functions.
		if strings.HasSuffix(change.Object, ".prototype") {
			changed = changed.without(named(standard.UnknownConstructor))
			changed.intercepted = changed.intercepted.without(roots)
		}
		f.anyNamedKey = f.anyNamedKey.with(changed)
		f.gainsAnyKey = f.gainsAnyKey || changed.changed.intersects(roots)
	default:
		f.byKey[change.Key] = f.byKey[change.Key].with(changed)
	}
}

func (f *finder) addEscape(escape flow.Escape) {
	var escaped objects
	for _, object := range escape.Objects {
		set := named(object)
		leadsToRoot := set.with(set.theirPrototypes()).intersects(roots.with(globalObject))
		f.gainsNamedKeys = f.gainsNamedKeys || leadsToRoot
		// One of these escapes in nearly every program, which also has x.create = f or x.forEach = f somewhere.
		if standard.KindOf(object) != standard.Unknown {
			escaped = escaped.with(set)
		}
	}
	for _, key := range escape.Keys {
		if escaped.intersects(globalObject) && standard.IsConstructor(key) { // lookUp(window, 'Array')
			escaped = escaped.with(named(key))
		}
	}
	f.escaped = f.escaped.with(escaped)
	if escape.WritesPrototypes {
		f.extended = f.extended.with(escaped.theirPrototypes())
	}
	for _, key := range escape.Keys {
		f.assumeWrite(escaped.with(escaped.theirPrototypes()), key, flow.Intercepts)
	}
}

// addReplacedCalls lets the arguments of a built-in function escape if the bundle may replace that function.
func (f *finder) addReplacedCalls() {
	for _, call := range f.calls {
		if f.Changes(call.Owner, call.Key) || f.Changes(Global, call.Owner) {
			f.addEscape(flow.Escape{Objects: call.Objects})
		}
	}
}

// addUnresolvedWrites assumes that the object of each unresolved write is any escaped built-in.
func (f *finder) addUnresolvedWrites(modules []int32) {
	if f.escaped == (objects{}) {
		return
	}
	for _, id := range modules {
		for _, write := range f.summaryOf(id).UnresolvedWrites {
			if write.OnPrototype {
				f.assumeWrite(f.escaped.theirPrototypes(), write.Key, write.Effect)
			} else {
				f.assumeWrite(f.escaped, write.Key, write.Effect)
			}
		}
	}
}

// assumeWrite notes that a key of escaped built-ins may be written.
func (f *finder) assumeWrite(escaped objects, key string, effect flow.Effect) {
	if standard.Named(key) == "" { // nobody asks about the other globals
		escaped = escaped.without(globalObject)
	}
	isIndex := key != "" && '0' <= key[0] && key[0] <= '9' // out[0] = x fills an array
	if escaped != (objects{}) && !isIndex {
		f.byKey[key] = f.byKey[key].with(plausible(targetsOf(escaped, effect|flow.Assumed), key))
	}
}

// plausible removes from an assumed write what no working program does. With Object.prototype.get, say,
// every call of Object.defineProperty that gives a value would throw, and with Function.prototype.default,
// every function would look like a compiled ES module.
func plausible(assumed targets, key string) targets {
	switch key {
	case "__proto__", "constructor", "prototype": // as every helper for inheritance sets them
		return targets{}
	case "value", "get", "set", "writable", "enumerable", "configurable":
		return assumed.without(objectPrototype)
	case "__esModule", "default":
		return assumed.without(roots)
	case "Object": // any large bundle has that name
		return assumed.without(globalObject)
	}
	return assumed
}
