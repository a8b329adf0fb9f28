package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

// completion is how a statement has ended.
type completion struct {
	kind  completionKind
	value value
}

type completionKind uint8

const (
	normal completionKind = iota
	returned
	broke
	continued
)

func (m *machine) statements(list syntax.Ref) completion {
	for r := list; r != 0; r = m.nodes[r].Next {
		if c := m.statement(r); c.kind != normal {
			return c
		}
	}
	return completion{}
}

func (m *machine) statement(r syntax.Ref) (c completion) {
	m.step(1)
	switch n := &m.nodes[r]; n.Kind {
	case syntax.None, syntax.Empty, syntax.Directive:
	case syntax.FuncDecl:
		abortIf(m.depth == 0) // in a block of the top level; a call has hoisted its own
	case syntax.ExprStmt:
		m.eval(n.A)
	case syntax.VarDecl:
		for d := n.A; d != 0; d = m.nodes[d].Next {
			m.declarator(&m.nodes[d], n.Op)
		}
	case syntax.ClassDecl:
		m.bind(n.A, m.class(n), true)
	case syntax.Return:
		if c.kind = returned; n.A != 0 {
			c.value = m.eval(n.A)
		}
	case syntax.If:
		probes := m.probes
		if m.truthy(m.eval(n.A)) {
			m.skip(n.C, probes)
			return m.statement(n.B)
		}
		m.skip(n.B, probes)
		return m.statement(n.C)
	case syntax.Block:
		outer := m.scope
		for s := n.A; s != 0 && m.scope == outer; s = m.nodes[s].Next {
			if declaration := &m.nodes[s]; declaration.Kind == syntax.ClassDecl || declaration.Kind == syntax.VarDecl && declaration.Op != syntax.OpVar {
				m.openBlock()
			}
		}
		c = m.statements(n.A)
		m.scope = outer
	case syntax.Try:
		// Code that is interpreted does not throw. In an older engine it might.
		m.probe()
		abortIf(n.C != 0)
		return m.statement(n.A)
	case syntax.Switch:
		return m.switchStatement(n)
	case syntax.For, syntax.While:
		return m.loop(n)
	case syntax.ForIn, syntax.ForOf:
		return m.each(n)
	case syntax.Break:
		abortIf(n.Name != syntax.NoName)
		c.kind = broke
	case syntax.Continue:
		abortIf(n.Name != syntax.NoName)
		c.kind = continued
	default:
		abort()
	}
	return c
}

func (m *machine) switchStatement(n *syntax.Node) (c completion) {
	v, outer := m.eval(n.A), m.scope
	m.openBlock()
	var start syntax.Ref
	for r := n.B; r != 0; r = m.nodes[r].Next {
		if m.nodes[r].A == 0 {
			start = r
		} else if m.truthy(m.equality(syntax.OpStrictEq, v, m.eval(m.nodes[r].A))) {
			start = r
			break
		}
	}
	for r := start; r != 0 && c.kind == normal; r = m.nodes[r].Next {
		c = m.statements(m.nodes[r].B)
	}
	if m.scope = outer; c.kind == broke {
		return completion{}
	}
	return c
}

func (m *machine) openBlock() { m.scope = &frame{parent: m.scope, function: -1, epoch: m.epoch} }

func (m *machine) declarator(d *syntax.Node, keyword syntax.Op) {
	abortIf(keyword > syntax.OpConst)
	switch {
	case d.B != 0:
		m.bind(d.A, m.eval(d.B), true)
	case keyword != syntax.OpVar:
		m.bind(d.A, value{}, true)
	}
}

func (m *machine) loop(n *syntax.Node) completion {
	test, update, outer, shared := n.A, syntax.Ref(0), m.scope, m.sharedLoop
	if n.Kind == syntax.For {
		head := &m.nodes[n.A]
		test, update = head.B, head.C
		if init := &m.nodes[head.A]; init.Kind == syntax.VarDecl {
			m.openBlock()
			m.sharedLoop = shared || init.Op != syntax.OpVar
			m.statement(head.A)
		} else if head.A != 0 {
			m.eval(head.A)
		}
	}
	var c completion
	for i := 0; c.kind != returned && c.kind != broke && (test == 0 || m.truthy(m.eval(test))); i++ {
		abortIf(i > maxIterations)
		if c = m.statement(n.B); update != 0 && (c.kind == normal || c.kind == continued) {
			m.eval(update)
		}
	}
	m.scope, m.sharedLoop = outer, shared
	return afterLoop(c)
}

