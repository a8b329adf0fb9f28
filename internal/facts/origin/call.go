package origin

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Place is an expression, in a calling context.
type Place struct {
	Module  *Module
	Node    syntax.Ref
	Context *Context // nil for any
}

// To returns another node of the same code.
func (p Place) To(r syntax.Ref) Place { return Place{p.Module, r, p.Context} }

// Syntax returns the place's node.
func (p Place) Syntax() *syntax.Node { return p.Module.At(p.Node) }

// Call is a call with any .call or .apply taken off.
type Call struct {
	Site                    Place // the Call or New
	Callee, This, Arguments syntax.Ref
	// List is the array of the arguments, if they are not written out: f.apply(null, list).
	List syntax.Ref
	// Each is the array whose items come one by one as the first argument: each.forEach(f).
	Each syntax.Ref
}

// CallAt takes apart the Call or New at site.
func CallAt(site Place) Call {
	m, n := site.Module, site.Syntax()
	call := Call{Site: site, Callee: m.Tree.Unparen(n.A), Arguments: n.B}
	callee := m.At(call.Callee)
	if n.Kind == syntax.New {
		return call
	}
	switch {
	case callee.Kind == syntax.Member && callee.Name == syntax.NameCall && m.At(n.B).Kind != syntax.Spread:
		call.Callee, call.This, call.Arguments = callee.A, n.B, m.At(n.B).Next
	case callee.Kind == syntax.Member && callee.Name == syntax.NameApply && m.At(n.B).Kind != syntax.Spread:
		call.Callee, call.This, call.Arguments, call.List = callee.A, n.B, 0, m.At(n.B).Next
		if list := m.At(call.List); list.Kind == syntax.Array {
			call.Arguments, call.List = list.A, 0
		}
	case callee.Kind == syntax.Member || callee.Kind == syntax.Index:
		call.This = callee.A
	}
	return call
}

// Argument returns the argument at an index, or node 0 if there is none. It is not known if it
// comes out of an array.
func (c Call) Argument(index int) (argument Place, known bool) {
	m := c.Site.Module
	if m == nil {
		return Place{}, false
	}
	r := m.Nth(c.Arguments, index)
	_, certain := m.Position(c.Arguments, r)
	return c.Site.To(r), certain && c.List == 0 && c.Each == 0 && m.At(r).Kind != syntax.Spread
}

// Context is a calling context: one call of a function. It keeps the calls of a helper apart:
//
//	function set(object, key, value) { object[key] = value }
//	set(Math, 'tau', 6.28); set(Array, 'of', of)
type Context struct {
	Function Place // its Context is that of the code around the function
	Call     Call
	depth    int
}

// maxDepth bounds the chain of contexts, and so ends recursion.
const maxDepth = 6

// Enter returns the context for a call of function. It is nil, which means any call, if calls nest too deep.
func (r *Resolver) Enter(function Place, call Call) *Context {
	context := Context{Function: function, Call: call}
	for caller := call.Site.Context; caller != nil; caller = caller.Call.Site.Context {
		if caller.Function.Node == function.Node && caller.Function.Module == function.Module {
			return nil
		}
	}
	for _, outer := range [...]*Context{call.Site.Context, function.Context} {
		if outer != nil {
			context.depth = max(context.depth, outer.depth+1)
		}
	}
	if context.depth > maxDepth {
		return nil
	}
	if r.contexts == nil {
		r.contexts = map[Context]*Context{}
	}
	if r.contexts[context] == nil {
		shared := context
		r.contexts[context] = &shared
	}
	return r.contexts[context]
}

// ContextAround returns the innermost of the contexts of p whose function contains the node r.
func (p Place) ContextAround(r syntax.Ref) *Context {
	n := p.Module.At(r)
	for context := p.Context; context != nil; context = context.Function.Context {
		if function := context.Function.Syntax(); function.Start <= n.Start && n.End <= function.End {
			return context
		}
	}
	return nil
}

// ContextOf returns the context in which a variable that is mentioned at p lives.
func (p Place) ContextOf(v bind.VariableID) *Context {
	return p.ContextAround(p.Module.Scopes[p.Module.Variables[v].Scope].Node)
}

// IsIteration reports whether arrays have a method of this name that calls back with each item first.
func IsIteration(method string) bool {
	switch method {
	case "forEach", "map", "filter", "some", "every", "find", "findIndex", "findLast", "flatMap":
		return true
	}
	return false
}

// Callers is the calls of a function within its module.
type Callers struct {
	Calls []Call
	// Escapes says that there may be others.
	Escapes bool
	visited int // how many references the search visited
}

// Limits on the search for a function's calls. They are no debug.Limit: package flow does not assume the
// worst of a sloppy function's this where calls are unknown.
const (
	maxAliases = 3
	maxCallers = 64
)

// CallersOf finds the calls of a function.
func CallersOf(function Place) Callers {
	var c Callers
	n := function.Syntax()
	if n.A != 0 {
		c.ofVariable(function.To(n.A), maxAliases)
	}
	if n.Kind != syntax.FuncDecl {
		c.ofValue(function, maxAliases)
	}
	return c
}

func (c *Callers) ofVariable(name Place, aliases int) {
	v := name.Module.VariableOf(name.Node)
	if v == bind.Global || aliases == 0 {
		c.Escapes = true
		return
	}
	c.Escapes = c.Escapes || name.Module.IsDeclaredAsExport(v)
	for use := range name.Module.Reads(v) {
		c.visited++
		if c.visited > maxCallers {
			c.Escapes = true
			return
		}
		c.ofValue(Place{name.Module, use.Node, name.ContextOf(v)}, aliases-1)
	}
}

func (c *Callers) ofValue(at Place, aliases int) {
	m := at.Module
	r, parent := m.Outermost(at.Node)
	switch n := m.At(parent); n.Kind {
	case syntax.Unary, syntax.Binary, syntax.Logical, syntax.If, syntax.Conditional:
	case syntax.Declarator:
		c.ofVariable(at.To(n.A), aliases)
	case syntax.Assign:
		c.ofVariable(at.To(n.A), aliases)
		c.Escapes = c.Escapes || m.At(m.Parent(parent)).Kind != syntax.ExprStmt
	case syntax.Member:
		site := m.Parent(parent)
		if m.At(site).Kind == syntax.Call && CallAt(at.To(site)).Callee == r {
			c.Calls = append(c.Calls, CallAt(at.To(site)))
		} else {
			c.Escapes = true
		}
	case syntax.Call, syntax.New:
		if n.A == r {
			c.Calls = append(c.Calls, CallAt(at.To(parent)))
		} else {
			c.ofArgument(CallAt(at.To(parent)), r, aliases)
		}
	default:
		c.Escapes = true
	}
}

// ofArgument follows a function into list.forEach(f), or into a UMD wrapper: (function (factory) { … })(f).
func (c *Callers) ofArgument(call Call, argument syntax.Ref, aliases int) {
	m := call.Site.Module
	callee := m.Tree.Unparen(call.Callee)
	index, certain := m.Position(call.Arguments, argument)
	switch {
	case argument == call.This || !certain:
		c.Escapes = true
	case m.At(callee).Kind == syntax.Member && IsIteration(m.Spelling(callee)) && index == 0:
		c.Calls = append(c.Calls, Call{Site: call.Site, Each: call.This, This: m.At(argument).Next})
	case m.IsFunction(callee):
		c.ofVariable(call.Site.To(m.Nth(m.At(callee).B, index)), aliases)
	default:
		c.Escapes = true
	}
}
