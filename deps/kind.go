package deps

import (
	"slices"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/js/sourcekind"
)

func (w *walk) declarationOf(m *module) sourcekind.Declaration {
	if w.pack.ModuleSyntax {
		return sourcekind.Declaration{}
	}
	return sourcekind.Place{
		File: m.path, InModulePackage: m.pkg != nil && m.pkg.IsModule, IsEntry: m.order != nil, AsBrowserify: w.platform == Browserify,
	}.Declaration()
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
