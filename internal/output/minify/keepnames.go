package minify

import "github.com/packflat/packflat/internal/js/syntax"

// esbuild's own way to keep names is a helper that every function calls. That breaks a function whose
// text is run elsewhere, as in a worker. So the variables that functions are named after keep their
// spelling instead: pins see to that while esbuild has the text, and naming does afterwards.

// guardName keeps a function from losing, changing or gaining a name.
func (g *guarder) guardName(r syntax.Ref) {
	if function, _ := g.tree.NamedBy(r); function != 0 {
		g.pin(function)
	}
	switch n := g.tree.At(r); n.Kind {
	case syntax.Member, syntax.Index: // { f: function () {} }.f would become the bare function
		switch object := g.tree.At(g.tree.Unparen(n.A)); {
		case object.Kind != syntax.Object:
		case hasProperty(g.tree, object, isProto): // esbuild knows that { __proto__: null } lacks the key of keep
			g.makeOpaque(object)
		default:
			g.add(object.End, endsExpression, g.markers.keep)
		}
	case syntax.Sequence:
		last := n.A
		for g.tree.At(last).Next != 0 {
			last = g.tree.At(last).Next
		}
		g.keepAnonymous(last)
	case syntax.Assign: // (f) = function () {} names nothing
		if g.tree.At(n.A).Kind == syntax.Paren {
			g.keepAnonymous(n.B)
		}
	case syntax.Logical:
		g.keepAnonymous(n.A)
		g.keepAnonymous(n.B)
	case syntax.Conditional:
		g.keepAnonymous(n.B)
		g.keepAnonymous(n.C)
	}
}

// keepAnonymous guards an operand that folding could leave alone, where it would take a name:
//
//	var f = (0, function () {})
func (g *guarder) keepAnonymous(r syntax.Ref) {
	if n := g.tree.At(g.tree.Unparen(r)); n.IsAnonymous() {
		g.makeOpaque(n)
	}
}
