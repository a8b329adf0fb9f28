package analysis

import (
	"math"
	"strconv"

	"github.com/packflat/packflat/internal/syntax"
)

// maxSteps is the longest path that a reference records.
const maxSteps = 8

func (w *walker) identifier(r syntax.Ref, use Use, flags RefFlags) { w.path(r, use, flags) }

// isStep matches a.key and a["key"].
func (w *walker) isStep(n *syntax.Node) bool {
	return n.Kind == syntax.Member && n.Flags&syntax.Private == 0 ||
		n.Kind == syntax.Index && w.nodes[n.B].Kind == syntax.String && w.nodes[n.B].Flags&syntax.Legacy == 0
}

func (w *walker) keyOf(step *syntax.Node) string {
	if step.Kind == syntax.Member {
		return w.nameOf(step)
	}
	return w.tree.StringValue(step.B)
}

// access is a root, such as a name, and the constant keys that follow it.
type access struct {
	root  syntax.Ref
	steps []syntax.Ref // from the root outwards
	use   Use
	flags RefFlags
}

// outer returns the node of the whole access.
func (a *access) outer() syntax.Ref {
	if len(a.steps) == 0 {
		return a.root
	}
	return a.steps[len(a.steps)-1]
}

// path walks a name, this, a require call or a property access.
func (w *walker) path(r syntax.Ref, use Use, flags RefFlags) folded {
	var buffer [maxSteps]syntax.Ref
	first, root, optional := maxSteps, r, false
	for ; first > 0 && w.isStep(&w.nodes[root]); root = w.nodes[root].A {
		first--
		buffer[first] = root
		optional = optional || w.nodes[root].Flags&syntax.Optional != 0
	}
	a := access{root, buffer[first:], use, flags}
	outer := &w.nodes[r]
	if outer.Kind == syntax.Member || outer.Kind == syntax.Index {
		w.noteProperty(outer, use)
	}
	for i := 0; i < len(a.steps)-1; i++ {
		w.noteProperty(&w.nodes[a.steps[i]], UseValue)
	}

	var value folded
	inertSteps := 0
	if use == UseWrite {
		inertSteps = 1 // the last key is written, and only after the value has been evaluated
	}
	switch n := &w.nodes[root]; {
	case n.Kind == syntax.Ident:
		var free int
		value, free = w.name(&a)
		inertSteps += free
	case n.Kind == syntax.This:
		w.this(&a)
	case w.isRequireCall(n):
		w.requireCall(&a)
	case n.Kind == syntax.Index && !w.isStep(n):
		w.index(n, root == r && use == UseWrite)
	case n.Kind == syntax.Member && n.Flags&syntax.Private != 0:
		w.expression(n.A, UseValue)
		w.block(n.Start)
		optional = optional || n.Flags&syntax.Optional != 0
	default:
		w.expression(root, UseValue)
	}
	if len(a.steps) > inertSteps {
		w.block(outer.Start)
	}
	if optional {
		w.mayNotRun("optional-chain") // until the Chain around it ends
	}
	return value
}

func (w *walker) noteProperty(n *syntax.Node, use Use) {
	if use.Writes() {
		w.modeMatters(use == UseWrite)
		if !w.isStep(n) || w.nodes[n.A].Kind == syntax.Ident {
			w.noteExtended(n.A)
		}
		if object := &w.nodes[n.A]; object.Kind == syntax.Ident && object.Name == syntax.NameArguments && !w.strict {
			w.Functions[w.receiver].Irregular = true
			w.problem(n.Start, false, "writing to `arguments` no longer changes the parameters in strict code")
		}
	}
	object := &w.nodes[n.A]
	ofArguments := object.Kind == syntax.Ident && object.Name == syntax.NameArguments
	if n.Kind != syntax.Member && (!ofArguments || !w.isStep(n)) {
		return
	}
	switch key := w.keyOf(n); key {
	case "callee", "caller", "arguments":
		direct := ofArguments && key != "arguments" || key != "callee" && w.namesFunction(object)
		if direct || key == "caller" && !use.Writes() && object.Kind != syntax.This {
			w.UsesCallee = true
			if direct && !w.strict {
				w.problem(n.Start, false, "`"+w.nameOf(object)+"."+key+"` throws in strict code")
			}
		}
	case "call", "apply":
		isExports := w.bindingOf(n.A) == BindExports || object.Kind == syntax.Member && w.bindingOf(object.A) == BindModule
		w.ReplacesApply = w.ReplacesApply || use.Writes() && !isExports
	case "__esModule":
		w.MarkedESModule = w.MarkedESModule || w.function == 0 && use == UseWrite
	}
}

