package minify

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// esbuild rewrites a function in a block as a let, which is not ES5, and a var that is set at the
// start of the block. The language sets it where the declaration stands, and sometimes not at all:
//
//	{ f = 1; function f() {} } console.log(f)           // 1
//	(function (f) { { function f() {} } return f })(1)  // 1

// plainBlockFunctions returns those that esbuild would rewrite.
func plainBlockFunctions(table *bind.Table) (functions []syntax.Ref) {
	for r := range syntax.Ref(len(table.Tree.Nodes)) {
		n := table.Tree.At(r)
		isPlain := n.Kind == syntax.FuncDecl && n.Flags&(syntax.Async|syntax.Generator) == 0
		if isPlain && table.Variables[table.VariableOf(n.A)].Kind == bind.BlockFunction {
			functions = append(functions, r)
		}
	}
	return functions
}

// disguiseBlockFunctions makes each look like a generator, which esbuild leaves where it is.
func (g *guarder) disguiseBlockFunctions() {
	counts := map[bind.ScopeID]int{}
	for _, r := range plainBlockFunctions(g.table) {
		n := g.tree.At(r)
		scope := g.table.Variables[g.table.VariableOf(n.A)].Scope
		if isBranch := g.table.Scopes[scope].Node == r; isBranch { // if (a) function f() {}
			g.add(n.Start, isStatement, "{")
			g.add(n.End, endsExpression, "}")
		}
		g.add(n.Start, startsExpression, g.markers.disguise(counts[scope]))
		counts[scope]++
		g.add(n.Start+int32(len("function")), isStatement, "*")
		// A generator declares no var, and has to leave one even if its block is dropped.
		if outer := g.table.HoistedTo(r); outer != bind.Global {
			g.addStatement(g.bodyOf(g.table.Variables[outer].Scope), "var "+g.tree.Text(n.A)+";")
		}
	}
}

// bodyOf returns the Block or the Program whose vars are in a scope.
func (g *guarder) bodyOf(scope bind.ScopeID) *syntax.Node {
	n := g.tree.At(g.table.Scopes[scope].Node)
	if n.Kind == syntax.Block || n.Kind == syntax.Program {
		return n
	}
	return g.tree.At(n.C)
}
