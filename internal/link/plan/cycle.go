package plan

import "slices"

// cycle is the members of a strongly connected component, in ascending order.
type cycle []int

func (c cycle) has(m int32) bool {
	_, found := slices.BinarySearch(c, int(m))
	return found
}

// placeCycle adds the members of a cycle to the timeline. If it is always entered at one member, and the others
// then start in a fixed order, they can be hoisted, and their dependencies can rely on that order.
//
// The require that closes the cycle then only reads the current module.exports. The hoisted variable has that
// same value, provided that it is initialized to the first exports object:
//
//	var b = require('./b'); module.exports = function () {}   // b gets {}, unless it asks later
func (o *order) placeCycle(members cycle) {
	var entering []edge
	for _, m := range members {
		for _, e := range o.in[m] {
			if !members.has(e.module) {
				entering = append(entering, e)
			}
		}
	}
	at, first, definite := o.earliest(entering)
	hasOneEntrance := definite || !slices.ContainsFunc(entering, func(e edge) bool { return e.to != first.to })
	if !hasOneEntrance {
		o.attachUnordered(members, at, map[int32]bool{})
		return
	}
	before, attached := len(o.sequence), map[int32]bool{}
	o.attachInOrder(members, first, at, definite, attached)
	if len(attached) < len(members) || !o.startsInOrder(members) {
		// Only the first member keeps its place. The others start at some time after it.
		o.sequence = o.sequence[:before+1]
		o.attachUnordered(members, point{first.to, 0}, map[int32]bool{first.to: true})
		return
	}
	for _, m := range members {
		o.fixedOrder[m] = true
	}
}

// attachInOrder attaches the target of an edge, and then the members that its unconditional requires start.
func (o *order) attachInOrder(members cycle, by edge, at point, definite bool, attached map[int32]bool) {
	attached[by.to] = true
	o.attach(by.to, by, at, definite)
	for _, e := range o.out[by.to] {
		if e.isUnconditional() && members.has(e.to) && !attached[e.to] {
			o.attachInOrder(members, e, e.point, true, attached)
		}
	}
}

// attachUnordered attaches the remaining members as ones that may start at any time from a point on.
func (o *order) attachUnordered(members cycle, at point, attached map[int32]bool) {
	for _, m := range members {
		if !attached[int32(m)] {
			o.attach(int32(m), o.in[m][0], at, false)
		}
	}
}

// startsInOrder reports whether every other require inside a cycle finds its module started.
func (o *order) startsInOrder(members cycle) bool {
	for _, m := range members {
		for _, e := range o.in[m] {
			if members.has(e.module) && e != o.first[m] && !o.timeline.startedBefore(int32(m), e.point) {
				return false
			}
		}
	}
	return true
}

// closingEdge returns the require to show for a member of a cycle: one from a cycle, and if possible
// not the one by which the module is first reached.
func (o *order) closingEdge(m int32) edge {
	closing := o.in[m][0]
	for _, e := range o.in[m] {
		isPoorChoice := !o.cyclic[closing.module] || closing == o.first[m]
		if o.cyclic[e.module] && isPoorChoice {
			closing = e
		}
	}
	return closing
}
