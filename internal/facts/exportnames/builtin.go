package exportnames

import (
	"slices"
	"strings"
)

func native(run func(this value, args []value) value) value {
	return value{{kind: function, native: run}}
}

// newGlobal returns a global object with the functions that make, copy or list properties.
func (m *machine) newGlobal() *object {
	// run gets the first argument apart from the others.
	static := func(run func(first value, rest []value) value) value {
		return native(func(_ value, args []value) value { return run(argument(args, 0), argumentsFrom(args, 1)) })
	}
	same := func(o value, _ []value) value { return o }
	keys := func(o value, _ []value) value { return newArray(wrap(anyKey, o)) }
	assign := func(o value, sources []value) value {
		include(o, slices.Concat(sources...))
		return o
	}
	defineAll := func(o value, rest []value) value {
		for _, descriptors := range argument(rest, 0) {
			followed := min(len(descriptors.properties), maxFanOut)
			for _, p := range descriptors.properties[:followed] {
				m.defineProperty(o, m.text(p.name), p.value)
			}
			include(o, descriptors.links)
			if followed < len(descriptors.properties) {
				include(o, value{descriptors}) // for the names of the rest
			}
		}
		return o
	}
	statics := &object{}
	for name, run := range map[string]func(value, []value) value{
		"freeze": same, "seal": same, "preventExtensions": same,
		"keys": keys, "getOwnPropertyNames": keys, "ownKeys": keys,
		"assign": assign, "setPrototypeOf": assign, "defineProperties": defineAll,
		"defineProperty": func(o value, rest []value) value {
			m.defineProperty(o, argument(rest, 0), argument(rest, 1))
			return o
		},
		"create": func(prototype value, rest []value) value {
			return defineAll(value{{links: slices.Clip(prototype)}}, rest)
		},
		"getOwnPropertyDescriptors": func(o value, _ []value) value { return value{{links: slices.Clip(o)}} },
		"values":                    func(o value, _ []value) value { return newArray(m.values(o)) },
		"entries":                   func(o value, _ []value) value { return newArray(newArray(wrap(anyKey, o), m.values(o))) },
		"from":                      same,
		"fromEntries": func(entries value, _ []value) value {
			result := value{{}}
			for _, entry := range m.items(entries) {
				m.store(result, argument(entry.items, 0), argument(entry.items, 1))
			}
			return result
		},
	} {
		m.define(statics, name, static(run))
	}
	global := &object{}
	for _, name := range []string{"Object", "Reflect", "Array"} { // no two disagree on a name
		m.define(global, name, value{statics})
	}
	m.define(global, "Proxy", static(same))
	for _, name := range []string{"globalThis", "global", "self", "window"} {
		m.define(global, name, value{global})
	}
	return global
}

func (m *machine) defineProperty(targets, keys, descriptor value) {
	getters := m.get(descriptor, "get")
	for _, key := range keys {
		// for (name in all) Object.defineProperty(exports, name, {get: all[name]})
		if key.kind == anyKey && len(key.of.properties) > 0 && len(getters) > 0 {
			key.of.thunks = key.of.thunks || slices.Contains(key.of.properties[0].value, getters[0])
		}
	}
	m.store(targets, keys, m.union(m.get(descriptor, "value"), wrap(getter, getters)))
}

// builtinMethod is this.name(args) for the methods of functions, arrays, strings and objects.
func (m *machine) builtinMethod(this value, name string, args []value) (result value, ok bool) {
	if len(this) == 0 {
		return nil, false
	}
	first, rest := argument(args, 0), argumentsFrom(args, 1)
	switch name {
	case "call":
		return m.call(this, first, rest), true
	case "apply":
		if list := argument(rest, 0); len(list) > 0 {
			return m.call(this, first, list[0].items[:min(len(list[0].items), maxFanOut)]), true
		}
		return m.call(this, first, nil), true
	case "bind":
		return value{{kind: function, closure: &closure{targets: native(func(_ value, more []value) value {
			return m.call(this, first, slices.Concat(rest, more))
		})}}}, true
	case "__defineGetter__":
		m.store(this, first, wrap(getter, argument(rest, 0)))
	case "forEach", "map":
		return newArray(m.call(first, argument(rest, 0), []value{m.items(this)})), true
	case "reduce":
		start := argument(rest, 0)
		return m.union(start, m.call(first, nil, []value{start, m.items(this)})), true
	case "shift", "pop":
		return m.items(this), true
	case "slice":
		if len(this) == 1 && len(first) == 1 && position(first[0]) >= 0 {
			items := argumentsFrom(this[0].items, position(first[0]))
			return newArray(items[:min(len(items), maxFanOut)]...), true
		}
		return this, true
	case "filter", "sort", "reverse":
		return newArray(m.items(this)), true
	case "concat":
		added := slices.Concat(args...)
		return newArray(m.items(this), m.items(added), added), true
	case "push", "unshift":
		m.store(this, nil, slices.Concat(args...))
	case "split":
		if len(this) == 1 && len(first) == 1 && this[0].kind == text && first[0].text != "" {
			for _, word := range strings.SplitN(this[0].text, first[0].text, maxFanOut) {
				result = append(result, m.text(word)...)
			}
		}
		return newArray(result), true
	case "toLowerCase", "toUpperCase":
		change := strings.ToLower
		if name == "toUpperCase" {
			change = strings.ToUpper
		}
		for _, s := range m.strings(this) {
			result = append(result, m.text(change(s))...)
		}
		return result, true
	default:
		return nil, false
	}
	return nil, true
}
