package emit

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/bundlemap"
	"github.com/packflat/packflat/internal/plan"
	"github.com/packflat/packflat/internal/shake"
)

// refEditor queues the edits that shaking and renaming make in the text of one module.
type refEditor struct {
	writer
	speller
	m int32
}

// noRef stands for no reference of a module.
const noRef int32 = -1

// editPart drops a part's dead properties and respells its references, apart from the one to leave.
func (e *refEditor) editPart(part *analysis.Part, leave int32) {
	facts := e.module.Facts
	for unit := part.Units.From + 1; unit < part.Units.To; unit++ {
		if span := facts.Units[unit].Span; !e.code.UnitIsLive(e.m, unit) {
			e.remove(span.Start, span.End)
		}
	}
	for i := part.Refs.From; i < part.Refs.To; i++ {
		ref := &facts.Refs[i]
		// A module with a scope of its own keeps its names. Only its requires are replaced.
		staysInOwnScope := facts.Enclosure != analysis.Flat && ref.Binding > analysis.BindRequire
		if i != leave && !staysInOwnScope && e.code.UnitIsLive(e.m, ref.Unit) {
			e.editRef(ref, e.code.Rewrite(e.m, i))
		}
	}
}

func (e *refEditor) editRef(ref *analysis.Ref, rewrite *shake.Rewrite) {
	if rewrite.Elided {
		e.remove(ref.Start, ref.Value.Start)
		return
	}
	end := ref.End
	if rewrite.Steps > 0 {
		end = e.module.Facts.Path(ref)[rewrite.Steps-1].End
	}
	text, original := e.replacement(ref, rewrite), e.source()[ref.Start:end]
	if text == original {
		return
	}
	kind := bundlemap.Replaced
	wasIdentifier := ref.Binding != 0 && ref.Binding != analysis.BindThis && ref.Binding != analysis.BindModuleExports
	if wasIdentifier && end == ref.End {
		kind = bundlemap.Renamed
	}
	if ref.Flags&analysis.Shorthand != 0 { // { a } becomes { a: a$1 }
		e.insert(ref.Start, original+": ", rankLast)
	}
	e.replace(ref.Start, end, text, kind)
}

// replacement returns the new text of a reference, and makes up for what else that would change.
func (e *refEditor) replacement(ref *analysis.Ref, rewrite *shake.Rewrite) string {
	text, isProperty := "", false
	if rewrite.Form == plan.Absent {
		text = e.required(e.m, e.module.Targets[ref.Site])
	} else {
		text, isProperty = e.access(rewrite.Access)
	}
	binding := &e.module.Facts.Bindings[ref.Binding]
	becomesVariable := rewrite.Steps == ref.Steps && !isProperty
	wasPlainCall := ref.Use == analysis.UseCall && ref.Steps == 0 && ref.Binding != analysis.BindModuleExports
	switch {
	case ref.Flags&analysis.NamesValue != 0 && text != binding.Name && e.code.NameShows(binding):
		// The function of f = function () {} has to be called f still.
		before, after := nameKeeper(binding.Name)
		e.surround(ref.Value.Start, ref.Value.End, before, after)
	case ref.Flags&analysis.UnnamedValue != 0 && becomesVariable:
		// The function of exports.f = function () {} has no name, and must not take the variable's.
		e.surround(ref.Value.Start, ref.Value.End, "(0, ", ")")
	case wasPlainCall && isProperty && ref.Flags&analysis.StartsStatement != 0:
		return "0, (0, " + text + ")" // as below, but a "(" could continue the line before
	case wasPlainCall && isProperty:
		return "(0, " + text + ")" // f() had no receiver, and lib.exports() would have one
	}
	return text
}
