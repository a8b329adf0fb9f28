package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

func (m *machine) newFunction(n *syntax.Node, scope *frame) *object {
	abortIf(m.sharedLoop)
	o := m.newObject(functionObject, functionPrototype)
	m.order++
	o.code, o.serial = m.closures.next(), m.order
	*o.code = closure{module: m.module, node: n, scope: scope, unit: m.plan.Places[m.module].FirstUnit + m.facts.Functions[n.Name].Unit}
	if n.Flags&(syntax.Async|syntax.Generator) != 0 {
		o.proto = exoticPrototype
	} else {
		o.code.needsPrototype = n.Kind != syntax.Arrow && n.Flags&syntax.Method == 0
		o.constructs = o.code.needsPrototype
	}
	return o
}

func (m *machine) functionExpression(n *syntax.Node) value {
	o := m.newFunction(n, m.scope)
	if self := m.facts.Functions[n.Name].Self; self != 0 {
		o.code.scope = &frame{parent: m.scope, function: -1, epoch: m.epoch}
		m.addSlot(o.code.scope, self, valueOf(o))
	}
	return valueOf(o)
}

// invocation returns the call that this and arguments belong to.
func (m *machine) invocation() *invocation {
	f := m.scope
	for f != nil && f.invocation == nil {
		f = f.parent
	}
	abortIf(f == nil)
	return f.invocation
}

func (m *machine) argumentsObject() value {
	call := m.invocation()
	if call.list == nil {
		call.sharesParameters = call.callee.code.node.Flags&syntax.Strict == 0
		call.list = m.newObject(argumentsObject, objectPrototype)
		call.list.items = call.arguments
	}
	return valueOf(call.list)
}

func (m *machine) evalCall(n *syntax.Node) value {
	abortIf(n.Flags&syntax.Optional != 0)
	if m.nodes[n.A].Kind == syntax.Super {
		return m.superCall(m.evalList(n.B))
	}
	if n.Flags&syntax.Pure != 0 && m.isPlainCallee(n.A) {
		return m.annotatedCall(n)
	}
	callee, this := m.evalCallee(n.A)
	return m.callOrConstruct(n, callee, this, m.evalList(n.B))
}

func (m *machine) callOrConstruct(n *syntax.Node, callee, this value, arguments []value) value {
	if n.Kind == syntax.New {
		return m.construct(callee, arguments, callee.object)
	}
	return m.call(callee, this, arguments)
}

func (m *machine) evalCallee(r syntax.Ref) (callee, this value) {
	switch n := &m.nodes[m.facts.Tree.Unparen(r)]; {
	case n.Kind == syntax.Member || n.Kind == syntax.Index:
		base, key := m.evalMember(n)
		return m.get(base, key), base
	case n.Kind == analysis.NodeRef && m.facts.Refs[n.A].Steps > 0:
		target := m.placeOf(r)
		return m.read(target), target.base
	}
	return m.eval(r), value{}
}

// isPlainCallee matches the callees that an annotation is taken to cover: a name with its keys, or
// a function that is called in place.
func (m *machine) isPlainCallee(r syntax.Ref) bool {
	switch n := &m.nodes[r]; n.Kind {
	case syntax.Paren, syntax.Member:
		return m.isPlainCallee(n.A)
	case syntax.Sequence:
		last := m.nodes[n.A].Next
		return m.nodes[n.A].Kind == syntax.Number && m.nodes[last].Next == 0 && m.isPlainCallee(last)
	case analysis.NodeRef:
		return m.facts.Refs[n.A].Binding != 0 || !m.alone && m.facts.Sites[m.facts.Refs[n.A].Site].Lazy == ""
	}
	kind := m.nodes[r].Kind
	return kind == syntax.Ident || kind == analysis.NodeGlobal || kind == syntax.Func || kind == syntax.Arrow
}

// annotatedCall evaluates /*#__PURE__*/ f(...). If it cannot be interpreted, it is unknown code like
// any other, except that it does not keep its part alive.
func (m *machine) annotatedCall(n *syntax.Node) value {
	var callee, this, result value
	found := m.try(func() { callee, this = m.evalCallee(n.A) })
	arguments := m.evalList(n.B)
	m.annotated++
	completed := found && m.try(func() { result = m.callOrConstruct(n, callee, this, arguments) })
	m.annotated--
	if !completed {
		m.leak(m.facts.Callees[n.Name], arguments)
		return value{kind: unknown}
	}
	return result
}

