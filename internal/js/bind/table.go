// Package bind resolves the names of one module: which scopes there are, what each declares, and which variable
// each identifier refers to. The result is a [Table] beside the tree, which is not changed.
//
// A CommonJS module is the body of a wrapper, function (require, module, exports). A block that declares
// nothing has no scope. A function declaration in a block of sloppy code also sets a var of the same name in
// the function around it (ECMA-262, Annex B.3.2).
//
// One walk follows the source. On entering a scope it declares all of that scope's names, so a name is resolved
// as soon as it is met, by one array look-up. [Table.String] prints the result.
package bind

import (
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/js/syntax"
)

// Table holds the scopes and variables of one tree.
type Table struct {
	Tree       *syntax.Tree
	Scopes     []Scope     // by ScopeID, each before those inside it
	Variables  []Variable  // by VariableID
	References []Reference // in source order
	// Evals are the calls that may be direct evals, in source order. A with statement shows as a ScopeWith.
	Evals []syntax.Ref

	params       []string
	declarations []Declaration // grouped by scope
	byNode       []int32       // the VariableID of an Ident, the ScopeID of any other node
	newest       []VariableID  // by name: the last variable that was declared with it
	hoisted      map[syntax.Ref]VariableID
	// These are made by sortByVariable.
	byVariable []Reference
	ends       []int32
}

// ScopeID is an index into Table.Scopes.
type ScopeID int32

// The scopes that every table has.
const (
	NoScope ScopeID = iota
	WrapperScope
	ModuleScope
)

// Scope is a stretch of code with variables of its own.
type Scope struct {
	Kind   ScopeKind
	Strict bool
	// SeenByEval says that a direct eval here or further in can read and write its variables.
	SeenByEval bool
	// Skimmed says that syntax.Options.Skim left its body out, with all that it declares and mentions.
	Skimmed bool
	Parent  ScopeID
	Node    syntax.Ref
	// Arguments is the function's arguments object, if the code mentions it.
	Arguments VariableID

	last                            ScopeID // the last scope inside it, or itself
	firstDeclaration, declarationTo int32
}

// ScopeKind is the construct that makes a scope.
type ScopeKind uint8

// The kinds of scope, and the Node of each.
const (
	ScopeWrapper     ScopeKind = iota // Program: Options.Params
	ScopeModule                       // Program: the top level
	ScopeOwnName                      // Func: the name of a function expression
	ScopeFunction                     // Func, FuncDecl or Arrow: the parameters, and the body if they are simple
	ScopeBody                         // Block: the body of a function whose parameters are not simple
	ScopeStaticBlock                  // StaticBlock
	// The kinds from here on hold no vars.
	ScopeBlock // Block, Switch, a loop, or the FuncDecl in if (a) function f() {}
	ScopeCatch // Catch: its parameter
	ScopeClass // Class or ClassDecl: the name that the class has for itself
	ScopeWith  // With: no variables, but its object may have any name
)

// VariableID is an index into Table.Variables. The wrapper's parameters come first, from 1.
type VariableID int32

// Global is the variable of a name that the module does not declare, and of a node that is no name.
const Global VariableID = 0

// Variable is one name in one scope.
type Variable struct {
	Name syntax.Name // NoName for a parameter of the wrapper that the text never spells
	Kind Kind        // of its first declaration
	// Assigned says that an assignment, ++, -- or the head of a loop writes to it. Declarations do not count.
	Assigned bool
	Scope    ScopeID
	Node     syntax.Ref // the Ident of its first declaration; 0 for the wrapper's parameters and for arguments
	Shadows  VariableID // what the name means just outside Scope

	previous VariableID // the variable of this name that was declared before it, anywhere
}

// Kind is the way in which a name is declared.
type Kind uint8

// The kinds of declaration.
const (
	Var      Kind = iota
	Function      // at the top of a function or of the module
	Param
	Catch
	Self      // a function expression's own name
	Arguments // declared by the language, in every function but an arrow
	Let
	Const // also using
	Class
	BlockFunction
	Import
)

// Lexical reports whether such a variable has a temporal dead zone or is scoped to a block.
func (k Kind) Lexical() bool { return k >= Let }

// Declaration is one place that introduces a name.
type Declaration struct {
	Variable VariableID
	Kind     Kind
	Node     syntax.Ref // the Ident
	// BlockFunction is the FuncDecl, if this is the var that a block function is hoisted to.
	BlockFunction syntax.Ref
}

// Reference is one identifier.
type Reference struct {
	Node     syntax.Ref
	Variable VariableID
	Scope    ScopeID // the innermost one around it
	Role     Role
}

// Role is what a reference does to its variable.
type Role uint8

// The roles.
const (
	Reads    Role = iota
	Writes        // a = 1, [a] = b, for (a in b)
	Updates       // a += 1, a++
	Declares      // with or without a value
)

// VariableOf returns the variable that the node r names. It is Global also if r is not an Ident.
//
// In catch (e) { var e = 1 } the second e names the catch's variable, which is the one it writes to.
// The name in a class declaration is the variable outside the class.
func (t *Table) VariableOf(r syntax.Ref) VariableID {
	if t.Tree.Nodes[r].Kind != syntax.Ident {
		return Global
	}
	return VariableID(t.byNode[r])
}

// IsGlobal reports whether r is an identifier that the module does not declare.
func (t *Table) IsGlobal(r syntax.Ref) bool {
	return t.Tree.Nodes[r].Kind == syntax.Ident && VariableID(t.byNode[r]) == Global
}

