package minify

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// fixedVariables marks those whose spelling matters.
func fixedVariables(table *bind.Table, options Options) []bool {
	tree, delicate := table.Tree, delicateNames(table)
	fixed := make([]bool, len(table.Variables))
	for id, variable := range table.Variables {
		isOfPage := options.TopLevel == Global && variable.Scope == bind.ModuleScope
		fixed[id] = isOfPage || table.Scopes[variable.Scope].SeenByEval || delicate[variable.Name]
	}
	fixed[bind.Global] = true
	fix := func(name syntax.Ref) { fixed[table.VariableOf(name)] = true }
	for r := tree.At(tree.Root).A; r != 0; r = tree.At(r).Next {
		if n := tree.At(r); n.Kind == syntax.ExportDecl {
			bind.EachName(tree, n.A, fix)
		}
	}
	withs := innermostWiths(table)
	for _, reference := range table.References {
		if table.Variables[reference.Variable].Scope < withs[reference.Scope] { // its object may have a property of that name
			fixed[reference.Variable] = true
		}
	}
	for r := syntax.Ref(0); options.KeepNames && int(r) < len(tree.Nodes); r++ {
		_, name := tree.NamedBy(r)
		fix(name)
	}
	return fixed
}

// innermostWiths returns, by scope, that of the nearest with statement around it.
func innermostWiths(table *bind.Table) []bind.ScopeID {
	withs := make([]bind.ScopeID, len(table.Scopes))
	for id, scope := range table.Scopes {
		if withs[id] = withs[scope.Parent]; scope.Kind == bind.ScopeWith {
			withs[id] = bind.ScopeID(id)
		}
	}
	return withs
}

// delicateNames marks the names for which it matters that two variables are spelled alike:
//
//	{ function f() {} }            // sets an outer f, unless a let or a parameter is called so
//	catch (e) { var e = 1 }        // declares one e and sets the other
//	function (a = 1) { var a }     // the var starts with the parameter's value
//	function () { var arguments }  // likewise
func delicateNames(table *bind.Table) []bool {
	delicate := make([]bool, len(table.Tree.Names))
	delicate[syntax.NameArguments] = true
	for scope := bind.ModuleScope; int(scope) < len(table.Scopes); scope++ {
		s := &table.Scopes[scope]
		for _, d := range table.DeclaredIn(scope) {
			variable := &table.Variables[d.Variable]
			mayHoist := d.Kind == bind.BlockFunction && !s.Strict
			setsAnother := d.Kind == bind.Var && table.VariableOf(d.Node) != d.Variable
			copiesParameter := s.Kind == bind.ScopeBody && table.Variables[variable.Shadows].Scope == s.Parent
			if mayHoist || setsAnother || copiesParameter {
				delicate[variable.Name] = true
			}
		}
	}
	return delicate
}
