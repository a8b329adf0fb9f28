package minify

import (
	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
)

// guardFolds looks for the few shapes that esbuild shortens to code with another meaning.
func (g *guarder) guardFolds(n *syntax.Node) {
	switch n.Kind {
	case syntax.FuncDecl:
		g.keepDefaults(n)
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
	id := g.table.VariableOf(g.tree.Unparen(n.A))
	variable := &g.table.Variables[id]
	if id == bind.Global || !variable.Kind.Lexical() {
		return
	}
	if g.copiedGlobals == nil {
		g.copiedGlobals = g.findCopiedGlobals()
	}
	if global := g.copiedGlobals[variable.Node]; global != nil {
		g.makeOpaque(global)
		delete(g.copiedGlobals, variable.Node)
	}
}

// findCopiedGlobals returns, by target, the values of the declarators that are just a global.
func (g *guarder) findCopiedGlobals() map[syntax.Ref]*syntax.Node {
	tree, globals := g.tree, map[syntax.Ref]*syntax.Node{}
	for i := range tree.Nodes {
		n := &tree.Nodes[i]
		if n.Kind != syntax.Declarator {
			continue
		}
		value := tree.Unparen(n.B)
		if tree.At(value).Kind == syntax.Ident && g.standings[g.table.VariableOf(value)].isGlobal {
			globals[n.A] = tree.At(value)
		}
	}
	return globals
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