// ScopeOf returns the scope that r opens, or NoScope. For a function that is the scope of its
// parameters, and for the Block that is its body the scope of its vars, which is often the same.
func (t *Table) ScopeOf(r syntax.Ref) ScopeID {
	if t.Tree.Nodes[r].Kind == syntax.Ident {
		return NoScope
	}
	return ScopeID(t.byNode[r])
}

// NameOf returns the spelling of a variable.
func (t *Table) NameOf(v VariableID) string {
	if v != Global && int(v) <= len(t.params) {
		return t.params[v-1]
	}
	return t.Tree.Names[t.Variables[v].Name]
}

// FindName returns the name with this spelling, or NoName if the text has none. It searches them all.
func (t *Table) FindName(text string) syntax.Name {
	for i, name := range t.Tree.Names {
		if name == text {
			return syntax.Name(i)
		}
	}
	return syntax.NoName
}

// Contains reports whether inner is outer or lies inside it.
func (t *Table) Contains(outer, inner ScopeID) bool {
	return outer <= inner && inner <= t.Scopes[outer].last
}

// Lookup returns what name would mean in a scope. It knows of an arguments object only if that is mentioned.
func (t *Table) Lookup(scope ScopeID, name syntax.Name) VariableID {
	innermost := Global
	for id := t.newest[name]; id != Global; id = t.Variables[id].previous {
		home := t.Variables[id].Scope
		if t.Contains(home, scope) && home > t.Variables[innermost].Scope {
			innermost = id
		}
	}
	return innermost
}

// DeclaredIn returns the declarations of a scope: its parameters, then its lexical names and
// functions, then its vars, each group in source order. Those of the ModuleScope can be of the
// wrapper's variables, since var exports declares nothing new.
func (t *Table) DeclaredIn(scope ScopeID) []Declaration {
	s := &t.Scopes[scope]
	return t.declarations[s.firstDeclaration:s.declarationTo]
}

// DeclarationsOf returns every declaration of a variable.
func (t *Table) DeclarationsOf(v VariableID) (found []Declaration) {
	for _, d := range t.DeclaredIn(max(t.Variables[v].Scope, ModuleScope)) {
		if d.Variable == v {
			found = append(found, d)
		}
	}
	return found
}

// VarsWithin returns the declarations that a statement in scope makes for its whole function.
func (t *Table) VarsWithin(scope ScopeID, statement syntax.Ref) []Declaration {
	n := t.Tree.At(statement)
	return t.VarsBetween(scope, syntax.Span{Start: n.Start, End: n.End})
}

// VarsBetween is VarsWithin for all the statements in a range.
func (t *Table) VarsBetween(scope ScopeID, statements syntax.Span) []Declaration {
	for t.Scopes[scope].Kind >= ScopeBlock {
		scope = t.Scopes[scope].Parent
	}
	all := t.DeclaredIn(scope)
	firstVarFrom := func(offset int32) int {
		return sort.Search(len(all), func(i int) bool { return all[i].Kind == Var && t.Tree.At(all[i].Node).Start >= offset })
	}
	return all[firstVarFrom(statements.Start):firstVarFrom(statements.End)]
}

// HoistedTo returns the var that the block function r also sets, or Global if it stays in its block.
func (t *Table) HoistedTo(r syntax.Ref) VariableID { return t.hoisted[r] }

// ReferencesTo returns the references to a variable, or to all globals, in source order. The first
// call builds an index, so it is not safe for concurrent use.
func (t *Table) ReferencesTo(v VariableID) []Reference {
	if t.ends == nil {
		t.sortByVariable()
	}
	return slices.Clip(t.byVariable[t.ends[v]:t.ends[v+1]])
}

// sortByVariable is a counting sort. It leaves the references to v between ends[v] and ends[v+1].
func (t *Table) sortByVariable() {
	t.byVariable, t.ends = make([]Reference, len(t.References)), make([]int32, len(t.Variables)+2)
	for _, reference := range t.References {
		t.ends[reference.Variable+2]++
	}
	for v := 2; v < len(t.ends); v++ {
		t.ends[v] += t.ends[v-1]
	}
	for _, reference := range t.References {
		next := &t.ends[reference.Variable+1]
		t.byVariable[*next] = reference
		*next++
	}
}

// EachName calls visit for every Ident that a target or a declaration binds: a pattern, a Declarator,
// a VarDecl, a FuncDecl, a ClassDecl, an Import or the parameter of a Catch.
func EachName(tree *syntax.Tree, r syntax.Ref, visit func(syntax.Ref)) {
	switch n := tree.At(r); n.Kind {
	case syntax.Ident:
		visit(r)
	case syntax.Property, syntax.ImportSpec:
		EachName(tree, n.B, visit)
	case syntax.Default, syntax.Rest, syntax.Declarator, syntax.FuncDecl, syntax.ClassDecl, syntax.Catch:
		EachName(tree, n.A, visit)
	case syntax.ArrayPattern, syntax.ObjectPattern, syntax.VarDecl, syntax.Import:
		for item := n.A; item != 0; item = tree.At(item).Next {
			EachName(tree, item, visit)
		}
	}
}

// Unlabel returns the statement r without its labels or its "export".
func Unlabel(tree *syntax.Tree, r syntax.Ref) syntax.Ref {
	for {
		n := tree.At(r)
		if n.Kind != syntax.Labeled && n.Kind != syntax.ExportDecl && n.Kind != syntax.ExportDefault {
			return r
		}
		r = n.A
	}
}

// HasModuleSyntax reports whether the tree has an import or export declaration.
func HasModuleSyntax(tree *syntax.Tree) bool {
	for r := tree.At(tree.Root).A; r != 0; r = tree.At(r).Next {
		if kind := tree.At(r).Kind; kind >= syntax.Import && kind <= syntax.ExportAll {
			return true
		}
	}
	return false
}
