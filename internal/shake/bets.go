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
		won := slices.DeleteFunc(slices.Clone(bets), func(bet plan.Bet) bool { return !table.byPart[partOfBet(p, bet)].won })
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
	byPart map[partID]*wager // a part has at most one, since its lookup blocks all later sites
	// pausedAt is, by module, the time of its latest item.
	pausedAt []int32
}

type partID struct{ module, part int32 }

type wager struct {
	site int32
	won  bool
}

func partOfBet(p *plan.Plan, bet plan.Bet) partID {
	return partID{bet.Module, p.Modules[bet.Module].Facts.Sites[bet.Site].Part}
}

func newBetTable(p *plan.Plan, bets []plan.Bet) *betTable {
	t := &betTable{byPart: map[partID]*wager{}, pausedAt: make([]int32, len(p.Modules))}
	for _, bet := range bets {
		t.byPart[partOfBet(p, bet)] = &wager{site: bet.Site}
	}
	return t
}

// before is called for each item that is about to run, and decides the bet of a part.
func (t *betTable) before(w *world, item plan.Item) {
	if t == nil {
		return
	}
	if bet := t.byPart[partID{item.Module, item.Part}]; bet != nil && item.Kind == plan.RunPart {
		facts := w.modules[item.Module].Facts
		ref := &facts.Refs[facts.Sites[bet.site].Lookup]
		since := stillness{w, w.regionOfModule(item.Module), t.pausedAt[item.Module]}
		bet.won = since.follow(alias{w.variableOf(item.Module, ref.Binding), facts.Path(ref)}, 0) != nil
	}
	t.pausedAt[item.Module] = w.heap.Time
}

// stillness tells whether a path has led to the same value, without effects, ever since a time.
//
// It has if each location on the way exists, is in no doubt, was last written no later than that, and
// belongs to no object that has escaped. Doubt and escape never end, so they were absent all along.
type stillness struct {
	world  *world
	region int32
	since  int32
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
		if o.IsStandard() || o.IsStandIn() || s.world.heap.VariesByEngine(o) {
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
