package shake

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// Helper is a live variable that holds one function from its declaration on. That declaration does nothing
// else, and the function has no variables around it but those of the top level. It can refer to itself only
// through that variable. Package mergefuncs merges helpers.
type Helper struct {
	Symbol       plan.Symbol
	Module, Part int32
	// FunctionIndex says which of the functions in its declaration it is: this.f || (Object.create ? function …
	// : function …).
	FunctionIndex int
	// OnlyCalled says that live code does nothing but call it, and never before it has its value.
	OnlyCalled bool
}

// helperFinder watches the references of live code, and lists the helpers at the end.
type helperFinder struct {
	world *world
	// otherwiseUsed marks the symbols that are not OnlyCalled.
	otherwiseUsed []bool
}

// note is told of each reference, with the variable and the keys that it has become.
func (f *helperFinder) note(ref *analysis.Ref, target *model.Location, keys []analysis.Step, at evalPoint) {
	if target.Symbol == 0 || ref.Flags&analysis.Declares != 0 {
		return
	}
	home := f.world.regionOf(symbolOf(target))
	isCall := len(keys) == 0 && (ref.Use == analysis.UseCall || ref.Use == analysis.UseUnbound)
	isReady := target.WrittenAt < at.time && (home == plan.BundleRegion || home == at.region)
	if !isCall || !isReady {
		f.otherwiseUsed[target.Symbol] = true
	}
}

// list returns the helpers in the order in which they get their values.
func (f *helperFinder) list(result *Result) (helpers []Helper) {
	w := f.world
	if w.readsCaller {
		return nil
	}
	for _, export := range w.plan.NamedExports {
		f.otherwiseUsed[w.plan.Linked(export.Link).Symbol] = true
	}
	for symbol, l := range w.variables {
		if l == nil || !result.LiveSymbols[symbol] || l.IsUncertain() || !hidesItsIdentity(plainCode(l.Value)) {
			continue
		}
		if chosen, ok := f.declaresOnly(l); ok {
			helpers = append(helpers, Helper{plan.Symbol(symbol), w.owners[symbol], w.binding(plan.Symbol(symbol)).Part, chosen, !f.otherwiseUsed[symbol]})
		}
	}
	slices.SortStableFunc(helpers, func(a, b Helper) int {
		return cmp.Compare(w.variables[a.Symbol].WrittenAt, w.variables[b.Symbol].WrittenAt)
	})
	return helpers
}

// hidesItsIdentity reports whether a call of a function, which may be nil, cannot tell it from a copy:
//
//	var a = function self() { return self }
//	function b() { return arguments }   // which has b as its callee
//	function* c() {}                    // whose result inherits from c.prototype
func hidesItsIdentity(code *model.Closure) bool {
	if code == nil || code.SelfReplacing != nil || code.Node.Flags&syntax.Generator != 0 {
		return false
	}
	return code.Facts().Self == 0 && !code.Facts().LeaksCallee
}

// declaresOnly reports whether the one write to a variable is a declaration that only picks its function.
func (f *helperFinder) declaresOnly(l *model.Location) (chosen int, ok bool) {
	w, code, binding := f.world, l.Value.Object.Code, f.world.binding(symbolOf(l))
	module := &w.modules[w.owners[l.Symbol]]
	if binding.Writes != 1 || binding.Redeclared || binding.Part < 0 || !w.isPlainInput(module) {
		return 0, false
	}
	part := &module.Facts.Parts[binding.Part]
	unit := module.FirstUnit + part.Units.From
	ran := &w.heap.Units[unit]
	callsNothing := ran.Interpreted && (ran.Needs == nil || len(ran.Needs.Calls) == 0)
	if code.Unit != unit || !callsNothing || w.plan.Symbol(module.Index, part.Binding) != symbolOf(l) {
		return 0, false
	}
	if part.Kind != analysis.PartDeclarator {
		return 0, part.Kind == analysis.PartFunction
	}
	functions, ok := pickedFrom(module, module.Facts.Tree.At(part.Node).B, nil)
	chosen = slices.Index(functions, code.Node)
	return chosen, ok && chosen >= 0
}

// isPlainInput leaves out synthetic modules, and the modules that other code can run in the middle of.
func (w *world) isPlainInput(module *model.Module) bool {
	input := &w.plan.Modules[module.Index]
	return input.Synthetic == nil && input.Async == nil && !module.Facts.AwaitsAtTopLevel()
}

// pickedFrom appends the functions of an expression, and reports whether that only reads and chooses.
func pickedFrom(module *model.Module, r syntax.Ref, functions []*syntax.Node) ([]*syntax.Node, bool) {
	switch n := module.Facts.Tree.At(r); n.Kind {
	case syntax.Func, syntax.Arrow:
		return append(functions, n), true
	case syntax.Paren, syntax.Logical, syntax.Conditional, syntax.Member:
		ok := true
		for _, operand := range [...]syntax.Ref{n.A, n.B, n.C} {
			if ok && operand != 0 {
				functions, ok = pickedFrom(module, operand, functions)
			}
		}
		return functions, ok
	case analysis.NodeRef, analysis.NodeGlobal:
		return functions, true
	}
	return nil, false
}
