package analysis

import (
	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/syntax"
)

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

// test walks an expression of which only the truth matters.
func (w *walker) test(r syntax.Ref) folded { return w.partly(r, needsTruth) }

// partly walks an expression of which less than the whole value is needed. An object goes no further then.
func (w *walker) partly(r syntax.Ref, needed need) folded {
	w.at.operand, w.at.need = w.tree.Unparen(r), needed
	return w.expression(r, UseTest)
}

func (w *walker) unary(r syntax.Ref) folded {
	switch n := &w.nodes[r]; n.Op {
	case syntax.OpNot:
		return w.folder.not(w.test(n.A))
	case syntax.OpTypeof:
		value, replaced := w.folder.typeOfParameter(r)
		seesHostNames := w.dialect.inScript || w.dialect.module && w.dialect.forNode
		if seesHostNames && w.unparen(n.A).Kind == syntax.Ident {
			w.references.hostName(w.tree.Unparen(n.A))
		}
		if !replaced {
			w.expression(n.A, UseTest)
		}
		return value
	case syntax.OpVoid:
		w.expression(n.A, UseTest)
	case syntax.OpDelete:
		w.delete(r)
	default:
		operand := w.expression(n.A, UseValue)
		if operand.node == 0 {
			w.parts.block(n.Start) // its valueOf runs
		}
	}
	return folded{}
}

func (w *walker) delete(r syntax.Ref) {
	n := &w.nodes[r]
	operand := w.tree.Unparen(n.A)
	thisBecomesVariable := w.at.receiver == 0 || w.lower.On() && w.at.sloppyReceiver != bind.NoScope
	switch kind := w.nodes[operand].Kind; {
	case kind == syntax.Ident:
		w.references.deleteName(r, operand)
	case kind == syntax.This && thisBecomesVariable: // which could not be deleted
		w.facts.edit(n.Start, n.End, "true")
		w.notes.replace(r, NodeUnknown, 0)
	default:
		w.expression(n.A, UseDelete)
	}
	w.parts.block(n.Start)
}

func (w *walker) binary(n *syntax.Node) folded {
	// Neither a === b nor a == null converts an object, so neither runs its code.
	isStrict := n.Op == syntax.OpStrictEq || n.Op == syntax.OpStrictNe
	isLoose := n.Op == syntax.OpLooseEq || n.Op == syntax.OpLooseNe
	testsNull := isLoose && (w.nodes[n.A].Kind == syntax.Null || w.nodes[n.B].Kind == syntax.Null)
	use := UseValue
	if isStrict || testsNull {
		use = UseTest
	}
	operand := func(r, other syntax.Ref) folded {
		if w.isOwnModule(r, other) {
			w.references.ownModule(r)
			return folded{}
		}
		return w.expression(r, use)
	}
	left := operand(n.A, n.B)
	right := operand(n.B, n.A)
	if left.node == 0 || right.node == 0 {
		if !isStrict {
			w.parts.block(n.Start)
		}
		return folded{}
	}
	result := w.folder.compare(n.Op, left, right)
	if result.truth == unknown {
		w.parts.block(n.Start)
	}
	return result
}

func (w *walker) logical(r syntax.Ref, use Use) folded {
	n := &w.nodes[r]
	leftNeed, rightNeed := needsOfOperands(n.Op, w.at.needOf(r))
	operand := func(r syntax.Ref, needed need) folded {
		if needed == needsValue {
			return w.expression(r, passedOn(use))
		}
		return w.partly(r, needed)
	}
	marks := refMarks{test: w.choices.mark()}
	left := operand(n.A, leftNeed)
	switch w.folder.takesRight(n.Op, left) {
	case truthy:
		right := operand(n.B, rightNeed)
		right.derived = right.derived || left.derived
		return right
	case falsy:
		w.folder.dropExpression(n.B)
		return left
	}
	lazy := w.at.mayNotRun("branch")
	marks.first = w.choices.mark()
	operand(n.B, rightNeed)
	w.choices.addLogical(n, marks, leftNeed)
	w.at.lazy = lazy
	return folded{}
}

// needsOfOperands returns what is needed of a and b in a && b, a || b or a ?? b, given what is needed of that.
func needsOfOperands(op syntax.Op, result need) (left, right need) {
	switch {
	case op == syntax.OpNullish:
		return needsValue, result
	case result >= needsTruth, op == syntax.OpOr && result == needsFalsyValue:
		return needsTruth, result
	case op == syntax.OpAnd:
		return needsFalsyValue, result
	}
	return needsValue, result
}

func (w *walker) conditional(n *syntax.Node, use Use) folded {
	marks := refMarks{test: w.choices.mark()}
	test := w.test(n.A)
	if outcome := w.folder.decide(test); outcome != unknown {
		taken, dead := takenAndDead(n, outcome)
		w.folder.dropExpression(dead)
		value := w.expression(taken, passedOn(use))
		value.derived = value.derived || test.derived
		return value
	}
	lazy := w.at.mayNotRun("branch")
	marks.first = w.choices.mark()
	w.expression(n.B, passedOn(use))
	marks.second = w.choices.mark()
	w.expression(n.C, passedOn(use))
	w.choices.addBranches(n, marks)
	w.at.lazy = lazy
	return folded{}
}

// takenAndDead sorts the branches of an If or a Conditional by the outcome of its test.
func takenAndDead(n *syntax.Node, outcome truth) (taken, dead syntax.Ref) {
	if outcome == truthy {
		return n.B, n.C
	}
	return n.C, n.B
}
