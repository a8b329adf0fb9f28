package shake

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

// mustOwn gives up on an object whose state is not known, or whose properties are not modelled.
func (m *machine) mustOwn(o *object) {
	abortIf(o.escaped || o.class == builtinObject || o.class == opaqueObject)
}

func (m *machine) prototypeOf(o *object) *object {
	// Most standard objects are modelled without their ancestors: TypeError inherits from Error.
	abortIf(o.escaped || o.proto == exoticPrototype || o.class == builtinObject && o != objectPrototype && o != functionPrototype && o != arrayPrototype)
	m.touch(o.shape)
	return o.proto
}

func (m *machine) setPrototype(o *object, proto value) {
	abortIf(proto.kind != known && proto.kind != null || o.closed || o.class == arrayObject || o.class == argumentsObject)
	abortIf(m.alone && proto.kind == known && proto.object.class == builtinObject && proto.object != objectPrototype)
	for p := proto.object; p != nil && p.class != builtinObject; p = p.proto {
		// Unknown code could have made an escaped object inherit from o only if o had escaped too.
		abortIf(p == o)
	}
	m.reshape(o)
	o.proto = proto.object
}

func arrayIndex(key string) (int, bool) {
	if key == "" || key[0] < '0' || key[0] > '9' {
		return 0, false
	}
	i, err := strconv.Atoi(key)
	abortIf(err != nil || i > 1<<20 || key[0] == '0' && len(key) > 1)
	return i, true
}

func (o *object) isList() bool { return o.class == arrayObject || o.class == argumentsObject }

// ownCell returns the property of o itself that has this key, or nil.
func (m *machine) ownCell(o *object, key string) *location {
	cell := o.own(key)
	if cell == nil && key == "prototype" && o.code != nil && o.code.needsPrototype {
		cell = m.cell(o, key)
	}
	if cell != nil && cell.attributes&(exists|writable|configurable|accessor) == exists && !cell.volatile {
		m.touch(cell)
		return cell // nobody can change it
	}
	m.mustOwn(o)
	m.touch(cell)
	m.touch(o.shape)
	if cell != nil && (cell.attributes&exists != 0 || cell.maybe) {
		return cell
	}
	abortIf(o.class == functionObject && (key == "name" || key == "length" || key == "caller" || key == "arguments"))
	abortIf(o.class == argumentsObject)
	abortIf(key == "prototype" && o.code != nil && o.code.node != nil && o.code.node.Flags&syntax.Generator != 0)
	return nil
}

func (m *machine) get(base value, key string) value {
	if base.kind != known {
		return m.getOfPrimitive(base, key)
	}
	for o := base.object; o != nil; o = o.proto {
		if o.class == builtinObject || o.class == opaqueObject && !o.escaped {
			return m.getOfBuiltin(o, key, base)
		}
		if o.isList() && !o.escaped {
			m.relyOn(o)
			if i, ok := arrayIndex(key); ok {
				if item := argument(o.items, i); item.kind != hole {
					return item
				}
				return value{}
			} else if key == "length" {
				return numberOf(len(o.items))
			}
		}
		if (key == "length" || key == "name") && o.code != nil && o.code.class == nil && !o.escaped && o.own(key) == nil {
			if key == "name" {
				return value{kind: somePrimitive}
			}
			return numberOf(int(m.plan.Modules[o.code.module].Facts.Functions[o.code.node.Name].Length))
		}
		cell := m.ownCell(o, key)
		if cell == nil || m.units[o.unit].chose {
			m.relyOn(o)
		}
		if cell == nil {
			continue
		}
		if cell.attributes&accessor != 0 {
			if getter := cell.value.object.items[0]; getter.kind != undefined {
				return m.call(getter, base, nil)
			}
			return value{}
		}
		if cell.maybe { // it may be inherited after all
			abortIf(o.proto != objectPrototype || objectKeys[key] || cell.value.kind == known && !cell.value.object.escaped)
			if cell.blurred = true; cell.value.kind == known && cell.epoch >= m.partEpoch {
				m.lose(cell.value.object)
			}
			return value{kind: unknown}
		}
		v := m.load(cell)
		if m.units[o.unit].probed || cell.tainted {
			if m.probed = true; v.kind != known && v.kind != unknown && m.units[o.unit].probed {
				m.probe()
			}
		}
		return v
	}
	return value{}
}

