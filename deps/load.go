package deps

import (
	"bytes"
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/jsoncheck"
	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/transform"
	"github.com/packflat/packflat/internal/load/typescript"
)

// setting is what a load depends on, besides the file and the options.
type setting struct {
	declared sourcekind.Declaration
	platform Platform
	compiler compilerSetting
}

// loaded is what follows from a file's path, bytes and setting alone, so that the next walk can keep it.
type loaded struct {
	data        []byte
	transformed bool
	setting
	unreadable bool // it has no text, but a fault
	again      bool // the next walk must load it anew, since more than data went into it

	// decoded is the text of data, and written that of the commands' output, which is compiled if it is TypeScript or JSX.
	decoded, written string
	compiled         *typescript.Result
	text             string           // after all that; offsets refer to it
	source           string           // for the row
	globals          []string         // if there are any, source is text in the wrapper that gives them
	wrapperStart     int              // where text starts in that source
	foundAs          string           // the path in that wrapper's __filename
	survey           *analysis.Survey // of the text
	requests         []request
	sourceType       flat.SourceType
	isES             bool
	probes           []analysis.Probe // see failProbes
	es               *analysis.Module // its facts, if it has import or export declarations and Options.SkipUnused needs them
	generated        bool             // source is not the text of a file
	fault            *flat.Message
	warnings         []flat.Message
	// ofText are the first of the warnings, which do not depend on the wrapper, and ofBytes the first of those.
	ofText, ofBytes []flat.Message
}

func (w *walk) load(m *module) *loaded {
	data, err := w.stdin, error(nil)
	if !m.stdin {
		data, err = w.view.ReadFile(m.path)
	}
	if err != nil {
		return &loaded{again: true, unreadable: true, fault: &flat.Message{File: w.name(m.path), Text: "cannot read the file: " + err.Error()}}
	}
	now := setting{w.declarationOf(m), w.platform, w.compilerSettingOf(m)}
	last := w.loads[m.key()]
	hasText := last != nil && !last.again && last.transformed == w.transforming && bytes.Equal(last.data, data)
	switch {
	case m.loaded != nil: // an entry, which has been loaded to choose the platform
		last = m.loaded
	case !hasText:
		last = w.decode(m, data)
	}
	if last.unreadable || last.setting == now && w.hasShims(last, m.path) {
		return last
	}
	l := &loaded{data: data, transformed: last.transformed, setting: now, ofBytes: last.ofBytes, ofText: last.ofBytes, warnings: last.ofBytes}
	l.decoded, l.written, l.text = last.decoded, last.written, last.written
	if w.needsCompiling(l, m.path) {
		w.compile(l, m.path)
	}
	if isJSON(m.path) {
		l.fault = (*flat.Message)(jsoncheck.Fault(w.name(m.path), l.text))
		l.source = "module.exports=" + jsonValue(l.text)
	} else if l.fault == nil {
		w.analyze(l, m.path)
	}
	return l
}

// decode returns a file's text, after the commands. They pass bytes on, which need not be text until the last.
func (w *walk) decode(m *module, data []byte) *loaded {
	text, stray := textfile.DecodeChecked(data)
	l := &loaded{data: data, transformed: w.transforming, decoded: text, written: text}
	if w.transforming {
		written, err := w.transform(m.path, data)
		if err != nil {
			return &loaded{again: true, unreadable: true, fault: &flat.Message{File: w.name(m.path), Text: err.Error()}}
		}
		l.written, stray = textfile.DecodeChecked(written)
	}
	if stray >= 0 {
		warning := diag.At(w.name(m.path), l.written, stray, textfile.StrayWarning)
		if l.written != l.decoded {
			warning.Text += inWrittenText
		}
		l.ofBytes = []flat.Message{flat.Message(warning)}
	}
	return l
}

const inWrittenText = " (in the text that the commands wrote)"

func (w *walk) transform(path string, data []byte) ([]byte, error) {
	cache := transform.Cache(w.options.CacheDir)
	for _, command := range w.options.Commands {
		key := transform.Key(command, path, data)
		if cache != "" {
			if result, ok := cache.Get(key); ok {
				data = result
				continue
			}
		}
		var err error
		if data, err = transform.Run(w.ctx, command, path, data); err != nil {
			return nil, err
		}
		if cache != "" {
			err := cache.Put(key, data)
			w.mu.Lock()
			w.cacheFault = cmp.Or(w.cacheFault, err)
			w.mu.Unlock()
		}
	}
	return data, nil
}

func (w *walk) analyze(l *loaded, path string) {
	l.source, l.sourceType = l.text, flat.SourceType(l.declared.TypeOf(l.text))
	skipRequires, skipGlobals := w.noParse(path)
	facts, gifts, err := w.analyzeWithGlobals(l, path, !skipGlobals)
	if err != nil {
		l.fault = w.syntaxFault(l, path, err)
		return
	}
	l.isES = facts.IsES
	if skipRequires {
		return
	}
	l.requests, l.probes = l.requestsOf(facts), facts.Probes
	if l.isES && w.skipsUnused() {
		l.es = facts
	}
	w.requestShims(l, path, gifts)
}

// analysisOf returns the options with which the packer will analyse a file, so that it is done once.
func (w *walk) analysisOf(l *loaded) analysis.Options {
	options := w.analysis
	options.Type = analysisTypes[l.sourceType]
	return options
}

var analysisTypes = map[flat.SourceType]analysis.SourceType{flat.Detect: analysis.Detect, flat.CommonJS: analysis.CommonJS, flat.ESModule: analysis.ESModule}

func (w *walk) analyses() *analysis.Cache { return (*analysis.Cache)(w.pack.Cache) }

// offsetInText returns the place in the text for one in the source, unless that is in the wrapper.
func (l *loaded) offsetInText(inSource int) (offset int, isInText bool) {
	if l.globals == nil {
		return inSource, true
	}
	body, offset := len(blankShebang(l.text)), inSource-l.wrapperStart
	return min(max(offset, 0), body) + len(l.text) - body, 0 <= offset && offset <= body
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
	fault, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return &flat.Message{File: w.name(path), Text: err.Error()}
	}
	offset, _ := l.offsetInText(fault.Offset)
	message, isOriginal := w.placesIn(l, path).At(offset, fault.Text)
	switch {
	case fault.ModuleSyntax && filepath.Ext(path) == ".cjs":
		message.Text += `, and a file that ends in ".cjs" is CommonJS`
	case isOriginal:
	case l.transformed:
		message.Text += inWrittenText
	case !slices.Contains([]string{".js", ".cjs", ".mjs", ""}, filepath.Ext(path)):
		message.Text += " (a file that is not JavaScript, TypeScript or JSON needs a command, -c, that converts it)"
	case strings.HasPrefix(l.text[min(offset, len(l.text)):], "<"):
		message.Text += " (JSX is compiled in a file that ends in .jsx or .tsx)"
	}
	return (*flat.Message)(&message)
}
