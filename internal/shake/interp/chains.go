package interp

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/shake/model"
)

// link is the state of an optional chain after some of its links.
type link struct {
	value, this model.Value
	isSkipped   bool // a ?. has found null or undefined, which skips the rest of the chain
}

// chain evaluates an optional chain up to the link r.
func (e *evaluator) chain(r syntax.Ref) link {
	n := e.tree.At(r)
	if n.Kind == analysis.NodeRef {
		e.at(n)
		return e.chainOfKeys(int32(n.A))
	}
	if n.Kind != syntax.Member && n.Kind != syntax.Index && n.Kind != syntax.Call {
		value, this := e.callee(r)
		return link{value: value, this: this}
	}
	e.tx.spend(1)
	before := e.chain(n.A)
	if n.Flags&syntax.Optional != 0 {
		e.engine.mustBeDecided(before.value) // Object.entries?.(o)
		before.isSkipped = before.isSkipped || before.value.Nullish()
	}
	switch {
	case before.isSkipped:
		return link{isSkipped: true}
	case n.Kind == syntax.Call:
		return link{value: e.apply(n, before.value, before.this, e.list(n.B))}
	}
	return link{value: e.objects.get(before.value, e.keyOf(n)), this: before.value}
}

// chainOfKeys evaluates a reference that starts a chain. Any of its keys may follow a ?., so it bails out wherever
// that differs from a dot: on null and undefined, and on what an engine may lack.
//
//	const natives = { entries: Object.entries }, call = natives.entries?.call
func (e *evaluator) chainOfKeys(index int32) link {
	e.tx.spend(1)
	ref := &e.module.Facts.Refs[index]
	last := link{value: e.read(e.rootOf(ref))}
	for step := range int(ref.Steps) {
		e.engine.mustBeDecided(last.value)
		last = link{value: e.read(e.stepOf(last.value, index, step)), this: last.value}
	}
	return last
}
