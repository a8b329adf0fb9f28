package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
)

// A pure module (graph.Module.Droppable) is promised to have no effects that count unless it is used.
// So its kept parts are live only once live code has one of its variables, or a value that came through one:
//
//	export const Button = styled('button'); Button.displayName = 'Button'

// waitsForUse reports whether a kept part is not live by itself.
func (k *marker) waitsForUse(module int32, part *analysis.Part) bool {
	return k.world.plan.Modules[module].Droppable && part.Kind != analysis.PartImport
}

// use marks the kept parts of a module, if they have been waiting for that.
func (k *marker) use(index int32) {
	if !k.world.plan.Modules[index].Droppable || k.used[index] {
		return
	}
	k.used[index] = true
	if glue := k.world.plan.Modules[index].Glue; glue != nil { // the facade or the loader of a pure module
		k.use(glue.Like)
	}
	module := &k.world.modules[index]
	for unit := module.FirstUnit; unit < k.world.plan.PrologueUnit(index); unit++ {
		if k.world.units[unit].kept {
			k.unit(unit)
		}
	}
}

// passOver is called for each location that a reference may be forwarded past.
func (k *marker) passOver(l *model.Location) {
	if l.Symbol != 0 {
		k.use(k.world.owners[l.Symbol])
	}
}