func (m *machine) getOfPrimitive(base value, key string) value {
	abortIf(base.kind != text)
	if key != "length" {
		return m.getOfBuiltin(stringPrototype, key, base)
	}
	if isASCII(base.text) {
		return numberOf(len(base.text))
	}
	return value{kind: somePrimitive}
}

func isASCII(s string) bool { return utf8.RuneCountInString(s) == len(s) && utf8.ValidString(s) }

func (m *machine) has(o *object, key string) bool {
	for ; o != nil; o = o.proto {
		if o.class == builtinObject {
			abortIf(o != objectPrototype || m.mayBeAdded(key))
			return objectKeys[key]
		}
		if m.hasOwn(o, key) {
			return true
		}
	}
	return false
}

func (m *machine) hasOwn(o *object, key string) bool {
	abortIf(o.isList())
	m.relyOn(o)
	cell := m.ownCell(o, key)
	abortIf(cell != nil && cell.maybe)
	return cell != nil
}

// set is an assignment to a property. It gives up wherever that could fail or call a setter.
func (m *machine) set(base value, key string, v value) {
	abortIf(base.kind != known)
	o := base.object
	m.mustOwn(o)
	if o.isList() {
		m.setItem(o, key, v)
		return
	}
	for holder := o; holder != nil; holder = holder.proto {
		if holder.class == builtinObject {
			if key == "__proto__" {
				m.setPrototype(o, v)
				return
			}
			abortIf(!holder.plainKeys || holder == functionPrototype && (functionKeys[key] && key != "toString" || key == symbolPrefix+"hasInstance"))
			break
		}
		abortIf(holder.isList())
		cell := m.ownCell(holder, key)
		if cell == nil || cell.maybe && cell.attributes&exists == 0 {
			continue
		}
		abortIf(cell.attributes&(writable|accessor) != writable || holder.frozen)
		if holder == o && !cell.maybe {
			// Writing what is there already, as in C.prototype.isC = true in a constructor, only relies on it.
			if cell.volatile || v.kind > text || v.kind == undefined || !same(v, cell.value) || v.number == 0 && math.Signbit(v.number) != math.Signbit(cell.value.number) || m.depth == 0 ||
				cell.provisional && m.annotated == 0 {
				m.store(cell, v, cell.attributes)
			}
			return
		}
		if !cell.maybe {
			break
		}
	}
	abortIf(o.closed)
	cell := m.cell(o, key)
	m.touch(cell)
	m.store(cell, v, plainData)
}

// changeItems gives up unless the array's items can be changed without a record of it.
func (m *machine) changeItems(o *object) {
	abortIf(o.class != arrayObject || o.escaped || o.closed || o.epoch < m.checkpoint)
	m.arrayChanges++
}

func (m *machine) setItem(o *object, key string, v value) {
	i, ok := arrayIndex(key)
	abortIf(!ok || i > len(o.items))
	if m.changeItems(o); i == len(o.items) {
		o.items = append(o.items, v)
	}
	o.items[i] = v
}

// define is Object.defineProperty. given says which of the attributes were given; exists stands for the value.
func (m *machine) define(o *object, key string, v value, attributes, given attributes) {
	m.mustOwn(o)
	abortIf(o.isList())
	old := m.ownCell(o, key)
	if old == nil {
		abortIf(o.closed)
		cell := m.cell(o, key)
		abortIf(cell.volatile)
		m.touch(cell)
		m.store(cell, v, attributes|exists)
		return
	}
	abortIf(old.maybe || old.volatile || o.closed)
	if given&exists == 0 {
		abortIf(old.attributes&accessor != 0)
		v = m.load(old)
	}
	merged := old.attributes&^given&^accessor | attributes | exists
	if merged&accessor != 0 {
		merged &^= writable
	}
	if given&exists == 0 && merged == old.attributes {
		return
	}
	// A property that is not configurable can only take a new value or become read-only.
	abortIf(old.attributes&configurable == 0 && (old.attributes&writable == 0 || merged|writable != old.attributes))
	abortIf(old.attributes&accessor != 0) // the halves would have to be merged
	m.store(old, v, merged)
}

