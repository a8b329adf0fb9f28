package flow

import (
	"strconv"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file takes one step forwards from an expression.

// step looks at what the code around an expression does with its value.
func (f *tracker) step(from origin.Place, v value) {
	m := from.Module
	// Only export default function () {} and its like declare no name.
	if n := from.Syntax(); (n.Kind == syntax.FuncDecl || n.Kind == syntax.ClassDecl) && n.A != 0 {
		f.assign(from.To(n.A), v)
		return
	}
	r, parent := m.Outermost(from.Node)
	at := from.To(parent)
	switch n := m.At(parent); n.Kind {
	case syntax.Member, syntax.Index:
		if n.A == r {
			f.access(at, f.keys(at, v), v)
		} else if v == prototypeKey && !isWritten(at) {
			f.reach(at, unknownPrototype)
		}
	case syntax.ComputedKey: // var { [key]: p } = o
		if property := m.Parent(parent); v == prototypeKey && m.At(m.Parent(property)).Kind == syntax.ObjectPattern {
			f.assign(at.To(m.At(property).B), unknownPrototype)
		}
	case syntax.Call, syntax.New:
		f.inCall(at, r, v)
	case syntax.Declarator, syntax.Default:
		if n.B == r {
			f.assign(at.To(n.A), v)
		}
	case syntax.Assign:
		if n.B == r {
			f.assign(at.To(n.A), v)
		}
		if n.B == r || n.Op != syntax.OpNone {
			f.reach(at, v)
		}
	case syntax.Return:
		f.returnFrom(at.To(m.EnclosingFunction(parent)), v)
	case syntax.Arrow:
		f.returnFrom(at, v)
	case syntax.Array:
		f.inArray(at, r, v)
	case syntax.Property:
		f.inProperty(at, v)
	case syntax.Spread:
		f.spread(at, v)
	case syntax.ForOf:
		if _, item := v.unwrap(); n.B == r && f.iterable(at, v) {
			f.assign(at.To(n.A), item)
		}
	case syntax.With:
		f.inWith(at, at.Syntax().B, v)
	case syntax.Throw, syntax.Yield, syntax.ClassMember, syntax.TaggedTemplate:
		f.record.escape(at, v)
	case syntax.Class, syntax.ClassDecl:
		if v.isContainer() && n.B == r {
			f.record.escape(at, v)
		}
	case syntax.ExportDefault, syntax.ExportSpec:
		f.toImporters(at, r, v)
	case syntax.Template:
		if m.At(m.Parent(parent)).Kind == syntax.TaggedTemplate {
			f.record.escape(at, v)
		}
	}
}

// keys returns the points-to set of the key under which v is read or written.
func (f *tracker) keys(at origin.Place, v value) []origin.Value {
	_, isPlain := at.Module.PlainKey(at.Node)
	isNotWorthResolving := v.isContainer() && standard.KindOf(v.object) != standard.Prototype || v.isMethod() && !isWritten(at)
	if !isPlain && isNotWorthResolving {
		return []origin.Value{{}}
	}
	return f.viewFor(v).Keys(at)
}

// access follows v into v.key, v.key = x or v.key().
func (f *tracker) access(at origin.Place, keys []origin.Value, v value) {
	if isWritten(at) {
		if !v.isContainer() {
			f.record.write(at, v.object, keys, effectOfAssignment(at))
		}
		// (box.proto ||= {}).key = f
		if op := at.Module.At(at.Module.Parent(at.Node)).Op; op != syntax.OpOr && op != syntax.OpNullish {
			return
		}
	}
	for _, inner := range f.read(at, keys, v) {
		f.reach(at, inner)
	}
	_, parent := at.Module.Outermost(at.Node)
	if site := at.To(parent); site.Syntax().Kind == syntax.Call && at.Module.Tree.Unparen(site.Syntax().A) == at.Node {
		f.asReceiver(origin.CallAt(site), keys, v)
	}
}

func effectOfAssignment(target origin.Place) Effect {
	if target.Module.At(target.Module.Parent(target.Node)).Op == syntax.OpDelete {
		return 0
	}
	return Adds
}

// read returns what v has under the keys.
func (f *tracker) read(at origin.Place, keys []origin.Value, v value) (found []value) {
	storedKey, inner := v.unwrap()
	for _, k := range keys {
		key, isConstant := k.Key()
		switch {
		case v.isContainer():
			if storedKey != returned && mayBeSame(storedKey, key, isConstant) {
				return []value{inner}
			}
		case isConstant:
			found = append(found, value{object: standard.Member(v.object, key)})
		case v.object == standard.Global && mayNameConstructor(k):
			found = append(found, value{object: standard.AnyConstructor})
		case standard.KindOf(v.object) == standard.Constructor, standard.KindOf(v.object) == standard.Unknown:
			f.record.escape(at, v) // the key may be "prototype"
		}
	}
	return found
}

// mayBeSame reports whether a key that is read can be the one that a container has.
func mayBeSame(storedKey, key string, isConstant bool) bool {
	if storedKey == anyIndex || storedKey == inSet { // [first] = set
		_, err := strconv.Atoi(key)
		return !isConstant || err == nil
	}
	return !isConstant || storedKey == key || storedKey == AnyKey
}

func (f *tracker) inArray(array origin.Place, item syntax.Ref, v value) {
	m := array.Module
	index, certain := m.Position(array.Syntax().A, item)
	f.budget -= index / 16
	if certain {
		f.reach(array, v.storedUnder(strconv.Itoa(index)))
	} else {
		f.reach(array, v.storedUnder(anyIndex))
	}
}

func (f *tracker) inProperty(property origin.Place, v value) {
	m := property.Module
	object := property.To(m.Parent(property.Node))
	key, isPlain := m.PlainKey(property.Node)
	switch {
	case object.Syntax().Kind != syntax.Object:
		return
	case key == "__proto__":
		f.inherit(object, v)
		return
	case !v.isMethod() && f.usesItself(object):
		f.record.escape(object, v)
	}
	if property.Syntax().Op == syntax.OpGet {
		_, v = v.unwrap()
	}
	if !isPlain {
		key = AnyKey
	}
	f.reach(object, v.storedUnder(key))
}

// usesItself reports whether an object literal has an accessor that uses this: { get p () { return this.q } }.
func (f *tracker) usesItself(object origin.Place) bool {
	m := object.Module
	for property := range m.List(object.Syntax().A) {
		f.budget--
		if n := m.At(property); (n.Op == syntax.OpGet || n.Op == syntax.OpSet) && len(m.BodyOf(n.B).This) > 0 {
			return true
		}
	}
	return false
}

// iterable reports whether v is a container of items. Any other container escapes, to an iterator of its own.
func (f *tracker) iterable(at origin.Place, v value) bool {
	key, item := v.unwrap()
	next, _ := item.unwrap()
	hasItems := v.isList() || key == inSet || key == AnyKey && next != returned
	if v.isContainer() && !hasItems {
		f.record.escape(at, v)
	}
	return hasItems
}

// spread follows the contents of a container into [...v], { ...v } or f(...v).
func (f *tracker) spread(at origin.Place, v value) {
	key, inner := v.unwrap()
	if !v.isContainer() || key == returned {
		return
	}
	switch parent := at.To(at.Module.Parent(at.Node)); {
	case parent.Syntax().Kind == syntax.Object:
		f.reach(parent, v)
	case !f.iterable(at, v):
	case parent.Syntax().Kind == syntax.Array:
		f.reach(parent, inner.storedUnder(anyIndex))
	default:
		f.pass(origin.CallAt(parent), anyPosition, inner)
	}
}

// inWith treats each name in the body of with (v) as a property of v.
func (f *tracker) inWith(with origin.Place, list syntax.Ref, v value) {
	m := with.Module
	for r := range m.List(list) {
		f.budget--
		n := m.At(r)
		if n.Kind == syntax.Ident {
			f.access(with.To(r), []origin.Value{{Kind: origin.Constant, Text: m.Spelling(r)}}, v)
		}
		for _, child := range [...]syntax.Ref{n.A, n.B, n.C} {
			f.inWith(with, child, v)
		}
	}
}

// returnFrom follows a value out of the function that returns it: to the call of its context, or else to all calls.
func (f *tracker) returnFrom(function origin.Place, v value) {
	if function.Node == 0 {
		return
	}
	context := function.ContextAround(function.Node)
	switch n := function.Syntax(); {
	case n.Flags&(syntax.Async|syntax.Generator) != 0:
		f.record.escape(function, v)
	case context == nil || context.Function.Node != function.Node:
		function.Context = context
		f.reach(function, v.storedUnder(returned))
		if n.Kind == syntax.Func && n.A != 0 {
			f.assign(function.To(n.A), v.storedUnder(returned))
		}
	case context.Call.Each != 0:
		f.collected(context.Call.Site, v)
	default:
		f.reach(context.Call.Site, v)
	}
}
