package analysis

import (
	"slices"

	"github.com/packflat/packflat/internal/syntax"
)

// invocation is a function expression that is called where it stands.
type invocation struct {
	function   *syntax.Node
	arguments  syntax.Ref
	passesThis bool // it is called with .call(this, ...)
}

func (w *walker) invocationOf(call *syntax.Node) (invocation, bool) {
	if call.Kind != syntax.Call {
		return invocation{}, false
	}
	callee := w.at(call.A)
	if callee.Kind == syntax.Member && callee.Name == syntax.NameCall && w.nodes[call.B].Kind == syntax.This {
		function := w.at(callee.A)
		return invocation{function, w.nodes[call.B].Next, true}, function.Kind == syntax.Func || function.Kind == syntax.Arrow
	}
	return invocation{callee, call.B, false}, callee.Kind == syntax.Func || callee.Kind == syntax.Arrow
}

// unwrap walks the body of a wrapper that is a module's only statement as if it were the top level:
//
//	(function (process) { (function () { ... }).call(this) }).call(this, require('_process'))
//	(function (root, factory) { typeof exports == 'object' ? factory(exports) : ... })(this, function (exports) { ... })
func (w *walker) unwrap(expression syntax.Ref) bool {
	call := w.at(expression)
	if call.Kind == syntax.Unary && (call.Op == syntax.OpNot || call.Op == syntax.OpVoid) {
		call = w.at(call.A)
	}
	wrapper, ok := w.invocationOf(call)
	if !ok || call.Flags&syntax.Pure != 0 {
		return false
	}
	if factory, ok := w.umdFactory(wrapper); ok && w.isPlainWrapper(factory) {
		w.foldedExports = true
		wrapper = factory
	} else if !w.isPlainWrapper(wrapper) {
		return false
	}
	w.unwrapped = true
	w.openWrapper(wrapper)
	return true
}

// isPlainWrapper reports whether a call does nothing but bind parameters and run statements.
func (w *walker) isPlainWrapper(wrapper invocation) bool {
	f := wrapper.function
	if f.A != 0 || f.Flags&(syntax.Async|syntax.Generator) != 0 || f.Flags&syntax.SimpleParams == 0 || w.nodes[f.C].Kind != syntax.Block {
		return false
	}
	var seen []syntax.Name
	for p := f.B; p != 0; p = w.nodes[p].Next {
		if slices.Contains(seen, w.nodes[p].Name) || len(seen) > 64 {
			return false
		}
		seen = append(seen, w.nodes[p].Name)
	}
	for a := wrapper.arguments; a != 0; a = w.nodes[a].Next {
		if w.nodes[a].Kind == syntax.Spread {
			return false
		}
	}
	return !w.needsOwnScope(w.nodes[f.C].A, wrapper.passesThis || f.Kind == syntax.Arrow, true)
}

// needsOwnScope reports whether statements use the return, arguments or this of their function.
func (w *walker) needsOwnScope(r syntax.Ref, thisIsOuter, returns bool) bool {
	for ; r != 0; r = w.nodes[r].Next {
		n := &w.nodes[r]
		switch n.Kind {
		case syntax.Func, syntax.FuncDecl:
			continue
		case syntax.Return:
			if returns {
				return true
			}
		case syntax.NewTarget:
			return true
		case syntax.This:
			if !thisIsOuter {
				return true
			}
		case syntax.Ident:
			if n.Name == syntax.NameArguments {
				return true
			}
		}
		inner := returns && n.Kind != syntax.Arrow
		if w.needsOwnScope(n.A, thisIsOuter, inner) || w.needsOwnScope(n.B, thisIsOuter, inner) || w.needsOwnScope(n.C, thisIsOuter, inner) {
			return true
		}
	}
	return false
}

// shim is a parameter of browserify's wrapper whose value comes from a require.
type shim struct{ part, variable int32 }

