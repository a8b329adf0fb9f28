package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
)

// marker finds what is live, starting from the parts that have effects.
type marker struct {
	*machine
	*Result
	trace   *tracer
	queue   []int32     // live units that have yet to be looked at
	cells   []*location // by Variable
	regions []bool
	cleared []clearedLink
	// factories are the live regions that have yet to be looked at.
	factories []int32
	// resolved marks the references that have their Rewrite, and deferred holds accesses that wait for one.
	resolved, clears []bool
	deferred         map[int32][]access
}

// clearedLink is one target of exports.a = exports.b = void 0.
type clearedLink struct {
	ref, unit int32
	cell      *location
}

func newMarker(m *machine) *marker {
	k := &marker{machine: m, Result: newResult(m.plan), regions: make([]bool, len(m.plan.Regions))}
	k.resolved, k.clears, k.deferred = make([]bool, m.plan.Refs), make([]bool, m.plan.Refs), map[int32][]access{}
	k.trace = &tracer{machine: m, marker: k}
	m.origins = map[*location]*location{}
	return k
}

func (k *marker) markBundle() *Result {
	k.markRegion(0)
	for _, module := range k.plan.Exported {
		k.trace.exports(module)
	}
	for k.trace.drain(); len(k.queue) > 0; k.trace.drain() {
		k.visit(pop(&k.queue))
	}
	k.elideClearing()
	for _, cell := range k.cells {
		k.Variables = append(k.Variables, Variable{Module: cell.owner.exports - 1, Key: cell.key, Property: cell.pinned})
		k.LiveSymbols = append(k.LiveSymbols, cell.live && !cell.pinned)
	}
	for u := range k.units {
		k.SameInBothModes[u] = k.units[u].pure && !k.units[u].probed && (k.units[u].needs == nil || k.units[u].leakedScopes == nil)
	}
	return k.Result
}

func (k *marker) markRegion(region int32) {
	if k.regions[region] {
		return
	}
	k.regions[region] = true
	for _, item := range k.plan.Regions[region].Items {
		facts := k.plan.Modules[item.Module].Facts
		switch site, holds := item.Holds(); {
		case holds:
			k.symbol(k.plan.Symbol(item.Module, facts.Sites[site].Holder))
			k.access(k.plan.Exports(k.plan.Modules[item.Module].Targets[site].Module), route{use: analysis.UseValue, unit: k.plan.PrologueUnit(item.Module)})
		case item.Part == plan.CallFactory:
			k.symbol(k.plan.Factory(item.Module))
		case item.Part == plan.Prologue:
			if facts.Enclosure >= analysis.Sealed {
				k.table(item.Module)
			}
			for _, export := range facts.ES.Exports {
				k.access(plan.Access{Symbol: k.plan.Symbol(item.Module, export.Binding)}, route{use: analysis.UseValue, unit: k.plan.PrologueUnit(item.Module)})
			}
		default:
			// A factory that only code which never runs can call was not interpreted, and stays as it is.
			units := facts.Parts[item.Part].Units
			for u := k.plan.Places[item.Module].FirstUnit + units.From; u < k.plan.Places[item.Module].FirstUnit+units.To; u++ {
				if k.units[u].root || !k.started[region] {
					k.unit(u)
				}
			}
		}
	}
}

func (k *marker) table(module int32) {
	for _, entry := range k.plan.Modules[module].Table {
		if entry.Module >= 0 {
			k.access(k.plan.Exports(entry.Module), route{use: analysis.UseValue, unit: k.plan.PrologueUnit(module)})
		}
	}
}

func (k *marker) unit(u int32) {
	if u >= 0 && !k.LiveUnits[u] {
		k.LiveUnits[u] = true
		k.queue = append(k.queue, u)
	}
}

func (k *marker) symbol(symbol plan.Symbol) {
	if k.LiveSymbols[symbol] {
		return
	}
	k.LiveSymbols[symbol] = true
	module := k.owners[symbol]
	switch place := &k.plan.Places[module]; {
	case symbol == k.plan.Factory(module):
		k.factories = append(k.factories, place.Region)
		k.unit(k.plan.PrologueUnit(module))
	case symbol == k.plan.Symbol(module, analysis.BindRequire):
		k.table(module)
	default:
		// A declaration gives the dead zone its end, and a constant its nature.
		if binding := k.binding(symbol); binding.Part >= 0 && (binding.Kind.Lexical() || binding.Kind == analysis.KindFunction) {
			k.unit(place.FirstUnit + k.plan.Modules[module].Facts.Parts[binding.Part].Units.From)
		}
	}
}

