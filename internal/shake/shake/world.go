package shake

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// world is a plan with its model. It is what both passes work on.
type world struct {
	plan    *plan.Plan
	patches *patches.Set
	heap    *model.Heap

	modules   []model.Module
	owners    []int32           // by symbol: its module
	variables []*model.Location // by symbol, made on first use
	aliases   []plan.Symbol     // by symbol: the one that it stands for, or noAlias
	units     []unitState
	// active marks the references that unknown code may evaluate, and started the regions that have run.
	active, started []bool
	// readsCaller says that some function may read, as f.caller, the sloppy function that has called it.
	readsCaller bool
	// usedBeforeStart lists, by factory, its variables that another region can use while it runs, or before.
	// The model has the regions run in one order, and in a cycle there may be another.
	usedBeforeStart map[int32][]plan.Symbol
	factories       factoryUses
}

// unitState says how much of a unit is unknown code.
type unitState struct {
	module int32
	kept   bool // it has effects
	// functionsRun says that unknown code may call the functions in it.
	functionsRun bool
}

func newWorld(p *plan.Plan, changes *patches.Set) *world {
	w := &world{
		plan: p, patches: changes, heap: model.NewHeap(p.Units, interp.ObjectPrototype()),
		modules: make([]model.Module, len(p.Modules)), owners: p.Owners(), variables: make([]*model.Location, p.Symbols),
		units: make([]unitState, p.Units), active: make([]bool, p.Refs), started: make([]bool, len(p.Regions)),
		usedBeforeStart: map[int32][]plan.Symbol{}, aliases: make([]plan.Symbol, p.Symbols), factories: findFactoryUses(p),
	}
	for i := range p.Modules {
		m, facts, place := int32(i), p.Modules[i].Facts, &p.Places[i]
		if !p.Modules[m].Reached {
			continue
		}
		w.modules[m] = model.Module{
			Facts: facts, Index: m, FirstUnit: place.FirstUnit, FirstRef: place.FirstRef,
			Inspected: make(model.Inspected, len(facts.Functions)), ShowsInitialExports: p.ShowsInitialExports(m) || place.Factory && w.factories.has(m),
			RunsAtLoad: place.Region == plan.BundleRegion && !place.Moved && changes.RunsAtLoad(m),
		}
		for unit := place.FirstUnit; unit <= p.PrologueUnit(m); unit++ {
			w.units[unit].module = m
		}
		w.readsCaller = w.readsCaller || facts.UsesCallee
		if p.Modules[m].UsableBeforeStart {
			w.noteUsesBeforeStart(m)
		}
	}
	w.noteCaughtFailures()
	if p.Split {
		w.heap.StartTracing()
	}
	return w
}

func (w *world) noteUsesBeforeStart(m int32) {
	for _, link := range w.plan.Modules[m].Links {
		if link.HasVariable() && w.plan.UsesBeforeStart(m, link.Module) {
			region := w.regionOfModule(link.Module)
			w.usedBeforeStart[region] = append(w.usedBeforeStart[region], w.plan.Linked(link).Symbol)
		}
	}
}

// fork returns the same world with a heap for another goroutine.
func (w *world) fork() *world {
	fork := *w
	fork.heap = w.heap.Fork()
	return &fork
}

// variable returns the location of a symbol.
func (w *world) variable(symbol plan.Symbol) *model.Location {
	if l := w.variables[symbol]; l != nil {
		return l
	}
	if symbol == w.plan.Symbol(w.owners[symbol], analysis.BindRequire) {
		w.variables[symbol] = interp.NewUnknownVariable(w.heap, int32(symbol))
	} else {
		w.variables[symbol] = interp.NewVariable(w.heap, int32(symbol), w.binding(symbol))
	}
	return w.variables[symbol]
}

func (w *world) variableOf(module, binding int32) *model.Location {
	if binding == analysis.BindModuleExports {
		if box, isBox := w.boxOf(module); isBox {
			return w.variable(box)
		}
	}
	return w.variable(w.plan.Symbol(module, binding))
}

func (w *world) binding(symbol plan.Symbol) *analysis.Binding {
	owner := w.owners[symbol]
	return &w.modules[owner].Facts.Bindings[int32(symbol)-w.plan.Places[owner].FirstSymbol]
}

func (w *world) regionOfModule(module int32) int32 { return w.plan.Places[module].Region }

func (w *world) regionOf(symbol plan.Symbol) int32 { return w.regionOfModule(w.owners[symbol]) }

// runsAfterItsImports reports whether each module whose variables this one can get at has finished before any of
// its code runs. The model has then seen all that those did, although not when. That holds for an ES module that no
// cycle leads to. In CommonJS even a callback can lead back to a module that is still running.
func (w *world) runsAfterItsImports(module int32) bool {
	return w.plan.Modules[module].Facts.IsES && !w.plan.Modules[module].UsableBeforeStart
}

// partOf returns the module and the part that a unit is in. The part is nil for a prologue.
func (w *world) partOf(unit int32) (*model.Module, *analysis.Part) {
	module := &w.modules[w.units[unit].module]
	if own := unit - module.FirstUnit; int(own) < len(module.Facts.Units) {
		return module, &module.Facts.Parts[module.Facts.Units[own].Part]
	}
	return module, nil
}

// Variable is for interp.Program.
func (w *world) Variable(module *model.Module, binding int32) *model.Location {
	return w.variableOf(module.Index, binding)
}

// regionProgram is the interp.Program of the parts of one region. When a factory really runs is not
// known, so a part cannot rely on the variables of another region.
type regionProgram struct {
	*world
	region int32
}

func (p *regionProgram) Root(module *model.Module, ref *analysis.Ref) *model.Location {
	root := p.root(module, ref)
	if root.Form != plan.Variable || p.regionOf(root.Symbol) != p.region {
		return nil
	}
	return p.variable(root.Symbol)
}
