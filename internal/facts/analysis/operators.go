package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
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

// test walks the test of a branch.
func (w *walker) test(r syntax.Ref) outcome {
	mark := w.folder.mark()
	w.partly(r, needsTruth)
	return w.folder.decide(r, false, mark)
}

// partly walks an expression whose value is only tested or discarded, and so does not escape.
func (w *walker) partly(r syntax.Ref, needed need) {
	w.at.operand, w.at.need = w.tree.Unparen(r), needed
	w.expression(r, UseTest)
}

func (w *walker) unary(r syntax.Ref) {
	switch n := &w.nodes[r]; n.Op {
	case syntax.OpNot:
		w.partly(n.A, needsTruth)
	case syntax.OpTypeof:
		replaced := w.folder.typeOfParameter(r)
		seesHostNames := w.dialect.inScript || w.dialect.module && w.dialect.forNode
		if seesHostNames && w.unparen(n.A).Kind == syntax.Ident {
			w.references.hostName(w.tree.Unparen(n.A))
		}
		if !replaced {
			w.expression(n.A, UseTest)
		}
	case syntax.OpVoid:
		w.expression(n.A, UseTest)
	case syntax.OpDelete:
		w.delete(r)
	default:
		w.expression(n.A, UseValue)
		if !w.folder.isPrimitive(n.A) {
			w.parts.noteObservable(n.Start) // its valueOf runs
		}
	}
}

func (w *walker) delete(r syntax.Ref) {
	n := &w.nodes[r]
	operand := w.tree.Unparen(n.A)
	thisBecomesVariable := w.at.receiver == 0 || w.toStrict.On() && w.at.sloppyReceiver != bind.NoScope
	switch kind := w.nodes[operand].Kind; {
	case kind == syntax.Ident:
		w.references.deleteName(r, operand)
	case kind == syntax.This && thisBecomesVariable: // which could not be deleted
		w.facts.edit(n.Start, n.End, "true")
		w.notes.replace(r, NodeUnknown, 0)
	default:
		w.expression(n.A, UseDelete)
	}
	w.parts.noteObservable(n.Start)
}

func (w *walker) binary(n *syntax.Node) {
	// Neither a === b nor a == null converts an object, so neither runs its code.
	isStrict := n.Op == syntax.OpStrictEq || n.Op == syntax.OpStrictNe
	isLoose := n.Op == syntax.OpLooseEq || n.Op == syntax.OpLooseNe
	testsNull := isLoose && (w.nodes[n.A].Kind == syntax.Null || w.nodes[n.B].Kind == syntax.Null)
	use := UseValue
	if isStrict || testsNull {
		use = UseTest
	}
	operand := func(r, other syntax.Ref) {
		if w.isOwnModule(r, other) {
			w.references.ownModule(r)
		} else {
			w.expression(r, use)
		}
	}
	operand(n.A, n.B)
	operand(n.B, n.A)
	comparesPrimitives := constant.IsComparison(n.Op) && w.folder.isPrimitive(n.A) && w.folder.isPrimitive(n.B)
	if !isStrict && !comparesPrimitives {
		w.parts.noteObservable(n.Start)
	}
}

func (w *walker) logical(r syntax.Ref, use Use) {
	n := &w.nodes[r]
	leftNeed, rightNeed := needsOfOperands(n.Op, w.at.needOf(r))
	operand := func(r syntax.Ref, needed need) {
		if needed == needsValue {
			w.expression(r, passedOn(use))
		} else {
			w.partly(r, needed)
		}
	}
	marks, mark := refMarks{test: w.branches.mark()}, w.folder.mark()
	operand(n.A, leftNeed)
	switch left := w.folder.decide(n.A, n.Op == syntax.OpNullish, mark); {
	case left == undecided:
		condition := w.at.mayNotRun("branch")
		marks.first = w.branches.mark()
		operand(n.B, rightNeed)
		w.branches.addLogical(n, marks, leftNeed)
		w.at.condition = condition
	case (left == holds) == (n.Op == syntax.OpAnd):
		operand(n.B, rightNeed)
		w.folder.reduce(r, n.B)
	default:
		w.folder.dropExpression(n.B)
		w.folder.reduce(r, n.A)
	}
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

func (w *walker) conditional(n *syntax.Node, use Use) {
	marks := refMarks{test: w.branches.mark()}
	if test := w.test(n.A); test != undecided {
		taken, dead := takenAndDead(n, test)
		w.folder.dropExpression(dead)
		w.expression(taken, passedOn(use))
		return
	}
	condition := w.at.mayNotRun("branch")
	marks.first = w.branches.mark()
	w.expression(n.B, passedOn(use))
	marks.second = w.branches.mark()
	w.expression(n.C, passedOn(use))
	w.branches.addBranches(n, marks)
	w.at.condition = condition
}

// takenAndDead sorts the branches of an If or a Conditional by the outcome of its test.
func takenAndDead(n *syntax.Node, test outcome) (taken, dead syntax.Ref) {
	if test == holds {
		return n.B, n.C
	}
	return n.C, n.B
}
