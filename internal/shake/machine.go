package shake

import (
	"math"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/syntax"
)

// never is the time of code that does not run.
const never = math.MaxInt32

// Limits on what is interpreted. Code that needs more is kept.
const (
	stepsPerPart   = 200_000
	stepsPerModule = 4_000 // on average, on top of stepsPerBundle
	stepsPerBundle = 1_000_000
	maxIterations  = 400
	maxFailures    = 4
	maxForks       = 2
	maxCallDepth   = 48
	maxTextLength  = 256
)

// machine is the state of the bundle's load, as far as it can be known.
type machine struct {
	plan          *plan.Plan
	owners        []int32     // by symbol
	symbols       []*location // made on first use
	units         []unitFacts
	active        []bool // by reference: unknown code may evaluate it
	patched       map[string]bool
	replacesApply bool
	usesCaller    bool // some function may get at the sloppy function that has called it
	alone         bool // it runs one module, to see whether that is order-free

	started []bool // by region
	waiting []int32
	escapes *tracer
	keptBy  map[*object]plan.Cause
	origins map[*location]*location

	time   int32 // counts parts
	epoch  int32 // counts parts and checkpoints
	order  int32
	budget int
	serial int // counts symbols
	// calls, arrayChanges and probes count, so that code can tell whether any happened in between.
	calls, arrayChanges, probes int
	lastMade                    int32 // the time at which unknown code last made a property

	locations slab[location]
	objects   slab[object]
	writes    slab[write]
	watchers  slab[watcher]
	closures  slab[closure]
	needs     slab[needs]

	run
}

// unitFacts is what running a unit has shown.
type unitFacts struct {
	module int32
	// ranAt is the time of its own code, and calledAt the earliest at which a function in it can run.
	ranAt, calledAt int32
	*needs               // nil if it has none
	root            bool // it has effects
	pure            bool // it was interpreted to its end
	probed          bool // it has looked at what the engine supports
	chose           bool // it has done so in its own code, and not in a helper
	writesWeakly    bool // an annotated call in it has changed something older, which does not keep it alive
	forced          bool // it is a property that lives and dies with its literal
	onlySwaps       bool // it is a function whose references only swap it for a replacement
	activated       bool
	exposed         bool
}

// needs is what a unit depends on besides its own references.
type needs struct {
	accesses     []access
	uses         []int32   // units whose functions it has called
	leaks        []*object // what it has handed to annotated calls that were not interpreted
	leakedScopes []*frame
}

func (m *machine) needsOf(unit int32) *needs {
	if m.units[unit].needs == nil {
		m.units[unit].needs = m.needs.next()
	}
	return m.units[unit].needs
}

// access is a read or write of a location by the interpreter. If it was for one step of a
// reference, then rewriting that step does away with it.
type access struct {
	*location
	tag
}

type tag struct {
	ref  int32 // plus one
	step uint8
}

// run is the state of the part that is being interpreted.
type run struct {
	module int32
	facts  *analysis.Module
	nodes  []syntax.Node
	scope  *frame
	region int32
	unit   int32
	tag    tag

	partEpoch  int32
	checkpoint int32 // changes to what is older are logged
	log        []undo
	accesses   []access
	steps      int
	depth      int
	annotated  int  // how many annotated calls are under way
	sharedLoop bool // in a for (let ...;;) loop, whose variables are not copied as they should be

	destructuring bool // in the value of an assignment to a pattern

	probed, hardProbed, probedDirectly bool
	readBeforeProbe                    []*location
	wroteOldCell                       bool
	result                             value // what the part's own code last stored
}

// undo is the state of a location before a write.
type undo struct {
	*location
	before      state
	unit        int32
	weak, swaps bool
	// proto, closed and frozen are the owner's, if the location is a shape.
	proto          *object
	closed, frozen bool
}

// giveUp is the panic that ends the interpretation of a part.
type giveUp struct{}

func abort() value { panic(giveUp{}) }

func abortIf(condition bool) {
	if condition {
		abort()
	}
}

func newMachine(p *plan.Plan) *machine {
	m := &machine{
		plan: p, owners: p.Owners(), symbols: make([]*location, p.Symbols), units: make([]unitFacts, p.Units),
		active: make([]bool, p.Refs), started: make([]bool, len(p.Regions)), budget: stepsPerBundle + stepsPerModule*len(p.Modules),
	}
	m.escapes = &tracer{machine: m}
	for i := range p.Modules {
		if !p.Modules[i].Reached {
			continue
		}
		for u := p.Places[i].FirstUnit; u <= p.PrologueUnit(int32(i)); u++ {
			m.units[u] = unitFacts{module: int32(i), ranAt: never, calledAt: never}
		}
		m.usesCaller = m.usesCaller || p.Modules[i].Facts.UsesCallee
		m.replacesApply = m.replacesApply || p.Modules[i].Facts.ReplacesApply
		for _, name := range p.Modules[i].Facts.Patched {
			if m.patched == nil {
				m.patched = map[string]bool{}
			}
			m.patched[name] = true
		}
	}
	return m
}

