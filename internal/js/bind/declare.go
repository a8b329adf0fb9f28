package bind

import "github.com/packflat/packflat/internal/js/syntax"

func (b *Binder) add(v Variable) VariableID {
	t := &b.table
	id := VariableID(len(t.Variables))
	v.previous, t.newest[v.Name] = t.newest[v.Name], id
	t.Variables = append(t.Variables, v)
	return id
}

// addVisible adds a variable to the current scope, where it hides any other of its name.
func (b *Binder) addVisible(name syntax.Name, kind Kind, node syntax.Ref) VariableID {
	b.visible[name] = b.add(Variable{Name: name, Kind: kind, Scope: b.scope, Node: node, Shadows: b.visible[name]})
	return b.visible[name]
}

// declare records that the Ident r declares a name in the current scope.
func (b *Binder) declare(r syntax.Ref, kind Kind) *Declaration {
	t, name := &b.table, b.nodes[r].Name
	id := b.visible[name]
	old := &t.Variables[id]
	isWrapperParam := old.Scope == WrapperScope && b.scope == ModuleScope && b.sharesWrapper
	switch {
	case old.Scope != b.scope && !isWrapperParam:
		id = b.addVisible(name, kind, r)
	case kind == BlockFunction && old.Kind == BlockFunction && !b.strict():
		// Sloppy code may repeat a function in a block: { function f() {} function f() {} }
	case kind.Lexical() || old.Kind.Lexical():
		b.failRedeclared(r)
	case b.isModule && b.scope == ModuleScope && (kind == Function || old.Kind == Function):
		b.failRedeclared(r) // there a function is like a let
	}
	t.declarations = append(t.declarations, Declaration{Variable: id, Kind: kind, Node: r})
	t.Scopes[b.scope].declarationTo++
	return &t.declarations[len(t.declarations)-1]
}

func (b *Binder) declareNames(r syntax.Ref, kind Kind) {
	EachName(b.table.Tree, r, func(name syntax.Ref) { b.declare(name, kind) })
}

func (b *Binder) failRedeclared(name syntax.Ref) {
	if n := &b.nodes[name]; b.err == nil {
		b.err = &syntax.Error{Offset: int(n.Start), Text: "`" + b.table.Tree.Names[n.Name] + "` has already been declared"}
	}
}

// checkVarPassesBlocks refuses a var that would be hoisted past a lexical name: { let a; { var a } }.
func (b *Binder) checkVarPassesBlocks(name syntax.Ref) {
	if b.table.Variables[b.table.VariableOf(name)].Kind.Lexical() {
		b.failRedeclared(name)
	}
}

// forbidShadowing refuses a lexical name in a body that is also a parameter: catch (e) { let e }.
func (b *Binder) forbidShadowing(body, params ScopeID) {
	t := &b.table
	for _, d := range t.DeclaredIn(body) {
		if d.Kind.Lexical() && t.Variables[t.Variables[d.Variable].Shadows].Scope == params {
			b.failRedeclared(d.Node)
		}
	}
}

// eachLexical visits the statements of a list that declare names for that list alone: let, const,
// class, import and function. The cases of a switch count as one list.
func (b *Binder) eachLexical(list syntax.Ref, functions Kind, visit func(statement syntax.Ref, kind Kind)) {
	for ; list != 0; list = b.nodes[list].Next {
		r := Unlabel(b.table.Tree, list)
		switch n := &b.nodes[r]; n.Kind {
		case syntax.VarDecl:
			if n.Op == syntax.OpLet {
				visit(r, Let)
			} else if n.Op != syntax.OpVar {
				visit(r, Const)
			}
		case syntax.ClassDecl:
			visit(r, Class)
		case syntax.FuncDecl:
			visit(r, functions)
		case syntax.Import:
			visit(r, Import)
		case syntax.Case:
			b.eachLexical(n.B, functions, visit)
		}
	}
}

// declareBlock opens a scope for the node block, if its statements declare anything.
func (b *Binder) declareBlock(block, statements syntax.Ref) {
	outer := b.scope
	b.eachLexical(statements, BlockFunction, func(statement syntax.Ref, kind Kind) {
		if b.scope == outer {
			b.open(ScopeBlock, block)
		}
		b.declareNames(statement, kind)
	})
}

