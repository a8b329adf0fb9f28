package exportnames

import "github.com/packflat/packflat/internal/syntax"

// runBody runs the statements of a module or a function in the current scope.
func (f *frame) runBody(list syntax.Ref) {
	f.hoistVars(list)
	f.hoistBlock(list, nil)
	f.run(list)
}

// run runs a list of statements or expressions.
func (f *frame) run(list syntax.Ref) {
	f.depth++
	for r := list; r != 0; r = f.At(r).Next {
		outer := f.scope
		f.statement(r)
		f.scope = outer
	}
	f.depth--
}

// maybeRun is run for code that may be skipped.
func (f *frame) maybeRun(list syntax.Ref) {
	f.branches++
	f.run(list)
	f.branches--
}

func (f *frame) statement(r syntax.Ref) {
	switch n := f.At(r); n.Kind {
	case syntax.FuncDecl: // hoisted
	case syntax.ClassDecl:
		f.assign(n.A, f.newClass(n))
	case syntax.ExprStmt, syntax.VarDecl, syntax.Labeled:
		f.run(n.A)
	case syntax.Declarator:
		if n.B != 0 {
			f.assign(n.A, f.eval(n.B))
		}
	case syntax.Block:
		f.hoistBlock(n.A, f.scope)
		f.run(n.A)
	case syntax.If:
		f.eval(n.A)
		holds, known := f.truth(n.A)
		if holds || !known {
			f.maybeRun(n.B)
		}
		if !holds || !known {
			f.maybeRun(n.C)
		}
	case syntax.For:
		head := f.At(n.A)
		f.hoistBlock(head.A, f.scope)
		f.run(head.A)
		f.run(head.B)
		f.maybeRun(n.B)
		f.maybeRun(head.C)
	case syntax.ForIn, syntax.ForOf:
		f.forEach(n)
	case syntax.Switch:
		f.run(n.A)
		f.hoistBlock(n.B, f.scope)
		f.maybeRun(n.B)
	case syntax.Case:
		f.hoistBlock(n.B, nil)
		f.run(n.B)
	case syntax.While, syntax.DoWhile, syntax.With, syntax.Try:
		f.maybeRun(n.A)
		f.maybeRun(n.B)
		f.maybeRun(n.C)
	case syntax.Catch:
		f.openScope()
		f.declare(n.A)
		f.run(n.B)
	case syntax.Return:
		v := f.eval(n.A)
		f.result, f.jumped = f.union(f.result, v), true
	case syntax.Throw, syntax.Break, syntax.Continue:
		f.jumped = true
	case syntax.Import, syntax.ExportDecl, syntax.ExportDefault, syntax.ExportNamed, syntax.ExportAll:
		f.moduleDeclaration(n)
	default:
		f.eval(r)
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
		f.hoistBlock(target, f.scope)
		target = f.At(declaration.A).A
	}
	f.assign(target, each)
	f.maybeRun(loop.C)
}

func (f *frame) moduleDeclaration(n *syntax.Node) {
	exports := f.exports(f.unit)
	var from value
	if n.B != 0 {
		from = f.require(f.unit.id, f.StringValue(n.B))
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
		f.hoistBlock(n.A, nil)
		f.run(n.A)
		f.eachName(n.A, func(name syntax.Name) { f.store(exports, f.text(f.Names[name]), f.variable(name)) })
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

// truth decides the tests by which a UMD wrapper detects CommonJS. Its other arms would set a global
// on "this", which here is the exports.
func (f *frame) truth(r syntax.Ref) (holds, known bool) {
	n := f.At(f.Unparen(r))
	switch {
	case n.Kind == syntax.Logical && n.Op != syntax.OpNullish:
		decisive := n.Op == syntax.OpOr
		a, knownA := f.truth(n.A)
		b, knownB := f.truth(n.B)
		if knownA && a == decisive || knownB && b == decisive {
			return decisive, true
		}
		return !decisive, knownA && knownB
	case n.Kind == syntax.Unary && n.Op == syntax.OpNot:
		holds, known = f.truth(n.A)
		return !holds, known
	case n.Kind == syntax.Binary && n.Op >= syntax.OpLooseEq && n.Op <= syntax.OpStrictNe:
		typeOf, literal := f.At(n.A), n.B
		if typeOf.Kind == syntax.String {
			typeOf, literal = f.At(n.B), n.A
		}
		if typeOf.Op == syntax.OpTypeof && f.At(literal).Kind == syntax.String {
			actual := f.commonJSType(typeOf.A)
			wantsEqual := n.Op == syntax.OpLooseEq || n.Op == syntax.OpStrictEq
			return (actual == f.StringValue(literal)) == wantsEqual, actual != ""
		}
	}
	return true, f.commonJSType(r) != ""
}

// commonJSType returns typeof r if r is require, module, exports or module.exports, and else "".
func (f *frame) commonJSType(r syntax.Ref) string {
	n := f.At(f.Unparen(r))
	isMember := n.Kind == syntax.Member && n.Name == syntax.NameExports
	if isMember {
		n = f.At(n.A)
	}
	if n.Kind != syntax.Ident {
		return ""
	}
	v, _ := f.lookup(n.Name)
	if v == nil || !v.commonJS {
		return ""
	}
	held := v.value
	if isMember {
		held = f.get(held, "exports")
	}
	switch {
	case len(held) != 1 || held[0].kind > function:
		return ""
	case held[0].kind == function:
		return "function"
	}
	return "object"
}
