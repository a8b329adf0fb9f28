package exportnames

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// runBlock runs the statements of a module, a function or a block.
func (f *frame) runBlock(list syntax.Ref) {
	f.makeFunctions(list)
	f.run(list)
}

// run runs a list of statements or expressions.
func (f *frame) run(list syntax.Ref) {
	f.depth++
	for r := list; r != 0 && !f.returned; r = f.At(r).Next {
		f.statement(r)
	}
	f.depth--
}

// maybeRun is run for code that may be skipped.
func (f *frame) maybeRun(list syntax.Ref) {
	outer := f.branch
	for r := list; r != 0; r = f.At(r).Next {
		f.branch = f.span(r)
		f.depth++
		f.statement(r)
		f.depth--
	}
	f.branch = outer
}

func (f *frame) statement(r syntax.Ref) {
	switch n := f.At(r); n.Kind {
	case syntax.FuncDecl: // see makeFunctions
	case syntax.ClassDecl:
		f.assign(n.A, f.newClass(r))
	case syntax.ExprStmt, syntax.VarDecl, syntax.Labeled:
		f.run(n.A)
	case syntax.Declarator:
		if n.B != 0 {
			f.assign(n.A, f.eval(n.B))
		}
	case syntax.Block:
		f.runBlock(n.A)
	case syntax.If:
		f.ifStatement(n)
	case syntax.For:
		head := f.At(n.A)
		f.run(head.A)
		f.run(head.B)
		f.maybeRun(n.B)
		f.maybeRun(head.C)
	case syntax.ForIn, syntax.ForOf:
		f.forEach(n)
	case syntax.Switch:
		f.run(n.A)
		f.makeFunctions(n.B)
		f.maybeRun(n.B)
	case syntax.Case, syntax.Catch:
		f.run(n.B)
	case syntax.While, syntax.DoWhile, syntax.With, syntax.Try:
		f.maybeRun(n.A)
		f.maybeRun(n.B)
		f.maybeRun(n.C)
	case syntax.Return:
		v := f.eval(n.A)
		f.returned = f.branch == syntax.Span{} && !f.jumped
		f.result, f.jumped = f.union(f.result, v), true
	case syntax.Throw, syntax.Break, syntax.Continue:
		f.jumped = true
	case syntax.Import, syntax.ExportDecl, syntax.ExportDefault, syntax.ExportNamed, syntax.ExportAll:
		f.moduleDeclaration(n)
	default:
		f.eval(r)
	}
}

func (f *frame) ifStatement(n *syntax.Node) {
	_, test := f.test(n.A)
	test = f.fold(test, n.B, n.C)
	run := f.run
	if test == unknown {
		run = f.maybeRun
	}
	if test != falsy {
		f.makeFunctions(n.B) // if (x) function f() {}
		run(n.B)
	}
	if test != truthy {
		f.makeFunctions(n.C)
		run(n.C)
	}
}

func (f *frame) forEach(loop *syntax.Node) {
	each := f.eval(loop.B)
	if loop.Kind == syntax.ForIn {
		each = wrap(anyKey, each)
	} else {
		each = f.items(each)
	}
	target := loop.A
	if declaration := f.At(target); declaration.Kind == syntax.VarDecl {
		target = f.At(declaration.A).A
	}
	f.assign(target, each)
	f.maybeRun(loop.C)
}

func (f *frame) moduleDeclaration(n *syntax.Node) {
	exports := f.exports(f.module)
	var from value
	if n.B != 0 {
		from = f.require(f.module.id, f.StringValue(n.B))
	}
	switch n.Kind {
	case syntax.Import:
		for r := n.A; r != 0; r = f.At(r).Next {
			if spec := f.At(r); spec.Op == syntax.OpNone {
				f.assign(spec.B, f.read(from, f.key(spec.A)))
			} else {
				f.assign(spec.B, f.union(from, f.get(from, "default")))
			}
		}
	case syntax.ExportDecl:
		f.run(n.A)
		bind.EachName(f.Tree, n.A, func(name syntax.Ref) {
			f.store(exports, f.text(f.Names[f.At(name).Name]), f.readName(name))
		})
	case syntax.ExportDefault:
		f.store(exports, f.text("default"), f.eval(n.A))
	case syntax.ExportNamed:
		for r := n.A; r != 0; r = f.At(r).Next {
			if spec := f.At(r); n.B == 0 {
				f.store(exports, f.key(spec.B), f.eval(spec.A))
			} else {
				f.store(exports, f.key(spec.B), f.read(from, f.key(spec.A)))
			}
		}
	case syntax.ExportAll:
		if n.A == 0 {
			include(exports, from)
		} else {
			f.store(exports, f.key(n.A), from)
		}
	}
}
