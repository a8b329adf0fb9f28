package checking

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/live"
)

// removedWrites is what the removed parts assign to. Which objects get the keys is only known at run time.
type removedWrites struct {
	variables map[plan.Access]bool
	keys      map[string]bool
}

func findRemovedWrites(shaken *live.Code) removedWrites {
	removed := removedWrites{map[plan.Access]bool{}, map[string]bool{}}
	for m := range int32(len(shaken.Modules)) {
		facts := shaken.Facts(m)
		for i := 0; shaken.Modules[m].Reached && i < len(facts.Refs); i++ {
			switch ref := &facts.Refs[i]; {
			case !isRemovedWrite(shaken, m, ref):
			case ref.Steps > 0:
				removed.keys[facts.Path(ref)[ref.Steps-1].Key] = true
			case ref.Flags&analysis.Conditional == 0:
				removed.variables[shaken.Root(m, ref)] = true
			}
		}
	}
	return removed
}

// isRemovedWrite leaves out exports.a = void 0, which may go although the export is read.
func isRemovedWrite(shaken *live.Code, m int32, ref *analysis.Ref) bool {
	assigns := ref.Use == analysis.UseWrite || ref.Use == analysis.UseUpdate
	return assigns && ref.Flags&(analysis.Nested|analysis.InVoidChain) == 0 && !shaken.UnitIsLive(m, ref.Unit)
}