// declareBody declares what belongs to the body of a function, whose parameters are in the scope params.
func (b *Binder) declareBody(statements syntax.Ref, params ScopeID) {
	b.eachLexical(statements, Function, b.declareNames)
	b.hoist(statements, params)
}

// enclosingBlock is one of the blocks between a function's body and a statement that is being hoisted.
type enclosingBlock struct {
	statements syntax.Ref
	lexical    map[syntax.Name]bool // what they declare, once that has been asked
}

// hoist declares the vars and the block functions of a list of statements, at any depth of blocks.
func (b *Binder) hoist(r syntax.Ref, params ScopeID) {
	for ; r != 0; r = b.nodes[r].Next {
		switch n := &b.nodes[r]; n.Kind {
		case syntax.VarDecl:
			if n.Op == syntax.OpVar {
				b.declareNames(r, Var)
			}
		case syntax.FuncDecl:
			b.hoistBlockFunction(r, params)
		case syntax.Block:
			b.hoistThrough(n.A, n.A, params)
		case syntax.If:
			b.hoistThrough(0, n.B, params)
			b.hoistThrough(0, n.C, params)
		case syntax.For:
			b.hoist(b.nodes[n.A].A, params)
			b.hoistThrough(b.nodes[n.A].A, n.B, params)
		case syntax.ForIn, syntax.ForOf:
			b.hoist(n.A, params)
			b.hoistThrough(n.A, n.C, params)
		case syntax.Switch:
			b.hoistThrough(n.B, n.B, params)
		case syntax.Catch:
			b.hoistThrough(r, n.B, params)
		case syntax.While, syntax.With, syntax.Case:
			b.hoist(n.B, params)
		case syntax.DoWhile, syntax.Labeled, syntax.ExportDecl:
			b.hoist(n.A, params)
		case syntax.Try:
			b.hoist(n.A, params)
			b.hoist(n.B, params)
			b.hoist(n.C, params)
		}
	}
}

// hoistThrough hoists from inner, which lies in the scope of what the statements declare.
func (b *Binder) hoistThrough(statements, inner syntax.Ref, params ScopeID) {
	b.blocks = append(b.blocks, enclosingBlock{statements: statements})
	b.hoist(inner, params)
	b.blocks = b.blocks[:len(b.blocks)-1]
}

// hoistBlockFunction declares the var of a plain function in a sloppy block, unless that would clash:
//
//	{ function f() {} } f()                 // hoisted
//	{ let f; { function f() {} } }          // not past a lexical name
//	function g(f) { { function f() {} } }   // not over a parameter
func (b *Binder) hoistBlockFunction(r syntax.Ref, params ScopeID) {
	t, n := &b.table, &b.nodes[r]
	if len(b.blocks) == 0 || b.strict() || n.Flags&(syntax.Async|syntax.Generator) != 0 {
		return
	}
	name := b.nodes[n.A].Name
	old := &t.Variables[b.visible[name]]
	clashesInFunction := old.Scope >= params && (old.Kind == Param || old.Kind.Lexical())
	if clashesInFunction || b.declaredByOuterBlock(name) {
		return
	}
	declaration := b.declare(n.A, Var)
	declaration.BlockFunction = r
	if t.hoisted == nil {
		t.hoisted = map[syntax.Ref]VariableID{}
	}
	t.hoisted[r] = declaration.Variable
}

// declaredByOuterBlock reports whether a block around the innermost one declares name lexically.
func (b *Binder) declaredByOuterBlock(name syntax.Name) bool {
	for i := range len(b.blocks) - 1 {
		block := &b.blocks[i]
		if block.lexical == nil {
			block.lexical = b.lexicalNames(block.statements)
		}
		if block.lexical[name] {
			return true
		}
	}
	return false
}

func (b *Binder) lexicalNames(statements syntax.Ref) map[syntax.Name]bool {
	names := map[syntax.Name]bool{}
	add := func(statement syntax.Ref, _ Kind) {
		EachName(b.table.Tree, statement, func(name syntax.Ref) { names[b.nodes[name].Name] = true })
	}
	b.eachLexical(statements, BlockFunction, add)
	// A var may pass catch (e), but not catch ([e]).
	if n := &b.nodes[statements]; n.Kind == syntax.Catch && b.nodes[n.A].Kind != syntax.Ident {
		add(statements, Catch)
	}
	return names
}
