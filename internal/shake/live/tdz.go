package live

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
)

// An import is a variable of another module. If that is in a factory, the variable has to be declared outside
// it, as a var that the factory assigns to. That loses two things, which the output restores:
//
//   - A let, const or class has no temporal dead zone (TDZ), and a const can be assigned to. If code may
//     tell, the variable is TDZ-checked: it is used through accessors that throw as the engine would.
//   - A function declaration has no value before the factory runs. If code may call it that early, it
//     is hoisted to the bundle's scope, before all other code.

// Outside is the variables of ES modules that are declared outside their region or statement.
type Outside struct {
	DeclaredOutside, TDZChecked, HoistedToBundle map[plan.Symbol]bool
}

// TDZCheckedSymbols returns the TDZ-checked variables in order.
func (o *Outside) TDZCheckedSymbols() []plan.Symbol { return slices.Sorted(maps.Keys(o.TDZChecked)) }

func (c *Code) findOutside() {
	c.Outside = Outside{map[plan.Symbol]bool{}, map[plan.Symbol]bool{}, map[plan.Symbol]bool{}}
	for m, facts := range c.EachModule() {
		for i := 0; facts.IsES && i < len(facts.Parts); i++ {
			if part := &facts.Parts[i]; part.OnlyAssigns && c.PartIsLive(m, part) {
				c.EachDeclared(plan.Item{Module: m, Part: int32(i)}, c.declareOutside)
			}
		}
		if len(c.Regions) == 1 || c.Modules[m].Links == nil {
			continue
		}
		c.eachMention(m, analysis.Range{To: int32(len(facts.Refs))}, func(symbol plan.Symbol) {
			switch home := c.RegionOf(symbol); {
			case c.UsesBeforeStart(m, c.Owner(symbol)):
				c.useBeforeStart(symbol)
			case home != plan.BundleRegion && home != c.Places[m].Region:
				c.declareOutside(symbol)
			}
		})
	}
	for _, export := range c.NamedExports {
		if symbol := c.Linked(export.Link).Symbol; c.RegionOf(symbol) != plan.BundleRegion {
			c.declareOutside(symbol)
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

func (c *Code) declareOutside(symbol plan.Symbol) {
	if c.Outside.DeclaredOutside[symbol] {
		return
	}
	c.Outside.DeclaredOutside[symbol] = true
	m, binding := c.Owner(symbol), c.Binding(symbol)
	mayBeInTDZ := binding.FirstUse <= binding.FirstWrite || c.Modules[m].UsableBeforeStart && c.Shaken.ReadEarly[symbol]
	if binding.Kind.Lexical() && (mayBeInTDZ || binding.ConstWrite) {
		c.Outside.TDZChecked[symbol] = true
	}
	if binding.Part >= 0 { // const { a, b } = c loses its keyword as a whole
		c.EachDeclared(plan.Item{Module: m, Part: binding.Part}, c.declareOutside)
	}
}

func (c *Code) useBeforeStart(symbol plan.Symbol) {
	c.declareOutside(symbol)
	m, binding := c.Owner(symbol), c.Binding(symbol)
	switch {
	case binding.Kind.Lexical():
		c.Outside.TDZChecked[symbol] = true
	case binding.Kind == analysis.KindFunction && !c.Outside.HoistedToBundle[symbol]:
		c.Outside.HoistedToBundle[symbol] = true
		c.eachMention(m, c.Facts(m).Parts[binding.Part].Refs, func(mentioned plan.Symbol) {
			if c.RegionOf(mentioned) != plan.BundleRegion {
				c.useBeforeStart(mentioned)
			}
		})
	}
}
