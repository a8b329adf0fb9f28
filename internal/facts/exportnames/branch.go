package exportnames

import (
	"sort"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// truth is the outcome of a test.
type truth uint8

const (
	unknown truth = iota
	truthy
	falsy
)

func truthOf(holds bool) truth {
	if holds {
		return truthy
	}
	return falsy
}

func (t truth) not() truth { return [...]truth{unknown: unknown, truthy: falsy, falsy: truthy}[t] }

func (f *frame) span(r syntax.Ref) syntax.Span {
	return syntax.Span{Start: f.At(r).Start, End: f.At(r).End}
}

// isDead reports whether the bundle leaves a node out. No dead span lies inside another.
func (mod *module) isDead(r syntax.Ref) bool {
	n := mod.table.Tree.At(r)
	i := sort.Search(len(mod.Dead), func(i int) bool { return mod.Dead[i].End > n.Start })
	return r != 0 && i < len(mod.Dead) && mod.Dead[i].Start <= n.Start && n.End <= mod.Dead[i].End
}

// unusedFunctions returns the declared functions that only dead code mentions:
//
//	function addTools() { exports.debug = ... }
//	if (process.env.NODE_ENV !== 'production') addTools()
func (mod *module) unusedFunctions() map[bind.VariableID]bool {
	if len(mod.Dead) == 0 || len(mod.table.Evals) > 0 {
		return nil
	}
	unused := map[bind.VariableID]bool{}
	for _, mention := range mod.table.References {
		if mention.Role != bind.Declares && mod.table.Variables[mention.Variable].Kind == bind.Function {
			soFar, seen := unused[mention.Variable]
			unused[mention.Variable] = (soFar || !seen) && mod.isDead(mention.Node)
		}
	}
	return unused
}

// fold decides a test if the analysis folded away one of its arms. A missing arm is 0.
func (f *frame) fold(test truth, whenTruthy, whenFalsy syntax.Ref) truth {
	switch {
	case f.module.isDead(whenTruthy):
		return falsy
	case f.module.isDead(whenFalsy):
		return truthy
	}
	return test
}

// test evaluates an expression, and also tells its truth.
func (f *frame) test(r syntax.Ref) (value, truth) {
	f.depth++
	defer func() { f.depth-- }()
	switch n := f.At(f.Unparen(r)); {
	case n.Kind == syntax.Logical:
		return f.logical(n)
	case n.Kind == syntax.Unary && n.Op == syntax.OpNot:
		_, operand := f.test(n.A)
		return nil, operand.not()
	}
	v := f.eval(r)
	if primitive, ok := f.constant(r); ok {
		return v, truthOf(primitive.Truthy())
	}
	if f.commonJSValue(r) != nil {
		return v, truthy
	}
	return v, unknown
}

func (f *frame) logical(n *syntax.Node) (value, truth) {
	left, first := f.test(n.A)
	skips := truthOf(n.Op != syntax.OpAnd) // the truth of a left side that skips the right
	switch {
	case f.isHint(n):
		return f.maybeEval(n.B), falsy
	case n.Op == syntax.OpNullish && f.module.isDead(n.B):
		return left, first
	case first == skips, f.module.isDead(n.B):
		return left, skips
	case n.Op == syntax.OpAnd:
		left = nil // it is no object if it is the result
	}
	outer := f.branch
	f.branch = f.span(n.B)
	right, second := f.test(n.B)
	f.branch = outer
	if n.Op == syntax.OpNullish || first == unknown && second != skips {
		second = unknown
	}
	return f.union(left, right), second
}

// isHint matches the dead code by which compilers tell Node.js the names that a module exports:
//
//	0 && (module.exports = {a, b})
func (f *frame) isHint(n *syntax.Node) bool {
	right := f.At(f.Unparen(n.B))
	setsExports := right.Kind == syntax.Assign && f.At(right.A).Name == syntax.NameExports
	return n.Op == syntax.OpAnd && f.Text(n.A) == "0" && setsExports
}

func (f *frame) conditional(n *syntax.Node) value {
	_, test := f.test(n.A)
	switch f.fold(test, n.B, n.C) {
	case truthy:
		return f.eval(n.B)
	case falsy:
		return f.eval(n.C)
	}
	return f.union(f.maybeEval(n.B), f.maybeEval(n.C))
}

// maybeEval is eval for code that may be skipped.
func (f *frame) maybeEval(r syntax.Ref) value {
	outer := f.branch
	f.branch = f.span(r)
	v := f.eval(r)
	f.branch = outer
	return v
}

// constant evaluates an expression of literals, defines and the types by which a UMD wrapper
// detects CommonJS. That wrapper's other arms would set a global on "this", which here is the exports.
func (f *frame) constant(r syntax.Ref) (constant.Value, bool) {
	r = f.Unparen(r)
	if primitive, defined := f.module.Defined[f.span(r)]; defined {
		return primitive, true
	}
	switch n := f.At(r); n.Kind {
	case syntax.Unary:
		if kind := f.commonJSType(n.A); n.Op == syntax.OpTypeof && kind != "" {
			return constant.OfString(kind), true
		}
		if operand, ok := f.constant(n.A); ok {
			return constant.Unary(n.Op, operand)
		}
	case syntax.Binary:
		a, knownA := f.constant(n.A)
		b, knownB := f.constant(n.B)
		if knownA && knownB && len(a.Text) <= longestName {
			return constant.Binary(n.Op, a, b)
		}
	}
	return constant.OfLiteral(f.Tree, r)
}

// commonJSValue returns what r holds, if r is require, module, exports or module.exports and can
// hold only one object or function.
func (f *frame) commonJSValue(r syntax.Ref) *object {
	r = f.Unparen(r)
	isMember := f.At(r).Kind == syntax.Member && f.At(r).Name == syntax.NameExports
	if isMember {
		r = f.At(r).A
	}
	id := f.module.table.VariableOf(r)
	if id == bind.Global || !f.variable(id).commonJS {
		return nil
	}
	values := f.variable(id).value
	if isMember {
		values = f.get(values, "exports")
	}
	if len(values) != 1 || values[0].kind > function {
		return nil
	}
	return values[0]
}

// commonJSType returns typeof r if r has a commonJSValue, and else "".
func (f *frame) commonJSType(r syntax.Ref) string {
	switch values := f.commonJSValue(r); {
	case values == nil:
		return ""
	case values.kind == function:
		return "function"
	case f.At(f.Unparen(r)).Kind == syntax.Member && f.module.object.exportsReplaced:
		return "" // after module.exports = unknown(), the first exports are still all that we know of
	}
	return "object"
}
