package interp_test

import (
	"slices"
	"testing"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// world is an interp.Program of one module. As an interp.Outside it only marks the objects that it is
// given as escaped, so after a bailout the model shows the rollback alone.
type world struct {
	t         *testing.T
	module    *model.Module
	heap      *model.Heap
	variables map[int32]*model.Location
	last      interp.Outcome // of the last part
}

// run runs a program. Only its last part may bail out.
func run(t *testing.T, source string) *world {
	t.Helper()
	g, problems := graph.Build(&graph.Input{Rows: []graph.Row{{ID: "1", Source: source}}, Run: []int32{0}})
	if len(problems) > 0 {
		t.Fatalf("%s\n%v", source, problems)
	}
	facts := g.Modules[0].Facts
	prologue := int32(len(facts.Units))
	w := &world{t: t, module: &model.Module{Facts: facts}, heap: model.NewHeap(prologue+1, interp.ObjectPrototype()), variables: map[int32]*model.Location{}}
	machine := interp.New(w.heap, w, w, patches.Find(g), 10_000)
	machine.StartModule(w.module, prologue, true)
	for i := range facts.Parts {
		if w.last.Bailout != nil {
			t.Errorf("%s\nbails out before its last part: it %s", source, w.last.Bailout.Why)
		}
		w.heap.Time = model.TimeOfItem(i)
		w.last = machine.Run(w.module, &facts.Parts[i])
	}
	return w
}

// x returns the variable of that name.
func (w *world) x() *model.Location {
	binding := slices.IndexFunc(w.module.Facts.Bindings, func(b analysis.Binding) bool { return b.Name == "x" })
	if binding < 0 {
		w.t.Fatalf("%s\nhas no x", w.module.Facts.Tree.Source)
	}
	return w.Variable(w.module, int32(binding))
}

func (w *world) printX() string {
	return (&model.Printer{StandardName: interp.StandardName}).Location(w.x())
}

func (w *world) Variable(module *model.Module, binding int32) *model.Location {
	if w.variables[binding] == nil {
		w.variables[binding] = interp.NewVariable(w.heap, binding, &module.Facts.Bindings[binding])
	}
	return w.variables[binding]
}

func (w *world) Root(module *model.Module, ref *analysis.Ref) *model.Location {
	if ref.Binding == 0 {
		return nil
	}
	return w.Variable(module, ref.Binding)
}

func (*world) Changed(*model.Location) {}

func (*world) Escape(o *model.Object) {
	if !o.IsStandard() {
		o.Reached[model.Escaping] = true
	}
}

func (*world) Call(*model.Module, analysis.Range, *model.Frame) bool { return true }