// variable returns the location of a symbol.
func (m *machine) variable(symbol plan.Symbol) *location {
	if l := m.symbols[symbol]; l != nil {
		return l
	}
	l, owner := m.locations.next(), m.owners[symbol]
	l.symbol, l.readyAt = symbol, never
	switch binding := m.binding(symbol); {
	case binding.Kind == analysis.KindImport, symbol == m.plan.Symbol(owner, analysis.BindRequire):
		l.attributes, l.volatile = exists, true
	case !binding.Kind.Lexical():
		l.attributes = exists
	}
	m.symbols[symbol] = l
	return l
}

func (m *machine) binding(symbol plan.Symbol) *analysis.Binding {
	owner := m.owners[symbol]
	return &m.plan.Modules[owner].Facts.Bindings[int32(symbol)-m.plan.Places[owner].FirstSymbol]
}

func (m *machine) regionOf(symbol plan.Symbol) int32 { return m.plan.Places[m.owners[symbol]].Region }

// step pays for a piece of work.
func (m *machine) step(cost int) {
	if m.steps -= cost; m.steps < 0 {
		abort()
	}
}

// touch records that the running unit depends on a location.
func (m *machine) touch(l *location) {
	if l != nil && l.epoch < m.partEpoch {
		if last := len(m.accesses) - 1; last < 0 || m.accesses[last] != (access{l, m.tag}) {
			m.accesses = append(m.accesses, access{l, m.tag})
		}
	}
}

// load returns the value of a location.
func (m *machine) load(l *location) value {
	if l.volatile {
		return value{kind: unknown}
	}
	abortIf(l.provisional)
	v := l.value
	l.blurred = l.blurred || v.kind == unknown
	if !l.local {
		v.from, v.version = l, l.version
		if !m.probed && l.symbol != 0 {
			m.readBeforeProbe = append(m.readBeforeProbe, l)
		}
	}
	return v
}

// hold is for a value that is kept. A built-in may be replaced before an order-free module's own turn.
func (m *machine) hold(v value) {
	abortIf(m.alone && v.kind == known && v.object.class == builtinObject)
}

// store writes a location, so that it can be undone.
func (m *machine) store(l *location, v value, attributes attributes) {
	m.hold(v)
	if l.epoch < m.checkpoint {
		m.log = append(m.log, undo{location: l, before: l.state, unit: m.unit, weak: m.annotated > 0 && l.epoch < m.partEpoch})
	}
	if l.attributes&exists == 0 {
		m.order++
		l.order = m.order
	}
	if l.owner != nil && l.epoch < m.partEpoch {
		m.wroteOldCell = true
	}
	if m.depth == 0 && !l.local {
		m.result = v
	}
	l.value, l.attributes, l.wasUnknown = v, attributes, l.wasUnknown || v.kind == unknown
	l.version++
}

// reshape logs that an object's prototype or extensibility is about to change.
func (m *machine) reshape(o *object) {
	m.mustOwn(o)
	for _, cell := range o.cells {
		abortIf(cell.volatile || cell.watchers != nil || cell.maybe) // unknown code relies on the shape as it is
	}
	if o.shape == nil {
		o.shape = m.locations.next()
		o.shape.owner, o.shape.epoch = o, o.epoch
	}
	m.touch(o.shape)
	if o.epoch < m.checkpoint {
		m.wroteOldCell = m.wroteOldCell || o.epoch < m.partEpoch
		m.log = append(m.log, undo{
			location: o.shape, before: o.shape.state, unit: m.unit, weak: m.annotated > 0 && o.epoch < m.partEpoch,
			proto: o.proto, closed: o.closed, frozen: o.frozen,
		})
	}
}

// rollBack undoes the writes that were logged from the given length on.
func (m *machine) rollBack(length int) {
	undone := m.log[length:]
	for i := len(undone) - 1; i >= 0; i-- {
		u := &undone[i]
		if u.state = u.before; u.owner != nil && u.owner.shape == u.location {
			u.owner.proto, u.owner.closed, u.owner.frozen = u.proto, u.closed, u.frozen
		}
	}
	m.log = m.log[:length]
	for i := range undone {
		m.escapes.changed(undone[i].location)
	}
}

// try runs work, and undoes it if it cannot be interpreted.
func (m *machine) try(work func()) (completed bool) {
	outer, length := m.run, len(m.log)
	m.epoch++
	m.checkpoint = m.epoch
	defer func() {
		if !completed {
			if cause := recover(); cause != (giveUp{}) {
				panic(cause)
			}
			log, steps, accesses := m.log, m.steps, m.accesses
			m.run = outer
			m.log, m.steps, m.accesses = log, steps, accesses
			m.rollBack(length)
		}
		m.checkpoint = outer.checkpoint
	}()
	work()
	return true
}

// probe notes that the outcome depends on what the engine supports.
func (m *machine) probe() {
	abortIf(m.alone)
	m.probed = true
	m.probes++
	if m.annotated == 0 {
		m.hardProbed = true
		m.probedDirectly = m.probedDirectly || m.depth == 0
	}
}

func (m *machine) enter(module int32) {
	m.module, m.facts = module, m.plan.Modules[module].Facts
	m.nodes = m.facts.Tree.Nodes
}
