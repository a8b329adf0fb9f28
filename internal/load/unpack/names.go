package unpack

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// names knows what each identifier of a file means, outside the bodies that were skimmed.
type names struct {
	*bind.Table
	// initial holds the value of each variable that is given one at most: an expression, or 0 if it
	// stays undefined. Few files need it, so it is made on demand.
	initial map[bind.VariableID]syntax.Ref
}

// bindNames resolves a tree's names. One that is declared twice is left for the analysis to report.
func bindNames(tree *syntax.Tree, params []string) *names {
	table, _ := bind.Bind(tree, bind.Options{Params: params})
	return &names{Table: table}
}

// spelling returns the name of an Ident.
func (n *names) spelling(r syntax.Ref) string { return n.Tree.Names[n.Tree.At(r).Name] }

// onlyValue returns the one expression that the variable named by r is ever set to, or 0 if it never is.
func (n *names) onlyValue(r syntax.Ref) (expression syntax.Ref, ok bool) {
	if n.initial == nil {
		n.findInitialValues()
	}
	id := n.VariableOf(r)
	expression, ok = n.initial[id]
	return expression, ok && !n.Variables[id].Assigned
}

func (n *names) findInitialValues() {
	t := n.Tree
	n.initial = map[bind.VariableID]syntax.Ref{}
	declarations := make([]int, len(n.Variables))
	for _, reference := range n.References {
		if reference.Role == bind.Declares {
			declarations[reference.Variable]++
		}
	}
	give := func(name, expression syntax.Ref) {
		if id := n.VariableOf(name); declarations[id] == 1 {
			n.initial[id] = expression
		}
	}
	visit(t, t.Root, func(_ syntax.Ref, node *syntax.Node) bool {
		callee := t.At(t.Unparen(node.A))
		switch {
		case node.Kind == syntax.ForIn, node.Kind == syntax.ForOf: // the loop sets its variable
			bind.EachName(t, node.A, func(name syntax.Ref) { declarations[n.VariableOf(name)] = 0 })
		case node.Kind == syntax.Declarator:
			give(node.A, node.B)
		case node.Kind == syntax.Call && isFunction(callee) && callee.A == 0:
			argument := node.B
			for p := callee.B; p != 0 && t.At(argument).Kind != syntax.Spread; p = t.At(p).Next {
				give(p, argument)
				argument = t.At(argument).Next
			}
		}
		return true
	})
}

// isUndefined reports whether r is the name undefined, and means it:
//
//	(function (undefined) { ... })()  // it does
//	(function (undefined) { ... })(1) // it does not
func (n *names) isUndefined(r syntax.Ref) bool {
	if node := n.Tree.At(r); node.Kind != syntax.Ident || node.Name != syntax.NameUndefined {
		return false
	}
	if n.IsGlobal(r) {
		return true
	}
	expression, ok := n.onlyValue(r)
	return ok && (expression == 0 || n.Tree.At(expression).Op == syntax.OpVoid)
}

// isNameSetter reports whether r names the helper that "esbuild --keep-names" calls on each function,
// in the prelude too: (f, name) => defineProperty(f, "name", {...}).
func (n *names) isNameSetter(r syntax.Ref) bool {
	t := n.Tree
	expression, ok := n.onlyValue(r)
	helper := t.At(expression)
	if !ok || !isFunction(helper) {
		return false
	}
	call := t.At(helper.C)
	if call.Kind == syntax.Block && t.At(call.A).Kind == syntax.Return {
		call = t.At(t.At(call.A).A)
	}
	key, _ := literalID(t, t.At(call.B).Next)
	target := n.VariableOf(call.B)
	return call.Kind == syntax.Call && key == "name" && target != bind.Global && target == n.VariableOf(helper.B)
}

// isMentioned reports whether code can refer to the variable that the Ident r declares.
func (n *names) isMentioned(r syntax.Ref) bool {
	id := n.VariableOf(r)
	return len(n.ReferencesTo(id)) > 1 || n.Scopes[n.Variables[id].Scope].SeenByEval
}

// mayTakeFromOutside reports whether code can refer to a variable of this name outside the tree.
func (n *names) mayTakeFromOutside(name string) bool {
	return len(n.Evals) > 0 || slices.ContainsFunc(n.ReferencesTo(bind.Global), func(reference bind.Reference) bool {
		return n.spelling(reference.Node) == name
	})
}

func (n *names) isDirectEval(call syntax.Ref) bool {
	i, _ := slices.BinarySearchFunc(n.Evals, call, func(a, b syntax.Ref) int {
		return cmp.Compare(n.Tree.At(a).Start, n.Tree.At(b).Start)
	})
	return i < len(n.Evals) && n.Evals[i] == call
}

// inherited returns what the code in a list of nodes, which lies in scope, takes from the nearest
// function around it that is not an arrow.
func (n *names) inherited(first syntax.Ref, scope bind.ScopeID) (this, arguments bool) {
	var enter func(syntax.Ref, *syntax.Node) bool
	enter = func(r syntax.Ref, node *syntax.Node) bool {
		switch node.Kind {
		case syntax.This, syntax.Super, syntax.NewTarget:
			this = true
		case syntax.Ident:
			arguments = arguments || node.Name == syntax.NameArguments && !n.hidesArguments(n.VariableOf(r), scope)
		case syntax.Call:
			if n.isDirectEval(r) {
				this, arguments = true, true
			}
		case syntax.ClassMember:
			visit(n.Tree, node.A, enter)
			return false
		}
		return node.Kind != syntax.Func && node.Kind != syntax.FuncDecl && node.Kind != syntax.StaticBlock
	}
	visit(n.Tree, first, enter)
	return this, arguments
}

// hidesArguments reports whether a variable named arguments is the own of the code in scope. At the top
// of a module, var arguments is not: it starts as the wrapper's arguments.
func (n *names) hidesArguments(id bind.VariableID, scope bind.ScopeID) bool {
	v := n.Variables[id]
	return n.Contains(scope, v.Scope) && (v.Kind != bind.Var || v.Scope != bind.ModuleScope)
}
