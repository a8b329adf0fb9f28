package deps

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/diag"
	"github.com/packflat/packflat/internal/disk"
	"github.com/packflat/packflat/internal/resolve"
	"github.com/packflat/packflat/scope"
)

// longestChain is how many files a message shows on the way from the entry.
const longestChain = 12

// mostSuggestions is how many errors may suggest another spelling. Each has to list a folder.
const mostSuggestions = 200

// step is a module's place on a shortest chain of requires from a root.
type step struct {
	from, root *module
	depth      int
}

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
	steps := make(map[*module]step, len(w.modules))
	var queue []*module
	visit := func(m *module, s step) {
		if _, ok := steps[m]; m != nil && !ok {
			steps[m], queue = s, append(queue, m)
		}
	}
	for _, m := range w.roots {
		visit(m, step{root: m})
	}
	for i := 0; i < len(queue); i++ {
		m := queue[i]
		if m.fault != nil {
			fault := *m.fault
			fault.Text += w.chain(m, steps)
			add(fault)
		}
		next := step{from: m, root: steps[m].root, depth: steps[m].depth + 1}
		places := diag.NewIndex(m.text)
		for j, e := range m.edges {
			visit(e.to, next)
			if broken, ok := errors.AsType[*resolve.PackageError](e.err); ok {
				add(w.packageFault(broken))
			} else if e.err != nil {
				fault := w.missing(m, m.requires[j], e.err, places, len(faults) < mostSuggestions)
				fault.Text += w.chain(m, steps)
				add(fault)
			}
		}
	}
	return faults
}

// chain tells how m came into the bundle, unless the options name it.
func (w *walk) chain(m *module, steps map[*module]step) string {
	last := steps[m]
	if last.depth == 0 {
		return ""
	}
	var names []string
	for ; m != last.root && len(names) < longestChain-1; m = steps[m].from {
		names = append(names, w.name(m.path))
	}
	if m != last.root {
		names = append(names, fmt.Sprintf("(%d more)", steps[m].depth))
	}
	names = append(names, w.name(last.root.path))
	slices.Reverse(names)
	return "\nrequired through " + strings.Join(names, " -> ")
}

// firstUse returns the offset at which text first mentions a global, or 0.
func (w *walk) firstUse(text, global string) int {
	program, err := scope.Resolve(text, scope.CommonJS)
	if err != nil && w.analysis.ModuleSyntax {
		program, err = scope.Resolve(text, scope.ESModule)
	}
	if err != nil {
		return 0
	}
	for _, candidate := range program.Globals {
		if candidate.Name == global {
			return candidate.References[0].Span.Start
		}
	}
	return 0
}

func (w *walk) missing(m *module, r require, err error, places *diag.Index, suggest bool) flat.Message {
	text := fmt.Sprintf("cannot find module %q", r.specifier)
	if r.global != "" {
		text += ", which provides the global " + r.global
		r.offset = w.firstUse(m.text, r.global)
	}
	if err != resolve.ErrNotFound {
		text += ": " + err.Error()
	} else if suggest {
		if near := w.resolver.Respell(r.specifier, filepath.Dir(m.path)); near != "" {
			text += fmt.Sprintf("; did you mean %q? Only the letter case differs", near)
		}
	}
	return flat.Message(places.At(w.name(m.path), r.offset, text))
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
