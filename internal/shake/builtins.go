package shake

import (
	"math"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/analysis"
)

// builtin is what the interpreter knows of a standard object. These are shared, and never change.
type builtin struct {
	members map[string]value
	native  func(m *machine, this value, arguments []value) value
	make    func(m *machine, arguments []value) value
	modern  bool // an engine with only ES5 lacks it
	// readable says that reading any of its properties has no effect, and plainKeys that an object
	// which inherits from it can be assigned any key.
	readable, plainKeys bool
	subclassable        bool
}

var (
	objectPrototype   = namespace(nil)
	functionPrototype = namespace(objectPrototype)
	arrayPrototype    = namespace(objectPrototype)
	stringPrototype   = namespace(objectPrototype)
	regExpPrototype   = &object{class: builtinObject, builtin: &builtin{members: map[string]value{}}}
	// exoticPrototype stands for any prototype that nothing is known about, so it is never a value.
	exoticPrototype = &object{class: builtinObject, builtin: &builtin{}}
	globals         = map[string]value{}

	objectKeys = keySet(`__proto__ __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ constructor
		hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`)
	functionKeys = keySet(`apply arguments bind call caller length name prototype toString`)
)

func keySet(names string) map[string]bool {
	set := map[string]bool{}
	for name := range strings.FieldsSeq(names) {
		set[name] = true
	}
	return set
}

func namespace(proto *object) *object {
	return &object{class: builtinObject, proto: proto, builtin: &builtin{members: map[string]value{}, readable: true}}
}

type nativeFunc = func(m *machine, this value, arguments []value) value

func native(call nativeFunc) *object {
	o := namespace(functionPrototype)
	o.native = call
	return o
}

func (o *object) add(name string, call nativeFunc) *object {
	method := native(call)
	o.members[name] = valueOf(method)
	return method
}

func cannot(*machine, value, []value) value { return abort() }

// addConstructor adds a global constructor, which is neither called nor constructed until it is told how.
func addConstructor(name string, prototype *object, modern bool) *object {
	o := native(cannot)
	if prototype == nil { // one of its own, of which nothing is known
		prototype = &object{class: builtinObject, builtin: &builtin{}}
	}
	o.constructs, o.modern, o.members["prototype"] = true, modern, valueOf(prototype)
	globals[name] = valueOf(o)
	return o
}

func (m *machine) global(name string) value {
	v, ok := globals[name]
	abortIf(!ok || m.patched[name])
	abortIf(m.alone && v.kind == known && v.object.modern) // the module may be required only where the engine has it
	return v
}

// mayBeAdded reports whether the bundle may add a key to the prototype of all objects or functions.
func (m *machine) mayBeAdded(key string) bool {
	return m.patched != nil && (m.patched[key] || m.patched[analysis.PatchedAnyKey])
}

// getOfBuiltin reads a property of a standard object, or one that receiver inherits from it.
func (m *machine) getOfBuiltin(o *object, key string, receiver value) value {
	abortIf(m.patched[key])
	if o.class == opaqueObject {
		abortIf(o.proto != regExpPrototype || key != "source" || receiver.object != o)
		return value{kind: somePrimitive}
	}
	if v, ok := o.members[key]; ok {
		return v
	}
	inherited := receiver.object != o
	if v, ok := functionPrototype.members[key]; ok && o.native != nil {
		return v
	}
	if v, ok := objectPrototype.members[key]; ok && o.readable {
		return v
	}
	standard := objectKeys[key] || o != objectPrototype && functionKeys[key]
	if inherited && !standard && (o == objectPrototype || o == functionPrototype || o == arrayPrototype && key == "__esModule") && (key == "" || key[:1] != symbolPrefix) {
		abortIf(m.mayBeAdded(key))
		abortIf(m.alone && !strings.HasPrefix(key, "__")) // another module may add it first, unless it is a compiler's
		return value{}
	}
	abortIf(!o.readable || m.alone || key == "__proto__" || key == "caller" || key == "arguments" || key != "" && key[:1] == symbolPrefix)
	return value{kind: unknown}
}

func init() {
	globals["undefined"] = value{}
	globals["NaN"], globals["Infinity"] = value{kind: number, number: math.NaN()}, value{kind: number, number: math.Inf(1)}
	objectPrototype.plainKeys, functionPrototype.plainKeys = true, true
	functionPrototype.native = cannot
	addObject()
	addFunction()
	addArray()
	addPrimitives()
	addCollections()
}

// computes is a function of primitives whose result is not worked out.
func computes(m *machine, this value, arguments []value) value {
	for _, v := range arguments {
		mustBePrimitive(v)
	}
	return value{kind: somePrimitive}
}