func (m *machine) newAccessor(getter, setter value) value {
	pair := m.newObject(accessorPair, nil)
	pair.items = []value{getter, setter}
	return valueOf(pair)
}

// defineAccessorHalf adds a getter or setter of a literal or a class.
func (m *machine) defineAccessorHalf(o *object, key string, half syntax.Op, function value, more attributes) {
	cell, getter, setter := m.cell(o, key), value{}, value{}
	if cell.attributes&accessor != 0 {
		getter, setter = cell.value.object.items[0], cell.value.object.items[1]
	}
	if half == syntax.OpGet {
		getter = function
	} else {
		setter = function
	}
	m.store(cell, m.newAccessor(getter, setter), exists|configurable|accessor|more)
}

// ownKeys returns the keys of an object's own properties, in order. Symbols are not supported.
func (m *machine) ownKeys(o *object, onlyEnumerable bool) []string {
	m.mustOwn(o)
	abortIf(o.isList() || o.class == functionObject && !onlyEnumerable)
	m.relyOn(o)
	m.step(len(o.cells))
	cells := make([]*location, 0, len(o.cells))
	for _, cell := range o.cells {
		m.touch(cell)
		abortIf(cell.maybe)
		if cell.attributes&exists != 0 && (cell.attributes&enumerable != 0 || !onlyEnumerable) && (cell.key == "" || cell.key[:1] != symbolPrefix) {
			cells = append(cells, cell)
		}
	}
	slices.SortStableFunc(cells, func(a, b *location) int {
		i, aIsIndex := arrayIndex(a.key)
		j, bIsIndex := arrayIndex(b.key)
		switch {
		case aIsIndex && bIsIndex:
			return cmp.Compare(i, j)
		case aIsIndex:
			return -1
		case bIsIndex:
			return 1
		}
		return cmp.Compare(a.order, b.order)
	})
	keys := make([]string, len(cells))
	for i, cell := range cells {
		keys[i] = cell.key
	}
	return keys
}

func (m *machine) isEnumerable(o *object, key string) bool {
	return !o.escaped && o.own(key).attributes&enumerable != 0
}

// enumerate returns the keys that for-in visits.
func (m *machine) enumerate(v value) []value {
	abortIf(v.kind != known || v.object.class == builtinObject || m.patched[analysis.PatchedPrototype] || m.alone)
	p := m.prototypeOf(v.object)
	for ; p != nil && p.class != builtinObject; p = m.prototypeOf(p) {
		abortIf(len(m.ownKeys(p, true)) > 0)
	}
	abortIf(p != nil && p.constructs) // Error.stackTraceLimit is enumerable
	return texts(m.ownKeys(v.object, true))
}

func texts(list []string) []value {
	values := make([]value, len(list))
	for i, s := range list {
		values[i] = textOf(s)
	}
	return values
}

// iterate returns the items of an array, which the caller must not change.
func (m *machine) iterate(v value) []value {
	abortIf(v.kind != known || !v.object.isList() || v.object.escaped)
	m.relyOn(v.object)
	m.step(len(v.object.items))
	abortIf(slices.ContainsFunc(v.object.items, func(item value) bool { return item.kind == hole }))
	return slices.Clone(v.object.items)
}

// copyProperties is a spread if defining is set, and else Object.assign.
func (m *machine) copyProperties(to *object, from value, defining bool) {
	if from.nullish() {
		return
	}
	abortIf(from.kind != known)
	for _, cell := range from.object.cells {
		abortIf(cell.key != "" && cell.key[:1] == symbolPrefix && cell.attributes&enumerable != 0)
	}
	for _, key := range m.ownKeys(from.object, true) {
		abortIf(!m.isEnumerable(from.object, key)) // a getter has changed it
		if v := m.get(from, key); defining {
			m.store(m.cell(to, key), v, plainData)
		} else {
			m.set(valueOf(to), key, v)
		}
	}
}
