package flow

import (
	"slices"
	"sort"
	"unicode"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file finds where the flow starts.

func (f *tracker) start(m *origin.Module, found scanned) {
	f.addBudget(m)
	f.replacesCall = f.replacesCall || found.writes.ReplacesCall
	f.record.writesPrototypes[m] = slices.ContainsFunc(found.writes.UnresolvedWrites, func(w UnresolvedWrite) bool { return w.OnPrototype })
	getsGlobal := map[syntax.Ref]bool{} // by function
	for _, r := range found.sources {
		at := origin.Place{Module: m, Node: r}
		switch m.At(r).Kind {
		case syntax.Ident:
			f.startAtName(at)
		case syntax.Member, syntax.Index:
			f.startAtMember(at)
		case syntax.Property: // var { __proto__: p } = o
			f.assign(at.To(at.Syntax().B), unknownPrototype)
		case syntax.String, syntax.Template: // var key = '__proto__'
			f.reach(at, prototypeKey)
		case syntax.This:
			f.startAtThis(at, getsGlobal)
		}
	}
}

func (f *tracker) startAtName(at origin.Place) {
	name := at.Module.Spelling(at.Node)
	if isPrototypeKey(name) { // the global object inherits it
		f.reach(at, unknownPrototype)
		return
	}
	if isWritten(at) {
		f.record.change(standard.Global, name, Adds)
	}
	f.reach(at, value{object: standard.Named(name)})
}

func (f *tracker) startAtMember(at origin.Place) {
	base := at.To(at.Syntax().A)
	switch key, _ := at.Module.PlainKey(at.Node); key {
	case "__proto__":
		f.reachPrototypeOf(at, base)
	case "constructor":
		for _, prototype := range f.prototypesOf(base) {
			f.reach(at, value{object: standard.Member(prototype, key)})
		}
	default:
		// Whatever view is, view.Array.prototype is likely the built-in one.
		if f.isOfUnknownOrigin(base) {
			f.reach(at, value{object: key})
		}
	}
}

// isOfUnknownOrigin reports whether an object is neither made by its module nor required by it.
// An import counts as unknown, since it may be external, or beyond the budget.
func (f *tracker) isOfUnknownOrigin(at origin.Place) bool {
	f.local.NeededLinker = false
	isUnknown := slices.ContainsFunc(f.local.PointsTo(at), func(o origin.Value) bool { return o.Kind == origin.Unknown })
	return isUnknown && (!f.local.NeededLinker || at.Module.HasModuleSyntax())
}

func (f *tracker) reachPrototypeOf(result, object origin.Place) {
	if isOnlyTested(result) {
		return
	}
	for _, prototype := range f.prototypesOf(object) {
		f.reach(result, value{object: prototype})
	}
}

// prototypesOf returns the built-in prototypes that an object can have, which may include UnknownPrototype.
func (f *tracker) prototypesOf(object origin.Place) (prototypes []string) {
	m := object.Module
	object.Node = m.Tree.Unparen(object.Node)
	switch n := object.Syntax(); {
	case m.IsFunction(object.Node) && n.Flags&(syntax.Async|syntax.Generator) == 0:
		return []string{"Function.prototype"}
	case n.Kind == syntax.This:
		return []string{standard.UnknownPrototype}
	}
	for _, o := range f.local.PointsTo(object) {
		switch prototype := o.Prototype(); {
		case o.Kind == origin.Nullish:
		case o.Kind == origin.Standard:
			prototypes = append(prototypes, standard.PrototypeOf(o.Text))
		case prototype == "":
			return []string{standard.UnknownPrototype}
		case keepsItsPrototype(object, o):
			prototypes = append(prototypes, prototype)
		default:
			prototypes = append(prototypes, prototype, standard.UnknownPrototype)
		}
	}
	return prototypes
}

// keepsItsPrototype reports whether a value is used right where it is made. Otherwise it may have got another prototype.
func keepsItsPrototype(at origin.Place, o origin.Value) bool {
	switch o.Kind {
	case origin.Literal:
		return o.Place == at && !slices.Contains(appendKeys(nil, at.Module, at.Node), "__proto__")
	case origin.Instance:
		return at.Syntax().Kind != syntax.Ident
	}
	return o.Kind == origin.Constant
}

// startAtThis starts at the this of a sloppy function, which is the global object if a call gives none.
func (f *tracker) startAtThis(at origin.Place, getsGlobal map[syntax.Ref]bool) {
	m := at.Module
	function := receiverOf(m, at.Node)
	if function == 0 || m.At(function).Flags&(syntax.Strict|syntax.Method) != 0 {
		return
	}
	if _, known := getsGlobal[function]; !known {
		getsGlobal[function] = isCalledBare(at.To(function))
	}
	// Any callback may be called without a this, and this.Map most likely means the global.
	namesConstructor := m.At(m.Parent(at.Node)).Kind == syntax.Member
	switch global := (value{object: standard.Global}); {
	case namesConstructor && isCallback(m, function):
		f.reach(at, global)
	case !getsGlobal[function]:
	case !namesConstructor && origin.CallersOf(at.To(function)).Escapes && m.At(function).Kind == syntax.FuncDecl:
		f.record.escape(at, global) // it may be a method too, whose this is another object
	default:
		f.reach(at, global)
	}
}

// receiverOf returns the function or class that a this belongs to, or 0.
func receiverOf(m *origin.Module, this syntax.Ref) syntax.Ref {
	offset := m.At(this).Start
	scopes := m.Scopes[bind.ModuleScope:]
	after := sort.Search(len(scopes), func(i int) bool { return m.At(scopes[i].Node).Start > offset })
	for s := bind.ModuleScope + bind.ScopeID(after) - 1; s > bind.ModuleScope; s = m.Scopes[s].Parent {
		r := m.Scopes[s].Node
		if n := m.At(r); offset < n.End && (n.Kind == syntax.Func || n.Kind == syntax.FuncDecl) {
			return r
		}
	}
	return 0
}

// isCallback reports whether a function may be a callback. One with a capitalized name counts as a constructor.
func isCallback(m *origin.Module, function syntax.Ref) bool {
	name := m.Spelling(m.At(function).A)
	return name == "" || !unicode.IsUpper(rune(name[0]))
}

func isCalledBare(function origin.Place) bool {
	m := function.Module
	isBare := func(call origin.Call) bool {
		this := m.At(call.This)
		isNothing := call.This == 0 || this.Kind == syntax.Null || this.Op == syntax.OpVoid ||
			this.Kind == syntax.Ident && this.Name == syntax.NameUndefined
		return isNothing && call.Site.Syntax().Kind == syntax.Call
	}
	// if (!(this instanceof Point)) return new Point()
	isNewCheck := func(this syntax.Ref) bool { return m.At(m.Parent(this)).Op == syntax.OpInstanceof }
	return slices.ContainsFunc(origin.CallersOf(function).Calls, isBare) &&
		!slices.ContainsFunc(m.BodyOf(function.Node).This, isNewCheck)
}

// yieldsStandard reports whether a built-in function can give a built-in that it was not given.
func yieldsStandard(function string) bool {
	return function == "eval" || function == "Function" || yieldsPrototype(function)
}

func yieldsPrototype(function string) bool {
	return function == "Object.getPrototypeOf" || function == "Reflect.getPrototypeOf"
}

// startAtCall starts at the result of such a function.
func (f *tracker) startAtCall(function string, call origin.Call) {
	if yieldsPrototype(function) {
		if object, known := call.Argument(0); known {
			f.reachPrototypeOf(call.Site, object)
		} else {
			f.reach(call.Site, unknownPrototype)
		}
		return
	}
	result := value{object: standard.Global}
	if function == "Function" {
		result = result.storedUnder(returned)
	}
	for argument := range call.Site.Module.List(call.Arguments) {
		for _, code := range f.local.PointsTo(call.Site.To(argument)) {
			words := wordsOf(code.Text)
			// Function('return this')()
			if len(words) > 0 && namesGlobal(words[len(words)-1]) {
				f.reach(call.Site, result)
			}
			f.record.evaluates(code.Text)
		}
	}
}

func namesGlobal(word string) bool { return word == "this" || standard.Named(word) == standard.Global }

// isOnlyTested reports whether an expression is just compared, tested or constructed.
func isOnlyTested(at origin.Place) bool {
	r, parent := at.Module.Outermost(at.Node)
	switch n := at.Module.At(parent); n.Kind {
	case syntax.Binary, syntax.Logical, syntax.Unary, syntax.If, syntax.Conditional:
		return true
	case syntax.New:
		return n.A == r
	case syntax.Member:
		return at.Module.Spelling(parent) == "name" && !isWritten(at.To(parent))
	}
	return false
}

// isWritten reports whether a name or a property is assigned, updated or deleted.
func isWritten(at origin.Place) bool {
	m, r := at.Module, at.Node
	parent := m.Parent(r)
	for m.At(parent).Kind == syntax.Paren || m.At(parent).Kind == syntax.Chain {
		r, parent = parent, m.Parent(parent)
	}
	switch n := m.At(parent); n.Kind {
	case syntax.Assign, syntax.Default, syntax.ForIn, syntax.ForOf:
		return n.A == r
	case syntax.Update, syntax.ArrayPattern, syntax.Rest:
		return true
	case syntax.Unary:
		return n.Op == syntax.OpDelete
	case syntax.Property:
		return n.B == r && m.At(m.Parent(parent)).Kind == syntax.ObjectPattern
	}
	return false
}
