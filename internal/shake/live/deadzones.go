package live

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
)

// An import is a variable of another module. If that is in a factory, the variable has to be declared
// outside it, as a var that the factory assigns to. Two things are lost then, and are made up for:
//
//   - A let, const or class has no dead zone, and a const can be assigned to. If code may tell, the
//     variable is checked: it is used through a getter and a setter that throw as the engine would.
//   - A function declaration has no value before the factory runs. If code may call it that early, it
//     is raised: it stands in the bundle's own region, before all else.

// Outside is the variables of ES modules that are declared outside their region or statement.
type Outside struct {
	DeclaredOutside, TDZChecked, HoistedToBundle map[plan.Symbol]bool
}

// TDZCheckedSymbols returns the checked variables in order.
func (o *Outside) TDZCheckedSymbols() []plan.Symbol { return slices.Sorted(maps.Keys(o.TDZChecked)) }

func (c *Code) findOutside() {
	c.Outside = Outside{map[plan.Symbol]bool{}, map[plan.Symbol]bool{}, map[plan.Symbol]bool{}}
	for m, facts := range c.EachModule() {
		for i := 0; facts.IsES && i < len(facts.Parts); i++ {
			if part := &facts.Parts[i]; part.OnlyAssigns && c.PartIsLive(m, part) {
				c.EachDeclared(plan.Item{Module: m, Part: int32(i)}, c.lift)
			}
		}
		if len(c.Regions) == 1 || c.Modules[m].Links == nil {
			continue
		}
		c.eachMention(m, analysis.Range{To: int32(len(facts.Refs))}, func(symbol plan.Symbol) {
			switch home := c.RegionOf(symbol); {
			case c.UsesBeforeStart(m, c.Owner(symbol)):
				c.reachEarly(symbol)
			case home != plan.BundleRegion && home != c.Places[m].Region:
				c.lift(symbol)
			}
		})
	}
	for _, export := range c.NamedExports {
		if symbol := c.Linked(export.Link).Symbol; c.RegionOf(symbol) != plan.BundleRegion {
			c.lift(symbol)
		}
	}
}

// eachMention visits the variables of ES modules that the live ones of some references mention.
func (c *Code) eachMention(m int32, refs analysis.Range, visit func(plan.Symbol)) {
	for i := refs.From; i < refs.To; i++ {
		rewrite := c.Rewrite(m, i)
		isVariable := c.UnitIsLive(m, c.Facts(m).Refs[i].Unit) && rewrite.Form == plan.Variable
		if isVariable && !c.IsExport(rewrite.Symbol) && c.Facts(c.Owner(rewrite.Symbol)).IsES {
			visit(rewrite.Symbol)
		}
	}
}

func (c *Code) lift(symbol plan.Symbol) {
	if c.Outside.DeclaredOutside[symbol] {
		return
	}
	c.Outside.DeclaredOutside[symbol] = true
	m, binding := c.Owner(symbol), c.Binding(symbol)
	mayBeInDeadZone := binding.FirstUse <= binding.FirstWrite || c.Modules[m].UsableBeforeStart && c.Shaken.ReadEarly[symbol]
	if binding.Kind.Lexical() && (mayBeInDeadZone || binding.ConstWrite) {
		c.Outside.TDZChecked[symbol] = true
	}
	if binding.Part >= 0 { // const { a, b } = c loses its keyword as a whole
		c.EachDeclared(plan.Item{Module: m, Part: binding.Part}, c.lift)
	}
}

func (c *Code) reachEarly(symbol plan.Symbol) {
	c.lift(symbol)
	m, binding := c.Owner(symbol), c.Binding(symbol)
	switch {
	case binding.Kind.Lexical():
		c.Outside.TDZChecked[symbol] = true
	case binding.Kind == analysis.KindFunction && !c.Outside.HoistedToBundle[symbol]:
		c.Outside.HoistedToBundle[symbol] = true
		c.eachMention(m, c.Facts(m).Parts[binding.Part].Refs, func(mentioned plan.Symbol) {
			if c.RegionOf(mentioned) != plan.BundleRegion {
				c.reachEarly(mentioned)
			}
		})
	}
}
