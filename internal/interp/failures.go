package interp

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/syntax"
)

// maxFailures is how often a function is tried that has never been run to its end.
const maxFailures = 4

// failures remembers the functions that parts have called in vain. To give up in the middle of a part
// is slow, and a polyfill library calls one such function in each of its hundreds of modules.
type failures map[*model.Closure]failureRecord

type failureRecord struct {
	count     int
	last      *GiveUp
	succeeded bool
}

// foresee looks at a part that is a call. It returns what is called, and why the part would have to be
// given up if that is plain already.
func (f failures) foresee(e *evaluator, part *analysis.Part) (*model.Closure, *GiveUp) {
	call := outerCall(e.tree, part)
	if call == nil {
		return nil, nil
	}
	at := Place{e.module.Index, call.Start}
	callee := peek(e, call.A)
	switch {
	case callee.Kind == model.Unknown:
		return nil, &GiveUp{Why: "calls a function that is not known", At: at}
	case callee.Kind != model.Known || callee.Object.Code == nil || isDeclaredPure(callee):
		return nil, nil
	}
	code := callee.Object.Code
	if code.Class == nil && whyNotInvoked(code) != "" {
		return code, &GiveUp{Why: whyNotInvoked(code), At: at}
	}
	if record := f[code]; record.count >= maxFailures && !record.succeeded {
		return code, record.last
	}
	return code, nil
}

func (f failures) record(code *model.Closure, failure *GiveUp) {
	if code == nil {
		return
	}
	record := f[code]
	if failure == nil {
		record.succeeded = true
	} else {
		record.count, record.last = record.count+1, failure
	}
	f[code] = record
}

// peek guesses the value of a callee such as lib.f or (0, lib.f), without evaluating it. It returns
// undefined if it cannot tell.
func peek(e *evaluator, r syntax.Ref) model.Value {
	n := calleeNode(e.tree, r)
	if n.Kind != analysis.NodeRef || n.Next != 0 {
		return model.Undefined
	}
	ref := &e.module.Facts.Refs[n.A]
	l := e.program.Root(e.module, ref)
	if l == nil {
		return model.Anything
	}
	for _, step := range e.module.Facts.Path(ref) {
		o := l.Value.Object
		switch {
		case l.Value.Kind == model.Unknown:
			return model.Anything
		case o == nil || o.Class != model.Ordinary || o.Own(step.Key) == nil:
			return model.Undefined
		}
		l = o.Own(step.Key)
	}
	return l.Value
}

// calleeNode returns the f of f, (f) or (0, f).
func calleeNode(tree *syntax.Tree, r syntax.Ref) *syntax.Node {
	n := tree.At(tree.Unparen(r))
	if n.Kind == syntax.Sequence {
		return tree.At(tree.At(n.A).Next)
	}
	return n
}

// outerCall returns the call in f(...), x = f(...) or var x = f(...), unless it is annotated.
func outerCall(tree *syntax.Tree, part *analysis.Part) *syntax.Node {
	n := tree.At(part.Node)
	if n.Kind == syntax.Declarator || n.Kind == syntax.Assign && n.Op == syntax.OpNone {
		n = tree.At(n.B)
	}
	if n.Kind != syntax.Call && n.Kind != syntax.New || n.Flags&syntax.Pure != 0 {
		return nil
	}
	return n
}
