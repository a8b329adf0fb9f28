package shake

import (
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// runBundle follows the load of the bundle, and then hands its exports to unknown code.
func (m *machine) runBundle() {
	m.started[0] = true
	items, from := m.plan.Regions[0].Items, 0
	for _, done := range m.runLibraries() {
		m.runItems(0, items[from:done.from])
		from = done.to
	}
	m.runItems(0, items[from:])
	m.time++
	for _, module := range m.plan.Exported {
		m.escapes.cause = plan.Cause{Code: "exported", Module: module, Offset: -1}
		m.escapes.exports(module)
	}
	m.runWaiting()
}

func (m *machine) runItems(region int32, items []plan.Item) {
	for _, item := range items {
		m.time++
		m.region = region
		switch site, holds := item.Holds(); {
		case holds:
			module := &m.plan.Modules[item.Module]
			m.escapes.cause = plan.Cause{Code: "escapes", Module: item.Module, Offset: module.Facts.Sites[site].Offset}
			m.escapes.exports(module.Targets[site].Module)
			m.escapes.overwrite(m.variable(m.plan.Symbol(item.Module, module.Facts.Sites[site].Holder)), -1, false)
		case item.Part == plan.Prologue:
			m.prologue(item.Module)
		case item.Part == plan.CallFactory:
			m.escapes.exports(item.Module)
		default:
			if !m.runPart(item.Module, item.Part) {
				m.keepPart(item.Module, item.Part)
			}
		}
		m.runWaiting()
	}
}

// runWaiting runs the factories that unknown code can now call. When they really run is not known,
// so their parts are interpreted only as far as they keep to their own region.
func (m *machine) runWaiting() {
	for len(m.waiting) > 0 {
		region := m.waiting[len(m.waiting)-1]
		m.waiting = m.waiting[:len(m.waiting)-1]
		waiting := m.waiting
		m.waiting = nil
		m.runItems(region, m.plan.Regions[region].Items)
		m.waiting = waiting
	}
}

func (m *machine) begin(module, unit int32) {
	m.epoch++
	m.run = run{
		region: m.region, unit: unit, partEpoch: m.epoch, checkpoint: m.epoch, steps: min(stepsPerPart, m.budget),
		log: m.log[:0], readBeforeProbe: m.readBeforeProbe[:0], accesses: m.accesses[:0],
	}
	m.enter(module)
	m.units[unit].ranAt = m.time
}

// prologue makes a module's exports object and its functions.
func (m *machine) prologue(module int32) {
	place := &m.plan.Places[module]
	m.begin(module, m.plan.PrologueUnit(module))
	facts, exports := m.facts, value{kind: unknown}
	if !place.Factory && !place.Boxed {
		exports = valueOf(m.newObject(plainObject, objectPrototype))
		exports.object.exports = module + 1
	}
	this := m.variable(m.plan.Symbol(module, analysis.BindThis))
	m.store(this, exports, exists)
	for _, binding := range []int32{analysis.BindExports, analysis.BindModule, analysis.BindModuleExports} {
		l := m.variable(m.plan.Symbol(module, binding))
		switch {
		case l.version > 0:
		case binding == analysis.BindModule:
			m.store(l, value{kind: unknown}, exists)
		case binding == analysis.BindExports || facts.InitialExportsSeen:
			m.store(l, m.load(this), exists)
		}
	}
	m.commit()
	if facts.Enclosure == analysis.Flat {
		for i := range facts.Parts {
			if part := &facts.Parts[i]; part.Kind == analysis.PartFunction {
				m.begin(module, place.FirstUnit+part.Units.From)
				m.store(m.variable(m.plan.Symbol(module, part.Binding)), valueOf(m.newFunction(&m.nodes[part.Node], nil)), exists)
				m.commit()
			}
		}
	}
	if !m.alone {
		m.escapes.handedOver(module)
	}
}

// runPart interprets a part. It reports false, with nothing changed, if the part has to be kept.
func (m *machine) runPart(module, index int32) bool {
	part := &m.plan.Modules[module].Facts.Parts[index]
	if part.Kind == analysis.PartFunction {
		return true
	}
	unit := m.plan.Places[module].FirstUnit + part.Units.From
	m.begin(module, unit)
	for u := unit + 1; u < unit+part.Units.To-part.Units.From; u++ {
		m.units[u].ranAt = m.time
	}
	allowed := m.steps
	callee, hopeless := m.outerCallee(part)
	completed := part.Kind != analysis.PartWhole && !hopeless && !m.plainlyUnknown(part) && m.try(func() {
		m.partEpoch = m.epoch
		m.execute(part)
		abortIf(m.hardProbed && !m.probeIsHarmless(part))
	})
	if callee != nil && completed {
		callee.failures = -1
	} else if callee != nil && callee.failures >= 0 && !hopeless {
		callee.failures++
	}
	m.budget -= allowed - max(m.steps, 0)
	if !completed {
		m.units[unit].needs = nil
		return false
	}
	if len(m.accesses) > 0 {
		m.needsOf(unit).accesses = slices.Clone(m.accesses)
	}
	m.commit()
	return true
}

// plainlyUnknown spares the cost of a panic for the commonest parts that cannot be interpreted.
func (m *machine) plainlyUnknown(part *analysis.Part) bool {
	for i := part.Sites.From; i < part.Sites.To && !m.alone; i++ {
		if m.facts.Sites[i].Lazy == "" {
			if target := m.plan.Modules[m.module].Targets[i].Module; target < 0 || m.plan.Places[target].Factory {
				return true
			}
		}
	}
	return false
}

// outerCallee looks at f(...) and x = f(...). It is hopeless if f is unknown or has never been
// interpreted in several tries.
func (m *machine) outerCallee(part *analysis.Part) (callee *closure, hopeless bool) {
	n := &m.nodes[part.Node]
	if n.Kind == syntax.Declarator || n.Kind == syntax.Assign && n.Op == syntax.OpNone {
		n = &m.nodes[n.B]
	}
	if n.Kind != syntax.Call && n.Kind != syntax.New || n.Flags&syntax.Pure != 0 || m.alone {
		return nil, false
	}
	if n = &m.nodes[m.facts.Tree.Unparen(n.A)]; n.Kind == syntax.Sequence {
		n = &m.nodes[m.nodes[n.A].Next]
	}
	if n.Kind != analysis.NodeRef {
		return nil, false
	}
	ref := &m.facts.Refs[n.A]
	root := m.plan.Root(m.module, ref)
	if root.Form != plan.Variable {
		return nil, true
	}
	l := m.variable(root.Symbol)
	for _, step := range m.facts.Path(ref) {
		if o := l.value.object; o != nil && o.class == plainObject && o.own(step.Key) != nil {
			l = o.own(step.Key)
		} else {
			return nil, l.value.kind == unknown
		}
	}
	if l.value.kind == known && l.value.object.code != nil {
		callee = l.value.object.code
		return callee, callee.failures >= maxFailures || callee.class == nil && callee.node.C == 0
	}
	return nil, l.value.kind == unknown
}

func (m *machine) execute(part *analysis.Part) {
	switch n := &m.nodes[part.Node]; part.Kind {
	case analysis.PartExpression:
		m.eval(part.Node)
	case analysis.PartDeclarator:
		m.declarator(n, part.Op)
	case analysis.PartValue:
		m.store(m.variable(m.plan.Symbol(m.module, part.Binding)), m.eval(part.Node), exists)
	default:
		abortIf(m.statement(part.Node).kind != normal)
	}
}

// probeIsHarmless reports whether a part that tested for a newer built-in did so only to build
// something, as class helpers do. Any other such part may be a polyfill, or may choose a fallback.
func (m *machine) probeIsHarmless(part *analysis.Part) bool {
	n := &m.nodes[part.Node]
	switch {
	case part.Kind == analysis.PartStatement:
		return false
	case part.Kind == analysis.PartExpression && n.Kind != syntax.Assign:
		return m.wroteOldCell && !m.probedDirectly
	}
	return m.result.kind == known && m.result.object.epoch >= m.partEpoch || m.passedThrough(m.result)
}

// passedThrough matches the argument that an interop helper returns when it is a compiled ES module.
func (m *machine) passedThrough(v value) bool {
	if v.kind != known || v.object.exports == 0 || m.probedDirectly || !slices.Contains(m.readBeforeProbe, v.from) {
		return false
	}
	mark := v.object.own("__esModule")
	return mark != nil && mark.attributes&exists != 0
}

// commit makes the writes of the part that has run final.
func (m *machine) commit() {
	facts := &m.units[m.unit]
	facts.pure, facts.probed, facts.chose = true, m.probed, m.probedDirectly
	uncertain := m.probed || slices.ContainsFunc(m.log, func(u undo) bool { return u.weak })
	for i := range m.log {
		u := &m.log[i]
		if u.epoch >= m.partEpoch {
			continue
		}
		w := m.writes.next()
		w.unit, w.replaced, w.next = u.unit, u.before.value.object, u.writes
		if u.weak {
			w.unit, facts.writesWeakly = -1, true
		}
		if u.swaps {
			w.swappedBy = u.unit + 1
		}
		// A helper that replaces itself on its first call does the same either way.
		isHelper := u.value.callable() && (u.value.object.class == builtinObject || u.value.object.epoch >= m.partEpoch)
		u.provisional = u.weak && !isHelper
		u.writes, u.writtenAt, u.readyAt = w, m.time, min(u.readyAt, m.time)
		// The part's own result is the same variable in any engine. What it was copied from may not be.
		if uncertain && (u.weak || !m.passedThrough(u.value)) {
			u.value.from = nil
			u.tainted = u.tainted || u.weak || u.value.object != m.result.object || u.value.kind != known
		}
	}
	if !m.alone {
		m.announceWrites()
	}
}

// announceWrites shows unknown code what the part has written so far.
func (m *machine) announceWrites() {
	for i := range m.log {
		if u := &m.log[i]; u.volatile {
			m.escapes.escape(u.before.value.object) // the part may have read it back as unknown
		}
		m.escapes.changed(m.log[i].location)
	}
}

// keepPart treats a part as unknown code that runs now.
func (m *machine) keepPart(module, index int32) {
	facts, place := m.plan.Modules[module].Facts, &m.plan.Places[module]
	part := &facts.Parts[index]
	for u := part.Units.From; u < part.Units.To; u++ {
		unit := &m.units[place.FirstUnit+u]
		unit.root, unit.forced, unit.activated, unit.exposed = !part.Injected, true, true, true
		unit.calledAt = min(unit.calledAt, m.time)
	}
	// What it writes is read first, as in exports.a = f(exports.a).
	for _, writes := range []bool{false, true} {
		for i := part.Refs.From; i < part.Refs.To; i++ {
			if facts.Refs[i].Use.Writes() == writes {
				m.escapes.activate(module, i, facts.Refs[i].Flags&analysis.Nested == 0)
			}
		}
	}
	if part.Kind == analysis.PartValue {
		m.escapes.overwrite(m.variable(m.plan.Symbol(module, part.Binding)), place.FirstUnit+part.Units.From, false)
	}
	m.escapes.drain()
}
