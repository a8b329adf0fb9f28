package link

import (
	"unicode/utf8"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/format"
	"github.com/packflat/packflat/internal/graph"
	"github.com/packflat/packflat/internal/live"
	"github.com/packflat/packflat/internal/plan"
)

// Exports is what an ES module exports. No name is there twice.
type Exports struct {
	Declared []DeclaredExport // by the main module, in its own text
	Exposed  []graph.Entry    // each is the value of an exposed module
	// Properties are read from the main module's CommonJS exports once it has run, and Default says
	// that those give the default export.
	Properties []string
	Default    bool
}

// DeclaredExport is a variable and the name under which it is exported.
type DeclaredExport struct {
	Name   string
	Symbol plan.Symbol
}

func findExports(code *live.Code, options *format.Options) (exports Exports) {
	taken := map[string]bool{}
	// An export's name has to be well-formed Unicode, which a property's need not be.
	isAvailable := func(name string) bool { return !taken[name] && utf8.ValidString(name) }
	if options.HasMain() {
		facts := code.Facts(options.Main)
		for _, export := range facts.ES.Exports {
			taken[export.Name] = true
			exports.Declared = append(exports.Declared, DeclaredExport{export.Name, code.Symbol(options.Main, export.Binding)})
		}
		taken["default"], exports.Default = true, HasCommonJSExports(facts)
	}
	for _, entry := range code.Exposed {
		if isAvailable(entry.Name) {
			taken[entry.Name], exports.Exposed = true, append(exports.Exposed, entry)
		}
	}
	for _, name := range options.ES.Names {
		if exports.Default && isAvailable(name) {
			taken[name], exports.Properties = true, append(exports.Properties, name)
		}
	}
	return exports
}

// HasCommonJSExports reports whether a module can reach its exports object, and has no export declarations.
func HasCommonJSExports(facts *analysis.Module) bool {
	reaches := facts.Enclosure >= analysis.Sealed
	for _, binding := range facts.Bindings[analysis.BindModule:analysis.FirstOwnBinding] {
		reaches = reaches || binding.Used
	}
	return reaches && !facts.IsES
}
