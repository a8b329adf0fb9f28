package interp

import (
	"cmp"
	"math"
	"slices"

	"github.com/packflat/packflat/internal/shake/model"
)

// ownKeys returns the string keys of an object's own properties, in the specification's order.
func (s *objects) ownKeys(o *model.Object, onlyEnumerable bool) []string {
	s.lookInto(model.Read{Object: o, AllKeys: true})
	mustNotSelfReplace(o)
	bailOutIf(o.IsList() || o.Class.Callable() && !onlyEnumerable, notModelled)
	s.tx.spend(len(o.Properties))
	listed := make([]*model.Location, 0, len(o.Properties))
	for _, property := range o.Properties {
		s.tx.dependOn(property)
		bailOutIf(property.MayNotExist, "lists properties that may not exist")
		isWanted := !onlyEnumerable || property.Attributes.Has(model.Enumerable)
		if property.Exists() && isWanted && !model.IsSymbolKey(property.Key) {
			// The name of a function keeps its place before all other keys when it is defined again.
			bailOutIf(o.Class.Callable() && mayHaveImplicitly(o, property.Key), notModelled)
			listed = append(listed, property)
		}
	}
	// Indexes come first, by their value: Object.keys({ b: 0, 2: 0, 1: 0 }) is 1, 2, b.
	position := func(property *model.Location) int {
		if index, ok := arrayIndex(property.Key); ok {
			return index
		}
		return math.MaxInt
	}
	slices.SortFunc(listed, func(a, b *model.Location) int {
		return cmp.Or(cmp.Compare(position(a), position(b)), cmp.Compare(a.Order, b.Order))
	})
	keys := make([]string, len(listed))
	for i, property := range listed {
		keys[i] = property.Key
	}
	return keys
}

// mustStayEnumerable bails out if code that has run since the keys of o were listed has hidden this one.
func mustStayEnumerable(o *model.Object, key string) {
	bailOutIfEscaped(o)
	bailOutIf(!o.Own(key).Attributes.Has(model.Enumerable), "changes an object while its keys are visited")
}

// enumerableSymbols returns the keys that ownKeys leaves out, in order. It has to be called after that.
func enumerableSymbols(o *model.Object) (keys []string) {
	listed := slices.DeleteFunc(slices.Clone(o.Properties), func(property *model.Location) bool {
		return !model.IsSymbolKey(property.Key) || !property.Attributes.Has(model.Exists|model.Enumerable)
	})
	slices.SortFunc(listed, func(a, b *model.Location) int { return cmp.Compare(a.Order, b.Order) })
	for _, property := range listed {
		keys = append(keys, property.Key)
	}
	return keys
}

// enumerate returns the keys that for-in visits.
func (s *objects) enumerate(o *model.Object) []string {
	p := s.prototypeOf(o)
	for ; p != nil && !p.IsStandard(); p = s.prototypeOf(p) {
		bailOutIf(len(s.ownKeys(p, true)) > 0, "visits inherited keys")
	}
	for ; p != nil; p = p.Proto {
		bailOutIf(p.Constructs || standardOf(p).isPlaceholder, notModelled)     // Error.stackTraceLimit is enumerable
		mayGainKeys := o.ExportsOf == model.NoModule && s.patches.MayGainKeys() // see MayGain
		bailOutIf(mayGainKeys || s.patches.AddsKeys(standardOf(p).name), "visits keys that the bundle may add to a built-in")
		s.mustBeStandard(standardOf(p), "__proto__")
	}
	return s.ownKeys(o, true)
}

// eachEnumerable reads the own enumerable properties of from, as a spread and Object.assign do.
func (s *objects) eachEnumerable(from model.Value, visit func(key string, v model.Value)) {
	if from.Nullish() {
		return
	}
	keys := s.ownKeys(asObject(from), true)
	for _, key := range append(keys, enumerableSymbols(from.Object)...) {
		mustStayEnumerable(from.Object, key)
		visit(key, s.get(from, key))
	}
}

func stringValues(texts []string) []model.Value {
	values := make([]model.Value, len(texts))
	for i, text := range texts {
		values[i] = model.AnyPrimitive
		if len(text) <= maxLiteralLength {
			values[i] = model.OfString(text)
		}
	}
	return values
}
