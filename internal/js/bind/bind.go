package bind

import (
	"slices"
	"sync"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Options describe the code around a module.
type Options struct {
	// Params names the wrapper's parameters. An empty name is a placeholder.
	Params []string
	// Module says that the text is an ES module, whose top level is a scope of its own.
	Module bool
	// OwnsGlobals treats each undeclared name as a variable of the wrapper.
	OwnsGlobals bool
}

// CommonJS is the wrapper that Node.js and browserify give a module.
var CommonJS = Options{Params: []string{"require", "module", "exports"}}

// The variables of the CommonJS wrapper.
const (
	Require VariableID = 1 + iota
	Module
	Exports
)

// Binder binds one tree at a time and reuses its memory for the next. The zero value is ready.
type Binder struct {
	table Table
	nodes []syntax.Node
	err   *syntax.Error

	visible  []VariableID // by name: what it means at this point of the walk
	scope    ScopeID      // the innermost open scope
	function ScopeID      // the one that arguments belongs to
	blocks   []enclosingBlock
	// sharesWrapper says that the top level is the wrapper's body. An ES module may declare its own require.
	sharesWrapper bool
	isModule      bool
	ownsGlobals   bool
}

var binders = sync.Pool{New: func() any { return new(Binder) }}

// BorrowBinder returns one that has the memory of earlier users.
func BorrowBinder() *Binder { return binders.Get().(*Binder) }

// Release ends the use of a borrowed binder, and of its last table.
func (b *Binder) Release() { binders.Put(b) }

// Bind is [Binder.Bind] with memory of its own.
func Bind(tree *syntax.Tree, options Options) (*Table, error) { return new(Binder).Bind(tree, options) }

// Bind resolves the names of a tree. The Table is valid until the next call, and as long as the tree.
//
// The error is a *syntax.Error for the first name that is declared twice where the language forbids
// it. The Table is complete even then.
func (b *Binder) Bind(tree *syntax.Tree, options Options) (*Table, error) {
	b.reset(tree, options)
	root := tree.At(tree.Root)
	b.function = b.open(ScopeWrapper, tree.Root)
	b.table.Scopes[WrapperScope].Strict = root.Flags&syntax.Strict != 0
	for _, param := range options.Params {
		b.addVisible(b.table.FindName(param), Param, 0)
	}
	b.open(ScopeModule, tree.Root)
	b.declareBody(root.A, WrapperScope)
	b.list(root.A)
	b.closeTo(NoScope)
	if b.err != nil {
		return &b.table, b.err
	}
	return &b.table, nil
}

func (b *Binder) reset(tree *syntax.Tree, options Options) {
	t := &b.table
	*t = Table{
		Tree: tree, params: options.Params,
		Scopes: append(t.Scopes[:0], Scope{}), Variables: append(t.Variables[:0], Variable{}),
		References: slices.Grow(t.References[:0], len(tree.Nodes)/2), declarations: t.declarations[:0],
		byNode: zeroed(t.byNode, len(tree.Nodes)), newest: zeroed(t.newest, len(tree.Names)),
	}
	b.nodes, b.err, b.scope, b.sharesWrapper = tree.Nodes, nil, NoScope, !options.Module && !HasModuleSyntax(tree)
	b.visible, b.isModule, b.ownsGlobals = zeroed(b.visible, len(tree.Names)), options.Module, options.OwnsGlobals
}

func zeroed[T any](buffer []T, size int) []T {
	return append(buffer[:0], make([]T, size)...)
}

// open starts a scope inside the current one. All its declarations must come before the next open.
func (b *Binder) open(kind ScopeKind, node syntax.Ref) ScopeID {
	t := &b.table
	from := int32(len(t.declarations))
	t.Scopes = append(t.Scopes, Scope{
		Kind: kind, Strict: b.strict(), Parent: b.scope, Node: node, firstDeclaration: from, declarationTo: from,
	})
	b.scope = ScopeID(len(t.Scopes) - 1)
	t.byNode[node] = int32(b.scope)
	return b.scope
}

// closeTo ends the open scopes inside outer.
func (b *Binder) closeTo(outer ScopeID) {
	t := &b.table
	for ; b.scope != outer; b.scope = t.Scopes[b.scope].Parent {
		t.Scopes[b.scope].last = ScopeID(len(t.Scopes) - 1)
		for _, d := range t.DeclaredIn(b.scope) {
			v := &t.Variables[d.Variable]
			b.visible[v.Name] = v.Shadows
		}
	}
}

func (b *Binder) strict() bool { return b.table.Scopes[b.scope].Strict }

// list resolves the names in a list of statements or expressions.
func (b *Binder) list(r syntax.Ref) {
	for r != 0 {
		n := &b.nodes[r]
		switch n.Kind {
		case syntax.Ident:
			b.refer(r, Reads)
		case syntax.Assign, syntax.Update:
			b.assignment(n)
		case syntax.Call:
			b.noteEval(r)
			b.list(n.A)
			b.list(n.B)
		case syntax.VarDecl:
			b.declarators(n)
		case syntax.Func, syntax.FuncDecl, syntax.Arrow:
			b.functionScopes(r)
		case syntax.Block, syntax.If, syntax.For, syntax.ForIn, syntax.ForOf, syntax.Switch, syntax.Catch, syntax.With,
			syntax.Class, syntax.ClassDecl, syntax.StaticBlock:
			b.scoped(r)
		case syntax.ImportSpec:
			b.refer(n.B, Declares)
		default:
			if n.A != 0 {
				b.list(n.A)
			}
			if n.B != 0 {
				b.list(n.B)
			}
			if n.C != 0 {
				b.list(n.C)
			}
		}
		r = n.Next
	}
}

// scoped walks a construct that may open a scope.
func (b *Binder) scoped(r syntax.Ref) {
	n, outer := &b.nodes[r], b.scope
	switch n.Kind {
	case syntax.Block:
		b.declareBlock(r, n.A)
		b.list(n.A)
	case syntax.If:
		b.list(n.A)
		b.branch(n.B)
		b.branch(n.C)
	case syntax.For:
		b.declareBlock(r, b.nodes[n.A].A)
		b.list(n.A)
		b.list(n.B)
	case syntax.ForIn, syntax.ForOf:
		b.declareBlock(r, n.A)
		b.target(n.A, Writes)
		b.list(n.B)
		b.list(n.C)
	case syntax.Switch:
		b.list(n.A)
		b.declareBlock(r, n.B)
		b.list(n.B)
	case syntax.Catch:
		b.open(ScopeCatch, r)
		b.declareNames(n.A, Catch)
		b.target(n.A, Declares)
		b.list(n.B)
		b.forbidShadowing(b.table.ScopeOf(n.B), b.scope)
	case syntax.With:
		b.list(n.A)
		b.open(ScopeWith, r)
		b.list(n.B)
	case syntax.Class, syntax.ClassDecl:
		b.class(r)
	case syntax.StaticBlock:
		b.declareBody(n.A, b.open(ScopeStaticBlock, r))
		b.list(n.A)
	}
	b.closeTo(outer)
}

// branch walks a branch of an if statement. A function there is as if it had braces around it.
func (b *Binder) branch(r syntax.Ref) {
	outer := b.scope
	if b.nodes[r].Kind == syntax.FuncDecl {
		b.declareBlock(r, r)
	}
	b.list(r)
	b.closeTo(outer)
}

func (b *Binder) functionScopes(r syntax.Ref) {
	n, outer, outerFunction := &b.nodes[r], b.scope, b.function
	if n.Kind == syntax.Func && n.A != 0 {
		b.open(ScopeOwnName, r)
		b.declare(n.A, Self)
	}
	b.target(n.A, Declares)
	params := b.open(ScopeFunction, r)
	b.table.Scopes[params].Strict = n.Flags&syntax.Strict != 0
	if n.Kind != syntax.Arrow {
		b.function = params
	}
	for p := n.B; p != 0; p = b.nodes[p].Next {
		b.declareNames(p, Param)
	}
	for p := n.B; p != 0; p = b.nodes[p].Next {
		b.target(p, Declares)
	}
	if body := &b.nodes[n.C]; body.Kind == syntax.Block {
		if n.Flags&syntax.SimpleParams == 0 {
			b.open(ScopeBody, n.C) // function (get = () => x) { var x } has two of x
		}
		b.table.byNode[n.C] = int32(b.scope)
		b.table.Scopes[b.scope].Skimmed = b.wasSkimmed(n.C)
		b.declareBody(body.A, params)
		if b.scope != params {
			b.forbidShadowing(b.scope, params)
		}
		b.list(body.A)
	} else {
		b.list(n.C)
	}
	b.closeTo(outer)
	b.function = outerFunction
}

func (b *Binder) wasSkimmed(body syntax.Ref) bool {
	_, found := slices.BinarySearch(b.table.Tree.Skimmed, body)
	return found
}

// class opens the scope of a class. Inside it, its name is a constant of its own:
//
//	class A { static self() { return A } }; A = null // self still returns the class
func (b *Binder) class(r syntax.Ref) {
	n := &b.nodes[r]
	if n.Kind == syntax.ClassDecl {
		b.target(n.A, Declares)
	}
	scope := b.open(ScopeClass, r)
	b.table.Scopes[scope].Strict = true
	b.declareNames(n.A, Class)
	if n.Kind == syntax.Class {
		b.target(n.A, Declares)
	}
	b.list(n.B)
	b.list(n.C)
}

func (b *Binder) declarators(declaration *syntax.Node) {
	for d := declaration.A; d != 0; d = b.nodes[d].Next {
		n := &b.nodes[d]
		b.target(n.A, Declares)
		if declaration.Op == syntax.OpVar && b.table.Scopes[b.scope].Kind >= ScopeBlock {
			EachName(b.table.Tree, n.A, b.checkVarPassesBlocks)
		}
		b.list(n.B)
	}
}

func (b *Binder) assignment(n *syntax.Node) {
	role := Updates
	if n.Op == syntax.OpNone {
		role = Writes
	}
	b.target(n.A, role)
	b.list(n.B)
}

// target resolves what a declaration or an assignment writes to.
func (b *Binder) target(r syntax.Ref, role Role) {
	switch n := &b.nodes[r]; n.Kind {
	case syntax.None:
	case syntax.Ident:
		b.refer(r, role)
	case syntax.VarDecl:
		b.declarators(n)
	case syntax.Paren, syntax.Rest, syntax.Default:
		b.target(n.A, role)
		b.list(n.B)
	case syntax.Property:
		b.list(n.A)
		b.target(n.B, role)
	case syntax.ArrayPattern, syntax.ObjectPattern:
		for item := n.A; item != 0; item = b.nodes[item].Next {
			b.target(item, role)
		}
	default: // a.b, a[b] or a(b), in which the names are only read
		b.noteEval(r)
		b.list(n.A)
		b.list(n.B)
	}
}

func (b *Binder) refer(r syntax.Ref, role Role) {
	t, name := &b.table, b.nodes[r].Name
	id := b.visible[name]
	if name == syntax.NameArguments && t.Variables[id].Scope < b.function {
		id = b.argumentsObject()
	}
	if id == Global && b.ownsGlobals {
		id = b.add(Variable{Name: name, Kind: Param, Scope: WrapperScope})
		b.visible[name] = id
	}
	if id != Global && (role == Writes || role == Updates) {
		t.Variables[id].Assigned = true
	}
	t.byNode[r] = int32(id)
	t.References = append(t.References, Reference{r, id, b.scope, role})
}

// argumentsObject returns the current function's arguments, which becomes a variable on first mention.
func (b *Binder) argumentsObject() VariableID {
	function := &b.table.Scopes[b.function]
	if function.Arguments == Global {
		function.Arguments = b.add(Variable{Name: syntax.NameArguments, Kind: Arguments, Scope: b.function})
	}
	return function.Arguments
}

// noteEval records eval(...) and (eval)(...). Even a variable named eval may hold the real one.
func (b *Binder) noteEval(r syntax.Ref) {
	t, call := &b.table, &b.nodes[r]
	callee := &b.nodes[t.Tree.Unparen(call.A)]
	callsEval := callee.Name == syntax.NameEval && callee.Kind == syntax.Ident && call.Kind == syntax.Call
	if !callsEval || call.Flags&syntax.Optional != 0 {
		return
	}
	t.Evals = append(t.Evals, r)
	for s := b.scope; s != NoScope && !t.Scopes[s].SeenByEval; s = t.Scopes[s].Parent {
		t.Scopes[s].SeenByEval = true
	}
}
