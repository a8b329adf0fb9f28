package shake

import "github.com/packflat/packflat/internal/syntax"

func (m *machine) propertyKey(r syntax.Ref) string {
	switch n := &m.nodes[r]; n.Kind {
	case syntax.Key:
		return m.facts.Tree.Names[n.Name]
	case syntax.ComputedKey:
		return m.toKey(m.eval(n.A))
	}
	return m.toKey(m.eval(r))
}

func (m *machine) objectLiteral(n *syntax.Node) value {
	o := m.newObject(plainObject, objectPrototype)
	for p := n.A; p != 0; p = m.nodes[p].Next {
		property := &m.nodes[p]
		if property.Kind == syntax.Spread {
			m.copyProperties(o, m.eval(property.A), true)
			continue
		}
		key := m.propertyKey(property.A)
		switch {
		case property.Op == syntax.OpGet || property.Op == syntax.OpSet:
			m.defineAccessorHalf(o, key, property.Op, m.method(property.B, o), enumerable)
		case key == "__proto__" && property.Op == syntax.OpNone && property.Flags&syntax.Shorthand == 0 && m.nodes[property.A].Kind != syntax.ComputedKey:
			m.force(property)
			m.setPrototype(o, m.eval(property.B))
			o.shape = nil // it has had this shape from the start
		case property.Name != 0:
			m.optionalProperty(o, key, property)
		default:
			m.store(m.cell(o, key), m.propertyValue(o, property), plainData)
		}
	}
	return valueOf(o)
}

func (m *machine) propertyValue(o *object, property *syntax.Node) value {
	if property.Op == syntax.OpMethod {
		return m.method(property.B, o)
	}
	return m.eval(property.B)
}

func (m *machine) force(property *syntax.Node) {
	if property.Name != 0 {
		m.units[m.plan.Places[m.module].FirstUnit+int32(property.Name)].forced = true
	}
}

// optionalProperty evaluates a property that is a unit of its own, so that it can be dropped alone.
func (m *machine) optionalProperty(o *object, key string, property *syntax.Node) {
	unit := m.plan.Places[m.module].FirstUnit + int32(property.Name)
	accesses, calls, logged, epoch := len(m.accesses), m.calls, len(m.log), m.epoch
	v := m.propertyValue(o, property)
	cell := m.cell(o, key)
	m.store(cell, v, plainData)
	// Code ran or wrote, as in {a: Object.assign(o, p).a}, or a pattern is about to read the literal.
	if m.calls > calls || len(m.log) > logged || m.epoch > epoch || m.destructuring {
		m.force(property)
		return
	}
	if v.kind == known && v.object.epoch >= m.partEpoch && v.from == nil {
		v.object.unit = unit
	}
	m.units[unit].pure = true
	if len(m.accesses) > accesses {
		m.needsOf(unit).accesses = append([]access(nil), m.accesses[accesses:]...)
		m.accesses = m.accesses[:accesses]
	}
	w := m.writes.next()
	w.unit, w.next, cell.writes = unit, cell.writes, w
}
