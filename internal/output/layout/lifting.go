package layout

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/live"
)

// lifting knows which variables cannot be declared where they are set. Both lists are by symbol.
type lifting struct {
	code *live.Code
	// leavesFactory marks those of a factory that another region mentions, and all of live.Outside.
	leavesFactory []bool
	// leavesIsland marks those that are mentioned both in an island and outside it.
	leavesIsland []bool
}

func newLifting(code *live.Code) *lifting {
	l := &lifting{code: code, leavesFactory: make([]bool, code.SymbolCount()), leavesIsland: make([]bool, code.SymbolCount())}
	for symbol := range code.Outside.DeclaredOutside {
		l.leavesFactory[symbol] = true
	}
	return l
}

// lifts reports whether a statement has to assign to a symbol instead of declaring it.
func (l *lifting) lifts(s *Statement, symbol plan.Symbol) bool {
	return l.leavesFactory[symbol] || s.StrictIIFE != NoStrictIIFE && l.leavesIsland[symbol]
}

// findMentions fills in both lists.
func (l *lifting) findMentions(regions []Region) {
	code := l.code
	seen, firstSeenIn := make([]bool, code.SymbolCount()), make([]StrictIIFE, code.SymbolCount())
	note := func(access plan.Access, region int32, island StrictIIFE) {
		if !access.HasSymbol() || access.Form == plan.Called {
			return // every factory is declared in the bundle's own region
		}
		symbol := code.Variable(access.Symbol)
		if home := code.RegionOf(symbol); home != plan.BundleRegion && home != region {
			l.leavesFactory[symbol] = true
		}
		if !seen[symbol] {
			seen[symbol], firstSeenIn[symbol] = true, island
		} else if firstSeenIn[symbol] != island {
			l.leavesIsland[symbol] = true
		}
	}
	for r := range regions {
		for i := range regions[r].Statements {
			s, region := &regions[r].Statements[i], int32(r)
			eachMention(code, s.Item, func(access plan.Access) { note(access, region, s.StrictIIFE) })
			if s.Kind != plan.RunPrologue {
				continue
			}
			if code.Facts(s.Module).Wrapping != analysis.Unwrapped {
				region = plan.BundleRegion // its require function stands beside its factory
			}
			for _, entry := range code.Modules[s.Module].Table {
				note(code.Exports(entry.Module), region, s.StrictIIFE)
			}
		}
	}
	for _, m := range code.Exported {
		note(code.Exports(m), plan.BundleRegion, NoStrictIIFE)
	}
}

// eachMention visits what an item sets or reads, apart from the modules of a require function.
func eachMention(code *live.Code, item plan.Item, visit func(plan.Access)) {
	m, module := item.Module, &code.Modules[item.Module]
	switch item.Kind {
	case plan.StoreRequire:
		visit(plan.Access{Symbol: code.Temporary(item)})
		visit(code.Exports(module.Targets[item.Site].Module))
	case plan.RunPrologue:
		for binding := analysis.BindRequire; binding < analysis.FirstOwnBinding; binding++ {
			if binding != analysis.BindModuleExports || code.ShowsInitialExports(m) {
				visit(plan.Access{Symbol: code.Symbol(m, binding)})
			}
		}
	case plan.RunPart:
		part := code.Part(item)
		if part.Binding != 0 {
			visit(plan.Access{Symbol: code.Symbol(m, part.Binding)})
		}
		for i := part.Refs.From; i < part.Refs.To; i++ {
			if code.UnitIsLive(m, module.Facts.Refs[i].Unit) {
				visit(code.Rewrite(m, i).Access)
			}
		}
	}
}

// liftTogether handles var {a, b} = x and for (var a, b;;) in an island: they lose their keyword as a
// whole, so all their names are lifted. Other declarations of those names must then not hide them.
func (l *lifting) liftTogether(regions []Region) {
	eachInIsland(regions, func(s *Statement) {
		if s.Kind == plan.RunPart && l.code.Part(s.Item).Binding == 0 {
			l.code.EachDeclared(s.Item, func(symbol plan.Symbol) { l.leavesIsland[symbol] = true })
		}
	})
}
