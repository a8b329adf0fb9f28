package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// inlinable is an IIFE whose body can become the top level.
type inlinable struct {
	invocation
	isUMD bool // it is the factory of a UMD header, which is called only if exports is an object
}

// iifeIn matches a module's only statement if it is an IIFE that can be inlined:
//
//	(function (process) { (function () { ... }).call(this) }).call(this, require('_process'))
//	(function (root, factory) { typeof exports == 'object' ? factory(exports) : ... })(this, function (exports) { ... })
func (t *topLevel) iifeIn(expression syntax.Ref, sole bool) (inlinable, bool) {
	if !sole || !t.assumed.mayInline {
		return inlinable{}, false
	}
	call := t.unparen(expression)
	if call.Kind == syntax.Unary && (call.Op == syntax.OpNot || call.Op == syntax.OpVoid) {
		call = t.unparen(call.A)
	}
	iife, ok := t.invocationOf(call)
	if !ok || call.Flags&syntax.Pure != 0 {
		return inlinable{}, false
	}
	if factory, ok := t.umdFactory(iife); ok && t.isPlainIIFE(factory) {
		return inlinable{factory, true}, true
	}
	return inlinable{iife, false}, t.isPlainIIFE(iife)
}

// inline walks an IIFE's body as the top level. Its parameters become bindings, and its arguments parts.
func (t *topLevel) inline(iife inlinable) {
	t.assumed.inlined = true
	t.assumed.foldedExports = t.assumed.foldedExports || iife.isUMD
	function, outer := &t.nodes[iife.function], t.at.scope
	// The arguments belong to the outer scope, so they are walked before the parameters are declared.
	passed := t.iifeArguments(iife.invocation)
	t.variables.enterAsTopLevel(t.scopes.ScopeOf(iife.function))
	for _, argument := range passed {
		t.bindParameter(argument)
	}
	t.blockContents(&t.nodes[function.C])
	t.at.scope = outer
}

// passedArgument is the part that gives a parameter its value.
type passedArgument struct {
	param    syntax.Ref
	part     int32
	injected string // the global that it stands for
}

func (t *topLevel) iifeArguments(iife invocation) (passed []passedArgument) {
	param := t.nodes[iife.function].B
	for a := iife.arguments; a != 0; param, a = t.nodes[param].Next, t.nodes[a].Next {
		forwarded := t.forwarding.forward(iife, param, a)
		if forwarded {
			continue
		}
		kind := PartExpression
		if param != 0 {
			kind = PartValue
			passed = append(passed, passedArgument{param, int32(len(t.facts.Parts)), t.injectedGlobal(iife, param, a)})
		}
		t.parts.begin(kind, a, t.nodes[a].Start, t.nodes[a].End)
		t.walk.expression(a, UseValue)
		t.parts.end()
	}
	return passed
}

// shim is a parameter of browserify's IIFE whose value comes from a require.
type shim struct {
	part  int32
	param syntax.Ref
}

func (t *topLevel) bindParameter(argument passedArgument) {
	v, part := t.variables.of(argument.param), &t.facts.Parts[argument.part]
	binding := &t.facts.Bindings[v.binding]
	binding.Part, binding.Writes, binding.FirstWrite = argument.part, 1, t.parts.clock
	part.Binding, v.injected = v.binding, argument.injected
	requires := part.Sites.To > part.Sites.From
	if v.injected != "" && requires {
		v.shim = shimRoot(t.facts.Sites[part.Sites.From].Specifier)
		t.shims = append(t.shims, shim{argument.part, argument.param})
	}
	part.Injected = v.injected == "global" && !requires
}

// dropUnusedShims drops the injected requires whose every use a define has replaced or made dead.
func (t *topLevel) dropUnusedShims() {
	for _, s := range t.shims {
		t.facts.Parts[s.part].Dropped = t.folder.usedUserDefine && !t.variables.of(s.param).used
	}
}

