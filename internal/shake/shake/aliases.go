package shake

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/model"
)

// An alias is a variable in a factory that only ever holds the exports of a module outside all factories:
//
//	var util = require('./util'); module.exports = function () { return util.pad('a') }
//
// The interpreter cannot run that declaration, since it does not know when the factory runs. To keep it
// would let all of util escape. But nothing reads a constant before its declaration, the required module
// has finished by then, and its module.exports never changes afterwards. So each mention of the variable
// means the same as the require would in its place. It is treated as that, and the declaration goes.

// findAliases notes those of a module that starts.
func (w *world) findAliases(module *model.Module) {
	facts := module.Facts
	if w.regionOfModule(module.Index) == plan.BundleRegion || facts.IsES || facts.Wrapping != analysis.Unwrapped {
		return
	}
	for i := range facts.Parts {
		part := &facts.Parts[i]
		if required := facts.DeclaredRequire(part); required != nil && w.isFixedInBundle(module.Index, required) {
			w.aliases[w.plan.Symbol(module.Index, part.Binding)] = w.plan.Root(module.Index, required).Symbol
		}
	}
}

// isFixedInBundle reports whether a require reads a variable of the bundle's own region that has its last value.
func (w *world) isFixedInBundle(module int32, require *analysis.Ref) bool {
	root := w.plan.Root(module, require)
	if root.Form != plan.Variable || w.regionOf(root.Symbol) != plan.BundleRegion {
		return false
	}
	required := w.owners[root.Symbol]
	return !w.plan.Places[required].InCycle && plan.HasStableExports(w.plan.Modules[required].Facts)
}

// declaresAlias matches the part that goes.
func (w *world) declaresAlias(module *model.Module, part *analysis.Part) bool {
	return part.Binding != 0 && w.aliases[w.plan.Symbol(module.Index, part.Binding)] != noAlias
}

// noAlias is the zero Symbol, which is a factory's and so never holds exports.
const noAlias plan.Symbol = 0

// root is Plan.Root, with an alias replaced by what it stands for, and a box (factories.go) as a variable.
func (w *world) root(module *model.Module, ref *analysis.Ref) plan.Access {
	if ref.Binding == analysis.BindModuleExports {
		if box, isBox := w.boxOf(module.Index); isBox {
			return plan.Access{Symbol: box}
		}
	}
	root := w.plan.Root(module.Index, ref)
	if root.Form == plan.Variable && w.aliases[root.Symbol] != noAlias {
		root.Symbol = w.aliases[root.Symbol]
	}
	return root
}