func (m *machine) call(callee, this value, arguments []value) value {
	abortIf(!callee.callable())
	o := callee.object
	if o.class == builtinObject {
		abortIf(m.alone && o.modern)
		return o.native(m, this, arguments)
	}
	if o.bound {
		return m.call(o.items[0], o.items[1], slices.Concat(o.items[2:], arguments))
	}
	abortIf(o.code.class != nil)
	if o.code.node.Kind == syntax.Arrow {
		return m.invoke(o, nil, arguments)
	}
	if o.code.node.Flags&syntax.Strict == 0 && this.kind != known {
		this = value{kind: unknown} // the global object, or a wrapper
	}
	return m.invoke(o, &invocation{this: this, thisReady: true}, arguments)
}

// invoke runs a function's body.
func (m *machine) invoke(function *object, call *invocation, arguments []value) value {
	code := function.code
	n := code.node
	facts := &m.plan.Modules[code.module].Facts.Functions[n.Name]
	abortIf(n.Flags&(syntax.Async|syntax.Generator) != 0 || facts.Irregular || m.depth >= maxCallDepth || n.C == 0)
	if m.units[function.unit].probed {
		m.probe()
	}
	module, scope, shared := m.module, m.scope, m.sharedLoop
	m.enterCode(code)
	m.scope, m.sharedLoop = &frame{parent: code.scope, function: int32(n.Name), epoch: m.epoch, invocation: call}, false
	if call != nil {
		call.callee, call.arguments, call.usesArguments = function, arguments, facts.UsesArguments
		if !facts.UsesThis && call.newTarget == nil {
			call.this = value{} // a closure must not seem to hold it
		}
	}
	m.depth++
	m.bindList(n.B, arguments, true)
	var result value
	if body := &m.nodes[n.C]; body.Kind != syntax.Block {
		result = m.eval(n.C)
	} else if facts.Replacing && !m.alone {
		result = m.replacingCall(function, body)
	} else {
		for r := body.A; r != 0; r = m.nodes[r].Next {
			if declaration := &m.nodes[r]; declaration.Kind == syntax.FuncDecl {
				m.declareLocal(int32(m.nodes[declaration.A].A), valueOf(m.newFunction(declaration, m.scope)))
			}
		}
		result = m.statements(body.A).value
	}
	m.depth--
	m.enter(module)
	m.scope, m.sharedLoop = scope, shared
	return result
}

// enterCode notes that the running unit needs the text of a function.
func (m *machine) enterCode(code *closure) {
	m.calls++
	m.called(code.unit)
	if unit := m.needsOf(m.unit); code.unit != m.unit && !slices.Contains(unit.uses, code.unit) {
		m.step(len(unit.uses) / 16)
		unit.uses = append(unit.uses, code.unit)
	}
	m.enter(code.module)
}

func (m *machine) construct(callee value, arguments []value, newTarget *object) value {
	abortIf(callee.kind != known || !callee.object.constructs || !newTarget.constructs)
	o := callee.object
	if o.class == builtinObject {
		abortIf(o.make == nil || m.alone && o.modern || newTarget != o && !o.subclassable)
		return o.make(m, arguments)
	}
	call := &invocation{callee: o, newTarget: newTarget}
	class := o.code.class
	if class == nil || class.B == 0 {
		prototype := m.get(valueOf(newTarget), "prototype")
		abortIf(prototype.kind != known)
		call.this, call.thisReady = valueOf(m.newObject(plainObject, prototype.object)), true
		m.initialiseFields(o, call.this)
	}
	switch {
	case o.code.node != nil:
		result := m.invoke(o, call, arguments)
		if result.kind == known {
			return result
		}
		abortIf(result.kind == unknown || class != nil && result.kind != undefined)
	case class.B != 0:
		m.step(8)
		m.constructParent(call, arguments)
	}
	abortIf(!call.thisReady)
	return call.this
}

func (m *machine) superCall(arguments []value) value {
	call := m.invocation()
	abortIf(m.scope.epoch < m.checkpoint) // it may not be evaluated, and cannot be undone
	m.constructParent(call, arguments)
	return call.this
}

func (m *machine) constructParent(call *invocation, arguments []value) {
	abortIf(call.newTarget == nil || call.thisReady || m.depth >= maxCallDepth)
	parent := m.prototypeOf(call.callee)
	abortIf(parent == nil)
	m.depth++
	call.this, call.thisReady = m.construct(valueOf(parent), arguments, call.newTarget), true
	m.depth--
	m.initialiseFields(call.callee, call.this)
}
