package shake

import "github.com/packflat/packflat/internal/shake/model"

// Reliance says how much of the text a result depends on, for package rebuild.
type Reliance struct {
	Inspected []model.Inspected // by module
	// SpareBytes is by how much the parts' lengths could change with no effect on the interpreter's budget. It
	// is negative if that has run low, so that any change could have one.
	SpareBytes int
}

func (l *load) reliance() Reliance {
	opened := make([]model.Inspected, len(l.world.modules))
	for m := range opened {
		opened[m] = l.world.modules[m].Inspected
	}
	return Reliance{opened, min(l.spareBytes, l.machine.SpareBytes())}
}
