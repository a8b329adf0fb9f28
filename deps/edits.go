package deps

import (
	"context"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
)

// Most edits leave a file asking for the same modules. The last walk then holds but for that file's text,
// and nothing has to be resolved again.

// mostEdits bounds the files that are loaded here, one after the other. A walk loads them side by side.
const mostEdits = 8

// takeEdits brings a walk that has succeeded up to date, and reports false if that needs a new one.
func (w *walk) takeEdits(ctx context.Context) bool {
	if w.options.PreserveSymlinks { // one file can then be several modules
		return false
	}
	paths, onlyEdits := w.view.ForgetEdits()
	if !onlyEdits || len(paths) > mostEdits {
		return false
	}
	w.ctx, w.cacheFault = ctx, nil
	for _, path := range paths {
		m := w.modules[path]
		if m == nil || !w.canReload(m) || !w.reload(m) {
			return false
		}
	}
	w.showLinks()
	return ctx.Err() == nil
}

// canReload reports whether a file has had no part in the walk but as the text of this one module.
// JSON may be a package.json or a tsconfig.json, and needs.go searches the text of installed files.
// A probe may have been made to fail, and a package's "main" may have been chosen for its text.
func (w *walk) canReload(m *module) bool {
	isInstalled := strings.Contains(filepath.ToSlash(m.path), "/node_modules/")
	hasWarning := slices.ContainsFunc(m.edges, func(e edge) bool { return e.warning != "" })
	if isJSON(m.path) || isInstalled && w.skipsUnused() || hasWarning || m.probes != nil || w.resolver.HasJudged(m.path) {
		return false
	}
	for key := range w.loads {
		if suffix, found := strings.CutPrefix(key, m.path); found && strings.IndexAny(suffix, "?#") == 0 {
			return false
		}
	}
	return true
}

// reload loads m again, and reports whether its edges still hold. A new walk finds the load done.
func (w *walk) reload(m *module) bool {
	unloaded := *m
	unloaded.loaded, w.transforming = nil, m.transformed
	now := w.load(&unloaded)
	w.transforming, w.loads[m.key()] = false, now
	if now.fault != nil || !reflect.DeepEqual(gistOf(m.loaded), gistOf(now)) {
		return false
	}
	m.loaded = now
	return true
}

// gist is all of a load that the rest of the walk can depend on.
type gist struct {
	loaded
	imports []analysis.Import
	exports []analysis.Export
	stars   []int32
	sites   []string
}

// gistOf leaves out the text, places in it, and messages about it. So a field that loaded gains counts.
func gistOf(l *loaded) gist {
	o := gist{loaded: *l}
	o.data, o.decoded, o.written, o.compiled, o.text, o.source, o.foundAs = nil, "", "", nil, "", "", ""
	o.warnings, o.ofText, o.ofBytes, o.es, o.survey = nil, nil, nil, nil, nil
	o.requests = slices.Clone(l.requests)
	for i := range o.requests {
		o.requests[i].offset = 0
	}
	if l.es == nil {
		return o
	}
	o.imports, o.exports, o.stars = slices.Clone(l.es.ES.Imports), l.es.ES.Exports, l.es.ES.Stars
	for i := range o.imports {
		o.imports[i].Offset = 0
	}
	for _, site := range l.es.Sites {
		o.sites = append(o.sites, site.Specifier)
	}
	return o
}
