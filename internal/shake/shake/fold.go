package shake

import (
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// folder removes from live code the branches that cannot run, so that their references mark nothing:
//
//	export const DEBUG = false                 // a.js
//	function f() { if (DEBUG) trace(state) }   // b.js, which becomes: if (false) {}
//
// A test is decided if each location that it reads holds one primitive from the earliest time at which it can
// be evaluated (constants.go). That time comes after the write, so the variable is neither in its temporal
// dead zone nor still undefined.
//
// A decision is revoked as soon as live code turns out to have an assignment to one of those locations that
// may or may not run:
//
//	let isOn = false; function enable() { isOn = true }
//
// Revoking one only marks more, so the order in which units are visited makes no difference.
type folder struct {
	marker *marker
	tests  *testEvaluator

	decisions  []*decision
	dependents map[*model.Location][]*decision
	foldsOver  map[int32]int // by reference: how many folds it is inside
	revoked    []*decision   // their references have yet to be marked
}

// decision is the folds of one branch.
type decision struct {
	module    *model.Module
	unit      int32
	folds     []Fold
	isRevoked bool
}

func newFolder(k *marker) *folder {
	return &folder{marker: k, tests: newTestEvaluator(k.world), dependents: map[*model.Location][]*decision{}, foldsOver: map[int32]int{}}
}

// decide folds a branch in live code, if its test is decided.
func (c *folder) decide(module *model.Module, index int32) {
	branch := &module.Facts.Branches[index]
	c.tests.read = c.tests.read[:0]
	folds := foldsFor(index, branch, c.tests.evaluate(module, branch.Term))
	if len(folds) == 0 {
		return
	}
	d := &decision{module: module, unit: module.FirstUnit + branch.Unit, folds: folds}
	c.decisions = append(c.decisions, d)
	for _, l := range c.tests.read {
		c.dependents[l] = append(c.dependents[l], d)
		c.marker.useWriters(l)
	}
	for _, fold := range folds {
		refs := fold.In(module.Facts).Refs
		for ref := module.FirstRef + refs.From; ref < module.FirstRef+refs.To; ref++ {
			c.foldsOver[ref]++
			c.marker.result.Rewrites[ref].Form = plan.AsWritten
		}
	}
}

func foldsFor(index int32, branch *analysis.Branch, test analysis.Answer) (folds []Fold) {
	holds, isKnown := test.Holds(branch.TestsNullish)
	if !isKnown {
		return nil
	}
	outcome := Outcome{Holds: holds}
	if value, isPrimitive := test.Primitive(); isPrimitive {
		outcome.Exact = &value
	}
	dead := analysis.IfTrue
	if outcome.Holds {
		dead = analysis.IfFalse
	}
	if arm := &branch.Arms[dead]; arm.Exists() {
		folds = append(folds, Fold{index, dead, arm.Stub, outcome})
	}
	if literal := testLiteral(test, branch.TruthOnly); literal != "" && branch.Arms[analysis.Test].Exists() {
		folds = append(folds, Fold{index, analysis.Test, literal, outcome})
	}
	return folds
}

// testLiteral returns the text for a test, or "" if it stays. A number or a string may be longer than a name.
func testLiteral(test analysis.Answer, truthOnly bool) string {
	switch value, isPrimitive := test.Primitive(); {
	case truthOnly && test.HasNoEffects():
		truthy, _ := test.Holds(false)
		return strconv.FormatBool(truthy)
	case !isPrimitive:
	case value.Type == constant.Undefined:
		return "void 0"
	case value.Type == constant.Null, value.Type == constant.Boolean:
		return value.Key()
	}
	return ""
}

// isFolded reports whether a reference is in code that is folded away.
func (c *folder) isFolded(ref int32) bool { return len(c.foldsOver) > 0 && c.foldsOver[ref] > 0 }

// assigned is told of each write in live code.
func (c *folder) assigned(l *model.Location, r accessPath) {
	isInModel := !r.conditional && (r.declares || !l.Volatile)
	if isInModel || c.tests.reassigned[l] {
		return
	}
	c.tests.reassigned[l] = true
	for _, d := range c.dependents[l] {
		if !d.isRevoked {
			d.isRevoked, c.revoked = true, append(c.revoked, d)
		}
	}
}

// restore marks the references of a decision that was revoked.
func (c *folder) restore(d *decision) {
	c.marker.chains.visit(d.unit)
	for _, fold := range d.folds {
		refs := fold.In(d.module.Facts).Refs
		for i := refs.From; i < refs.To; i++ {
			c.foldsOver[d.module.FirstRef+i]--
			if !c.isFolded(d.module.FirstRef + i) {
				c.marker.rewriter.reference(d.module, i)
			}
		}
	}
}

func (c *folder) finish() {
	folds := map[int32][]Fold{}
	for _, d := range slices.DeleteFunc(c.decisions, func(d *decision) bool { return d.isRevoked }) {
		folds[d.unit] = append(folds[d.unit], d.folds...)
	}
	c.marker.result.Folds = folds
}
