package shake

import (
	"slices"
	"strings"
)

func objectArgument(arguments []value, i int) *object {
	v := argument(arguments, i)
	abortIf(v.kind != known)
	return v.object
}

func addObject() {
	constructor := addConstructor("Object", objectPrototype, false)
	constructor.native = func(_ *machine, _ value, arguments []value) value {
		objectArgument(arguments, 0)
		return arguments[0]
	}
	objectPrototype.add("hasOwnProperty", func(m *machine, this value, arguments []value) value {
		return boolOf(m.hasOwn(objectArgument([]value{this}, 0), m.toKey(argument(arguments, 0))))
	})
	objectPrototype.add("isPrototypeOf", func(m *machine, this value, arguments []value) value {
		return boolOf(m.inherits(objectArgument(arguments, 0), objectArgument([]value{this}, 0)))
	})
	objectPrototype.add("propertyIsEnumerable", func(m *machine, this value, arguments []value) value {
		o, key := objectArgument([]value{this}, 0), m.toKey(argument(arguments, 0))
		return boolOf(m.hasOwn(o, key) && m.isEnumerable(o, key))
	})
	constructor.add("defineProperty", func(m *machine, _ value, arguments []value) value {
		m.defineFrom(objectArgument(arguments, 0), m.toKey(argument(arguments, 1)), objectArgument(arguments, 2))
		return arguments[0]
	})
	constructor.add("defineProperties", func(m *machine, _ value, arguments []value) value {
		m.defineAll(objectArgument(arguments, 0), objectArgument(arguments, 1))
		return arguments[0]
	})
	constructor.add("create", func(m *machine, _ value, arguments []value) value {
		o := m.newObject(plainObject, nil)
		m.setPrototype(o, argument(arguments, 0))
		if o.shape = nil; argument(arguments, 1).kind != undefined {
			m.defineAll(o, objectArgument(arguments, 1))
		}
		return valueOf(o)
	})
	constructor.add("keys", func(m *machine, _ value, arguments []value) value {
		return m.newArray(texts(m.ownKeys(objectArgument(arguments, 0), true)))
	})
	constructor.add("getOwnPropertyNames", func(m *machine, _ value, arguments []value) value {
		return m.newArray(texts(m.ownKeys(objectArgument(arguments, 0), false)))
	})
	constructor.add("getOwnPropertyDescriptor", func(m *machine, _ value, arguments []value) value {
		return m.describe(objectArgument(arguments, 0), m.toKey(argument(arguments, 1)))
	})
	constructor.add("getPrototypeOf", func(m *machine, _ value, arguments []value) value {
		if proto := m.prototypeOf(objectArgument(arguments, 0)); proto != nil {
			return valueOf(proto)
		}
		return value{kind: null}
	})
	constructor.add("freeze", func(m *machine, _ value, arguments []value) value {
		o := objectArgument(arguments, 0)
		m.reshape(o)
		o.closed, o.frozen = true, true
		return arguments[0]
	})
	constructor.add("setPrototypeOf", func(m *machine, _ value, arguments []value) value {
		m.setPrototype(objectArgument(arguments, 0), argument(arguments, 1))
		return arguments[0]
	}).modern = true
	constructor.add("assign", func(m *machine, _ value, arguments []value) value {
		to := objectArgument(arguments, 0)
		for _, from := range arguments[1:] {
			m.copyProperties(to, from, false)
		}
		return arguments[0]
	}).modern = true

	reflect := namespace(objectPrototype)
	reflect.modern, globals["Reflect"] = true, valueOf(reflect)
	construct := reflect.add("construct", func(m *machine, _ value, arguments []value) value {
		newTarget := objectArgument(arguments, 0)
		if len(arguments) > 2 {
			newTarget = objectArgument(arguments, 2)
		}
		return m.construct(arguments[0], m.iterate(argument(arguments, 1)), newTarget)
	})
	construct.modern, construct.members["sham"] = true, value{} // only a polyfill has it
}

var descriptorFlags = []struct {
	key string
	bit attributes
}{{"enumerable", enumerable}, {"configurable", configurable}, {"writable", writable}}

func (m *machine) defineFrom(o *object, key string, descriptor *object) {
	field := func(name string) (value, bool) {
		if !m.has(descriptor, name) {
			return value{}, false
		}
		return m.get(valueOf(descriptor), name), true
	}
	var set, given attributes
	for _, flag := range descriptorFlags {
		if v, ok := field(flag.key); ok {
			if given |= flag.bit; m.truthy(v) {
				set |= flag.bit
			}
		}
	}
	v, hasValue := field("value")
	getter, hasGetter := field("get")
	setter, hasSetter := field("set")
	if hasGetter || hasSetter {
		abortIf(hasValue || given&writable != 0 || getter.kind != undefined && !getter.callable() || setter.kind != undefined && !setter.callable())
		v, set = m.newAccessor(getter, setter), set|accessor
	}
	if hasValue || hasGetter || hasSetter {
		given |= exists
	}
	m.define(o, key, v, set, given)
}

func (m *machine) defineAll(o, descriptors *object) {
	for _, cell := range descriptors.cells {
		abortIf(cell.attributes&accessor != 0 || strings.HasPrefix(cell.key, symbolPrefix))
	}
	for _, key := range m.ownKeys(descriptors, true) {
		m.defineFrom(o, key, objectArgument([]value{m.get(valueOf(descriptors), key)}, 0))
	}
}