func afterLoop(c completion) completion {
	if c.kind == returned {
		return c
	}
	return completion{}
}

func (m *machine) each(n *syntax.Node) completion {
	target, declares := n.A, m.nodes[n.A].Kind == syntax.VarDecl
	if declares {
		d := &m.nodes[m.nodes[n.A].A]
		abortIf(d.B != 0 || m.nodes[n.A].Op > syntax.OpConst)
		target = d.A
	}
	abortIf(n.Flags&syntax.Async != 0)
	over := m.eval(n.B)
	var items []value
	if n.Kind == syntax.ForOf {
		items = m.iterate(over)
	} else if !over.nullish() {
		items = m.enumerate(over)
	}
	outer, changes := m.scope, m.arrayChanges
	var c completion
	for i := 0; i < len(items) && c.kind != returned && c.kind != broke; i++ {
		m.openBlock()
		m.bind(target, items[i], declares)
		c = m.statement(n.C)
		m.scope = outer
		abortIf(n.Kind == syntax.ForIn && i+1 < len(items) && !m.isEnumerable(over.object, items[i+1].text))
		abortIf(n.Kind == syntax.ForOf && m.arrayChanges != changes && !sameItems(items, over.object.items))
	}
	return afterLoop(c)
}

func sameItems(a, b []value) bool {
	for i := range min(len(a), len(b)) {
		if !same(a[i], b[i]) {
			return false
		}
	}
	return len(a) == len(b)
}

func (f *frame) find(local int32) *location {
	for ; f != nil; f = f.parent {
		for i := range f.slots {
			if f.slots[i].local == local {
				return f.slots[i].location
			}
		}
	}
	return nil
}

// local returns the location of a local. A var has one from the start of its function.
func (m *machine) local(id int32) *location {
	if l := m.scope.find(id); l != nil {
		return l
	}
	facts := m.facts.Locals[id]
	abortIf(facts.Kind != analysis.KindVar) // it is in its dead zone
	owner := m.scope
	for owner != nil && owner.function != facts.Owner {
		owner = owner.parent
	}
	abortIf(owner == nil)
	return m.addSlot(owner, id, value{})
}

func (m *machine) addSlot(f *frame, id int32, v value) *location {
	m.step(len(f.slots) / 16)
	m.hold(v)
	l := m.locations.next()
	l.local, l.frame, l.epoch, l.value, l.attributes = true, f, f.epoch, v, exists
	f.slots = append(f.slots, slot{id, l})
	if f.reached[0] {
		m.escapes.changed(l)
	}
	return l
}

func (m *machine) readLocal(id int32) value {
	l := m.local(id)
	m.touch(l)
	if l.frame.reached[0] && m.facts.Locals[id].Assigned {
		l.blurred = true
		return value{kind: unknown}
	}
	abortIf(l.provisional)
	if call := l.frame.invocation; call != nil && call.sharesParameters {
		abortIf(call.list.escaped)
	}
	return l.value
}

func (m *machine) writeLocal(id int32, v value) {
	l, kind := m.local(id), m.facts.Locals[id].Kind
	abortIf(kind == analysis.KindConst || kind == analysis.KindSelf || kind == analysis.KindClass)
	abortIf(l.frame.reached[0] && l.epoch < m.partEpoch)
	m.touch(l)
	if l.frame.reached[0] && l.value.kind == known {
		m.lose(l.value.object) // an annotated call may have taken it, and the write leaves no record
	}
	if m.store(l, v, exists); l.frame.reached[0] {
		m.escapes.changed(l)
	}
}

func (m *machine) declareLocal(id int32, v value) {
	if m.facts.Locals[id].Kind == analysis.KindVar || m.scope.find(id) != nil {
		m.writeLocal(id, v)
		return
	}
	m.addSlot(m.scope, id, v)
}
