package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/strict"
	"github.com/packflat/packflat/internal/js/syntax"
)

// references records what names, this and require calls refer to, and how they are used.
type references struct {
	*code
	facts     *Module
	at        *position
	notes     notes
	assumed   *assumptions
	toStrict  *strict.Converter
	variables *variables
	parts     *parts
	folder    *folder

	itemOf       syntax.Ref  // the object of the last a[n] whose key is a number, and whose value is not called
	passedThis   syntax.Ref  // the this of the last f.apply(this, ...), see notePassedThis
	handled      syntax.Span // the last promise whose failure the code handles, see noteHandledImport
	voidChainEnd int32       // where the last chain that endsInVoid has matched ends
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
	if a.isBare() {
		return a.root
	}
	return a.steps[len(a.steps)-1]
}

func (a *access) isBare() bool { return len(a.steps) == 0 }

// writesRoot tells a = 1 from a.b = 1.
func (a *access) writesRoot() bool { return a.isBare() && a.use.Writes() }

// name records an access whose root is an identifier. It also returns how many of its keys can be read unobservably.
func (rs *references) name(a *access) (unobservableSteps int) {
	n, id := &rs.nodes[a.root], rs.variableOf(a.root)
	if strict.IsReserved(n.Name) {
		rs.reservedName(a)
		if rs.isArgumentsObject(a.root) {
			rs.argumentsObject(a)
			return 0
		}
	}
	v := &rs.variables.byID[id]
	global := v.injected
	if id == bind.Global {
		global = rs.nameOf(n)
	}
	if rs.defined(a, global) || global == "process" && rs.defined(a, v.shim) {
		return len(a.steps)
	}
	if id == bind.Global {
		rs.global(a)
		return 0
	}
	if a.writesRoot() {
		rs.variables.noteWrite(id, a.flags&Declares != 0)
		if rs.kindOfVariable(a.root) == KindSelf {
			rs.parts.modeMatters()
			rs.toStrict.Report(n.Start, strict.AssignedOwnName)
		}
	}
	v.used = v.used || a.flags&Declares == 0
	if v.injected != "" && a.flags&Declares == 0 && (a.isBare() || rs.keyOf(&rs.nodes[a.steps[0]]) != "isBuffer") {
		v.usedBeyondIsBuffer = true
	}
	if v.binding == 0 {
		return 0
	}
	return rs.topLevelName(a, v.binding)
}

// defined replaces the start of an access to a global, if Options.Defines says so.
func (rs *references) defined(a *access, global string) bool {
	if global == "" || rs.folder.defines == nil || rs.at.inWith {
		return false
	}
	replaced := rs.folder.define(a, global)
	isConstant := replaced == a.outer() && rs.notes[replaced].kind == NodeConstant
	if replaced != 0 && !isConstant { // another global is read, or a key of the value
		rs.parts.noteObservable(rs.nodes[a.root].Start)
	}
	return replaced != 0
}

// reservedName looks at a name such as static, await or eval, which strict code or a module restricts.
func (rs *references) reservedName(a *access) {
	n := &rs.nodes[a.root]
	isDeclared := !rs.scopes.IsGlobal(a.root) && !rs.isArgumentsObject(a.root)
	isEvalOrArguments := !n.Name.IsReserved()
	if isEvalOrArguments && !isDeclared && !a.writesRoot() {
		return // any code may read these
	}
	if rs.nameOf(n) != "await" {
		rs.parts.modeMatters()
	}
	switch {
	case !rs.toStrict.On():
	case isDeclared:
		if rs.variables.bindingOf(a.root) != 0 {
			rs.assumed.needWrapping(Scoped, "special-name", n.Start)
		}
		rs.toStrict.ReservedVariable(a.root, rs.at.placeOf(n, a.flags))
	case isEvalOrArguments:
		rs.toStrict.Report(n.Start, strict.AssignedReservedName(rs.nameOf(n)))
	}
}

