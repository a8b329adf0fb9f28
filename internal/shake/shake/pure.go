package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// A pure module (graph.Module.Droppable) is promised to have no effects that count unless it is used.
// So its kept parts are live only once it is:
//
//	export const Button = styled('button'); Button.displayName = 'Button'
//
// The model has every pure module run. What is left of the bundle must not show that for one which
// does not, so a module is used as soon as anything that runs depends on any of its parts.

// purity is what the marker knows of pure modules.
type purity struct {
	used   []bool // by module
	called []bool // by unit: what its functions mention has been used. It is nil if no module is pure
}

func newPurity(p *plan.Plan) purity {
	state := purity{used: make([]bool, len(p.Modules))}
	if slices.ContainsFunc(p.Modules, func(m graph.Module) bool { return m.SideEffectFree }) {
		state.called = make([]bool, p.Units)
	}
	return state
}

// waitsForUse reports whether a kept part is not live by itself.
func (k *marker) waitsForUse(module int32, part *analysis.Part) bool {
	return k.world.plan.Modules[module].SideEffectFree && !k.used[module] && part.Kind != analysis.PartImport
}

// use marks the kept parts of a module, if they have been waiting for that.
func (k *marker) use(index int32) {
	if !k.world.plan.Modules[index].SideEffectFree || k.used[index] {
		return
	}
	k.used[index] = true
	own := &k.world.plan.Modules[index]
	if own.Synthetic != nil && !own.UsedWithImporter { // the facade, the loader or the namespace of a pure module
		k.use(own.Synthetic.NamedAfter)
	}
	for _, follower := range k.followersOf(index) {
		k.use(follower)
	}
	if own.UsedWithImporter && !k.liveRegions[k.world.regionOfModule(index)] {
		return // markRegion sees to it, if its factory is ever called
	}
	k.useWhatItReads(index)
	module := &k.world.modules[index]
	for unit := module.FirstUnit; unit < k.world.plan.PrologueUnit(index); unit++ {
		if k.world.units[unit].kept {
			k.unit(unit)
		}
	}
}

// useWhatItReads uses the modules that the top level of a module has relied on, if that one runs. A part
// counts even if it is not live, since it may have no effect only because of what it has read:
//
//	if (!host.hasPlugin) globalThis.plugin = fallback
func (k *marker) useWhatItReads(index int32) {
	own := &k.world.plan.Modules[index]
	if k.called == nil || own.SideEffectFree && !k.used[index] {
		return
	}
	for _, other := range own.RunsWith {
		k.use(other)
	}
	for unit := k.world.modules[index].FirstUnit; unit < k.world.plan.PrologueUnit(index); unit++ {
		state := &k.world.heap.Units[unit]
		if state.Interpreted {
			k.useVariables(unit, 0)
		}
		if state.Needs == nil {
			continue
		}
		for _, access := range state.Needs.Accesses {
			k.useWriters(access.Location)
		}
		for _, called := range state.Needs.Calls {
			if !k.called[called] {
				k.called[called] = true
				k.use(k.world.units[called].module)
				k.useVariables(called, analysis.Nested)
			}
		}
	}
}

// useVariables is useWriters for the variables that a unit mentions inside functions, or else outside.
func (k *marker) useVariables(unit int32, nested analysis.RefFlags) {
	module, part := k.world.partOf(unit)
	if part == nil || part.Kind == analysis.PartImport {
		return
	}
	own := unit - module.FirstUnit
	for refs, i := module.Facts.Units[own].Refs, module.Facts.Units[own].Refs.From; i < refs.To; i++ {
		if ref := &module.Facts.Refs[i]; ref.Unit == own && ref.Flags&(analysis.Nested|analysis.Declares) == nested {
			if root := k.world.root(module, ref); root.Form == plan.Variable {
				k.useWriters(k.world.variable(root.Symbol))
			}
		}
	}
}

// followersOf returns the followers that a module asks for.
func (k *marker) followersOf(module int32) (followers []int32) {
	modules := k.world.plan.Modules
	add := func(target graph.Target) {
		if target.InBundle() && modules[target.Module].UsedWithImporter {
			followers = append(followers, target.Module)
		}
	}
	for _, target := range modules[module].Targets {
		add(target)
	}
	for _, entry := range modules[module].Table {
		add(entry.Target)
	}
	return followers
}

// missingAskers returns the unused followers that ask for a used one to which no used pure module leads.
// That one is live only for what it has left in another module, and may rely on the rest of its package:
//
//	require('./setup'); require('./install-hook')
func (k *marker) missingAskers() (missing []int32) {
	modules := k.world.plan.Modules
	var pending []int32
	for m, isUsed := range k.used {
		if isUsed && !modules[m].UsedWithImporter {
			pending = append(pending, k.followersOf(int32(m))...)
		}
	}
	isLedTo := make([]bool, len(modules))
	for len(pending) > 0 {
		if m := pop(&pending); !isLedTo[m] {
			isLedTo[m], pending = true, append(pending, k.followersOf(m)...)
		}
	}
	isStray := func(m int32) bool { return k.used[m] && !isLedTo[m] }
	for m, isUsed := range k.used {
		if !isUsed && modules[m].UsedWithImporter && slices.ContainsFunc(k.followersOf(int32(m)), isStray) {
			missing = append(missing, int32(m))
		}
	}
	return missing
}

// useForPart is called for each live part. A module must not run by halves, as it would if live code
// found what it has left in another one:
//
//	window.charts = {}; host.hook = function () { return window.charts }
func (k *marker) useForPart(module int32, part *analysis.Part) {
	if part.Kind != analysis.PartImport {
		k.use(module)
	}
}

// passOver is called for each location whose value is relied on, though the output may not mention it.
func (k *marker) passOver(l *model.Location) { k.useWriters(l) }

// useWriters uses the module that declares a location, and those that have written it.
func (k *marker) useWriters(l *model.Location) {
	if k.called == nil || l.WritersUsed {
		return
	}
	l.WritersUsed = true
	if l.Symbol != 0 {
		k.use(k.world.owners[l.Symbol])
	}
	for write := l.Writes; write != nil; write = write.Next {
		if write.Unit != model.NoUnit {
			k.use(k.world.units[write.Unit].module)
		}
	}
}
