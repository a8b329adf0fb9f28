package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

// Babel's helpers pick their implementation when they are called:
//
//	function _typeof(o) { return module.exports = _typeof = test ? function (o) {...} : ..., _typeof(o) }
//
// The function and each of its replacements do the same. So as long as nobody can tell them apart,
// a part need not stay just because its call has swapped one for another.

// replacingCall runs the body of such a function.
func (m *machine) replacingCall(original *object, body *syntax.Node) value {
	logged, epoch, probes := len(m.log), m.epoch, m.probes
	m.epoch++
	m.annotated++
	item := m.nodes[m.facts.Tree.Unparen(m.nodes[lastStatement(m.nodes, body)].A)].A
	for ; m.nodes[item].Next != 0; item = m.nodes[item].Next {
		m.eval(item)
	}
	m.annotated--
	replacement := m.eval(m.nodes[item].A).object
	equivalent := replacement != nil && replacement.epoch > epoch && replacement.class == functionObject && sameProperties(original, replacement)
	for i := logged; i < len(m.log); i++ {
		if u := &m.log[i]; u.epoch <= epoch {
			before := u.before.value.object
			equivalent = equivalent && u.symbol != 0 && u.value.object == replacement && before != nil && (before == original || before.replaces == original)
		}
	}
	for i := logged; i < len(m.log); i++ {
		m.log[i].swaps = equivalent
		m.log[i].weak = m.log[i].weak && (equivalent || m.annotated > 0)
	}
	if equivalent {
		// Whichever one the engine picks, its text is in the original's.
		replacement.replaces, replacement.unit = original, original.code.unit
		m.units[original.code.unit].onlySwaps = true
		if code := replacement.code; code != nil && code.scope == m.scope {
			code.scope = nil // it mentions none of this call's arguments
		}
	}
	if equivalent && original.code.node.B != 0 {
		m.probes = probes // it works on its arguments; one without any would be a feature test
	} else if m.probes > probes {
		m.probe()
	}
	return m.eval(item)
}

func lastStatement(nodes []syntax.Node, body *syntax.Node) syntax.Ref {
	r := body.A
	for nodes[r].Next != 0 {
		r = nodes[r].Next
	}
	return r
}

// sameProperties reports whether two functions have the same constants, and the same references to themselves.
func sameProperties(a, b *object) bool {
	covers := func(a, b *object) bool {
		for _, cell := range a.cells {
			other := b.own(cell.key)
			if cell.volatile || cell.attributes&exists != 0 && (other == nil || other.attributes != cell.attributes ||
				(cell.value.kind > text || !same(cell.value, other.value)) && (cell.value.object != a || other.value.object != b)) {
				return false
			}
		}
		return true
	}
	return !a.escaped && !b.escaped && a.shape == nil && b.shape == nil && covers(a, b) && covers(b, a)
}

// needSwaps marks what a location needs for the replacements that were written to it. Their writers
// stay if unknown code has held one of the functions, or if other code has changed or looked at one.
func (k *marker) needSwaps(l *location) {
	distinct := func(o *object) bool {
		return o != nil && (o.escaped || o.compared || o.replaces != nil && !sameProperties(o, o.replaces))
	}
	seen := l.volatile || distinct(l.value.object)
	for w := l.writes; w != nil; w = w.next {
		seen = seen || distinct(w.replaced)
	}
	for w := l.writes; w != nil && seen; w = w.next {
		k.unit(w.swappedBy - 1)
	}
	// Any of them may be there in the end.
	k.trace.follow(l, route{use: analysis.UseValue, unit: k.plan.PrologueUnit(k.owners[l.symbol])}, nil)
}

func noteCompared(v value) {
	if v.kind == known && v.object.class == functionObject {
		v.object.compared = true
	}
}
