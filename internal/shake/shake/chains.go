package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/shake/model"
)

// chains records which unit needs which, to say why each is live. The nil chains records nothing.
type chains struct {
	visiting int32             // the unit whose needs are being marked; NoUnit for those of the bundle itself
	needs    map[int32][]int32 // by unit
}

func newChains() *chains { return &chains{visiting: NoUnit, needs: map[int32][]int32{}} }

func (c *chains) visit(unit int32) {
	if c != nil {
		c.visiting = unit
	}
}

func (c *chains) need(unit int32) {
	if c != nil {
		c.needs[c.visiting] = append(c.needs[c.visiting], unit)
	}
}

// needAgain is for a location whose writers are live already. This chain to them may be shorter.
func (c *chains) needAgain(l *model.Location) {
	if c != nil && l.Writes != nil && l.Writes.Unit != NoUnit {
		c.need(l.Writes.Unit)
	}
}

// shortest returns, for each live unit, the one before it on a shortest chain from the bundle itself,
// and how many are before it.
func (c *chains) shortest(units int32) (neededBy, depths []int32) {
	neededBy, depths = slices.Repeat([]int32{NoUnit}, int(units)), make([]int32, units)
	reached := make([]bool, units)
	for queue := []int32{NoUnit}; len(queue) > 0; queue = queue[1:] {
		for _, unit := range c.needs[queue[0]] {
			if !reached[unit] {
				reached[unit], neededBy[unit] = true, queue[0]
				if queue[0] != NoUnit {
					depths[unit] = depths[queue[0]] + 1
				}
				queue = append(queue, unit)
			}
		}
	}
	return neededBy, depths
}
