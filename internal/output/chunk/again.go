package chunk

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/shake/live"
)

// This file lets a rebuild keep the files. An edit inside a function changes no needs, but it changes sizes, by which
// groups are merged. So only the merging is done again.

// Again returns what Split would give for some code, or nil if that takes a new Split. The code must have the same
// plan, shaking and format as that of out.
func (out *Output) Again(code *live.Code, needs *externals.Needs) *Output {
	g, resized := out.needs, out.unmerged.clone()
	uses := newUseFinder(code, needs)
	for i, item := range g.items {
		m := item.Module
		if code.Facts(m).Tree.Source == g.code.Facts(m).Tree.Source {
			continue
		}
		if uses.usesHost(m) != g.usesHost(m) {
			return nil
		}
		if own := resized.ofNode[g.firstItem+i]; own != nil && item.Kind == plan.RunPart {
			own.bytes += sizeOfPart(code, item.Item) - sizeOfPart(g.code, item.Item)
		}
	}
	if !resized.intoFiles(out.merges).equal(out.unmerged.clone().intoFiles(out.merges)) {
		return nil
	}
	again := *out
	again.Code = code.InRegionsOf(out.Code)
	return &again
}

// clone returns groups that can be merged without a change to these, none of which may have been merged.
func (gs *groups) clone() *groups {
	cloned, copies := *gs, make(map[*group]*group, len(gs.all))
	for _, own := range gs.all {
		copied := *own
		copies[own] = &copied
	}
	copiesOf := func(list []*group) []*group {
		list = slices.Clone(list)
		var last, copied *group // most nodes are in the group of the one before
		for i, own := range list {
			if own != last {
				last, copied = own, copies[own]
			}
			list[i] = copied
		}
		return list
	}
	cloned.all, cloned.ofNode, cloned.byRoots = copiesOf(gs.all), copiesOf(gs.ofNode), maps.Clone(gs.byRoots)
	for _, own := range cloned.all {
		own.needs = copiesOf(own.needs)
	}
	for roots, own := range cloned.byRoots {
		cloned.byRoots[roots] = copies[own]
	}
	return &cloned
}

func (a *assignment) equal(b *assignment) bool {
	return slices.Equal(a.ofNode, b.ofNode) && slices.Equal(a.roots, b.roots) && slices.Equal(a.isEmpty, b.isEmpty)
}
