package interp

import "github.com/packflat/packflat/internal/shake/model"

func addObject() {
	constructor := addConstructor("Object", objectPrototype)
	constructor.call = func(r *realm, _ model.Value, arguments arguments) model.Value {
		asObject(arguments.at(0))
		r.engine.mustBeDecided(arguments[0]) // in the place of a missing built-in it makes an object
		return arguments[0]
	}
	addObjectQueries(constructor)
	addObjectChanges(constructor)

	objectPrototype.method("hasOwnProperty", func(r *realm, this model.Value, arguments arguments) model.Value {
		return model.OfBool(r.objects.hasOwn(asObject(this), toKey(arguments.at(0))))
	})
	objectPrototype.method("isPrototypeOf", func(r *realm, this model.Value, arguments arguments) model.Value {
		return model.OfBool(r.objects.inherits(asObject(arguments.at(0)), asObject(this)))
	})
	objectPrototype.method("propertyIsEnumerable", func(r *realm, this model.Value, arguments arguments) model.Value {
		o, key := asObject(this), toKey(arguments.at(0))
		return model.OfBool(r.objects.hasOwn(o, key) && o.Own(key).Attributes.Has(model.Enumerable))
	})
}

func addObjectQueries(constructor *standard) {
	constructor.method("keys", func(r *realm, _ model.Value, arguments arguments) model.Value {
		return r.objects.newArray(stringValues(r.objects.ownKeys(asObject(arguments.at(0)), true)))
	})
	listOf := func(item func(r *realm, key, v model.Value) model.Value) native {
		return func(r *realm, _ model.Value, arguments arguments) model.Value {
			var items []model.Value
			keys := r.objects.ownKeys(asObject(arguments.at(0)), true)
			for i, key := range stringValues(keys) {
				bailOutIf(arguments[0].Object.Own(keys[i]).IsAccessor(), notModelled) // it could show or hide the others
				items = append(items, item(r, key, r.objects.get(arguments[0], keys[i])))
			}
			return r.objects.newArray(items)
		}
	}
	constructor.method("values", listOf(func(_ *realm, _, v model.Value) model.Value { return v })).postES5().arity(1)
	constructor.method("entries", listOf(func(r *realm, key, v model.Value) model.Value {
		return r.objects.newArray([]model.Value{key, v})
	})).postES5().arity(1)
	constructor.method("getOwnPropertyNames", func(r *realm, _ model.Value, arguments arguments) model.Value {
		return r.objects.newArray(stringValues(r.objects.ownKeys(asObject(arguments.at(0)), false)))
	})
	constructor.method("getOwnPropertyDescriptor", func(r *realm, _ model.Value, arguments arguments) model.Value {
		return describe(r.objects, asObject(arguments.at(0)), toKey(arguments.at(1)))
	})
	constructor.method("getPrototypeOf", func(r *realm, _ model.Value, arguments arguments) model.Value {
		if proto := r.objects.prototypeOf(asObject(arguments.at(0))); proto != nil {
			return model.OfObject(proto)
		}
		return model.Null
	}).arity(1)
	constructor.method("isFrozen", func(r *realm, _ model.Value, arguments arguments) model.Value {
		return model.OfBool(r.objects.isFrozen(asObject(arguments.at(0))))
	})
}

