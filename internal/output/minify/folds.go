package minify

import (
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// guardFolds looks for the few shapes that esbuild shortens to code with another meaning.
func (g *guarder) guardFolds(n *syntax.Node) {
	switch n.Kind {
	case syntax.FuncDecl:
		g.keepDefaults(n)
	case syntax.Call:
		if callee := g.tree.At(g.tree.Unparen(n.A)); callee.Kind == syntax.Func || callee.Kind == syntax.Arrow {
			g.keepDefaults(callee)
		}
	case syntax.Template:
		g.keepBeforeTemplate(n)
	case syntax.Unary:
		g.keepTypeofCopy(n)
	case syntax.Member, syntax.Index: // a == null ? void 0 : (a.b?.c).d would become a?.b?.c.d
		chain := g.tree.At(g.tree.Unparen(n.A))
		if chain.Kind == syntax.Chain && n.Flags&syntax.Optional == 0 {
			g.makeOpaque(chain)
		}
	case syntax.Spread: // { ...{ f() { super.f() } } } would give the method another super
		object := g.tree.At(g.tree.Unparen(n.A))
		if object.Kind == syntax.Object && hasProperty(g.tree, object, isMethod) {
			g.makeOpaque(object)
		}
	}
}

// makeOpaque hides an expression from what is around it, as (0, a) if esbuild did not know the 0.
func (g *guarder) makeOpaque(n *syntax.Node) {
	g.add(n.Start, startsExpression, "("+g.markers.zero+",")
	g.add(n.End, endsExpression, ")")
}

// keepDefaults keeps the calls of a function whose parameters have effects. esbuild drops them if the
// body turns out to be empty, unless a parameter is a pattern or a rest:
//
//	function trace(id = nextId()) { if (false) log(id) }
func (g *guarder) keepDefaults(function *syntax.Node) {
	var last *syntax.Node
	hasDefault := false
	for r := function.B; r != 0; r = last.Next {
		last = g.tree.At(r)
		hasDefault = hasDefault || last.Kind == syntax.Default
	}
	if hasDefault && last.Kind != syntax.Rest {
		g.add(last.End, isStatement, g.markers.pattern)
	}
}

// keepTypeofCopy keeps a global from taking the place of its copy, where it would no longer throw:
//
//	const page = window; return typeof page
func (g *guarder) keepTypeofCopy(n *syntax.Node) {
	if n.Op != syntax.OpTypeof {
		return
	}
	value := g.tree.Unparen(g.values[g.table.VariableOf(g.tree.Unparen(n.A))])
	isGlobal := g.tree.At(value).Kind == syntax.Ident && g.standings[g.table.VariableOf(value)].isGlobal
	if isGlobal && !g.held[value] {
		g.held[value] = true
		g.makeOpaque(g.tree.At(value))
	}
}

// keepBeforeTemplate keeps a value from being moved past a conversion to a string, which can run code
// that changes it:
//
//	const before = count; return `${counter}${before}`
func (g *guarder) keepBeforeTemplate(template *syntax.Node) {
	second := g.tree.At(template.A).Next
	if second == 0 {
		return
	}
	for _, reference := range referencesIn(g.table, syntax.Span{Start: g.tree.At(second).Start, End: template.End}) {
		value := g.values[reference.Variable]
		if n := g.tree.At(value); !g.held[value] && g.mayChange(n) {
			g.held[value] = true
			g.add(n.Start, startsExpression, "(")
			g.add(n.End, endsExpression, ")"+g.markers.keep)
		}
	}
}

// mayChange matches a value that esbuild may take to have no effects, and that may differ later.
func (g *guarder) mayChange(value *syntax.Node) bool {
	switch value.Kind {
	case syntax.Ident, syntax.Paren, syntax.Unary, syntax.Binary, syntax.Logical, syntax.Conditional, syntax.Array, syntax.Object:
	default:
		return false
	}
	const mostReferences = 32 // beyond that it is quicker to keep it
	references := referencesIn(g.table, syntax.Span{Start: value.Start, End: value.End})
	return len(references) > mostReferences || slices.ContainsFunc(references, func(reference bind.Reference) bool {
		// A constant may be a copy, which esbuild replaces first.
		return g.standings[reference.Variable].isReplaceable || g.values[reference.Variable] != 0
	})
}

// lexicalValues returns, by variable, the value that a let or a const is declared with.
func lexicalValues(table *bind.Table) []syntax.Ref {
	values := make([]syntax.Ref, len(table.Variables))
	for i := range table.Tree.Nodes {
		if n := &table.Tree.Nodes[i]; n.Kind == syntax.Declarator && table.Variables[table.VariableOf(n.A)].Kind.Lexical() {
			values[table.VariableOf(n.A)] = n.B
		}
	}
	return values
}

func hasProperty(tree *syntax.Tree, object *syntax.Node, matches func(*syntax.Tree, *syntax.Node) bool) bool {
	for item := object.A; item != 0; item = tree.At(item).Next {
		if n := tree.At(item); n.Kind == syntax.Property && matches(tree, n) {
			return true
		}
	}
	return false
}

func isMethod(_ *syntax.Tree, property *syntax.Node) bool { return property.Op == syntax.OpMethod }

func isComputed(tree *syntax.Tree, property *syntax.Node) bool {
	return tree.At(property.A).Kind == syntax.ComputedKey
}

// isProto matches the key __proto__, with or without quotes.
func isProto(tree *syntax.Tree, property *syntax.Node) bool {
	key := tree.At(property.A)
	return key.Name == syntax.NameProto || key.Kind == syntax.String && tree.StringValue(property.A) == "__proto__"
}
