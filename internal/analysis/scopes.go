package analysis

import "github.com/packflat/packflat/internal/syntax"

// variable is one declared name, at any depth.
type variable struct {
	name     syntax.Name
	kind     BindingKind
	used     bool
	extended bool  // it is given a property
	shadows  int32 // the variable of the same name that it hides
	scope    int32
	owner    int32 // its function
	binding  int32 // its index in Bindings, if it is at the top level
	writes   int32
	repeats  int32 // how many more declarations of this function follow in its block
	// injected is the global that this parameter of browserify's wrapper stands for.
	injected string
}

// nameState is what the walker knows of one spelling.
type nameState struct {
	variable int32 // what it refers to at this point
	flags    nameFlags
}

type nameFlags uint8

const (
	nameInner nameFlags = 1 << iota
	nameOfFunction
	nameGlobal
	nameChecked
	nameReserved
	nameDefined // it is the root of a define
)

// flagsOf returns a name's flags, working out on first sight those that need its text.
func (w *walker) flagsOf(name syntax.Name) nameFlags {
	state := &w.names[name]
	if state.flags&nameChecked == 0 {
		state.flags |= nameChecked
		if name.IsReserved() {
			state.flags |= nameReserved
		}
		if w.options.Defines != nil && w.options.Defines.root(w.tree.Names[name]) != nil {
			state.flags |= nameDefined
		}
	}
	return state.flags
}

// scopeMark is what closing a scope has to restore.
type scopeMark struct{ scope, declared int32 }

func (w *walker) openScope() scopeMark {
	mark := scopeMark{w.scope, int32(len(w.declared))}
	w.scopes++
	w.scope = w.scopes
	return mark
}

func (w *walker) closeScope(mark scopeMark) {
	for i := len(w.declared) - 1; i >= int(mark.declared); i-- {
		v := &w.variables[w.declared[i]]
		w.names[v.name].variable = v.shadows
	}
	w.scope, w.declared = mark.scope, w.declared[:mark.declared]
}

// declare adds a variable to the innermost scope. A top-level one becomes a Binding too.
func (w *walker) declare(name syntax.Name, kind BindingKind, offset int32, top bool) int32 {
	state := &w.names[name]
	if old := &w.variables[state.variable]; state.variable != 0 && old.scope == w.scope {
		if w.redeclare(old, kind, offset); old.binding != 0 {
			w.Bindings[old.binding].Redeclared = true
		}
		return state.variable
	}
	if name == syntax.NameArguments && kind == KindVar && w.function == 0 {
		w.enclose(Table, "module-table", offset) // var arguments starts as the real one
	}
	v := variable{name: name, kind: kind, shadows: state.variable, scope: w.scope, owner: w.function}
	switch {
	case top:
		if name == syntax.NameProto || name == syntax.NameArguments || name == syntax.NameEval {
			// These mean something else when respelled: {__proto__: x}, var arguments, eval(x).
			w.enclose(Scoped, "special-name", offset)
		}
		v.binding = w.addBinding(w.tree.Names[name], kind)
		if kind == KindFunction || kind == KindClass {
			if state.flags&nameOfFunction != 0 {
				state.flags |= nameInner // one of the two is renamed, and keeps this name inside itself
			}
			state.flags |= nameOfFunction
		}
	default:
		state.flags |= nameInner
	}
	state.variable = int32(len(w.variables))
	w.variables = append(w.variables, v)
	w.declared = append(w.declared, state.variable)
	return state.variable
}

func (w *walker) addBinding(name string, kind BindingKind) int32 {
	w.Bindings = append(w.Bindings, Binding{Name: name, Kind: kind, Part: -1, FirstUse: never, Ready: never})
	return int32(len(w.Bindings) - 1)
}

