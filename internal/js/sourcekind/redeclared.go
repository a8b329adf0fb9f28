package sourcekind

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// OnlyRedeclares reports whether a script is an ES module to Node.js, because its top level declares a parameter of
// the wrapper in a way that is an error in CommonJS:
//
//	const module = { name: 'setup' }
//
// One that uses another of the parameters could not run as either, and keeps that error.
func OnlyRedeclares(tree *syntax.Tree, params []string) bool {
	redeclares := false
	note := func(name syntax.Ref) {
		redeclares = redeclares || slices.Contains(params, tree.Names[tree.At(name).Name])
	}
	for n := tree.At(tree.At(tree.Root).A); n.Kind != syntax.None; n = tree.At(n.Next) {
		switch {
		case n.Kind == syntax.ClassDecl:
			note(n.A)
		case n.Kind == syntax.VarDecl && n.Op != syntax.OpVar:
			for r := n.A; r != 0; r = tree.At(r).Next {
				bind.EachName(tree, tree.At(r).A, note)
			}
		}
	}
	if !redeclares {
		return false
	}
	used, _ := freeUses(tree, bind.CommonJS.Params)
	return len(used) == 0
}

// redeclaresPaths is OnlyRedeclares for the two parameters that browserify's wrapper lacks.
func redeclaresPaths(source string) bool {
	paths := []string{"__filename", "__dirname"}
	if !mayDeclare(source, paths[0]) && !mayDeclare(source, paths[1]) {
		return false
	}
	parser := syntax.BorrowParser()
	defer parser.Release()
	tree, err := parser.Parse(source, syntax.Options{})
	return err == nil && OnlyRedeclares(tree, paths)
}

// mayDeclare saves parsing a text in which the name is only ever an argument or an operand.
func mayDeclare(source, name string) bool {
	for {
		before, after, found := strings.Cut(source, name)
		if !found {
			return false
		}
		before = strings.TrimRight(before, " ")
		followsOperator := strings.HasSuffix(before, "(") || strings.HasSuffix(before, "=")
		endsExpression := strings.HasPrefix(after, ")") || strings.HasSuffix(before, ":") && strings.HasPrefix(after, ";")
		if !followsOperator && !endsExpression && !strings.HasPrefix(after, ".") {
			return true
		}
		source = after
	}
}
