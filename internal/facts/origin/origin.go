// Package origin is a demand-driven, flow-insensitive points-to analysis. It answers "what can this
// expression be?" by going backwards: from a variable to what is assigned to it, from a parameter to the
// arguments, from a call to what the function returns, and from a require or an import to the exports.
//
//	var key = debug ? 'warn' : 'log' // key points to {Constant "warn", Constant "log"}
//
// Each query has a small budget. A points-to set that may be incomplete contains [Unknown].
package origin

import (
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Value is an element of a points-to set. An object is known by its allocation site.
type Value struct {
	Kind Kind
	Text string
	Place
}

// Kind is a sort of Value.
type Kind uint8

// The kinds.
const (
	Unknown       Kind = iota
	Nullish            // undefined or null; Text says which
	Constant           // any other primitive; Text is the key that it makes
	PartialString      // a partly known string; Text has a Wildcard for each unknown stretch
	Standard           // Text names a built-in
	Instance           // an object that the built-in constructor Text made
	Function           // the function or class at Place
	Literal            // the object or array literal at Place
	Exports            // the first exports object of Place.Module
	ModuleObject       // its module
	Require            // its require
)

// Wildcard stands for any text in a PartialString.
const Wildcard = "\x01"

// Linker leads from one module to others.
type Linker interface {
	// Required returns the module that a call of require gives, or nil if it cannot be analysed.
	Required(call Place, specifier string) *Module
	// Imported returns the export that a name or a key of a namespace stands for, if it can be analysed.
	// An export is a mention of the exported variable, or else what follows export default.
	Imported(mention Place) (export Place, ok bool)
}

// Resolver computes points-to sets. The zero value stays within one module.
type Resolver struct {
	Linker Linker
	// NeededLinker is set when an answer was Unknown for want of a Linker.
	NeededLinker bool
	// Steps counts the steps of all queries.
	Steps int

	contexts map[Context]*Context
	limit    int     // the Steps at which the current query bails out
	active   []Place // the expressions that it is resolving, to detect cycles
}

// Limits on one query.
var (
	maxSteps   = debug.Limit(250)
	maxNesting = debug.Limit(48)
)

var unknown = []Value{{}}

// PointsTo returns the points-to set of the expression at p. The caller must not change it.
func (r *Resolver) PointsTo(p Place) []Value {
	if len(r.active) == 0 {
		r.limit = r.Steps + maxSteps
	}
	r.Steps++
	if r.Steps > r.limit || len(r.active) > maxNesting || slices.Contains(r.active, p) {
		return unknown
	}
	r.active = append(r.active, p)
	found := r.expression(p)
	r.active = r.active[:len(r.active)-1]
	return found
}

func one(kind Kind, text string, p Place) []Value { return []Value{{kind, text, p}} }

// maxSetSize keeps unions cheap.
const maxSetSize = 64

func union(a, b []Value) []Value {
	if len(a) == 0 {
		return b
	}
	a = slices.Clip(a)
	for _, o := range b {
		if len(a) >= maxSetSize {
			o = Value{}
		}
		if !slices.Contains(a, o) {
			a = append(a, o)
		}
	}
	return a
}

func (r *Resolver) expression(p Place) []Value {
	m, n := p.Module, p.Syntax()
	switch n.Kind {
	case syntax.None:
		return one(Nullish, "undefined", Place{})
	case syntax.Null:
		return one(Nullish, "null", Place{})
	case syntax.Paren, syntax.Chain:
		return r.PointsTo(p.To(n.A))
	case syntax.Ident:
		return r.variable(p)
	case syntax.This:
		return r.this(p)
	case syntax.Func, syntax.FuncDecl, syntax.Arrow, syntax.Class, syntax.ClassDecl:
		return one(Function, "", p)
	case syntax.Object, syntax.Array:
		return one(Literal, "", p)
	case syntax.RegExp:
		return one(Instance, "RegExp", Place{})
	case syntax.Logical:
		if n.Op == syntax.OpAnd {
			return r.PointsTo(p.To(n.B)) // a falsy value is no object, and hardly meant as a key
		}
		return union(r.PointsTo(p.To(n.A)), r.PointsTo(p.To(n.B)))
	case syntax.Conditional:
		return union(r.PointsTo(p.To(n.B)), r.PointsTo(p.To(n.C)))
	case syntax.Sequence:
		last := n.A
		for m.At(last).Next != 0 {
			last = m.At(last).Next
		}
		return r.PointsTo(p.To(last))
	case syntax.Assign:
		if n.Op == syntax.OpNone {
			return r.PointsTo(p.To(n.B))
		}
	case syntax.Member, syntax.Index:
		if m.Spelling(p.Node) == "Symbol" { // root.Symbol.toStringTag, whatever root is
			return one(Standard, "Symbol", Place{})
		}
		if export, ok := r.imported(p); ok {
			return r.PointsTo(export)
		}
		return r.members(r.PointsTo(p.To(n.A)), r.Keys(p))
	case syntax.Call, syntax.New:
		return r.result(p)
	}
	return r.primitive(p)
}

func (r *Resolver) variable(p Place) (found []Value) {
	m := p.Module
	v := m.VariableOf(p.Node)
	switch v {
	case bind.Global:
		return global(m.Spelling(p.Node))
	case bind.Require:
		return one(Require, "", Place{Module: m})
	case bind.Module:
		return one(ModuleObject, "", Place{Module: m})
	case bind.Exports:
		found = one(Exports, "", Place{Module: m})
	}
	switch m.Variables[v].Kind {
	case bind.Arguments:
		return unknown
	case bind.Import:
		return r.importedName(p)
	}
	// eval(code) and arguments[0] = f assign without a name.
	scope := &m.Scopes[m.Variables[v].Scope]
	if scope.SeenByEval || m.Variables[v].Kind == bind.Param && scope.Arguments != bind.Global && !scope.Strict {
		found = union(found, unknown)
	}
	home := p.ContextOf(v)
	for use := range m.Writes(v) {
		if r.Steps > r.limit {
			return union(found, unknown)
		}
		r.Steps++
		found = union(found, r.assignedTo(Place{m, use.Node, home}))
	}
	switch {
	case len(found) > 0:
		return found
	case m.Variables[v].Name == syntax.NameUndefined: // var undefined
		return global("undefined")
	}
	return unknown
}

func global(name string) []Value {
	if object := standard.Named(name); object != "" {
		return one(Standard, object, Place{})
	}
	if name == "undefined" {
		return one(Nullish, name, Place{})
	}
	return unknown
}

// assignedTo returns what is written to a target: a name, or a pattern.
func (r *Resolver) assignedTo(target Place) []Value {
	m := target.Module
	parent := m.Parent(target.Node)
	switch n := m.At(parent); n.Kind {
	case syntax.Declarator:
		if n.B != 0 {
			return r.PointsTo(target.To(n.B))
		}
		return r.loopValues(target.To(m.Parent(m.Parent(parent))), m.Parent(parent))
	case syntax.ForOf, syntax.ForIn:
		return r.loopValues(target.To(parent), target.Node)
	case syntax.Assign:
		if n.Op == syntax.OpAdd {
			return one(PartialString, Wildcard, Place{})
		}
		return r.PointsTo(target.To(n.B))
	case syntax.Default:
		return union(r.assignedTo(target.To(parent)), r.PointsTo(target.To(n.B)))
	case syntax.Property:
		return r.members(r.assignedTo(target.To(m.Parent(parent))), r.Keys(target.To(parent)))
	case syntax.ArrayPattern:
		index, _ := m.Position(n.A, target.Node)
		return r.members(r.assignedTo(target.To(parent)), one(Constant, numberKey(float64(index)), Place{}))
	case syntax.Func, syntax.FuncDecl, syntax.Arrow, syntax.Class, syntax.ClassDecl:
		if n.A == target.Node {
			return one(Function, "", target.To(parent))
		}
		index, _ := m.Position(n.B, target.Node)
		return r.parameter(target.To(parent), index)
	}
	return unknown
}

// loopValues returns what is assigned to head, if it is the head of a for-in or for-of loop.
func (r *Resolver) loopValues(loop Place, head syntax.Ref) []Value {
	switch n := loop.Syntax(); {
	case n.Kind == syntax.ForOf && n.A == head:
		return r.items(loop.To(n.B))
	case n.Kind == syntax.ForIn && n.A == head:
		return unknown
	}
	return nil
}

// callsOf returns the call in the context of function, or else all of its calls.
func callsOf(function Place) Callers {
	context := function.ContextAround(function.Node)
	if context != nil && context.Function.Node == function.Node {
		return Callers{Calls: []Call{context.Call}}
	}
	return CallersOf(Place{function.Module, function.Node, context})
}

func (r *Resolver) parameter(function Place, index int) (found []Value) {
	callers := callsOf(function)
	r.Steps += callers.visited
	if callers.Escapes || len(callers.Calls) == 0 {
		found = unknown
	}
	for _, call := range callers.Calls {
		argument, known := call.Argument(index)
		switch {
		case known:
			found = union(found, r.PointsTo(argument))
		case call.Each != 0 && index == 0:
			found = union(found, r.items(call.Site.To(call.Each)))
		default:
			found = union(found, unknown)
		}
	}
	return found
}

// this resolves the this of the top level, and of a function with one known call: (function () { … }).call(this).
func (r *Resolver) this(p Place) []Value {
	m := p.Module
	function := m.EnclosingFunction(p.Node)
	for m.At(function).Kind == syntax.Arrow {
		function = m.EnclosingFunction(function)
	}
	if function == 0 {
		return one(Exports, "", Place{Module: m})
	}
	callers := callsOf(p.To(function))
	if callers.Escapes || len(callers.Calls) != 1 || callers.Calls[0].This == 0 {
		return unknown
	}
	call := callers.Calls[0]
	return r.PointsTo(call.Site.To(call.This))
}

// items returns the items of an array. The set is complete only if the expression is the literal itself.
func (r *Resolver) items(array Place) (found []Value) {
	if array.Module.At(array.Module.Tree.Unparen(array.Node)).Kind != syntax.Array {
		found = unknown
	}
	for _, o := range r.PointsTo(array) {
		if o.Kind == Literal && o.Syntax().Kind == syntax.Array {
			found = union(found, r.itemsOfLiteral(o.Place))
		}
	}
	return found
}

func (r *Resolver) itemsOfLiteral(array Place) (found []Value) {
	for item := range array.Module.List(array.Syntax().A) {
		if r.Steps > r.limit {
			return union(found, unknown)
		}
		found = union(found, r.PointsTo(array.To(item)))
	}
	return found
}
