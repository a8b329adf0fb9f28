package interp

import (
	"slices"

	"github.com/packflat/packflat/internal/model"
)

// indirectCallCost ends a chain such as f.call.call.call(...), which enters no function of the bundle.
const indirectCallCost = 8

func addFunction() {
	addConstructor("Function", functionPrototype)
	functionPrototype.method("call", func(r *realm, this model.Value, arguments arguments) model.Value {
		r.journal.pay(indirectCallCost)
		return r.calls.call(this, arguments.at(0), arguments.from(1))
	})
	functionPrototype.method("apply", func(r *realm, this model.Value, arguments arguments) model.Value {
		r.journal.pay(indirectCallCost)
		if arguments.at(1).Nullish() {
			return r.calls.call(this, arguments.at(0), nil)
		}
		return r.calls.call(this, arguments[0], r.objects.items(arguments[1]))
	})
	functionPrototype.method("bind", func(r *realm, this model.Value, arguments arguments) model.Value {
		// Binding reads the target's name and length, for which a function of the bundle could have getters.
		giveUpIf(!this.Callable() || !this.Object.IsStandard(), "binds a function that is not standard")
		r.objects.mustBeStandard(standardOf(this.Object), "name")
		r.objects.mustBeStandard(standardOf(this.Object), "length")
		r.engine.keep(this)
		bound := r.journal.newObject(model.BoundFunction, functionPrototype.object)
		bound.Items = slices.Concat([]model.Value{this, arguments.at(0)}, arguments.from(1))
		return model.OfObject(bound)
	})

	construct := addNamespace("Reflect").modern().method("construct", func(r *realm, _ model.Value, arguments arguments) model.Value {
		r.journal.pay(indirectCallCost)
		newTarget := arguments.at(0)
		if len(arguments) > 2 {
			newTarget = arguments[2]
		}
		return r.calls.construct(arguments.at(0), r.objects.items(arguments.at(1)), asObject(newTarget))
	}).modern()
	// Polyfills mark an incomplete function with "sham", and class helpers ask for it. A real one has none.
	construct.members["sham"] = model.Undefined
}
