package layout

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/live"
)

// The cost in minified bytes of each way to stay strict.
const (
	directiveCost = len(`"use strict";`)
	islandCost    = len(`!function(){"use strict";}();`)
	liftingCost   = len(`x,x=`)
)

// islandFinder first gives each strict statement a guard and proposes the longest islands. Once it is
// known what those would lift, it keeps either the island or the guards.
type islandFinder struct {
	code *live.Code
	last StrictIIFE
}

func (f *islandFinder) propose(statements []Statement) {
	for i := range statements {
		if s := &statements[i]; s.needs == strictMode {
			s.StrictBy = f.guardFor(s.Item)
		}
	}
	for start := 0; start < len(statements) && !f.code.NoStrictIIFEs; {
		end := start
		for end < len(statements) && statements[end].needs != sloppyMode && f.canJoin(statements[end].Item) {
			end++
		}
		f.proposeWithin(statements[start:end])
		start = end + 1
	}
}

// proposeWithin proposes an island in a run of statements that could all be in one, if two need it.
func (f *islandFinder) proposeWithin(run []Statement) {
	first, last := 0, len(run)-1
	for first < last && run[first].needs != strictMode {
		first++
	}
	for first < last && run[last].needs != strictMode {
		last--
	}
	if first >= last {
		return
	}
	// It takes in all that comes before, such as prologues, and the rest of its last module. That saves lifting.
	for last+1 < len(run) && run[last+1].Module == run[last].Module {
		last++
	}
	f.last++
	for i := range run[:last+1] {
		run[i].StrictIIFE = f.last
	}
}

func (f *islandFinder) guardFor(item plan.Item) StrictBy {
	functions, part := functionsThatShowMode(f.code, item), f.code.Part(item)
	if functions.someRefuseDirective || ownCodeShowsMode(f.code, item) {
		return OwnIIFE
	}
	wrapsWithoutLifting := part.Kind == analysis.PartExpression || part.Kind == analysis.PartDeclarator && part.Binding != 0
	if wrapsWithoutLifting && functions.count*directiveCost > islandCost+directiveCost {
		return OwnIIFE
	}
	return Directives
}

// canJoin reports whether all that an item declares could be lifted.
func (f *islandFinder) canJoin(item plan.Item) bool {
	if item.Kind != plan.RunPart {
		readsFactoryThis := item.Kind == plan.RunPrologue && f.code.Places[item.Module].Factory
		return !readsFactoryThis
	}
	// Sloppy code may declare what is no assignment without its keyword: for (var a = 1 in b);
	part := f.code.Part(item)
	if !part.Strict && part.VarKeywords.To > part.VarKeywords.From {
		return false
	}
	joins := !part.Disposes() && !f.code.Facts(item.Module).AwaitsAtTopLevel()
	f.code.EachDeclared(item, func(symbol plan.Symbol) {
		// As a var it would no longer throw: const a = 1; a = 2, or f(b); let b
		binding := f.code.Binding(symbol)
		if binding.Kind.Lexical() && (binding.ConstWrite || f.code.Shaken.ReadEarly[symbol]) {
			joins = false
		}
	})
	return joins
}

// keepWorthwhile keeps the islands that cost less than guarding their statements one by one.
func (f *islandFinder) keepWorthwhile(regions []Region, lifting *lifting) {
	savings := make([]int, f.last+1)
	eachInIsland(regions, func(s *Statement) {
		if s.Kind != plan.RunPart {
			return
		}
		switch s.StrictBy {
		case Directives:
			savings[s.StrictIIFE] += functionsThatShowMode(f.code, s.Item).count * directiveCost
		case OwnIIFE:
			savings[s.StrictIIFE] += islandCost
		}
		f.code.EachDeclared(s.Item, func(symbol plan.Symbol) {
			if lifting.leavesIsland[symbol] {
				savings[s.StrictIIFE] -= liftingCost
			}
		})
	})
	eachInIsland(regions, func(s *Statement) {
		if savings[s.StrictIIFE] > islandCost {
			s.StrictBy = Inherited
		} else {
			s.StrictIIFE = NoStrictIIFE
		}
	})
}

func eachInIsland(regions []Region, visit func(*Statement)) {
	for r := range regions {
		for i := range regions[r].Statements {
			if s := &regions[r].Statements[i]; s.StrictIIFE != NoStrictIIFE {
				visit(s)
			}
		}
	}
}
