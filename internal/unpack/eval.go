package unpack

import (
	"fmt"

	"github.com/packflat/packflat/internal/syntax"
)

func (m *machine) eval(r syntax.Ref, scope *frame) value {
	defer m.leave()
	if r == 0 {
		m.enter(m.at)
		return nil
	}
	switch n := m.enter(r); n.Kind {
	case syntax.Paren:
		return m.eval(n.A, scope)
	case syntax.Ident:
		if owner := scope.owner(n.Name); owner != nil {
			return owner.variables[n.Name]
		}
		if n.Name == syntax.NameUndefined {
			return nil
		}
		return m.world.global(m.tree.Names[n.Name])
	case syntax.True, syntax.False:
		return n.Kind == syntax.True
	case syntax.Number:
		number := m.tree.NumberValue(r)
		m.require(number == float64(int32(number)))
		return int(number)
	case syntax.String:
		return m.tree.StringValue(r)
	case syntax.Template:
		if n.A == 0 {
			return m.tree.StringValue(r)
		}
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
		return m.setVariable(n.A, m.binary(n.Op, m.eval(n.A, scope), m.eval(n.B, scope)), scope)
	case syntax.Update:
		m.require(n.Op == syntax.OpInc)
		before := m.eval(n.A, scope)
		if after := m.setVariable(n.A, m.binary(syntax.OpAdd, before, 1), scope); n.Flags&syntax.Prefix != 0 {
			return after
		}
		return before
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
		return base, m.tree.Names[n.Name]
	}
	return base, m.eval(n.B, scope)
}

func (m *machine) assign(target, source syntax.Ref, scope *frame) value {
	n := m.tree.At(target)
	if n.Kind != syntax.Member && n.Kind != syntax.Index {
		return m.setVariable(target, m.eval(source, scope), scope)
	}
	base, key := m.reference(n, scope)
	v := m.eval(source, scope)
	m.at = target
	m.set(base, key, v)
	return v
}

func (m *machine) setVariable(target syntax.Ref, v value, scope *frame) value {
	n := m.tree.At(target)
	owner := scope.owner(n.Name)
	m.at = target
	m.require(n.Kind == syntax.Ident && owner != nil && owner.era == m.era)
	owner.variables[n.Name] = v
	return v
}

func (m *machine) unary(n *syntax.Node, scope *frame) value {
	switch n.Op {
	case syntax.OpNot:
		return !m.truthy(m.eval(n.A, scope))
	case syntax.OpVoid:
		m.eval(n.A, scope)
		return nil
	}
	operand := m.tree.At(m.tree.Unparen(n.A))
	m.require(n.Op == syntax.OpTypeof && operand.Kind == syntax.Ident && scope.owner(operand.Name) == nil)
	return m.world.typeOf(m.tree.Names[operand.Name])
}

func (m *machine) binary(op syntax.Op, left, right value) value {
	switch l := left.(type) {
	case int:
		if r, ok := right.(int); ok {
			return operate(m, op, l, r)
		}
	case string:
		if r, ok := right.(string); ok && op != syntax.OpAdd {
			return operate(m, op, l, r) // esbuild writes typeof a < "u"
		}
		left = symbol(`"` + l + `"`)
	}
	// What remains is the joining of an error message, of which only the beginning matters.
	text, ok := left.(symbol)
	m.require(ok && op == syntax.OpAdd)
	return symbol(fmt.Sprintf("%.40s+", text))
}

func operate[T int | string](m *machine, op syntax.Op, left, right T) value {
	switch op {
	case syntax.OpAdd:
		return left + right
	case syntax.OpLooseEq, syntax.OpStrictEq:
		return left == right
	case syntax.OpLooseNe, syntax.OpStrictNe:
		return left != right
	case syntax.OpLt:
		return left < right
	case syntax.OpGt:
		return left > right
	}
	m.stop()
	return nil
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
