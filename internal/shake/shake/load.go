package shake

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
)

// stepsAtFirst lets a small bundle build a large table.
const stepsAtFirst = 1_000_000

// load is the first pass: it interprets the bundle's top-level code in order.
type load struct {
	world   *world
	program *regionProgram
	// unpatched is for the runtime modules, which run before any module can have changed a built-in.
	machine, unpatched *interp.Machine
	escaper            *escaper
	// spareBytes is the least that the machine of any subgraph had.
	spareBytes int
	// bailouts says why each kept unit could not be run. It is nil unless notes are wanted.
	bailouts map[int32]*interp.Bailout
	// afterPart, if set, lets a test look at the model.
	afterPart func(module int32, part *analysis.Part, bailout *interp.Bailout)
}

func newLoad(w *world, notes bool) *load {
	l := &load{world: w, program: &regionProgram{world: w}, escaper: newEscaper(w), spareBytes: math.MaxInt}
	l.machine = interp.New(w.heap, l.program, l.escaper, w.patches, stepsAtFirst)
	l.unpatched = interp.New(w.heap, l.program, l.escaper, nil, stepsAtFirst)
	if notes {
		l.bailouts, l.escaper.causes = map[int32]*interp.Bailout{}, map[*model.Object]plan.Cause{}
	}
	return l
}

// run follows the whole load, and then lets the bundle's exports escape.
func (l *load) run() {
	l.world.started[plan.BundleRegion] = true
	items, from := l.world.plan.Regions[plan.BundleRegion].Items, 0
	for _, done := range l.runSubgraphs() {
		l.runBundle(itemRange{from, done.from})
		from = done.to
	}
	l.runBundle(itemRange{from, len(items)})
	l.world.heap.Time = model.TimeOfItem(len(items))
	for _, module := range l.world.plan.Exported {
		l.escaper.escapeExports(module, plan.Cause{Code: "exported", Module: module, Offset: -1})
	}
	for _, export := range l.world.plan.NamedExports {
		l.escaper.escapeAccess(l.world.plan.Linked(export.Link), plan.Cause{Code: "exported", Module: export.Module, Offset: -1})
	}
	l.runFactories()
}

// runSubgraphs runs the self-contained subgraphs on all cores, and returns them in order.
func (l *load) runSubgraphs() []itemRange {
	subgraphs := findSubgraphs(l.world.plan)
	largestFirst := slices.Clone(subgraphs)
	slices.SortStableFunc(largestFirst, func(a, b itemRange) int { return cmp.Compare(b.to-b.from, a.to-a.from) })
	forks := make([]*load, len(subgraphs))
	parallel.Each(len(forks), func(i int) {
		forks[i] = newLoad(l.world.fork(), l.bailouts != nil)
		forks[i].runBundle(largestFirst[i])
	})
	for _, fork := range forks {
		l.world.heap.Join(fork.world.heap)
		l.machine.Join(fork.machine)
		l.spareBytes = min(l.spareBytes, fork.machine.SpareBytes())
		maps.Copy(l.bailouts, fork.bailouts)
		maps.Copy(l.escaper.causes, fork.escaper.causes)
	}
	return subgraphs
}

// runBundle runs some items of the bundle's own region.
func (l *load) runBundle(items itemRange) {
	for i := items.from; i < items.to; i++ {
		l.world.heap.Time = model.TimeOfItem(i)
		l.runItem(plan.BundleRegion, l.world.plan.Regions[plan.BundleRegion].Items[i])
	}
}

func (l *load) runItem(region int32, item plan.Item) {
	l.program.region = region
	switch item.Kind {
	case plan.StoreRequire:
		l.escaper.storeInTemporary(item.Module, item.Site)
	case plan.RunPrologue:
		l.startModule(&l.world.modules[item.Module])
	case plan.RunFactory:
		l.escaper.escapeExports(item.Module, plan.Cause{})
	case plan.RunPart:
		l.runPart(&l.world.modules[item.Module], item.Part)
	}
	l.runFactories()
}

func (l *load) startModule(module *model.Module) {
	w, place := l.world, &l.world.plan.Places[module.Index]
	ownsExports := !place.Factory && !place.Boxed || w.factories.has(module.Index)
	w.findAliases(module)
	l.machineFor(module.Index).StartModule(module, w.plan.PrologueUnit(module.Index), ownsExports)
	l.escaper.startModule(module.Index)
}

func (l *load) machineFor(module int32) *interp.Machine {
	if l.world.plan.Modules[module].Is(graph.Runtime) {
		return l.unpatched
	}
	return l.machine
}

// runFactories runs the factories that unknown code can now call. That is the earliest that they can run.
func (l *load) runFactories() {
	for len(l.escaper.callable) > 0 {
		region := pop(&l.escaper.callable)
		others := l.escaper.callable
		l.escaper.callable = nil
		for _, symbol := range l.world.usedBeforeStart[region] {
			l.escaper.escapeAccess(plan.Access{Symbol: symbol}, plan.Cause{Code: "cycle", Module: l.world.owners[symbol], Offset: -1})
		}
		for _, item := range l.world.plan.Regions[region].Items {
			l.world.heap.Time++
			l.runItem(region, item)
		}
		l.escaper.callable = others
	}
}

func (l *load) runPart(module *model.Module, index int32) {
	part := &module.Facts.Parts[index]
	if l.world.plan.ImportsHoisted(module.Index, part) || l.world.declaresAlias(module, part) {
		return
	}
	bailout := l.loadsUnknownModule(module, part)
	if bailout == nil {
		bailout = l.machineFor(module.Index).Run(module, part).Bailout
	}
	if bailout != nil {
		l.escaper.keep(module, part)
	}
	if bailout != nil && l.bailouts != nil {
		l.bailouts[module.FirstUnit+part.Units.From] = bailout
	}
	if l.afterPart != nil {
		l.afterPart(module.Index, part, bailout)
	}
}

// loadsUnknownModule spares the interpreter the commonest parts that it would bail out on.
func (l *load) loadsUnknownModule(module *model.Module, part *analysis.Part) *interp.Bailout {
	for i := part.Sites.From; i < part.Sites.To; i++ {
		site, target := &module.Facts.Sites[i], l.world.plan.Modules[module.Index].Targets[i].Module
		at := interp.Place{Module: module.Index, Offset: site.Offset}
		switch {
		case site.Condition != "" || site.IsImport():
		case target < 0:
			return &interp.Bailout{Why: "requires a module that is not in the bundle", At: at}
		case l.world.plan.Places[target].Factory:
			return &interp.Bailout{Why: "requires a module that has a factory", At: at}
		}
	}
	return nil
}
