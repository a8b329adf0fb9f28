package emit

import (
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
)

// layout is a region's live items, and how each keeps its mode.
type layout struct {
	statements []statement
	mixed      bool // it has strict code, but cannot be strict itself
	strict     bool // the region has a directive of its own
}

type statement struct {
	plan.Item
	need   need
	guard  guard
	island int32 // the strict function that it is in, if any
}

// need is the mode that a part has to run in.
type need uint8

const (
	eitherMode need = iota
	strictMode
	sloppyMode
)

// guard is how a strict part outside an island stays strict in a sloppy region.
type guard uint8

const (
	unguarded guard = iota
	pushed          // each of its outermost functions gains a directive
	wrapped         // it runs in a strict function of its own
)

// The cost in minified bytes of each way to stay strict.
const (
	directiveCost = len(`"use strict";`)
	islandCost    = len(`!function(){"use strict";}();`)
	liftingCost   = len(`x,x=`)
)

func (e *emitter) layOut() {
	e.layouts = make([]layout, len(e.plan.Regions))
	e.declared, e.crossesRegions = make([]bool, len(e.owners)), make([]bool, len(e.owners))
	for m, live := range e.Live {
		e.usesCallee = e.usesCallee || live && e.plan.Modules[m].Facts.UsesCallee
	}
	needs := make([][3]bool, len(e.layouts))
	var anywhere [3]bool
	for r := range e.layouts {
		if e.regionIsLive(r) {
			needs[r] = e.collectStatements(r)
			anywhere[strictMode] = anywhere[strictMode] || needs[r][strictMode]
			anywhere[sloppyMode] = anywhere[sloppyMode] || needs[r][sloppyMode]
		}
	}
	// Strictness is inherited, so the bundle can be strict only if its factories can.
	allStrict := e.options.Format == Module || !anywhere[sloppyMode]
	e.layouts[0].strict = allStrict && anywhere[strictMode] && e.options.Format != Module
	mixed := false
	for r := range e.layouts {
		l := &e.layouts[r]
		needsIslands := !allStrict && needs[r][strictMode] && (r == 0 || needs[r][sloppyMode])
		l.strict = l.strict || !allStrict && !needsIslands && needs[r][strictMode]
		if l.mixed = needsIslands; l.mixed {
			e.placeFunctions(l, true)
			e.proposeIslands(l)
			mixed = true
		}
	}
	if mixed || len(e.layouts) > 1 {
		e.settleIslands(e.findScopes())
		e.liftTogether()
	}
}

func (e *emitter) collectStatements(region int) (needs [3]bool) {
	l := &e.layouts[region]
	l.statements = make([]statement, 0, len(e.plan.Regions[region].Items))
	for _, item := range e.plan.Regions[region].Items {
		s := statement{Item: item}
		if item.Part >= 0 {
			if !e.shaken.LiveUnits[e.mainUnit(item)] {
				continue
			}
			s.need = e.needOf(item)
		}
		needs[s.need], l.statements = true, append(l.statements, s)
	}
	return needs
}

func (e *emitter) partOf(item plan.Item) *analysis.Part {
	return &e.plan.Modules[item.Module].Facts.Parts[item.Part]
}

func (e *emitter) mainUnit(item plan.Item) int32 {
	return e.plan.Places[item.Module].FirstUnit + e.partOf(item).Units.From
}

func (e *emitter) needOf(item plan.Item) need {
	facts, part := e.plan.Modules[item.Module].Facts, e.partOf(item)
	functions, _ := e.functionsThatMatter(item)
	switch {
	case facts.Enclosure != analysis.Flat && (facts.Strict || facts.Enclosure == analysis.Eval && e.options.Format != Module):
		return eitherMode // it has its own directive, or stands outside the bundle
	case facts.Enclosure < analysis.Sealed && functions == 0 && !e.ownCodeMatters(item):
		return eitherMode
	case part.Strict:
		return strictMode
	}
	return sloppyMode
}

