package esm

import (
	"slices"
	"sort"
)

// chain is a sequence of ES modules, each with a single export *, of the one before. Its index finds a
// name from any of them without a walk.
type chain struct {
	members []*exportTable
	owners  map[string][]int // by name: the places, ascending, of the members that export it without a star
}

// onlyStar returns the table of the ES module that the module's one star leads to, or nil.
func (t *exportTable) onlyStar() *exportTable {
	r, stars := t.resolver, t.resolver.facts(t.module).ES.Stars
	if len(stars) != 1 {
		return nil
	}
	next := r.graph.Modules[t.module].Targets[stars[0]].Module
	if r.synthetic.has(next) {
		return nil
	}
	return r.table(next)
}

// alongChain follows single stars from t to the first module that exports a name without a star, or else
// to the last. It returns nil if t is, or if they form a cycle.
func (t *exportTable) alongChain(name string) *exportTable {
	for passed := 0; t != nil && passed <= t.resolver.chains; passed++ {
		if _, isOwn := t.own[name]; isOwn || t.onlyStar() == nil {
			return t
		}
		t.joinChain()
		owners := t.chain.owners[name]
		if before := sort.SearchInts(owners, t.place); before > 0 {
			return t.chain.members[owners[before-1]]
		}
		t = t.chain.members[0].onlyStar()
	}
	return nil
}

// joinChain gives a chain to t and to all with one star that it leads to.
func (t *exportTable) joinChain() {
	if t.chain != nil {
		return
	}
	fresh, end := &chain{owners: map[string][]int{}}, t
	var added []*exportTable
	for ; end.chain == nil && end.onlyStar() != nil; end = end.onlyStar() {
		end.chain, added = fresh, append(added, end)
	}
	c := end.chain
	if isItsLast := c != nil && end.place == len(c.members)-1; !isItsLast {
		c = fresh
		t.resolver.chains++
	}
	for _, member := range slices.Backward(added) {
		member.chain, member.place, c.members = c, len(c.members), append(c.members, member)
		for name := range member.own {
			c.owners[name] = append(c.owners[name], member.place)
		}
	}
}
