package deps

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/js/original"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// mostSuggestions is how many errors may suggest another spelling. Each has to list a folder.
const mostSuggestions = 200

// faults returns all errors, nearest to the entries first.
func (w *walk) faults() []flat.Message {
	var faults []flat.Message
	seen := map[flat.Message]bool{} // a broken package.json is met many times
	add := func(m flat.Message) {
		if !seen[m] {
			seen[m], faults = true, append(faults, m)
		}
	}
	for _, m := range w.rootFaults {
		add(m)
	}
	steps, modules := w.steps()
	for _, m := range modules {
		if m.fault != nil {
			fault := *m.fault
			fault.Text += w.chain(m, steps)
			add(fault)
		}
		configFaults, _ := w.configMessages(m)
		for _, fault := range configFaults {
			add(fault)
		}
		places := w.placesIn(m.loaded, m.path)
		for j, e := range m.edges {
			if broken, ok := errors.AsType[*resolve.PackageError](e.err); ok {
				add(w.packageFault(broken))
			} else if e.err != nil {
				fault := w.missing(m, m.requests[j], e.err, places, len(faults) < mostSuggestions)
				fault.Text += w.chain(m, steps)
				add(fault)
			}
		}
	}
	return faults
}

func (w *walk) missing(m *module, r request, err error, places *original.Places, suggest bool) flat.Message {
	if r.global != "" {
		r.offset = int(m.survey.Of(r.global).Offset)
	}
	return w.messageAt(places, r.offset, w.explain(m, r, err, suggest))
}

// explain says why a request of m has failed.
func (w *walk) explain(m *module, r request, err error, suggest bool) string {
	if !errors.Is(err, resolve.ErrNotFound) {
		if broken, ok := errors.AsType[*resolve.PackageError](err); ok {
			err = errors.New(w.packageFault(broken).String())
		}
		return fmt.Sprintf("cannot import %q: %v", r.specifier, err)
	}
	text := fmt.Sprintf("cannot find module %q", r.specifier)
	switch {
	case r.global != "":
		return text + ", which provides the global " + r.global + ": " + err.Error() + "; --platform browser leaves it to the host"
	case err != resolve.ErrNotFound:
		return text + ": " + err.Error()
	case suggest:
		return text + w.suggestion(r, filepath.Dir(m.path))
	}
	return text
}

// suggestion returns what to append to the message that a request in dir names nothing.
func (w *walk) suggestion(r request, dir string) string {
	if near := w.resolverFor(r).Respell(r.specifier, dir); near != "" {
		return fmt.Sprintf("; did you mean %q? Only the letter case differs", near)
	}
	if r.kind != byImport {
		return ""
	}
	if resolve.IsPath(r.specifier) {
		return nearFile(r.specifier, dir)
	}
	if _, err := w.resolver.Import("./"+r.specifier, dir); err == nil {
		return fmt.Sprintf("; did you mean %q?", "./"+r.specifier)
	}
	if strings.HasPrefix(r.specifier, "@/") || strings.HasPrefix(r.specifier, "~/") { // no package has such a name
		return `; if it is an alias, check "paths" in tsconfig.json, or give it with --alias`
	}
	return "; install its package, or keep it out of the bundle with --external"
}

// nearFile suggests a file beside the one that a path specifier fails to name.
func nearFile(specifier, dir string) string {
	folder, name := path.Split(specifier)
	entries, _ := os.ReadDir(disk.Abs(dir, folder)) // a folder that cannot be read suggests nothing
	var names []string
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if near := diag.Near(name, slices.Values(names)); len(near) > 0 {
		return fmt.Sprintf("; did you mean %q?", folder+near[0])
	}
	return ""
}

// hostWarnings tells of each import in m that could not be bundled as it was meant.
func (w *walk) hostWarnings(m *module) (warnings []flat.Message) {
	var places *original.Places
	for i, e := range m.edges {
		var text string
		switch r := m.requests[i]; {
		case e.warning != "":
			text = "this import() is left to the host: " + e.warning
		case w.importsEmptyShim(m, r, e):
			text = fmt.Sprintf("%q is empty in a bundle for browsers; bundle for Node.js with --platform node, or confirm it with --ignore", r.specifier)
		default:
			continue
		}
		if places == nil {
			places = w.placesIn(m.loaded, m.path)
		}
		warnings = append(warnings, w.messageAt(places, m.requests[i].offset, text))
	}
	return warnings
}

