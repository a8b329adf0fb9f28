package plan

import (
	"github.com/packflat/packflat/internal/analysis"
)

// Bet is a require that is blocked only by the lookup of the function that it is passed to:
//
//	var runtime = require('./runtime'); var lib = runtime.toESM(require('lib'))
//
// To splice the module above the part is to swap its load with that lookup. That changes nothing if the
// lookup runs no code of its own, cannot throw, and finds the same before and after. Only the model of
// the whole bundle can tell, and that needs a plan. So a plan can take it for granted, to be checked.
type Bet struct{ Module, Site int32 }

// Betting returns the same plan with some of its OpenBets taken. It is right only if they all hold.
func (p *Plan) Betting(bets []Bet) *Plan {
	taken := make(map[Bet]bool, len(bets))
	for _, bet := range bets {
		taken[bet] = true
	}
	return build(p.order, taken)
}

// isWorthBetting reports whether a site's lookup is in the exports of a hoisted module that knows
// nothing of its host, as one of helpers does. A bet that is lost costs time, and that on
// app.use(require('./routes')) nearly always would be.
func (s *splicer) isWorthBetting(from int32, site *analysis.Site) bool {
	if !site.HasLookup() {
		return false
	}
	module := &s.plan.Modules[from]
	facts := module.Facts
	binding := facts.Refs[site.Lookup].Binding
	if !facts.Constant(binding) || facts.Bindings[binding].Part < 0 {
		return false
	}
	sites := facts.Parts[facts.Bindings[binding].Part].Sites
	if sites.To != sites.From+1 {
		return false
	}
	source := module.Targets[sites.From].Module
	return !s.staysCall(source) && !s.plan.Modules[source].Facts.UsesHostGlobals()
}
