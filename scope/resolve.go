package scope

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Resolve finds the scopes of source and what each name means. Its error is a [*SyntaxError], also for
// a name that is declared twice where the language forbids it.
func Resolve(source string, sourceType SourceType) (*Program, error) {
	isModule := sourceType == ESModule
	tree, err := new(syntax.Parser).Parse(source, syntax.Options{Module: isModule, Strict: isModule})
	if err != nil {
		return nil, publicError(err)
	}
	var wrapper bind.Options
	if sourceType == CommonJS {
		wrapper = bind.CommonJS
	}
	table, err := bind.Bind(tree, wrapper)
	if err != nil {
		return nil, publicError(err)
	}
	err = checkExports(table)
	if err != nil {
		return nil, err
	}
	b := builder{table: table, program: &Program{Source: source}}
	b.addScopes()
	b.addBindings(sourceType == CommonJS)
	b.addReferences()
	b.markReferences()
	b.markEvals()
	return b.program, nil
}

// checkExports refuses export {a} where nothing declares a.
func checkExports(table *bind.Table) error {
	tree := table.Tree
	for _, n := range tree.Nodes {
		if n.Kind == syntax.ExportSpec && table.IsGlobal(n.A) {
			return &SyntaxError{Offset: int(tree.At(n.A).Start), Text: "`" + tree.Text(n.A) + "` is exported but not declared"}
		}
	}
	return nil
}

// builder turns bind's table of indexes into a Program of pointers.
type builder struct {
	table      *bind.Table
	program    *Program
	scopes     []*Scope     // by bind.ScopeID
	bindings   []*Binding   // by bind.VariableID
	references []*Reference // by syntax.Ref
}

var scopeKinds = [...]Kind{
	bind.ScopeWrapper: TopScope, bind.ScopeModule: TopScope, bind.ScopeOwnName: FunctionNameScope,
	bind.ScopeFunction: FunctionScope, bind.ScopeBody: FunctionBodyScope, bind.ScopeStaticBlock: StaticBlockScope,
	bind.ScopeBlock: BlockScope, bind.ScopeCatch: CatchScope, bind.ScopeClass: ClassScope, bind.ScopeWith: WithScope,
}

var bindingKinds = [...]BindingKind{
	bind.Var: Var, bind.Let: Let, bind.Const: Const, bind.Function: Function, bind.BlockFunction: Function,
	bind.Class: Class, bind.Import: Import, bind.Param: Parameter, bind.Catch: CatchParameter,
	bind.Self: FunctionName, bind.Arguments: Arguments,
}

func (b *builder) span(r syntax.Ref) Span {
	n := b.table.Tree.At(r)
	return Span{int(n.Start), int(n.End)}
}

func (b *builder) addScopes() {
	b.scopes = make([]*Scope, len(b.table.Scopes))
	for id := bind.ModuleScope; int(id) < len(b.scopes); id++ {
		from := &b.table.Scopes[id]
		scope := &Scope{
			Kind: scopeKinds[from.Kind], Span: b.scopeSpan(from), Parent: b.scopes[from.Parent],
			Strict: from.Strict, SeenByEval: from.SeenByEval,
		}
		if scope.Parent != nil {
			scope.Parent.Children = append(scope.Parent.Children, scope)
		}
		b.scopes[id] = scope
	}
	// The wrapper's parameters and the top level's own names share one scope, as in any function.
	b.program.Top, b.program.Scopes = b.scopes[bind.ModuleScope], b.scopes[bind.ModuleScope:]
	b.scopes[bind.WrapperScope] = b.program.Top
}

func (b *builder) scopeSpan(scope *bind.Scope) Span {
	n, span := b.table.Tree.At(scope.Node), b.span(scope.Node)
	switch {
	case scope.Kind == bind.ScopeModule:
		return Span{0, len(b.program.Source)}
	case scope.Kind == bind.ScopeWith:
		return b.span(n.B)
	case scope.Kind == bind.ScopeFunction, n.Kind == syntax.ClassDecl, n.Kind == syntax.Switch:
		span.Start = max(span.Start, b.span(n.A).End)
	}
	return span
}

