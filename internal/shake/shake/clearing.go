package shake

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/shake/model"
)

// clearing takes apart the chains that compilers put at the top of a module:
//
//	exports.a = exports.b = void 0
//
// Such a chain writes every export, so one live export would keep them all. Here a link needs nothing
// itself, and stays only if its export is live and would be different without it.
type clearing struct {
	world  *world
	links  []clearingLink
	isLink map[int32]bool // by reference
}

type clearingLink struct {
	ref, unit int32
	export    *model.Location
}

// isClearingLink reports whether a reference is a link that is the last thing that its part does, and
// is sure to run. One in a branch, a loop or a pattern is a write like any other.
func isClearingLink(facts *analysis.Module, ref *analysis.Ref) bool {
	if ref.Flags&(analysis.InVoidChain|analysis.Conditional) != analysis.InVoidChain {
		return false
	}
	return ref.Value.End == facts.Parts[facts.Units[ref.Unit].Part].End
}

func (c *clearing) add(ref, unit int32, export *model.Location) {
	if c.isLink == nil {
		c.isLink = map[int32]bool{}
	}
	c.links, c.isLink[ref] = append(c.links, clearingLink{ref, unit, export}), true
}

// elide drops the links that change nothing. A part with no link left goes altogether.
func (c *clearing) elide(result *Result) {
	elided := map[int32]int32{} // by unit
	starters := map[*model.Location]int32{}
	for _, link := range c.links {
		if _, known := starters[link.export]; !known {
			starters[link.export] = starterOf(link.export)
		}
		if !link.export.Needed || starters[link.export] == link.unit {
			result.Rewrites[link.ref].Elided = true
			elided[link.unit]++
		}
	}
	for unit, count := range elided {
		module, part := c.world.partOf(unit)
		if part.Kind == analysis.PartExpression && part.Refs.To-part.Refs.From == count && hasOnlyLinks(module.Facts, part) {
			result.LiveUnits[unit] = false
		}
	}
}

// starterOf returns the unit of the first write to an export that becomes a variable, which is
// undefined to begin with. It returns NoUnit for any other export, or if that unit writes twice.
func starterOf(export *model.Location) int32 {
	first, writtenTwice := export.Writes, false
	if first == nil || export.OnObject || export.Volatile {
		return model.NoUnit
	}
	for first.Next != nil {
		first, writtenTwice = first.Next, first.Unit == first.Next.Unit
	}
	if writtenTwice {
		return model.NoUnit
	}
	return first.Unit
}

func hasOnlyLinks(facts *analysis.Module, part *analysis.Part) bool {
	next := part.Start
	for _, ref := range facts.Refs[part.Refs.From:part.Refs.To] {
		if ref.Start != next {
			return false
		}
		next = ref.Value.Start
	}
	return part.End-next <= int32(len("undefined"))
}