func addPrimitives() {
	mathematics := namespace(objectPrototype)
	globals["Math"] = valueOf(mathematics)
	for name := range keySet(`abs acos asin atan atan2 ceil cos exp floor log max min pow round sin sqrt tan`) {
		mathematics.add(name, computes)
	}
	for name := range keySet(`E LN2 LN10 LOG2E LOG10E PI SQRT1_2 SQRT2`) {
		mathematics.members[name] = value{kind: somePrimitive}
	}
	globals["parseInt"], globals["parseFloat"], globals["JSON"] = valueOf(native(computes)), valueOf(native(computes)), valueOf(namespace(objectPrototype))

	numbers := addConstructor("Number", nil, false)
	numbers.native = computes
	for name := range keySet(`EPSILON MAX_SAFE_INTEGER MAX_VALUE MIN_SAFE_INTEGER MIN_VALUE NEGATIVE_INFINITY POSITIVE_INFINITY`) {
		numbers.members[name] = value{kind: somePrimitive}
	}
	constructor := addConstructor("String", stringPrototype, false)
	constructor.native = func(m *machine, _ value, arguments []value) value {
		abortIf(len(arguments) == 0)
		return m.toText(arguments[0])
	}
	constructor.add("fromCharCode", computes)
	addStringMethods()

	// Babel tests Reflect.construct with Boolean.prototype.valueOf.call(Reflect.construct(Boolean, ...)).
	booleanPrototype := namespace(objectPrototype)
	booleans := addConstructor("Boolean", booleanPrototype, false)
	booleans.subclassable = true
	booleans.make = func(m *machine, arguments []value) value {
		abortIf(len(arguments) > 0)
		return valueOf(m.newObject(opaqueObject, booleanPrototype))
	}
	booleanPrototype.add("valueOf", func(_ *machine, this value, _ []value) value {
		abortIf(this.kind != known || this.object.class != opaqueObject || this.object.proto != booleanPrototype)
		return boolOf(false)
	})

	symbols := addConstructor("Symbol", nil, true)
	symbols.constructs = false
	symbols.native = func(m *machine, _ value, arguments []value) value {
		mustBePrimitive(argument(arguments, 0))
		m.serial++
		return value{kind: symbol, text: symbolPrefix + strconv.Itoa(int(m.unit)) + "." + strconv.Itoa(m.serial)}
	}
	symbols.add("for", func(m *machine, _ value, arguments []value) value {
		return value{kind: symbol, text: symbolPrefix + "for " + m.toKey(m.toText(argument(arguments, 0)))}
	}).modern = true
	for name := range keySet(`asyncIterator hasInstance iterator species toPrimitive toStringTag`) {
		symbols.members[name] = value{kind: symbol, text: symbolPrefix + name}
	}
}

// addCollections adds the objects that can be made, but are not looked into.
func addCollections() {
	opaque := func(m *machine, held []value) value {
		o := m.newObject(opaqueObject, exoticPrototype)
		o.items = held
		return valueOf(o)
	}
	for name := range keySet(`Map Set WeakMap WeakSet`) {
		addConstructor(name, nil, true).make = func(m *machine, arguments []value) value {
			if len(arguments) == 0 {
				return opaque(m, nil)
			}
			abortIf(name != "Set" && name != "Map")
			items := m.iterate(arguments[0])
			for i := 0; name == "Map" && i < len(items); i++ {
				m.iterate(items[i])
			}
			return opaque(m, items)
		}
	}
	for name := range keySet(`ArrayBuffer Float32Array Float64Array Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array`) {
		addConstructor(name, nil, true).make = func(m *machine, arguments []value) value {
			abortIf(len(arguments) > 1)
			if size := argument(arguments, 0); size.kind == known && name != "ArrayBuffer" {
				computes(m, value{}, m.iterate(size))
			} else {
				abortIf(size.kind != undefined && (size.kind != number || !(size.number >= 0 && size.number <= 1<<20)))
			}
			return opaque(m, nil)
		}
	}
	for name := range keySet(`Error EvalError RangeError ReferenceError SyntaxError TypeError URIError`) {
		prototype := namespace(objectPrototype)
		prototype.plainKeys = true
		addConstructor(name, prototype, false)
	}
	addConstructor("Date", namespace(objectPrototype), false)
	addConstructor("RegExp", regExpPrototype, false)
	addConstructor("Promise", nil, true)
	proxy := native(cannot)
	proxy.modern, globals["Proxy"] = true, valueOf(proxy)
}
