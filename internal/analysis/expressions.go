package analysis

import "github.com/packflat/packflat/internal/syntax"

// expression walks r, whose value is put to the given use, and returns what is known of that value.
func (w *walker) expression(r syntax.Ref, use Use) folded {
	n := &w.nodes[r]
	w.expressions++
	switch n.Kind {
	case syntax.Ident, syntax.Member, syntax.Index, syntax.This:
		return w.path(r, use, 0)
	case syntax.String, syntax.Number:
		w.literal(r)
		return folded{node: r}
	case syntax.True, syntax.False, syntax.Null:
		return folded{node: r}
	case syntax.Call:
		if w.isRequireCall(n) && !use.Writes() {
			return w.path(r, use, 0)
		}
		w.call(n)
	case syntax.New:
		w.callee(n, UseValue)
		w.list(n.B)
		w.block(n.Start)
	case syntax.Paren:
		return w.expression(n.A, use)
	case syntax.Func, syntax.Arrow:
		w.functionBody(n)
	case syntax.Class:
		w.class(n)
	case syntax.Assign:
		w.assignment(n)
	case syntax.Update:
		w.target(n.A, UseUpdate, 0, 0)
		w.block(n.Start)
	case syntax.Unary:
		return w.unary(r)
	case syntax.Binary:
		return w.binary(n)
	case syntax.Logical:
		return w.logical(r, use)
	case syntax.Conditional:
		return w.conditional(n, use)
	case syntax.Sequence:
		for item := n.A; item != 0; item = w.nodes[item].Next {
			if w.nodes[item].Next != 0 {
				w.expression(item, UseTest)
			} else {
				w.expression(item, passedOn(use))
			}
		}
	case syntax.Object:
		w.object(n)
	case syntax.Array:
		w.list(n.A)
	case syntax.Spread:
		w.expression(n.A, UseValue)
		w.block(n.Start)
	case syntax.Template:
		for item := n.A; item != 0; item = w.nodes[item].Next {
			w.expression(item, UseValue)
			w.block(w.nodes[item].Start)
		}
	case syntax.TaggedTemplate:
		w.callee(n, UseCall)
		w.list(w.nodes[n.B].A)
		w.block(n.Start)
	case syntax.Chain:
		if use == UseDelete {
			w.modeMatters(false)
		}
		lazy := w.lazy
		w.expression(n.A, use)
		w.lazy = lazy
	case syntax.Yield, syntax.Await, syntax.ImportCall:
		if n.Kind == syntax.Await {
			w.await(n)
		}
		w.optional(n.A, UseValue)
		w.optional(n.B, UseValue)
		w.block(n.Start)
	case syntax.NewTarget:
		if w.receiver == 0 {
			w.enclose(Scoped, "new-target", n.Start)
		}
	case syntax.Super:
		w.modeMatters(false) // super.f() passes this
		function := &w.Functions[w.receiver]
		function.UsesThis, function.KeepsThis, function.UsesSuper = true, true, true
	}
	return folded{}
}

// passedOn returns the use of an operand whose value becomes that of an operator, as in (0, a.f)().
func passedOn(use Use) Use {
	switch use {
	case UseCall, UseUnbound:
		return UseUnbound
	case UseTest:
		return UseTest
	}
	return UseValue
}

func (w *walker) list(r syntax.Ref) {
	for ; r != 0; r = w.nodes[r].Next {
		w.expression(r, UseValue)
	}
}

func (w *walker) object(n *syntax.Node) {
	for p := n.A; p != 0; p = w.nodes[p].Next {
		property := &w.nodes[p]
		if property.Kind == syntax.Spread {
			w.expression(p, UseValue)
			continue
		}
		outer, firstRef := w.unit, int32(len(w.Refs))
		if property.Name != 0 {
			w.unit = int32(property.Name)
		}
		w.key(property.A)
		w.method = &w.nodes[property.B]
		if property.Flags&syntax.Shorthand != 0 {
			w.identifier(property.B, UseValue, Shorthand)
		} else {
			w.expression(property.B, UseValue)
		}
		if property.Name != 0 {
			w.Units[w.unit].Refs = Range{firstRef, int32(len(w.Refs))}
		}
		w.unit = outer
	}
}

