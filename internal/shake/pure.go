package shake

import (
	"slices"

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
	for _, follower := range k.followersOf(index) {
		k.use(follower)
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

// followersOf returns the followers that a module asks for.
func (k *marker) followersOf(module int32) (followers []int32) {
	modules := k.world.plan.Modules
	add := func(target graph.Target) {
		if target.InBundle() && modules[target.Module].Follows {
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
		if isUsed && !modules[m].Follows {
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
		if !isUsed && modules[m].Follows && slices.ContainsFunc(k.followersOf(int32(m)), isStray) {
			missing = append(missing, int32(m))
		}
	}
	return missing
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