// redeclare handles a second declaration of a name in one scope.
func (w *walker) redeclare(old *variable, kind BindingKind, offset int32) {
	switch {
	case kind == KindBlockFunction && old.kind == KindBlockFunction && !w.strict:
		old.repeats++
	case kind.Lexical() || old.kind.Lexical():
		w.fail(offset, "`"+w.tree.Names[old.name]+"` has already been declared")
	case old.binding == BindRequire || old.binding == BindModule || old.binding == BindExports && kind == KindFunction:
		w.enclose(Sealed, "parameter-reassigned", offset)
	case old.binding != 0 && old.kind == KindParam && kind == KindFunction:
		w.enclose(Scoped, "parameter-reassigned", offset)
	case kind == KindFunction && old.binding != 0:
		w.Bindings[old.binding].Kind = KindFunction
		w.names[old.name].flags |= nameOfFunction
	}
}

// eachName calls visit for every identifier that a declaration's target binds.
func (w *walker) eachName(target syntax.Ref, visit func(*syntax.Node)) {
	switch n := &w.nodes[target]; n.Kind {
	case syntax.Ident:
		visit(n)
	case syntax.Default, syntax.Rest:
		w.eachName(n.A, visit)
	case syntax.Property:
		w.eachName(n.B, visit)
	case syntax.ArrayPattern, syntax.ObjectPattern:
		for r := n.A; r != 0; r = w.nodes[r].Next {
			w.eachName(r, visit)
		}
	}
}

func (w *walker) declareTarget(target syntax.Ref, kind BindingKind, top bool) {
	if n := &w.nodes[target]; n.Kind == syntax.Ident {
		w.declare(n.Name, kind, n.Start, top)
		return
	}
	w.eachName(target, func(n *syntax.Node) { w.declare(n.Name, kind, n.Start, top) })
}

// declaration returns the statement that r holds under its labels or its "export".
func (w *walker) declaration(r syntax.Ref) *syntax.Node {
	n := &w.nodes[r]
	for n.Kind == syntax.Labeled || n.Kind == syntax.ExportDecl || n.Kind == syntax.ExportDefault {
		n = &w.nodes[n.A]
	}
	return n
}

// declareLexical declares the let, const, class and function names of a list of statements.
func (w *walker) declareLexical(list syntax.Ref, functions BindingKind, top bool) {
	for r := list; r != 0; r = w.nodes[r].Next {
		switch n := w.declaration(r); {
		case n.Kind == syntax.VarDecl && n.Op != syntax.OpVar:
			kind := KindConst
			if n.Op == syntax.OpLet {
				kind = KindLet
			}
			for d := n.A; d != 0; d = w.nodes[d].Next {
				w.declareTarget(w.nodes[d].A, kind, top)
			}
		case n.Kind == syntax.ClassDecl && n.A != 0:
			w.declareTarget(n.A, KindClass, top)
		case n.Kind == syntax.FuncDecl && n.A != 0:
			w.declareTarget(n.A, functions, top)
		case n.Kind == syntax.Import:
			for s := n.A; s != 0; s = w.nodes[s].Next {
				w.declareTarget(w.nodes[s].B, KindImport, top)
			}
		}
	}
}

// enclosingBlock is one of the blocks between a function's body and a statement in it.
type enclosingBlock struct {
	statements syntax.Ref
	outer      *enclosingBlock
	lexical    map[syntax.Name]bool // what the statements declare, once that has been asked
}

// eachHoisted calls visit for every name that the statements declare for their whole function:
// those of var, and in sloppy code those of functions in blocks, which come with their declaration.
func (w *walker) eachHoisted(list syntax.Ref, in *enclosingBlock, visit func(name, blockFunction *syntax.Node)) {
	for r := list; r != 0; r = w.nodes[r].Next {
		w.eachHoistedIn(r, in, visit)
	}
}