// isRequireCall matches a call of the module's own require that the required value can stand in for.
// Since require is always a function and takes one argument, these are all the same:
//
//	require('a'), require(('a')), require(`a`), require?.('a'), require('a', true)
func (w *walker) isRequireCall(n *syntax.Node) bool {
	if n.Kind != syntax.Call || w.bindingOf(n.A) != BindRequire || w.constantArgument(n) == 0 {
		return false
	}
	for extra := w.nodes[n.B].Next; extra != 0; extra = w.nodes[extra].Next {
		value := w.at(extra)
		isPrimitive := value.Kind >= syntax.Null && value.Kind <= syntax.String
		if !isPrimitive || value.Flags&syntax.Legacy != 0 {
			return false
		}
	}
	return true
}

// constantArgument returns a call's first argument if that is a string or a number, or else 0.
func (w *walker) constantArgument(call *syntax.Node) syntax.Ref {
	r := w.tree.Unparen(call.B)
	if n := &w.nodes[r]; n.Kind == syntax.String || n.Kind == syntax.Number || n.Kind == syntax.Template && n.A == 0 {
		return r
	}
	return 0
}

// noteKeptRequire records a call of something named require that stays a call. The bundle has to
// hold its module all the same:
//
//	require('a', log()), (require)('a'), function (require) { require('a') }
func (w *walker) noteKeptRequire(call *syntax.Node) {
	argument := w.constantArgument(call)
	if argument == 0 || w.nodes[argument].Kind == syntax.Number {
		return
	}
	site := Site{Specifier: w.tree.StringValue(argument), Offset: call.Start}
	if w.bindingOf(w.tree.Unparen(call.A)) == BindRequire {
		w.KeptCalls = append(w.KeptCalls, site)
	} else {
		w.Shadowed = append(w.Shadowed, site)
	}
}

func (w *walker) call(n *syntax.Node) {
	callee := w.at(n.A)
	if callee.Kind == syntax.Ident {
		if callee.Name == syntax.NameEval && n.Flags&syntax.Optional == 0 {
			w.enclose(Eval, "direct-eval", n.Start)
			w.problem(n.Start, false, "direct eval runs its code as strict code here, and can see the bundle's top-level names")
		}
		if w.nameOf(callee) == w.options.Params[0] {
			w.noteKeptRequire(n)
		}
	}
	if callee.Kind == syntax.Member {
		w.noteDefinition(n, callee)
	}
	wrapper, inPlace := w.invocationOf(n)
	if inPlace && w.receiver == 0 {
		w.wrapperCall(n, wrapper)
	} else {
		w.runsAtLoad = wrapper.function
		w.callee(n, UseCall)
		if n.Flags&syntax.Optional != 0 {
			w.mayNotRun("optional-chain")
		}
		w.notePassedThis(n)
		w.list(n.B)
	}
	w.block(n.Start)
}

// notePassedThis looks for f.apply(this, ...) where f is a variable of a function further out.
func (w *walker) notePassedThis(call *syntax.Node) {
	callee := &w.nodes[call.A]
	if w.nodes[call.B].Kind != syntax.This || w.receiver == 0 || callee.Kind != syntax.Member || callee.Flags&syntax.Private != 0 ||
		callee.Name != syntax.NameApply && callee.Name != syntax.NameCall || w.nodes[callee.A].Kind != syntax.Ident {
		return
	}
	local, function := int32(w.nodes[callee.A].A), &w.Functions[w.receiver]
	if w.variables[local].owner < w.receiver && (function.PassesThisTo == 0 || function.PassesThisTo == local) {
		function.PassesThisTo, w.passedThis = local, call.B
	}
}

