package emit

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
)

// An island is a strict function around a run of statements in a sloppy region. What it declares and
// other code uses is lifted: it is declared at the head of the region, and assigned in the island.

// proposeIslands guards each strict statement by itself, and numbers the runs that could be islands.
func (e *emitter) proposeIslands(l *layout) {
	first, last := -1, -1
	closeRun := func() {
		if first >= 0 && last > first {
			e.islands++
			// A module's prologue goes with its code, which saves lifting its exports object.
			for first > 0 && l.statements[first-1].need == eitherMode && l.statements[first-1].island == 0 && e.canJoinIsland(&l.statements[first-1]) {
				first--
			}
			for last+1 < len(l.statements) && l.statements[last+1].need == eitherMode && l.statements[last+1].Module == l.statements[last].Module && e.canJoinIsland(&l.statements[last+1]) {
				last++
			}
			for i := first; i <= last; i++ {
				l.statements[i].island = e.islands
			}
		}
		first = -1
	}
	for i := range l.statements {
		s := &l.statements[i]
		if s.need == strictMode {
			s.guard = pushed
			if count, takeDirectives := e.functionsThatMatter(s.Item); e.ownCodeMatters(s.Item) || !takeDirectives || count*directiveCost > islandCost+directiveCost && e.canWrap(s) {
				s.guard = wrapped
			}
		}
		switch {
		case s.need == sloppyMode || !e.canJoinIsland(s):
			closeRun()
		case s.need == strictMode:
			if last = i; first < 0 {
				first = i
			}
		}
	}
	closeRun()
}

// canWrap reports whether wrapping a part is as simple as pushing directives into it.
func (e *emitter) canWrap(s *statement) bool {
	part := e.partOf(s.Item)
	return part.Kind == analysis.PartExpression || part.Kind == analysis.PartDeclarator && part.Binding != 0
}

// canJoinIsland reports whether all that a statement declares could be lifted.
func (e *emitter) canJoinIsland(s *statement) bool {
	if s.Part < 0 {
		return s.Part != plan.Prologue || !e.plan.Places[s.Module].Factory
	}
	part, joins := e.partOf(s.Item), true
	if !part.Strict && part.VarKeywords.To > part.VarKeywords.From {
		return false
	}
	e.eachDeclared(s.Item, func(symbol plan.Symbol) {
		// As a var it would lose its dead zone, or could be assigned to.
		if binding := e.binding(symbol); binding.Kind.Lexical() && (binding.ConstWrite || e.shaken.ReadEarly[symbol]) {
			joins = false
		}
	})
	return joins
}

// eachDeclared visits the symbols that a part declares.
func (e *emitter) eachDeclared(item plan.Item, visit func(plan.Symbol)) {
	facts, part := e.plan.Modules[item.Module].Facts, e.partOf(item)
	if part.Binding != 0 {
		visit(e.plan.Symbol(item.Module, part.Binding))
		return
	}
	if part.Kind == analysis.PartDeclarator || part.VarKeywords.To > part.VarKeywords.From {
		for i := part.Refs.From; i < part.Refs.To; i++ {
			if ref := &facts.Refs[i]; ref.Flags&analysis.Declares != 0 {
				visit(e.plan.Symbol(item.Module, ref.Binding))
			}
		}
	}
}

// everywhere is the scope of a symbol that more than one island, or an island and other code, mention.
const everywhere = -1

