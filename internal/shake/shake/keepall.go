package shake

import (
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
)

// KeepAll returns the result of not shaking: every part stays. An importer's variable is still
// replaced by the exports that it holds, where nobody could tell.
func KeepAll(p *plan.Plan) *Result { return keepAll(p, true) }

// KeepAllVariables is KeepAll without that replacement.
func KeepAllVariables(p *plan.Plan) *Result { return keepAll(p, false) }

func keepAll(p *plan.Plan, replacesConstants bool) *Result {
	r := newResult(p)
	for m := range p.Modules {
		if p.Modules[m].Reached {
			r.keepModule(p, int32(m), replacesConstants)
		}
	}
	for _, region := range p.Regions {
		for _, item := range region.Items {
			if item.Kind != plan.StoreRequire {
				continue
			}
			if target := p.Modules[item.Module].Targets[item.Site]; target.InBundle() {
				r.LiveSymbols[p.Exports(target.Module).Symbol] = true
			}
		}
	}
	for _, m := range p.Exported {
		r.LiveSymbols[p.Exports(m).Symbol] = true
	}
	for _, export := range p.NamedExports {
		r.LiveSymbols[p.Linked(export.Link).Symbol] = true
	}
	return r
}

func (r *Result) keepModule(p *plan.Plan, m int32, replacesConstants bool) {
	facts, place := p.Modules[m].Facts, &p.Places[m]
	r.LiveUnits[p.PrologueUnit(m)], r.LiveSymbols[p.Factory(m)] = true, place.Factory
	aliases := map[int32]plan.Access{}
	for i := range facts.Parts {
		part := &facts.Parts[i]
		access, isRequire := hoistedRequire(p, m, part)
		isPrivateConstant := part.Binding != 0 && facts.Constant(part.Binding) && len(facts.ES.Exports) == 0
		if replacesConstants && isRequire && isPrivateConstant && access.Form == plan.Variable {
			aliases[part.Binding] = access
			continue
		}
		for u := part.Units.From; u < part.Units.To; u++ {
			r.LiveUnits[place.FirstUnit+u] = !part.Dropped && (!isRequire || part.Kind != analysis.PartExpression)
		}
	}
	for i := range facts.Refs {
		ref := &facts.Refs[i]
		access, aliased := aliases[ref.Binding]
		if !aliased {
			access = p.Root(m, ref)
		}
		r.Rewrites[place.FirstRef+int32(i)].Access = access
		if access.HasSymbol() && r.LiveUnits[place.FirstUnit+ref.Unit] {
			r.LiveSymbols[access.Symbol] = true
		}
	}
	for b := analysis.FirstOwnBinding; b < int32(len(facts.Bindings)); b++ {
		symbol, binding := p.Symbol(m, b), &facts.Bindings[b]
		r.ReadEarly[symbol] = binding.FirstUse <= binding.FirstWrite || p.Modules[m].UsableBeforeStart
		isDeclared := binding.Part >= 0 && !facts.Parts[binding.Part].Dropped
		if _, aliased := aliases[b]; !aliased && binding.Kind != analysis.KindImport && (isDeclared || binding.Used) {
			r.LiveSymbols[symbol] = true
		}
	}
	for _, entry := range p.Modules[m].Table {
		if entry.Module >= 0 {
			r.LiveSymbols[p.Exports(entry.Module).Symbol] = true
		}
	}
}

// hoistedRequire matches require('x') and var x = require('x') for a module that is hoisted, and
// whose exports stay the same.
func hoistedRequire(p *plan.Plan, m int32, part *analysis.Part) (plan.Access, bool) {
	facts := p.Modules[m].Facts
	n := facts.Tree.At(part.Node)
	if part.Kind == analysis.PartDeclarator {
		n = facts.Tree.At(n.B)
	}
	if n.Kind != analysis.NodeRef || part.Dropped {
		return plan.Access{}, false
	}
	ref := &facts.Refs[n.A]
	if ref.Binding != 0 || ref.Steps > 0 {
		return plan.Access{}, false
	}
	target := p.Modules[m].Targets[ref.Site].Module
	if target < 0 || p.Places[target].Factory || p.Places[target].Boxed { // module.exports may be a getter
		return plan.Access{}, false
	}
	exports := &p.Modules[target].Facts.Bindings[analysis.BindModuleExports]
	mayBeReplaced := !plan.HasStableExports(p.Modules[target].Facts) || p.Places[target].InCycle && exports.Writes > 0
	return p.Exports(target), part.Kind == analysis.PartExpression || !mayBeReplaced
}
