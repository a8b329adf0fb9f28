package deps

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/parallel"
	"github.com/packflat/packflat/internal/sourcekind"
)

// declaration is what a file's name, its package and its place in the bundle say of its kind.
type declaration struct {
	sourceType flat.SourceType
	// unless is the evidence on which an ES module is taken for CommonJS after all.
	unless sourcekind.Evidence
}

func (w *walk) declarationOf(m *module) declaration {
	extension := filepath.Ext(m.path)
	if extension == ".mts" || extension == ".cts" {
		extension = strings.Replace(extension, "ts", "js", 1)
	}
	inModulePackage := extension != ".mjs" && m.pkg != nil && m.pkg.IsModule
	switch {
	case w.pack.ModuleSyntax || extension == ".json":
		return declaration{sourceType: flat.Detect}
	case extension == ".cjs":
		return declaration{sourceType: flat.CommonJS}
	case extension != ".mjs" && !inModulePackage:
		return declaration{sourceType: flat.Detect}
	case m.order != nil: // an entry
		return declaration{flat.ESModule, sourcekind.UsesWrapper}
	case w.platform != Browserify:
		return declaration{flat.ESModule, sourcekind.NeedsWrapper}
	case inModulePackage:
		return declaration{flat.ESModule, sourcekind.AnyScript}
	}
	return declaration{flat.ESModule, sourcekind.OnlyScript}
}

// typeOf returns the type of the row for a file with this text.
func (d declaration) typeOf(text string) flat.SourceType {
	if d.sourceType == flat.ESModule && sourcekind.IsCommonJS(text, d.unless) {
		return flat.CommonJS
	}
	return d.sourceType
}

// choosePlatform settles the default, for which it has to load the entries.
func (w *walk) choosePlatform() {
	if w.options.Platform != "" {
		return
	}
	entries := slices.DeleteFunc(slices.Clone(w.queue), func(m *module) bool { return m.order == nil })
	parallel.Each(len(entries), func(i int) { w.prepare(entries[i]) })
	switch {
	case !slices.ContainsFunc(entries, func(m *module) bool { return m.isES }):
	case w.options.Bare && w.options.NoBrowserField:
		w.usePlatform(Node)
	default:
		w.usePlatform(Browser)
	}
}
