package plan

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
)

// Bet is a require that is blocked only by lookups: reads of constant keys, earlier in its part.
//
//	var runtime = require('./runtime'); var lib = runtime.toESM(require('lib'))
//	module.exports = { a: require('./a').default, b: require('./b').default }
//
// To splice the module above the part is to swap its load with those lookups. That changes nothing if
// each runs no code of its own, cannot throw, and finds the same before and after. Only the model of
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

// maxEarlierSites keeps the work on a part small, since each bet goes through all lookups before it.
const maxEarlierSites = 200

// isWorthBetting reports whether each lookup before a site is in the exports of a module that is hoisted,
// or would be by the part's earlier bets, and that knows nothing of its host. A bet that is lost costs
// time, and that on app.use(require('./routes')) nearly always would be.
func (s *splicer) isWorthBetting(from, site int32, earlierBets []int32) bool {
	module := &s.plan.Modules[from]
	facts := module.Facts
	if !facts.Sites[site].AfterLookups || site-facts.Parts[facts.Sites[site].Part].Sites.From > maxEarlierSites {
		return false
	}
	for ref := range facts.LookupsBefore(site) {
		required, isRequired := siteBehind(facts, ref)
		if !isRequired {
			return false
		}
		source := module.Targets[required].Module
		isBetOn := s.staysCall(source) && s.betsOn(from, earlierBets, source)
		if s.staysCall(source) && !isBetOn || s.plan.Modules[source].Facts.UsesHostGlobals() {
			return false
		}
	}
	return true
}

// siteBehind returns the require that a reference starts from, directly or through a constant.
func siteBehind(facts *analysis.Module, ref *analysis.Ref) (site int32, ok bool) {
	if ref.Binding == 0 {
		return ref.Site, true
	}
	if !facts.Constant(ref.Binding) || facts.Bindings[ref.Binding].Part < 0 {
		return 0, false
	}
	sites := facts.Parts[facts.Bindings[ref.Binding].Part].Sites
	return sites.From, sites.To == sites.From+1
}

// onlyAwaitsBets reports whether each of some requires is of a module that one of the bets would hoist,
// after which nothing could tell if it were overtaken.
func (s *splicer) onlyAwaitsBets(from int32, sites, bets []int32) bool {
	targets := s.plan.Modules[from].Targets
	for _, site := range slices.Backward(sites) {
		m := targets[site].Module
		if !s.betsOn(from, bets, m) || !Settled(s.plan.Modules[m].Facts) {
			return false
		}
		if site == bets[len(bets)-1] {
			break // those before it were looked at when it was made
		}
	}
	return true
}

// betsOn reports whether one of some sites of the module from requires m.
func (s *splicer) betsOn(from int32, bets []int32, m int32) bool {
	return slices.ContainsFunc(bets, func(site int32) bool { return s.plan.Modules[from].Targets[site].Module == m })
}
