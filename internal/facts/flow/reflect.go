package flow

import (
	"cmp"
	"strings"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file knows what Object.assign, Reflect.set and the like do with the built-in that they are given.

var anyKey = []origin.Value{{Kind: origin.PartialString, Text: origin.Wildcard}}

// standardMethod follows a built-in into a method that is called on it.
func (f *tracker) standardMethod(call origin.Call, method string, v value) {
	switch {
	case method == "__defineGetter__" || method == "__defineSetter__":
		f.record.write(call.Site, v.object, f.argument(call, 0, v), anyEffect)
	case method == "valueOf":
		f.reach(call.Site, v)
	case v.object != standard.Global && !standard.IsMethodName(method):
		// Function.prototype.method = function (name, f) { this.prototype[name] = f }; Array.method(…)
		f.record.escape(call.Site, v)
	case v.object != standard.Global:
		f.record.pass(v.object, method, v)
	}
}

// argument returns the points-to set of an argument of a call that v takes part in.
func (f *tracker) argument(call origin.Call, index int, v value) []origin.Value {
	if argument, known := call.Argument(index); known {
		return f.viewFor(v).PointsTo(argument)
	}
	return []origin.Value{{}}
}

// passToStandard follows an argument into a built-in function.
func (f *tracker) passToStandard(function string, call origin.Call, position int, v value) {
	owner, name := "", function
	if dot := strings.LastIndexByte(function, '.'); dot >= 0 {
		owner, name = function[:dot], function[dot+1:]
	}
	f.record.pass(cmp.Or(owner, standard.Global), name, v)
	isReflection := owner == "Object" || owner == "Reflect" || function == "Object" || function == "Proxy"
	switch {
	case readOnlyFunctions[name], function == "Object.create" && !v.isContainer():
	case position == 0 && standard.NeverExposesKey(function):
	case position == 0 && function == "WeakSet" && v.isList():
	case position == 0 && function == "Set" && v.isList():
		_, item := v.unwrap()
		f.reach(call.Site, item.storedUnder(inSet))
	case function == "Object.create" && position == 0: // the result inherits the container's contents
		f.reach(call.Site, v)
	case position == asThis && v.isContainer() && owner == "Array.prototype" && name == "slice":
		f.containerMethod(call, name, v)
	case position == asThis && !v.isContainer():
		f.standardMethod(call, name, v)
	case function == "Array.prototype.push" && position >= 0:
		f.storeIn(call.Site.To(call.This), anyIndex, v)
	case !isReflection || position < 0:
		f.record.escape(call.Site, v)
	case position == 0 && !v.isContainer():
		f.reflectOn(name, call, v)
	case position == 0:
		f.reflectOnContainer(name, call, v)
	case name == "setPrototypeOf":
		f.inherit(call.Site, v)
	case !v.isContainer() && (name == "assign" || name == "construct"):
		// It becomes a source of properties or new.target, and stays as it is.
	case v.isContainer() && name == "assign":
		key, inner := v.unwrap()
		f.storeIn(call.Site.To(call.Arguments), key, inner)
		f.reach(call.Site, v)
	case name == "defineProperty" && position == 2:
		f.defineAs(call, v)
	default:
		f.record.escape(call.Site, v)
	}
}

// readOnlyFunctions are the built-in functions that neither change nor keep what they are given.
var readOnlyFunctions = standard.Words(`Boolean Number String captureStackTrace getOwnPropertyNames
	getOwnPropertySymbols has hasOwn hasOwnProperty includes indexOf is isArray isExtensible isFrozen isPrototypeOf
	isSealed isView keys ownKeys propertyIsEnumerable stringify toString __lookupGetter__ __lookupSetter__`)

// reflectOn follows a built-in into a function of Object or Reflect, as its first argument.
func (f *tracker) reflectOn(function string, call origin.Call, v value) {
	site := call.Site
	switch function {
	case "get", "getOwnPropertyDescriptor":
		for _, inner := range f.read(site, f.argument(call, 1, v), v) {
			if function != "get" {
				inner = inner.storedUnder("value")
			}
			f.reach(site, inner)
		}
		return
	case "getPrototypeOf":
		f.reach(site, value{object: standard.PrototypeOf(v.object)})
		return
	case "apply", "construct", "entries", "values", "getOwnPropertyDescriptors":
		f.record.escapeByName(site, v) // the result may lead to its prototype or its constructor
		return
	case "set":
		f.record.write(site, v.object, f.argument(call, 1, v), Adds)
	case "deleteProperty":
		f.record.write(site, v.object, f.argument(call, 1, v), 0)
	case "defineProperty":
		descriptor, _ := call.Argument(2)
		f.record.write(site, v.object, f.argument(call, 1, v), effectOfDescriptor(descriptor))
	case "defineProperties":
		f.copyInto(call, v, anyEffect)
	case "assign":
		f.copyInto(call, v, Adds)
	case "setPrototypeOf":
		f.record.write(site, v.object, []origin.Value{{Kind: origin.Constant, Text: "__proto__"}}, 0)
	case "freeze":
		f.record.write(site, v.object, anyKey, Intercepts)
	case "Object", "seal", "preventExtensions":
	default:
		f.record.escape(site, v)
	}
	f.reach(site, v)
}

func (f *tracker) reflectOnContainer(function string, call origin.Call, v value) {
	switch _, inner := v.unwrap(); function {
	case "Object", "assign", "defineProperty", "defineProperties", "freeze", "seal", "preventExtensions", "setPrototypeOf":
		f.reach(call.Site, v)
	case "values":
		f.reach(call.Site, inner.storedUnder(anyIndex))
	case "getPrototypeOf", "set", "deleteProperty":
	default:
		f.record.escape(call.Site, v)
	}
}

// defineAs follows the contents of a descriptor into the object of Object.defineProperty(object, key, descriptor).
func (f *tracker) defineAs(call origin.Call, descriptor value) {
	field, inner := descriptor.unwrap()
	if step, result := inner.unwrap(); field == "get" && step == returned {
		inner = result
	}
	if !descriptor.isContainer() {
		return
	}
	m := call.Site.Module
	key, ok := m.Specifier(m.At(call.Arguments).Next)
	if !ok {
		key = AnyKey
	}
	f.storeIn(call.Site.To(call.Arguments), key, inner)
}

// copyInto writes the keys of the other arguments to v. They are known only for an object literal in the call itself.
func (f *tracker) copyInto(call origin.Call, v value, effect Effect) {
	m := call.Site.Module
	unknownKey := []origin.Value{{}}
	if call.Arguments == 0 || call.Each != 0 {
		f.record.write(call.Site, v.object, unknownKey, effect)
		return
	}
	for source := range m.List(m.At(call.Arguments).Next) {
		if m.At(source).Kind != syntax.Object {
			f.record.write(call.Site, v.object, unknownKey, effect)
			continue
		}
		for property := range m.List(m.At(source).A) {
			keys := unknownKey
			if m.At(property).Kind == syntax.Property {
				keys = f.viewFor(v).Keys(call.Site.To(property))
			}
			f.record.write(call.Site, v.object, keys, effect)
		}
	}
}

// effectOfDescriptor knows the descriptor of a polyfill: { value: f, writable: true, configurable: true }.
func effectOfDescriptor(descriptor origin.Place) Effect {
	m, effect := descriptor.Module, Intercepts
	if descriptor.Syntax().Kind != syntax.Object {
		return anyEffect
	}
	for property := range m.List(descriptor.Syntax().A) {
		key, isPlain := m.PlainKey(property)
		switch given := m.At(m.At(property).B).Kind; {
		case !isPlain:
			return anyEffect
		case key == "enumerable" && given != syntax.False:
			effect |= Adds
		case key == "get" || key == "set":
			effect |= Accessor
		case key == "writable" && given == syntax.True:
			effect &^= Intercepts
		}
	}
	return effect
}