// urlWarnings tells of each import declaration of a URL in a bundle that is no ES module, and so cannot load it.
func (w *walk) urlWarnings() (warnings []flat.Message) {
	if w == nil || w.pack.Format == flat.ESM {
		return nil
	}
	for _, m := range w.modules {
		var places *original.Places
		for i, r := range m.requests {
			url := m.edges[i].external
			if r.kind != byImport || !resolve.IsRemote(url) || w.external.hasName(url) {
				continue
			}
			if places == nil {
				places = w.placesIn(m.loaded, m.path)
			}
			warnings = append(warnings, w.messageAt(places, r.offset, resolve.RemoteWarning(url)))
		}
	}
	slices.SortFunc(warnings, func(a, b flat.Message) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return slices.Compact(warnings)
}

// importsEmptyShim reports whether the project's own code has import { readFile } from 'fs', and gets
// nothing without having asked for that. A package that does so mostly tests before it calls.
func (w *walk) importsEmptyShim(m *module, r request, e edge) bool {
	if r.kind != byImport || e.to == nil || !resolve.HasEmptyShim(r.specifier) {
		return false
	}
	isInstalled := strings.Contains(filepath.ToSlash(m.path), "/node_modules/")
	return !isInstalled && !w.ignore.hasName(r.specifier) && e.to.path == w.identity(w.resolver.Empty())
}

func (w *walk) rootFault(given, specifier string, err error) flat.Message {
	if broken, ok := errors.AsType[*resolve.PackageError](err); ok {
		return w.packageFault(broken)
	}
	text := fmt.Sprintf("cannot find module %q", given)
	if err != resolve.ErrNotFound {
		text += ": " + err.Error()
	} else if near := w.resolver.Respell(specifier, w.options.BaseDir); near != "" {
		text += fmt.Sprintf("; did you mean %q? Only the letter case differs", w.name(near))
	} else if given == specifier && !resolve.IsPath(given) && w.view.Is(disk.Abs(w.options.BaseDir, given), disk.File) {
		text += fmt.Sprintf("; did you mean %q?", "./"+given)
	}
	return flat.Message{Text: text}
}

func (w *walk) packageFault(broken *resolve.PackageError) flat.Message {
	message := flat.Message(broken.Message)
	message.File = w.name(message.File)
	return message
}

func (w *walk) warnings(modules []*module) []flat.Message {
	var warnings []flat.Message
	warned := map[*resolve.Package]bool{nil: true}
	for _, m := range modules {
		warnings = append(warnings, m.warnings...)
		warnings = append(warnings, w.hostWarnings(m)...)
		_, configWarnings := w.configMessages(m)
		for _, warning := range configWarnings {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
		if warned[m.pkg] {
			continue
		}
		warned[m.pkg] = true
		for _, name := range m.pkg.Transforms {
			if tool := resolve.PackageName(name); tool == "envify" || tool == "loose-envify" {
				continue // Define does their work
			}
			owner := "this package"
			if m.pkg.Name != "" {
				owner = m.pkg.Name
			}
			warnings = append(warnings, flat.Message{
				File: w.name(disk.Child(m.pkg.Dir, "package.json")),
				Text: fmt.Sprintf(`%s asks for the transform %q, which is not applied since it needs Node.js; "browserify -p packflat" applies it`, owner, name),
			})
		}
	}
	if w.cacheFault != nil {
		cause := w.cacheFault // without the name of whichever entry failed first
		switch err := cause.(type) {
		case *fs.PathError:
			cause = err.Err
		case *os.LinkError:
			cause = err.Err
		}
		warnings = append(warnings, flat.Message{File: w.options.CacheDir, Text: "cannot write to the cache: " + cause.Error()})
	}
	return warnings
}
