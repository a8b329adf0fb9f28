package origin

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/facts/standard"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// This file resolves properties, and the results of calls.

// Keys returns the points-to set of the key of a Member, an Index or a Property.
func (r *Resolver) Keys(p Place) []Value {
	if key, ok := p.Module.PlainKey(p.Node); ok {
		return one(Constant, key, Place{})
	}
	if n := p.Syntax(); n.Kind == syntax.Index {
		return r.PointsTo(p.To(n.B))
	}
	return r.PointsTo(p.To(p.Module.At(p.Syntax().A).A))
}

// Key returns the key that a value makes, if that is a constant.
func (o Value) Key() (string, bool) {
	if name, isSymbol := strings.CutPrefix(o.Text, "Symbol."); isSymbol && o.Kind == Standard {
		return standard.Symbol + name, true
	}
	return o.Text, o.Kind == Constant || o.Kind == Nullish
}

func (r *Resolver) members(objects, keys []Value) (found []Value) {
	for _, object := range objects {
		for _, k := range keys {
			r.Steps++
			key, ok := k.Key()
			switch {
			case r.Steps > r.limit:
				return union(found, unknown)
			case ok:
				found = union(found, r.member(object, key))
			case object.Kind == Literal && object.Syntax().Kind == syntax.Array:
				found = union(union(found, unknown), r.itemsOfLiteral(object.Place))
			default:
				found = union(found, unknown)
			}
		}
	}
	return found
}

func (r *Resolver) member(object Value, key string) (found []Value) {
	switch object.Kind {
	case Nullish:
		return nil
	case Standard:
		return standardMember(object.Text, key)
	case ModuleObject:
		if key == "exports" {
			return r.exportsOf(object.Module)
		}
	case Literal:
		found = union(r.ofLiteral(object.Place, key), r.stored(object.Module, key))
	case Function, Exports:
		found = r.stored(object.Module, key)
	}
	// Any code that has the object can replace the property, as Object.assign(hooks, plugin) does.
	if len(found) > 0 {
		return union(found, unknown)
	}
	if prototype := object.Prototype(); prototype != "" && isInherited(prototype, key) {
		return standardMember(prototype, key)
	}
	return unknown
}

// isInherited reports whether key is known to be a built-in method of the objects with this prototype.
func isInherited(prototype, key string) bool {
	switch key {
	case "hasOwnProperty", "isPrototypeOf", "propertyIsEnumerable", "toString":
		return true
	}
	return prototype == "Array.prototype" || standard.NeverExposesKey(prototype+"."+key)
}

func standardMember(object, key string) []Value {
	if member := standard.Member(object, key); member != "" {
		return one(Standard, member, Place{})
	}
	return unknown
}

// Prototype returns the built-in prototype that a value is made with, or "".
func (o Value) Prototype() string {
	switch {
	case o.Kind == Instance && o.Text == standard.ArrayIterator:
		return o.Text
	case o.Kind == Instance:
		return o.Text + ".prototype"
	case o.Kind == PartialString:
		return "String.prototype"
	case o.Kind == Exports:
		return "Object.prototype"
	case o.Module == nil:
		return ""
	}
	switch o.Syntax().Kind {
	case syntax.Object:
		return "Object.prototype"
	case syntax.Array:
		return "Array.prototype"
	case syntax.String:
		return "String.prototype"
	case syntax.Number:
		return "Number.prototype"
	case syntax.True, syntax.False:
		return "Boolean.prototype"
	}
	return ""
}

func (r *Resolver) ofLiteral(literal Place, key string) (found []Value) {
	m, n := literal.Module, literal.Syntax()
	if n.Kind == syntax.Array {
		index, err := strconv.Atoi(key)
		if err != nil {
			return nil
		}
		item := m.Nth(n.A, index)
		if _, certain := m.Position(n.A, item); item == 0 || !certain {
			return unknown
		}
		return r.PointsTo(literal.To(item))
	}
	for item := range m.List(n.A) {
		r.Steps++
		if r.Steps > r.limit {
			return union(found, unknown)
		}
		name, isPlain := m.PlainKey(item)
		switch property := m.At(item); {
		case !isPlain:
			found = union(found, unknown)
		case name == key && property.Op == syntax.OpGet: // as each key of a namespace object is
			found = union(found, r.results(literal.To(property.B)))
		case name == key:
			found = union(found, r.PointsTo(literal.To(property.B)))
		}
	}
	return found
}

