package interp

import (
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// put gives o a data property without looking at what is there, as a literal does.
func (s *objects) put(o *model.Object, key string, v model.Value, attributes model.Attributes) *model.Location {
	property := s.journal.heap.Property(o, key)
	s.store(property, v, attributes)
	return property
}

func (s *objects) store(l *model.Location, v model.Value, attributes model.Attributes) {
	s.engine.keep(v)
	s.journal.store(l, v, attributes)
}

// willChange gives up unless the model can follow a change to o.
func (s *objects) willChange(o *model.Object, key string, v model.Value) {
	s.intents.toChange(o, key, v)
	mustBeModelled(o)
	mustBeItself(o)
}

// set is base[key] = v. It gives up wherever that could fail or call a setter, so that it does the
// same in strict and in sloppy code.
func (s *objects) set(base model.Value, key string, v model.Value) {
	if base.Kind != model.Known {
		bailOut("assigns to " + quoteKey(key) + " of a value that is not known")
	}
	o := base.Object
	if o.Class == model.TypedArray {
		s.setElement(o, key, v)
		return
	}
	s.willChange(o, key, v)
	if o.IsList() {
		s.setItem(o, key, v)
		return
	}
	if key == "__proto__" {
		s.assignProto(o, v)
		return
	}
	holder, property := s.findAssignable(o, key)
	switch {
	case holder == o:
		s.replace(property, v)
	default:
		bailOutIf(o.Frozen, wouldThrow)
		s.journal.dependOn(s.put(o, key, v, model.Plain))
	}
}

// findAssignable follows the prototypes of o to the first that surely has key, or is standard. It gives
// up if one on the way could refuse or intercept an assignment.
func (s *objects) findAssignable(o *model.Object, key string) (holder *model.Object, property *model.Location) {
	for holder = o; holder != nil; holder = holder.Proto {
		if holder.IsStandard() {
			s.mustAcceptKey(holder, key)
			return holder, nil
		}
		bailOutIf(holder.IsList(), notModelled)
		property = s.own(holder, key)
		if property != nil && property.Exists() {
			bailOutIf(!property.Attributes.Assignable() || holder.Frozen, "assigns to a setter or a read-only property")
			if !property.MayNotExist {
				return holder, property
			}
		}
		s.journal.pay(1)
	}
	return nil, nil
}

// replace assigns to a property that exists.
func (s *objects) replace(property *model.Location, v model.Value) {
	// A function that writes the constant which is there only relies on it. Otherwise each unused
	// `new Vector()` would be kept by this line of its constructor: Vector.prototype.isVector = true.
	if !property.Volatile && isSameConstant(v, property.Value) && s.engine.depth > 0 {
		return
	}
	s.store(property, v, property.Attributes)
}

// descriptor is a property descriptor.
type descriptor struct {
	value      model.Value // or the AccessorPair
	hasValue   bool
	attributes model.Attributes
	given      model.Attributes // which of Enumerable, Configurable and Writable it mentions
}

func plainDescriptor(v model.Value) descriptor {
	return descriptor{value: v, hasValue: true, attributes: model.Plain, given: model.Plain}
}

// define is Object.defineProperty.
func (s *objects) define(o *model.Object, key string, d descriptor) {
	const why = "redefines a property in a way that is not modelled"
	s.willChange(o, key, model.Anything)
	bailOutIf(o.IsList(), notModelled)
	bailOutIf(o.Frozen, wouldThrow)
	old := s.own(o, key)
	if old == nil {
		property := s.journal.heap.Property(o, key)
		bailOutIf(property.Volatile, why)
		s.journal.dependOn(property)
		s.store(property, d.value, d.attributes|model.Exists)
		return
	}
	bailOutIf(old.MayNotExist || old.Volatile || old.IsAccessor(), why)
	merged := old.Attributes&^d.given | d.attributes | model.Exists
	if merged.Has(model.Accessor) {
		merged &^= model.Writable
	}
	if !d.hasValue && merged == old.Attributes {
		return
	}
	// A property that is not configurable can only take a new value or become read-only.
	onlyValueOrWritable := old.Attributes.Has(model.Writable) && merged|model.Writable == old.Attributes
	bailOutIf(!old.Attributes.Has(model.Configurable) && !onlyValueOrWritable, wouldThrow)
	if !d.hasValue {
		d.value = s.journal.load(old)
	}
	s.store(old, d.value, merged)
}

// remove is delete o[key], for an object that the running part has made. No other part has seen the
// property then, so the rest of the model can go on taking one that exists to stay.
func (s *objects) remove(o *model.Object, key string) {
	s.willChange(o, key, model.Anything)
	bailOutIf(o.Class != model.Ordinary || o.Frozen || s.journal.isOld(o.Epoch), deletesProperty)
	property := s.own(o, key)
	if property == nil {
		return
	}
	isShared := property.Volatile || property.Watchers != nil || property.MayNotExist || property.Writes != nil
	bailOutIf(isShared || !property.Attributes.Has(model.Configurable), deletesProperty)
	s.journal.store(property, model.Undefined, 0)
}

func (s *objects) newAccessorPair(getter, setter model.Value) model.Value {
	pair := s.journal.newObject(model.AccessorPair, nil)
	pair.Items = []model.Value{getter, setter}
	s.engine.keep(getter)
	s.engine.keep(setter)
	return model.OfObject(pair)
}

// putAccessor adds a getter or a setter of a literal or a class. The other half stays.
func (s *objects) putAccessor(o *model.Object, key string, half syntax.Op, function model.Value, attributes model.Attributes) {
	var getter, setter model.Value
	if old := o.Own(key); old != nil && old.IsAccessor() {
		getter, setter = old.Value.Object.Getter(), old.Value.Object.Setter()
	}
	if half == syntax.OpGet {
		getter = function
	} else {
		setter = function
	}
	s.put(o, key, s.newAccessorPair(getter, setter), attributes|model.Exists|model.Configurable|model.Accessor)
}

// asPrototype gives up unless v is an object or null.
func (s *objects) asPrototype(v model.Value) *model.Object {
	if v.Is(constant.Null) {
		return nil
	}
	mustBeItself(v.Object)
	if v.Object != objectPrototype.object {
		s.engine.keep(v)
	}
	return asObject(v)
}

func (s *objects) setPrototype(o *model.Object, v model.Value) {
	proto := s.asPrototype(v)
	bailOutIf(o.IsList(), notModelled)
	bailOutIf(o.Frozen, wouldThrow)
	// Unknown code could have made an escaped object inherit from o only if o had escaped too.
	for p := proto; p != nil; p = p.Proto {
		bailOutIf(p == o, wouldThrow)
		s.journal.pay(1)
	}
	s.reshape(o)
	o.Proto = proto
}

// assignProto is o.__proto__ = v. That sets the prototype, or else makes a property: Deno removes the
// accessor. Either way o accepts the keys that v does, if v is a built-in that inherits from o's prototype.
func (s *objects) assignProto(o *model.Object, v model.Value) {
	const why = "assigns to `__proto__`, which not every host has"
	bailOutIf(v.Kind != model.Known || !v.Object.IsStandard() || standardOf(v.Object).orAncestor == nil || o.Own("__proto__") != nil, why)
	ancestor := v.Object
	for ancestor != nil && ancestor != o.Proto {
		ancestor = ancestor.Proto
	}
	bailOutIf(ancestor == nil || changesAnywhere(s.patches, v.Object, "__proto__"), why)
	s.setPrototype(o, v)
	o.Proto = standardOf(v.Object).orAncestor.object
	s.put(o, "__proto__", v, model.Plain).MayNotExist = true
}

func (s *objects) freeze(o *model.Object) {
	s.reshape(o)
	o.Frozen = true
}

// isFrozen relies on freeze being the only modelled way to make an object not extensible.
func (s *objects) isFrozen(o *model.Object) bool {
	bailOutIfEscaped(o)
	bailOutIf(o.IsStandard() || o.IsSelfReplacing(), notModelled)
	s.journal.dependOn(o.Shape)
	return o.Frozen
}

// reshape is called before a change to o as a whole. What unknown code does to its properties has been
// worked out for the shape as it is.
func (s *objects) reshape(o *model.Object) {
	s.willChange(o, wholeObject, model.Anything)
	s.journal.pay(len(o.Properties) / 16)
	for _, property := range o.Properties {
		inUse := property.Volatile || property.Watchers != nil || property.MayNotExist
		bailOutIf(inUse, "freezes or gives a new prototype to an object that kept code uses")
	}
	s.journal.reshape(o)
}
