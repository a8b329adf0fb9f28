package flow

import (
	"strconv"

	"github.com/packflat/packflat/internal/facts/origin"
	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file follows values into variables, patterns and properties.

// assign follows a value into the target of an assignment, a declaration or a parameter.
func (f *tracker) assign(target origin.Place, v value) {
	m, n := target.Module, target.Syntax()
	if v.object == "" {
		return
	}
	switch n.Kind {
	case syntax.Ident:
		if m.IsGlobal(target.Node) {
			f.assignGlobal(target, v)
		} else {
			f.variable(target, m.VariableOf(target.Node), v)
		}
	case syntax.Paren, syntax.Default, syntax.VarDecl, syntax.Declarator:
		f.assign(target.To(n.A), v)
	case syntax.ObjectPattern, syntax.ArrayPattern:
		f.destructure(target, v)
	case syntax.Member, syntax.Index:
		f.store(target, v)
	}
}

// variableFact says that a variable can have a value.
type variableFact struct {
	module   *origin.Module
	variable bind.VariableID
	context  *origin.Context
	value
}

// variable follows a value that is put into a variable to where that is read.
func (f *tracker) variable(at origin.Place, id bind.VariableID, v value) {
	m := at.Module
	context := at.ContextOf(id)
	assigned := variableFact{m, id, context, v}
	if f.assigned[assigned] {
		return
	}
	f.assigned[assigned] = true
	for use := range m.Reads(id) {
		f.reach(origin.Place{Module: m, Node: use.Node, Context: context}, v)
	}
	for use := range m.Writes(id) {
		if use.Role == bind.Updates { // (root ||= {}).Map = f
			f.reach(origin.Place{Module: m, Node: use.Node, Context: context}, v)
		}
	}
	if m.IsDeclaredAsExport(id) {
		f.toImporters(at, m.Variables[id].Node, v)
	}
}

// assignGlobal follows proto = Array.prototype within its module. Others can read it too.
func (f *tracker) assignGlobal(name origin.Place, v value) {
	m := name.Module
	f.record.escape(name, v)
	for use := range m.Reads(bind.Global) {
		f.budget--
		if m.At(use.Node).Name == name.Syntax().Name {
			f.reach(origin.Place{Module: m, Node: use.Node}, v)
		}
	}
}

func (f *tracker) destructure(pattern origin.Place, v value) {
	m, index := pattern.Module, 0
	if pattern.Syntax().Kind == syntax.ArrayPattern && !f.iterable(pattern, v) {
		return
	}
	for r := range m.List(pattern.Syntax().A) {
		item := pattern.To(r)
		switch n := item.Syntax(); {
		case n.Kind == syntax.Rest && v.isContainer():
			_, inner := v.unwrap()
			f.assign(item.To(n.A), inner.storedUnder(AnyKey))
		case n.Kind == syntax.Property:
			for _, inner := range f.read(item, f.viewFor(v).Keys(item), v) {
				f.assign(item.To(n.B), inner)
			}
		case v.isContainer():
			for _, inner := range f.read(item, []origin.Value{{Kind: origin.Constant, Text: strconv.Itoa(index)}}, v) {
				f.assign(item, inner)
			}
		}
		index++
	}
}

// store follows a value that is assigned to a property.
func (f *tracker) store(target origin.Place, v value) {
	key, isPlain := target.Module.PlainKey(target.Node)
	switch {
	case key == "__proto__":
		f.inherit(target, v)
		return
	case v.isMethod():
		f.record.escapeByName(target, v)
		return
	}
	if !isPlain {
		key = AnyKey
	}
	f.storeIn(target.To(target.Syntax().A), key, v)
}

// inherit follows a value that becomes the prototype of another object. A built-in stays as it is.
func (f *tracker) inherit(at origin.Place, v value) {
	if v.isContainer() {
		f.record.escape(at, v)
	}
}

// storeIn follows object[key] = v. Each object that the expression may point to now holds v, also where
// it is used earlier in the text, so it is followed from the place that creates it.
func (f *tracker) storeIn(object origin.Place, key string, v value) {
	for _, o := range f.local.PointsTo(object) {
		switch {
		case o.Kind == origin.Nullish:
		case o.Kind == origin.ModuleObject && key == "exports":
			f.export(o.Module, v)
		case o.Kind == origin.Exports:
			f.export(o.Module, v.storedUnder(key))
		case o.Kind == origin.Literal:
			f.reach(o.Place, v.storedUnder(key))
		// Child.prototype = Error.prototype is worth following wherever Child goes; Child.base = Error is not.
		case o.Kind == origin.Function && standard.KindOf(v.object) == standard.Prototype:
			f.reach(o.Place, v.storedUnder(key))
		default:
			f.record.escape(object, v)
		}
	}
}