// stored returns what a module assigns to a key of any object, which may be the one in question.
func (r *Resolver) stored(m *Module, key string) (found []Value) {
	for _, assignment := range m.storesTo(key) {
		if r.Steps > r.limit {
			return union(found, unknown)
		}
		found = union(found, r.PointsTo(Place{Module: m, Node: assignment}))
	}
	return found
}

func (r *Resolver) exportsOf(m *Module) []Value {
	found := r.stored(m, "exports")
	for use := range m.Reads(bind.Module) { // Object.assign(module, { exports: f })
		if kind := m.At(m.Parent(use.Node)).Kind; kind != syntax.Member && kind != syntax.Unary {
			found = union(found, unknown)
		}
	}
	first := one(Exports, "", Place{Module: m})
	if len(found) == 0 {
		return first
	}
	for range m.Reads(bind.Exports) {
		return union(first, found)
	}
	return found
}

func (r *Resolver) result(site Place) (found []Value) {
	m, call := site.Module, CallAt(site)
	if key, ok := m.PlainKey(call.Callee); ok && call.This != 0 {
		if key == "bind" && m.At(call.Arguments).Next == 0 {
			return r.PointsTo(site.To(call.This))
		}
		if returnsString[key] {
			return one(PartialString, Wildcard, Place{})
		}
	}
	for _, callee := range r.PointsTo(site.To(call.Callee)) {
		switch {
		case callee.Kind == Nullish:
		case callee.Kind == Require:
			found = union(found, r.required(call))
		case callee.Kind == Standard:
			found = union(found, r.standardResult(callee.Text, call))
		case callee.Kind == Function && site.Syntax().Kind == syntax.Call && callee.Module.IsFunction(callee.Node):
			found = union(found, r.returned(callee.Place, call))
		case callee.Text == "Function" && strings.Contains(m.Tree.Text(call.Callee), "return this"):
			found = union(found, one(Standard, standard.Global, Place{}))
		case callee.Kind != Exports:
			found = union(found, unknown)
		}
	}
	return found
}

var returnsString = standard.Words(`join replace replaceAll substr substring toLowerCase toUpperCase trim fromCharCode`)

func (r *Resolver) required(call Call) []Value {
	m := call.Site.Module
	specifier, ok := m.Specifier(call.Arguments)
	if !ok {
		return unknown
	}
	if r.Linker == nil {
		r.NeededLinker = true
		return unknown
	}
	if target := r.Linker.Required(call.Site, specifier); target != nil {
		return r.exportsOf(target)
	}
	return unknown
}

func (r *Resolver) imported(mention Place) (export Place, ok bool) {
	if r.Linker == nil {
		return Place{}, false
	}
	return r.Linker.Imported(mention)
}

func (r *Resolver) importedName(name Place) []Value {
	if export, ok := r.imported(name); ok {
		return r.PointsTo(export)
	}
	r.NeededLinker = r.NeededLinker || r.Linker == nil
	return unknown
}

// Specifier returns the text of a string or a number, such as the argument of a require call.
func (m *Module) Specifier(argument syntax.Ref) (string, bool) {
	argument = m.Tree.Unparen(argument)
	switch n := m.At(argument); {
	case m.IsString(argument):
		return m.Tree.StringValue(argument), true
	case n.Kind == syntax.Number:
		return numberKey(m.Tree.NumberValue(argument)), true
	}
	return "", false
}

func (r *Resolver) returned(function Place, call Call) []Value {
	function.Context = r.Enter(function, call)
	return r.results(function)
}

// results returns what a function returns in the context of its place.
func (r *Resolver) results(function Place) (found []Value) {
	for _, result := range function.Module.BodyOf(function.Node).Results {
		found = union(found, r.PointsTo(function.To(result)))
	}
	if len(found) == 0 {
		return unknown
	}
	return found
}

func (r *Resolver) standardResult(function string, call Call) []Value {
	switch function {
	case "Symbol", "Symbol.for":
		return one(Constant, standard.Symbol, Place{})
	case "String", "Object.freeze":
		return r.PointsTo(call.Site.To(call.Arguments))
	case "Array.prototype.keys", "Array.prototype.values", "Array.prototype.entries", "Array.prototype.\x00iterator":
		return one(Instance, standard.ArrayIterator, Place{})
	case "Object":
		if call.Arguments != 0 {
			return r.PointsTo(call.Site.To(call.Arguments))
		}
	}
	if standard.IsConstructor(function) && function != "Proxy" {
		return one(Instance, function, Place{})
	}
	return unknown
}