// umdFactory returns the call factory(exports, require('a'), ...) that a UMD header makes under CommonJS.
func (t *topLevel) umdFactory(header invocation) (invocation, bool) {
	f := &t.nodes[header.function]
	if !t.assumed.keepsModule || !t.assumed.keepsExports || !isPlainFunction(f) {
		return invocation{}, false
	}
	factory, param := t.factoryArgument(header)
	if factory == 0 || t.hidesOuterName(header.function, param) {
		return invocation{}, false
	}
	call := t.commonJSBranch(f.C)
	if call.Kind != syntax.Call || call.Flags&syntax.Optional != 0 || t.variableOf(t.tree.Unparen(call.A)) != param {
		return invocation{}, false
	}
	for a := call.B; a != 0; a = t.nodes[a].Next {
		if t.variableOf(a) != bind.Exports && !t.isRequireCall(&t.nodes[a]) {
			return invocation{}, false
		}
	}
	return invocation{function: factory, arguments: call.B}, true
}

// factoryArgument returns the one function that a header is given, and the parameter that holds it.
// Every other argument must be the global object. If not, the factory is 0.
func (c *code) factoryArgument(header invocation) (factory syntax.Ref, param bind.VariableID) {
	params := c.nodes[header.function].B
	if c.count(params) != c.count(header.arguments) {
		return 0, bind.Global
	}
	for p, a := params, header.arguments; p != 0; p, a = c.nodes[p].Next, c.nodes[a].Next {
		switch {
		case isFunctionExpression(c.unparen(a)) && factory == 0:
			factory, param = c.tree.Unparen(a), c.variableOf(p)
		case !c.findsGlobalObject(a) || c.variableOf(p) == param:
			return 0, bind.Global
		}
	}
	return factory, param
}

// hidesOuterName reports whether a header declares its factory again, or the name of a binding such as exports.
func (t *topLevel) hidesOuterName(header syntax.Ref, factory bind.VariableID) bool {
	for _, d := range t.scopes.DeclaredIn(t.scopes.ScopeOf(header)) {
		hidden := t.scopes.Variables[d.Variable].Shadows
		if t.variables.byID[hidden].binding != 0 || d.Variable == factory && d.Kind != KindParam {
			return true
		}
	}
	return false
}

// commonJSBranch follows the tests of a UMD header to the one expression that it evaluates.
func (t *topLevel) commonJSBranch(r syntax.Ref) *syntax.Node {
	for {
		switch n := t.unparen(r); n.Kind {
		case syntax.Block:
			r = t.soleStatement(n.A)
		case syntax.ExprStmt:
			r = n.A
		case syntax.If, syntax.Conditional:
			if !t.holdsInCommonJS(n.A) {
				return &t.nodes[0]
			}
			r = n.B
		default:
			return n
		}
	}
}

// holdsInCommonJS matches typeof exports === 'object' && typeof module !== 'undefined' and the like.
func (t *topLevel) holdsInCommonJS(r syntax.Ref) bool {
	n := t.unparen(r)
	if n.Kind == syntax.Logical && n.Op == syntax.OpAnd {
		return t.holdsInCommonJS(n.A) && t.holdsInCommonJS(n.B)
	}
	if n.Kind != syntax.Binary {
		return false
	}
	left, leftKnown := t.stringInCommonJS(n.A)
	right, rightKnown := t.stringInCommonJS(n.B)
	holds, known := constant.Compare(n.Op, constant.OfString(left), constant.OfString(right))
	return leftKnown && rightKnown && known && holds
}

// stringInCommonJS returns the value of a string, or of typeof require, module or exports.
func (t *topLevel) stringInCommonJS(r syntax.Ref) (text string, known bool) {
	n := t.unparen(r)
	if n.Kind == syntax.String {
		return t.tree.StringValue(t.tree.Unparen(r)), true
	}
	if n.Kind == syntax.Unary && n.Op == syntax.OpTypeof {
		text = t.assumed.typeOf(t.variableOf(n.A))
	}
	return text, text != ""
}
