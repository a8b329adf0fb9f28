package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// variables turns the variables of the scopes that the walk enters into bindings and locals.
type variables struct {
	*code
	facts   *Module
	at      *position
	assumed *assumptions

	byID  []variable  // by bind.VariableID, which is also the index into Module.Locals
	names []nameFlags // by syntax.Name
}

// variable is what the live code does with one variable.
type variable struct {
	binding            int32 // its index in Bindings, if it is at the top level
	owner              int32 // its function
	repeats            int32 // how many more declarations of this block function follow
	used               bool
	usedBeyondIsBuffer bool // it is the injected Buffer, and is used other than as Buffer.isBuffer
	written            bool
	assigned           bool // something besides one declaration writes to it
	// injected is the global that it stands for, if it is a parameter of the function with which browserify
	// supplies Node's globals: (function (process) { … }).call(this, require('_process'))
	injected string
	shim     string // for such a parameter at the top level, the name under which --define knows its shim
}

// nameFlags says what the live code does with one spelling.
type nameFlags uint8

const (
	nameInner      nameFlags = 1 << iota // see Module.DeclaresInside
	nameOfFunction                       // see Module.NamesFunction
	nameGlobal                           // it is in Module.Globals
)

// of returns the state of the variable that the node r names.
func (vs *variables) of(r syntax.Ref) *variable { return &vs.byID[vs.variableOf(r)] }

// bindingOf returns the binding that the node r names, or 0.
func (vs *variables) bindingOf(r syntax.Ref) int32 { return vs.of(r).binding }

// declareCommonJS adds the bindings that every module has.
func (vs *variables) declareCommonJS() {
	vs.facts.addBinding("", KindVar)
	for id := bind.Require; id <= bind.Exports; id++ {
		vs.byID[id].binding = vs.facts.addBinding(vs.scopes.NameOf(id), KindParam)
	}
	vs.facts.addBinding("this", KindParam)
	vs.facts.addBinding("module.exports", KindParam)
}

// enter moves the walk into a scope, if there is one. Its variables become locals.
func (vs *variables) enter(scope bind.ScopeID) { vs.declareAll(scope, false) }

// enterAsTopLevel is like enter, but the variables become bindings.
func (vs *variables) enterAsTopLevel(scope bind.ScopeID) { vs.declareAll(scope, true) }

// enterClass is like enter. The name that a top-level class has for itself hides only that class, so
// it does not count as declared inside the module.
func (vs *variables) enterClass(class syntax.Ref) {
	n := &vs.nodes[class]
	name := vs.nodes[n.A].Name
	before := vs.names[name]
	vs.enter(vs.scopes.ScopeOf(class))
	if n.Kind == syntax.ClassDecl && vs.bindingOf(n.A) != 0 {
		vs.names[name] = before
	}
}

func (vs *variables) declareAll(scope bind.ScopeID, topLevel bool) {
	if scope == bind.NoScope {
		return
	}
	vs.at.scope = scope
	for _, d := range vs.scopes.DeclaredIn(scope) {
		if topLevel && d.BlockFunction != 0 {
			// One name is two variables in { function f() {} }, and renaming would lose the function's own name.
			vs.assumed.needWrapping(Scoped, "block-function", vs.nodes[d.BlockFunction].Start)
		}
		if vs.scopes.Variables[d.Variable].Node == d.Node {
			vs.declare(d, topLevel)
		} else {
			vs.redeclare(d)
		}
	}
}

func (vs *variables) declare(d bind.Declaration, topLevel bool) {
	n, v := &vs.nodes[d.Node], &vs.byID[d.Variable]
	v.owner = vs.at.function
	if n.Name == syntax.NameArguments && d.Kind == KindVar && vs.at.atTopLevel() {
		vs.assumed.needWrapping(Table, "module-table", n.Start) // var arguments starts as the real one
	}
	if !topLevel {
		vs.names[n.Name] |= nameInner
		return
	}
	if !vs.dialect.module && (n.Name == syntax.NameProto || n.Name == syntax.NameArguments || n.Name == syntax.NameEval) {
		// These mean something else when respelled: {__proto__: x}, var arguments, eval(x).
		vs.assumed.needWrapping(Scoped, "special-name", n.Start)
	}
	v.binding = vs.facts.addBinding(vs.nameOf(n), d.Kind)
	if d.Kind == KindFunction || d.Kind == KindClass {
		if vs.names[n.Name]&nameOfFunction != 0 {
			vs.names[n.Name] |= nameInner // one of the two is renamed, and keeps this name inside itself
		}
		vs.names[n.Name] |= nameOfFunction
	}
}

// redeclare handles a second declaration of a variable.
func (vs *variables) redeclare(d bind.Declaration) {
	n, v := &vs.nodes[d.Node], &vs.byID[d.Variable]
	if d.Kind == KindBlockFunction {
		v.repeats++
	}
	if v.binding == 0 {
		return
	}
	binding := &vs.facts.Bindings[v.binding]
	binding.Redeclared = true
	switch {
	case v.binding == BindRequire || v.binding == BindModule || v.binding == BindExports && d.Kind == KindFunction:
		vs.assumed.needWrapping(Sealed, "parameter-reassigned", n.Start)
	case d.Kind != KindFunction:
	case binding.Kind == KindParam: // (function (f) { function f() {} })(1)
		vs.assumed.needWrapping(Scoped, "parameter-reassigned", n.Start)
	default:
		binding.Kind = KindFunction
		vs.names[n.Name] |= nameOfFunction
	}
}

// noteWrite records a write to a variable. It then counts as assigned, unless this is provably the one
// write and comes before every read: `let x = 1` does, but `var x = 1` can be read earlier as undefined.
func (vs *variables) noteWrite(id bind.VariableID, declares bool) {
	v := &vs.byID[id]
	inTopLevelBranch := vs.at.condition != "" && vs.at.condition != inFunction
	initializes := declares && !inTopLevelBranch && vs.scopes.Variables[id].Kind != KindVar
	v.assigned = v.assigned || v.written || !initializes
	v.written = true
}

// ownName returns the local by which a function expression or a class mentions itself, or 0. scope is
// the one that would declare it.
func (vs *variables) ownName(scope bind.ScopeID) int32 {
	for _, d := range vs.scopes.DeclaredIn(scope) {
		if vs.byID[d.Variable].used {
			return int32(d.Variable)
		}
	}
	return 0
}

func (vs *variables) locals() []Local {
	locals := make([]Local, len(vs.byID))
	for id := range locals {
		locals[id] = Local{Owner: vs.byID[id].owner, Kind: vs.scopes.Variables[id].Kind, Assigned: vs.byID[id].assigned}
	}
	return locals
}

// namesWith returns the module's names that have the flag, and extra.
func (vs *variables) namesWith(flag nameFlags, extra []string) nameSet {
	count := len(extra)
	for _, flags := range vs.names {
		if flags&flag != 0 {
			count++
		}
	}
	set := newNameSet(count)
	for _, name := range extra {
		set.add(name)
	}
	for name, flags := range vs.names {
		if flags&flag != 0 {
			set.add(vs.tree.Names[name])
		}
	}
	return set
}
