package flow

import (
	"strconv"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file takes one step forwards from an expression.

// step looks at what the code around an expression does with its value.
func (f *follower) step(from origin.Place, v value) {
	m := from.Module
	// Only export default function () {} and its like declare no name.
	if n := from.Syntax(); (n.Kind == syntax.FuncDecl || n.Kind == syntax.ClassDecl) && n.A != 0 {
		f.assign(from.To(n.A), v)
		return
	}
	r, parent := m.Carrier(from.Node)
	at := from.To(parent)
	switch n := m.At(parent); n.Kind {
	case syntax.Member, syntax.Index:
		if n.A == r {
			f.access(at, f.keys(at, v), v)
		} else if v == route && !isWritten(at) {
			f.reach(at, some)
		}
	case syntax.ComputedKey: // var { [key]: p } = o
		if property := m.Parent(parent); v == route && m.At(m.Parent(property)).Kind == syntax.ObjectPattern {
			f.assign(at.To(m.At(property).B), some)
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
		f.leave(at.To(m.EnclosingFunction(parent)), v)
	case syntax.Arrow:
		f.leave(at, v)
	case syntax.Array:
		f.inArray(at, r, v)
	case syntax.Property:
		f.inProperty(at, v)
	case syntax.Spread:
		f.spread(at, v)
	case syntax.ForOf:
		if _, item := v.open(); n.B == r && f.iterable(at, v) {
			f.assign(at.To(n.A), item)
		}
	case syntax.With:
		f.inWith(at, at.Syntax().B, v)
	case syntax.Throw, syntax.Yield, syntax.ClassMember, syntax.TaggedTemplate:
		f.record.lose(at, v)
	case syntax.Class, syntax.ClassDecl:
		if v.isHolder() && n.B == r {
			f.record.lose(at, v)
		}
	case syntax.ExportDefault, syntax.ExportSpec:
		f.toImporters(at, r, v)
	case syntax.Template:
		if m.At(m.Parent(parent)).Kind == syntax.TaggedTemplate {
			f.record.lose(at, v)
		}
	}
}

// keys returns the origins of the key under which v is read or written.
func (f *follower) keys(at origin.Place, v value) []origin.Origin {
	_, isPlain := at.Module.PlainKey(at.Node)
	gainsLittle := v.isHolder() && standard.KindOf(v.object) != standard.Prototype || v.isMethod() && !isWritten(at)
	if !isPlain && gainsLittle {
		return []origin.Origin{{}}
	}
	return f.viewFor(v).Keys(at)
}

// access follows v into the read, write or method call at a place, whose object it is.
func (f *follower) access(at origin.Place, keys []origin.Origin, v value) {
	if isWritten(at) {
		if !v.isHolder() {
			f.record.write(at, v.object, keys, effectOfAssignment(at))
		}
		// (box.proto ||= {}).key = f
		if op := at.Module.At(at.Module.Parent(at.Node)).Op; op != syntax.OpOr && op != syntax.OpNullish {
			return
		}
	}
	for _, held := range f.read(at, keys, v) {
		f.reach(at, held)
	}
	_, parent := at.Module.Carrier(at.Node)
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
func (f *follower) read(at origin.Place, keys []origin.Origin, v value) (found []value) {
	heldKey, held := v.open()
	for _, k := range keys {
		key, isCertain := k.Key()
		switch {
		case v.isHolder():
			if heldKey != returned && mayBeSame(heldKey, key, isCertain) {
				return []value{held}
			}
		case isCertain:
			found = append(found, value{object: standard.Member(v.object, key)})
		case v.object == standard.Global && mayNameConstructor(k):
			found = append(found, value{object: standard.AnyConstructor})
		case standard.KindOf(v.object) == standard.Constructor, standard.KindOf(v.object) == standard.Some:
			f.record.lose(at, v) // the key may be "prototype"
		}
	}
	return found
}

// mayBeSame reports whether a key that is read can be the one that a holder has.
func mayBeSame(heldKey, key string, isCertain bool) bool {
	if heldKey == anyIndex || heldKey == inSet { // [first] = set
		_, err := strconv.Atoi(key)
		return !isCertain || err == nil
	}
	return !isCertain || heldKey == key || heldKey == AnyKey
}

func (f *follower) inArray(array origin.Place, item syntax.Ref, v value) {
	m := array.Module
	index, certain := m.Position(array.Syntax().A, item)
	f.budget -= index / 16
	if certain {
		f.reach(array, v.heldUnder(strconv.Itoa(index)))
	} else {
		f.reach(array, v.heldUnder(anyIndex))
	}
}

func (f *follower) inProperty(property origin.Place, v value) {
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
		f.record.lose(object, v)
	}
	if property.Syntax().Op == syntax.OpGet {
		_, v = v.open()
	}
	if !isPlain {
		key = AnyKey
	}
	f.reach(object, v.heldUnder(key))
}

// usesItself reports whether an object literal has an accessor that can get at the object: { get p () { return this.q } }.
func (f *follower) usesItself(object origin.Place) bool {
	m := object.Module
	for property := range m.List(object.Syntax().A) {
		f.budget--
		if n := m.At(property); (n.Op == syntax.OpGet || n.Op == syntax.OpSet) && len(m.BodyOf(n.B).This) > 0 {
			return true
		}
	}
	return false
}

// iterable reports whether v is a holder of items. Any other is lost, since it has an iterator of its own.
func (f *follower) iterable(at origin.Place, v value) bool {
	key, item := v.open()
	next, _ := item.open()
	hasItems := v.isList() || key == inSet || key == AnyKey && next != returned
	if v.isHolder() && !hasItems {
		f.record.lose(at, v)
	}
	return hasItems
}

// spread follows what a holder holds into [...holder], { ...holder } or f(...holder).
func (f *follower) spread(at origin.Place, v value) {
	key, held := v.open()
	if !v.isHolder() || key == returned {
		return
	}
	switch parent := at.To(at.Module.Parent(at.Node)); {
	case parent.Syntax().Kind == syntax.Object:
		f.reach(parent, v)
	case !f.iterable(at, v):
	case parent.Syntax().Kind == syntax.Array:
		f.reach(parent, held.heldUnder(anyIndex))
	default:
		f.pass(origin.CallAt(parent), anyPosition, held)
	}
}

// inWith takes each name in the body of with (v) for a property of v.
func (f *follower) inWith(with origin.Place, list syntax.Ref, v value) {
	m := with.Module
	for r := range m.List(list) {
		f.budget--
		n := m.At(r)
		if n.Kind == syntax.Ident {
			f.access(with.To(r), []origin.Origin{{Kind: origin.Constant, Text: m.Spelling(r)}}, v)
		}
		for _, child := range [...]syntax.Ref{n.A, n.B, n.C} {
			f.inWith(with, child, v)
		}
	}
}

// leave follows a value out of the function that returns it: to the call of its frame, or else to all.
func (f *follower) leave(function origin.Place, v value) {
	if function.Node == 0 {
		return
	}
	frame := function.Around(function.Node)
	switch n := function.Syntax(); {
	case n.Flags&(syntax.Async|syntax.Generator) != 0:
		f.record.lose(function, v)
	case frame == nil || frame.Function.Node != function.Node:
		function.Frame = frame
		f.reach(function, v.heldUnder(returned))
		if n.Kind == syntax.Func && n.A != 0 {
			f.assign(function.To(n.A), v.heldUnder(returned))
		}
	case frame.Call.Each != 0:
		f.collected(frame.Call.Site, v)
	default:
		f.reach(frame.Call.Site, v)
	}
}