// wrapperCall walks a function that is called in place and was not unwrapped.
func (w *walker) wrapperCall(call *syntax.Node, wrapper invocation) {
	if call.Flags&syntax.Optional != 0 || w.nodes[call.A].Flags&syntax.Optional != 0 {
		w.mayNotRun("optional-chain")
	}
	if wrapper.passesThis {
		w.expression(call.B, UseValue)
	}
	from, simple := len(w.forwarded), wrapper.function.Flags&syntax.SimpleParams != 0
	var injected []injectedParameter
	param := wrapper.function.B
	for a, i := wrapper.arguments, 0; a != 0; a, i, param = w.nodes[a].Next, i+1, w.nodes[param].Next {
		simple = simple && w.nodes[a].Kind != syntax.Spread
		if name := w.injectedGlobal(wrapper, param, a); name != "" && simple {
			injected = append(injected, injectedParameter{w.nodes[param].Name, name})
		}
		if !simple || !w.skipForwardedArgument(a, i) {
			w.expression(a, UseValue)
		}
	}
	to, firstRef := len(w.forwarded), len(w.Refs)
	w.injecting, w.runsAtLoad = injected, wrapper.function
	firstParam := w.functionBody(wrapper.function)
	w.noteAnnotation(call, firstRef)
	w.bindForwardedArguments(from, to, firstParam, w.count(wrapper.function.B), int32(wrapper.function.Name))
}

// injectedParameter is a parameter of browserify's wrapper and the global that it stands for.
type injectedParameter struct {
	name   syntax.Name
	global string
}

// callee walks what is called. Reading a standard function such as console.log is inert: a module
// that is required in its arguments is taken not to replace it.
func (w *walker) callee(call *syntax.Node, use Use) {
	blocked, root, firstRef := w.blocked, &w.nodes[call.A], len(w.Refs)
	if root.Kind == syntax.Member {
		root = &w.nodes[root.A]
	}
	standard := w.function == 0 && root.Kind == syntax.Ident && w.names[root.Name].variable == 0 && IsStandardGlobal(w.nameOf(root))
	w.expression(call.A, use)
	if standard {
		w.blocked = blocked
	}
	w.noteAnnotation(call, firstRef)
}

func (w *walker) noteAnnotation(call *syntax.Node, firstRef int) {
	if call.Flags&syntax.Pure != 0 {
		call.Name = syntax.Name(len(w.Callees))
		w.Callees = append(w.Callees, Range{int32(firstRef), int32(len(w.Refs))})
	}
}

func (w *walker) assignment(n *syntax.Node) {
	target := w.at(n.A)
	switch {
	case n.Op == syntax.OpAnd || n.Op == syntax.OpOr || n.Op == syntax.OpNullish:
		w.target(n.A, UseUpdate, 0, n.B)
		lazy := w.mayNotRun("branch")
		w.expression(n.B, UseValue)
		w.lazy = lazy
	case n.Op != syntax.OpNone:
		w.target(n.A, UseUpdate, 0, 0)
		w.block(n.Start)
		w.expression(n.B, UseValue)
	case target.Kind == syntax.ArrayPattern || target.Kind == syntax.ObjectPattern:
		w.expression(n.B, UseValue)
		w.target(n.A, UseWrite, 0, 0)
	default:
		if target.Kind == syntax.Member && w.nodes[target.A].Name == syntax.NamePrototype {
			w.method = &w.nodes[n.B]
		}
		w.target(n.A, UseWrite, 0, n.B)
		w.expression(n.B, UseValue)
		if target.Kind == NodeRef && w.Refs[target.A].Steps == 0 {
			w.Refs[target.A].Time = w.tick() // the write follows its value
		}
	}
	w.block(n.Start)
}

