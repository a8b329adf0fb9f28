// Package mergefuncs merges the copies of a function that compilers put in each module:
//
//	function _classCallCheck(a, b) { … }   // a.js
//	function _classCallCheck(a, b) { … }   // b.js, which now calls the one of a.js
//
// Two helpers (shake.Helper) are duplicates if their declarations have the same text, in the same mode, with
// the same edits, and each reference in them has become the same variable. They would then be the same code in
// the same scope of the output, so they differ in nothing but their identity and their properties. A helper
// cannot reach those but through its variable. So if all that live code does with the later one is to call it,
// it can call the earlier one, which has its value by then.
//
// This is no part of package shake, since it reads the text of functions that never run while the
// bundle loads. Shaking is kept across edits of those (package rebuild).
package mergefuncs

import (
	"slices"
	"sort"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/shake"
)

// Merges leads from each helper that goes to its earlier duplicate.
type Merges map[plan.Symbol]plan.Symbol

const (
	// maxRounds is how deep helpers that call helpers are merged: _createClass, _defineProperties, _toPropertyKey, …
	maxRounds = 6
	// maxCandidates limits how many earlier helpers with the same text a helper is compared with.
	maxCandidates = 8
)

type finder struct {
	plan   *plan.Plan
	shaken *shake.Result
	merges Merges
}

// Find returns the merges that are possible.
func Find(p *plan.Plan, shaken *shake.Result) Merges {
	f := finder{p, shaken, Merges{}}
	groups := f.groupByText()
	for range maxRounds {
		before := len(f.merges)
		for i := range groups {
			groups[i] = f.mergeWithin(groups[i])
		}
		if len(f.merges) == before {
			break
		}
	}
	return f.merges
}

// groupByText returns the helpers that share their text with another.
func (f *finder) groupByText() (groups [][]shake.Helper) {
	helpers := f.shaken.Helpers
	firstWith, groupOf := make(map[string]int, len(helpers)), map[int]int{}
	for i, helper := range helpers {
		facts, part := f.partOf(helper)
		text := facts.Tree.Source[part.Start:part.End]
		first, isRepeated := firstWith[text]
		switch {
		case !isRepeated:
			firstWith[text] = i
			continue
		case strings.Contains(text, "`"): // each tagged template has an array of its own
			continue
		}
		if _, hasGroup := groupOf[first]; !hasGroup {
			groupOf[first], groups = len(groups), append(groups, []shake.Helper{helpers[first]})
		}
		groups[groupOf[first]] = append(groups[groupOf[first]], helper)
	}
	return groups
}

// mergeWithin returns the helpers of a group that stay.
func (f *finder) mergeWithin(group []shake.Helper) (staying []shake.Helper) {
	for _, later := range group {
		original := slices.IndexFunc(staying[:min(len(staying), maxCandidates)], func(earlier shake.Helper) bool { return f.canReplace(earlier, later) })
		if original >= 0 {
			f.merges[later.Symbol] = staying[original].Symbol
		} else {
			staying = append(staying, later)
		}
	}
	return staying
}

func (f *finder) partOf(h shake.Helper) (*analysis.Module, *analysis.Part) {
	facts := f.plan.Modules[h.Module].Facts
	return facts, &facts.Parts[h.Part]
}

func (f *finder) canReplace(earlier, later shake.Helper) bool {
	home := f.plan.Places[earlier.Module].Region
	isVisible := home == plan.BundleRegion || home == f.plan.Places[later.Module].Region
	if !later.OnlyCalled || !isVisible || earlier.FunctionIndex != later.FunctionIndex {
		return false
	}
	a, aIsPlain := f.outputOf(earlier)
	b, bIsPlain := f.outputOf(later)
	return aIsPlain && bIsPlain && a.mode == b.mode && slices.Equal(a.edits, b.edits) && slices.Equal(a.mentions, b.mentions)
}

