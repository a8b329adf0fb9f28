package unpack

import (
	"fmt"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

func (m *machine) eval(r syntax.Ref, scope *frame) value {
	defer m.leave()
	if r == 0 {
		m.enter(m.at)
		return nil
	}
	n := m.enter(r)
	if literal, ok := constant.OfLiteral(m.tree, r); ok {
		return literal
	}
	switch n.Kind {
	case syntax.Paren:
		return m.eval(n.A, scope)
	case syntax.Ident:
		return m.readVariable(r, scope)
	case syntax.Template:
		m.evalAll(n.A, scope)
		return symbol(`"` + m.tree.Text(r)[1:])
	case syntax.Func, syntax.Arrow:
		return &closure{r, scope}
	case syntax.Array:
		m.require(n.A == 0)
		return symbol("[]")
	case syntax.Object:
		return m.object(n, scope)
	case syntax.Member, syntax.Index:
		return m.get(m.reference(n, scope))
	case syntax.Sequence:
		values := m.evalAll(n.A, scope)
		return values[len(values)-1]
	case syntax.Conditional:
		if m.truthy(m.eval(n.A, scope)) {
			return m.eval(n.B, scope)
		}
		return m.eval(n.C, scope)
	case syntax.Logical:
		m.require(n.Op != syntax.OpNullish)
		if left := m.eval(n.A, scope); m.truthy(left) == (n.Op == syntax.OpOr) {
			return left
		}
		return m.eval(n.B, scope)
	case syntax.Unary:
		return m.unary(n, scope)
	case syntax.Binary:
		return m.binary(n.Op, m.eval(n.A, scope), m.eval(n.B, scope))
	case syntax.Assign:
		if n.Op == syntax.OpNone {
			return m.assign(n.A, n.B, scope)
		}
		return m.assignVariable(n.A, m.binary(n.Op, m.eval(n.A, scope), m.eval(n.B, scope)), scope)
	case syntax.Update:
		return m.increment(n, scope)
	case syntax.Call, syntax.New:
		return m.call(r, scope)
	}
	m.stop()
	return nil
}

func (m *machine) evalAll(first syntax.Ref, scope *frame) (values []value) {
	for _, r := range list(m.tree, first) {
		values = append(values, m.eval(r, scope))
	}
	return values
}

func (m *machine) object(n *syntax.Node, scope *frame) value {
	o := &object{map[string]value{}}
	for _, r := range list(m.tree, n.A) {
		key, ok := plainKey(m.tree, r)
		m.require(ok)
		o.properties[key] = m.eval(m.tree.At(r).B, scope)
	}
	return o
}

// reference evaluates the two sides of a Member or an Index.
func (m *machine) reference(n *syntax.Node, scope *frame) (base, key value) {
	if base = m.eval(n.A, scope); n.Kind == syntax.Member {
		return base, constant.OfString(m.tree.Names[n.Name])
	}
	return base, m.eval(n.B, scope)
}

func (m *machine) assign(target, source syntax.Ref, scope *frame) value {
	n := m.tree.At(target)
	if n.Kind != syntax.Member && n.Kind != syntax.Index {
		return m.assignVariable(target, m.eval(source, scope), scope)
	}
	base, key := m.reference(n, scope)
	v := m.eval(source, scope)
	m.at = target
	m.set(base, key, v)
	return v
}

func (m *machine) increment(n *syntax.Node, scope *frame) value {
	before, _ := m.eval(n.A, scope).(constant.Value)
	m.require(n.Op == syntax.OpInc && before.Type == constant.Number)
	after := m.assignVariable(n.A, m.binary(syntax.OpAdd, before, constant.OfNumber(1)), scope)
	if n.Flags&syntax.Prefix != 0 {
		return after
	}
	return before
}

func (m *machine) unary(n *syntax.Node, scope *frame) value {
	switch n.Op {
	case syntax.OpNot:
		return constant.OfBool(!m.truthy(m.eval(n.A, scope)))
	case syntax.OpVoid:
		m.eval(n.A, scope)
		return nil
	}
	operand := m.tree.Unparen(n.A)
	m.require(n.Op == syntax.OpTypeof && m.isOutside(operand, scope))
	return constant.OfString(m.world.typeOf(operand))
}

func (m *machine) binary(op syntax.Op, left, right value) value {
	a, leftIsPrimitive := asPrimitive(left)
	b, rightIsPrimitive := asPrimitive(right)
	joinsText := op == syntax.OpAdd && (a.Type == constant.String || b.Type == constant.String)
	if leftIsPrimitive && rightIsPrimitive && !joinsText {
		result, ok := constant.Binary(op, a, b)
		m.require(ok)
		return result
	}
	// What remains is the joining of an error message, of which only the beginning matters.
	if a.Type == constant.String {
		left = symbol(`"` + a.Text + `"`)
	}
	text, ok := left.(symbol)
	m.require(ok && op == syntax.OpAdd)
	return symbol(fmt.Sprintf("%.40s+", text))
}

func (m *machine) call(r syntax.Ref, scope *frame) value {
	n := m.tree.At(r)
	var callee, this value
	var args []value
	switch target := m.tree.At(m.tree.Unparen(n.A)); {
	case target.Kind == syntax.Member && target.Name == syntax.NameCall && n.B != 0:
		callee, args = m.eval(target.A, scope), m.evalAll(n.B, scope)
		this, args = args[0], args[1:]
	case target.Kind == syntax.Member || target.Kind == syntax.Index:
		base, key := m.reference(target, scope)
		callee, this, args = m.get(base, key), base, m.evalAll(n.B, scope)
	default:
		callee, args = m.eval(n.A, scope), m.evalAll(n.B, scope)
	}
	m.at = r
	m.require(n.Kind == syntax.Call || callee == symbol("Error"))
	if result, handled := m.world.call(callee, this, args); handled {
		return result
	}
	return m.invoke(callee, args...)
}

// invoke runs callee, which must be a closure that returns.
func (m *machine) invoke(callee value, args ...value) value {
	c, ok := callee.(*closure)
	m.require(ok)
	result, end := m.run(c, args...)
	m.require(end == returned)
	return result
}
