// Package live is a read-only view of a plan together with what shaking left of it. The steps after shaking
// (externals, rename, layout and emit) all look at the bundle through it.
//
// Code is live if it goes into the output. A symbol is a variable of the output: the plan has one for
// each factory and top-level binding, and shaking adds one for each export that it made a variable.
package live

import (
	"iter"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/shake"
)

// Code is a plan after shaking.
type Code struct {
	*plan.Plan
	Shaken *shake.Result
	// LiveModules marks the modules that have any live symbol or code.
	LiveModules []bool
	// UsesCallee says that some live function may reach itself or its caller without a name. The name
	// and the mode of every function can then be seen:
	//
	//	function log() { console.log(log.caller.name) }
	UsesCallee bool
	Outside    Outside
	// NamesMayChange says that the bundle will be minified, so nothing is written to keep a function's name.
	NamesMayChange bool
	// IsInstrumented says that any statement may call the runtime of package checking, and that a module's prologue
	// has to see all its variables.
	IsInstrumented bool

	owners []int32 // by symbol
	homes  []int32 // by symbol: its region. It is nil unless that can differ from its owner's
}

// New returns the view. p is shaken.Plan, or a copy of it for a graph that leads to the same decisions.
func New(p *plan.Plan, shaken *shake.Result) *Code {
	c := &Code{Plan: p, Shaken: shaken, LiveModules: make([]bool, len(p.Modules)), owners: p.Owners()}
	for _, variable := range shaken.Variables {
		c.owners = append(c.owners, variable.Module)
	}
	for symbol, isLive := range shaken.LiveSymbols {
		if isLive {
			c.LiveModules[c.owners[symbol]] = true
		}
	}
	for m := range p.Modules {
		if !p.Modules[m].Reached {
			continue
		}
		if slices.Contains(shaken.LiveUnits[p.Places[m].FirstUnit:p.PrologueUnit(int32(m))], true) {
			c.LiveModules[m] = true
		}
		if c.LiveModules[m] && p.Modules[m].Facts.UsesCallee {
			c.UsesCallee = true
		}
	}
	c.findOutside()
	return c
}

// InRegions returns the same code with its items in other regions, as in the files of a split output. Each factory
// keeps its number. homes has the region of each symbol.
func (c *Code) InRegions(regions []plan.Region, homes []int32) *Code {
	moved, p := *c, *c.Plan
	p.Regions, moved.Plan, moved.homes = regions, &p, homes
	moved.findOutside()
	return &moved
}

// InRegionsOf is InRegions with those of other code, which has the same plan and shaking.
func (c *Code) InRegionsOf(other *Code) *Code { return c.InRegions(other.Regions, other.homes) }

// EachModule yields the live modules and their facts.
func (c *Code) EachModule() iter.Seq2[int32, *analysis.Module] {
	return func(yield func(int32, *analysis.Module) bool) {
		for m, isLive := range c.LiveModules {
			if isLive && !yield(int32(m), c.Modules[m].Facts) {
				return
			}
		}
	}
}

// RegionIsLive reports whether a region is in the output.
func (c *Code) RegionIsLive(region int32) bool {
	return c.Regions[region].IsTopLevel() || c.IsLive(c.Factory(c.Regions[region].Module))
}

// EachFactory yields the region and the module of each live factory, in the order of the output.
// The bundle's own region follows them there.
func (c *Code) EachFactory() iter.Seq2[int32, int32] {
	return func(yield func(region, module int32) bool) {
		for region := plan.BundleRegion + 1; int(region) < len(c.Regions); region++ {
			if c.Regions[region].IsFactory() && c.RegionIsLive(region) && !yield(region, c.Regions[region].Module) {
				return
			}
		}
	}
}

// Facts returns those of module m.
func (c *Code) Facts(m int32) *analysis.Module { return c.Modules[m].Facts }

// Part returns the part that an item runs.
func (c *Code) Part(item plan.Item) *analysis.Part {
	return &c.Modules[item.Module].Facts.Parts[item.Part]
}

// UnitIsLive reports whether a unit of module m is in the output.
func (c *Code) UnitIsLive(m, unit int32) bool { return c.Shaken.LiveUnits[c.Places[m].FirstUnit+unit] }

// PartIsLive reports whether a part of module m is in the output, perhaps without some of its units.
func (c *Code) PartIsLive(m int32, part *analysis.Part) bool { return c.UnitIsLive(m, part.Units.From) }

// Rewrite returns what replaces a reference of module m.
func (c *Code) Rewrite(m, ref int32) *shake.Rewrite {
	return &c.Shaken.Rewrites[c.Places[m].FirstRef+ref]
}

// Folds returns the code in a live unit of module m that shaking has replaced.
func (c *Code) Folds(m, unit int32) []shake.Fold {
	return c.Shaken.Folds[c.Places[m].FirstUnit+unit]
}

// ModeIsObservable reports whether a function would behave otherwise in the other of strict and sloppy mode.
func (c *Code) ModeIsObservable(function analysis.Outermost) bool {
	return function.ModeMatters || c.UsesCallee
}

// NameIsObservable reports whether code could read the name of a function that the binding holds.
func (c *Code) NameIsObservable(binding *analysis.Binding) bool {
	return !c.NamesMayChange && (binding.NameObservable || c.UsesCallee)
}

// UsesGlobal reports whether any live module uses the name without declaring it.
func (c *Code) UsesGlobal(name string) bool {
	for _, facts := range c.EachModule() {
		if slices.Contains(facts.Globals, name) {
			return true
		}
	}
	return false
}

// Shadows reports whether a scope inside module m may declare the name.
func (c *Code) Shadows(m int32, name string) bool {
	facts := c.Facts(m)
	keepsParameters := facts.Wrapping != analysis.Unwrapped
	return facts.DeclaresInside(name) || keepsParameters && slices.Contains(facts.Params[:], name)
}

// CanHide reports whether some place in module m may not see a variable of the bundle with this name.
// Besides inner scopes, a renamed function hides its old name: var f$1 = function f() {}.
func (c *Code) CanHide(m int32, name string) bool {
	return c.Shadows(m, name) || c.Facts(m).NamesFunction(name)
}
