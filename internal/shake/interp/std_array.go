package interp

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

func addArray() {
	constructor := addConstructor("Array", arrayPrototype)
	constructor.call = func(r *realm, _ model.Value, arguments arguments) model.Value {
		if len(arguments) != 1 {
			return r.objects.newArray(slices.Clone(arguments))
		}
		const maxLength = 255
		length, ok := wholeNumber(arguments[0])
		bailOutIf(!ok || length > maxLength, notModelled)
		r.tx.spend(length)
		return r.objects.newArray(slices.Repeat([]model.Value{{Kind: model.Hole}}, length))
	}
	constructor.construct = withoutSubclasses(constructor, constructor.call)
	constructor.method("isArray", func(_ *realm, _ model.Value, arguments arguments) model.Value {
		return model.OfBool(isArray(arguments.at(0)))
	}).arity(1)
	addArrayLoops(constructor)
	addReduce()
	addArrayCopies(constructor)
	addArrayChanges()
}

func isArray(v model.Value) bool {
	if v.Kind != model.Known {
		bailOutIf(v.Kind == model.Unknown, "asks whether a value that is not known is an array")
		return false
	}
	mayBeEither := v.Object.Class == model.LargeLiteral || v.Object.Class == model.TypedArray // see typedOrPlain
	bailOutIf(mayBeEither, "looks into an object that is not modelled")
	return v.Object.Class == model.Array || v.Object == arrayPrototype.object
}

// wholeNumber reports whether v is 0, 1, 2 and so on.
func wholeNumber(v model.Value) (n int, ok bool) {
	if !v.Is(constant.Number) || v.Number < 0 || v.Number != math.Trunc(v.Number) {
		return 0, false
	}
	return int(min(v.Number, math.MaxInt32)), true
}

// mustMakePlainArrays is for a method that asks this.constructor[Symbol.species] what to make.
func mustMakePlainArrays(r *realm, constructor *standard) {
	r.objects.mustBeStandard(arrayPrototype, "constructor")
	r.objects.mustBeStandard(constructor, model.SymbolKey("species"))
}

func addArrayLoops(constructor *standard) {
	// each calls the callback for every element, and passes each result to visit.
	each := func(r *realm, this model.Value, arguments arguments, visit func(item, result model.Value)) {
		items := r.objects.items(this)
		bailOutIf(!arguments.at(0).Callable(), "calls a function that is not known")
		check := r.objects.watchItems(this.Object, items)
		for i, item := range items {
			result := r.calls.call(arguments[0], arguments.at(1), []model.Value{item, model.OfInt(i), this})
			check()
			visit(item, result)
		}
	}
	arrayPrototype.method("forEach", func(r *realm, this model.Value, arguments arguments) model.Value {
		each(r, this, arguments, func(_, _ model.Value) {})
		return model.Undefined
	})
	arrayPrototype.method("map", func(r *realm, this model.Value, arguments arguments) model.Value {
		mustMakePlainArrays(r, constructor)
		var results []model.Value
		each(r, this, arguments, func(_, result model.Value) { results = append(results, result) })
		return r.objects.newArray(results)
	})
	arrayPrototype.method("filter", func(r *realm, this model.Value, arguments arguments) model.Value {
		mustMakePlainArrays(r, constructor)
		var chosen []model.Value
		each(r, this, arguments, func(item, result model.Value) {
			if r.engine.truthy(result) {
				chosen = append(chosen, item)
			}
		})
		return r.objects.newArray(chosen)
	})
}

func addReduce() {
	arrayPrototype.method("reduce", func(r *realm, this model.Value, arguments arguments) model.Value {
		items := r.objects.items(this)
		bailOutIf(len(arguments) < 2 || !arguments[0].Callable(), notModelled)
		check, result := r.objects.watchItems(this.Object, items), arguments[1]
		for i, item := range items {
			result = r.calls.call(arguments[0], model.Undefined, []model.Value{result, item, model.OfInt(i), this})
			check()
		}
		return result
	})
}

func addArrayCopies(constructor *standard) {
	arrayPrototype.method("concat", func(r *realm, this model.Value, arguments arguments) model.Value {
		mustMakePlainArrays(r, constructor)
		bailOutIf(!isArray(this), notModelled)
		var items []model.Value
		for _, v := range slices.Concat([]model.Value{this}, arguments) {
			if v.Kind == model.Known {
				mustLackKey(r.objects, v.Object, model.SymbolKey("isConcatSpreadable"))
			}
			if isArray(v) {
				items = append(items, r.objects.items(v)...)
			} else {
				items = append(items, v)
			}
		}
		return r.objects.newArray(items)
	})
	arrayPrototype.method("slice", func(r *realm, this model.Value, arguments arguments) model.Value {
		mustMakePlainArrays(r, constructor)
		items := r.objects.items(this)
		from, ok := wholeNumber(arguments.at(0))
		bailOutIf(len(arguments) > 1 || !ok && !arguments.at(0).IsUndefined(), notModelled)
		return r.objects.newArray(items[min(from, len(items)):])
	})
	arrayPrototype.method("indexOf", func(r *realm, this model.Value, arguments arguments) model.Value {
		bailOutIf(len(arguments) != 1, notModelled)
		return model.OfInt(slices.IndexFunc(r.objects.items(this), func(item model.Value) bool {
			return r.engine.truthy(equality(r.engine, syntax.OpStrictEq, item, arguments[0]))
		}))
	})
	arrayPrototype.method("join", func(r *realm, this model.Value, arguments arguments) model.Value {
		return computesPrimitive(r, this, append(r.objects.items(this), arguments...))
	})
}

// mustLackKey bails out unless neither o nor its prototypes have a key that no standard object has.
func mustLackKey(s *objects, o *model.Object, key string) {
	for ; o != nil && !o.IsStandard(); o = s.prototypeOf(o) {
		bailOutIf(s.own(o, key) != nil, notModelled)
	}
	bailOutIf(changesAnywhere(s.patches, o, key), notModelled)
}

func addArrayChanges() {
	arrayPrototype.method("push", func(r *realm, this model.Value, arguments arguments) model.Value {
		array := asObject(this)
		r.objects.willChangeItems(array)
		for _, v := range arguments {
			r.objects.setItem(array, strconv.Itoa(len(array.Items)), v)
		}
		return model.OfInt(len(array.Items))
	})
	arrayPrototype.method("reverse", func(r *realm, this model.Value, _ arguments) model.Value {
		items := r.objects.items(this)
		r.objects.willChangeItems(this.Object)
		slices.Reverse(items)
		this.Object.Items = items
		return this
	})
	arrayPrototype.method("sort", func(r *realm, this model.Value, arguments arguments) model.Value {
		items := r.objects.items(this)
		sortsAsBytes := !slices.ContainsFunc(items, func(v model.Value) bool { return !isASCIIString(v) })
		bailOutIf(len(arguments) > 0 || !sortsAsBytes, notModelled)
		r.objects.willChangeItems(this.Object)
		slices.SortStableFunc(items, func(a, b model.Value) int { return strings.Compare(a.Text, b.Text) })
		this.Object.Items = items
		return this
	})
}