func (rs *references) topLevelName(a *access, binding int32) (unobservableSteps int) {
	n := &rs.nodes[a.root]
	switch {
	case a.writesRoot() && (binding == BindRequire || binding == BindModule):
		rs.assumed.needWrapping(Sealed, "parameter-reassigned", n.Start)
	case a.writesRoot() && binding == BindExports:
		rs.assumed.assignExports()
	}
	rs.nodeProperty(a, binding)
	if binding == BindRequire && !rs.facts.RequireEscapes {
		rs.facts.RequireEscapes, rs.facts.RequireOffset = true, n.Start
	}
	if binding == BindModule {
		if rs.isModuleExports(a) {
			rs.add(&access{a.steps[0], a.steps[1:], a.use, a.flags}, BindModuleExports)
			return 1
		}
		isTested := a.isBare() && a.use == UseTest && rs.at.needOf(a.root) != needsValue // if (module && ...)
		if isTested && rs.assumed.keepsModule {
			rs.folder.replace(a.root, Constant{Type: ConstBoolean, Number: 1}, "true", 0)
			return 0
		}
		rs.facts.ModuleEscapes = true
	}
	rs.add(a, binding)
	return 0
}

// isModuleExports reports whether an access to module can treat module.exports as a variable. That
// leaves out delete module.exports, and module.exports(), which passes the module object as this.
func (rs *references) isModuleExports(a *access) bool {
	if a.isBare() || rs.keyOf(&rs.nodes[a.steps[0]]) != "exports" {
		return false
	}
	return len(a.steps) > 1 || a.use != UseDelete && a.use != UseCall
}

func (rs *references) argumentsObject(a *access) {
	if rs.at.receiver == 0 && rs.dialect.module {
		rs.undeclaredArguments(a)
		return
	}
	if rs.at.receiver == 0 {
		rs.assumed.needWrapping(Table, "module-table", rs.nodes[a.root].Start)
	}
	rs.parts.modeMatters()
	function := &rs.facts.Functions[rs.at.receiver]
	function.UsesArguments = true
	function.LeaksCallee = function.LeaksCallee || rs.hasCallee() && !rs.readsOnlyItems(a)
	rs.notes.replace(a.root, NodeArguments, 0)
}

func (rs *references) global(a *access) {
	n := &rs.nodes[a.root]
	if flags := &rs.variables.names[n.Name]; *flags&nameGlobal == 0 {
		*flags |= nameGlobal
		rs.facts.Globals = append(rs.facts.Globals, rs.nameOf(n))
	}
	rs.notes.replace(a.root, NodeGlobal, 0)
	if a.writesRoot() {
		rs.parts.modeMatters()
	}
	onlyAssigns := a.isBare() && a.use == UseWrite
	if n.Name.IsReserved() || onlyAssigns && !rs.isStrict(rs.at.scope) {
		rs.toStrict.GlobalAsProperty(a.root, rs.at.placeOf(n, a.flags))
	}
	if a.isBare() && a.use == UseUpdate && !rs.isStrict(rs.at.scope) {
		rs.toStrict.UpdatedGlobal(a.root)
	}
	if n.Name != syntax.NameUndefined && !onlyAssigns {
		rs.parts.noteObservable(n.Start) // it may not exist, or the required module may change it
	}
}

func (rs *references) this(a *access) {
	switch {
	case rs.at.receiver == 0 && rs.dialect.module:
		rs.folder.replace(a.root, Constant{Type: ConstUndefined}, "(void 0)", 0)
	case rs.at.receiver != 0:
		rs.parts.modeMatters()
		function := &rs.facts.Functions[rs.at.receiver]
		function.UsesThis, function.KeepsThis = true, function.KeepsThis || a.root != rs.passedThis
		if rs.at.sloppyReceiver != bind.NoScope {
			rs.toStrict.This(a.root, rs.at.sloppyReceiver, rs.at.placeOf(&rs.nodes[a.root], 0))
		}
	case rs.assumed.unwrapped:
		rs.add(a, BindThis)
	default:
		rs.facts.Bindings[BindThis].Used = true
	}
}

