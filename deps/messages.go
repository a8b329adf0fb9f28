package deps

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/load/tsconfig"
)

// mostSuggestions is how many errors may suggest another spelling. Each has to list a folder.
const mostSuggestions = 200

const leftToHost = "this import() is left to the host: "

// whenCut starts the warning for a request that is not followed.
func (r request) whenCut() string {
	switch r.kind {
	case byRequire:
		return "this require is left to the host: "
	case byReference:
		return "a script that this module names is copied as it is: "
	}
	return leftToHost
}

// reporter makes the errors and warnings of a graph.
type reporter struct {
	*moduleGraph
	resolver *resolver
}

// faults returns all errors, nearest to the entries first.
func (r reporter) faults(ofRoots []flat.Message) (faults []flat.Message) {
	seen := map[flat.Message]bool{} // a broken package.json is met many times
	add := func(m flat.Message, chain string) {
		if m.Text += chain; !seen[m] {
			seen[m], faults = true, append(faults, m)
		}
	}
	for _, fault := range ofRoots {
		add(fault, "")
	}
	if !slices.ContainsFunc(slices.Collect(maps.Values(r.modules)), r.isBroken) {
		return faults
	}
	steps, modules := r.steps()
	for _, m := range modules {
		if m.fault != nil {
			add(*m.fault, r.chain(m, steps))
		}
		for _, fault := range m.moreFaults {
			add(fault, "")
		}
		if fault := r.tsconfigOf(m).Fault; fault != nil {
			add(r.named(*fault), "")
		}
		for i, e := range m.edges {
			if broken, ok := errors.AsType[*resolve.PackageError](e.err); ok {
				add(r.named(broken.Message), "")
			} else if req := m.requests[i]; e.err != nil {
				if req.global != "" {
					req.offset = int(m.survey.Of(req.global).Offset)
				}
				add(r.messageAt(m, req.offset, r.resolver.explain(m, req, e.err, len(faults) < mostSuggestions)), r.chain(m, steps))
			}
		}
	}
	return faults
}

func (r reporter) isBroken(m *module) bool { return m.hasError() || r.tsconfigOf(m).Fault != nil }

// tsconfigOf returns the tsconfig.json that a module was transpiled by, or the zero value.
func (r reporter) tsconfigOf(m *module) tsconfig.Config {
	if m.transpiled == nil {
		return tsconfig.Config{}
	}
	return *r.resolver.tsconfigs.For(m.path)
}

func (r reporter) warnings(modules []*module) (warnings []flat.Message) {
	warned, warnedOfMetadata := map[*resolve.Package]bool{nil: true}, false
	for _, m := range modules {
		if m.metadataWarning != nil && !warnedOfMetadata {
			warnedOfMetadata, warnings = true, append(warnings, *m.metadataWarning)
		}
		if m.loaded != nil {
			warnings = append(warnings, slices.Concat(m.loaded.warnings, m.shimWarnings, m.metaWarnings)...)
		}
		for _, warning := range m.mapWarnings {
			warnings = append(warnings, flat.Message(diag.At(r.name(m.path), m.text, warning.Offset, warning.Text)))
		}
		warnings = append(warnings, r.sheetWarnings(m)...)
		for i, req := range m.requests {
			if e := m.edges[i]; e.warning != "" && m.sheet == nil {
				warnings = append(warnings, r.messageAt(m, req.offset, req.whenCut()+e.warning))
			} else if e.to != nil && queryOf(e.to.suffix).choosesLoader() && !r.heedsQueryOf(e.to.path) {
				text := fmt.Sprintf("this runs the module, as Node.js does; the query %s has Vite's meaning only with --outdir or --mode", e.to.suffix)
				warnings = append(warnings, r.messageAt(m, req.offset, text))
			} else if r.importsEmptyShim(m, req, e) {
				text := fmt.Sprintf("%q is empty in a bundle for browsers; bundle for Node.js with --platform node, or confirm it with --ignore", req.specifier)
				warnings = append(warnings, r.messageAt(m, req.offset, text))
			}
		}
		for _, warning := range r.tsconfigOf(m).Warnings {
			if !slices.Contains(warnings, r.named(warning)) {
				warnings = append(warnings, r.named(warning))
			}
		}
		if !warned[m.pkg] {
			warned[m.pkg], warnings = true, append(warnings, r.transformWarnings(m.pkg)...)
		}
	}
	return warnings
}

func (r reporter) transformWarnings(pkg *resolve.Package) (warnings []flat.Message) {
	for _, name := range pkg.Transforms {
		if tool := resolve.PackageName(name); tool == "envify" || tool == "loose-envify" {
			continue // Define does their work
		}
		warnings = append(warnings, flat.Message{
			File: r.name(disk.Child(pkg.Dir, "package.json")),
			Text: fmt.Sprintf(`%s asks for the transform %q, which is not applied since it needs Node.js; "browserify -p packflat" applies it`,
				cmp.Or(pkg.Name, "this package"), name),
		})
	}
	return warnings
}

// urlWarnings tells of each import declaration of a URL in a bundle that is no ES module, and so cannot load it.
func (g *moduleGraph) urlWarnings() (warnings []flat.Message) {
	if g.pack.Format == flat.ESM {
		return nil
	}
	for _, m := range g.modules {
		for i, r := range m.requests {
			if url := m.edges[i].external; r.kind == byImport && resolve.IsRemote(url) && !g.external.hasName(url) {
				warnings = append(warnings, g.messageAt(m, r.offset, resolve.RemoteWarning(url)))
			}
		}
	}
	slices.SortFunc(warnings, func(a, b flat.Message) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return slices.Compact(warnings)
}

// importsEmptyShim reports whether the project's own code has import { readFile } from 'fs', and gets
// nothing without having asked for that. A package that does so mostly tests before it calls.
func (r reporter) importsEmptyShim(m *module, req request, e edge) bool {
	return req.kind == byImport && e.to != nil && resolve.HasEmptyShim(req.specifier) && !isInstalled(m.path) &&
		!r.ignore.hasName(req.specifier) && e.to.path == r.resolver.identity(r.resolver.files.Empty())
}

func (g *moduleGraph) messageAt(m *module, offset int, text string) flat.Message {
	if m.places == nil {
		m.places = m.placesIn(g.name(m.path))
	}
	message, _ := m.places.At(offset, text)
	return flat.Message(message)
}

// locator returns the flat.Options.Locate for the rows of this graph.
func (g *moduleGraph) locator() func(row *flat.Row, offset int) (flat.Message, bool) {
	var byID map[string]*module
	return func(row *flat.Row, offset int) (flat.Message, bool) {
		if byID == nil {
			byID = make(map[string]*module, len(g.modules))
			for _, m := range g.modules {
				byID[m.id] = m
			}
		}
		m := byID[row.ID]
		if m == nil || m.source != row.Source || m.text == "" || m.synthetic || m.isJSON() {
			return flat.Message{}, false
		}
		offset, isInText := m.offsetInText(offset)
		if !isInText {
			return flat.Message{File: g.name(m.path)}, true // the wrapper is in no file
		}
		return g.messageAt(m, offset, ""), true
	}
}