// findScopes returns the island in which each symbol is mentioned, plus one, and notes those that
// another region than their own mentions.
func (e *emitter) findScopes() []int32 {
	scopes := make([]int32, len(e.owners))
	note := func(access plan.Access, region int, island int32) {
		if access.Form == plan.Absent || access.Form == plan.Called {
			return
		}
		symbol := e.printedSymbol(access.Symbol)
		if home := e.plan.Places[e.owners[symbol]].Region; home != 0 && int(home) != region {
			e.crossesRegions[symbol] = true
		}
		if scopes[symbol] == 0 {
			scopes[symbol] = island + 1
		} else if scopes[symbol] != island+1 {
			scopes[symbol] = everywhere
		}
	}
	for r := range e.layouts {
		for _, s := range e.layouts[r].statements {
			module, place := &e.plan.Modules[s.Module], &e.plan.Places[s.Module]
			switch site, holds := s.Holds(); {
			case holds:
				note(plan.Access{Symbol: e.plan.Symbol(s.Module, module.Facts.Sites[site].Holder)}, r, s.island)
				note(e.plan.Exports(module.Targets[site].Module), r, s.island)
			case s.Part == plan.CallFactory:
			case s.Part == plan.Prologue:
				for b := analysis.BindRequire; b < analysis.FirstOwnBinding; b++ {
					if b != analysis.BindModuleExports || module.Facts.InitialExportsSeen {
						note(plan.Access{Symbol: e.plan.Symbol(s.Module, b)}, r, s.island)
					}
				}
				region := r
				if module.Facts.Enclosure != analysis.Flat {
					region = 0 // its require function stands beside its factory
				}
				for _, entry := range module.Table {
					note(e.plan.Exports(entry.Module), region, s.island)
				}
			default:
				part := e.partOf(s.Item)
				if part.Binding != 0 {
					note(plan.Access{Symbol: e.plan.Symbol(s.Module, part.Binding)}, r, s.island)
				}
				for i := part.Refs.From; i < part.Refs.To; i++ {
					if e.shaken.LiveUnits[place.FirstUnit+module.Facts.Refs[i].Unit] {
						note(e.shaken.Rewrites[place.FirstRef+i].Access, r, s.island)
					}
				}
			}
		}
	}
	for _, m := range e.plan.Exported {
		note(e.plan.Exports(m), 0, 0)
	}
	return scopes
}

// settleIslands keeps the islands that cost less than guarding their statements one by one.
func (e *emitter) settleIslands(scopes []int32) {
	savings := make([]int, e.islands+1)
	e.eachStatement(func(s *statement) {
		switch count, _ := e.functionsThatMatter(s.Item); s.guard {
		case pushed:
			savings[s.island] += count * directiveCost
		case wrapped:
			savings[s.island] += islandCost
		}
		e.eachDeclared(s.Item, func(symbol plan.Symbol) {
			if scopes[symbol] == everywhere {
				savings[s.island] -= liftingCost
			}
		})
	})
	kept := func(island int32) bool { return island != 0 && savings[island] > islandCost }
	for r := range e.layouts {
		for i := range e.layouts[r].statements {
			if s := &e.layouts[r].statements[i]; kept(s.island) {
				s.guard = unguarded
			} else {
				s.island = 0
			}
		}
	}
	e.scopes = scopes
}

func (e *emitter) eachStatement(visit func(*statement)) {
	for r := range e.layouts {
		for i := range e.layouts[r].statements {
			if s := &e.layouts[r].statements[i]; s.Part >= 0 && s.island != 0 {
				visit(s)
			}
		}
	}
}

// mustLift reports whether a statement has to assign to a symbol instead of declaring it.
func (e *emitter) mustLift(s *statement, symbol plan.Symbol) bool {
	return e.crossesRegions[symbol] || s.island != 0 && (e.scopes[symbol] == everywhere || e.partlyLifted[symbol])
}

// liftTogether handles var {a, b} = x and for (var a, b;;) in an island: they lose their keyword as a
// whole, so all their names are lifted. Other declarations of those names must then not hide them.
func (e *emitter) liftTogether() {
	e.partlyLifted = make([]bool, len(e.owners))
	for r := range e.layouts {
		for i := range e.layouts[r].statements {
			if s := &e.layouts[r].statements[i]; s.Part >= 0 && e.partOf(s.Item).Binding == 0 && s.island != 0 {
				e.eachDeclared(s.Item, func(symbol plan.Symbol) { e.partlyLifted[symbol] = true })
			}
		}
	}
}
