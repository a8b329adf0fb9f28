package constant

import "github.com/packflat/packflat/internal/js/syntax"

// OfLiteral returns the value of null, true, false, a number, a string or a template without substitutions.
func OfLiteral(tree *syntax.Tree, r syntax.Ref) (v Value, ok bool) {
	switch n := tree.At(r); {
	case n.Kind == syntax.Null:
		return Value{Type: Null}, true
	case n.Kind == syntax.True, n.Kind == syntax.False:
		return OfBool(n.Kind == syntax.True), true
	case n.Kind == syntax.Number:
		return OfNumber(tree.NumberValue(r)), true
	case n.Kind == syntax.String, n.Kind == syntax.Template && n.A == 0:
		return OfString(tree.StringValue(r)), true
	}
	return Value{}, false
}
