package unpack

import (
	"iter"
	"math"
	"strconv"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// list yields the nodes of a list with their positions.
func list(t *syntax.Tree, first syntax.Ref) iter.Seq2[int, syntax.Ref] {
	return func(yield func(int, syntax.Ref) bool) {
		for i, r := 0, first; r != 0 && yield(i, r); i, r = i+1, t.At(r).Next {
		}
	}
}

// visit calls enter on each node of a list, and goes into those for which it returns true.
func visit(t *syntax.Tree, first syntax.Ref, enter func(r syntax.Ref, n *syntax.Node) bool) {
	for r := first; r != 0; r = t.At(r).Next {
		if n := t.At(r); enter(r, n) {
			visit(t, n.A, enter)
			visit(t, n.B, enter)
			visit(t, n.C, enter)
		}
	}
}

func isFunction(n *syntax.Node) bool { return n.Kind == syntax.Func || n.Kind == syntax.Arrow }

func spanOf(n *syntax.Node) syntax.Span { return syntax.Span{Start: n.Start, End: n.End} }

// literalID returns the property name that a literal stands for. Minifiers write 1000 as 1e3.
func literalID(t *syntax.Tree, r syntax.Ref) (id string, ok bool) {
	literal, _ := constant.OfLiteral(t, r)
	if literal.Type != constant.String && literal.Type != constant.Number {
		return "", false
	}
	return literal.Key(), true
}

// isNumericID reports whether id is one of the numbers that browserify gives to modules.
func isNumericID(id string) bool {
	n, err := strconv.ParseUint(id, 10, 64)
	return err == nil && n <= math.MaxUint32 && (id == "0" || id[0] != '0')
}

// plainKey returns the name of a property that is written as "key: value".
func plainKey(t *syntax.Tree, property syntax.Ref) (name string, ok bool) {
	n := t.At(property)
	if n.Kind != syntax.Property || n.Op != syntax.OpNone {
		return "", false
	}
	if key := t.At(n.A); key.Kind == syntax.Key {
		return t.Names[key.Name], true
	}
	return literalID(t, n.A)
}

// tableRow matches id: [function, {deps}].
func tableRow(t *syntax.Tree, property syntax.Ref) (wrapper, deps syntax.Ref, ok bool) {
	row := t.At(t.At(property).B)
	if row.Kind != syntax.Array {
		return 0, 0, false
	}
	wrapper, deps = t.Unparen(row.A), t.At(row.A).Next
	return wrapper, deps, isFunction(t.At(wrapper)) && t.At(deps).Kind == syntax.Object
}

// looksLikeTable reports whether r is an object that begins as a module table does.
func looksLikeTable(t *syntax.Tree, r syntax.Ref) bool {
	if t.At(r).Kind != syntax.Object {
		return false
	}
	_, _, ok := tableRow(t, t.At(r).A)
	return ok
}

// readTable fills b.Modules, and returns the index of each id.
func (f *finder) readTable(b *Bundle, table syntax.Ref, zeroIsID bool) (map[string]int, *Error) {
	t := f.tree
	index := map[string]int{}
	for _, property := range list(t, t.At(table).A) {
		id, named := plainKey(t, property)
		wrapper, deps, ok := tableRow(t, property)
		if !named || !ok || id == "" || id == "__proto__" || t.At(deps).Next != 0 {
			return nil, f.errorAt(property, "this entry of the module table is not of the form id: [function, {dependencies}]"+rebuildAdvice)
		}
		module := Module{ID: id, Deps: map[string]string{}}
		if err := f.readWrapper(&module, wrapper); err != nil {
			return nil, err
		}
		for _, dependency := range list(t, t.At(deps).A) {
			request, named := plainKey(t, dependency)
			target, ok := f.dependencyID(t.At(dependency).B, zeroIsID)
			if !named || !ok {
				return nil, f.errorAt(dependency, "this dependency is not a constant module id"+rebuildAdvice)
			}
			module.Deps[request] = target
			if value := t.At(t.At(dependency).B); value.Kind == syntax.False || value.Op == syntax.OpNot {
				module.falseDeps = append(module.falseDeps, request)
			}
		}
		if earlier, again := index[id]; again { // the last one wins, as in any object
			b.Modules[earlier] = module
			f.unconfirmed = true
			continue
		}
		index[id] = len(b.Modules)
		b.Modules = append(b.Modules, module)
	}
	return index, nil
}

// dependencyID reads a value in a module's deps. The prelude takes any that is falsy for none: "".
func (f *finder) dependencyID(r syntax.Ref, zeroIsID bool) (id string, ok bool) {
	t, n := f.tree, f.tree.At(r)
	value, ok := constant.OfLiteral(t, r)
	if operand, isLiteral := constant.OfLiteral(t, n.A); n.Kind == syntax.Unary && isLiteral {
		value, ok = constant.Unary(n.Op, operand) // void 0 and !1
	}
	switch {
	case !ok:
		return "", f.names.isUndefined(r)
	case value.Truthy(), value.Type == constant.Number && zeroIsID:
		return value.Key(), value.Type != constant.Boolean
	}
	return "", true
}

func (f *finder) readWrapper(module *Module, wrapper syntax.Ref) *Error {
	t, n := f.tree, f.tree.At(wrapper)
	for _, parameter := range list(t, n.B) {
		module.Params = append(module.Params, t.Names[t.At(parameter).Name])
	}
	module.Body = spanOf(t.At(n.C))
	if module.Expression = t.At(n.C).Kind != syntax.Block; !module.Expression {
		module.Body.Start++
		module.Body.End--
	}
	f.unconfirmed = f.unconfirmed || n.A != 0 && f.skimmed[n.C]
	delete(f.skimmed, n.C)
	switch {
	case n.Flags&(syntax.Async|syntax.Generator) != 0 || n.Flags&syntax.SimpleParams == 0 || len(module.Params) > 3:
		return f.errorAt(wrapper, "this module's wrapper is not a plain function of require, module and exports"+rebuildAdvice)
	case n.A != 0 && f.names.isMentioned(n.A):
		return f.errorAt(wrapper, "this module may refer to its wrapper function by name"+rebuildAdvice)
	case n.Kind == syntax.Arrow && f.inheritsAnything(wrapper):
		return f.errorAt(wrapper, `this module is an arrow function that takes "this" or "arguments" from outside the bundle`+rebuildAdvice)
	}
	return nil
}

func (f *finder) inheritsAnything(arrow syntax.Ref) bool {
	this, arguments := f.names.inherited(f.tree.At(arrow).C, f.names.ScopeOf(arrow))
	return this || arguments
}
