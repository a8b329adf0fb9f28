package deps

import (
	"bytes"
	"cmp"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/diag"
	"github.com/packflat/packflat/internal/disk"
	"github.com/packflat/packflat/internal/jsoncheck"
	"github.com/packflat/packflat/internal/syntax"
	"github.com/packflat/packflat/internal/textfile"
	"github.com/packflat/packflat/internal/transform"
	"github.com/packflat/packflat/scope"
)

// loaded is what follows from a file's path and bytes alone, so that the next walk can keep it.
type loaded struct {
	data        []byte
	transformed bool
	again       bool // the next walk must load it anew, since more than data went into it

	text     string   // decoded and transformed; offsets refer to it
	source   string   // for the row
	globals  []string // if there are any, source is text in the wrapper that gives them
	foundAs  string   // the path in that wrapper's __filename
	requires []require
	fault    *flat.Message
	warnings []flat.Message
	// ofBytes are the first of the warnings, which do not depend on the wrapper.
	ofBytes []flat.Message
}

// require is the first call for one specifier.
type require struct {
	specifier string
	offset    int
	optional  bool   // the function that is called may not be the module's require
	global    string // the global for whose sake the wrapper requires it, if it does
}

func (w *walk) load(m *module) *loaded {
	data, err := w.stdin, error(nil)
	if !m.stdin {
		data, err = w.view.ReadFile(m.path)
	}
	if err != nil {
		return &loaded{again: true, fault: &flat.Message{File: w.name(m.path), Text: "cannot read the file: " + err.Error()}}
	}
	if l := w.loads[m.path]; l != nil && !l.again && l.transformed == w.transforming && bytes.Equal(l.data, data) {
		return l
	}
	text, stray := textfile.DecodeChecked(data)
	l := &loaded{data: data, transformed: w.transforming, text: text}
	if stray >= 0 {
		l.ofBytes = []flat.Message{flat.Message(diag.At(w.name(m.path), text, stray, textfile.StrayWarning))}
		l.warnings = l.ofBytes
	}
	if w.transforming {
		if l.text, err = w.transform(m.path, l.text); err != nil {
			return &loaded{again: true, fault: &flat.Message{File: w.name(m.path), Text: err.Error()}}
		}
	}
	if strings.HasSuffix(m.path, ".json") {
		l.fault = (*flat.Message)(jsoncheck.Fault(w.name(m.path), l.text))
		l.source = jsonModule(l.text)
	} else {
		w.analyze(l, m.path)
	}
	return l
}

func (w *walk) transform(path, text string) (string, error) {
	cache := transform.Cache(w.options.CacheDir)
	for _, command := range w.options.Commands {
		key := transform.Key(command, path, text)
		if cache != "" {
			if result, ok := cache.Get(key); ok {
				text = result
				continue
			}
		}
		var err error
		if text, err = transform.Run(w.ctx, command, path, text); err != nil {
			return "", err
		}
		if cache != "" {
			err := cache.Put(key, text)
			w.mu.Lock()
			w.cacheFault = cmp.Or(w.cacheFault, err)
			w.mu.Unlock()
		}
	}
	return text, nil
}

// protoEscape matches an escape for one of the letters of __proto__.
var protoEscape = regexp.MustCompile(`\\u00(5[fF]|6[fF]|7[024])`)

// jsonModule returns a module whose exports equal JSON.parse(text).
func jsonModule(text string) string {
	// As an object literal, {"__proto__": x} would set the prototype.
	if strings.Contains(text, "__proto__") || protoEscape.MatchString(text) {
		return "module.exports=JSON.parse(" + syntax.Quote(text) + ")"
	}
	// These end a line, and so a string, in engines before ES2019.
	return "module.exports=" + strings.ReplaceAll(strings.ReplaceAll(text, "\u2028", `\u2028`), "\u2029", `\u2029`)
}

func (w *walk) analyze(l *loaded, path string) {
	l.source = l.text
	facts, err := w.pack.Cache.Analyze(l.text, w.analysis)
	if err != nil {
		l.fault = w.syntaxFault(l, path, err)
		return
	}
	skipRequires, skipGlobals := w.noParse(path)
	if skipRequires {
		return
	}
	l.requires = make([]require, 0, len(facts.Requires))
	index := map[string]int{}
	for _, r := range facts.Requires {
		call := require{specifier: r.Specifier, offset: r.Offset, optional: r.Shadowed}
		if i, seen := index[r.Specifier]; !seen {
			index[r.Specifier], l.requires = len(l.requires), append(l.requires, call)
		} else if l.requires[i].optional && !call.optional {
			l.requires[i] = call
		}
	}
	if !skipGlobals {
		w.findGlobals(l, facts)
	}
	if l.globals != nil {
		w.wrap(l, path, path)
	}
}

// noParse applies Options.NoParse. As in browserify, a path that starts inside node_modules, such as
// a package's name, keeps the globals away but not the requires.
func (w *walk) noParse(path string) (requires, globals bool) {
	for _, given := range w.options.NoParse {
		if w.realPath(disk.Abs(w.options.BaseDir, given)) == w.realPath(path) {
			return true, true
		}
		parts := strings.Split(filepath.ToSlash(path), "/node_modules/")
		globals = globals || len(parts) > 1 && strings.HasPrefix(parts[len(parts)-1]+"/", given+"/")
	}
	return false, globals
}

func (w *walk) syntaxFault(l *loaded, path string, err error) *flat.Message {
	name := w.name(path)
	fault, ok := errors.AsType[*scope.SyntaxError](err)
	if !ok {
		return &flat.Message{File: name, Text: err.Error()}
	}
	text := fault.Text
	switch {
	case fault.ModuleSyntax && strings.Contains("/"+name, "/node_modules/"):
		text = `this is an ES module, and only CommonJS can be bundled: use a CommonJS release of the package ` +
			`(--exports-first finds one that "exports" offers), or convert it with "browserify -p esmify -p packflat"`
	case fault.ModuleSyntax:
		text = `this is an ES module, and only CommonJS can be bundled: convert it with a command, as in -c "esbuild --format=cjs"`
	case l.transformed:
		text += " (in the text that the commands wrote)"
	case !slices.Contains([]string{".js", ".cjs", ".mjs", ""}, filepath.Ext(path)):
		text += " (a file that is neither JavaScript nor JSON needs a command, -c, that converts it)"
	}
	message := flat.Message(diag.At(name, l.text, fault.Offset, text))
	return &message
}
