package interp

import (
	"strings"

	"github.com/packflat/packflat/internal/model"
)

// This file models the objects that can be made or mentioned, but are not looked into.

// withoutSubclasses returns how a constructor works for `new C()`, but not for a class that extends it.
func withoutSubclasses(constructor *standard, build native) func(*realm, arguments, *model.Object) model.Value {
	return func(r *realm, arguments arguments, newTarget *model.Object) model.Value {
		giveUpIf(newTarget != constructor.object, notModelled)
		return build(r, model.Undefined, arguments)
	}
}

// addOpaque adds a constructor. fill checks the arguments, and returns the values that the object holds on to.
func addOpaque(name string, fill func(r *realm, prototype *standard, arguments arguments) []model.Value) {
	constructor := addConstructor(name, nil).modern()
	prototype := standardOf(constructor.members["prototype"].Object)
	constructor.construct = withoutSubclasses(constructor, func(r *realm, _ model.Value, arguments arguments) model.Value {
		o := r.journal.newObject(model.Opaque, unmodelledPrototype.object)
		if len(arguments) > 0 {
			o.Items = fill(r, prototype, arguments)
		}
		return model.OfObject(o)
	})
}

func addCollections() {
	addOpaque("Set", func(r *realm, prototype *standard, arguments arguments) []model.Value {
		r.objects.mustBeStandard(prototype, "add")
		return r.objects.iterate(arguments[0])
	})
	addOpaque("Map", func(r *realm, prototype *standard, arguments arguments) (held []model.Value) {
		r.objects.mustBeStandard(prototype, "set")
		// It holds what each entry has now, whatever becomes of the entry: new Map([entry]); entry[1] = 0.
		for _, entry := range r.objects.iterate(arguments[0]) {
			giveUpIf(!isArray(entry), notModelled)
			held = append(held, r.objects.get(entry, "0"), r.objects.get(entry, "1"))
		}
		return held
	})
	for _, name := range []string{"WeakMap", "WeakSet"} {
		addOpaque(name, func(*realm, *standard, arguments) []model.Value { return []model.Value{giveUp(notModelled)} })
	}

	addOpaque("ArrayBuffer", func(_ *realm, _ *standard, arguments arguments) []model.Value {
		mustBeSmallSize(arguments)
		return nil
	})
	for name := range strings.FieldsSeq(`Float32Array Float64Array Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array`) {
		addOpaque(name, func(r *realm, _ *standard, arguments arguments) []model.Value {
			if arguments[0].Kind == model.Known {
				computesPrimitive(r, model.Undefined, r.objects.iterate(arguments[0]))
			} else {
				mustBeSmallSize(arguments)
			}
			return nil
		})
	}
}

// mustBeSmallSize gives up unless the only argument is a size that cannot fail to be allocated.
func mustBeSmallSize(arguments arguments) {
	size, ok := wholeNumber(arguments[0])
	giveUpIf(len(arguments) > 1 || !ok || size > 1<<20, notModelled)
}

// addOthers adds what can only be tested for, or inherited from.
func addOthers() {
	errorPrototype := newStandard("Error.prototype", objectPrototype)
	errorPrototype.acceptsKeys = true
	errorConstructor := addConstructor("Error", errorPrototype)
	for name := range strings.FieldsSeq(`EvalError RangeError ReferenceError SyntaxError TypeError URIError`) {
		prototype := newStandard(name+".prototype", errorPrototype)
		prototype.acceptsKeys = true
		addConstructor(name, prototype).object.Proto = errorConstructor.object
	}
	addNamespace("JSON")
	addConstructor("Date", newStandard("Date.prototype", objectPrototype))
	addConstructor("RegExp", regExpPrototype)
	addConstructor("Promise", nil).modern()
	globalObject.method("Proxy", nil).modern()
}
