package unpack

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// A machine runs the little JavaScript that a prelude or a UMD wrapper is made of, on symbols in
// place of real values. However a minifier has rewritten that code, it must still do the same
// things, and those are what the callers check. Whatever the machine does not know stops it.
type machine struct {
	tree  *syntax.Tree
	names *names
	at    syntax.Ref // the node being run, for messages
	steps int        // how many are left
	depth int

	facts   map[symbol]bool   // the symbols that may be tested, and the outcome
	assumed func(symbol) bool // further symbols that test as true
	stored  map[symbol]value  // properties of symbols that have a value
	brokeOn symbol            // the undefined symbol that the run stopped on, by reading a property of it
	world   world
	// Variables of an earlier era are read-only, so that one run tells what every run does.
	era int
}

// world is everything outside the code that is run. Its methods stop the machine to refuse.
type world interface {
	// typeOf and outside are asked about an Ident that the code does not declare itself.
	typeOf(name syntax.Ref) string
	outside(name syntax.Ref) value
	store(property symbol, v value)
	// call is offered every call first, and returns false to let a closure run.
	call(callee, this value, args []value) (value, bool)
}

// A value is nil for undefined, a constant.Value for any other primitive, a symbol, a *closure or an *object.
type value any

func asPrimitive(v value) (constant.Value, bool) {
	primitive, ok := v.(constant.Value)
	return primitive, ok || v == nil
}

// symbol stands for a value from outside, and is spelled as the path to it: "modules[name][0]".
type symbol string

type closure struct {
	node  syntax.Ref
	scope *frame
}

type object struct{ properties map[string]value }

// stopped is the panic that ends a run.
type stopped struct{ at syntax.Ref }

func (m *machine) stop() { panic(stopped{m.at}) }

func (m *machine) require(ok bool) {
	if !ok {
		m.stop()
	}
}

// try reports whether run came to its end, and if not, where it stopped.
func (m *machine) try(run func()) (at syntax.Ref, ok bool) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case stopped:
			at = cause.at
		default:
			panic(cause)
		}
	}()
	run()
	return 0, true
}

// enter bounds time and recursion, and leave undoes it.
func (m *machine) enter(r syntax.Ref) *syntax.Node {
	const maxDepth = 200
	m.at = r
	m.steps--
	m.depth++
	m.require(m.steps > 0 && m.depth < maxDepth)
	return m.tree.At(r)
}

func (m *machine) leave() { m.depth-- }

// ending is how a statement ends.
type ending uint8

const (
	fellThrough ending = iota
	returned
	threw
)

// run calls a closure.
func (m *machine) run(c *closure, args ...value) (value, ending) {
	n := m.tree.At(c.node)
	m.at = c.node
	m.require(n.Flags&(syntax.Async|syntax.Generator) == 0 && n.Flags&syntax.SimpleParams != 0)
	scope := c.scope
	if n.Kind == syntax.Func && n.A != 0 {
		self := m.names.VariableOf(n.A)
		scope = m.open(m.names.Variables[self].Scope, scope)
		scope.values[self] = c
	}
	scope = m.open(m.names.ScopeOf(c.node), scope)
	for i, parameter := range list(m.tree, n.B) {
		scope.values[m.names.VariableOf(parameter)] = argument(args, i)
	}
	if m.tree.At(n.C).Kind != syntax.Block {
		return m.eval(n.C, scope), returned
	}
	result, end := m.execBlock(n.C, scope)
	if end == fellThrough {
		end = returned
	}
	return result, end
}

func argument(args []value, i int) value {
	if i < len(args) {
		return args[i]
	}
	return nil
}

func (m *machine) execBlock(block syntax.Ref, scope *frame) (value, ending) {
	first := m.tree.At(block).A
	for _, r := range list(m.tree, first) {
		if n := m.tree.At(r); n.Kind == syntax.FuncDecl {
			m.setVariable(m.names.VariableOf(n.A), &closure{r, scope}, scope)
		}
	}
	for _, r := range list(m.tree, first) {
		if result, end := m.exec(r, scope); end != fellThrough {
			return result, end
		}
	}
	return nil, fellThrough
}

