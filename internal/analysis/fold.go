package analysis

import "github.com/packflat/packflat/internal/syntax"

// folded is what is known of an expression's value. The expression has no effects if anything is.
type folded struct {
	node  syntax.Ref // a literal or NodeConstant with the value
	truth int8       // else 1 for truthy and -1 for falsy
	// derived says that it comes from a define or from the wrapper's parameters.
	derived bool
}

func truthOf(value, derived bool) folded {
	if value {
		return folded{truth: 1, derived: derived}
	}
	return folded{truth: -1, derived: derived}
}

func (w *walker) constantOf(f folded) Constant {
	switch n := &w.nodes[f.node]; n.Kind {
	case syntax.String:
		return Constant{Type: ConstString, Text: w.tree.StringValue(f.node)}
	case syntax.Number:
		return Constant{Type: ConstNumber, Number: w.tree.NumberValue(f.node)}
	case syntax.True:
		return Constant{Type: ConstBoolean, Number: 1}
	case syntax.False:
		return Constant{Type: ConstBoolean}
	case syntax.Null:
		return Constant{Type: ConstNull}
	case NodeConstant:
		return w.Constants[n.A]
	}
	return Constant{}
}

func (w *walker) truth(f folded) (truth, known bool) {
	if f.node != 0 {
		return w.constantOf(f).truthy(), true
	}
	return f.truth > 0, f.truth != 0
}

// decide returns the outcome of a test if the branch that is not taken may be removed. A function
// keeps its text unless that has to change anyway.
func (w *walker) decide(test folded) (truth, known bool) {
	if w.function != 0 && !test.derived {
		return false, false
	}
	return w.truth(test)
}

// compare applies a comparison to two constants.
func compare(op syntax.Op, a, b Constant) (result, known bool) {
	if a.Type == NotConstant || b.Type == NotConstant || a.Type == ConstObject || b.Type == ConstObject {
		return false, false
	}
	loose := op == syntax.OpLooseEq || op == syntax.OpLooseNe
	switch {
	case op == syntax.OpStrictEq || op == syntax.OpStrictNe || loose && (a.Type == b.Type || a.Type == ConstNull || b.Type == ConstNull):
		return (a == b) == (op == syntax.OpStrictEq || op == syntax.OpLooseEq), true
	case a.Type == ConstString && b.Text == "u" && (op == syntax.OpLt || op == syntax.OpGt):
		// Minifiers write typeof x < "u" for typeof x !== "undefined".
		return op == syntax.OpLt && a.Text < "u" || op == syntax.OpGt && a.Text > "u", true
	}
	return false, false
}

// replace puts a constant's text in the place of r.
func (w *walker) replace(r syntax.Ref, value Constant, text string, flags RefFlags) folded {
	n := &w.nodes[r]
	switch {
	case flags&Shorthand != 0:
		text = w.tree.Text(r) + ": " + text
	case n.Start == w.statementStart && (text[0] == '(' || text[0] == '"'):
		text = "0, " + text // neither a call of the line before nor a directive
	}
	w.edit(n.Start, n.End, text)
	become(n, NodeConstant, int32(len(w.Constants)))
	w.Constants = append(w.Constants, value)
	return folded{node: r, derived: true}
}

// typeOfParameter returns what typeof gives for require, module or exports, if that is certain.
func (w *walker) typeOfParameter(binding int32) string {
	switch {
	case binding == BindRequire && w.attempt.foldModule:
		return "function"
	case binding == BindModule && w.attempt.foldModule, binding == BindExports && w.attempt.foldExports:
		return "object"
	}
	return ""
}

// test walks an expression of which only the truth matters.
func (w *walker) test(r syntax.Ref) folded {
	w.truthOnly = w.tree.Unparen(r)
	return w.expression(r, UseTest)
}

