package analysis

import "github.com/packflat/packflat/internal/syntax"

func (w *walker) functionDeclaration(n *syntax.Node) {
	name := w.nodes[n.A].Name
	if v := &w.variables[w.names[name].variable]; v.kind == KindBlockFunction {
		w.modeMatters(false)
		w.Functions[w.function].Irregular = true
		if w.function == 0 && !w.strict && n.Flags&(syntax.Async|syntax.Generator) == 0 {
			// In let f; { function f() {} } it stays in its block only while the let keeps its name.
			w.enclose(Scoped, "block-function", n.Start)
		}
		if v.repeats > 0 { // strict code allows only one, and the last is the one that counts
			v.repeats--
			w.rewrite(w.nodes[n.A].Start, w.nodes[n.A].End, w.freshName("unused"))
		}
		if n.Flags&hoistedFromBlock != 0 {
			w.copyOutOfBlock(n, name)
		}
	}
	w.identifier(n.A, UseWrite, Declares)
	w.functionBody(n)
}

// enterFunction starts the context of a function, a class field or a static block.
func (w *walker) enterFunction(arrow bool) (outer context) {
	outer = w.context
	w.function = int32(len(w.Functions))
	w.Functions = append(w.Functions, Function{Unit: w.unit})
	if !arrow {
		w.receiver, w.strictReceiver = w.function, true
	}
	w.lazy = "function"
	return outer
}

// functionBody walks a function of any kind. It returns the function's first parameter variable.
func (w *walker) functionBody(n *syntax.Node) (firstParam int32) {
	body, sizeLimit, outerSize := &w.nodes[n.C], w.sizeLimit(n), w.expressions
	w.expressions = 0
	firstFunction := len(w.Functions)
	outer := w.enterFunction(n.Kind == syntax.Arrow)
	n.Name = syntax.Name(w.function)
	if outer.function == 0 && !w.ownMode {
		f := Outermost{}
		if body.Kind == syntax.Block && n.Flags&syntax.SimpleParams != 0 {
			f.BodyStart = body.Start + 1
		}
		w.Outermost = append(w.Outermost, f)
		w.outermost = int32(len(w.Outermost))
	}
	w.strict = n.Flags&syntax.Strict != 0
	if n.Kind != syntax.Arrow {
		w.strictReceiver = w.strict
	}
	w.ownMode = w.ownMode || n.Flags&syntax.HasDirective != 0

	mark, self := w.openScope(), int32(0)
	if n.Kind == syntax.Func && n.A != 0 {
		self = w.declare(w.nodes[n.A].Name, KindSelf, w.nodes[n.A].Start, false)
		w.identifier(n.A, UseDeclare, Declares)
		w.openScope()
	}
	outerArguments := w.names[syntax.NameArguments].variable
	if n.Kind != syntax.Arrow {
		w.names[syntax.NameArguments].variable = 0
	}
	firstParam = int32(len(w.variables))
	w.parameters(n)
	params := int32(len(w.variables))

	if body.Kind == syntax.Block {
		if n.Flags&syntax.SimpleParams == 0 {
			w.openScope() // function (get = () => x) { var x } has two of x
		}
		w.declareBody(body.A, firstParam, false)
		for id := params; id < int32(len(w.variables)); id++ {
			if v := &w.variables[id]; v.shadows >= firstParam || v.name == syntax.NameArguments {
				w.Functions[w.function].Irregular = true
			}
		}
		w.beginSloppy(body.Start+1, body.A)
		if n.Kind != syntax.Arrow {
			w.startArgumentsVariable()
		}
		w.statements(body.A)
		w.endSloppy()
	} else {
		w.expression(n.C, UseValue)
	}

	if w.expressions > sizeLimit || len(w.Functions)-firstFunction > maxInnerFunctions || n.Flags&(syntax.Async|syntax.Generator) != 0 {
		n.Flags |= notInterpreted
	}
	w.expressions = outerSize
	facts := &w.Functions[w.function]
	for p := n.B; p != 0 && w.nodes[p].Kind != syntax.Default && w.nodes[p].Kind != syntax.Rest; p = w.nodes[p].Next {
		facts.Length++
	}
	facts.Replacing = n.Kind == syntax.FuncDecl && !facts.UsesThis && !facts.UsesArguments && w.isReplacing(n, firstParam, params)
	if self != 0 && w.variables[self].used {
		facts.Self = self
	}
	if facts.UsesArguments && !w.strict && n.Flags&syntax.SimpleParams != 0 {
		w.checkAliasedArguments(n, firstParam, params)
	}
	w.closeScope(mark)
	w.names[syntax.NameArguments].variable = outerArguments
	w.context = outer
	return firstParam
}

