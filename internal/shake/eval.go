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
