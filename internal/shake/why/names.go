package why

import (
	"iter"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/shake/live"
)

// Name is a top-level declaration or an export of a module.
type Name struct {
	Text   string
	Export bool
	// Imported says that it is declared with a require: var map = require('./map').
	Imported bool
	// Forwarded says that live code uses it, so if it is gone, those references were forwarded.
	Forwarded bool
	// Unused says that it is an export that shaking has removed.
	Unused bool
	Units  []int32 // those that declare or assign it, in order
}

// Names yields the names of module m, which has to be reached.
func Names(code *live.Code, m int32) iter.Seq[Name] {
	return func(yield func(Name) bool) {
		for _, name := range slices.Concat(declarations(code, m), exports(code, m)) {
			slices.Sort(name.Units)
			name.Units = slices.Compact(name.Units)
			if name.Text != "" && len(name.Units) > 0 && !yield(name) {
				return
			}
		}
	}
}

func declarations(code *live.Code, m int32) []Name {
	facts, first := code.Facts(m), code.Places[m].FirstUnit
	names := make([]Name, len(facts.Bindings))
	for b := int(analysis.FirstOwnBinding); b < len(names); b++ {
		if binding := &facts.Bindings[b]; binding.Part >= 0 {
			part := &facts.Parts[binding.Part]
			requires := part.Sites.From < part.Sites.To && facts.Sites[part.Sites.From].Condition == ""
			names[b] = Name{Text: binding.Name, Imported: requires, Units: []int32{first + part.Units.From}}
		}
	}
	for i := range facts.Refs {
		ref := &facts.Refs[i]
		switch name := &names[ref.Binding]; {
		case ref.Steps == 0 && assignsAtLoad(ref): // var Color; (function (c) { ... })(Color || (Color = {}))
			name.Units = append(name.Units, first+ref.Unit)
		case ref.Flags&analysis.Declares == 0 && code.UnitIsLive(m, ref.Unit):
			name.Forwarded = true
		}
	}
	return names
}

func assignsAtLoad(ref *analysis.Ref) bool {
	return ref.Use == analysis.UseWrite && ref.Flags&analysis.Nested == 0
}

// exports joins those that the interpreter saw being made with those that only the text shows,
// because their statements were kept without being run.
func exports(code *live.Code, m int32) []Name {
	facts, first := code.Facts(m), code.Places[m].FirstUnit
	var names []Name
	index := map[string]int{}
	add := func(key string, units ...int32) *Name {
		if _, known := index[key]; !known {
			index[key], names = len(names), append(names, Name{Text: key, Export: true})
		}
		name := &names[index[key]]
		name.Units = append(name.Units, units...)
		return name
	}
	if notes := code.Shaken.Modules; notes != nil {
		for _, export := range notes[m].Exports {
			name := add(export.Key, export.Writers...)
			name.Forwarded, name.Unused = export.Forwarded, !export.Needed
		}
	}
	for i := range facts.Refs {
		ref := &facts.Refs[i]
		onExports := ref.Binding == analysis.BindExports || ref.Binding == analysis.BindThis || ref.Binding == analysis.BindModuleExports
		if onExports && ref.Steps == 1 && ref.Use == analysis.UseWrite {
			add(facts.Path(ref)[0].Key, first+ref.Unit)
		}
	}
	for _, export := range facts.ES.Exports {
		if part := facts.Bindings[export.Binding].Part; part >= 0 {
			add(export.Name, first+facts.Parts[part].Units.From)
		}
	}
	return names
}