// ownCodeMatters reports whether the mode makes a difference to a part's code outside functions.
func (e *emitter) ownCodeMatters(item plan.Item) bool {
	part := e.partOf(item)
	if !part.ModeMatters || part.OnlyWrites && e.shaken.SameInBothModes[e.mainUnit(item)] {
		return false
	}
	if !part.OnlyWrites || part.PropertyWrites > 8 {
		return true
	}
	// A write to a property no longer counts once it is a write to a variable.
	facts, place, remaining := e.plan.Modules[item.Module].Facts, &e.plan.Places[item.Module], part.PropertyWrites
	for i := part.Refs.From; i < part.Refs.To; i++ {
		ref, rewrite := &facts.Refs[i], &e.shaken.Rewrites[place.FirstRef+i]
		isProperty := ref.Steps > 0 || ref.Binding == analysis.BindModuleExports
		if isProperty && ref.Use == analysis.UseWrite && ref.Flags&analysis.Nested == 0 && rewrite.Steps == ref.Steps && facts.Enclosure == analysis.Flat &&
			!facts.ModuleEscapes && e.printedSymbol(rewrite.Symbol) == rewrite.Symbol {
			remaining--
		}
	}
	return remaining > 0
}

// functionsThatMatter counts a part's outermost functions to which the mode makes a difference.
func (e *emitter) functionsThatMatter(item plan.Item) (count int, takeDirectives bool) {
	part, takeDirectives := e.partOf(item), true
	for _, f := range e.plan.Modules[item.Module].Facts.Outermost[part.Outermost.From:part.Outermost.To] {
		if f.ModeMatters || e.usesCallee { // f.caller shows a function's mode, whatever its code
			count, takeDirectives = count+1, takeDirectives && f.BodyStart != 0
		}
	}
	return count, takeDirectives
}

// placeFunctions moves each function declaration that may become an assignment to before its first use.
func (e *emitter) placeFunctions(l *layout, all bool) {
	type move struct {
		before int32
		statement
	}
	moves := map[int32][]move{}
	l.statements = slices.DeleteFunc(l.statements, func(s statement) bool {
		if s.Part < 0 || e.partOf(s.Item).Kind != analysis.PartFunction || !all && !e.becomesAssignment(s.Item) {
			return false
		}
		facts := e.plan.Modules[s.Module].Facts
		binding := &facts.Bindings[e.partOf(s.Item).Binding]
		before := int32(sort.Search(len(facts.Parts), func(i int) bool { return facts.Parts[i].Time > binding.FirstUse })) - 1
		if binding.Writes > 1 || len(facts.ES.Exports) > 0 {
			before = -1
		}
		if before > s.Part {
			return false
		}
		moves[s.Module] = append(moves[s.Module], move{before, s})
		return true
	})
	if len(moves) == 0 {
		return
	}
	for _, list := range moves {
		slices.SortStableFunc(list, func(a, b move) int { return int(a.before - b.before) })
	}
	// A function goes right after the last statement of its module that comes before the part that needs it.
	next, upcoming := make([]int32, len(l.statements)), map[int32]int32{}
	for i, s := range slices.Backward(l.statements) {
		part, ok := upcoming[s.Module]
		if next[i] = part; !ok {
			next[i] = int32(len(e.plan.Modules[s.Module].Facts.Parts))
		}
		if s.Part >= 0 {
			upcoming[s.Module] = s.Part
		}
	}
	placed := make([]statement, 0, len(l.statements)+2*len(moves))
	for i, s := range l.statements {
		placed = append(placed, s)
		if list := moves[s.Module]; len(list) > 0 && s.Part >= plan.Prologue {
			for ; len(list) > 0 && list[0].before <= next[i]; list = list[1:] {
				placed = append(placed, list[0].statement)
			}
			moves[s.Module] = list
		}
	}
	l.statements = placed
}

// becomesAssignment reports whether a function declaration cannot stay one: it is renamed and its old
// name can be seen, or it shares its name, which the top level of an ES module does not allow.
func (e *emitter) becomesAssignment(item plan.Item) bool {
	facts, part := e.plan.Modules[item.Module].Facts, e.partOf(item)
	binding := &facts.Bindings[part.Binding]
	if binding.Redeclared && e.options.Format == Module {
		return true
	}
	return e.names[e.plan.Symbol(item.Module, part.Binding)] != binding.Name && (binding.NameSeen || e.usesCallee)
}