// need marks a location, and so every part that has written it.
func (k *marker) need(l *location) {
	if l == nil || l.live {
		return
	}
	l.live = true
	if l.symbol != 0 {
		k.symbol(l.symbol)
	}
	swapped := false
	for w := l.writes; w != nil; w = w.next {
		k.unit(w.unit)
		swapped = swapped || w.swappedBy != 0
	}
	if swapped {
		k.needSwaps(l)
	}
	if l.volatile || l.blurred { // reads of it were not followed
		k.trace.openLocation(l)
	}
}

// pin marks a property that is reached through its object.
func (k *marker) pin(cell *location) {
	k.need(cell)
	if o := cell.owner; o != nil && !cell.pinned {
		cell.pinned = true
		k.need(o.shape)
		k.unit(o.unit)
		if o.exports != 0 {
			k.need(k.variable(k.plan.Symbol(o.exports-1, analysis.BindThis)))
		}
	}
}

func (k *marker) access(access plan.Access, r route) {
	switch access.Form {
	case plan.Called:
		k.symbol(access.Symbol)
	case plan.Boxed:
		k.need(k.variable(access.Symbol))
	case plan.Variable:
		k.trace.start(k.variable(access.Symbol), r)
	}
}

// visit marks what a live unit needs.
func (k *marker) visit(u int32) {
	for len(k.factories) > 0 {
		k.markRegion(pop(&k.factories))
	}
	unit := &k.units[u]
	facts, place := k.plan.Modules[unit.module].Facts, &k.plan.Places[unit.module]
	local := u - place.FirstUnit
	if int(local) == len(facts.Units) {
		return
	}
	part := &facts.Parts[facts.Units[local].Part]
	main := place.FirstUnit + part.Units.From
	k.unit(main)
	if u != main && k.units[u].forced {
		return // its literal's unit has seen to it
	}
	for child := main + 1; u == main && child < place.FirstUnit+part.Units.To; child++ {
		if k.units[child].forced {
			k.unit(child)
		}
	}
	for i := facts.Units[local].Refs.From; i < facts.Units[local].Refs.To; i++ {
		if owner := facts.Refs[i].Unit; owner == local || k.units[place.FirstUnit+owner].forced {
			k.reference(unit.module, i)
		}
	}
	if unit.needs != nil {
		k.markNeeds(unit.needs)
	}
}

func (k *marker) markNeeds(unit *needs) {
	for _, a := range unit.accesses {
		switch {
		case a.ref == 0:
			k.pin(a.location)
		case !k.resolved[a.ref-1]:
			k.deferred[a.ref-1] = append(k.deferred[a.ref-1], a)
		case a.step >= k.Rewrites[a.ref-1].Steps && !k.clears[a.ref-1]:
			k.pin(a.location)
		}
	}
	for _, used := range unit.uses {
		k.unit(used)
	}
	for _, o := range unit.leaks {
		k.trace.escape(o)
	}
	for _, scope := range unit.leakedScopes {
		k.trace.reachScope(scope)
	}
}

// reference rewrites a reference of live code, and marks what it then leads to.
func (k *marker) reference(module, index int32) {
	facts, place := k.plan.Modules[module].Facts, &k.plan.Places[module]
	ref, global := &facts.Refs[index], place.FirstRef+index
	unit := place.FirstUnit + ref.Unit
	rewrite := &k.Rewrites[global]
	rewrite.Access = k.plan.Root(module, ref)
	r := route{keys: facts.Path(ref), use: ref.Use, lenient: !k.active[global], unit: unit}
	if rewrite.Form != plan.Variable || facts.Enclosure != analysis.Flat && ref.Binding != 0 {
		k.access(rewrite.Access, r)
		k.resolve(global)
		return
	}

	at := viewpoint{k.units[unit].ranAt, place.Region}
	if ref.Flags&analysis.Nested != 0 {
		at.time = k.units[unit].calledAt
	}
	root := k.variable(rewrite.Symbol)
	if ref.Flags&analysis.Declares == 0 && root.readyAt >= at.time {
		k.ReadEarly[root.symbol] = true
	}
	target, steps := root, 0
	if k.started[place.Region] {
		target, steps = k.forward(root, ref, r.keys, at)
	}
	rewrite.Access, rewrite.Steps, r.keys = k.accessTo(target), uint8(steps), r.keys[steps:]
	k.resolve(global)
	if cell := k.clearedCell(ref, target, r.keys, at); cell != nil && k.units[unit].pure && endsItsPart(facts, ref) {
		k.cleared, k.clears[global] = append(k.cleared, clearedLink{global, unit, cell}), true
		return
	}
	k.trace.start(target, r)
}

