package exportnames

import "github.com/packflat/packflat/internal/syntax"

// frame is one run of a module's or a function's body.
type frame struct {
	*machine
	*syntax.Tree
	unit     *unit
	scope    *scope
	this     value
	super    value // the class that this one extends
	result   value
	branches int  // how many branches and loops are around the current node
	jumped   bool // a return, throw, break or continue may have skipped the current node
	repeat   bool // an allowance pays for this run
}

type scope struct {
	parent    *scope
	variables map[syntax.Name]*variable
	frame     *frame
	branches  int // the frame's, where the scope begins
}

type variable struct {
	value    value
	commonJS bool // it is the module's own require, module or exports
}

func (f *frame) openScope() {
	f.scope = &scope{f.scope, map[syntax.Name]*variable{}, f, f.branches}
}

func (f *frame) lookup(name syntax.Name) (*variable, *scope) {
	for s := f.scope; s != nil; s = s.parent {
		if v := s.variables[name]; v != nil {
			return v, s
		}
	}
	return nil, nil
}

// set assigns to a variable. The old value stays possible unless the assignment is sure to happen.
func (f *frame) set(name syntax.Name, v value) {
	switch target, s := f.lookup(name); {
	case target == nil:
		f.define(f.global, f.Names[name], v)
	case s.frame == f && s.branches == f.branches && !f.jumped:
		target.value = v
	default:
		target.value = f.union(target.value, v)
	}
}

// eachName visits the names that a declaration or a pattern binds.
func (f *frame) eachName(r syntax.Ref, visit func(syntax.Name)) {
	switch n := f.At(r); n.Kind {
	case syntax.Ident:
		visit(n.Name)
	case syntax.Property, syntax.ImportSpec:
		f.eachName(n.B, visit)
	case syntax.VarDecl, syntax.Declarator, syntax.FuncDecl, syntax.ClassDecl, syntax.Import,
		syntax.ArrayPattern, syntax.ObjectPattern, syntax.Default, syntax.Rest:
		for child := n.A; child != 0; child = f.At(child).Next {
			f.eachName(child, visit)
		}
	}
}

// declare adds the names that r binds to the current scope.
func (f *frame) declare(r syntax.Ref) {
	f.eachName(r, func(name syntax.Name) {
		if f.scope.variables[name] == nil {
			f.scope.variables[name] = &variable{}
		}
	})
}

// hoistVars declares the vars in a list of statements, and the functions, which sloppy code also
// sees outside their block.
func (f *frame) hoistVars(list syntax.Ref) {
	for r := list; r != 0; r = f.At(r).Next {
		switch n := f.At(r); n.Kind {
		case syntax.VarDecl, syntax.FuncDecl:
			if n.Kind == syntax.FuncDecl || n.Op == syntax.OpVar {
				f.declare(r)
			}
		case syntax.Block, syntax.If, syntax.For, syntax.ForHead, syntax.ForIn, syntax.ForOf, syntax.While,
			syntax.DoWhile, syntax.Labeled, syntax.Switch, syntax.Case, syntax.Try, syntax.Catch, syntax.With,
			syntax.ExportDecl, syntax.ExportDefault:
			f.hoistVars(n.A)
			f.hoistVars(n.B)
			f.hoistVars(n.C)
		}
	}
}

// hoistBlock declares what belongs to a block, in a new scope if outer is still the current one, and
// makes its functions.
func (f *frame) hoistBlock(list syntax.Ref, outer *scope) {
	for r := list; r != 0; r = f.At(r).Next {
		switch n := f.At(r); {
		case n.Kind == syntax.ExportDecl, n.Kind == syntax.ExportDefault:
			f.hoistBlock(n.A, outer)
		case n.Kind == syntax.Case:
			f.hoistBlock(n.B, outer)
		case n.Kind == syntax.ClassDecl, n.Kind == syntax.Import, n.Kind == syntax.VarDecl && n.Op != syntax.OpVar:
			if f.scope == outer {
				f.openScope()
			}
			f.declare(r)
		}
	}
	for r := list; r != 0; r = f.At(r).Next {
		if n := f.At(r); n.Kind == syntax.FuncDecl {
			f.assign(n.A, f.newFunction(r))
		}
	}
}