func (w *walker) unary(r syntax.Ref) folded {
	n := &w.nodes[r]
	switch n.Op {
	case syntax.OpNot:
		operand := w.test(n.A)
		if truth, known := w.truth(operand); known {
			return truthOf(!truth, operand.derived)
		}
	case syntax.OpTypeof:
		binding := w.bindingOf(w.tree.Unparen(n.A))
		if text := w.typeOfParameter(binding); text != "" {
			w.foldedExports = w.foldedExports || binding == BindExports
			return w.replace(r, Constant{Type: ConstString, Text: text}, `"`+text+`"`, 0)
		}
		w.expression(n.A, UseTest)
	case syntax.OpVoid:
		w.expression(n.A, UseTest)
	case syntax.OpDelete:
		if operand := w.at(n.A); operand.Kind == syntax.Ident {
			w.deleteName(n, operand)
		} else if operand.Kind == syntax.This && (w.receiver == 0 || w.options.ToStrict && !w.strictReceiver) {
			w.edit(n.Start, n.End, "true") // this may become a variable, which cannot be deleted
			become(n, NodeUnknown, 0)
		} else {
			w.expression(n.A, UseDelete)
		}
		w.block(n.Start)
	default:
		if w.expression(n.A, UseValue).node == 0 {
			w.block(n.Start)
		}
	}
	return folded{}
}

func (w *walker) binary(n *syntax.Node) folded {
	use := UseValue
	strict := n.Op == syntax.OpStrictEq || n.Op == syntax.OpStrictNe
	if strict || (n.Op == syntax.OpLooseEq || n.Op == syntax.OpLooseNe) && (w.nodes[n.A].Kind == syntax.Null || w.nodes[n.B].Kind == syntax.Null) {
		use = UseTest
	}
	left := w.expression(n.A, use)
	right := w.expression(n.B, use)
	if left.node == 0 || right.node == 0 {
		if !strict {
			w.block(n.Start)
		}
		return folded{}
	}
	if result, known := compare(n.Op, w.constantOf(left), w.constantOf(right)); known {
		return truthOf(result, left.derived || right.derived)
	}
	w.block(n.Start)
	return folded{}
}

func (w *walker) logical(r syntax.Ref, use Use) folded {
	n := &w.nodes[r]
	use = passedOn(use)
	operand := func(r syntax.Ref) folded { return w.expression(r, use) }
	if w.truthOnly == r && n.Op != syntax.OpNullish {
		operand = w.test
	}
	var left folded
	if n.Op == syntax.OpAnd {
		left = w.test(n.A) // an object goes no further than the test, since it is truthy
	} else {
		left = operand(n.A)
	}
	truth, known := w.decide(left)
	if n.Op == syntax.OpNullish {
		truth, known = w.constantOf(left).Type != ConstNull, known && left.node != 0
	}
	switch {
	case !known:
		lazy := w.mayNotRun("branch")
		operand(n.B)
		w.lazy = lazy
		return folded{}
	case truth == (n.Op == syntax.OpAnd):
		right := operand(n.B)
		right.derived = right.derived || left.derived
		return right
	}
	w.dropExpression(n.B)
	return left
}

func (w *walker) conditional(n *syntax.Node, use Use) folded {
	test := w.test(n.A)
	if truth, known := w.decide(test); known {
		taken, dead := n.B, n.C
		if !truth {
			taken, dead = dead, taken
		}
		w.dropExpression(dead)
		value := w.expression(taken, passedOn(use))
		value.derived = value.derived || test.derived
		return value
	}
	lazy := w.mayNotRun("branch")
	w.expression(n.B, passedOn(use))
	w.expression(n.C, passedOn(use))
	w.lazy = lazy
	return folded{}
}

// dropExpression replaces an operand that is never evaluated. The operator stays, so that nothing
// about this, names or semicolons changes; a minifier removes it.
func (w *walker) dropExpression(r syntax.Ref) {
	n := &w.nodes[r]
	w.edit(n.Start, n.End, "0")
	w.Dead = append(w.Dead, syntax.Span{Start: n.Start, End: n.End})
	become(n, NodeUnknown, 0)
}
