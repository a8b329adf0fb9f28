package interp

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// maxFailures is how often a function is tried that has never been run to its end.
const maxFailures = 4

// failures remembers the functions whose calls have bailed out. A bailout in the middle of a part is slow, and
// a polyfill library calls one such function in each of its hundreds of modules.
type failures map[*model.Closure]failureRecord

type failureRecord struct {
	count     int
	last      *Bailout
	succeeded bool
}

// predict returns the callee of a part that is a call, and a Bailout if it is clear without running it that
// the call would bail out.
func (f failures) predict(e *evaluator, part *analysis.Part) (*model.Closure, *Bailout) {
	call := outerCall(e.tree, part)
	if call == nil {
		return nil, nil
	}
	at := Place{e.module.Index, call.Start}
	callee := guessCallee(e, call.A)
	code := callee.code
	switch {
	case callee.isUnknown:
		return nil, &Bailout{Why: "calls a function that is not known", At: at}
	case code == nil:
		return nil, nil
	}
	if code.Class == nil && whyNotInvoked(code) != "" {
		return code, &Bailout{Why: whyNotInvoked(code), At: at}
	}
	if record := f[code]; record.count >= maxFailures && !record.succeeded {
		return code, record.last
	}
	return code, nil
}

func (f failures) record(code *model.Closure, failure *Bailout) {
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

// guess is what a callee looks like without being evaluated. It overlooks that unknown code may have
// replaced the function, so it is a reason to bail out and never one to go on.
type guess struct {
	isUnknown bool
	code      *model.Closure // nil if there is no guess, or if a call need not be run to its end
}

// guessCallee looks at a callee such as lib.f or (0, lib.f).
func guessCallee(e *evaluator, r syntax.Ref) guess {
	n := calleeNode(e.tree, r)
	if n.Kind != analysis.NodeRef || n.Next != 0 {
		return guess{}
	}
	ref := &e.module.Facts.Refs[n.A]
	l := e.program.Root(e.module, ref)
	if l == nil {
		return guess{isUnknown: true}
	}
	for _, step := range e.module.Facts.Path(ref) {
		o := l.Value.Object
		if o == nil || o.Class != model.Ordinary || o.Own(step.Key) == nil {
			return guess{isUnknown: l.Value.Kind == model.Unknown}
		}
		l = o.Own(step.Key)
	}
	if l.Value.Kind != model.Known || isDeclaredPure(l.Value) {
		return guess{isUnknown: l.Value.Kind == model.Unknown}
	}
	return guess{code: l.Value.Object.Code}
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
