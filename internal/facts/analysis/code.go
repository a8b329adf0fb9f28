package analysis

import (
	"math"
	"strconv"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// code is a module's tree and scopes. Its methods only answer questions, the same at any point of the walk.
type code struct {
	tree    *syntax.Tree
	nodes   []syntax.Node // tree.Nodes
	scopes  *bind.Table
	dialect dialect
	// createdRequires are the constants that are initialized by createRequire (node.go).
	createdRequires []bind.VariableID
}

// unparen returns the node r, without parentheses.
func (c *code) unparen(r syntax.Ref) *syntax.Node { return &c.nodes[c.tree.Unparen(r)] }

// unlabel returns the statement r, without its labels or its "export".
func (c *code) unlabel(r syntax.Ref) *syntax.Node { return &c.nodes[bind.Unlabel(c.tree, r)] }

func (c *code) spanOf(r syntax.Ref) syntax.Span {
	return syntax.Span{Start: c.nodes[r].Start, End: c.nodes[r].End}
}

func (c *code) nameOf(n *syntax.Node) string { return c.tree.Names[n.Name] }

func (c *code) variableOf(r syntax.Ref) bind.VariableID { return c.scopes.VariableOf(r) }

// kindOfVariable returns how the name r was declared. Anything else gives KindVar.
func (c *code) kindOfVariable(r syntax.Ref) BindingKind {
	return c.scopes.Variables[c.variableOf(r)].Kind
}

func (c *code) isStrict(scope bind.ScopeID) bool { return c.scopes.Scopes[scope].Strict }

func (c *code) isNamed(r syntax.Ref, name syntax.Name) bool {
	return c.nodes[r].Kind == syntax.Ident && c.nodes[r].Name == name
}

// isArgumentsObject matches an arguments that the code has not declared itself.
func (c *code) isArgumentsObject(r syntax.Ref) bool {
	return c.isNamed(r, syntax.NameArguments) && c.kindOfVariable(r) == bind.Arguments
}

// namesFunction reports whether r is the name that a function was declared with.
func (c *code) namesFunction(r syntax.Ref) bool {
	kind := c.kindOfVariable(r)
	return kind == KindFunction || kind == KindSelf || kind == KindBlockFunction
}

func isFunctionExpression(n *syntax.Node) bool {
	return n.Kind == syntax.Func || n.Kind == syntax.Arrow
}

// runsToItsEnd reports whether a call of the function n runs all of its body at once.
func runsToItsEnd(n *syntax.Node) bool { return n.Flags&(syntax.Async|syntax.Generator) == 0 }

func isPrimitiveLiteral(n *syntax.Node) bool { return n.Kind >= syntax.Null && n.Kind <= syntax.String }

// IsAnonymousFunction reports whether r would take its name from a variable that it is assigned to.
func IsAnonymousFunction(t *syntax.Tree, r syntax.Ref) bool {
	return t.At(t.Unparen(r)).IsAnonymous()
}

func (c *code) count(list syntax.Ref) int {
	n := 0
	for ; list != 0; list = c.nodes[list].Next {
		n++
	}
	return n
}

// soleStatement returns the only statement of a list that is not a directive or empty.
func (c *code) soleStatement(list syntax.Ref) (sole syntax.Ref) {
	for r := list; r != 0; r = c.nodes[r].Next {
		if kind := c.nodes[r].Kind; kind != syntax.Directive && kind != syntax.Empty {
			if sole != 0 {
				return 0
			}
			sole = r
		}
	}
	return sole
}

// isStep matches a.key and a["key"].
func (c *code) isStep(n *syntax.Node) bool {
	if n.Kind == syntax.Index {
		return c.nodes[n.B].Kind == syntax.String && c.nodes[n.B].Flags&syntax.Legacy == 0
	}
	return n.Kind == syntax.Member && n.Flags&syntax.Private == 0
}

func (c *code) keyOf(step *syntax.Node) string {
	if step.Kind == syntax.Member {
		return c.nameOf(step)
	}
	return c.tree.StringValue(step.B)
}

// isRequireCall matches a call of the module's own require that the required value can replace.
// Since require is always a function and takes one argument, these are all the same:
//
//	require('a'), require(('a')), require(`a`), require?.('a'), require('a', true)
func (c *code) isRequireCall(n *syntax.Node) bool {
	if n.Kind != syntax.Call || c.constantArgument(n) == 0 {
		return false
	}
	if c.variableOf(n.A) != bind.Require && !c.isCreatedRequire(n.A) {
		return false
	}
	for extra := c.nodes[n.B].Next; extra != 0; extra = c.nodes[extra].Next {
		value := c.unparen(extra)
		if !isPrimitiveLiteral(value) || value.Flags&syntax.Legacy != 0 {
			return false
		}
	}
	return true
}

// constantArgument returns a call's first argument if that is a string or a number, or else 0.
func (c *code) constantArgument(call *syntax.Node) syntax.Ref {
	r := c.tree.Unparen(call.B)
	if n := &c.nodes[r]; n.Kind == syntax.String || n.Kind == syntax.Number || n.Kind == syntax.Template && n.A == 0 {
		return r
	}
	return 0
}

// isNumeric matches an expression that cannot give a string, whatever its operands: 1, i++, n - 1.
func (c *code) isNumeric(r syntax.Ref) bool {
	switch n := c.unparen(r); n.Kind {
	case syntax.Number, syntax.Update:
		return true
	case syntax.Binary:
		return n.Op != syntax.OpAdd
	}
	return false
}

// specifier returns the id that a constant argument of require stands for.
func (c *code) specifier(argument syntax.Ref) string {
	if c.nodes[argument].Kind != syntax.Number {
		return c.tree.StringValue(argument)
	}
	if id := c.tree.NumberValue(argument); id == math.Trunc(id) && id < 1e21 {
		return strconv.FormatFloat(id, 'f', -1, 64)
	}
	return c.tree.Text(argument)
}

// repeatedLater reports whether a later parameter has the same name, as sloppy code allows.
func (c *code) repeatedLater(p syntax.Ref) bool {
	for later := c.nodes[p].Next; later != 0; later = c.nodes[later].Next {
		if c.isNamed(later, c.nodes[p].Name) {
			return true
		}
	}
	return false
}

// lengthOf returns the length property of a function.
func (c *code) lengthOf(function *syntax.Node) (length int32) {
	for p := function.B; p != 0 && c.nodes[p].Kind != syntax.Default && c.nodes[p].Kind != syntax.Rest; p = c.nodes[p].Next {
		length++
	}
	return length
}

// canInlineArm reports whether the statements of an if's arm can become parts of the top level.
func (c *code) canInlineArm(ifArm syntax.Ref) bool {
	if c.nodes[ifArm].Kind != syntax.Block {
		return c.unlabel(ifArm).Kind != syntax.FuncDecl
	}
	for r := c.nodes[ifArm].A; r != 0; r = c.nodes[r].Next {
		n := c.unlabel(r)
		isUsing := n.Kind == syntax.VarDecl && n.Op > syntax.OpConst
		if n.Kind == syntax.FuncDecl || isUsing {
			return false
		}
	}
	return true
}

// repeatsParameter matches the scope of function (a, a) {}.
func (c *code) repeatsParameter(function bind.ScopeID) bool {
	for _, d := range c.scopes.DeclaredIn(function) {
		if d.Kind != KindParam {
			break
		}
		if c.scopes.Variables[d.Variable].Node != d.Node {
			return true
		}
	}
	return false
}

// hidesParameter reports whether a function's body has a variable that takes its first value from
// another: function (a = 1) { var a } and function () { var arguments }.
func (c *code) hidesParameter(body, function bind.ScopeID) bool {
	for _, d := range c.scopes.DeclaredIn(body) {
		v := &c.scopes.Variables[d.Variable]
		if v.Kind != KindParam && (v.Name == syntax.NameArguments || c.scopes.Variables[v.Shadows].Scope == function) {
			return true
		}
	}
	return false
}
