package plan

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
)

// splicer walks the modules as they would run and fills the regions.
type splicer struct {
	*order
	plan   *Plan
	placed []bool
}

func splice(p *Plan, o *order) {
	s := &splicer{order: o, plan: p, placed: make([]bool, len(p.Modules))}
	p.Regions = []Region{{Module: -1}}
	for i, m := range p.Run {
		s.hoistMoved(slot{o.root, int32(i)}, 0)
		if s.startsAt(m, o.root, int32(i)) {
			s.start(m, 0, s.obstacle(m))
		}
		if !s.placed[m] || p.Places[m].Factory {
			s.add(0, Item{Kind: RunFactory, Module: m, Part: CallFactory})
		}
	}
	s.hoistMoved(slot{o.root, int32(len(p.Run))}, 0)
	for _, m := range o.sequence {
		if !s.placed[m] {
			cause := s.obstacle(m)
			if cause.Code == "" {
				cause = s.laziness(m)
			}
			s.start(m, 0, cause)
		}
	}
}

func (s *splicer) add(region int32, item Item) {
	s.plan.Regions[region].Items = append(s.plan.Regions[region].Items, item)
}

// startsAt reports whether m surely starts at a site of the module from.
func (s *splicer) startsAt(m, from, site int32) bool {
	return !s.placed[m] && s.timeline[m].sure && s.first[m].module == from && s.first[m].site == site
}

// obstacle returns what keeps m from being hoisted anywhere, if anything does.
func (s *splicer) obstacle(m int32) Cause {
	module := &s.plan.Modules[m]
	switch facts := module.Facts; {
	case facts.Escape.Code != "":
		return Cause{facts.Escape.Code, m, facts.Escape.Offset}
	case module.Body >= 0:
		return Cause{"deduped", m, 0}
	case s.cyclic[m] && (!s.untangled[m] || !s.timeline[m].sure):
		// Show the require that closes the cycle: one that is not how the module is first reached.
		closing := s.in[m][0]
		for _, e := range s.in[m] {
			if e.module != s.root && s.cyclic[e.module] && (closing.module == s.root || !s.cyclic[closing.module] || closing == s.first[m]) {
				closing = e
			}
		}
		return Cause{"cycle", closing.module, closing.offset}
	}
	return Cause{}
}

func (s *splicer) laziness(m int32) Cause {
	first := s.first[m]
	switch {
	case first.module == s.root:
		return Cause{"exposed", m, 0}
	case first.lazy == "":
		return Cause{"lazy-requirer", first.module, first.offset}
	case first.lazy == "dynamic-require":
		return Cause{first.lazy, first.module, first.offset}
	}
	return Cause{"lazy-" + first.lazy, first.module, first.offset}
}

// start puts m into the region, or into a factory of its own if there is a cause.
func (s *splicer) start(m, region int32, cause Cause) {
	place := &s.plan.Places[m]
	if cause.Code != "" {
		region = int32(len(s.plan.Regions))
		s.plan.Regions = append(s.plan.Regions, Region{Module: m})
	}
	s.placed[m], place.Region, place.Factory, place.Cause = true, region, cause.Code != "", cause
	place.Eager = s.timeline[m].unsure == 0
	s.add(region, Item{Kind: RunPrologue, Module: m, Part: Prologue})
	facts := s.plan.Modules[m].Facts
	for i := range facts.Parts {
		s.hoistMoved(slot{m, int32(i)}, region)
		if part := &facts.Parts[i]; !part.Dropped {
			s.spliceSites(m, part, region)
			s.add(region, Item{Kind: RunPart, Module: m, Part: int32(i)})
		}
	}
}

func (s *splicer) hoistMoved(above slot, region int32) {
	if len(s.moved) == 0 {
		return
	}
	for _, m := range slices.Backward(s.moved[above]) {
		s.start(m, region, Cause{})
	}
}

// spliceSites starts the modules that a part requires first.
func (s *splicer) spliceSites(from int32, part *analysis.Part, region int32) {
	module := &s.plan.Modules[from]
	var unsettled []int32 // the earlier requires of this part that stay calls, or whose value can change
	blocked := int32(-1)  // the first of them that cannot be taken out of the part
	inFactory := false    // one of them may start other modules
	for i := part.Sites.From; i < part.Sites.To; i++ {
		site, m := &module.Facts.Sites[i], module.Targets[i].Module
		if site.Lazy == "function" {
			continue
		}
		if m >= 0 && s.startsAt(m, from, i) {
			cause, at := s.obstacle(m), max(site.Blocked, blocked)
			switch {
			case cause.Code != "" || at < 0 && len(unsettled) == 0 || s.canOvertake(m, inFactory):
			case at >= 0:
				cause = Cause{"order", from, at}
			default:
				s.hold(from, unsettled, region)
				unsettled, inFactory = nil, false
			}
			s.start(m, region, cause)
		}
		called := m < 0 || !s.placed[m] || s.plan.Places[m].Factory
		if inFactory = inFactory || called; called || !Settled(s.plan.Modules[m].Facts) {
			if unsettled = append(unsettled, i); blocked < 0 && site.Holder == 0 {
				blocked = site.Offset
			}
		}
	}
}

// hold evaluates requires into variables, so that f(require('a'), require('b')) can have b above it.
func (s *splicer) hold(from int32, sites []int32, region int32) {
	place := &s.plan.Places[from]
	if place.held == nil {
		place.held = map[int32]bool{}
	}
	for _, site := range sites {
		place.held[site] = true
		s.add(region, Item{Kind: HoldSite, Module: from, Site: site, Part: firstHold - site})
	}
}

// canOvertake reports whether m may run before the code that precedes its require.
func (s *splicer) canOvertake(m int32, afterFactory bool) bool {
	if afterFactory && slices.ContainsFunc(s.out[m], func(e edge) bool { return e.lazy == "" }) {
		return false // what it requires may be spliced inside that factory
	}
	return s.canRunEarly(m)
}
