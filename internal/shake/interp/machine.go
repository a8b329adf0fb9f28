package interp

import (
	"maps"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// Program says what the names in a module stand for.
type Program interface {
	// Variable returns the location of a top-level binding.
	Variable(module *model.Module, binding int32) *model.Location
	// Root returns the location that a reference starts from, or nil if the running part cannot rely on one.
	Root(module *model.Module, ref *analysis.Ref) *model.Location
}

// Outside stands for unknown code.
type Outside interface {
	// Changed says that a location has a new value, which unknown code may be able to read.
	Changed(l *model.Location)
	// Escape lets an object escape.
	Escape(o *model.Object)
	// Call lets an annotated call run as unknown code, with the references of its callee and the scope
	// around it. It reports whether the part can go on.
	Call(module *model.Module, callee analysis.Range, scope *model.Frame) bool
}

// Outcome is what came of running a part. What it read and wrote is in the model.
type Outcome struct {
	// Bailout is nil if the part ran to its end. Otherwise the part has been undone.
	Bailout *Bailout
	// ReliesOnHost says that the part could behave differently at another time, even with no bundle code in
	// between: it uses a built-in that ES5 lacks, or stores one that another script may replace.
	ReliesOnHost bool
}

// The work that a machine does is linear in the code that it is given: each module and each byte of a
// part adds steps to a budget. Code that needs more is kept.
const (
	stepsPerModule = 4_000
	stepsPerByte   = 8
	maxPartSteps   = 200_000
)

// Machine runs parts, one after the other.
type Machine struct {
	realm    *realm
	budget   int
	lowest   int // of the budgets that parts have started with
	failures failures
	// changesAtLoad is for a module that RunsAtLoad. A part that relies on it counts as reading the host, and so is
	// not delayed apart from its module.
	changesAtLoad *patches.Set
}

// New returns a machine that works on heap, with an initial budget of steps. changes may be nil.
func New(heap *model.Heap, program Program, outside Outside, changes *patches.Set, steps int) *Machine {
	r := &realm{program: program, tx: &transaction{heap: heap, outside: outside}, engine: new(engine), changes: changes}
	r.calls = &calls{realm: r}
	writes := &attemptedWrites{tx: r.tx, engine: r.engine, claimed: map[*model.Location]model.Value{}}
	r.objects = &objects{writes: writes, tx: r.tx, engine: r.engine, call: r.calls.call}
	atLoad := changes.AtLoad(r.engine.noteHostRead)
	return &Machine{realm: r, changesAtLoad: atLoad, budget: steps, lowest: steps, failures: failures{}}
}

// Join merges in the state of a machine that ran on a fork of the heap.
func (m *Machine) Join(fork *Machine) {
	maps.Copy(m.failures, fork.failures)
	maps.Copy(m.realm.objects.writes.claimed, fork.realm.objects.writes.claimed)
}

// NewVariable returns the location of a top-level binding before any code has run.
func NewVariable(heap *model.Heap, symbol int32, binding *analysis.Binding) *model.Location {
	switch {
	case binding.Kind == analysis.KindImport:
		return NewUnknownVariable(heap, symbol)
	case binding.Kind == analysis.KindConst:
		return heap.NewVariable(symbol, 0)
	case binding.Kind.Lexical():
		return heap.NewVariable(symbol, model.Writable)
	}
	return heap.NewVariable(symbol, model.Exists|model.Writable)
}

// NewUnknownVariable returns a variable that can be read, and may hold anything at any time.
func NewUnknownVariable(heap *model.Heap, symbol int32) *model.Location {
	l := heap.NewVariable(symbol, model.Exists)
	l.Volatile = true
	return l
}

// StartModule does what happens before a module's first part: it makes the exports object and the
// declared functions. unit stands for the making of that object, which is modelled only if ownsExports.
func (m *Machine) StartModule(module *model.Module, unit int32, ownsExports bool) {
	m.budget += stepsPerModule
	tx := m.realm.tx
	m.begin(module, unit, 0)
	exports := model.Anything
	if ownsExports {
		exports = model.OfObject(m.realm.objects.newOrdinary())
		exports.Object.ExportsOf = module.Index
	}
	// The program may give several of these bindings one location.
	initialise := func(binding int32, v model.Value) *model.Location {
		l := m.realm.program.Variable(module, binding)
		if l.Version == 0 {
			tx.store(l, v, l.Attributes)
		}
		return l
	}
	this := initialise(analysis.BindThis, exports)
	initialise(analysis.BindExports, tx.load(this))
	initialise(analysis.BindModule, model.Anything)
	if module.ShowsInitialExports {
		initialise(analysis.BindModuleExports, tx.load(this))
	}
	m.commit()

	e := newEvaluator(m.realm, module, nil)
	for i := range module.Facts.Parts {
		if part := &module.Facts.Parts[i]; part.Kind == analysis.PartFunction {
			m.begin(module, module.FirstUnit+part.Units.From, part.Start)
			m.declare(&e, part, model.OfObject(e.function(e.tree.At(part.Node))))
			m.commit()
		}
	}
}

// Run runs a part of a module that has been started.
func (m *Machine) Run(module *model.Module, part *analysis.Part) Outcome {
	if part.Kind == analysis.PartFunction {
		return Outcome{}
	}
	m.budget += stepsPerByte * int(part.End-part.Start)
	e := newEvaluator(m.realm, module, nil)
	failure := m.attempt(&e, part)
	if failure != nil {
		return Outcome{Bailout: failure}
	}
	m.commit()
	if tx := m.realm.tx; m.realm.engine.readsHost {
		tx.heap.TraceHost(tx.unit)
	}
	return Outcome{ReliesOnHost: m.realm.engine.reliesOnHost}
}

// SpareBytes returns how many bytes the parts could lose in total before the budget would limit any part to
// less than maxPartSteps. It is negative if that has already happened.
func (m *Machine) SpareBytes() int { return (m.lowest-maxPartSteps)/stepsPerByte - 1 }

// attempt runs a part without making that final.
func (m *Machine) attempt(e *evaluator, part *analysis.Part) *Bailout {
	tx, module := m.realm.tx, e.module
	m.begin(module, module.FirstUnit+part.Units.From, part.Start)
	for unit := part.Units.From; unit < part.Units.To; unit++ {
		tx.heap.Units[module.FirstUnit+unit].RanAt = tx.heap.Time
	}
	callee, failure := m.failures.predict(e, part)
	if failure != nil {
		return failure
	}
	allowed := tx.stepsLeft
	failure = tx.attempt(func() {
		m.execute(e, part)
		tx.at = Place{module.Index, part.Start}
		bailOutIf(module.FailureIsCaught && m.realm.engine.reliesOnHost, "may throw in another host, and that is caught")
	})
	m.budget -= allowed - max(tx.stepsLeft, 0)
	m.failures.record(callee, failure)
	if failure != nil {
		tx.heap.Units[tx.unit].Needs = nil
	}
	return failure
}

func (m *Machine) begin(module *model.Module, unit, offset int32) {
	m.lowest = min(m.lowest, m.budget)
	m.realm.tx.begin(unit, Place{module.Index, offset}, min(m.budget, maxPartSteps))
	*m.realm.engine = engine{}
	m.realm.objects.writes.pending = nil
	m.realm.objects.patches = m.realm.changes
	if module.RunsAtLoad {
		m.realm.objects.patches = m.changesAtLoad
	}
}

func (m *Machine) execute(e *evaluator, part *analysis.Part) {
	switch part.Kind {
	case analysis.PartExpression:
		e.condition(part.Node)
	case analysis.PartDeclarator:
		statements{e}.declarator(e.tree.At(part.Node), part.Op)
	case analysis.PartValue:
		m.declare(e, part, e.eval(part.Node))
	case analysis.PartImport:
		bailOut("imports a module that has a factory")
	case analysis.PartEvalScope:
		bailOut("calls eval, which can use any variable of its module")
	case analysis.PartWhole:
		bailOut("is a module that keeps its function scope")
	default:
		c := statements{e}.run(part.Node)
		bailOutIf(c.kind != normal, unknownSyntax)
	}
}

func (m *Machine) declare(e *evaluator, part *analysis.Part, v model.Value) {
	e.write(target{variable: m.realm.program.Variable(e.module, part.Binding), declares: true}, v)
}

// commit makes the run final.
func (m *Machine) commit() {
	m.realm.tx.commit()
	m.realm.tx.notifyOutside()
}
