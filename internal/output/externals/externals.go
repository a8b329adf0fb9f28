// Package externals connects the live code with what is not in it, and reports what cannot be connected.
// It is the last step that can fail.
//
// The graph has already given each require its target. What is left depends on the format and on
// which code is live:
//
//   - An absent module is one that is required but is not in the bundle. Its route says how the
//     output gets it (absent.go). A script can be supplied with it by a loader or a global (supplied.go).
//   - An ES module has imports (imports.go) and exports (exports.go), and cannot hold all code (check.go).
//   - A helper is a function or variable that packflat adds, such as the one that makes factories. The
//     output gets only those that its live code uses (helpers.go).
package externals

import (
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/shake/live"
)

// Needs is what the output needs besides the live code.
type Needs struct {
	Helpers Helpers
	// Externals are the absent modules that an ES module imports, in the order of their first use in
	// the output's text. Imports are its import statements, in the order in which they have to run.
	Externals []*External
	Imports   []Import
	Exports   Exports
	// Dependencies are the absent modules that a standalone bundle asks its loader for, and Globals
	// those that a script looks for in a global.
	Dependencies, Globals []string
	Warnings              []graph.Problem

	code      *live.Code
	options   *format.Options
	absent    map[string]*External // by id, imported or not; only for an ES module
	askedByID map[string]bool
}

// Bundle links the code. It returns errors if the code cannot be written in the format.
func Bundle(code *live.Code, options *format.Options) (*Needs, []graph.Problem) {
	l := &Needs{code: code, options: options, askedByID: map[string]bool{}}
	if errors := checkResources(code); len(errors) > 0 {
		return nil, errors
	}
	if options.Kind != format.Module {
		l.findHelpers()
		l.findSupplied()
		return l, nil
	}
	errors, warnings := checkModule(code)
	if len(errors) > 0 {
		return nil, errors
	}
	candidates := findImports(code)
	l.Warnings, l.absent = warnings, candidates.byID
	l.findHelpers()
	l.Imports = l.chooseImports(candidates.list)
	l.findHostHelpers()
	l.warnOfEarlyImports()
	l.Exports = findExports(code, options)
	return l, nil
}
