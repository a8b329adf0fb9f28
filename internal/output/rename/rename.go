// Package rename gives a name to every live symbol, and to everything that packflat adds.
//
// All modules share one scope in the output. A binding keeps its name unless that is
//
//   - taken: another symbol has it, some module uses it as a global, or the format needs it; or
//   - captured: a place that mentions the symbol has an inner declaration of that name (capture.go).
//
// Otherwise it gets a suffix, as count$1. What has no name in the source, such as a module's exports
// object, is named after its file (modules.go). Helpers are named last, so they never take a name
// from the user's code (helpers.go).
package rename

import (
	"maps"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/output/externals"
	"github.com/packflat/packflat/internal/shake/live"
)

// Names has the name of each variable of the output.
type Names struct {
	// Symbols is indexed by symbol, and is empty for one that is not live.
	Symbols []string
	Helpers Helpers
	Bodies  map[int32]string // by externals.Body.Module
	// Externals is keyed by externals.External.ID.
	Externals map[string]External
	// Values and Properties are the variables for the lists of those names in externals.Exports.
	Values, Properties []string

	code *live.Code
	// tried are the names that were looked for in the inner scopes of any module.
	tried []string
}

// Equal reports whether the two have given the same names, and have tried the same ones.
func (n *Names) Equal(o *Names) bool {
	return slices.Equal(n.Symbols, o.Symbols) && n.Helpers == o.Helpers && maps.Equal(n.Bodies, o.Bodies) && maps.Equal(n.Externals, o.Externals) &&
		slices.Equal(n.Values, o.Values) && slices.Equal(n.Properties, o.Properties) && slices.Equal(n.tried, o.tried)
}

// UnaffectedBy reports whether the names stay valid when a module's inner declarations change from was to is.
func (n *Names) UnaffectedBy(was, is *analysis.Module) bool {
	return was.HasInnerNamesOf(is) || !slices.ContainsFunc(n.tried, func(name string) bool { return was.DeclaresInside(name) != is.DeclaresInside(name) })
}

// External is the two variables of an imported module.
type External struct {
	Namespace string // as it is imported
	Value     string // as require would give it
}

// Assign names everything.
func Assign(code *live.Code, needs *externals.Needs, options *format.Options) *Names {
	n := newNamer(code, options)
	n.taken.reserve(globalsOfHelpers(code, needs)...)
	n.nameSymbols()
	n.nameHelpers(needs)
	return n.names
}

// namer is the state of Assign.
type namer struct {
	code     *live.Code
	format   format.Kind
	names    *Names
	taken    pool
	mentions *mentions
	modules  moduleNames
}

func newNamer(code *live.Code, options *format.Options) *namer {
	return &namer{
		code: code, format: options.Kind, names: &Names{Symbols: make([]string, code.SymbolCount()), code: code, tried: make([]string, 0, code.SymbolCount()/2)},
		taken: reservedNames(code, options), mentions: findMentions(code), modules: newModuleNames(code.Graph),
	}
}
