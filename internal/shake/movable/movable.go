// Package movable finds the modules that can run earlier than they would, with nobody able to tell.
//
// A module is movable if its top level has no side effects, and reads nothing that other code can change apart
// from the values of its requires:
//
//	var helper = require('./helper')
//	module.exports = function (x) { return helper(x) }
//
// That is so if the interpreter can run all of it with no other module present.
package movable

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// stepsAtFirst is small, since each module that is tested gets it anew.
const stepsAtFirst = 10_000

// Test returns the test for the modules of a bundle that makes these changes to built-ins.
func Test(changes *patches.Set) func(*analysis.Module) bool {
	return func(facts *analysis.Module) bool { return isMovable(facts, changes) }
}

func isMovable(facts *analysis.Module, changes *patches.Set) bool {
	module, prologue := &model.Module{Facts: facts, ShowsInitialExports: facts.InitialExportsSeen}, int32(len(facts.Units))
	heap := model.NewHeap(prologue+1, interp.ObjectPrototype())
	world := &emptyWorld{heap: heap, variables: make([]*model.Location, len(facts.Bindings))}
	world.required = interp.NewUnknownVariable(heap, analysis.BindRequire)
	world.variables[analysis.BindRequire] = world.required

	machine := interp.New(heap, world, world, changes, stepsAtFirst)
	machine.StartModule(module, prologue, true)
	for i := range facts.Parts {
		if facts.Parts[i].Dropped || facts.Parts[i].Kind == analysis.PartImport {
			continue
		}
		outcome := machine.Run(module, &facts.Parts[i])
		if outcome.Bailout != nil || outcome.ReliesOnHost {
			return false
		}
	}
	return true
}

// emptyWorld is an interp.Program of one module, and an interp.Outside in which no unknown code runs.
type emptyWorld struct {
	heap      *model.Heap
	variables []*model.Location // by binding
	required  *model.Location   // stands for the value of every require
}

func (w *emptyWorld) Variable(module *model.Module, binding int32) *model.Location {
	if w.variables[binding] == nil {
		w.variables[binding] = interp.NewVariable(w.heap, binding, &module.Facts.Bindings[binding])
	}
	return w.variables[binding]
}

func (w *emptyWorld) Root(module *model.Module, ref *analysis.Ref) *model.Location {
	switch {
	case ref.Binding != 0:
		return w.Variable(module, ref.Binding)
	case module.Facts.Sites[ref.Site].Condition == "":
		return w.required // the planner checks that module in turn
	}
	return nil
}

func (*emptyWorld) Changed(*model.Location) {}

func (*emptyWorld) Escape(*model.Object) {}

// Call refuses: an annotation says that a call can be dropped, not that it can be moved.
func (*emptyWorld) Call(*model.Module, analysis.Range, *model.Frame) bool { return false }
