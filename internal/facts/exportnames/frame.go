package exportnames

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// frame is one run of a module's or a function's body, or of the members of a class.
type frame struct {
	*machine
	*syntax.Tree
	module *module

	scope     bind.ScopeID // it has the variables of this scope, and of the blocks inside it
	outer     *frame       // has those of the scopes around it
	variables map[bind.VariableID]*variable

	this   value
	super  value // the class that this one extends
	result value
	repeat bool // this run uses fuel

	branch   syntax.Span // the innermost code around the current node that may be skipped; empty if none
	jumped   bool        // a return, throw, break or continue may have skipped the current node
	returned bool        // a return is sure to have skipped it
}

type variable struct {
	value    value
	commonJS bool // it is the module's own require, module or exports
}

// inner returns a frame for a function or a class that is written in f.
func (f *frame) inner(node syntax.Ref) *frame {
	return &frame{
		machine: f.machine, Tree: f.Tree, module: f.module,
		scope: f.module.table.ScopeOf(node), outer: f, this: f.this, super: f.super,
	}
}

// owner returns the frame that has a variable.
func (f *frame) owner(id bind.VariableID) *frame {
	table := f.module.table
	for !table.Contains(f.scope, table.Variables[id].Scope) {
		f = f.outer
	}
	return f
}

func (f *frame) variable(id bind.VariableID) *variable {
	f = f.owner(id)
	if f.variables == nil {
		f.variables = map[bind.VariableID]*variable{}
	}
	if f.variables[id] == nil {
		f.variables[id] = &variable{}
	}
	return f.variables[id]
}

// readName returns what an Ident may hold.
func (f *frame) readName(r syntax.Ref) value {
	id := f.module.table.VariableOf(r)
	if id == bind.Global {
		return f.global.own(f.Names[f.At(r).Name])
	}
	return f.variable(id).value
}

// writeName assigns to an Ident.
func (f *frame) writeName(r syntax.Ref, v value) {
	id := f.module.table.VariableOf(r)
	if id == bind.Global {
		f.define(f.global, f.Names[f.At(r).Name], v)
		return
	}
	f.set(id, v)
}

// set assigns to a variable. The old value stays possible unless the assignment is sure to happen:
//
//	var api = {a: 1}; if (x) api = {b: 1}; module.exports = api // a and b
func (f *frame) set(id bind.VariableID, v value) {
	table, target := f.module.table, f.variable(id)
	home := f.At(table.Scopes[table.Variables[id].Scope].Node)
	noBranchBetween := f.branch == syntax.Span{} || f.branch.Start <= home.Start && home.End <= f.branch.End
	if f.owner(id) == f && noBranchBetween && !f.jumped {
		target.value = v
	} else {
		target.value = f.union(target.value, v)
	}
}

// makeFunctions gives the function declarations in a list of statements their values.
func (f *frame) makeFunctions(list syntax.Ref) {
	for ; list != 0; list = f.At(list).Next {
		r := bind.Unlabel(f.Tree, list)
		switch n := f.At(r); {
		case n.Kind == syntax.Case:
			f.makeFunctions(n.B)
		case n.Kind == syntax.FuncDecl && n.A != 0 && !f.module.unused[f.module.table.VariableOf(n.A)]:
			function := f.newFunction(r)
			f.writeName(n.A, function)
			if hoisted := f.module.table.HoistedTo(r); hoisted != bind.Global {
				f.set(hoisted, function)
			}
		}
	}
}
