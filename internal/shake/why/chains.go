package why

import (
	"slices"

	"github.com/packflat/packflat/internal/shake/shake"
)

// lastLinks is how many links are kept at the root's end of a long chain.
const lastLinks = 3

// Link is a unit in a chain.
type Link struct {
	Unit    int32
	Skipped int // how many links were left out before it
}

// Chains follows the shaker's reasons. It measures each unit's chain once.
type Chains struct {
	reasons  []shake.Reason
	measures []measure // by unit
}

type measure struct {
	length int32 // the units from this one to the root, with both; 0 until it is known
	ending int32 // the first of the chain's lastLinks last units
}

// NewChains returns the chains of a result's Reasons.
func NewChains(reasons []shake.Reason) *Chains {
	return &Chains{reasons: reasons, measures: make([]measure, len(reasons))}
}

// From returns what needs a live unit, what needs that, and so on to the root: the first firstLinks
// links and the last few. It is empty if the unit is a root itself.
func (c *Chains) From(unit int32, firstLinks int) []Link {
	whole := c.measure(unit)
	var links []Link
	for left := int(whole.length) - 1; left > 0; left-- {
		link := Link{Unit: c.reasons[unit].NeededBy}
		// To say that one link is left out would take as much room as to show it.
		if len(links) == firstLinks && left > lastLinks+1 {
			link, left = Link{Unit: whole.ending, Skipped: left - lastLinks}, lastLinks
		}
		links, unit = append(links, link), link.Unit
	}
	return links
}

func (c *Chains) measure(unit int32) measure {
	var path []int32
	var below measure
	for at := unit; at != shake.NoUnit; at = c.reasons[at].NeededBy {
		if c.measures[at].length != 0 {
			below = c.measures[at]
			break
		}
		path = append(path, at)
	}
	for _, at := range slices.Backward(path) {
		below.length++
		if below.length <= lastLinks {
			below.ending = at
		}
		c.measures[at] = below
	}
	return c.measures[unit]
}
