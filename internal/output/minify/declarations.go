package minify

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/js/traced"
)

// shortenDeclarations writes let for a const that nothing assigns to, and joins the declarations that
// this has left side by side. esbuild does the first only when it bundles.
func shortenDeclarations(table *bind.Table, staysConst []bool) (edits []traced.Edit) {
	tree := table.Tree
	follows := map[syntax.Ref]syntax.Ref{}
	for r := range syntax.Ref(len(tree.Nodes)) {
		n := tree.At(r)
		if n.Kind != syntax.VarDecl {
			continue
		}
		if next := tree.At(n.Next); next.Kind == syntax.VarDecl && next.Start == n.End && tree.Source[n.End-1] == ';' {
			follows[n.Next] = r
		}
		keyword := shortestKeyword(table, r, staysConst)
		earlier, hasEarlier := follows[r]
		switch {
		case hasEarlier && keyword <= syntax.OpConst && shortestKeyword(table, earlier, staysConst) == keyword:
			edits = append(edits, traced.Edit{Start: n.Start - 1, End: tree.At(n.A).Start, Text: ","})
		case keyword != n.Op:
			edits = append(edits, traced.Edit{Start: n.Start, End: n.Start + int32(len("const")), Text: "let"})
		}
	}
	return edits
}

func shortestKeyword(table *bind.Table, declaration syntax.Ref, staysConst []bool) syntax.Op {
	if keyword := table.Tree.At(declaration).Op; keyword != syntax.OpConst {
		return keyword
	}
	keyword := syntax.OpLet
	bind.EachName(table.Tree, declaration, func(name syntax.Ref) {
		if staysConst[table.VariableOf(name)] {
			keyword = syntax.OpConst
		}
	})
	return keyword
}
