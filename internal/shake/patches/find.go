package patches

import (
	"cmp"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/facts/flow"
	"github.com/packflat/packflat/internal/facts/origin"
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
	f := finder{Set: &Set{byKey: map[string]targets{}, names: &names{}}, bundle: newBundle(g)}
	var crossing []int32
	for i := range int32(len(g.Modules)) {
		if !g.Modules[i].Reached {
			continue
		}
		f.names.add(g.Modules[i].Facts)
		f.replacesCall = f.replacesCall || f.summary(i).ReplacesCall
		if f.summary(i).Crossing == flow.Local {
			f.add(f.summary(i).Findings)
		} else {
			crossing = append(crossing, i)
		}
	}
	var found flow.Findings
	parallel.Do(func() { found = f.follow(crossing) }, f.names.join)
	f.add(found)
	f.addReplacedCalls()
	f.addUnresolvedWrites(g)
	f.replacesCall = f.replacesCall || f.Changes("Function.prototype", "call") || f.Changes("Function.prototype", "apply")
	return f.Set
}

func (f *finder) summary(module int32) *flow.Summary {
	return &f.bundle.graph.Modules[module].Facts.Patches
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

// follow analyses the MustFollow modules first, after which everything may count as changed already, and
// then the smallest. One that is beyond the budget keeps the escapes of its summary.
func (f *finder) follow(crossing []int32) flow.Findings {
	b := f.bundle
	slices.SortStableFunc(crossing, func(x, y int32) int {
		return cmp.Or(cmp.Compare(f.summary(y).Crossing, f.summary(x).Crossing), cmp.Compare(len(b.source(x)), len(b.source(y))))
	})
	return flow.Follow(linker{bundle: b}, linker{bundle: b, budgeted: true}, func(yield func(*origin.Module) bool) {
		for _, id := range crossing {
			if f.summary(id).Crossing == flow.MayFollow && !b.spendOn(id) {
				f.add(f.summary(id).Findings)
			} else if !yield(b.load(id)) {
				return
			}
		}
	})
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
func (f *finder) addUnresolvedWrites(g *graph.Graph) {
	for i := range g.Modules {
		if module := &g.Modules[i]; module.Reached && f.escaped != (objects{}) {
			for _, write := range module.Facts.Patches.UnresolvedWrites {
				if write.OnPrototype {
					f.assumeWrite(f.escaped.theirPrototypes(), write.Key, write.Effect)
				} else {
					f.assumeWrite(f.escaped, write.Key, write.Effect)
				}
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
