package deps

import (
	"path/filepath"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/load/tsconfig"
	"github.com/packflat/packflat/internal/load/typescript"
)

func mayNeedCompiling(path string) bool { return sourcekind.HasTypes(path) || sourcekind.HasJSX(path) }

// compilerSetting is what compiling a file takes from its tsconfig.json.
type compilerSetting string

func (w *walk) compilerSettingOf(m *module) compilerSetting {
	if !mayNeedCompiling(m.path) {
		return ""
	}
	return compilerSetting(w.configs.For(m.path).Compiler)
}

// needsCompiling reports whether a file is not JavaScript yet. The commands may have seen to that.
func (w *walk) needsCompiling(l *loaded, path string) bool {
	if !mayNeedCompiling(path) {
		return false
	}
	// TypeScript can look like JavaScript that means something else: f<T>(x).
	if sourcekind.HasTypes(path) && !l.transformed {
		return true
	}
	return !w.isJavaScript(l)
}

func (w *walk) isJavaScript(l *loaded) bool {
	l.sourceType = flat.SourceType(l.declared.TypeOf(l.text))
	_, err := w.analyses().Analyze(l.text, w.analysisOf(l))
	return err == nil
}

// compile replaces the text with its JavaScript, or sets a fault.
func (w *walk) compile(l *loaded, path string) {
	result, problems := typescript.Compile(path, l.text, typescript.Options{
		Tsconfig: string(l.compiler), KeepNames: w.pack.KeepNames || !w.pack.Minify, InlineMap: w.pack.SourceMap != nil,
	})
	if problems != nil {
		message, _ := w.placesIn(l, path).At(int(problems[0].Offset), problems[0].Text)
		l.fault = (*flat.Message)(&message)
		return
	}
	l.compiled, l.text = result, result.Code
}

// configMessages returns what is wrong with the tsconfig.json that a module was compiled by.
func (w *walk) configMessages(m *module) (faults, warnings []flat.Message) {
	if m.compiled == nil {
		return nil, nil
	}
	named := func(message diag.Message) flat.Message {
		message.File = w.name(message.File)
		return flat.Message(message)
	}
	config := w.configs.For(m.path)
	if config.Fault != nil {
		faults = append(faults, named(*config.Fault))
	}
	for _, warning := range config.Warnings {
		warnings = append(warnings, named(warning))
	}
	return faults, warnings
}

func (w *walk) newConfigFinder() *tsconfig.Finder {
	packages := resolve.New(w.view, resolve.Options{NoBrowserField: true, ExportsFirst: true})
	return tsconfig.NewFinder(w.view, func(specifier, dir string) string {
		file, _ := packages.Locate(specifier, dir)
		return file
	})
}

// aliased returns the file that "paths" or "baseUrl" give for a request of m, or "".
func (w *walk) aliased(m *module, r request) string {
	if resolve.IsPath(r.specifier) || r.global != "" || !filepath.IsAbs(m.path) {
		return ""
	}
	for _, path := range w.configs.For(m.path).Candidates(r.specifier) {
		if file, err := w.resolverFor(r).ForTypeScript().Locate(path, filepath.Dir(path)); err == nil {
			return file
		}
	}
	return ""
}

// followAliased is follow for a module that may have a tsconfig.json. For JavaScript, which browserify
// could bundle without one, that only finds what would otherwise be missing.
func (w *walk) followAliased(m *module, r request, dir string) edge {
	r.fromTypeScript = m.compiled != nil && sourcekind.HasTypes(m.path)
	var plain edge
	if m.compiled == nil {
		if plain = w.follow(r, dir); plain.err == nil {
			return plain
		}
	}
	isNamedByOption := w.exposed[r.specifier] != nil || w.external.hasName(r.specifier) || w.exclude.hasName(r.specifier) || w.ignore.hasName(r.specifier)
	if !isNamedByOption {
		if file := w.aliased(m, r); file != "" {
			return w.followFile(r, resolve.Imported{File: file})
		}
	}
	if m.compiled == nil {
		return plain
	}
	return w.follow(r, dir)
}
