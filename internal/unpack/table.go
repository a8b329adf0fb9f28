package unpack

import (
	"iter"
	"math"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/syntax"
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
	switch n := t.At(r); {
	case n.Kind == syntax.String, n.Kind == syntax.Template && n.A == 0:
		return t.StringValue(r), true
	case n.Kind == syntax.Number:
		// JavaScript spells numbers outside this range with an exponent.
		if number := t.NumberValue(r); number < 1e21 && (number >= 1e-6 || number == 0) {
			return strconv.FormatFloat(number, 'f', -1, 64), true
		}
	}
	return "", false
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
			target, ok := dependencyID(t, t.At(dependency).B, zeroIsID)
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

func dependencyID(t *syntax.Tree, r syntax.Ref, zeroIsID bool) (id string, ok bool) {
	switch n := t.At(r); n.Kind {
	case syntax.False, syntax.Null:
		return "", true
	case syntax.Ident:
		return "", n.Name == syntax.NameUndefined
	case syntax.Unary: // void 0 and !1
		return "", t.At(n.A).Kind == syntax.Number && (n.Op == syntax.OpVoid || n.Op == syntax.OpNot && t.NumberValue(n.A) != 0)
	case syntax.Number:
		if t.NumberValue(r) == 0 && !zeroIsID {
			return "", true
		}
	}
	return literalID(t, r)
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
	delete(f.skimmed, n.C)
	switch {
	case n.Flags&(syntax.Async|syntax.Generator) != 0 || n.Flags&syntax.SimpleParams == 0 || len(module.Params) > 3:
		return f.errorAt(wrapper, "this module's wrapper is not a plain function of require, module and exports"+rebuildAdvice)
	case n.A != 0 && strings.Contains(t.Text(n.C), t.Text(n.A)):
		return f.errorAt(wrapper, "this module may refer to its wrapper function by name"+rebuildAdvice)
	case n.Kind == syntax.Arrow && ownUses(t, n.C) != 0:
		return f.errorAt(wrapper, `this module is an arrow function that takes "this" or "arguments" from outside the bundle`+rebuildAdvice)
	}
	return nil
}

// uses are the things that code takes from the nearest function around it that is not an arrow.
type uses uint8

const (
	usesThis uses = 1 << iota
	usesArguments
)

func ownUses(t *syntax.Tree, first syntax.Ref) (found uses) {
	var enter func(syntax.Ref, *syntax.Node) bool
	enter = func(_ syntax.Ref, n *syntax.Node) bool {
		switch n.Kind {
		case syntax.This, syntax.Super, syntax.NewTarget:
			found |= usesThis
		case syntax.Ident:
			if n.Name == syntax.NameArguments || n.Name == syntax.NameEval {
				found |= usesArguments
			}
		case syntax.ClassMember:
			visit(t, n.A, enter)
			return false
		}
		return n.Kind != syntax.Func && n.Kind != syntax.FuncDecl && n.Kind != syntax.StaticBlock
	}
	visit(t, first, enter)
	return found
}