// endsItsPart reports whether a link is the last thing that its part does, and is sure to run. One in
// a branch, a loop or a pattern is a write like any other.
func endsItsPart(facts *analysis.Module, ref *analysis.Ref) bool {
	return ref.Flags&analysis.Conditional == 0 && ref.Value.End == facts.Parts[facts.Units[ref.Unit].Part].End
}

// clearedCell returns the export that a link of a clearing chain writes. The link needs nothing
// itself: if it stays, that is because the export is live.
func (k *marker) clearedCell(ref *analysis.Ref, target *location, keys []analysis.Step, at viewpoint) *location {
	switch o := target.value.object; {
	case ref.Flags&analysis.ClearsValue == 0:
	case len(keys) == 0:
		return target
	case len(keys) == 1 && o != nil && o.exports != 0 && !o.escaped && k.holdsStill(target, at) && target.symbol == k.plan.Symbol(o.exports-1, analysis.BindThis):
		if cell := o.own(keys[0].Key); cell != nil && cell.writes != nil && cell.attributes&accessor != 0 {
			return cell
		}
	}
	return nil
}

// resolve looks at the accesses that were waiting to learn how much of a reference is rewritten.
func (k *marker) resolve(ref int32) {
	k.resolved[ref] = true
	if len(k.deferred) == 0 {
		return
	}
	for _, a := range k.deferred[ref] {
		if a.step >= k.Rewrites[ref].Steps {
			k.pin(a.location)
		}
	}
	delete(k.deferred, ref)
}

// elideClearing drops the links of exports.a = exports.b = void 0 that change nothing: a variable
// starts as undefined. A part with no link left goes altogether.
func (k *marker) elideClearing() {
	elided := map[int32]int32{}
	for _, link := range k.cleared {
		first, rewritten := link.cell.writes, false
		for first != nil && first.next != nil {
			first, rewritten = first.next, first.unit == link.unit
		}
		if !link.cell.live || !link.cell.pinned && first != nil && first.unit == link.unit && !rewritten && !link.cell.volatile {
			k.Rewrites[link.ref].Elided = true
			elided[link.unit]++
		}
	}
	for u, count := range elided {
		facts := k.plan.Modules[k.units[u].module].Facts
		part := &facts.Parts[facts.Units[u-k.plan.Places[k.units[u].module].FirstUnit].Part]
		if part.Kind == analysis.PartExpression && part.Refs.To-part.Refs.From == count && isClearing(facts, part) {
			k.LiveUnits[u] = false
		}
	}
}

// isClearing reports whether a part is nothing but the links of its references.
func isClearing(facts *analysis.Module, part *analysis.Part) bool {
	next := part.Start
	for _, ref := range facts.Refs[part.Refs.From:part.Refs.To] {
		if ref.Start != next {
			return false
		}
		next = ref.Value.Start
	}
	return part.End-next <= int32(len("undefined"))
}

func (m *machine) notes() []ModuleNotes {
	notes := make([]ModuleNotes, len(m.plan.Modules))
	for module := range notes {
		if !m.plan.Modules[module].Reached {
			continue
		}
		exports := m.variable(m.plan.Symbol(int32(module), analysis.BindModuleExports)).value.object
		if exports == nil || exports.class != plainObject {
			continue
		}
		if exports.whole {
			notes[module].KeptBy = m.keptBy[exports]
		}
		for _, cell := range exports.cells {
			if cell.attributes&exists != 0 && !cell.live && !cell.forwarded && cell.key != "__esModule" && (cell.key == "" || cell.key[:1] != symbolPrefix) {
				notes[module].RemovedExports = append(notes[module].RemovedExports, cell.key)
			}
		}
		slices.Sort(notes[module].RemovedExports)
	}
	return notes
}
