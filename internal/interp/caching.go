package interp

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/patches"
	"github.com/packflat/packflat/internal/syntax"
)

// A caching helper is a function whose only state is an implementation that it chooses at its first call:
//
//	(function () {
//	  var link = function (a, b) { link = Object.setPrototypeOf || function (a, b) { ... }; return link(a, b) }
//	  return function (Child, Parent) { link(Child, Parent); ... }
//	})()
//
// The choice has no effect, and reads only built-ins that the bundle leaves alone, so it is the same at
// any time. What it chooses cannot reach itself or the variables around it. The helper only calls the
// variable, with just the arguments that are passed on. So each of its calls does the same whether or
// not the choice has been made, and it is as good as a function without state.

// CachingHelper returns the function that a call gives, if that is a caching helper. Otherwise it returns nil.
func (m *Machine) CachingHelper(module *model.Module, call *syntax.Node) *syntax.Node {
	e := newEvaluator(m.realm, module, nil)
	c, tree := cacheCheck{e: &e}, e.tree
	if call.B != 0 {
		return nil
	}
	wrapper := c.plainFunction(call.A)
	if wrapper == nil || wrapper.B != 0 {
		return nil
	}
	declaration := tree.At(tree.At(wrapper.C).A)
	result := tree.At(declaration.Next)
	if declaration.Kind != syntax.VarDecl || declaration.Op != syntax.OpVar || result.Kind != syntax.Return || result.Next != 0 {
		return nil
	}
	declarator := tree.At(declaration.A)
	first, helper := c.plainFunction(declarator.B), c.plainFunction(result.A)
	if declarator.Next != 0 || tree.At(declarator.A).Kind != syntax.Ident || first == nil || helper == nil {
		return nil
	}
	c.cache, c.first = tree.At(declarator.A).A, first
	if !c.choosesAndPassesOn() || !c.all(helper.C, c.onlyCallsCache) {
		return nil
	}
	return helper
}

// cacheCheck reads the text of what may be a caching helper.
type cacheCheck struct {
	e     *evaluator
	cache syntax.Ref   // the local that holds the implementation
	first *syntax.Node // the function that it holds at first
}

// plainFunction returns an anonymous function expression with simple parameters and a known body, or nil.
func (c cacheCheck) plainFunction(r syntax.Ref) *syntax.Node {
	n := c.e.tree.At(c.e.tree.Unparen(r))
	if n.Kind != syntax.Func || n.A != 0 || n.C == 0 {
		return nil
	}
	c.e.module.Open(n)
	facts := &c.e.module.Facts.Functions[n.Name]
	if n.Flags&(syntax.Async|syntax.Generator|syntax.SimpleParams) != syntax.SimpleParams || facts.LeaksCallee || facts.Irregular {
		return nil
	}
	return n
}

func (c cacheCheck) isCache(r syntax.Ref) bool {
	return c.e.tree.At(r).Kind == syntax.Ident && c.e.tree.At(r).A == c.cache
}

// choosesAndPassesOn matches the body cache = choice; return cache(its, own, parameters).
func (c cacheCheck) choosesAndPassesOn() bool {
	tree := c.e.tree
	statement := tree.At(tree.At(c.first.C).A)
	result := tree.At(statement.Next)
	if statement.Kind != syntax.ExprStmt || result.Kind != syntax.Return || result.Next != 0 {
		return false
	}
	store, call := tree.At(statement.A), tree.At(result.A)
	storesChoice := store.Kind == syntax.Assign && store.Op == syntax.OpNone && c.isCache(store.A) && c.isTimeless(store.B)
	if !storesChoice || call.Kind != syntax.Call || !c.isCache(call.A) {
		return false
	}
	parameter, argument := c.first.B, call.B
	for ; parameter != 0; parameter, argument = tree.At(parameter).Next, tree.At(argument).Next {
		if tree.At(argument).Kind != syntax.Ident || tree.At(argument).A != tree.At(parameter).A {
			return false
		}
	}
	return argument == 0
}

// isTimeless reports whether a choice has no effect, and gives an equivalent function at any time.
func (c cacheCheck) isTimeless(r syntax.Ref) bool {
	tree := c.e.tree
	switch n := tree.At(tree.Unparen(r)); n.Kind {
	case syntax.Logical:
		return c.isTimeless(n.A) && c.isTimeless(n.B)
	case syntax.Member:
		return quietCheck{e: c.e}.isStandardMember(n)
	case syntax.Binary: // { __proto__: [] } instanceof Array
		changes, array := c.e.objects.patches, globalObject.members["Array"].Object
		isStandard := !changes.Changes(patches.Global, "Array") && !changesAnywhere(changes, array, model.SymbolKey("hasInstance"))
		return n.Op == syntax.OpInstanceof && isGlobal(tree, n.B, "Array") && isStandard && c.isLiteral(n.A)
	case syntax.Func:
		return c.plainFunction(r) != nil && c.all(n.C, c.isSelfContained)
	}
	return false
}

func (c cacheCheck) isLiteral(r syntax.Ref) bool {
	switch c.e.tree.At(r).Kind {
	case syntax.Paren, syntax.Object, syntax.Array, syntax.Property, syntax.Key:
		return c.all(r, c.isLiteral)
	}
	return false
}

func (c cacheCheck) isSelfContained(r syntax.Ref) bool {
	if n := c.e.tree.At(r); n.Kind == syntax.Ident {
		return !c.isCache(r) && c.e.module.Facts.Locals[n.A].Owner != int32(c.first.Name)
	}
	return c.all(r, c.isSelfContained)
}

func (c cacheCheck) onlyCallsCache(r syntax.Ref) bool {
	tree := c.e.tree
	n := tree.At(r)
	if n.Kind != syntax.Call || !c.isCache(n.A) {
		return !c.isCache(r) && c.all(r, c.onlyCallsCache)
	}
	missing := c.e.module.Facts.Functions[c.first.Name].Length
	for argument := n.B; argument != 0; argument, missing = tree.At(argument).Next, missing-1 {
		if tree.At(argument).Kind == syntax.Spread || !c.onlyCallsCache(argument) {
			return false
		}
	}
	return missing == 0
}

// all is everyChild outside a run. It fails on code whose syntax the analysis has not kept.
func (c cacheCheck) all(r syntax.Ref, test func(syntax.Ref) bool) bool {
	n := c.e.tree.At(r)
	isFunction := n.Kind == syntax.Func || n.Kind == syntax.FuncDecl || n.Kind == syntax.Arrow
	if isFunction && n.C == 0 || n.Kind == analysis.NodeUnknown || n.Kind == syntax.Class || n.Kind == syntax.ClassDecl {
		return false
	}
	c.e.journal.stepsLeft = maxPartSteps // the text is read once, so the work is linear
	return everyChild(c.e, r, test)
}
