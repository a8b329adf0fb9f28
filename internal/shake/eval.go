package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// eval returns the value of an expression, or gives up on the part.
func (m *machine) eval(r syntax.Ref) value {
	m.step(1)
	switch n := &m.nodes[r]; n.Kind {
	case analysis.NodeRef:
		return m.evalPath(int32(n.A), int(m.facts.Refs[n.A].Steps))
	case syntax.Ident:
		return m.readLocal(int32(n.A))
	case analysis.NodeGlobal:
		return m.global(m.facts.Tree.Names[n.Name])
	case analysis.NodeConstant:
		return m.constant(m.facts.Constants[n.A])
	case analysis.NodeArguments:
		return m.argumentsObject()
	case syntax.String:
		if n.End-n.Start > 4*maxTextLength {
			return value{kind: somePrimitive}
		}
		return m.literalText(m.facts.Tree.StringValue(r))
	case syntax.Number:
		return value{kind: number, number: m.facts.Tree.NumberValue(r)}
	case syntax.True, syntax.False:
		return boolOf(n.Kind == syntax.True)
	case syntax.Null:
		return value{kind: null}
	case syntax.BigInt:
		return value{kind: unknown}
	case analysis.NodeData:
		return valueOf(m.newObject(opaqueObject, exoticPrototype))
	case syntax.RegExp:
		return valueOf(m.newObject(opaqueObject, regExpPrototype))
	case syntax.Template:
		return m.template(r)
	case syntax.This:
		call := m.invocation()
		abortIf(!call.thisReady)
		return call.this
	case syntax.Paren:
		return m.eval(n.A)
	case syntax.Func, syntax.Arrow:
		return m.functionExpression(n)
	case syntax.Class:
		return m.class(n)
	case syntax.Object:
		return m.objectLiteral(n)
	case syntax.Array:
		return m.newArray(m.evalList(n.A))
	case syntax.Member, syntax.Index:
		base, key := m.evalMember(n)
		return m.get(base, key)
	case syntax.Call, syntax.New:
		return m.evalCall(n)
	case syntax.Assign:
		return m.assignment(n)
	case syntax.Update:
		target := m.placeOf(n.A)
		old := m.toNumber(m.read(target))
		op := syntax.OpSub
		if n.Op == syntax.OpInc {
			op = syntax.OpAdd
		}
		updated := m.arithmetic(op, old, numberOf(1))
		if m.write(target, updated); n.Flags&syntax.Prefix != 0 {
			return updated
		}
		return old
	case syntax.Unary:
		return m.unary(n)
	case syntax.Binary:
		left := m.eval(n.A)
		return m.binary(n.Op, left, m.eval(n.B))
	case syntax.Logical:
		if key, ok := m.symbolChoice(r); ok {
			return key
		}
		probes := m.probes
		switch left := m.eval(n.A); {
		case left.undecided():
			return m.either(left, n.B)
		case m.shortCircuits(n.Op, left):
			m.skip(n.B, probes)
			return left
		}
		return m.eval(n.B)
	case syntax.Conditional:
		if key, ok := m.symbolChoice(r); ok {
			return key
		}
		probes := m.probes
		switch test := m.eval(n.A); {
		case test.undecided():
			return m.either(m.either(value{kind: somePrimitive}, n.B), n.C)
		case m.truthy(test):
			m.skip(n.C, probes)
			return m.eval(n.B)
		}
		m.skip(n.B, probes)
		return m.eval(n.C)
	case syntax.Sequence:
		var last value
		for item := n.A; item != 0; item = m.nodes[item].Next {
			last = m.eval(item)
		}
		return last
	}
	return abort()
}

