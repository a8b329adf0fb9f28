package shake

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/shake/model"
)

// voidChains splits the `void 0` initializer chains that compilers put at the top of a module:
//
//	exports.a = exports.b = void 0
//
// Such a chain writes every export, so one live export would keep them all. Instead each assignment in it
// marks nothing, and stays only if its export is live and would be different without it.
type voidChains struct {
	world        *world
	links        []voidAssignment
	isAssignment map[int32]bool // by reference
}

type voidAssignment struct {
	ref, unit int32
	export    *model.Location
}

// isVoidAssignment reports whether a reference is a target in such a chain, which ends its part and is sure to
// run. One in a branch, a loop or a pattern is a write like any other.
func isVoidAssignment(facts *analysis.Module, ref *analysis.Ref) bool {
	if ref.Flags&(analysis.InVoidChain|analysis.Conditional) != analysis.InVoidChain {
		return false
	}
	return ref.Value.End == facts.Parts[facts.Units[ref.Unit].Part].End
}

func (c *voidChains) add(ref, unit int32, export *model.Location) {
	if c.isAssignment == nil {
		c.isAssignment = map[int32]bool{}
	}
	c.links, c.isAssignment[ref] = append(c.links, voidAssignment{ref, unit, export}), true
}

// elide drops the assignments that change nothing, and the whole part if none is left.
func (c *voidChains) elide(result *Result) {
	elided := map[int32]int32{} // by unit
	firstWriters := map[*model.Location]int32{}
	for _, link := range c.links {
		if _, known := firstWriters[link.export]; !known {
			firstWriters[link.export] = firstWriterOf(link.export)
		}
		if !link.export.Needed || firstWriters[link.export] == link.unit {
			result.Rewrites[link.ref].Elided = true
			elided[link.unit]++
		}
	}
	for unit, count := range elided {
		module, part := c.world.partOf(unit)
		if part.Kind == analysis.PartExpression && part.Refs.To-part.Refs.From == count && onlyAssignsVoid(module.Facts, part) {
			result.LiveUnits[unit] = false
		}
	}
}

// firstWriterOf returns the unit of the first write to an export that becomes a variable, which is
// undefined to begin with. It returns NoUnit for any other export, or if that unit writes twice.
func firstWriterOf(export *model.Location) int32 {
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

func onlyAssignsVoid(facts *analysis.Module, part *analysis.Part) bool {
	next := part.Start
	for _, ref := range facts.Refs[part.Refs.From:part.Refs.To] {
		if ref.Start != next {
			return false
		}
		next = ref.Value.Start
	}
	return part.End-next <= int32(len("undefined"))
}
