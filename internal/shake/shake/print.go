package shake

import (
	"fmt"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/plan"
	"github.com/packflat/packflat/internal/shake/interp"
	"github.com/packflat/packflat/internal/shake/model"
	"github.com/packflat/packflat/internal/shake/patches"
)

// PrintLoad follows the load of a bundle. For each part it says whether the interpreter ran it, and
// shows the variables of its module that are different afterwards.
func PrintLoad(p *plan.Plan, changes *patches.Set) string {
	var text strings.Builder
	l, shown := newLoad(newWorld(p, changes), false), map[*model.Location]string{}
	printer := model.Printer{StandardName: interp.StandardName}
	l.afterPart = func(module int32, part *analysis.Part, bailout *interp.Bailout) {
		fmt.Fprintf(&text, "%s %s\n", place(p, module, part.Start), excerpt(p, module, part.Start, part.End))
		if bailout != nil {
			fmt.Fprintf(&text, "    kept: it %s, at %s\n", bailout.Why, place(p, bailout.At.Module, bailout.At.Offset))
		}
		for b, binding := range p.Modules[module].Facts.Bindings {
			variable := l.world.variables[p.Symbol(module, int32(b))]
			if variable == nil || variable.Version == 0 || int32(b) < analysis.FirstOwnBinding && !binding.Used {
				continue
			}
			value := printer.Location(variable)
			if value != shown[variable] {
				shown[variable] = value
				fmt.Fprintf(&text, "    %s = %s\n", binding.Name, value)
			}
		}
	}
	l.run()
	return text.String()
}

// Print lists the units of each module with why they are live, and the references that are rewritten.
// The result has to have notes.
func (r *Result) Print() string {
	p := r.Plan
	var text strings.Builder
	names := r.unitNames(p)
	for i := range p.Modules {
		if !p.Modules[i].Reached {
			continue
		}
		m, facts, first := int32(i), p.Modules[i].Facts, p.Places[i].FirstUnit
		for own := range facts.Units {
			unit := first + int32(own)
			if p.ImportsHoisted(m, &facts.Parts[facts.Units[own].Part]) {
				continue
			}
			start, end := UnitSpan(facts, int32(own))
			fmt.Fprintf(&text, "%s %s\n    %s\n", names[unit], excerpt(p, m, start, end), r.status(p, unit, names))
			if r.LiveUnits[unit] {
				r.printRewrites(&text, p, m, int32(own))
			}
		}
	}
	return text.String()
}

// UnitSpan returns the range of a module's text that one of its units covers.
func UnitSpan(facts *analysis.Module, unit int32) (start, end int32) {
	if part := &facts.Parts[facts.Units[unit].Part]; part.Units.From == unit {
		return part.Start, part.End
	}
	return facts.Units[unit].Span.Start, facts.Units[unit].Span.End
}

func (r *Result) unitNames(p *plan.Plan) map[int32]string {
	names := map[int32]string{NoUnit: "the bundle"}
	for i := range p.Modules {
		if m := int32(i); p.Modules[m].Reached {
			names[p.PrologueUnit(m)] = "the start of " + p.Label(m)
			for own := range p.Modules[m].Facts.Units {
				start, _ := UnitSpan(p.Modules[m].Facts, int32(own))
				names[p.Places[m].FirstUnit+int32(own)] = place(p, m, start)
			}
		}
	}
	return names
}

func (r *Result) status(p *plan.Plan, unit int32, names map[int32]string) string {
	reason := &r.Reasons[unit]
	switch {
	case !r.LiveUnits[unit]:
		return "removed"
	case reason.Why == "":
		return "needed by " + names[reason.NeededBy]
	}
	text := "kept: it " + reason.Why + ", at " + place(p, reason.At.Module, reason.At.Offset)
	if reason.Escape.Code != "" {
		text += " (" + reason.Escape.Code + " at " + place(p, reason.Escape.Module, max(reason.Escape.Offset, 0)) + ")"
	}
	return text
}

func (r *Result) printRewrites(text *strings.Builder, p *plan.Plan, m, unit int32) {
	facts, owners := p.Modules[m].Facts, p.Owners()
	for _, fold := range r.Folds[p.Places[m].FirstUnit+unit] {
		fmt.Fprintf(text, "    %s is folded to %s\n", excerpt(p, m, fold.In(facts).Start, fold.In(facts).End), fold.Text)
	}
	for i := facts.Units[unit].Refs.From; i < facts.Units[unit].Refs.To; i++ {
		ref, rewrite := &facts.Refs[i], r.Rewrites[p.Places[m].FirstRef+i]
		if ref.Unit != unit || rewrite.Form == plan.AsWritten || rewrite.Access == p.Root(m, ref) && !rewrite.Elided {
			continue
		}
		end := ref.End
		if rewrite.Steps > 0 {
			end = facts.Path(ref)[rewrite.Steps-1].End
		}
		fmt.Fprintf(text, "    %s becomes %s\n", excerpt(p, m, ref.Start, end), r.describe(p, owners, rewrite))
	}
}

func (r *Result) describe(p *plan.Plan, owners []int32, rewrite Rewrite) string {
	symbol := int32(rewrite.Symbol)
	switch {
	case rewrite.Elided:
		return "nothing"
	case symbol < p.Symbols:
		m := owners[symbol]
		return p.Modules[m].Facts.Bindings[symbol-p.Places[m].FirstSymbol].Name + " of " + p.Label(m)
	}
	export := r.Variables[symbol-p.Symbols]
	if export.Property {
		return "the property " + export.Key + " of " + p.Label(export.Module)
	}
	return "a variable for the export " + export.Key + " of " + p.Label(export.Module)
}

func place(p *plan.Plan, module, offset int32) string {
	before := p.Modules[module].Facts.Tree.Source[:offset]
	return fmt.Sprintf("%s:%d:%d", p.Label(module), strings.Count(before, "\n")+1, len(before)-strings.LastIndexByte(before, '\n'))
}

// excerpt returns the start of a range of a module's text, on one line.
func excerpt(p *plan.Plan, module, start, end int32) string {
	const width = 72
	runes := []rune(strings.Join(strings.Fields(p.Modules[module].Facts.Tree.Source[start:min(end, start+8*width)]), " "))
	if len(runes) > width {
		return string(runes[:width]) + "…"
	}
	return string(runes)
}
