package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

// place is what an assignment writes to: a variable, or a property of base.
type place struct {
	variable *location
	local    int32
	base     value
	key      string
	ref      int32 // plus one
	step     int
	declares bool
}

func (m *machine) placeOf(r syntax.Ref) place {
	switch n := &m.nodes[m.facts.Tree.Unparen(r)]; n.Kind {
	case syntax.Ident:
		return place{local: int32(n.A)}
	case syntax.Member, syntax.Index:
		base, key := m.evalMember(n)
		return place{base: base, key: key}
	case analysis.NodeRef:
		ref := &m.facts.Refs[n.A]
		if last := int(ref.Steps) - 1; last >= 0 {
			key := m.facts.Path(ref)[last].Key
			abortIf(len(key) > 0 && key[:1] == symbolPrefix)
			return place{base: m.evalPath(int32(n.A), last), key: key, ref: int32(n.A) + 1, step: last}
		}
		return place{variable: m.rootOf(ref), declares: ref.Flags&analysis.Declares != 0}
	}
	abort()
	return place{}
}

func (m *machine) read(p place) value {
	switch {
	case p.local != 0:
		return m.readLocal(p.local)
	case p.variable != nil:
		abortIf(p.variable.attributes&exists == 0)
		return m.load(p.variable)
	case p.ref != 0:
		return m.getStep(p.base, p.key, p.ref-1, p.step)
	}
	return m.get(p.base, p.key)
}

func (m *machine) write(p place, v value) {
	switch {
	case p.local != 0:
		m.writeLocal(p.local, v)
	case p.variable != nil:
		kind := m.binding(p.variable.symbol).Kind
		abortIf(!p.declares && (p.variable.attributes&exists == 0 || kind == analysis.KindConst || kind == analysis.KindImport))
		m.store(p.variable, v, exists)
	case p.ref != 0:
		outer := m.tagStep(p.ref-1, p.step)
		m.set(p.base, p.key, v)
		m.tag = outer
	default:
		m.set(p.base, p.key, v)
	}
}

func (m *machine) assignment(n *syntax.Node) value {
	if kind := m.nodes[n.A].Kind; kind == syntax.ArrayPattern || kind == syntax.ObjectPattern {
		outer := m.destructuring
		m.destructuring = true
		v := m.eval(n.B)
		m.destructuring = outer
		m.bind(n.A, v, false)
		return v
	}
	var v value
	var target place
	if index := &m.nodes[n.A]; index.Kind == syntax.Index && n.Op == syntax.OpNone {
		base := m.eval(index.A)
		key := m.eval(index.B)
		if key.kind == unknown && key.text != "" {
			v = m.eval(n.B)
			m.setChosen(base, key, v)
			return v
		}
		target = place{base: base, key: m.toKey(key)}
	} else {
		target = m.placeOf(n.A)
	}
	switch n.Op {
	case syntax.OpNone:
		v = m.eval(n.B)
	case syntax.OpAnd, syntax.OpOr, syntax.OpNullish:
		if v = m.read(target); m.shortCircuits(n.Op, v) {
			return v
		}
		v = m.eval(n.B)
	default:
		old := m.read(target)
		v = m.binary(n.Op, old, m.eval(n.B))
	}
	m.write(target, v)
	return v
}

// bind assigns to a target, which may be a pattern.
func (m *machine) bind(target syntax.Ref, v value, declares bool) {
	switch n := &m.nodes[target]; n.Kind {
	case syntax.Default:
		abortIf(v.kind == unknown)
		abortIf(v.kind == known && v.object.class == builtinObject && v.object.modern) // {assign = fallback} = Object
		if v.kind == undefined {
			v = m.eval(n.B)
		}
		m.bind(n.A, v, declares)
	case syntax.ObjectPattern:
		abortIf(v.kind != known)
		for p := n.A; p != 0; p = m.nodes[p].Next {
			abortIf(m.nodes[p].Kind == syntax.Rest)
			m.bind(m.nodes[p].B, m.get(v, m.propertyKey(m.nodes[p].A)), declares)
		}
	case syntax.ArrayPattern:
		changes := m.arrayChanges
		m.bindList(n.A, m.iterate(v), declares)
		abortIf(m.arrayChanges != changes) // a default value may have changed the array
	case syntax.Ident:
		if declares {
			m.declareLocal(int32(n.A), v)
			return
		}
		fallthrough
	default:
		m.write(m.placeOf(target), v)
	}
}

func (m *machine) bindList(targets syntax.Ref, values []value, declares bool) {
	for p := targets; p != 0; p = m.nodes[p].Next {
		switch n := &m.nodes[p]; {
		case n.Kind == syntax.Rest:
			m.bind(n.A, m.newArray(append([]value(nil), values...)), declares)
		case n.Kind != syntax.Hole:
			m.bind(p, argument(values, 0), declares)
		}
		values = values[min(1, len(values)):]
	}
}

func argument(values []value, i int) value {
	if i < len(values) {
		return values[i]
	}
	return value{}
}
