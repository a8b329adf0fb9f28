package plan

import "slices"

// cycle is the members of a strongly connected component, in ascending order.
type cycle []int

func (c cycle) has(m int32) bool {
	_, found := slices.BinarySearch(c, int(m))
	return found
}

// placeCycle hangs the members of a cycle. If it is always entered at one member, and the others then
// start in a fixed order, they can be hoisted, and their dependencies can rely on that order.
//
// A require that comes round the cycle then finds its module started, and so does nothing but read
// module.exports as it is at that moment. The variable for that has the same value at the same moment,
// if it starts as the first exports object:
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
	at, first, sure := o.earliest(entering)
	hasOneEntrance := sure || !slices.ContainsFunc(entering, func(e edge) bool { return e.to != first.to })
	if !hasOneEntrance {
		o.hangUnordered(members, at, map[int32]bool{})
		return
	}
	before, hung := len(o.sequence), map[int32]bool{}
	o.hangInOrder(members, first, at, sure, hung)
	if len(hung) < len(members) || !o.startsInOrder(members) {
		// Only the entrance stands. The others start at some time after it has.
		o.sequence = o.sequence[:before+1]
		o.hangUnordered(members, point{first.to, 0}, map[int32]bool{first.to: true})
		return
	}
	for _, m := range members {
		o.untangled[m] = true
	}
}

// hangInOrder hangs the target of an edge, and then the members that its certain requires start.
func (o *order) hangInOrder(members cycle, by edge, at point, sure bool, hung map[int32]bool) {
	hung[by.to] = true
	o.hang(by.to, by, at, sure)
	for _, e := range o.out[by.to] {
		if e.isCertain() && members.has(e.to) && !hung[e.to] {
			o.hangInOrder(members, e, e.point, true, hung)
		}
	}
}

// hangUnordered hangs the remaining members as ones that may start at any time from a point on.
func (o *order) hangUnordered(members cycle, at point, hung map[int32]bool) {
	for _, m := range members {
		if !hung[int32(m)] {
			o.hang(int32(m), o.in[m][0], at, false)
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
		canBeBettered := !o.cyclic[closing.module] || closing == o.first[m]
		if o.cyclic[e.module] && canBeBettered {
			closing = e
		}
	}
	return closing
}
