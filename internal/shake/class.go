package shake

import "github.com/packflat/packflat/internal/syntax"

// class evaluates a class's definition.
func (m *machine) class(n *syntax.Node) value {
	abortIf(m.sharedLoop)
	outer := m.scope
	m.openBlock()
	constructor, prototype := m.newObject(functionObject, functionPrototype), m.newObject(plainObject, objectPrototype)
	if n.B != 0 {
		parent := m.eval(n.B)
		abortIf(parent.kind != known || !parent.object.constructs || m.alone && parent.object.class == builtinObject)
		inherited := m.get(parent, "prototype")
		abortIf(inherited.kind != known)
		constructor.proto, prototype.proto = parent.object, inherited.object
	}
	constructor.constructs, constructor.code = true, m.closures.next()
	*constructor.code = closure{module: m.module, class: n, scope: m.scope, unit: m.plan.Places[m.module].FirstUnit + m.facts.Classes[n.Name].Unit}
	m.store(m.cell(constructor, "prototype"), valueOf(prototype), exists)
	m.store(m.cell(prototype, "constructor"), valueOf(constructor), exists|writable|configurable)

	for r := n.C; r != 0; r = m.nodes[r].Next {
		member := &m.nodes[r]
		kind := m.nodes[member.A].Kind
		if member.Kind == syntax.StaticBlock || kind == syntax.PrivateName {
			continue
		}
		if member.Op == syntax.OpField {
			abortIf(kind == syntax.ComputedKey)
			continue
		}
		key, holder := m.propertyKey(member.A), prototype
		if member.Flags&syntax.Static != 0 {
			abortIf(key == "prototype")
			holder = constructor
		}
		switch {
		case holder == prototype && key == "constructor" && kind != syntax.ComputedKey:
			constructor.code.node = &m.nodes[member.B]
		case member.Op == syntax.OpMethod:
			m.store(m.cell(holder, key), m.method(member.B, holder), exists|writable|configurable)
		default:
			m.defineAccessorHalf(holder, key, member.Op, m.method(member.B, holder), 0)
		}
	}
	if self := m.facts.Classes[n.Name].Self; self != 0 {
		m.addSlot(m.scope, self, valueOf(constructor))
	}
	m.defineFields(constructor, valueOf(constructor), syntax.Static)
	m.scope = outer
	return valueOf(constructor)
}

// method makes a function that holds on to the object that super refers to.
func (m *machine) method(r syntax.Ref, home *object) value {
	o := m.newFunction(&m.nodes[r], m.scope)
	if m.facts.Functions[m.nodes[r].Name].UsesSuper {
		o.code.home = home
	}
	return valueOf(o)
}

func (m *machine) initialiseFields(constructor *object, this value) {
	if constructor.code.class != nil {
		m.defineFields(constructor, this, 0)
	}
}

// defineFields runs either the static initialisers of a class or those of an instance.
func (m *machine) defineFields(constructor *object, this value, static syntax.Flags) {
	code := constructor.code
	module, scope := m.module, m.scope
	nodes := m.plan.Modules[code.module].Facts.Tree.Nodes
	for r := code.class.C; r != 0; r = nodes[r].Next {
		member := &nodes[r]
		private := member.Kind == syntax.ClassMember && nodes[member.A].Kind == syntax.PrivateName
		switch {
		case member.Kind == syntax.StaticBlock:
			abortIf(static != 0)
			continue
		case member.Flags&syntax.Static != static:
			continue
		case private:
			// An instance would hold on to private values unseen. A class does so only with its own text.
			abortIf(static == 0 || member.Op == syntax.OpField && member.B != 0)
			continue
		case member.Op != syntax.OpField:
			continue
		}
		abortIf(m.depth >= maxCallDepth || this.kind != known)
		m.enterCode(code)
		m.scope = &frame{parent: code.scope, function: -1, epoch: m.epoch, invocation: &invocation{callee: constructor, this: this, thisReady: true}}
		m.depth++
		var v value
		if member.B != 0 {
			v = m.eval(member.B)
		}
		m.define(this.object, m.propertyKey(member.A), v, plainData, plainData)
		m.depth--
	}
	m.enter(module)
	m.scope = scope
}
