package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/interp"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/plan"
)

// ModuleNotes says what happened to a module's exports.
type ModuleNotes struct {
	// KeptBy is the place of the use through which its exports object escaped; its Code is empty if none.
	KeptBy         plan.Cause
	RemovedExports []string
}

// Reason says why a unit is live.
type Reason struct {
	// NeededBy is the live unit that needs this one, or NoUnit at the end of a chain. There the unit
	// has an effect, or else is what the bundle hands out. The parts of a factory that have effects
	// are needed by its module's prologue.
	NeededBy int32
	// Why says why the unit may have an effect, going on from "it". It is empty if it has none.
	Why string
	At  interp.Place
	// Escape is where an object has escaped, if Why comes of that. Otherwise its Code is empty.
	Escape plan.Cause
}

// NoUnit stands where there is no unit.
const NoUnit = model.NoUnit

func reasons(l *load, neededBy []int32) []Reason {
	list := make([]Reason, len(neededBy))
	for unit := range list {
		list[unit].NeededBy = neededBy[unit]
	}
	for unit, gaveUp := range l.giveUps {
		module, part := l.world.partOf(unit)
		if part.Injected {
			continue // it is live only if it is needed
		}
		reason := &list[unit]
		reason.Why, reason.At, reason.Escape = gaveUp.Why, gaveUp.At, l.escaper.causes[gaveUp.Escaped]
		for property := unit + 1; property < module.FirstUnit+part.Units.To; property++ {
			list[property] = Reason{NeededBy: unit}
		}
	}
	return list
}

func moduleNotes(w *world, causes map[*model.Object]plan.Cause) []ModuleNotes {
	notes := make([]ModuleNotes, len(w.plan.Modules))
	for m := range notes {
		if !w.plan.Modules[m].Reached {
			continue
		}
		exports := w.variableOf(int32(m), analysis.BindModuleExports).Value.Object
		if exports == nil || exports.Class != model.Ordinary {
			continue
		}
		if exports.Reached[model.Marking] {
			notes[m].KeptBy = causes[exports]
		}
		notes[m].RemovedExports = removedKeys(exports)
	}
	return notes
}

func removedKeys(exports *model.Object) (keys []string) {
	for _, property := range exports.Properties {
		isExport := property.Exists() && property.Key != "__esModule" && !model.IsSymbolKey(property.Key)
		if isExport && !property.Needed && !property.Bypassed {
			keys = append(keys, property.Key)
		}
	}
	slices.Sort(keys)
	return keys
}