func (m *machine) exec(r syntax.Ref, scope *frame) (value, ending) {
	defer m.leave()
	switch n := m.enter(r); n.Kind {
	case syntax.None, syntax.Empty, syntax.Directive:
	case syntax.FuncDecl:
		if hoisted := m.names.HoistedTo(r); hoisted != bind.Global {
			m.setVariable(hoisted, m.readVariable(n.A, scope), scope)
		}
	case syntax.ExprStmt:
		m.eval(n.A, scope)
	case syntax.VarDecl:
		m.declare(n, scope)
	case syntax.Block:
		return m.execBlock(r, m.open(m.names.ScopeOf(r), scope))
	case syntax.If:
		if m.truthy(m.eval(n.A, scope)) {
			return m.exec(n.B, scope)
		}
		return m.exec(n.C, scope)
	case syntax.For:
		head := m.tree.At(n.A)
		scope = m.open(m.names.ScopeOf(r), scope)
		m.exec(head.A, scope)
		return m.loop(head.B, n.B, head.C, scope)
	case syntax.While:
		return m.loop(n.A, n.B, 0, scope)
	case syntax.Return:
		return m.eval(n.A, scope), returned
	case syntax.Throw:
		return m.eval(n.A, scope), threw
	default:
		m.eval(r, scope) // the first clause of a for statement; eval refuses other statements
	}
	return nil, fellThrough
}

func (m *machine) declare(declaration *syntax.Node, scope *frame) {
	m.require(declaration.Op == syntax.OpVar || declaration.Op == syntax.OpLet || declaration.Op == syntax.OpConst)
	for _, r := range list(m.tree, declaration.A) {
		declarator := m.tree.At(r)
		m.require(m.tree.At(declarator.A).Kind == syntax.Ident)
		if declarator.B != 0 || declaration.Op != syntax.OpVar {
			m.setVariable(m.names.VariableOf(declarator.A), m.eval(declarator.B, scope), scope)
		}
	}
}

func (m *machine) loop(test, body, update syntax.Ref, scope *frame) (value, ending) {
	m.require(test != 0)
	for ; m.truthy(m.eval(test, scope)); m.eval(update, scope) {
		if result, end := m.exec(body, scope); end != fellThrough {
			return result, end
		}
	}
	return nil, fellThrough
}

func (m *machine) truthy(v value) bool {
	if s, ok := v.(symbol); ok {
		fact, known := m.facts[s]
		m.require(known || m.assumed != nil && m.assumed(s))
		return fact || !known
	}
	primitive, ok := asPrimitive(v)
	return !ok || primitive.Truthy()
}

// property returns the symbol for base[key].
func (m *machine) property(base symbol, key value) symbol {
	if fact, known := m.facts[base]; known && !fact {
		m.brokeOn = base
		m.stop()
	}
	if index, ok := key.(symbol); ok {
		return base + "[" + index + "]"
	}
	if index, _ := key.(constant.Value); index.Type == constant.Number {
		return base + "[" + symbol(index.Key()) + "]"
	}
	m.require(syntax.IsIdentifierName(m.name(key)))
	return base + "." + symbol(m.name(key))
}

func (m *machine) get(base, key value) value {
	if s, ok := base.(symbol); ok {
		property := m.property(s, key)
		if v, ok := m.stored[property]; ok {
			return v
		}
		return property
	}
	v, found := m.properties(base)[m.name(key)]
	m.require(found)
	return v
}

func (m *machine) set(base, key, v value) {
	if s, ok := base.(symbol); ok {
		m.world.store(m.property(s, key), v)
	} else {
		m.properties(base)[m.name(key)] = v
	}
}

func (m *machine) properties(v value) map[string]value {
	o, ok := v.(*object)
	m.require(ok)
	return o.properties
}

func (m *machine) name(key value) string {
	name, _ := key.(constant.Value)
	m.require(name.Type == constant.String)
	return name.Text
}
