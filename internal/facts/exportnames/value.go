package exportnames

import (
	"math"
	"slices"
	"strconv"
)

// The limits that keep each step's cost constant.
const (
	maxFanOut   = 1024     // what one step reads from an array or an object
	maxUnion    = 32       // see union
	maxLookup   = 512      // linked objects that one property read searches
	longestName = 100      // of a concatenated string
	longestText = 64 << 10 // of any string that is followed
	everything  = math.MaxInt
)

// value is the set of things that an expression may give. It is never changed in place.
type value []*object

type kind uint8

const (
	plain kind = iota
	array
	function
	text   // a string, or a number that is used as a key
	anyKey // any key of the object "of"
	getter // a property's value that comes from calling "of"
)

// object stands for what one run of one expression makes.
type object struct {
	kind       kind
	stamp      int
	properties []property
	index      map[string]int // into properties, once there are many
	links      value          // it also has their properties, as copies or by inheritance
	thunks     bool           // each property is a function that gives the value, as in {a: () => a}
	// exportsReplaced says that its property "exports" has been assigned to since it was made.
	exportsReplaced bool

	items   []value
	text    string
	of      *object
	closure *closure
	native  func(this value, args []value) value
}

type property struct {
	name  string
	value value
}

func (o *object) find(name string) *property {
	if o.index != nil {
		if i, ok := o.index[name]; ok {
			return &o.properties[i]
		}
		return nil
	}
	for i := range o.properties {
		if o.properties[i].name == name {
			return &o.properties[i]
		}
	}
	return nil
}

func (o *object) own(name string) value {
	if p := o.find(name); p != nil {
		return p.value
	}
	return nil
}

// canHaveProperties is false for primitives, and for natives, which all modules share.
func (o *object) canHaveProperties() bool { return o.kind <= function && o.native == nil }

// define adds v to what a property may hold.
func (m *machine) define(o *object, name string, v value) {
	if p := o.find(name); p != nil {
		o.exportsReplaced = o.exportsReplaced || name == "exports"
		if name == "exports" && len(p.value) < maxFanOut { // a switch may choose among many modules
			m.mark(p.value)
			p.value = m.appendUnmarked(slices.Clip(p.value), v)
		} else {
			p.value = m.union(p.value, v)
		}
		return
	}
	o.properties = append(o.properties, property{name, v})
	const many = 8
	if len(o.properties) > many {
		if o.index == nil {
			o.index = map[string]int{}
		}
		for i := len(o.index); i < len(o.properties); i++ {
			o.index[o.properties[i].name] = i
		}
	}
}

// include gives each target the properties of each source.
func include(targets, sources value) {
	for _, target := range targets[:min(len(targets), maxFanOut/max(len(sources), 1)+1)] {
		if target.canHaveProperties() {
			target.links = append(target.links, sources...)
		}
	}
}

// store is targets[keys] = v.
func (m *machine) store(targets, keys, v value) {
	for _, target := range targets[:min(len(targets), maxFanOut/max(len(keys), 1)+1)] {
		if !target.canHaveProperties() {
			continue
		}
		if target.kind == array && (len(keys) == 0 || position(keys[0]) >= 0) {
			target.items = append(target.items, v)
			continue
		}
		for _, key := range keys {
			switch {
			case key.kind == anyKey:
				target.links = append(target.links, key.of)
			case key.kind == text && key.text == "__proto__":
				target.links = append(target.links, v...)
			case key.kind == text:
				m.define(target, key.text, v)
			}
		}
	}
}

// position returns the array index that key is, or a negative number.
func position(key *object) int {
	if key.text != "" && key.text[0] <= '9' {
		if i, err := strconv.Atoi(key.text); err == nil {
			return i
		}
	}
	return -1
}

// read is objects[keys].
func (m *machine) read(objects, keys value) (result value) {
	if len(keys) == 0 {
		return m.items(objects)
	}
	for _, key := range keys[:min(len(keys), maxFanOut/max(len(objects), 1)+1)] {
		switch key.kind {
		case text:
			result = m.union(result, m.get(objects, key.text))
			for _, o := range objects {
				if i := position(key); i >= 0 && i < len(o.items) {
					result = m.union(result, o.items[i])
				}
			}
		case anyKey:
			result = m.union(result, m.union(m.values(objects), m.items(objects)))
		}
	}
	return result
}