// target walks what a declaration or assignment writes to. value is the expression that is assigned.
func (w *walker) target(r syntax.Ref, use Use, flags RefFlags, value syntax.Ref) {
	n := &w.nodes[r]
	switch n.Kind {
	case syntax.Ident, syntax.Member, syntax.Index, syntax.Paren:
		inner := w.tree.Unparen(r)
		if w.nodes[inner].Kind == syntax.Call {
			w.target(inner, use, flags, value)
			return
		}
		named := n.Kind == syntax.Ident
		w.path(inner, use, flags)
		if w.nodes[inner].Kind == NodeRef && value != 0 {
			w.noteValue(&w.Refs[w.nodes[inner].A], value, named, inner == r)
		} else if named && value != 0 && w.options.ToStrict {
			w.keepGlobalFunctionName(n, value)
		}
	case syntax.Default:
		lazy := w.mayNotRun("default-value")
		w.expression(n.B, UseValue)
		w.lazy = lazy
		w.target(n.A, use, flags, n.B)
	case syntax.Rest:
		w.target(n.A, use, flags, 0)
	case syntax.ArrayPattern, syntax.ObjectPattern:
		w.block(n.Start)
		for item := n.A; item != 0; item = w.nodes[item].Next {
			w.target(item, use, flags&^Shorthand, 0)
		}
	case syntax.Property:
		w.key(n.A)
		if n.Flags&syntax.Shorthand != 0 {
			flags |= Shorthand
		}
		w.target(n.B, use, flags, 0)
	case syntax.Call:
		w.modeMatters(false)
		w.problem(n.Start, true, "a call cannot be assigned to in strict code")
		w.call(n)
	}
}

// noteValue records an assigned value that a rewrite of its target has to take care of.
func (w *walker) noteValue(ref *Ref, value syntax.Ref, named, bare bool) {
	span := syntax.Span{Start: w.nodes[value].Start, End: w.nodes[value].End}
	switch {
	case IsAnonymousFunction(w.tree, value) && named:
		ref.Value, ref.Flags = span, ref.Flags|NamesValue
		if w.at(value).Kind == syntax.Class { // class { static x = this.name }
			w.Bindings[ref.Binding].NameSeen = true
		}
	case IsAnonymousFunction(w.tree, value):
		ref.Value, ref.Flags = span, ref.Flags|UnnamedValue
	case ref.Steps > 0 && ref.Use == UseWrite && bare && w.function == 0 && w.endsInVoid(value):
		ref.Value, ref.Flags = span, ref.Flags|ClearsValue
	}
}

// IsAnonymousFunction reports whether r would take its name from a variable that it is assigned to.
func IsAnonymousFunction(t *syntax.Tree, r syntax.Ref) bool {
	n := t.At(t.Unparen(r))
	return n.Kind == syntax.Arrow || (n.Kind == syntax.Func || n.Kind == syntax.Class) && n.A == 0
}

// endsInVoid matches the rest of exports.a = exports.b = void 0.
func (w *walker) endsInVoid(r syntax.Ref) bool {
	if w.nodes[r].End == w.voidChainEnd {
		return true // an earlier link has looked
	}
	n := &w.nodes[r]
	for links := 0; n.Kind == syntax.Assign && n.Op == syntax.OpNone && links < 1000; links++ {
		n = &w.nodes[n.B]
	}
	if n.Kind == syntax.Unary && n.Op == syntax.OpVoid && w.nodes[n.A].Kind == syntax.Number ||
		n.Kind == syntax.Ident && n.Name == syntax.NameUndefined && w.names[n.Name].variable == 0 {
		w.voidChainEnd = n.End
		return true
	}
	return false
}

func (w *walker) literal(r syntax.Ref) {
	n := &w.nodes[r]
	if n.Flags&syntax.Legacy != 0 {
		w.legacyLiteral(r)
	}
	if w.function == 0 && n.End-n.Start == int32(len(`"__esModule"`)) && w.tree.Source[n.Start+1:n.End-1] == "__esModule" {
		w.MarkedESModule = true
	}
}
