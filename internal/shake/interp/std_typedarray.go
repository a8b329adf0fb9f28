package interp

import (
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	builtins "github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// A typed array can be made and filled, but its elements are not kept, so they cannot be read.

// typedOrPlain holds, by the name of a typed array's constructor, what stands for the value of
//
//	typeof Float32Array !== 'undefined' ? Float32Array : Array
//
// Every modelled operation on a typed array is also free of side effects on a plain array. The value can only
// be used with new.
var typedOrPlain = map[string]*standard{}

func addTypedArrays() {
	shared, sharedPrototype := newStandard(builtins.TypedArray, functionPrototype), newStandard(builtins.TypedArray+".prototype", objectPrototype)
	shared.acceptsKeys, shared.refusedKeys = true, keySet(`BYTES_PER_ELEMENT`)
	sharedPrototype.acceptsKeys, sharedPrototype.refusedKeys = true, keySet(`BYTES_PER_ELEMENT buffer byteLength byteOffset length`)
	for name := range strings.FieldsSeq(`Float32Array Float64Array Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array`) {
		prototype := newStandard(name+".prototype", sharedPrototype)
		prototype.hasGetters, prototype.acceptsKeys = true, true
		constructor := addConstructor(name, prototype).postES5()
		constructor.object.Proto, constructor.acceptsKeys = shared.object, true
		constructor.construct = withoutSubclasses(constructor, newTypedArray)

		either := newStandard(name, standardOf(globalObject.members["Array"].Object)).postES5() // so a change to either counts
		either.object.Class, either.object.Constructs, either.hasGetters = model.StandardFunction, true, true
		either.construct = withoutSubclasses(either, newTypedArray)
		typedOrPlain[name] = either
	}
}

func newTypedArray(r *realm, _ model.Value, arguments arguments) model.Value {
	switch {
	case len(arguments) == 0:
	case arguments[0].Kind == model.Known:
		computesPrimitive(r, model.Undefined, r.objects.iterate(arguments[0]))
	default:
		mustBeSmallSize(arguments)
	}
	array := r.tx.newObject(model.TypedArray, unmodelledPrototype.object)
	array.Items = arguments // of which a plain array would hold the first
	return model.OfObject(array)
}

// setElement is array[key] = v. An index beyond the end is ignored, in strict code too.
func (s *objects) setElement(array *model.Object, key string, v model.Value) {
	_, isIndex := arrayIndex(key)
	bailOutIf(!isIndex, "gives a typed array a property")
	mustConvertSafely(v)
	s.mustInheritNoIndex(arrayPrototype.object, key) // see typedOrPlain
	s.willChangeElements(array)
}

// typedArrayFallback returns the value of a Conditional, if it is one of typedOrPlain.
func (e *evaluator) typedArrayFallback(n *syntax.Node) (model.Value, bool) {
	if n.Kind != syntax.Conditional {
		return model.Undefined, false
	}
	typed, plain, isPresent := n.B, n.C, true
	if isGlobal(e.tree, typed, "Array") {
		typed, plain, isPresent = plain, typed, false
	}
	if !isGlobal(e.tree, plain, "Array") || e.tree.At(typed).Kind != analysis.NodeGlobal {
		return model.Undefined, false
	}
	name := e.tree.Names[e.tree.At(typed).Name]
	either := typedOrPlain[name]
	if either == nil || !e.onlyTestsFor(n.A, isPresent, name) {
		return model.Undefined, false
	}
	e.objects.global("Array") // both have to be standard
	e.objects.global(name)
	return model.OfObject(either.object), true
}