// namesFunction reports whether n is the name that a function was declared with.
func (w *walker) namesFunction(n *syntax.Node) bool {
	if n.Kind != syntax.Ident {
		return false
	}
	kind := w.variables[w.names[n.Name].variable].kind
	return kind == KindFunction || kind == KindSelf || kind == KindBlockFunction
}

func (w *walker) index(n *syntax.Node, written bool) {
	object := &w.nodes[n.A]
	if object.Kind == syntax.Ident && object.Name == syntax.NameArguments && w.names[object.Name].variable == 0 &&
		w.receiver == 0 && w.nodes[n.B].Kind == syntax.Number && w.tree.NumberValue(n.B) < 3 {
		w.enclose(Sealed, "arguments", n.Start)
	} else {
		w.expression(n.A, UseValue)
	}
	if n.Flags&syntax.Optional != 0 {
		w.mayNotRun("optional-chain")
	}
	w.expression(n.B, UseValue)
	if kind := w.nodes[n.B].Kind; !written || kind != syntax.Number {
		w.block(n.Start)
	}
}

// name walks an access whose root is an identifier. It also returns how many of the steps are inert.
func (w *walker) name(a *access) (value folded, inertSteps int) {
	n := &w.nodes[a.root]
	id, flags := w.names[n.Name].variable, w.flagsOf(n.Name)
	v := &w.variables[id]
	bare := len(a.steps) == 0
	if flags&nameReserved != 0 || n.Name <= syntax.NameEval && n.Name >= syntax.NameArguments && (id != 0 || bare && a.use.Writes()) {
		w.reservedName(a, id)
	}
	if (flags&nameDefined != 0 && id == 0 || v.injected != "") && !w.inWith {
		if value, ok := w.define(a, id); ok {
			return value, len(a.steps)
		}
	}
	if id == 0 {
		w.global(a, flags)
		return folded{}, 0
	}

	writes := bare && a.use.Writes()
	if writes {
		v.writes++
		if a.flags&Declares == 0 || w.lazy != "function" && w.lazy != "" || v.kind == KindVar {
			v.writes++ // not for certain the one write that comes before every read
		}
		if v.kind == KindSelf {
			w.modeMatters(false)
			w.problem(n.Start, false, "assigning to a function expression's own name throws in strict code")
		}
	}
	v.used = v.used || a.flags&Declares == 0
	if v.binding == 0 {
		n.A = syntax.Ref(id)
		return folded{}, 0
	}
	return w.topLevelName(a, v.binding, writes)
}

func (w *walker) topLevelName(a *access, binding int32, writes bool) (value folded, inertSteps int) {
	n := &w.nodes[a.root]
	switch binding {
	case BindRequire:
		if writes {
			w.enclose(Sealed, "parameter-reassigned", n.Start)
		}
		if !w.RequireEscapes {
			w.RequireEscapes, w.RequireOffset = true, n.Start
		}
	case BindModule:
		switch {
		case writes:
			w.enclose(Sealed, "parameter-reassigned", n.Start)
		case len(a.steps) > 0 && w.keyOf(&w.nodes[a.steps[0]]) == "exports" && (len(a.steps) > 1 || a.use != UseDelete):
			// Calling module.exports passes the module object as this.
			if len(a.steps) > 1 || a.use != UseCall {
				w.addRef(&access{a.steps[0], a.steps[1:], a.use, a.flags}, BindModuleExports)
				return folded{}, 1
			}
		case len(a.steps) == 0 && a.use == UseTest && w.truthOnly == a.root && w.attempt.foldModule:
			return w.replace(a.root, Constant{Type: ConstBoolean, Number: 1}, "true", 0), 0
		}
		w.ModuleEscapes = true
	case BindExports:
		if writes && w.foldedExports {
			w.attempt.foldExports = false
			panic(retry{})
		}
		w.attempt.foldExports = w.attempt.foldExports && !writes
	}
	w.addRef(a, binding)
	return folded{}, 0
}