// get is objects.name.
func (m *machine) get(objects value, name string) (result value) {
	for _, o := range objects {
		if name == "prototype" && o.closure != nil && o.find(name) == nil {
			m.define(o, name, value{{}})
		}
		owner := o
		if len(o.links) > 0 && o.find(name) == nil {
			for _, owner = range m.reach(value{o}, maxLookup/len(objects)+2) {
				if owner.find(name) != nil {
					break
				}
			}
		}
		found := owner.own(name)
		result = m.union(result, found)
		for _, v := range found {
			if v.kind == getter {
				result = m.union(result, m.call(value{v.of}, value{o}, nil))
			} else if owner.thunks && owner != o {
				result = m.union(result, m.call(value{v}, value{o}, nil))
			}
		}
	}
	return result
}

// reach returns up to limit of the objects and those that they are linked to, the nearest first.
func (m *machine) reach(objects value, limit int) value {
	m.mark(objects)
	found := slices.Clone(objects)
	for i := 0; i < len(found) && len(found) < limit; i++ {
		links := found[i].links
		found = m.appendUnmarked(found, links[:min(len(links), limit-len(found))])
	}
	return found
}

// items returns what the arrays among objects hold.
func (m *machine) items(objects value) (result value) {
	m.mark(nil)
	for _, o := range objects {
		for _, item := range o.items[:min(len(o.items), maxFanOut/len(objects)+1)] {
			result = m.appendUnmarked(result, item)
		}
	}
	return result
}

// values returns what the objects' own properties hold.
func (m *machine) values(objects value) (result value) {
	m.mark(nil)
	for _, o := range objects {
		for _, p := range o.properties[:min(len(o.properties), maxFanOut/len(objects)+1)] {
			result = m.appendUnmarked(result, p.value)
		}
	}
	return result
}

// wrap returns an object of kind k, anyKey or getter, for each of objects.
func wrap(k kind, objects value) (result value) {
	for _, o := range objects {
		result = append(result, &object{kind: k, of: o})
	}
	return result
}

func newArray(items ...value) value { return value{{kind: array, items: slices.Clip(items)}} }

func (m *machine) text(s string) value {
	if len(s) > longestText {
		return nil
	}
	if m.texts[s] == nil {
		m.texts[s] = &object{kind: text, text: s}
	}
	return value{m.texts[s]}
}

// strings lists the strings that v may be.
func (m *machine) strings(v value) (result []string) {
	for _, o := range v {
		switch o.kind {
		case text:
			result = append(result, o.text)
		case anyKey:
			for _, p := range o.of.properties[:min(len(o.of.properties), maxFanOut/len(v))] {
				result = append(result, p.name)
			}
		}
	}
	return result
}

// concat is a + b, as in exports['is' + type].
func (m *machine) concat(a, b value) (result value) {
	if len(a) == 0 || len(b) == 0 || len(a) > 1 && len(b) > 1 && len(a)*len(b) > maxUnion {
		return nil
	}
	heads, tails := m.strings(a), m.strings(b)
	if len(heads)*len(tails) > maxFanOut {
		return nil
	}
	for _, head := range heads {
		for _, tail := range tails {
			if len(head)+len(tail) <= longestName {
				result = append(result, m.text(head+tail)...)
			}
		}
	}
	return result
}

// union joins an older value and a newer one. It forgets the older if that is large.
func (m *machine) union(a, b value) value {
	if len(b) == 0 {
		return a
	}
	if len(a) == 0 || len(a) >= maxUnion {
		return b
	}
	m.mark(a)
	return m.appendUnmarked(slices.Clip(a), b[:min(len(b), maxFanOut)])
}

// mark makes v the set of marked objects.
func (m *machine) mark(v value) {
	m.stamp++
	for _, o := range v {
		o.stamp = m.stamp
	}
}

func (m *machine) marked(o *object) bool { return o.stamp == m.stamp }

func (m *machine) appendUnmarked(to, from value) value {
	for _, o := range from {
		if !m.marked(o) {
			o.stamp, to = m.stamp, append(to, o)
		}
	}
	return to
}
