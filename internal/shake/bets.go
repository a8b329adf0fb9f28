package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/model"
	"github.com/packflat/packflat/internal/plan"
)

// maxBettingRounds keeps the work linear, although to give up one bet can lose another.
const maxBettingRounds = 2

// loadBestPlan runs the first pass on the plan with as many of its open bets as hold.
func loadBestPlan(p *plan.Plan, options Options) *load {
	var last *load
	run := func(p *plan.Plan, bets *betTable) {
		l := newLoad(newWorld(p, options.Patches), options.Notes)
		l.world.bets = bets
		if last != nil {
			l.inheritReliance(last)
		}
		l.run()
		last = l
	}
	bets := p.OpenBets
	for round := 0; round < maxBettingRounds && len(bets) > 0; round++ {
		table := newBetTable(p, bets)
		run(p.Betting(bets), table)
		won := slices.DeleteFunc(slices.Clone(bets), func(bet plan.Bet) bool { return !table.isWon(p, bet) })
		if len(won) == len(bets) {
			return last
		}
		bets = won
	}
	run(p, nil)
	return last
}

// betTable is the bets of a plan. Forks of the world share it, and each touches only its own modules.
type betTable struct {
	byPart map[partID]*wager
	// startedAt and pausedAt are, by module, the times just before its first item and of its latest.
	startedAt, pausedAt []model.Time
}

type partID struct{ module, part int32 }

// wager is the bets of one part. Each needs those before it, so the first so many are won.
type wager struct {
	sites []int32
	won   int
}

func partOfBet(p *plan.Plan, bet plan.Bet) partID {
	return partID{bet.Module, p.Modules[bet.Module].Facts.Sites[bet.Site].Part}
}

func newBetTable(p *plan.Plan, bets []plan.Bet) *betTable {
	t := &betTable{byPart: map[partID]*wager{}, startedAt: make([]model.Time, len(p.Modules)), pausedAt: make([]model.Time, len(p.Modules))}
	for _, bet := range bets {
		part := partOfBet(p, bet)
		if t.byPart[part] == nil {
			t.byPart[part] = &wager{}
		}
		t.byPart[part].sites = append(t.byPart[part].sites, bet.Site)
	}
	return t
}

func (t *betTable) isWon(p *plan.Plan, bet plan.Bet) bool {
	bets := t.byPart[partOfBet(p, bet)]
	return slices.Contains(bets.sites[:bets.won], bet.Site)
}

// before is called for each item that is about to run, and decides the bets of a part.
func (t *betTable) before(w *world, item plan.Item) {
	if t == nil {
		return
	}
	if item.Kind == plan.RunPrologue {
		t.startedAt[item.Module] = w.heap.Time - 1
	}
	if bets := t.byPart[partID{item.Module, item.Part}]; bets != nil && item.Kind == plan.RunPart {
		for bets.won < len(bets.sites) && t.holds(w, &w.modules[item.Module], bets.sites[bets.won]) {
			bets.won++
		}
	}
	t.pausedAt[item.Module] = w.heap.Time
}

// holds reports whether all lookups before a site have been still since its module started.
func (t *betTable) holds(w *world, module *model.Module, site int32) bool {
	required := w.plan.Modules[module.Index].Targets[site].Module
	since := stillness{w, w.regionOfModule(module.Index), max(t.startedAt[required], t.pausedAt[module.Index])}
	for ref, keys := range module.Facts.LookupsBefore(site) {
		root := w.root(module, ref)
		if root.Form != plan.Variable || since.follow(alias{w.variable(root.Symbol), keys}, 0) == nil {
			return false
		}
	}
	return true
}

// stillness tells whether a path has led to the same value, without effects, ever since a time.
//
// It has if each location on the way exists, is in no doubt, was last written no later than that, and
// belongs to no object that has escaped. Doubt and escape never end, so they were absent all along.
type stillness struct {
	world  *world
	region int32
	since  model.Time
}

func (s stillness) holds(l *model.Location) bool {
	if l == nil || !l.Exists() || l.IsInDoubt() || l.WrittenAt > s.since {
		return false
	}
	if l.Symbol != 0 {
		return s.world.regionOf(symbolOf(l)) == s.region // when another region runs is not known
	}
	return l.Owner == nil || !l.Owner.Escaped()
}

// follow returns the location at the end of a path, through plain getters, or nil if that may have changed.
func (s stillness) follow(path alias, getters int) *model.Location {
	l := path.root
	for _, step := range path.keys {
		if !s.holds(l) || l.Value.Kind != model.Known {
			return nil
		}
		o := l.Value.Object
		if o.IsStandard() || o.IsStandIn() {
			return nil
		}
		l = o.Own(step.Key)
		if s.holds(l) && l.IsAccessor() {
			target, isPlain := aliasOf(s.world, l.Value.Object.Getter())
			if !isPlain || getters >= maxLookupGetters {
				return nil
			}
			l = s.follow(target, getters+1)
		}
	}
	if !s.holds(l) {
		return nil
	}
	return l
}

// maxLookupGetters is small, since each getter can lead to several more.
const maxLookupGetters = 3
