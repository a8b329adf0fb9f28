package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
)

// viewpoint is the earliest time at which a reference is evaluated, and the region that it is in.
type viewpoint struct{ time, region int32 }

// holdsStill reports whether a location has the same value whenever the reference is evaluated.
func (m *machine) holdsStill(l *location, at viewpoint) bool {
	switch {
	case l.volatile || l.tainted || l.maybe || l.attributes&exists == 0:
		return false
	case l.owner != nil:
		return !l.owner.escaped && m.lastWrite(l) < at.time
	case l.symbol != 0:
		return l.version > 0 && l.writtenAt < at.time && m.visible(m.owners[l.symbol], at)
	}
	return true // a local that a getter has captured, which aliasOf has checked
}

// lastWrite is the time of a property's last write, which may be that of making its object.
func (m *machine) lastWrite(cell *location) int32 {
	return max(cell.writtenAt, m.units[cell.owner.unit].ranAt)
}

func (m *machine) visible(module int32, at viewpoint) bool {
	region := m.plan.Places[module].Region
	return region == 0 || region == at.region
}

// nameable reports whether the output has a variable for a location, or can have one.
func (m *machine) nameable(l *location, at viewpoint) bool {
	if l.owner == nil {
		return l.symbol != 0 && m.visible(m.owners[l.symbol], at)
	}
	o := l.owner
	if o.exports == 0 || o.escaped || o.shape != nil || !m.visible(o.exports-1, at) || l.attributes&accessor != 0 || l.tainted {
		return false
	}
	// A variable inherits nothing, so it can stand for a key like toString only once that is written.
	inherited := objectKeys[l.key] || m.mayBeAdded(l.key)
	return (l.writes != nil || l.volatile) && (!inherited || m.holdsStill(l, at) && l.key != "__proto__")
}

// origin returns the best name for the value of l: the first variable that it was copied from.
func (m *machine) origin(l *location, at viewpoint) (best *location) {
	if m.nameable(l, at) {
		best = l
	}
	if !m.holdsStill(l, at) {
		return best
	}
	if cached, ok := m.origins[l]; ok && at.region == 0 {
		return cached
	}
	hops := 0
	for v := l.value; v.from != nil && v.from.version == v.version; v = v.from.value {
		if m.holdsStill(v.from, at) && m.nameable(v.from, at) {
			best = v.from
		}
		if o := v.from.owner; o != nil && m.units[o.unit].writesWeakly {
			break // the result of an annotated call is in use, so the call has to stay
		}
		if hops++; hops >= 8 && at.region == 0 { // a long chain of re-exports is walked once
			if cached, ok := m.origins[v.from]; ok && cached != nil {
				best = cached
				break
			}
		}
	}
	if hops >= 8 && at.region == 0 {
		m.origins[l] = best
	}
	return best
}

// descend returns the location that l[key] reads, through any getters, if that is always the same one.
func (m *machine) descend(l *location, key string, at viewpoint, getters *int) (next *location, viaGetter bool) {
	o := l.value.object
	if !m.holdsStill(l, at) || l.value.kind != known || o.class != plainObject && o.class != functionObject || o.escaped || m.units[o.unit].probed || m.units[o.unit].writesWeakly {
		return nil, false
	}
	cell := o.own(key)
	if cell != nil {
		cell.forwarded = true
	}
	if cell == nil || cell.attributes&accessor == 0 {
		return cell, false
	}
	target, ok := m.aliasOf(cell.value.object.items[0])
	if *getters++; !ok || !m.holdsStill(cell, at) || *getters > 32 {
		return nil, false
	}
	next = target.root
	for _, step := range target.keys {
		if next, _ = m.descend(next, step.Key, at, getters); next == nil {
			return nil, false
		}
	}
	// Reading the variable must not throw where reading the getter would not have been reached.
	if next.symbol != 0 && next.readyAt >= at.time {
		return nil, false
	}
	return next, true
}

// forward returns the location that can stand for the longest start of a reference's path, and the
// number of keys that it stands for.
func (m *machine) forward(root *location, ref *analysis.Ref, keys []analysis.Step, at viewpoint) (target *location, steps int) {
	target = root
	for i, l := 0, root; l != nil; i++ {
		last := i == len(keys)
		var candidate *location
		switch {
		case !last || !ref.Use.Writes() && ref.Use != analysis.UseDeclare:
			candidate = m.origin(l, at)
		case i > 0 && ref.Use != analysis.UseDelete && l.attributes&(exists|writable) != exists && m.nameable(l, at):
			candidate = l
		}
		if last && i > 0 && ref.Use == analysis.UseCall && !m.alwaysIgnoresThis(l) {
			candidate = nil
		}
		if candidate != nil {
			target, steps = candidate, i
		}
		if last {
			break
		}
		var viaGetter bool
		if l, viaGetter = m.descend(l, keys[i].Key, at, new(int)); viaGetter && i == len(keys)-1 && ref.Use.Writes() {
			break
		}
	}
	return target, steps
}

func (m *machine) alwaysIgnoresThis(l *location) bool {
	for w := l.writes; w != nil; w = w.next {
		if w.replaced != nil && !m.ignoresThis(valueOf(w.replaced)) {
			return false
		}
	}
	return !l.volatile && !l.wasUnknown && m.ignoresThis(l.value)
}

// accessTo returns how the output spells a nameable location.
func (k *marker) accessTo(l *location) plan.Access {
	if l.owner == nil {
		return plan.Access{Symbol: l.symbol}
	}
	if l.variable == 0 {
		k.cells = append(k.cells, l)
		l.variable = int32(len(k.cells))
	}
	return plan.Access{Symbol: plan.Symbol(k.plan.Symbols + l.variable - 1)}
}