func (w *walker) parameters(n *syntax.Node) {
	distinct := len(w.variables)
	for p := n.B; p != 0; p = w.nodes[p].Next {
		w.declareTarget(p, KindParam, false)
		distinct++
	}
	repeats := n.Flags&syntax.SimpleParams != 0 && len(w.variables) < distinct
	for _, param := range w.injecting {
		w.variables[w.names[param.name].variable].injected = param.global
	}
	w.injecting = nil
	for p := n.B; p != 0; p = w.nodes[p].Next {
		if repeats && w.repeatedLater(p) {
			w.modeMatters(false)
			w.Functions[w.function].Irregular = true
			w.rewrite(w.nodes[p].Start, w.nodes[p].End, w.freshName("unused"))
			continue
		}
		w.target(p, UseWrite, Declares, 0)
	}
}

// repeatedLater reports whether a later parameter has the same name, as sloppy code allows.
func (w *walker) repeatedLater(p syntax.Ref) bool {
	for later := w.nodes[p].Next; later != 0; later = w.nodes[later].Next {
		if w.nodes[later].Kind == syntax.Ident && w.nodes[later].Name == w.nodes[p].Name {
			return true
		}
	}
	return false
}

// checkAliasedArguments looks for a sloppy function in which a = 1 changes arguments[0].
func (w *walker) checkAliasedArguments(n *syntax.Node, from, to int32) {
	for id := from; id < to; id++ {
		if w.variables[id].writes > 1 {
			w.Functions[w.function].Irregular = true
			w.problem(n.Start, false, "this function assigns to its parameter `"+w.tree.Names[w.variables[id].name]+
				"` and uses `arguments`, which no longer follows the parameters in strict code")
			return
		}
	}
}

func (w *walker) class(n *syntax.Node) {
	outer, mark := w.context, w.openScope()
	w.strict, w.ownMode = true, true
	n.Name = syntax.Name(len(w.Classes))
	w.Classes = append(w.Classes, Class{Unit: w.unit})
	self := int32(0)
	if n.A != 0 {
		state := &w.names[w.nodes[n.A].Name]
		flags, topLevel := state.flags, n.Kind == syntax.ClassDecl && w.variables[state.variable].binding != 0
		self = w.declare(w.nodes[n.A].Name, KindClass, w.nodes[n.A].Start, false)
		if topLevel {
			state.flags = flags // the inner name of a top-level class hides only that class
		}
		w.variables[self].writes = 1
		if n.Kind == syntax.Class {
			w.identifier(n.A, UseDeclare, Declares)
		}
	}
	w.optional(n.B, UseValue)
	w.block(n.Start)
	for m := n.C; m != 0; m = w.nodes[m].Next {
		member := &w.nodes[m]
		if member.Kind == syntax.StaticBlock {
			inClass, blockMark := w.enterFunction(false), w.openScope()
			w.declareBody(member.A, int32(len(w.variables)), false)
			w.statements(member.A)
			w.closeScope(blockMark)
			w.context = inClass
			continue
		}
		w.key(member.A)
		switch {
		case member.Op != syntax.OpField:
			if w.nodes[member.A].Name == syntax.NameConstructor {
				w.runsAtLoad = &w.nodes[member.B]
			}
			w.functionBody(&w.nodes[member.B])
		case member.B != 0:
			inClass := w.enterFunction(false)
			w.expression(member.B, UseValue)
			w.context = inClass
			if member.End == w.nodes[member.B].End {
				w.guardEnd(member)
			}
		}
	}
	if self != 0 && w.variables[self].used {
		w.Classes[n.Name].Self = self
	}
	w.closeScope(mark)
	w.context = outer
}

func (w *walker) key(r syntax.Ref) {
	switch n := &w.nodes[r]; n.Kind {
	case syntax.ComputedKey:
		w.expression(n.A, UseValue)
		w.block(n.Start)
	case syntax.String, syntax.Number:
		w.literal(r)
	}
}