func (w *walker) openWrapper(wrapper invocation) {
	f := wrapper.function
	// The arguments belong to the outer scope, so they are walked before the parameters are declared.
	type passed struct {
		part     int32
		injected string
	}
	var values []passed
	forwardedFrom := len(w.forwarded)
	param := f.B
	for a, i := wrapper.arguments, 0; a != 0; a, i = w.nodes[a].Next, i+1 {
		value := passed{part: -1}
		if !w.skipForwardedArgument(a, i) {
			value = passed{int32(len(w.Parts)), w.injectedGlobal(wrapper, param, a)}
			kind := PartValue
			if param == 0 {
				kind = PartExpression
			}
			w.beginPart(kind, a, w.nodes[a].Start, w.nodes[a].End)
			w.expression(a, UseValue)
			w.endPart()
		}
		values, param = append(values, value), w.nodes[param].Next
	}

	outer, mark, firstParam := w.context, w.openScope(), int32(len(w.variables))
	w.strict = f.Flags&syntax.Strict != 0
	for p, i := f.B, 0; p != 0; p, i = w.nodes[p].Next, i+1 {
		id := w.declare(w.nodes[p].Name, KindParam, w.nodes[p].Start, true)
		if i >= len(values) || values[i].part < 0 {
			continue
		}
		v, part := &w.variables[id], &w.Parts[values[i].part]
		binding := &w.Bindings[v.binding]
		binding.Part, binding.Writes, binding.Ready = values[i].part, 1, w.clock
		part.Binding, v.injected = v.binding, values[i].injected
		if v.injected != "" && part.Sites.To > part.Sites.From {
			w.shims = append(w.shims, shim{part: values[i].part, variable: id})
		}
		part.Injected = v.injected == "global" && part.Sites.To == part.Sites.From
	}
	w.bindForwardedArguments(forwardedFrom, len(w.forwarded), firstParam, w.count(f.B), 0)
	body := &w.nodes[f.C]
	w.declareBody(body.A, firstParam, true)
	w.topStatements(body.A, body.Start+1, body.End-1)
	w.closeScope(mark)
	w.context = outer
}

// injectedGlobal returns the name of the global that browserify passes as this argument, if it does.
// A minifier may have renamed the parameter, so the argument decides.
func (w *walker) injectedGlobal(wrapper invocation, param, argument syntax.Ref) string {
	if !wrapper.passesThis || param == 0 || w.function != 0 {
		return ""
	}
	switch value := w.at(argument); {
	case w.isRequireCall(value) && w.nodes[value.B].Kind == syntax.String:
		if w.tree.StringValue(value.B) == "_process" || w.nameOf(&w.nodes[param]) == "process" {
			return "process"
		}
	case value.Kind == syntax.Member && w.isRequireCall(w.at(value.A)):
		if name := w.nameOf(value); name == "Buffer" || name == "setImmediate" || name == "clearImmediate" {
			return name
		}
	case value.Kind == syntax.Conditional && w.nodes[value.B].Kind == syntax.Ident && w.nameOf(&w.nodes[value.B]) == "global" && w.findsGlobalObject(argument):
		return "global"
	}
	return ""
}

// findsGlobalObject matches typeof self !== 'undefined' ? self : ... : this, which has no effects.
func (w *walker) findsGlobalObject(r syntax.Ref) bool {
	n := w.at(r)
	if n.Kind != syntax.Conditional {
		return n.Kind == syntax.This || n.Kind == syntax.Object && n.A == 0
	}
	test, value := w.at(n.A), w.at(n.B)
	if test.Kind != syntax.Binary || value.Kind != syntax.Ident {
		return false
	}
	typeOf, text := w.at(test.A), test.B
	if typeOf.Kind == syntax.String {
		typeOf, text = w.at(test.B), test.A
	}
	if typeOf.Kind != syntax.Unary || typeOf.Op != syntax.OpTypeof || w.at(typeOf.A).Kind != syntax.Ident ||
		w.at(typeOf.A).Name != value.Name || w.nodes[text].Kind != syntax.String {
		return false
	}
	guard := w.tree.StringValue(text)
	defined := guard == "undefined" && (test.Op == syntax.OpStrictNe || test.Op == syntax.OpLooseNe) ||
		guard == "u" && test.Op == syntax.OpLt && text == test.B
	return defined && w.findsGlobalObject(n.C)
}

// dropUnusedShims drops the injected requires whose every use a define has replaced or made dead.
func (w *walker) dropUnusedShims() {
	for _, s := range w.shims {
		if w.defined && !w.variables[s.variable].used {
			w.Parts[s.part].Dropped = true
		}
	}
}

// forwardedArgument is an arguments[3] or later that the top level passes to a wrapper, as
// browserify's does. It is a read of the module table only if the wrapper uses it.
type forwardedArgument struct {
	offset             int32
	position           int
	variable, function int32
}

