package interp

import (
	"math"
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// standard is what the interpreter knows of a standard object. A member that is not listed is unknown.
//
// To model another function, add it where its object is made in one of the files std_*.go, as
// addObjectQueries does for Object.isFrozen:
//
//	constructor.method("isFrozen", func(r *realm, this model.Value, arguments arguments) model.Value { ... })
//
// It has to bail out (bailout.go) on every argument that it does not handle exactly as ECMA-262 says. Any
// argument may be Undecided. It reaches objects only through r.objects, which records what the part depends
// on, and tests or compares them only as operators.go does, which knows what an engine may lack. Package
// constant has the operations on primitives. Whether the bundle has replaced the function is checked before it
// is called. Append .postES5() unless ES5 has it.
type standard struct {
	object  *model.Object
	name    string // as package patches names it
	members map[string]model.Value

	call      native
	construct func(r *realm, arguments arguments, newTarget *model.Object) model.Value

	// arguments, if it is not 0, says that a function ignores this, and reads at most that many arguments.
	arguments int
	isPostES5 bool // an engine with only ES5 lacks it
	// hasGetters says that reading a member that is not listed could throw, as Map.prototype.size does.
	hasGetters bool
	// acceptsKeys says that it has no setter and no read-only member, apart from those of a function.
	acceptsKeys bool
	// refusedKeys, if it is set, are more exceptions to that, and so is every symbol.
	refusedKeys map[string]bool
	// exactPrototype says that object.Proto is its prototype, and not one further up.
	exactPrototype bool
	// isPlaceholder marks an object that represents an uncertain prototype, and must never become a value.
	// orAncestor is the placeholder for "this object or one of its prototypes". Nothing can be read through it.
	isPlaceholder bool
	orAncestor    *standard
}

// native is the model of a standard function.
type native func(r *realm, this model.Value, arguments arguments) model.Value

// arguments are those of a call.
type arguments []model.Value

// at returns an argument, or undefined.
func (a arguments) at(i int) model.Value {
	if i < len(a) {
		return a[i]
	}
	return model.Undefined
}

// from returns the arguments from i on.
func (a arguments) from(i int) arguments { return a[min(i, len(a)):] }

// standards lists all standard objects. They are made when the program starts, and never change.
var standards []*standard

var (
	globalObject      = newStandard(patches.Global, nil)
	objectPrototype   = newStandard("Object.prototype", nil)
	functionPrototype = newStandard("Function.prototype", objectPrototype)
	arrayPrototype    = newStandard("Array.prototype", objectPrototype)
	stringPrototype   = newStandard("String.prototype", objectPrototype)
	regExpPrototype   = newStandard("RegExp.prototype", objectPrototype)
	symbolConstructor = newStandard("Symbol", functionPrototype)

	arrayIteratorPrototype = newStandard("%ArrayIteratorPrototype%", objectPrototype)
	// unmodelledPrototype stands for any prototype that nothing is known about.
	unmodelledPrototype = newStandard("", nil)
)

var (
	// objectKeys and functionKeys are all the keys of Object.prototype, and of a function or its prototype.
	objectKeys = keySet(`__proto__ __defineGetter__ __defineSetter__ __lookupGetter__ __lookupSetter__ constructor
		hasOwnProperty isPrototypeOf propertyIsEnumerable toLocaleString toString valueOf`)
	functionKeys = keySet(`apply arguments bind call caller length name prototype toString`)
	// baseOnlyKeys are keys that no standard object other than those two prototypes has.
	baseOnlyKeys = keySet(`apply bind call hasOwnProperty isPrototypeOf propertyIsEnumerable __esModule`)
)

func init() {
	globalObject.members["undefined"] = model.Undefined
	globalObject.members["NaN"] = model.Of(constant.OfNumber(math.NaN()))
	globalObject.members["Infinity"] = model.Of(constant.OfNumber(math.Inf(1)))
	globalObject.members["globalThis"], globalObject.hasGetters = model.OfObject(globalObject.postES5().object), true
	objectPrototype.exactPrototype, functionPrototype.exactPrototype, arrayPrototype.exactPrototype = true, true, true
	objectPrototype.acceptsKeys, functionPrototype.acceptsKeys = true, true
	functionPrototype.object.Class = model.StandardFunction
	regExpPrototype.hasGetters, unmodelledPrototype.hasGetters = true, true
	addObject()
	addFunction()
	addArray()
	addString()
	addNumbers()
	addBoolean()
	addSymbol()
	addCollections()
	addTypedArrays()
	addErrors()
	addRegExp()
	addOthers()

	unmodelledPrototype.isPlaceholder = true
	for _, s := range standards {
		if s.acceptsKeys {
			s.orAncestor = newStandard(s.name, s)
			s.orAncestor.isPlaceholder, s.orAncestor.hasGetters, s.orAncestor.acceptsKeys = true, true, true
		}
	}
}

func keySet(names string) map[string]bool {
	set := map[string]bool{}
	for name := range strings.FieldsSeq(names) {
		set[name] = true
	}
	return set
}

func newStandard(name string, proto *standard) *standard {
	o := &model.Object{Class: model.StandardObject, Standard: int16(len(standards)), ExportsOf: model.NoModule}
	if proto != nil {
		o.Proto = proto.object
	}
	s := &standard{object: o, name: name, members: map[string]model.Value{}}
	standards = append(standards, s)
	return s
}

func standardOf(o *model.Object) *standard { return standards[o.Standard] }

// addNamespace adds a global object such as Math.
func addNamespace(name string) *standard {
	s := newStandard(name, objectPrototype)
	globalObject.members[name] = model.OfObject(s.object)
	return s
}

// addConstructor adds a global constructor. It can be neither called nor constructed until it is told
// how. A nil prototype stands for one of which nothing is known.
func addConstructor(name string, prototype *standard) *standard {
	if prototype == nil {
		prototype = newStandard(name+".prototype", objectPrototype)
		prototype.hasGetters = true
	}
	s := globalObject.method(name, nil)
	s.object.Constructs, s.members["prototype"] = true, model.OfObject(prototype.object)
	return s
}

// method adds a function to a standard object.
func (s *standard) method(key string, call native) *standard {
	function := newStandard(strings.TrimPrefix(s.name+".", patches.Global+".")+key, functionPrototype)
	function.object.Class, function.call = model.StandardFunction, call
	s.members[key] = model.OfObject(function.object)
	return function
}

// postES5 says that ES5 lacks the object, so that no test of it is decided.
func (s *standard) postES5() *standard {
	s.isPostES5 = true
	return s
}

// arity says that a function ignores this, and reads at most that many arguments. It matters for one that a
// self-replacing function may pick, or that is called as an export: lib.isArray(x).
func (s *standard) arity(arguments int) *standard {
	s.arguments = arguments
	return s
}

// isPostES5 reports whether an older engine could have something else in the place of v.
func isPostES5(v model.Value) bool {
	if v.Kind == model.Symbol {
		return isWellKnownSymbol(v.Text)
	}
	return v.Kind == model.Known && v.Object.IsStandard() && standardOf(v.Object).isPostES5
}

// ObjectPrototype returns the model's Object.prototype.
func ObjectPrototype() *model.Object { return objectPrototype.object }

// StandardName returns the path from the global object to a standard one.
func StandardName(o *model.Object) string { return standardOf(o).name }

// IgnoresThis reports whether o is a standard function that is known to do the same with any receiver.
func IgnoresThis(o *model.Object) bool { return o.IsStandard() && standardOf(o).arguments > 0 }
