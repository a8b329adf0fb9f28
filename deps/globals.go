package deps

import (
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/resolve"
)

// isBuffer is the one property that can be given on its own, which saves the whole buffer shim.
const isBuffer = "Buffer.isBuffer"

// emitWarning is given in place of process to a module that does nothing else with it. The shim lacks
// this function, so that such a module would throw.
const emitWarning = "process.emitWarning"

var (
	processMention  = regexp.MustCompile(`\bprocess\b`)
	emitWarningCall = regexp.MustCompile(`\bprocess\.emitWarning\s*\(`)
)

func onlyEmitsWarnings(text string) bool {
	return strings.Contains(text, emitWarning) &&
		len(processMention.FindAllStringIndex(text, -1)) == len(emitWarningCall.FindAllStringIndex(text, -1))
}

// variableOf returns "Buffer" for "Buffer.isBuffer".
func variableOf(global string) string {
	name, _, _ := strings.Cut(global, ".")
	return name
}

// allGlobals is in the order in which browserify evaluates them, and so runs their shims.
var allGlobals = []string{isBuffer, "process", "global", "Buffer", "setImmediate", "clearImmediate", "__filename", "__dirname"}

func chooseGlobals(o Options) ([]string, error) {
	wanted := o.GlobalVars
	for _, name := range wanted {
		if !slices.Contains(allGlobals, name) {
			return nil, fmt.Errorf("%q is not a global that can be inserted; those are %s", name, strings.Join(allGlobals, ", "))
		}
	}
	switch {
	case o.NoDetectGlobals:
		return nil, nil
	case wanted == nil && o.Bare:
		wanted = []string{"__filename", "__dirname"}
	case wanted == nil:
		wanted = allGlobals
	}
	return slices.DeleteFunc(slices.Clone(allGlobals), func(name string) bool {
		// Where its shim is not bundled, the host's own process is the only one there can be.
		return !slices.Contains(wanted, name) || name == "process" && (o.NoBuiltins || o.NoBundleExternal)
	}), nil
}

// wrap puts the module in functions whose parameters are its globals. The wrapper has the shape of
// browserify's, which the packer sees through. It takes the whole first line, so that the module's
// columns stay as they are. foundAs is the path that __filename shows. An ES module imports them instead.
func (w *walk) wrap(l *loaded, file, foundAs string) {
	var names, values []string
	for _, global := range l.globals {
		value, _ := w.globalValue(global, w.name(foundAs))
		names, values = append(names, variableOf(global)), append(values, value)
	}
	before := "(function (" + strings.Join(names, ",") + "){(function (){\n"
	after := "\n}).call(this)}).call(this," + strings.Join(values, ",") + ")"
	if l.isES {
		before, after = importsOfGlobals(l.globals), ""
	}
	l.source, l.foundAs, l.warnings = before+blankShebang(l.text)+after, foundAs, slices.Clip(l.ofText)
	l.wrapperStart = len(before)
	if w.pack.SourceMap != nil {
		w.mapWrapper(l, file, before, after)
	}
}

// showLinks has __filename show the link through which a file was found, as it does in browserify.
// Which of several paths that is can be settled only after the walk.
func (w *walk) showLinks() {
	for _, m := range w.modules {
		if m.found != m.foundAs && (slices.Contains(m.globals, "__filename") || slices.Contains(m.globals, "__dirname")) {
			w.wrap(m.loaded, m.path, m.found)
			if facts, err := w.analyses().Analyze(m.source, w.analysisOf(m.loaded)); err == nil {
				m.probes = facts.Probes // which have moved
			}
		}
	}
}

// globalValue returns the expression for a global in the file called name, and what it requires.
func (w *walk) globalValue(global, name string) (expression, specifier string) {
	switch global {
	case "process":
		return "require('_process')", "_process"
	case emitWarning:
		return `{"emitWarning":function(warning){console.warn(warning)}}`, ""
	case "global":
		return `typeof global !== "undefined" ? global : typeof self !== "undefined" ? self : typeof window !== "undefined" ? window : {}`, ""
	case isBuffer:
		return `{"isBuffer":require(` + syntax.Quote(resolve.IsBuffer) + `)}`, resolve.IsBuffer
	case "Buffer":
		return `require("buffer").Buffer`, "buffer"
	case "setImmediate", "clearImmediate":
		return `require("timers").` + global, "timers"
	}
	if w.options.Bare {
		if global == "__dirname" {
			name = path.Dir(name)
		}
		return `require("path").join(__dirname,` + syntax.Quote(name) + `)`, "path"
	}
	if name = "/" + name; global == "__dirname" {
		name = name[:max(strings.LastIndexByte(name, '/'), 1)] // path.Dir would drop the "/.." above BaseDir
	}
	return syntax.Quote(name), ""
}

// blankShebang drops the text of a "#!" line, which is allowed only at the very start.
func blankShebang(text string) string {
	if !strings.HasPrefix(text, "#!") {
		return text
	}
	if end := strings.IndexAny(text, "\r\n\u2028\u2029"); end >= 0 {
		return text[end:]
	}
	return ""
}

// hashbang returns the "#!" line of the first entry that has one, which a wrapper would hide from the packer.
func (w *walk) hashbang() string {
	for _, m := range w.roots {
		if line := m.text[:len(m.text)-len(blankShebang(m.text))]; m.order != nil && line != "" {
			return line
		}
	}
	return ""
}

// mapWrapper ends the wrapped source with a map back to the file, through the file's own map if it has one.
func (w *walk) mapWrapper(l *loaded, file, before, after string) {
	source := remap.Source{Name: filepath.Base(file), Path: file, Text: l.text, Tokens: l.survey.Tokens}
	if n := len(l.survey.MapComments); n > 0 {
		source.Comment = l.survey.MapComments[n-1]
	}
	body := blankShebang(l.text)
	pieces := []remap.Piece{
		{Text: before},
		{Text: body, Kind: remap.Copied, Start: int32(len(l.text) - len(body)), End: int32(len(l.text))},
		{Text: after},
	}
	readFile := func(path string) ([]byte, error) {
		l.again = true
		return w.readMap(path)
	}
	data, warnings := remap.Build([]remap.Source{source}, pieces, remap.Options{BaseDir: filepath.Dir(file), ReadFile: readFile})
	for _, warning := range warnings {
		l.warnings = append(l.warnings, flat.Message(diag.At(w.name(file), l.text, warning.Offset, warning.Text)))
	}
	l.source = string(remap.AppendComment([]byte(l.source), "", "", data))
}