func (w *walker) eachHoistedIn(r syntax.Ref, in *enclosingBlock, visit func(name, blockFunction *syntax.Node)) {
	switch n := &w.nodes[r]; n.Kind {
	case syntax.VarDecl:
		for d := n.A; d != 0 && n.Op == syntax.OpVar; d = w.nodes[d].Next {
			if target := &w.nodes[w.nodes[d].A]; target.Kind == syntax.Ident {
				visit(target, nil)
			} else {
				w.eachName(w.nodes[d].A, func(name *syntax.Node) { visit(name, nil) })
			}
		}
	case syntax.FuncDecl:
		if in != nil && !w.strict && n.Flags&(syntax.Async|syntax.Generator) == 0 && !w.hidden(w.nodes[n.A].Name, in.outer) {
			visit(&w.nodes[n.A], n)
		}
	case syntax.Block:
		w.eachHoisted(n.A, &enclosingBlock{statements: n.A, outer: in}, visit)
	case syntax.If:
		branch := enclosingBlock{outer: in} // if (x) function f() {} is as if it had braces
		w.eachHoistedIn(n.B, &branch, visit)
		w.eachHoistedIn(n.C, &branch, visit)
	case syntax.For:
		init := w.nodes[n.A].A
		w.eachHoistedIn(init, in, visit)
		w.eachHoistedIn(n.B, &enclosingBlock{statements: init, outer: in}, visit)
	case syntax.ForIn, syntax.ForOf:
		w.eachHoistedIn(n.A, in, visit)
		w.eachHoistedIn(n.C, &enclosingBlock{statements: n.A, outer: in}, visit)
	case syntax.While, syntax.With:
		w.eachHoistedIn(n.B, in, visit)
	case syntax.DoWhile, syntax.Labeled, syntax.ExportDecl:
		w.eachHoistedIn(n.A, in, visit)
	case syntax.Switch:
		cases := enclosingBlock{statements: n.B, outer: in}
		for c := n.B; c != 0; c = w.nodes[c].Next {
			w.eachHoisted(w.nodes[c].B, &cases, visit)
		}
	case syntax.Try:
		w.eachHoistedIn(n.A, in, visit)
		if n.B != 0 {
			w.eachHoistedIn(w.nodes[n.B].B, &enclosingBlock{statements: n.B, outer: in}, visit)
		}
		w.eachHoistedIn(n.C, in, visit)
	}
}

// hidden reports whether a block declares name lexically, which stops a function further in from
// being hoisted: { let f; { function f() {} } }.
func (w *walker) hidden(name syntax.Name, in *enclosingBlock) bool {
	var names map[syntax.Name]bool
	match := func(n *syntax.Node) { names[n.Name] = true }
	var search func(list syntax.Ref)
	search = func(list syntax.Ref) {
		for r := list; r != 0; r = w.nodes[r].Next {
			switch n := w.declaration(r); {
			case n.Kind == syntax.Case:
				search(n.B)
			case n.Kind == syntax.ClassDecl, n.Kind == syntax.FuncDecl, n.Kind == syntax.Catch && w.nodes[n.A].Kind != syntax.Ident:
				w.eachName(n.A, match)
			case n.Kind == syntax.VarDecl && n.Op != syntax.OpVar:
				for d := n.A; d != 0; d = w.nodes[d].Next {
					w.eachName(w.nodes[d].A, match)
				}
			}
		}
	}
	for ; in != nil; in = in.outer {
		if in.lexical == nil {
			names = map[syntax.Name]bool{}
			search(in.statements)
			in.lexical = names
		}
		if in.lexical[name] {
			return true
		}
	}
	return false
}

// declareBody declares everything that belongs to the scope of a function's body.
// firstParam is the first variable that the function has declared.
func (w *walker) declareBody(list syntax.Ref, firstParam int32, top bool) {
	w.declareLexical(list, KindFunction, top)
	w.eachHoisted(list, nil, func(name, blockFunction *syntax.Node) {
		if blockFunction != nil {
			id := w.names[name.Name].variable
			if old := &w.variables[id]; id >= firstParam && (old.kind == KindParam || old.kind.Lexical()) {
				return
			}
			if top {
				// One name is two variables here, and renaming would lose the function's own name.
				w.enclose(Scoped, "block-function", blockFunction.Start)
			}
			blockFunction.Flags |= hoistedFromBlock
		}
		w.declare(name.Name, KindVar, name.Start, top)
	})
}

// hoistedFromBlock marks a function in a block that also sets a variable of the function around it.
// The parser does not use this flag on functions.
const hoistedFromBlock = syntax.Legacy
