package shake

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// A factory is open if all code that requires it only follows keys of its exports, tests them or calls them:
//
//	function later() { require('./lazy').used() }
//	var b = require('./b'); exports.f = function () { b.g() }   // in a cycle
//
// Each such reference is a demand. The exports of an open factory are modelled, so what no demand leads to
// can go. When the factory runs is not known, and nor is which demands can be made by then. So all of
// them count as unknown code that can run at any time, from before its first part. That also covers one that
// is made while the factory runs, or after it has thrown. Nothing is forwarded out of a factory.
//
// The constant that holds such a require has an unknown value in the model, although the object has not
// escaped. That is safe because each mention of the constant is a demand too.

// demand is a reference of another module, or of the factory's own.
type demand struct{ module, ref int32 }

// openFactories is fixed before the load, and shared by its forks.
type openFactories struct {
	demands map[int32][]demand // by the factory's module; nil for one that is not open
	byRef   map[int32]int32    // the module that a demand is made of, by the number of its reference
}

func findOpenFactories(p *plan.Plan) openFactories {
	open := openFactories{map[int32][]demand{}, map[int32]int32{}}
	for _, region := range p.Regions[plan.BundleRegion+1:] {
		facts := p.Modules[region.Module].Facts
		if isPlainCommonJS(facts) && facts.WrapCause.Code == "" && !facts.ModuleEscapes {
			open.demands[region.Module] = []demand{}
		}
	}
	for _, m := range p.Exported {
		delete(open.demands, m)
	}
	for m := 0; m < len(p.Modules) && len(open.demands) > 0; m++ {
		if p.Modules[m].Reached {
			open.addDemands(p, int32(m))
		}
	}
	for factory, demands := range open.demands {
		for _, d := range demands {
			open.byRef[p.Places[d.module].FirstRef+d.ref] = factory
		}
	}
	return open
}

func isPlainCommonJS(facts *analysis.Module) bool {
	return !facts.IsES && facts.Wrapping == analysis.Unwrapped
}

func (open openFactories) has(module int32) bool { return open.demands[module] != nil }

// addDemands adds those of a module, and closes the factories that it gets at in any other way.
func (open openFactories) addDemands(p *plan.Plan, m int32) {
	module, requiresAny := &p.Modules[m], false
	for _, entry := range module.Table {
		delete(open.demands, entry.Module)
	}
	for site, target := range module.Targets {
		if !isPlainCommonJS(module.Facts) || module.Facts.Sites[site].IsImport() {
			delete(open.demands, target.Module)
		}
		requiresAny = requiresAny || open.has(target.Module)
	}
	if !requiresAny {
		return
	}
	facts := module.Facts
	held, stored := facts.RequiresByBinding(), map[*analysis.Ref]bool{}
	for _, required := range held {
		stored[required] = true
	}
	for i := range facts.Refs {
		ref := &facts.Refs[i]
		required := held[ref.Binding]
		if ref.Binding == 0 {
			required = ref
		} else if required == nil || ref.Flags&analysis.Declares != 0 {
			continue
		}
		site := required.Site
		factory := module.Targets[site].Module
		switch {
		case !open.has(factory), ref.Binding == 0 && facts.Sites[site].Discarded:
		case ref.Binding == 0 && p.Root(m, ref).Form != plan.Called, ref.Steps == 0 && ref.Use == analysis.UseValue && !stored[ref]:
			delete(open.demands, factory)
		case !stored[ref]:
			open.demands[factory] = append(open.demands[factory], demand{m, int32(i)})
		}
	}
}

// demandOn returns where a demand's route starts, and the route. It counts as the factory's own code, so
// it can follow a getter to a variable there.
func (w *world) demandOn(factory int32, module *model.Module, ref *analysis.Ref) (*model.Location, route) {
	r := route{keys: module.Facts.Path(ref), use: ref.Use, unit: w.plan.PrologueUnit(factory), conditional: true}
	return w.variableOf(factory, analysis.BindModuleExports), r
}

// makeDemands lets unknown code make all demands of a module that is about to start.
func (e *escaper) makeDemands(factory int32) {
	for _, d := range e.world.open.demands[factory] {
		module := &e.world.modules[d.module]
		ref := &module.Facts.Refs[d.ref]
		e.cause = plan.Cause{Code: "escapes", Module: d.module, Offset: ref.Start}
		e.router.start(e.world.demandOn(factory, module, ref))
	}
}

// A factory that assigns module.exports keeps it on a real module object. If it is open, only its helper
// sees that object, so the model can treat module.exports as a variable. The output has none: it is a box.

// boxOf returns the symbol that the model uses for module.exports of a module, and whether that is a box.
func (w *world) boxOf(module int32) (box plan.Symbol, isBox bool) {
	place := &w.plan.Places[module]
	return plan.Symbol(place.FirstSymbol + analysis.BindModuleExports), place.Boxed && w.open.has(module)
}

func (w *world) isBox(symbol plan.Symbol) bool {
	if len(w.open.demands) == 0 || int(symbol) >= len(w.owners) {
		return false
	}
	box, isBox := w.boxOf(w.owners[symbol])
	return isBox && box == symbol
}
