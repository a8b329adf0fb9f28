package patches

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/patches/flow"
	"github.com/packflat/packflat/internal/patches/origin"
	"github.com/packflat/packflat/internal/patches/standard"
)

// finder joins findings into a Set.
type finder struct {
	*Set
	bundle *bundle
	lost   objects // by any module
}

// Find returns the changes of the modules that the graph reaches.
func Find(g *graph.Graph) *Set {
	f := finder{Set: &Set{byKey: map[string]targets{}}, bundle: newBundle(g)}
	var crossing []int32
	for i := range int32(len(g.Modules)) {
		if !g.Modules[i].Reached {
			continue
		}
		f.replacesCall = f.replacesCall || f.summary(i).ReplacesCall
		if f.summary(i).Crossing == flow.Stays {
			f.addSummary(i)
		} else {
			crossing = append(crossing, i)
		}
	}
	found := f.follow(crossing)
	f.addChanges(found.Changes)
	for _, guess := range found.Guesses {
		f.addGuess(guess.Module, guess)
	}
	f.addForeignWrites(g)
	f.replacesCall = f.replacesCall || f.Changes("Function.prototype", "call") || f.Changes("Function.prototype", "apply")
	return f.Set
}

func (f *finder) summary(module int32) *flow.Summary {
	return &f.bundle.graph.Modules[module].Facts.Patches
}

func (f *finder) addSummary(module int32) {
	f.addChanges(f.summary(module).Changes)
	for _, guess := range f.summary(module).Guesses {
		f.addGuess(module, guess)
	}
}

// follow takes first the modules that it must, which may leave nothing to find, and then the smallest.
// One that is left out keeps the guesses of its summary.
func (f *finder) follow(crossing []int32) flow.Findings {
	b := f.bundle
	slices.SortStableFunc(crossing, func(x, y int32) int {
		return cmp.Or(cmp.Compare(f.summary(y).Crossing, f.summary(x).Crossing), cmp.Compare(len(b.source(x)), len(b.source(y))))
	})
	return flow.Follow(linker{bundle: b}, linker{bundle: b, thrifty: true}, func(yield func(*origin.Module) bool) {
		for _, id := range crossing {
			if f.summary(id).Crossing == flow.MayFollow && !b.afford(id) {
				f.addSummary(id)
			} else if !yield(b.load(id)) {
				return
			}
		}
	})
}

func (f *finder) addChanges(changes []flow.Change) {
	for _, change := range changes {
		hit := targets{changed: named(change.Object)}
		if change.Effect&flow.Intercepts != 0 {
			hit.intercepted = hit.changed
		}
		if change.Effect&flow.Unseen != 0 { // the promise excepts accessors there
			hit.intercepted = hit.intercepted.without(objectPrototype)
		}
		if change.Object == standard.SomePrototype || change.Object == standard.SomeDerivedPrototype {
			hit = plausible(hit, change.Key)
		}
		if change.Effect&flow.Adds != 0 {
			f.extended = f.extended.with(hit.changed)
		}
		if change.Key == flow.AnyKey {
			f.anyKey = f.anyKey.with(hit)
		} else {
			f.byKey[change.Key] = f.byKey[change.Key].with(hit)
		}
	}
}

func (f *finder) addGuess(module int32, guess flow.Guess) {
	lost, written := named(guess.Lost...), named(guess.Written...)
	for _, key := range guess.Keys {
		if lost.meets(globalObject) && standard.IsConstructor(key) { // lookUp(window, 'Array')
			lost = lost.with(named(key))
		}
	}
	f.lost = f.lost.with(lost)
	f.guessKeys(lost.with(lost.theirPrototypes()).with(written), guess.Keys)
	if len(f.summary(module).ForeignPrototypeKeys) > 0 {
		f.extended = f.extended.with(lost.theirPrototypes())
	}
	if len(guess.Written) == 0 {
		return
	}
	if guess.Effect&flow.Adds != 0 {
		f.extended = f.extended.with(written)
	}
	for _, neighbour := range f.bundle.neighbours(module) {
		if f.bundle.afford(neighbour) {
			f.guessKeys(written, f.bundle.spelledKeys(neighbour))
		}
	}
}

// addForeignWrites takes each foreign object that is written to for any that was lost.
func (f *finder) addForeignWrites(g *graph.Graph) {
	for i := range g.Modules {
		if module := &g.Modules[i]; module.Reached {
			f.guessKeys(objects{constructors: f.lost.constructors}, module.Facts.Patches.ForeignKeys)
			f.guessKeys(f.lost.theirPrototypes(), module.Facts.Patches.ForeignPrototypeKeys)
		}
	}
}

func (f *finder) guessKeys(set objects, keys []string) {
	if set == (objects{}) {
		return
	}
	for _, key := range keys {
		hit := set
		if set.meets(globalObject) && standard.Named(key) == "" { // nobody asks about the other globals
			hit = set.without(globalObject)
		}
		if hit != (objects{}) {
			f.byKey[key] = f.byKey[key].with(plausible(targets{hit, hit.without(objectPrototype)}, key))
		}
	}
}

// plausible takes from a guess what no working program does. With Object.prototype.get, for one,
// every call of Object.defineProperty that gives a value would throw, and with Function.prototype.default,
// every function would pass for a compiled module.
func plausible(guess targets, key string) targets {
	switch key {
	case "__proto__", "constructor": // as every helper for inheritance sets them
		return targets{}
	case "value", "get", "set", "writable", "enumerable", "configurable":
		return guess.without(objectPrototype)
	case "__esModule", "default":
		return guess.without(objectPrototype.with(named("Function.prototype")))
	}
	return guess
}
