package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/model"
)

// A pure module (graph.Module.Droppable) is promised to have no effects that count unless it is used.
// So its kept parts are live only once live code has one of its variables, or a value that came through one:
//
//	export const Button = styled('button'); Button.displayName = 'Button'

// waitsForUse reports whether a kept part is not live by itself.
func (k *marker) waitsForUse(module int32, part *analysis.Part) bool {
	return k.world.plan.Modules[module].Droppable && !k.used[module] && part.Kind != analysis.PartImport
}

// use marks the kept parts of a module, if they have been waiting for that.
func (k *marker) use(index int32) {
	if !k.world.plan.Modules[index].Droppable || k.used[index] {
		return
	}
	k.used[index] = true
	own := &k.world.plan.Modules[index]
	if own.Glue != nil && !own.Follows { // the facade or the loader of a pure module
		k.use(own.Glue.Like)
	}
	for _, target := range own.Targets {
		k.useFollower(target)
	}
	for _, entry := range own.Table {
		k.useFollower(entry.Target)
	}
	if own.Follows && !k.liveRegions[k.world.regionOfModule(index)] {
		return // markRegion sees to it, if its factory is ever called
	}
	module := &k.world.modules[index]
	for unit := module.FirstUnit; unit < k.world.plan.PrologueUnit(index); unit++ {
		if k.world.units[unit].kept {
			k.unit(unit)
		}
	}
}

func (k *marker) useFollower(target graph.Target) {
	if target.InBundle() && k.world.plan.Modules[target.Module].Follows {
		k.use(target.Module)
	}
}

// useIfFollower is called for each live part. A follower has promised nothing itself, so it cannot run
// by halves, as it would if live code found what it has left in another module:
//
//	require('./setup'); require('host').hook = function () { return window.madeBySetup }
func (k *marker) useIfFollower(module int32, part *analysis.Part) {
	if k.world.plan.Modules[module].Follows && part.Kind != analysis.PartImport {
		k.use(module)
	}
}

// passOver is called for each location that a reference may be forwarded past.
func (k *marker) passOver(l *model.Location) {
	if l.Symbol != 0 {
		k.use(k.world.owners[l.Symbol])
	}
}
