package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// A side-effect-free module (graph.Module.SideEffectFree, from sideEffects in package.json) may be dropped if
// it is unused. So its kept parts are live only once it is used:
//
//	export const Button = styled('button'); Button.displayName = 'Button'
//
// The first pass runs every such module. The output must not depend on one that is dropped, so a module counts
// as used as soon as code that runs depends on any of its parts.

// moduleUsage is what the marker knows of side-effect-free modules.
type moduleUsage struct {
	used   []bool // by module
	called []bool // by unit: what its functions mention has been used. It is nil if no module is side-effect-free
	// collects is by unit, and nil like called. It is set for a part that only collects variables, until useWriters has
	// used those.
	collects []bool
	uses     *useLog // nil unless the graph is split
}

func newModuleUsage(w *world) moduleUsage {
	p := w.plan
	state := moduleUsage{used: make([]bool, len(p.Modules))}
	if slices.ContainsFunc(p.Modules, func(m graph.Module) bool { return m.SideEffectFree }) {
		state.called, state.collects = make([]bool, p.Units), collectingUnits(w)
	}
	if p.Split {
		state.uses = newUseLog(w)
	}
	return state
}

// collectingUnits finds the parts that rely on the variables they read only if something relies on their own:
//
//	export const locales = { de, en, fr }
func collectingUnits(w *world) []bool {
	collects := make([]bool, w.plan.Units)
	for m := range w.modules {
		module := &w.modules[m]
		if !w.plan.Modules[m].SideEffectFree {
			continue
		}
		for i := range module.Facts.Parts {
			part := &module.Facts.Parts[i]
			if first := module.FirstUnit + part.Units.From; w.heap.Units[first].Interpreted && !w.units[first].kept && module.Facts.OnlyCollects(part) {
				for unit := first; unit < module.FirstUnit+part.Units.To; unit++ {
					collects[unit] = true
				}
			}
		}
	}
	return collects
}

// useCollected uses the variables that the part of a unit has collected.
func (k *marker) useCollected(unit int32) {
	module, part := k.world.partOf(unit)
	defer k.uses.setUser(k.uses.setUser(Subject{AModuleRun, module.Index}))
	from, to := module.FirstUnit+part.Units.From, module.FirstUnit+part.Units.To
	clear(k.collects[from:to])
	for unit := from; unit < to; unit++ {
		k.useReads(unit)
	}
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
	defer k.uses.setUser(k.uses.setUser(Subject{AModuleRun, index}))
	own := &k.world.plan.Modules[index]
	if own.Synthetic != nil && !own.UsedWithImporter { // the facade, the loader or the namespace of such a module
		k.useAndLog(own.Synthetic.NamedAfter)
	}
	for _, dependency := range k.dependenciesOf(index) {
		k.useAndLog(dependency)
	}
	if own.UsedWithImporter && !k.liveRegions[k.world.regionOfModule(index)] {
		return // markRegion marks it, if its factory is ever called
	}
	k.useWhatItReads(index)
	module := &k.world.modules[index]
	for unit := module.FirstUnit; unit < k.world.plan.PrologueUnit(index); unit++ {
		if k.world.units[unit].kept {
			k.unit(unit)
		}
	}
}

// useAndLog is use for a module of which the user's own code may mention nothing.
func (k *marker) useAndLog(index int32) {
	k.uses.addModule(index)
	k.use(index)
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
	defer k.uses.setUser(k.uses.setUser(Subject{AModuleRun, index}))
	for _, other := range own.RunsWith {
		k.useAndLog(other)
	}
	for unit := k.world.modules[index].FirstUnit; unit < k.world.plan.PrologueUnit(index); unit++ {
		if !k.collects[unit] {
			k.useReads(unit)
		}
	}
}

// useReads uses what the interpreter has read for a unit.
func (k *marker) useReads(unit int32) {
	state := &k.world.heap.Units[unit]
	if state.Interpreted {
		k.useVariables(unit, 0)
	}
	if state.Needs == nil {
		return
	}
	for _, access := range state.Needs.Accesses {
		k.useWriters(access.Location)
	}
	for _, variable := range state.Needs.UsedByOwnCalls {
		k.useWriters(variable)
	}
	for _, called := range state.Needs.Calls {
		k.useCalled(called)
	}
}

// useCalled uses the module of a unit whose functions have been called, and what those mention.
func (k *marker) useCalled(unit int32) {
	k.uses.add(Subject{ACall, unit})
	if k.called[unit] {
		return
	}
	k.called[unit] = true
	defer k.uses.setUser(k.uses.setUser(Subject{ACall, unit}))
	k.useAndLog(k.world.units[unit].module)
	k.useVariables(unit, analysis.Nested)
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

// dependenciesOf returns the modules whose side effects count as soon as this module is used, and not before:
// those of other packages that only side-effect-free modules import.
func (k *marker) dependenciesOf(module int32) (dependencies []int32) {
	modules := k.world.plan.Modules
	add := func(target graph.Target) {
		if target.InBundle() && modules[target.Module].UsedWithImporter {
			dependencies = append(dependencies, target.Module)
		}
	}
	for _, target := range modules[module].Targets {
		add(target)
	}
	for _, entry := range modules[module].Table {
		add(entry.Target)
	}
	return dependencies
}

// missingImporters finds a used UsedWithImporter module that no used side-effect-free module requires, even
// indirectly, and returns its unused importers. Such a module is live only for what it has written into
// another module, and may rely on what its importer runs first:
//
//	require('./setup'); require('./install-hook')
func (k *marker) missingImporters() (missing []int32) {
	modules := k.world.plan.Modules
	var pending []int32
	for m, isUsed := range k.used {
		if isUsed && !modules[m].UsedWithImporter {
			pending = append(pending, k.dependenciesOf(int32(m))...)
		}
	}
	isReachable := make([]bool, len(modules))
	for len(pending) > 0 {
		if m := pop(&pending); !isReachable[m] {
			isReachable[m], pending = true, append(pending, k.dependenciesOf(m)...)
		}
	}
	isOrphan := func(m int32) bool { return k.used[m] && !isReachable[m] }
	for m, isUsed := range k.used {
		if isUsed || !modules[m].UsedWithImporter {
			continue
		}
		for _, dependency := range k.dependenciesOf(int32(m)) {
			if isOrphan(dependency) {
				k.uses.setUser(Subject{AModuleRun, dependency})
				k.uses.addModule(int32(m))
				missing = append(missing, int32(m))
			}
		}
	}
	return missing
}

// useWriters uses the module that declares a location, and those that have written it. It is called
// for each location whose value is relied on, even if the output does not mention it.
func (k *marker) useWriters(l *model.Location) {
	if k.called == nil {
		return
	}
	k.uses.addWriters(l)
	if l.WritersUsed {
		return
	}
	l.WritersUsed = true
	if l.Symbol != 0 {
		k.use(k.world.owners[l.Symbol])
	}
	for write := l.Writes; write != nil; write = write.Next {
		if write.Unit == model.NoUnit {
			continue
		}
		k.use(k.world.units[write.Unit].module)
		if k.collects[write.Unit] {
			k.useCollected(write.Unit)
		}
	}
}