func (b *builder) addBindings(topIsFunction bool) {
	b.bindings = make([]*Binding, len(b.table.Variables))
	for id := bind.Global + 1; int(id) < len(b.bindings); id++ {
		from := &b.table.Variables[id]
		if from.Kind == bind.Arguments && from.Scope == bind.WrapperScope && !topIsFunction {
			continue // outside any function, arguments is a global like any other
		}
		scope := b.scopes[from.Scope]
		binding := &Binding{Name: b.table.NameOf(id), Kind: bindingKinds[from.Kind], Scope: scope}
		if scope.byName == nil {
			scope.byName = map[string]*Binding{}
		}
		b.bindings[id], scope.byName[binding.Name] = binding, binding
		scope.Bindings = append(scope.Bindings, binding)
	}
	for id := range b.table.Scopes {
		for _, d := range b.table.DeclaredIn(bind.ScopeID(id)) {
			binding := b.bindings[d.Variable]
			binding.Declarations = append(binding.Declarations, Declaration{bindingKinds[d.Kind], b.span(d.Node)})
		}
	}
	for _, binding := range b.bindings {
		if binding != nil {
			slices.SortFunc(binding.Declarations, func(a, b Declaration) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
		}
	}
}

func (b *builder) addReferences() {
	p, tree := b.program, b.table.Tree
	b.references = make([]*Reference, len(tree.Nodes))
	all, globals := make([]Reference, len(b.table.References)), map[string]*Global{}
	for i, from := range b.table.References {
		reference := &all[i]
		*reference = Reference{
			Name: tree.Names[tree.At(from.Node).Name], Span: b.span(from.Node),
			Scope: b.scopes[from.Scope], Binding: b.bindings[from.Variable],
			Declares: from.Role == bind.Declares,
			Reads:    from.Role == bind.Reads || from.Role == bind.Updates,
			Writes:   from.Role == bind.Writes || from.Role == bind.Updates,
		}
		b.references[from.Node], p.References = reference, append(p.References, reference)
		if reference.Binding != nil {
			reference.Binding.References = append(reference.Binding.References, reference)
			continue
		}
		global := globals[reference.Name]
		if global == nil {
			global = &Global{Name: reference.Name}
			globals[global.Name], p.Globals = global, append(p.Globals, global)
		}
		global.References = append(global.References, reference)
	}
	firstFrom := func(offset int) int {
		i, _ := slices.BinarySearchFunc(p.References, offset, func(r *Reference, offset int) int { return cmp.Compare(r.Span.Start, offset) })
		return i
	}
	for _, scope := range p.Scopes {
		scope.references = p.References[firstFrom(scope.Span.Start):firstFrom(scope.Span.End)]
	}
}

// markReferences adds what only the syntax around an identifier tells.
func (b *builder) markReferences() {
	tree := b.table.Tree
	// The parser may have left nodes behind that are not in the tree. Their names have no reference.
	eachIn := func(r syntax.Ref, mark func(*Reference)) {
		bind.EachName(tree, r, func(name syntax.Ref) {
			if b.references[name] != nil {
				mark(b.references[name])
			}
		})
	}
	writes := func(r *Reference) { r.Writes = true }
	shorthand := func(s Shorthand) func(*Reference) { return func(r *Reference) { r.Shorthand = s } }
	for i := range tree.Nodes {
		switch n := &tree.Nodes[i]; {
		case n.Kind == syntax.Declarator && n.B != 0, n.Kind == syntax.ForIn, n.Kind == syntax.ForOf:
			eachIn(n.A, writes)
		case n.Kind == syntax.Property && n.Flags&syntax.Shorthand != 0:
			eachIn(n.B, shorthand(PropertyShorthand))
		case n.Kind == syntax.ImportSpec && b.span(n.A) == b.span(n.B):
			eachIn(n.B, shorthand(ImportShorthand))
		case n.Kind == syntax.ExportSpec && b.span(n.A) == b.span(n.B):
			eachIn(n.A, shorthand(ExportShorthand))
		}
	}
	for r := tree.At(tree.Root).A; r != 0; r = tree.At(r).Next {
		if n := tree.At(r); n.Kind == syntax.ExportDecl {
			eachIn(n.A, shorthand(ExportDeclaration))
		}
	}
}

// markEvals finds the scopes in which a sloppy eval can declare a var. A strict one keeps its own.
func (b *builder) markEvals() {
	tree := b.table.Tree
	for _, call := range b.table.Evals {
		scope := b.references[tree.Unparen(tree.At(call).A)].Scope
		if scope.Strict {
			continue
		}
		for scope.Kind != TopScope && scope.Kind != FunctionScope && scope.Kind != FunctionBodyScope {
			scope = scope.Parent
		}
		scope.gainsVars = true
	}
}