func (m *machine) describe(o *object, key string) value {
	if !m.hasOwn(o, key) {
		return value{}
	}
	abortIf(o.closed)
	cell, descriptor := o.own(key), m.newObject(plainObject, objectPrototype)
	field := func(name string, v value) { m.store(m.cell(descriptor, name), v, plainData) }
	if cell.attributes&accessor != 0 {
		field("get", cell.value.object.items[0])
		field("set", cell.value.object.items[1])
	} else {
		field("value", m.get(valueOf(o), key))
		field("writable", boolOf(cell.attributes&writable != 0))
	}
	field("enumerable", boolOf(cell.attributes&enumerable != 0))
	field("configurable", boolOf(cell.attributes&configurable != 0))
	return valueOf(descriptor)
}

func addFunction() {
	addConstructor("Function", functionPrototype, false)
	functionPrototype.add("call", func(m *machine, this value, arguments []value) value {
		m.step(8)
		return m.call(this, argument(arguments, 0), arguments[min(1, len(arguments)):])
	})
	functionPrototype.add("apply", func(m *machine, this value, arguments []value) value {
		var list []value
		if m.step(8); !argument(arguments, 1).nullish() {
			list = m.iterate(arguments[1])
		}
		return m.call(this, argument(arguments, 0), list)
	})
	functionPrototype.add("bind", func(m *machine, this value, arguments []value) value {
		// Binding reads the target's name and length, which one of the bundle's functions could trap.
		abortIf(!this.callable() || this.object.class != builtinObject || m.alone)
		o := m.newObject(functionObject, functionPrototype)
		o.bound, o.items = true, slices.Concat([]value{this, argument(arguments, 0)}, arguments[min(1, len(arguments)):])
		return valueOf(o)
	})
}

// itemsOf returns the items of an array that a method is called on.
func (m *machine) itemsOf(this value) []value {
	abortIf(this.kind == known && len(this.object.cells) > 0)
	return m.iterate(this)
}

func addArray() {
	constructor := addConstructor("Array", arrayPrototype, false)
	constructor.make = func(m *machine, arguments []value) value {
		if len(arguments) != 1 {
			return m.newArray(slices.Clone(arguments))
		}
		length := arguments[0]
		abortIf(length.kind != number || length.number != float64(uint8(length.number)))
		return m.newArray(slices.Repeat([]value{{kind: hole}}, int(length.number)))
	}
	constructor.native = func(m *machine, _ value, arguments []value) value { return constructor.make(m, arguments) }
	constructor.add("isArray", func(_ *machine, _ value, arguments []value) value {
		v := argument(arguments, 0)
		abortIf(v.kind == unknown || v.object == arrayPrototype)
		return boolOf(v.kind == known && v.object.class == arrayObject)
	})
	for _, name := range []string{"forEach", "map", "filter"} {
		arrayPrototype.add(name, func(m *machine, this value, arguments []value) value {
			items, changes := m.itemsOf(this), m.arrayChanges
			abortIf(!argument(arguments, 0).callable())
			var results []value
			for i, item := range items {
				result := m.call(arguments[0], argument(arguments, 1), []value{item, numberOf(i), this})
				abortIf(this.object.escaped || m.arrayChanges != changes && !sameItems(items, this.object.items))
				if name == "map" {
					results = append(results, result)
				} else if name == "filter" && m.truthy(result) {
					results = append(results, item)
				}
			}
			if name == "forEach" {
				return value{}
			}
			return m.newArray(results)
		})
	}
	arrayPrototype.add("concat", func(m *machine, this value, arguments []value) value {
		abortIf(this.kind != known || this.object.class != arrayObject)
		items := m.itemsOf(this)
		for _, v := range arguments {
			if abortIf(v.kind == unknown); v.kind == known && v.object.class == arrayObject {
				items = append(items, m.itemsOf(v)...)
			} else {
				abortIf(v.kind == known && (v.object.escaped || v.object.class == builtinObject))
				items = append(items, v)
			}
		}
		return m.newArray(items)
	})
	arrayPrototype.add("slice", func(m *machine, this value, arguments []value) value {
		items, from := m.itemsOf(this), argument(arguments, 0)
		abortIf(len(arguments) > 1 || from.kind != undefined && from.kind != number || from.number != float64(uint8(from.number)))
		return m.newArray(items[min(int(from.number), len(items)):])
	})
	arrayPrototype.add("push", func(m *machine, this value, arguments []value) value {
		m.changeItems(objectArgument([]value{this}, 0))
		this.object.items = append(this.object.items, arguments...)
		return numberOf(len(this.object.items))
	})
	arrayPrototype.add("join", func(m *machine, this value, arguments []value) value {
		return computes(m, this, append(m.itemsOf(this), arguments...))
	})
	arrayPrototype.add("reverse", func(m *machine, this value, _ []value) value {
		m.itemsOf(this)
		m.changeItems(this.object)
		slices.Reverse(this.object.items)
		return this
	})
	arrayPrototype.add("sort", func(m *machine, this value, arguments []value) value {
		abortIf(len(arguments) > 0 || slices.ContainsFunc(m.itemsOf(this), func(v value) bool { return v.kind != text || !isASCII(v.text) }))
		m.changeItems(this.object)
		slices.SortStableFunc(this.object.items, func(a, b value) int { return strings.Compare(a.text, b.text) })
		return this
	})
}
