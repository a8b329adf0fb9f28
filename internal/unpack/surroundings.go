package unpack

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/syntax"
)

// exposure says which modules the code outside a bundle can ask for.
type exposure uint8

const (
	exposeNone  exposure = iota
	exposeNamed          // require=...: those with string ids, if they explain the bundle; else all
	exposeAll            // the require function goes somewhere that cannot be followed
)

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
func (f *finder) readSurroundings(b *Bundle) (e exposure, alone bool) {
	t, level := f.tree, len(f.path)-1
	b.Statement, b.Strict = spanOf(f.at(1)), f.isStrict()
	up, child := f.parent(level)
	switch n := f.at(up); {
	case !f.isUsed(level):
	case f.readMain(b, n, child):
		level = f.readUMD(b, up)
	case n.Kind == syntax.Assign && n.Op == syntax.OpNone && child == n.B && !f.isUsed(up):
		b.ValueUsed, b.Target, e, level = true, t.Text(n.A), exposeNamed, up
		b.targetName = f.lastName(n.A)
	default:
		b.ValueUsed, e = true, exposeAll
	}
	return e, f.isAlone(level)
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
	names, ok := factoryVariables(f.tree, f.path[factory], statement)
	if !ok {
		return level
	}
	b.Undefined = names
	whole, child := f.parent(factory)
	if n := f.at(whole); n.Kind == syntax.Call && n.B == child && f.tree.At(child).Next == 0 {
		if b.Standalone = standaloneName(f.tree, n.A); b.Standalone != "" {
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

func (b *Bundle) expose(e exposure) {
	if e == exposeNamed && !b.namesExplainIt() {
		e = exposeAll
	}
	for i := range b.Modules {
		b.Modules[i].Exposed = e == exposeAll || e == exposeNamed && !isNumericID(b.Modules[i].ID)
	}
}

// namesExplainIt reports whether the modules with string ids are the whole reason why the bundle
// publishes its require function. If not, other bundles must be asking for modules by number.
//
// An entry's name is no reason, since the entry is there to run. And a numbered module that neither
// an entry nor a name leads to, as in a common bundle from factor-bundle, can only be for others.
func (b *Bundle) namesExplainIt() bool {
	unreached := make(map[string]*Module, len(b.Modules))
	for i := range b.Modules {
		unreached[b.Modules[i].ID] = &b.Modules[i]
	}
	var pending []*Module
	reach := func(id string) {
		if module := unreached[id]; module != nil {
			delete(unreached, id)
			pending = append(pending, module)
		}
	}
	for _, id := range b.Entries {
		reach(id)
	}
	entries := len(pending)
	for _, module := range b.Modules {
		if !isNumericID(module.ID) {
			reach(module.ID)
		}
	}
	if len(pending) == entries {
		return false
	}
	for i := 0; i < len(pending); i++ {
		for request, id := range pending[i].Deps {
			reach(cmp.Or(id, request))
		}
	}
	return len(unreached) == 0
}

// exposeRequested also exposes the numbered modules that the rest of the file visibly asks for: a
// page bundle from factor-bundle that follows its common bundle, or a call such as require(3).
func (f *finder) exposeRequested() {
	if !slices.ContainsFunc(f.file.Bundles, func(b Bundle) bool { return b.Target != "" }) {
		return
	}
	requested := map[string]bool{}
	for _, b := range f.file.Bundles {
		own := make(map[string]bool, len(b.Modules))
		for _, module := range b.Modules {
			own[module.ID] = true
		}
		for _, module := range b.Modules {
			for request, id := range module.Deps {
				if id = cmp.Or(id, request); !own[id] {
					requested[id] = true
				}
			}
		}
	}
	for _, b := range f.file.Bundles {
		if b.Target == "" {
			continue
		}
		for _, id := range f.numericCalls[b.targetName] {
			requested[id] = true
		}
		delete(f.numericCalls, b.targetName)
		for i := range b.Modules {
			b.Modules[i].Exposed = b.Modules[i].Exposed || requested[b.Modules[i].ID]
		}
	}
}
