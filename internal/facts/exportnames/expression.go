package exportnames

import (
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

func (f *frame) eval(r syntax.Ref) value {
	f.depth++
	v := f.expression(r)
	f.depth--
	return v
}

func (f *frame) expression(r syntax.Ref) value {
	if primitive, defined := f.module.Defined[f.span(r)]; defined {
		return f.text(primitive.Key())
	}
	switch n := f.At(r); n.Kind {
	case syntax.Ident:
		return f.readName(r)
	case syntax.This:
		return f.this
	case syntax.Super:
		return f.super
	case syntax.String:
		return f.text(f.StringValue(r))
	case syntax.Template:
		return f.template(r)
	case syntax.Array:
		return newArray(f.list(n.A)...)
	case syntax.Object:
		return f.newObject(n)
	case syntax.Func, syntax.FuncDecl, syntax.Arrow:
		return f.newFunction(r)
	case syntax.Class, syntax.ClassDecl:
		return f.newClass(r)
	case syntax.Paren, syntax.Chain, syntax.Await:
		return f.eval(n.A)
	case syntax.Member:
		return f.get(f.eval(n.A), f.Names[n.Name])
	case syntax.Index:
		return f.read(f.eval(n.A), f.evalKey(n.B))
	case syntax.Call:
		return f.evalCall(n)
	case syntax.New:
		return f.evalNew(n)
	case syntax.Assign:
		return f.evalAssign(n)
	case syntax.Update:
		f.assign(n.A, nil)
	case syntax.Unary, syntax.Yield:
		f.eval(n.A)
	case syntax.Binary:
		return f.operate(n.Op, f.eval(n.A), n.B)
	case syntax.Logical:
		v, _ := f.logical(n)
		return v
	case syntax.Conditional:
		return f.conditional(n)
	case syntax.Sequence:
		all := f.list(n.A)
		return all[len(all)-1]
	}
	return nil
}

// operate applies a binary operator, or that of an assignment such as ||=.
func (f *frame) operate(op syntax.Op, left value, right syntax.Ref) value {
	v := f.maybeEval(right)
	switch op {
	case syntax.OpAnd:
		return v
	case syntax.OpOr, syntax.OpNullish:
		return f.union(left, v)
	case syntax.OpAdd:
		return f.concat(left, v)
	}
	return nil
}

func (f *frame) template(r syntax.Ref) value {
	n := f.At(r)
	if n.A == 0 {
		return f.text(f.StringValue(r))
	}
	result, from := f.text(""), n.Start+1
	addText := func(to int32, end string) {
		chunk, ok := strings.CutSuffix(f.Source[from:to], end)
		if result = f.concat(result, f.text(chunk)); !ok || strings.ContainsAny(chunk, `\}`) {
			result = nil // an escape, or space inside the braces
		}
	}
	for item := n.A; item != 0; item = f.At(item).Next {
		addText(f.At(item).Start, "${")
		result, from = f.concat(result, f.eval(item)), f.At(item).End+1
	}
	addText(n.End, "`")
	return result
}

// list evaluates arguments or the items of an array.
func (f *frame) list(first syntax.Ref) (all []value) {
	for r := first; r != 0; r = f.At(r).Next {
		if n := f.At(r); n.Kind == syntax.Spread {
			all = append(all, f.items(f.eval(n.A)))
		} else {
			all = append(all, f.evalKey(r))
		}
	}
	return all
}

// evalKey is eval that also knows numbers. Variables never get one from a literal, so that after
// "var i = 0", names[i] is any of the names.
func (f *frame) evalKey(r syntax.Ref) value {
	switch n := f.At(r); {
	case n.Kind == syntax.Number:
		return f.text(constant.OfNumber(f.NumberValue(r)).Key())
	case n.Kind == syntax.Assign && n.Op == syntax.OpNone && f.At(n.B).Kind == syntax.Number:
		f.eval(r)
		return f.evalKey(n.B) // webpack starts with require(require.s = 3)
	}
	return f.eval(r)
}

// key evaluates the key of a property in a literal, a class or a pattern.
func (f *frame) key(r syntax.Ref) value {
	switch n := f.At(r); n.Kind {
	case syntax.Key:
		return f.text(f.Names[n.Name])
	case syntax.ComputedKey:
		return f.evalKey(n.A)
	}
	return f.evalKey(r)
}

// reference evaluates the object and the key of a Member or an Index.
func (f *frame) reference(n *syntax.Node) (objects, keys value) {
	objects = f.eval(n.A)
	switch {
	case n.Kind == syntax.Index:
		return objects, f.evalKey(n.B)
	case n.Flags&syntax.Private != 0:
		return nil, nil
	}
	return objects, f.text(f.Names[n.Name])
}

func isProperty(n *syntax.Node) bool { return n.Kind == syntax.Member || n.Kind == syntax.Index }

func (f *frame) evalAssign(n *syntax.Node) (v value) {
	target := f.At(f.Unparen(n.A))
	if !isProperty(target) {
		if n.Op == syntax.OpNone {
			v = f.eval(n.B)
		} else {
			v = f.operate(n.Op, f.eval(n.A), n.B)
		}
		f.assign(n.A, v)
		return v
	}
	objects, keys := f.reference(target)
	if n.Op == syntax.OpNone {
		v = f.eval(n.B)
	} else {
		v = f.operate(n.Op, f.read(objects, keys), n.B)
	}
	f.store(objects, keys, v)
	return v
}

// assign gives v to a variable, a property or a pattern.
func (f *frame) assign(target syntax.Ref, v value) {
	switch n := f.At(f.Unparen(target)); n.Kind {
	case syntax.Ident:
		f.writeName(f.Unparen(target), v)
	case syntax.Member, syntax.Index:
		objects, keys := f.reference(n)
		f.store(objects, keys, v)
	case syntax.Default:
		f.assign(n.A, f.union(v, f.maybeEval(n.B)))
	case syntax.ObjectPattern:
		for r := n.A; r != 0; r = f.At(r).Next {
			if item := f.At(r); item.Kind == syntax.Rest {
				f.assign(item.A, value{{links: v[:len(v):len(v)]}})
			} else {
				f.assign(item.B, f.read(v, f.key(item.A)))
			}
		}
	case syntax.ArrayPattern:
		for i, r := 0, n.A; r != 0; i, r = i+1, f.At(r).Next {
			if item := f.At(r); item.Kind == syntax.Rest {
				f.assign(item.A, v)
			} else {
				f.assign(r, f.read(v, f.text(strconv.Itoa(i))))
			}
		}
	}
}