func (w *walker) global(a *access, flags nameFlags) {
	n := &w.nodes[a.root]
	if n.Name == syntax.NameArguments {
		if w.receiver == 0 {
			w.enclose(Table, "module-table", n.Start)
		}
		w.modeMatters(false)
		w.Functions[w.receiver].UsesArguments = true
		n.Kind = NodeArguments
		return
	}
	if flags&nameGlobal == 0 {
		w.names[n.Name].flags |= nameGlobal
		w.Globals = append(w.Globals, w.nameOf(n))
	}
	n.Kind = NodeGlobal
	if len(a.steps) == 0 && a.use.Writes() {
		w.modeMatters(false)
	}
	if a.use.Writes() {
		w.notePatch(a)
	}
	if len(a.steps) == 0 || flags&nameReserved != 0 {
		w.undeclaredName(a, flags)
	}
	if n.Name != syntax.NameUndefined && (len(a.steps) > 0 || a.use != UseWrite) {
		w.block(n.Start)
	}
}

func (w *walker) this(a *access) {
	switch {
	case w.receiver != 0:
		w.modeMatters(false)
		function := &w.Functions[w.receiver]
		function.UsesThis, function.KeepsThis = true, function.KeepsThis || a.root != w.passedThis
		w.sloppyThis(&w.nodes[a.root])
	case w.attempt.flat:
		w.addRef(a, BindThis)
	default:
		w.Bindings[BindThis].Used = true
	}
}

func (w *walker) requireCall(a *access) {
	n := &w.nodes[a.root]
	argument := w.constantArgument(n)
	site := Site{Offset: n.Start, Part: int32(len(w.Parts) - 1), Lazy: w.lazy, Blocked: w.blocked}
	if site.Number = w.nodes[argument].Kind == syntax.Number; !site.Number {
		site.Specifier = w.tree.StringValue(argument)
	} else if id := w.tree.NumberValue(argument); id == math.Trunc(id) && id < 1e21 {
		site.Specifier = strconv.FormatFloat(id, 'f', -1, 64)
	} else {
		site.Specifier = w.tree.Text(argument)
	}
	if w.attempt.sealed {
		w.literal(argument)
	}
	w.addRef(a, 0).Site = int32(len(w.Sites))
	site.Time = w.clock
	w.Sites = append(w.Sites, site)
}

// addRef records an access whose root is a top-level binding, or a require call if binding is 0.
func (w *walker) addRef(a *access, binding int32) *Ref {
	root := &w.nodes[a.root]
	ref := Ref{
		Start: root.Start, End: root.End, Binding: binding, Unit: w.unit, Time: w.tick(),
		FirstStep: int32(len(w.Steps)), Steps: uint8(len(a.steps)), Use: a.use, Flags: a.flags,
	}
	if w.function != 0 {
		ref.Flags |= Nested
	}
	if w.lazy != "" {
		ref.Flags |= Conditional
	}
	if root.Start == w.statementStart {
		ref.Flags |= StartsStatement
	}
	for _, step := range a.steps {
		w.Steps = append(w.Steps, Step{w.keyOf(&w.nodes[step]), w.nodes[step].End})
	}
	if binding != 0 {
		b := &w.Bindings[binding]
		bare := len(a.steps) == 0
		if a.flags&Declares == 0 {
			b.Used = true
			b.NameSeen = b.NameSeen || !bare || a.use != UseCall && a.use != UseUnbound && a.use != UseTest && a.use != UseWrite
		} else if b.Part < 0 {
			b.Part = int32(len(w.Parts) - 1)
		}
		if bare && a.use.Writes() {
			b.Writes++
			b.NestedWrite = b.NestedWrite || w.function != 0
			b.NameSeen = b.NameSeen || a.flags&Declares == 0 // an assignment has a value, which may be used
			b.ConstWrite = b.ConstWrite || b.Kind == KindConst && a.flags&Declares == 0
		}
	}
	become(&w.nodes[a.outer()], NodeRef, int32(len(w.Refs)))
	w.Refs = append(w.Refs, ref)
	return &w.Refs[len(w.Refs)-1]
}