func (w *walker) skipForwardedArgument(r syntax.Ref, position int) bool {
	n := &w.nodes[r]
	if w.attempt.table || w.receiver != 0 || n.Kind != syntax.Index || w.nodes[n.B].Kind != syntax.Number || w.tree.NumberValue(n.B) < 3 {
		return false
	}
	if object := &w.nodes[n.A]; object.Kind != syntax.Ident || object.Name != syntax.NameArguments || w.names[syntax.NameArguments].variable != 0 {
		return false
	}
	w.forwarded = append(w.forwarded, forwardedArgument{offset: n.Start, position: position})
	w.edit(n.Start, n.End, "void 0")
	become(n, NodeUnknown, 0)
	return true
}

func (w *walker) bindForwardedArguments(from, to int, firstParam int32, params int, function int32) {
	for i := from; i < to; i++ {
		f := &w.forwarded[i]
		if f.function = function; f.position < params {
			f.variable = firstParam + int32(f.position)
		}
	}
}

func (w *walker) checkForwardedArguments() {
	for _, f := range w.forwarded {
		if w.variables[f.variable].used || f.function != 0 && w.Functions[f.function].UsesArguments {
			w.enclose(Table, "module-table", f.offset)
		}
	}
}

// umdFactory returns the call factory(exports, require('a'), ...) that a UMD header makes under CommonJS.
func (w *walker) umdFactory(header invocation) (invocation, bool) {
	f := header.function
	if !w.attempt.foldModule || !w.attempt.foldExports || f.A != 0 || f.Flags&(syntax.Async|syntax.Generator) != 0 ||
		f.Flags&syntax.SimpleParams == 0 || w.count(f.B) != w.count(header.arguments) {
		return invocation{}, false
	}
	var factory *syntax.Node
	var factoryName syntax.Name
	for p, a := f.B, header.arguments; p != 0; p, a = w.nodes[p].Next, w.nodes[a].Next {
		switch value := w.at(a); {
		case w.bindingOf(p) != 0:
			return invocation{}, false // it hides require, module or exports
		case (value.Kind == syntax.Func || value.Kind == syntax.Arrow) && factory == nil:
			factory, factoryName = value, w.nodes[p].Name
		case !w.findsGlobalObject(a) || w.nodes[p].Name == factoryName:
			return invocation{}, false
		}
	}
	hides := false
	if w.nodes[f.C].Kind == syntax.Block {
		w.eachHoisted(w.nodes[f.C].A, nil, func(name, _ *syntax.Node) {
			hides = hides || name.Name == factoryName || w.variables[w.names[name.Name].variable].binding != 0
		})
	}
	call := w.commonJSBranch(f.C)
	if hides || factory == nil || call.Kind != syntax.Call || call.Flags&syntax.Optional != 0 || w.at(call.A).Kind != syntax.Ident || w.at(call.A).Name != factoryName {
		return invocation{}, false
	}
	for a := call.B; a != 0; a = w.nodes[a].Next {
		if w.bindingOf(a) != BindExports && !w.isRequireCall(&w.nodes[a]) {
			return invocation{}, false
		}
	}
	return invocation{function: factory, arguments: call.B}, true
}

// commonJSBranch follows the tests of a UMD header to the one expression that it evaluates.
func (w *walker) commonJSBranch(r syntax.Ref) *syntax.Node {
	for {
		switch n := w.at(r); n.Kind {
		case syntax.Block:
			r = w.soleStatement(n.A)
		case syntax.ExprStmt:
			r = n.A
		case syntax.If, syntax.Conditional:
			if !w.holdsInCommonJS(n.A) {
				return &w.nodes[0]
			}
			r = n.B
		default:
			return n
		}
	}
}

// holdsInCommonJS matches typeof exports === 'object' && typeof module !== 'undefined' and the like.
func (w *walker) holdsInCommonJS(r syntax.Ref) bool {
	n := w.at(r)
	if n.Kind == syntax.Logical && n.Op == syntax.OpAnd {
		return w.holdsInCommonJS(n.A) && w.holdsInCommonJS(n.B)
	}
	if n.Kind != syntax.Binary {
		return false
	}
	var sides [2]Constant
	for i, side := range []syntax.Ref{n.A, n.B} {
		if s := w.at(side); s.Kind == syntax.String {
			sides[i] = Constant{Type: ConstString, Text: w.tree.StringValue(w.tree.Unparen(side))}
		} else if s.Kind == syntax.Unary && s.Op == syntax.OpTypeof {
			if text := w.typeOfParameter(w.bindingOf(s.A)); text != "" {
				sides[i] = Constant{Type: ConstString, Text: text}
			}
		}
	}
	result, known := compare(n.Op, sides[0], sides[1])
	return known && result
}
