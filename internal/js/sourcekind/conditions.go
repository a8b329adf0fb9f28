package sourcekind

import (
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// conditions estimates the values of expressions in a host that lacks some globals. See optional.go.
type conditions struct {
	scopes  *bind.Table
	tree    *syntax.Tree
	missing []string
	defined Defined

	// sources has all that a variable or a property may take its value from, as lists that start at lastSource.
	sources    []source
	lastSource []int32 // by holder
	// isPolyfilled marks the missing globals that the module sets itself: window.setImmediate = ...
	isPolyfilled map[string]bool
	values       map[syntax.Ref]value
	held         map[holder]value
}

// holder is a bind.VariableID. Those past the last variable stand for the properties of one name, on any object.
type holder int32

const noHolder = holder(bind.Global)

type source struct {
	value    syntax.Ref
	previous int32 // 0 ends the list
}

type value struct {
	kind           valueKind
	constant.Value      // if it is known; of a && b and a || b, only its truth may be right
	isTested       bool // a test for a missing global has gone into it
}

type valueKind uint8

const (
	unknown valueKind = iota
	known
	fromTest // not known, but taken to tell whether the global is there
)

var fromSomeTest = value{kind: fromTest, isTested: true}

// derived returns the value of an operation on v that is not worked out.
func (v value) derived() value {
	if v.isTested {
		return fromSomeTest
	}
	return value{}
}

func (v value) shortCircuits(op syntax.Op) bool {
	if op == syntax.OpNullish {
		return v.kind == known && !v.Nullish()
	}
	return v.kind == known && v.Truthy() == (op == syntax.OpOr)
}

func newConditions(scopes *bind.Table, missing []string, defined Defined) *conditions {
	c := &conditions{
		scopes: scopes, tree: scopes.Tree, missing: missing, defined: defined,
		sources: make([]source, 1), lastSource: make([]int32, len(scopes.Variables)+len(scopes.Tree.Names)),
		isPolyfilled: map[string]bool{}, values: map[syntax.Ref]value{}, held: map[holder]value{},
	}
	for i := range c.tree.Nodes {
		switch n := &c.tree.Nodes[i]; n.Kind {
		case syntax.Declarator, syntax.Property:
			c.addSource(n.A, n.B)
		case syntax.FuncDecl:
			c.addSource(n.A, syntax.Ref(i))
		case syntax.Assign:
			c.addSource(n.A, n.B)
			target := c.tree.At(n.A)
			setsGlobal := c.scopes.IsGlobal(n.A) || target.Kind == syntax.Member && c.scopes.IsGlobal(target.A)
			if setsGlobal && !c.isMissing(n.B) {
				c.isPolyfilled[c.nameOf(n.A)] = true
			}
		case syntax.If:
			c.addFlags(n.B, n.A)
			c.addFlags(n.C, n.A)
		case syntax.Call:
			c.addArguments(c.tree.At(c.tree.Unparen(n.A)), n.B)
		}
	}
	return c
}

func (c *conditions) nameOf(r syntax.Ref) string { return c.tree.Names[c.tree.At(r).Name] }

func (c *conditions) isMissing(r syntax.Ref) bool {
	return c.scopes.IsGlobal(r) && slices.Contains(c.missing, c.nameOf(r))
}

func (c *conditions) holderOf(r syntax.Ref) holder {
	if n := c.tree.At(r); n.Kind == syntax.Member || n.Kind == syntax.Key {
		return holder(len(c.scopes.Variables)) + holder(n.Name)
	}
	return holder(c.scopes.VariableOf(r))
}

func (c *conditions) addSource(target, value syntax.Ref) {
	if h := c.holderOf(target); h != noHolder && value != 0 {
		c.sources = append(c.sources, source{value, c.lastSource[h]})
		c.lastSource[h] = int32(len(c.sources) - 1)
	}
}

// addFlags makes a test the source of what its branch sets to a boolean: if (typeof Buffer === 'function') hasBuffer = true
func (c *conditions) addFlags(branch, test syntax.Ref) {
	if c.tree.At(branch).Kind == syntax.Block {
		branch = c.tree.At(branch).A
	}
	for r := branch; r != 0; r = c.tree.At(r).Next {
		assignment := c.tree.At(c.tree.At(r).A)
		if kind := c.tree.At(assignment.B).Kind; assignment.Kind == syntax.Assign && (kind == syntax.True || kind == syntax.False) {
			c.addSource(assignment.A, test)
		}
	}
}

func (c *conditions) addArguments(callee *syntax.Node, argument syntax.Ref) {
	if callee.Kind != syntax.Func && callee.Kind != syntax.Arrow {
		return
	}
	for parameter := callee.B; parameter != 0 && argument != 0; parameter, argument = c.tree.At(parameter).Next, c.tree.At(argument).Next {
		c.addSource(parameter, argument)
	}
}

func (c *conditions) valueOf(r syntax.Ref) value {
	v, isDone := c.values[r]
	if !isDone {
		c.values[r] = value{} // for a cycle
		v = c.evaluate(r)
		c.values[r] = v
	}
	return v
}

func (c *conditions) evaluate(r syntax.Ref) value {
	if replacement, isDefined := c.defined[r]; isDefined {
		if replacement == nil {
			return value{}
		}
		return value{kind: known, Value: *replacement}
	}
	if literal, ok := constant.OfLiteral(c.tree, r); ok {
		return value{kind: known, Value: literal}
	}
	switch n := c.tree.At(r); n.Kind {
	case syntax.Paren, syntax.Chain:
		return c.valueOf(n.A)
	case syntax.Assign:
		return c.valueOf(n.B).derived()
	case syntax.Ident:
		if n.Name == syntax.NameUndefined {
			return value{kind: known}
		}
		return c.heldBy(c.holderOf(r))
	case syntax.Member, syntax.Index:
		if object := c.valueOf(n.A); object.isTested {
			return fromSomeTest
		}
		return c.heldBy(c.holderOf(r))
	case syntax.Unary:
		return c.unary(n)
	case syntax.Binary:
		return c.binary(n)
	case syntax.Logical:
		return c.logical(n)
	case syntax.Conditional:
		return c.conditional(n)
	case syntax.Call:
		return c.call(n)
	}
	return value{}
}

// soleSource returns the value of a variable that is declared with one and never assigned, or 0.
func (c *conditions) soleSource(h holder) syntax.Ref {
	if last := c.sources[c.lastSource[h]]; last.previous == 0 && int(h) < len(c.scopes.Variables) && !c.scopes.Variables[h].Assigned {
		return last.value
	}
	return 0
}

func (c *conditions) heldBy(h holder) value {
	if source := c.soleSource(h); source != 0 {
		return c.valueOf(source)
	}
	v, isDone := c.held[h]
	if !isDone {
		c.held[h] = value{} // for a cycle
		for i := c.lastSource[h]; i != 0 && !v.isTested; i = c.sources[i].previous {
			v = c.valueOf(c.sources[i].value).derived()
		}
		c.held[h] = v
	}
	return v
}

func (c *conditions) unary(n *syntax.Node) value {
	name := c.tree.Unparen(n.A)
	if _, isDefined := c.defined[name]; n.Op == syntax.OpTypeof && c.isMissing(name) && !isDefined {
		return value{known, constant.OfString("undefined"), true}
	}
	if n.Op == syntax.OpTypeof && c.scopes.IsGlobal(name) && c.nameOf(name) == "globalThis" { // the shim for global relies on it too
		return value{kind: known, Value: constant.OfString("object")}
	}
	operand := c.valueOf(n.A)
	if result, ok := constant.Unary(n.Op, operand.Value); ok && operand.kind == known {
		return value{known, result, operand.isTested}
	}
	return operand.derived()
}

func (c *conditions) binary(n *syntax.Node) value {
	a, b := c.valueOf(n.A), c.valueOf(n.B)
	isTested := a.isTested || b.isTested
	if holds, ok := constant.Compare(n.Op, a.Value, b.Value); ok && a.kind == known && b.kind == known {
		return value{known, constant.OfBool(holds), isTested}
	}
	return value{isTested: isTested}.derived()
}

func (c *conditions) logical(n *syntax.Node) value {
	a := c.valueOf(n.A)
	if a.kind == fromTest || a.shortCircuits(n.Op) {
		return a
	}
	b := c.valueOf(n.B)
	if a.kind == known || b.kind == fromTest || b.isTested && b.shortCircuits(n.Op) {
		return b
	}
	return value{}
}

func (c *conditions) conditional(n *syntax.Node) value {
	test := c.valueOf(n.A)
	if test.kind != known {
		return value{isTested: test.isTested || c.valueOf(n.B).isTested || c.valueOf(n.C).isTested}.derived()
	}
	arm := n.C
	if test.Truthy() {
		arm = n.B
	}
	if v := c.valueOf(arm); v.kind == known {
		return value{known, v.Value, v.isTested || test.isTested}
	}
	return value{isTested: test.isTested || c.valueOf(arm).isTested}.derived()
}

// call knows isNode() and toString.call(typeof process === 'object' ? process : 0).
func (c *conditions) call(n *syntax.Node) value {
	for argument := n.B; argument != 0; argument = c.tree.At(argument).Next {
		if c.valueOf(argument).isTested {
			return fromSomeTest
		}
	}
	callee := c.tree.Unparen(n.A)
	if source := c.soleSource(c.holderOf(callee)); source != 0 {
		callee = c.tree.Unparen(source)
	}
	function := c.tree.At(callee)
	if function.Kind != syntax.Func && function.Kind != syntax.FuncDecl && function.Kind != syntax.Arrow {
		return c.valueOf(callee).derived()
	}
	if result := c.resultOf(function.C); result.isTested {
		return result
	}
	return value{}
}

// resultOf returns what a function's body gives, by the first statement that returns or that tests for a global.
func (c *conditions) resultOf(body syntax.Ref) value {
	if c.tree.At(body).Kind != syntax.Block {
		return c.valueOf(body)
	}
	v, isDone := c.values[body]
	if isDone {
		return v
	}
	c.values[body] = value{} // for a cycle
	for r := c.tree.At(body).A; r != 0 && !isDone; r = c.tree.At(r).Next {
		switch n := c.tree.At(r); n.Kind {
		case syntax.Return:
			v, isDone = c.valueOf(n.A), true
		case syntax.If:
			v = c.valueOf(n.A).derived()
			if !v.isTested {
				continue
			}
			if result, _ := c.returnedFrom(r); result.kind == known {
				v = value{known, result.Value, true}
			}
		case syntax.Try:
			v = c.resultOf(n.A).derived()
		}
		isDone = isDone || v.isTested
	}
	c.values[body] = v
	return v
}

// returnedFrom follows a list of statements through the tests that are known, as far as a return:
//
//	if (typeof Buffer === 'undefined') return false; return Buffer.isBuffer(a)
func (c *conditions) returnedFrom(first syntax.Ref) (result value, continues bool) {
	continues = true
	for r := first; r != 0 && continues; r = c.tree.At(r).Next {
		switch n := c.tree.At(r); n.Kind {
		case syntax.ExprStmt, syntax.VarDecl:
		case syntax.Return:
			return c.valueOf(n.A), false
		case syntax.Block:
			result, continues = c.returnedFrom(n.A)
		case syntax.If:
			test, branch := c.valueOf(n.A), n.C
			if test.kind != known {
				return value{}, false
			}
			if test.Truthy() {
				branch = n.B
			}
			result, continues = c.returnedFrom(branch)
		default:
			return value{}, false
		}
	}
	return result, continues
}
