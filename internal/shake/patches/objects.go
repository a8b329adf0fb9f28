package patches

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/standard"
)

// objects is a set of built-ins. Each constructor has a bit, and its prototype the same bit.
type objects struct{ constructors, prototypes uint64 }

func (o objects) with(other objects) objects {
	return objects{o.constructors | other.constructors, o.prototypes | other.prototypes}
}

func (o objects) without(other objects) objects {
	return objects{o.constructors &^ other.constructors, o.prototypes &^ other.prototypes}
}

func (o objects) intersects(other objects) bool {
	return o.constructors&other.constructors|o.prototypes&other.prototypes != 0
}

// theirPrototypes returns the prototypes of the constructors in the set.
func (o objects) theirPrototypes() objects {
	return objects{prototypes: o.without(globalObject).constructors}
}

// The bits after those of the constructors. All methods share one, as programs rarely write to any.
var (
	globalObject  = objects{constructors: 1 << 63}
	methods       = objects{constructors: 1 << 62}
	arrayIterator = objects{prototypes: 1 << 61}
)

var objectsByName = func() map[string]objects {
	all := uint64(1)<<len(standard.Constructors) - 1
	sets := map[string]objects{
		"": {}, Global: globalObject, standard.ArrayIterator: arrayIterator, standard.AnyConstructor: {constructors: all},
		standard.AnyPrototype: {prototypes: all}, standard.UnknownConstructor: {constructors: all}, standard.UnknownPrototype: arrayIterator.with(objects{all, all}),
	}
	for i, name := range slices.Concat(standard.Constructors, []string{standard.TypedArray}) {
		sets[name], sets[name+".prototype"] = objects{constructors: 1 << i}, objects{prototypes: 1 << i}
	}
	sets[standard.UnknownDerivedPrototype] = sets[standard.UnknownPrototype].without(sets["Object.prototype"])
	sets[standard.PrototypeKey] = sets[standard.UnknownPrototype]
	return sets
}()

var (
	objectPrototype = objectsByName["Object.prototype"]
	// roots are the prototypes of which the interpreter knows all keys, and so also those that they lack.
	roots = objectPrototype.with(objectsByName["Function.prototype"])
)

func named(names ...string) (set objects) {
	for _, name := range names {
		found, ok := objectsByName[name]
		if !ok {
			found = methods
		}
		set = set.with(found)
	}
	return set
}
