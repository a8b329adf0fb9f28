package emit

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/bundlemap"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/shake"
	"github.com/packflat/packflat/internal/syntax"
)

// spell returns the expression for an access, and whether it is a property.
func (e *emitter) spell(access plan.Access) (text string, isProperty bool) {
	symbol := e.printedSymbol(access.Symbol)
	switch text = e.names[symbol]; {
	case symbol != access.Symbol:
		return text + member(e.shaken.Variables[int32(access.Symbol)-e.plan.Symbols].Key), true
	case access.Form == plan.Boxed:
		return text + ".exports", true
	case access.Form == plan.Called:
		return text + "()", false
	}
	return text, false
}

func member(key string) string {
	if syntax.IsIdentifierName(key) && identifierFrom("_"+key) == "_"+key {
		return "." + key
	}
	return "[" + syntax.Quote(key) + "]"
}

// editRefs queues the edits for the references of a part. skip is a reference to leave as it is.
func (e *emitter) editRefs(m int32, part *analysis.Part, skip int32) {
	facts, place := e.plan.Modules[m].Facts, &e.plan.Places[m]
	for u := part.Units.From + 1; u < part.Units.To; u++ {
		if span := facts.Units[u].Span; !e.shaken.LiveUnits[place.FirstUnit+u] {
			e.replace(span.Start, span.End, "", bundlemap.Generated)
		}
	}
	for i := part.Refs.From; i < part.Refs.To; i++ {
		ref := &facts.Refs[i]
		if i != skip && e.shaken.LiveUnits[place.FirstUnit+ref.Unit] && (facts.Enclosure == analysis.Flat || ref.Binding <= analysis.BindRequire) {
			e.editRef(m, ref, &e.shaken.Rewrites[place.FirstRef+i])
		}
	}
}

func (e *emitter) editRef(m int32, ref *analysis.Ref, rewrite *shake.Rewrite) {
	module := &e.plan.Modules[m]
	facts := module.Facts
	if rewrite.Elided {
		e.replace(ref.Start, ref.Value.Start, "", bundlemap.Generated)
		return
	}
	end := ref.End
	if rewrite.Steps > 0 {
		end = facts.Path(ref)[rewrite.Steps-1].End
	}
	text, isProperty := "", false
	if rewrite.Form == plan.Absent {
		text = e.absent(m, module.Targets[ref.Site])
	} else {
		text, isProperty = e.spell(rewrite.Access)
	}
	whole := rewrite.Steps == ref.Steps
	switch {
	case ref.Flags&analysis.NamesValue != 0 && text != facts.Bindings[ref.Binding].Name && (facts.Bindings[ref.Binding].NameSeen || e.usesCallee):
		// An anonymous function is named after the property that it is the value of.
		name := facts.Bindings[ref.Binding].Name
		e.surround(ref.Value.Start, ref.Value.End, "{ "+name+": ", " }."+name)
	case ref.Flags&analysis.UnnamedValue != 0 && whole && !isProperty:
		e.surround(ref.Value.Start, ref.Value.End, "(0, ", ")") // it would take the variable's name
	case isProperty && ref.Steps == 0 && ref.Use == analysis.UseCall && ref.Binding != analysis.BindModuleExports:
		text = "(0, " + text + ")" // the call had no receiver
		if ref.Flags&analysis.StartsStatement != 0 {
			text = "0, " + text
		}
	}
	original := facts.Tree.Source[ref.Start:end]
	if text == original {
		return
	}
	kind := bundlemap.Replaced
	if end == ref.End && ref.Binding != 0 && ref.Binding != analysis.BindThis && ref.Binding != analysis.BindModuleExports {
		kind = bundlemap.Renamed
	}
	if ref.Flags&analysis.Shorthand != 0 {
		e.edits = append(e.edits, edit{start: ref.Start, end: ref.Start, text: original + ": ", rank: 1 << 30})
	}
	e.replace(ref.Start, end, text, kind)
}
