package shake

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
)

// This file tells what a function does without running it.

// getterPath is what a getter returns, if it does nothing else: a variable and the keys that follow it.
//
//	get: function () { return _index.default }
//	get: function () { return from[key] }
//	get: ((k) => from[k]).bind(null, key)
type getterPath struct {
	root *model.Location
	keys []analysis.Step
}

func (a getterPath) then(key string) getterPath {
	return getterPath{a.root, append(a.keys[:len(a.keys):len(a.keys)], analysis.Step{Key: key})}
}

// plainCode returns the code of a function that is no class, or nil.
func plainCode(v model.Value) *model.Closure {
	if v.Kind != model.Known || v.Object.Code == nil || v.Object.Code.Class != nil {
		return nil
	}
	return v.Object.Code
}

func getterPathOf(w *world, getter model.Value) (getterPath, bool) {
	function, bound := unbind(getter)
	code := plainCode(function)
	if code == nil {
		return getterPath{}, false
	}
	code.Module.MarkInspected(code.Node)
	if code.Node.Flags&(syntax.Async|syntax.Generator) != 0 {
		return getterPath{}, false
	}
	tree, result := &code.Module.Facts.Tree, code.Node.C
	if body := tree.At(result); body.Kind == syntax.Block {
		only := tree.At(body.A)
		if only.Kind != syntax.Return || only.Next != 0 {
			return getterPath{}, false
		}
		result = only.A
	}
	key, ok := boundKeyOf(code, bound)
	if !ok {
		return getterPath{}, false
	}
	return getterPathIn(w, code, key, result)
}

// unbind returns the function that a call of v runs, and the arguments that are bound to it.
func unbind(v model.Value) (function model.Value, bound []model.Value) {
	if v.Kind == model.Known && v.Object.Class == model.BoundFunction {
		return v.Object.Items[0], v.Object.Items[2:]
	}
	return v, nil
}

// boundKey is a getter's one parameter, which is bound to a string. local is 0 if it has no parameter.
type boundKey struct {
	local int32
	text  string
}

func boundKeyOf(code *model.Closure, bound []model.Value) (boundKey, bool) {
	if code.Node.B == 0 {
		return boundKey{}, true
	}
	parameter := code.Module.Facts.Tree.At(code.Node.B)
	if parameter.Kind != syntax.Ident || parameter.Next != 0 || len(bound) == 0 || !bound[0].Is(constant.String) {
		return boundKey{}, false
	}
	return boundKey{int32(parameter.A), bound[0].Text}, true
}

func getterPathIn(w *world, code *model.Closure, bound boundKey, r syntax.Ref) (getterPath, bool) {
	facts := code.Module.Facts
	switch n := facts.Tree.At(r); {
	case n.Kind == analysis.NodeRef:
		ref := &facts.Refs[n.A]
		if root := w.root(code.Module, ref); root.Form == plan.Variable {
			return getterPath{w.variable(root.Symbol), facts.Path(ref)}, true
		}
	case n.Kind == syntax.Ident:
		l := constantLocal(code, int32(n.A))
		return getterPath{root: l}, l != nil
	case n.Kind == syntax.Member && n.Flags&(syntax.Private|syntax.Optional) == 0:
		base, ok := getterPathIn(w, code, bound, n.A)
		return base.then(facts.Tree.Names[n.Name]), ok
	case n.Kind == syntax.Index && n.Flags&syntax.Optional == 0 && facts.Tree.At(n.B).Kind == syntax.Ident:
		base, ok := getterPathIn(w, code, bound, n.A)
		local := int32(facts.Tree.At(n.B).A)
		if local == bound.local {
			return base.then(bound.text), ok
		}
		if key := constantLocal(code, local); key != nil && key.Value.Is(constant.String) {
			return base.then(key.Value.Text), ok
		}
	}
	return getterPath{}, false
}

// constantLocal returns a local around a function, if nothing can change it.
func constantLocal(code *model.Closure, id int32) *model.Location {
	l := code.Scope.Find(id)
	if l == nil || l.MayNotExist || code.Module.Facts.Locals[id].Assigned {
		return nil
	}
	if call := l.Frame.Call; call != nil && call.Arguments != nil { // arguments[0] = 1 can change a parameter
		return nil
	}
	return l
}

// ignoresThis reports whether calling v does the same with any receiver.
func ignoresThis(w *world, v model.Value) bool {
	if v.Kind != model.Known {
		return v.Kind != model.Unknown // the call throws
	}
	if v.Object.Class == model.BoundFunction || interp.IgnoresThis(v.Object) {
		return true
	}
	const maxWrappers = 16
	for range maxWrappers {
		code := plainCode(v)
		if code == nil {
			return false
		}
		if !code.Facts().UsesThis {
			return true
		}
		v = passesThisTo(w, code)
	}
	return false
}

// passesThisTo returns the one function that code gives its this to, if it does nothing else with it:
//
//	function curry(f) { return function () { return f.apply(this, arguments) } }
func passesThisTo(w *world, code *model.Closure) model.Value {
	facts := code.Facts()
	target := constantLocal(code, facts.PassesThisTo)
	if facts.KeepsThis || target == nil || w.patches.ReplacesCall() {
		return model.Anything
	}
	function := target.Value.Object
	if function == nil || len(function.Properties) > 0 {
		return model.Anything
	}
	if !interp.InheritsStandard(function, "call", w.patches) || !interp.InheritsStandard(function, "apply", w.patches) {
		return model.Anything
	}
	return target.Value
}