// requireCall records an access whose root isRequireCall.
func (rs *references) requireCall(a *access) {
	n := &rs.nodes[a.root]
	argument := rs.constantArgument(n)
	ref := rs.add(a, 0)
	ref.Site = int32(len(rs.facts.Sites))
	rs.facts.Sites = append(rs.facts.Sites, Site{
		Specifier: rs.specifier(argument), Number: rs.nodes[argument].Kind == syntax.Number,
		Offset: n.Start, Part: rs.parts.index(), Time: ref.Time, Condition: rs.at.condition, ObservableBefore: rs.parts.observable,
		// What a created require cannot find in the bundle may still be found when it runs.
		Optional: rs.at.catches || rs.isCreatedRequire(n.A), Discarded: a.isBare() && rs.at.needOf(a.root) == needsNothing,
	})
}

// keptRequire records a call of something named require that stays a call. The bundle has to include its module
// all the same:
//
//	require('a', log()), (require)('a'), function (require) { require('a') }
func (rs *references) keptRequire(call *syntax.Node) {
	argument := rs.constantArgument(call)
	if argument == 0 || rs.nodes[argument].Kind == syntax.Number {
		return
	}
	site := Site{Specifier: rs.specifier(argument), Offset: call.Start, Optional: rs.at.catches}
	if rs.variableOf(rs.tree.Unparen(call.A)) == bind.Require {
		rs.facts.KeptCalls = append(rs.facts.KeptCalls, site)
	} else if !rs.dialect.module { // where it is Node's own: const require = createRequire(import.meta.url)
		rs.facts.Shadowed = append(rs.facts.Shadowed, site)
	}
}

// add records an access whose root is a top-level binding, or a require call if binding is 0.
func (rs *references) add(a *access, binding int32) *Ref {
	rs.notes.replace(a.outer(), NodeRef, len(rs.facts.Refs))
	return rs.addAt(rs.spanOf(a.root), a, binding)
}

// addAt is add for a root that is no node of its own.
func (rs *references) addAt(root syntax.Span, a *access, binding int32) *Ref {
	m := rs.facts
	ref := Ref{
		Start: root.Start, End: root.End, Binding: binding, Unit: rs.at.unit, Time: rs.parts.tick(),
		FirstStep: int32(len(m.Steps)), Steps: uint8(len(a.steps)), Use: a.use, Flags: a.flags,
	}
	if !rs.at.atTopLevel() {
		ref.Flags |= Nested
		ref.InOwnBody = rs.isInOwnBody(binding)
	}
	if rs.at.condition != "" {
		ref.Flags |= Conditional
	}
	if root.Start == rs.at.statementStart {
		ref.Flags |= StartsStatement
	}
	for _, step := range a.steps {
		m.Steps = append(m.Steps, Step{rs.keyOf(&rs.nodes[step]), rs.nodes[step].End})
	}
	if binding != 0 {
		rs.noteUse(&m.Bindings[binding], a)
	}
	m.Refs = append(m.Refs, ref)
	return &m.Refs[len(m.Refs)-1]
}

func (rs *references) noteUse(b *Binding, a *access) {
	declares := a.flags&Declares != 0
	if !declares {
		// Even an assignment has a value, which may be used: (f = function () {}).name.
		onlyCallsOrTests := a.isBare() && a.use.OnlyCallsOrTests()
		b.Used, b.NameObservable = true, b.NameObservable || !onlyCallsOrTests
	} else if b.Part == noPart {
		b.Part = rs.parts.index()
	}
	if a.writesRoot() {
		b.Writes++
		b.NestedWrite = b.NestedWrite || !rs.at.atTopLevel()
		b.ConstWrite = b.ConstWrite || b.Kind == KindConst && !declares
	}
	if a.writesRoot() && b.Kind == KindImport {
		rs.parts.modeMatters() // it becomes a write to a getter, which has to throw
	}
}

// of returns the reference that the node r has become, or nil.
func (rs *references) of(r syntax.Ref) *Ref {
	if note := rs.notes[r]; note.kind == NodeRef {
		return &rs.facts.Refs[note.index]
	}
	return nil
}
