package why

import (
	"testing"

	"github.com/packflat/packflat/internal/shake/shake"
)

func TestChainsAccountForEveryLink(t *testing.T) {
	// Unit 0 is the root, and each other is needed by the one before it. The longest is asked for first.
	reasons := make([]shake.Reason, 100_000)
	for unit := range reasons {
		reasons[unit].NeededBy = int32(unit) - 1
	}
	reasons[0].NeededBy = shake.NoUnit
	const firstLinks = 2
	chains := NewChains(reasons)
	for unit := int32(len(reasons)) - 1; unit >= 0; unit-- {
		links, at := chains.From(unit, firstLinks), unit
		for i, link := range links {
			at -= int32(link.Skipped) + 1
			if link.Unit != at || link.Skipped == 1 || link.Skipped > 0 && i != firstLinks {
				t.Fatalf("the chain from %d is %v", unit, links)
			}
		}
		if at != 0 || len(links) > firstLinks+1+lastLinks {
			t.Fatalf("the chain from %d is %v", unit, links)
		}
	}
}
