package shake

import (
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// cutter takes out of live code the branches that cannot run, so that their references mark nothing:
//
//	export const DEBUG = false                 // a.js
//	function f() { if (DEBUG) trace(state) }   // b.js, which becomes: if (false) {}
//
// A test is decided if each location that it reads holds one primitive from the earliest time at which
// it can be evaluated (constants.go). That time comes after the write, so there is no dead zone and no
// var that is still undefined.
//
// A decision is taken back as soon as live code turns out to have an assignment to one of those
// locations that may or may not run:
//
//	let isOn = false; function enable() { isOn = true }
//
// To take one back only marks more, so the order in which units are visited makes no difference.
type cutter struct {
	marker *marker
	tester *tester

	decisions []*decision
	reliant   map[*model.Location][]*decision
	cutsOver  map[int32]int // by reference: how many cuts it is inside
	revoked   []*decision   // their references have yet to be marked
}

// decision is what is cut of one choice.
type decision struct {
	module    *model.Module
	unit      int32
	cuts      []Fold
	isRevoked bool
}

func newCutter(k *marker) *cutter {
	return &cutter{marker: k, tester: newTester(k.world), reliant: map[*model.Location][]*decision{}, cutsOver: map[int32]int{}}
}

// decide cuts what it can of a choice in live code.
func (c *cutter) decide(module *model.Module, index int32) {
	choice := &module.Facts.Branches[index]
	c.tester.read = c.tester.read[:0]
	cuts := cutsFor(index, choice, c.tester.evaluate(module, choice.Term))
	if len(cuts) == 0 {
		return
	}
	d := &decision{module: module, unit: module.FirstUnit + choice.Unit, cuts: cuts}
	c.decisions = append(c.decisions, d)
	for _, l := range c.tester.read {
		c.reliant[l] = append(c.reliant[l], d)
		c.marker.passOver(l)
	}
	for _, cut := range cuts {
		refs := cut.In(module.Facts).Refs
		for ref := module.FirstRef + refs.From; ref < module.FirstRef+refs.To; ref++ {
			c.cutsOver[ref]++
			c.marker.result.Rewrites[ref].Form = plan.AsWritten
		}
	}
}

func cutsFor(index int32, choice *analysis.Branch, test analysis.Answer) (cuts []Fold) {
	holds, isKnown := test.Holds(choice.TestsNullish)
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
	if branch := &choice.Arms[dead]; branch.Exists() {
		cuts = append(cuts, Fold{index, dead, branch.Stub, outcome})
	}
	if literal := spellTest(test, choice.TruthOnly); literal != "" && choice.Arms[analysis.Test].Exists() {
		cuts = append(cuts, Fold{index, analysis.Test, literal, outcome})
	}
	return cuts
}

// spellTest returns the text for a test, or "" if it stays. A number or a string may be longer than a name.
func spellTest(test analysis.Answer, truthOnly bool) string {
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

// hides reports whether a reference is in code that is cut.
func (c *cutter) hides(ref int32) bool { return len(c.cutsOver) > 0 && c.cutsOver[ref] > 0 }

// assigned is told of each write in live code.
func (c *cutter) assigned(l *model.Location, r route) {
	isInModel := !r.conditional && (r.declares || !l.Volatile)
	if isInModel || c.tester.reassigned[l] {
		return
	}
	c.tester.reassigned[l] = true
	for _, d := range c.reliant[l] {
		if !d.isRevoked {
			d.isRevoked, c.revoked = true, append(c.revoked, d)
		}
	}
}

// restore marks the references of a decision that was taken back.
func (c *cutter) restore(d *decision) {
	c.marker.chains.visit(d.unit)
	for _, cut := range d.cuts {
		refs := cut.In(d.module.Facts).Refs
		for i := refs.From; i < refs.To; i++ {
			c.cutsOver[d.module.FirstRef+i]--
			if !c.hides(d.module.FirstRef + i) {
				c.marker.rewriter.reference(d.module, i)
			}
		}
	}
}

func (c *cutter) finish() {
	cuts := map[int32][]Fold{}
	for _, d := range slices.DeleteFunc(c.decisions, func(d *decision) bool { return d.isRevoked }) {
		cuts[d.unit] = append(cuts[d.unit], d.cuts...)
	}
	c.marker.result.Folds = cuts
}