// output is all that makes the code of a helper, besides its text. Offsets count from the start of that.
type output struct {
	mode     mode
	edits    []analysis.Edit
	mentions []mention
}

// mode includes the annotation before a function, which a minifier would apply to the calls of its duplicate.
type mode struct{ isStrict, isAnnotated bool }

// mention is a reference in a helper. Its end tells the two readings of ns.x apart, which both become x:
//
//	import * as ns from './m'       // a.js, where it stands for ns.x
//	import { x as ns } from './m'   // b.js, where it stands for ns alone
type mention struct {
	start, end int32
	shake.Rewrite
}

// itself stands in a mention for the helper's own variable.
const itself plan.Symbol = -1

// outputOf reports false for a helper whose function has a folded branch, or a reference that is not to a
// variable of the output.
func (f *finder) outputOf(h shake.Helper) (out output, isPlain bool) {
	facts, part := f.partOf(h)
	place := &f.plan.Places[h.Module]
	function := facts.Tree.At(part.Node)
	if part.Kind == analysis.PartDeclarator {
		function = facts.Tree.At(function.B)
	}
	out.mode = mode{part.Strict, function.Flags&syntax.Pure != 0}
	first := sort.Search(len(facts.Edits), func(i int) bool { return facts.Edits[i].Start >= part.Start })
	for _, e := range facts.Edits[first:] {
		if e.Start >= part.End {
			break
		}
		out.edits = append(out.edits, analysis.Edit{Start: e.Start - part.Start, End: e.End - part.Start, Text: e.Text})
	}
	for _, fold := range f.shaken.Folds[place.FirstUnit+part.Units.From] {
		tested := facts.Branches[fold.Branch].Arms[analysis.Test].Refs
		onlyPicks := tested.From < tested.To && facts.Refs[tested.From].Flags&analysis.Nested == 0
		if !onlyPicks {
			return output{}, false
		}
	}
	for i := part.Refs.From; i < part.Refs.To; i++ {
		ref, rewrite := &facts.Refs[i], f.shaken.Rewrites[place.FirstRef+i]
		if ref.Flags&analysis.Nested == 0 {
			continue // it has only helped to pick the function
		}
		if !rewrite.HasSymbol() {
			return output{}, false
		}
		rewrite.Symbol = f.merges.Final(rewrite.Symbol)
		if rewrite.Symbol == h.Symbol {
			rewrite.Symbol = itself
		}
		out.mentions = append(out.mentions, mention{ref.Start - part.Start, ref.End - part.Start, rewrite})
	}
	return out, true
}

// Final returns the helper that is called in the place of a symbol, which may be that symbol.
func (m Merges) Final(symbol plan.Symbol) plan.Symbol {
	for {
		original, isMerged := m[symbol]
		if !isMerged {
			return symbol
		}
		symbol = original
	}
}

// Apply returns what is left after the merges. It does not change shaken.
func (m Merges) Apply(p *plan.Plan, shaken *shake.Result) *shake.Result {
	if len(m) == 0 {
		return shaken
	}
	merged := *shaken
	merged.Shared = map[plan.Symbol]bool{}
	for symbol := range m {
		merged.Shared[m.Final(symbol)] = true
	}
	merged.LiveUnits, merged.LiveSymbols, merged.Rewrites = slices.Clone(shaken.LiveUnits), slices.Clone(shaken.LiveSymbols), slices.Clone(shaken.Rewrites)
	for _, h := range shaken.Helpers {
		if _, goes := m[h.Symbol]; goes {
			unit := p.Places[h.Module].FirstUnit + p.Modules[h.Module].Facts.Parts[h.Part].Units.From
			merged.LiveUnits[unit], merged.LiveSymbols[h.Symbol] = false, false
		}
	}
	for i := range merged.Rewrites {
		if rewrite := &merged.Rewrites[i]; rewrite.HasSymbol() && !merged.LiveSymbols[rewrite.Symbol] {
			rewrite.Symbol = m.Final(rewrite.Symbol)
		}
	}
	return &merged
}
