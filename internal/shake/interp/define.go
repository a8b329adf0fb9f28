package interp

import (
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// put gives o a data property without looking at what is there, as a literal does.
func (s *objects) put(o *model.Object, key string, v model.Value, attributes model.Attributes) *model.Location {
	property := s.tx.heap.Property(o, key)
	s.store(property, v, attributes)
	return property
}

func (s *objects) store(l *model.Location, v model.Value, attributes model.Attributes) {
	s.engine.noteStored(v)
	s.tx.store(l, v, attributes)
}

// willChange bails out unless the model can follow a change to o.
func (s *objects) willChange(o *model.Object, key string, v model.Value) {
	s.writes.toChange(o, key, v)
	s.lookInto(model.Read{Object: o, Key: key})
	mustNotSelfReplace(o)
}

// set is base[key] = v. It bails out wherever that could fail or call a setter, so that it does the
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
	owner, property := s.findAssignable(o, key)
	if owner == o {
		s.replace(property, v)
		return
	}
	bailOutIf(o.Frozen, wouldThrow)
	s.tx.dependOn(s.put(o, key, v, model.Plain))
}

// findAssignable follows the prototypes of o to the first that surely has key, or is standard. It bails
// out if one on the way could refuse or intercept an assignment.
func (s *objects) findAssignable(o *model.Object, key string) (owner *model.Object, property *model.Location) {
	for owner = o; owner != nil; owner = owner.Proto {
		if owner.IsStandard() {
			s.mustAcceptKey(owner, key)
			return owner, nil
		}
		bailOutIf(owner.IsList(), notModelled)
		property = s.own(owner, key)
		if property != nil && property.Exists() {
			bailOutIf(!property.Attributes.Assignable() || owner.Frozen, "assigns to a setter or a read-only property")
			if !property.MayNotExist {
				return owner, property
			}
		}
		s.tx.spend(1)
	}
	return nil, nil
}

// replace assigns to a property that exists.
func (s *objects) replace(property *model.Location, v model.Value) {
	// Inside a function, writing the same constant again counts as a read. Otherwise every unused `new
	// Vector()` would be kept by this line of its constructor: Vector.prototype.isVector = true.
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
	specified  model.Attributes // which of Enumerable, Configurable and Writable it mentions
}

func plainDescriptor(v model.Value) descriptor {
	return descriptor{value: v, hasValue: true, attributes: model.Plain, specified: model.Plain}
}

// define is Object.defineProperty.
func (s *objects) define(o *model.Object, key string, d descriptor) {
	const why = "redefines a property in a way that is not modelled"
	s.willChange(o, key, model.Anything)
	bailOutIf(o.IsList(), notModelled)
	bailOutIf(o.Frozen, wouldThrow)
	var old *model.Location
	if renamesFunction(o, key, d) {
		s.engine.reliesOnHost = true // ES5 may refuse it
		s.tx.dependOn(o.Shape)
	} else {
		old = s.own(o, key)
	}
	if old == nil {
		property := s.tx.heap.Property(o, key)
		bailOutIf(property.Volatile, why)
		s.tx.dependOn(property)
		s.store(property, d.value, d.attributes|model.Exists)
		return
	}
	bailOutIf(old.MayNotExist || old.Volatile || old.IsAccessor(), why)
	merged := old.Attributes&^d.specified | d.attributes | model.Exists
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
		d.value = s.tx.load(old)
	}
	s.store(old, d.value, merged)
}

// renamesFunction matches a definition that gives the same property whether or not the engine has named the function:
//
//	Object.defineProperty(f, 'name', { value: 'parse', configurable: true })
func renamesFunction(o *model.Object, key string, d descriptor) bool {
	isImplicitName := o.Class == model.Function && key == "name" && o.Own(key) == nil
	return isImplicitName && d.attributes == model.Configurable && d.value.Is(constant.String)
}

// remove is delete o[key], for an object that the running part has made. No other part has seen the property
// then, so other parts may still assume that a property, once it exists, is never deleted.
func (s *objects) remove(o *model.Object, key string) {
	s.willChange(o, key, model.Anything)
	bailOutIf(o.Class != model.Ordinary || o.Frozen || s.tx.isOld(o.Epoch), deletesProperty)
	property := s.own(o, key)
	if property == nil {
		return
	}
	isShared := property.Volatile || property.Watchers != nil || property.MayNotExist || property.Writes != nil
	bailOutIf(isShared || !property.Attributes.Has(model.Configurable), deletesProperty)
	s.tx.store(property, model.Undefined, 0)
}

func (s *objects) newAccessorPair(getter, setter model.Value) model.Value {
	pair := s.tx.newObject(model.AccessorPair, nil)
	pair.Items = []model.Value{getter, setter}
	s.engine.noteStored(getter)
	s.engine.noteStored(setter)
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

// asPrototype bails out unless v is an object or null.
func (s *objects) asPrototype(v model.Value) *model.Object {
	if v.Is(constant.Null) {
		return nil
	}
	mustNotSelfReplace(v.Object)
	if v.Object != objectPrototype.object {
		s.engine.noteStored(v)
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
		s.tx.spend(1)
	}
	s.reshape(o)
	o.Proto = proto
}

// assignProto is o.__proto__ = v. Most hosts set the prototype, but Deno has no such accessor and makes a
// plain property. Only one case is modelled: v is a built-in that inherits from o's old prototype. Then every
// key that can be assigned with v as the prototype can be assigned either way.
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
	s.tx.lookAtShape(o)
	bailOutIf(o.IsStandard() || o.IsSelfReplacing(), notModelled)
	s.tx.dependOn(o.Shape)
	return o.Frozen
}

// reshape is called before a change to o as a whole. It bails out if unknown code uses a property of o, since
// those uses were analysed for the old shape.
func (s *objects) reshape(o *model.Object) {
	s.willChange(o, wholeObject, model.Anything)
	s.tx.spend(len(o.Properties) / 16)
	for _, property := range o.Properties {
		inUse := property.Volatile || property.Watchers != nil || property.MayNotExist
		bailOutIf(inUse, "freezes or gives a new prototype to an object that kept code uses")
	}
	s.tx.reshape(o)
}
