package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
)

// ModuleNotes says what happened to a module's exports.
type ModuleNotes struct {
	// KeptBy is the place of the use through which its exports object escaped; its Code is empty if none.
	KeptBy         plan.Cause
	RemovedExports []string
	Exports        []ExportNotes
}

// ExportNotes is a property that the interpreter saw on a module's exports.
type ExportNotes struct {
	Key               string
	Writers           []int32 // the units that define or assign it
	Needed, Forwarded bool    // as in model.Location
}

// Reason says why a unit is live.
type Reason struct {
	// NeededBy is the live unit that needs this one, or NoUnit at the end of a chain. There the unit has an
	// effect, or else is exported by the bundle. The parts of a factory that have effects are needed by its
	// module's prologue.
	NeededBy int32
	// Why says why the unit may have an effect, as a sentence after "it". It is empty if it has none.
	Why string
	At  interp.Place
	// Escape is where an object has escaped, if Why comes of that. Otherwise its Code is empty.
	Escape plan.Cause
}

// NoUnit stands where there is no unit.
const NoUnit = model.NoUnit

func reasons(l *load, neededBy, depths []int32) []Reason {
	list := make([]Reason, len(neededBy))
	for unit := range list {
		list[unit].NeededBy = neededBy[unit]
	}
	for unit, bailout := range l.bailouts {
		module, part := l.world.partOf(unit)
		if part.Injected {
			continue // it is live only if it is needed
		}
		reason := &list[unit]
		reason.Why, reason.At, reason.Escape = bailout.Why, bailout.At, l.escaper.causes[bailout.Escaped]
		for property := unit + 1; property < module.FirstUnit+part.Units.To; property++ {
			// If the part is first reached through this property, pointing the property back at it would make a
			// cycle.
			if depths[property] >= depths[unit] {
				list[property] = Reason{NeededBy: unit}
			}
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
		if exports == nil {
			continue
		}
		notes[m].Exports = exportNotes(exports)
		if exports.Class != model.Ordinary {
			continue
		}
		if exports.Reached[model.Marking] {
			notes[m].KeptBy = causes[exports]
		}
		notes[m].RemovedExports = removedKeys(exports)
	}
	return notes
}

func exportNotes(exports *model.Object) (list []ExportNotes) {
	for _, property := range exports.Properties {
		if !isExport(property) {
			continue
		}
		notes := ExportNotes{Key: property.Key, Needed: property.Needed, Forwarded: property.Forwarded}
		for write := property.Writes; write != nil; write = write.Next {
			if write.Unit != NoUnit {
				notes.Writers = append(notes.Writers, write.Unit)
			}
		}
		if len(notes.Writers) == 0 && exports.Unit != NoUnit { // it was made with its object
			notes.Writers, notes.Needed = []int32{exports.Unit}, true
		}
		list = append(list, notes)
	}
	return list
}

func isExport(property *model.Location) bool {
	return property.Exists() && property.Key != "__esModule" && !model.IsSymbolKey(property.Key)
}

func removedKeys(exports *model.Object) (keys []string) {
	for _, property := range exports.Properties {
		if isExport(property) && !property.Needed && !property.Forwarded {
			keys = append(keys, property.Key)
		}
	}
	slices.Sort(keys)
	return keys
}
