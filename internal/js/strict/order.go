package strict

import "github.com/packflat/packflat/internal/js/syntax"

// place is where a node is in the tree.
type place struct {
	parent syntax.Ref
	last   syntax.Ref // of the list that the node is in
}

// mayPrecede reports whether a call, which gives an object, may have succeeded on the way to the node later.
// In each of these it has not:
//
//	if (a) call(); else later
//	if (a) { call(); return } later
//	switch (a) { case 1: call(); break; default: later }
//	try { call() } catch (error) { later }
//	a && call() || later
func (c *Converter) mayPrecede(call syntax.Ref, later *syntax.Node) bool {
	if c.tree.At(call).End > later.Start {
		return false
	}
	if c.places == nil {
		c.findPlaces()
	}
	containsLater := func(r syntax.Ref) bool {
		return r != 0 && c.tree.At(r).Start <= later.Start && later.End <= c.tree.At(r).End
	}
	var jump *syntax.Node // that leaves the code so far
	isTruthy, isLast := true, true
	for child, r := call, c.places[call].parent; r != 0; child, r = r, c.places[r].parent {
		n := c.tree.At(r)
		if containsLater(r) {
			isOtherArm := (n.Kind == syntax.If || n.Kind == syntax.Conditional) && child == n.B
			isSkipped := n.Kind == syntax.Logical && n.Op != syntax.OpAnd && isTruthy
			isFallback := n.Kind == syntax.Try && child == n.A && containsLater(n.B) && isLast
			runsAnyway := n.Kind == syntax.Try && (containsLater(n.C) || jump != nil && jump.Kind == syntax.Throw)
			return runsAnyway || jump == nil && !isOtherArm && !isSkipped && !isFallback
		}
		isTruthy = isTruthy && (n.Kind == syntax.Paren || n.Kind == syntax.Logical && child == n.B)
		if n.Kind == syntax.Block || n.Kind == syntax.Case {
			last := c.tree.At(c.places[child].last)
			isLast = isLast && (c.tree.At(child).Next == 0 || c.tree.At(c.tree.At(child).Next) == last && last.Kind == syntax.Return)
			if jump == nil && isJump(last) {
				jump = last
			}
		} else if isJump(n) {
			jump = n
		}
		if jump != nil && mayStop(jump, n) {
			jump = nil
		}
	}
	return true
}

func isJump(n *syntax.Node) bool { return n.Kind >= syntax.Return && n.Kind <= syntax.Continue }

// mayStop reports whether the code after n may run although a jump inside it has been taken.
func mayStop(jump, n *syntax.Node) bool {
	switch n.Kind {
	case syntax.Func, syntax.FuncDecl, syntax.Arrow:
		return true
	case syntax.Try:
		return jump.Kind == syntax.Throw
	case syntax.For, syntax.ForIn, syntax.ForOf, syntax.While, syntax.DoWhile, syntax.Switch, syntax.Labeled:
		return jump.Kind == syntax.Break || jump.Kind == syntax.Continue
	}
	return false
}

func (c *Converter) findPlaces() {
	c.places = make([]place, len(c.tree.Nodes))
	for open := []syntax.Ref{c.tree.Root}; len(open) > 0; {
		parent := open[len(open)-1]
		open = open[:len(open)-1]
		n := c.tree.At(parent)
		for _, first := range []syntax.Ref{n.A, n.B, n.C} {
			start := len(open)
			for r := first; r != 0; r = c.tree.At(r).Next {
				open = append(open, r)
			}
			for _, r := range open[start:] {
				c.places[r] = place{parent, open[len(open)-1]}
			}
		}
	}
}
