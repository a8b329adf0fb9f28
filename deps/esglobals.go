package deps

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/resolve"
)

// This file has the rules for globals that are not browserify's: those of ES modules, and of the
// platforms Browser and Node.

// globalImport is the declaration that gives an ES module a global.
type globalImport struct{ clause, specifier string }

// globalImports lacks __filename and __dirname, as an ES module does in Node.js.
var globalImports = map[string]globalImport{
	isBuffer:         {"Buffer", resolve.SmallBuffer},
	"process":        {"process", "_process"},
	"global":         {"global", resolve.GlobalObject},
	"Buffer":         {"{ Buffer }", "buffer"},
	"setImmediate":   {"{ setImmediate }", "timers"},
	"clearImmediate": {"{ clearImmediate }", "timers"},
}

// importsOfGlobals returns the line to put before an ES module. It comes first since in a cycle, a module
// that this one imports can call its functions.
func importsOfGlobals(globals []string) string {
	var text strings.Builder
	for _, global := range globals {
		fmt.Fprintf(&text, "import %s from %s;", globalImports[global].clause, syntax.Quote(globalImports[global].specifier))
	}
	return text.String() + "\n"
}

// shimRequest returns the request by which a module gets a global. Its specifier is empty if it needs none.
func (w *walk) shimRequest(l *loaded, global string) request {
	r := request{global: variableOf(global)}
	if l.isES {
		r.kind, r.specifier = byImport, globalImports[global].specifier
	} else {
		_, r.specifier = w.globalValue(global, "")
	}
	return r
}

// offeredGlobals returns the globals that a module gets if it uses them.
func (w *walk) offeredGlobals(l *loaded) []string {
	if !l.isES && w.platform == Browserify {
		return w.globals
	}
	var optional []string
	if !w.options.InsertGlobals {
		optional = l.survey.OptionalGlobals
	}
	return slices.DeleteFunc(slices.Clone(w.globals), func(global string) bool {
		_, importable := globalImports[global]
		return l.isES && !importable || slices.Contains(optional, variableOf(global))
	})
}

// missingShim returns why the shim for a global in file cannot be found, or nil.
func (w *walk) missingShim(shim request, file string) error {
	isBuiltin := shim.specifier == "" || shim.specifier == resolve.GlobalObject || shim.specifier == resolve.SmallBuffer
	if isBuiltin {
		return nil
	}
	dir := filepath.Dir(file)
	if _, decided := w.followName(shim.specifier, dir); decided {
		return nil
	}
	_, err := w.locate(shim, dir)
	return err
}

// hasShims reports whether the shims that a module was given are still installed.
func (w *walk) hasShims(l *loaded, file string) bool {
	return !slices.ContainsFunc(l.globals, func(global string) bool { return w.missingShim(w.shimRequest(l, global), file) != nil })
}

// shimsOfESModules returns the modules that are there only to give ES modules a global. Node.js would
// not run them, so they are pure, and go if no live code uses that global.
func shimsOfESModules(modules []*module) map[*module]bool {
	shims := map[*module]bool{}
	for _, m := range modules {
		for i, r := range m.requests {
			if to := m.edges[i].to; m.isES && r.global != "" && to != nil && to.order == nil && to.exposed == nil {
				shims[to] = true
			}
		}
	}
	if len(shims) == 0 {
		return nil
	}
	for _, m := range modules {
		for i, r := range m.requests {
			if !m.isES || r.global == "" {
				delete(shims, m.edges[i].to)
			}
		}
	}
	return shims
}