func addObjectChanges(constructor *standard) {
	constructor.method("create", func(r *realm, _ model.Value, arguments arguments) model.Value {
		o := r.tx.newObject(model.Ordinary, r.objects.asPrototype(arguments.at(0)))
		if descriptors := arguments.at(1); !descriptors.IsUndefined() {
			defineAll(r.objects, o, descriptors)
		}
		return model.OfObject(o)
	})
	constructor.method("fromEntries", func(r *realm, _ model.Value, arguments arguments) model.Value {
		o := r.objects.newOrdinary()
		for _, entry := range r.objects.iterate(arguments.at(0)) {
			bailOutIf(!isArray(entry), notModelled)
			r.objects.put(o, toKey(r.objects.get(entry, "0")), r.objects.get(entry, "1"), model.Plain)
		}
		return model.OfObject(o)
	}).postES5().arity(1)
	constructor.method("defineProperty", func(r *realm, _ model.Value, arguments arguments) model.Value {
		o, key := asObject(arguments.at(0)), toKey(arguments.at(1))
		r.objects.define(o, key, toDescriptor(r.objects, arguments.at(2)))
		return arguments[0]
	})
	constructor.method("defineProperties", func(r *realm, _ model.Value, arguments arguments) model.Value {
		defineAll(r.objects, asObject(arguments.at(0)), arguments.at(1))
		return arguments[0]
	})
	constructor.method("freeze", func(r *realm, _ model.Value, arguments arguments) model.Value {
		r.objects.freeze(asObject(arguments.at(0)))
		return arguments[0]
	})
	constructor.method("setPrototypeOf", func(r *realm, _ model.Value, arguments arguments) model.Value {
		r.objects.setPrototype(asObject(arguments.at(0)), arguments.at(1))
		return arguments[0]
	}).postES5().arity(2)
	constructor.method("assign", func(r *realm, _ model.Value, arguments arguments) model.Value {
		target := model.OfObject(asObject(arguments.at(0)))
		for _, source := range arguments.from(1) {
			r.objects.eachEnumerable(source, func(key string, v model.Value) { r.objects.set(target, key, v) })
		}
		return arguments[0]
	}).postES5().arity(allArguments)
}

// toDescriptor is ToPropertyDescriptor. The fields are read in its order, since each may be a getter.
func toDescriptor(s *objects, from model.Value) (d descriptor) {
	o := asObject(from)
	field := func(key string) (v model.Value, present bool) {
		if !s.has(o, key) {
			return model.Undefined, false
		}
		return s.get(from, key), true
	}
	flag := func(key string, attribute model.Attributes) {
		v, present := field(key)
		if present {
			d.specified |= attribute
		}
		if s.engine.truthy(v) {
			d.attributes |= attribute
		}
	}
	flag("enumerable", model.Enumerable)
	flag("configurable", model.Configurable)
	d.value, d.hasValue = field("value")
	flag("writable", model.Writable)
	getter, hasGetter := field("get")
	setter, hasSetter := field("set")
	if !hasGetter && !hasSetter {
		return d
	}
	isHalf := func(v model.Value) bool { return v.IsUndefined() || v.Callable() }
	bailOutIf(d.hasValue || d.specified.Has(model.Writable), wouldThrow)
	bailOutIf(!isHalf(getter) || !isHalf(setter), "defines an accessor that is not a known function")
	d.value, d.hasValue = s.newAccessorPair(getter, setter), true
	d.attributes |= model.Accessor
	return d
}

// defineAll is ObjectDefineProperties, which reads every descriptor before it defines any.
func defineAll(s *objects, o *model.Object, from model.Value) {
	var keys []string
	var descriptors []descriptor
	asObject(from)
	s.eachEnumerable(from, func(key string, v model.Value) {
		keys, descriptors = append(keys, key), append(descriptors, toDescriptor(s, v))
	})
	for i, key := range keys {
		s.define(o, key, descriptors[i])
	}
}

// describe is Object.getOwnPropertyDescriptor.
func describe(s *objects, o *model.Object, key string) model.Value {
	if !s.hasOwn(o, key) {
		return model.Undefined
	}
	bailOutIf(o.Frozen, notModelled)
	property, result := o.Own(key), s.newOrdinary()
	field := func(key string, v model.Value) { s.put(result, key, v, model.Plain) }
	if property.IsAccessor() {
		field("get", property.Value.Object.Getter())
		field("set", property.Value.Object.Setter())
	} else {
		field("value", s.get(model.OfObject(o), key))
		field("writable", model.OfBool(property.Attributes.Has(model.Writable)))
	}
	field("enumerable", model.OfBool(property.Attributes.Has(model.Enumerable)))
	field("configurable", model.OfBool(property.Attributes.Has(model.Configurable)))
	return model.OfObject(result)
}