// either returns a value that is a or that of r, which may or may not be evaluated and so must write
// nothing: Number.isInteger || function () {}.
func (m *machine) either(a value, r syntax.Ref) value {
	checkpoint, logged := m.checkpoint, len(m.log)
	m.epoch++
	m.checkpoint = m.epoch
	b := m.eval(r)
	abortIf(len(m.log) > logged)
	m.checkpoint = checkpoint
	if b.kind == known {
		abortIf(m.alone && b.object.class == builtinObject)
		m.lose(b.object)
	}
	if a.kind == somePrimitive && b.kind >= boolean && b.kind <= somePrimitive && b.kind != symbol {
		return value{kind: somePrimitive}
	}
	return value{kind: unknown}
}

func (m *machine) literalText(s string) value {
	if len(s) > 0 && s[:1] == symbolPrefix {
		return value{kind: somePrimitive}
	}
	return textOf(s)
}

func (m *machine) constant(c analysis.Constant) value {
	switch c.Type {
	case analysis.ConstNull:
		return value{kind: null}
	case analysis.ConstBoolean:
		return value{kind: boolean, number: c.Number}
	case analysis.ConstNumber:
		return value{kind: number, number: c.Number}
	case analysis.ConstString:
		return m.literalText(c.Text)
	}
	return value{kind: unknown}
}

func (m *machine) template(r syntax.Ref) value {
	if m.nodes[r].A == 0 {
		return m.literalText(m.facts.Tree.StringValue(r))
	}
	for item := m.nodes[r].A; item != 0; item = m.nodes[item].Next {
		m.toText(m.eval(item))
	}
	return value{kind: somePrimitive}
}

// rootOf returns the variable that a reference starts from.
func (m *machine) rootOf(ref *analysis.Ref) *location {
	root := m.plan.Root(m.module, ref)
	abortIf(root.Form != plan.Variable || m.regionOf(root.Symbol) != m.region)
	return m.variable(root.Symbol)
}

// evalPath evaluates the root of a reference and its first keys.
func (m *machine) evalPath(index int32, steps int) (v value) {
	ref := &m.facts.Refs[index]
	if m.alone && ref.Binding == 0 {
		abortIf(m.facts.Sites[ref.Site].Lazy != "")
		v = value{kind: unknown}
	} else {
		root := m.rootOf(ref)
		abortIf(root.attributes&exists == 0)
		v = m.load(root)
	}
	for i, step := range m.facts.Path(ref)[:steps] {
		v = m.getStep(v, step.Key, index, i)
	}
	return v
}

func (m *machine) getStep(base value, key string, ref int32, step int) value {
	abortIf(len(key) > 0 && key[:1] == symbolPrefix)
	outer := m.tagStep(ref, step)
	v := m.get(base, key)
	m.tag = outer
	return v
}

// tagStep says that the accesses to come are for one step of a reference, and returns the old tag.
// Those that a getter makes are for the step that called it.
func (m *machine) tagStep(ref int32, step int) (outer tag) {
	if outer = m.tag; outer.ref == 0 {
		m.tag = tag{m.plan.Places[m.module].FirstRef + ref + 1, uint8(step)}
	}
	return outer
}

func (m *machine) evalMember(n *syntax.Node) (base value, key string) {
	abortIf(n.Flags&syntax.Private != 0)
	base = m.eval(n.A)
	if n.Kind == syntax.Member {
		return base, m.facts.Tree.Names[n.Name]
	}
	return base, m.toKey(m.eval(n.B))
}

func (m *machine) evalList(list syntax.Ref) []value {
	count := 0
	for r := list; r != 0; r = m.nodes[r].Next {
		count++
	}
	m.step(count)
	values := make([]value, 0, count)
	for r := list; r != 0; r = m.nodes[r].Next {
		switch n := &m.nodes[r]; n.Kind {
		case syntax.Hole:
			values = append(values, value{kind: hole})
		case syntax.Spread:
			values = append(values, m.iterate(m.eval(n.A))...)
		default:
			values = append(values, m.eval(r))
			if v := values[len(values)-1]; v.object != objectPrototype {
				m.hold(v)
			}
		}
	}
	return values
}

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
