package unpack

import "github.com/packflat/packflat/internal/js/syntax"

// at returns the node at a level of f.path.
func (f *finder) at(level int) *syntax.Node { return f.tree.At(f.path[level]) }

// parent returns the level of the nearest node above that is not a Paren, and its child on the path.
func (f *finder) parent(level int) (int, syntax.Ref) {
	for level--; f.at(level).Kind == syntax.Paren; level-- {
	}
	return level, f.path[level+1]
}

// isUsed reports whether anything looks at the value of the expression at level.
func (f *finder) isUsed(level int) bool {
	for {
		var child syntax.Ref
		level, child = f.parent(level)
		switch n := f.at(level); {
		case n.Kind == syntax.ExprStmt, n.Kind == syntax.ForHead && child != n.B,
			n.Kind == syntax.Unary && n.Op == syntax.OpVoid,
			n.Kind == syntax.Sequence && f.tree.At(child).Next != 0:
			return false
		case n.Kind == syntax.Sequence, n.Kind == syntax.Unary,
			(n.Kind == syntax.Logical || n.Kind == syntax.Conditional) && child != n.A:
		default:
			return true
		}
	}
}

// readSurroundings fills in what the code around the call at the end of f.path does with it. The
// bundle is alone if that code is no more than browserify's own.
func (f *finder) readSurroundings(b *Bundle) (e exposure, target syntax.Ref, alone bool) {
	t, level := f.tree, len(f.path)-1
	b.Statement, b.Strict = spanOf(f.at(1)), f.isStrict()
	up, child := f.parent(level)
	switch n := f.at(up); {
	case !f.isUsed(level):
	case f.readMain(b, n, child):
		level = f.readUMD(b, up)
	case n.Kind == syntax.Assign && n.Op == syntax.OpNone && child == n.B && !f.isUsed(up):
		b.ValueUsed, b.Target, e, level = true, t.Text(n.A), exposeNamed, up
		target = t.Unparen(n.A)
	default:
		b.ValueUsed, e = true, exposeAll
	}
	return e, target, f.isAlone(level)
}

func (f *finder) isStrict() bool {
	for level := range f.path {
		if n := f.at(level); n.Flags&syntax.Strict != 0 || n.Kind == syntax.Class || n.Kind == syntax.ClassDecl {
			return true
		}
	}
	return false
}

// readMain matches callee(id).
func (f *finder) readMain(b *Bundle, n *syntax.Node, callee syntax.Ref) bool {
	if n.Kind != syntax.Call || n.A != callee || n.Flags&syntax.Optional != 0 || f.tree.At(n.B).Next != 0 {
		return false
	}
	if b.Main, b.HasMain = literalID(f.tree, n.B); b.HasMain {
		b.Call = spanOf(n)
	}
	return b.HasMain
}

// readUMD matches wrapper(function(){return call}) around the call at level. It returns the level of
// the whole, or else the same level.
func (f *finder) readUMD(b *Bundle, level int) int {
	factory, _ := f.parent(level)
	var statement syntax.Ref
	if f.at(factory).Kind == syntax.Return && factory >= 2 && f.at(factory-1).Kind == syntax.Block {
		statement, factory = f.path[factory], factory-2
	}
	variables, ok := f.factoryVariables(f.path[factory], statement)
	if !ok {
		return level
	}
	b.Undefined = variables
	whole, child := f.parent(factory)
	if n := f.at(whole); n.Kind == syntax.Call && n.B == child && f.tree.At(child).Next == 0 {
		b.Standalone = standaloneName(f.names, n.A)
		if b.Standalone != "" {
			return whole
		}
	}
	return level
}

// isAlone reports whether the program does nothing but evaluate the expression at level.
func (f *finder) isAlone(level int) bool {
	for level--; level >= 0; level-- {
		switch n := f.at(level); n.Kind {
		case syntax.Paren, syntax.Unary, syntax.ExprStmt:
		case syntax.Call: // a function that only wraps it, as "esbuild --format=iife" adds
			if n.B != 0 || !isFunction(f.tree.At(f.tree.Unparen(n.A))) {
				return false
			}
		case syntax.Func, syntax.Arrow:
			if up, _ := f.parent(level); f.at(up).Kind != syntax.Call || n.A != 0 || n.B != 0 || n.Flags&(syntax.Async|syntax.Generator) != 0 {
				return false
			}
		case syntax.Block, syntax.Program:
			for _, r := range list(f.tree, n.A) {
				if kind := f.tree.At(r).Kind; r != f.path[level+1] && kind != syntax.Directive && kind != syntax.Empty {
					return false
				}
			}
		default:
			return false
		}
	}
	return true
}
