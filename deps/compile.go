package deps

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/jsoncheck"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/original"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/typescript"
	"github.com/packflat/packflat/internal/web/css"
)

// compiler is the stage that turns a text into a module's source and its requests. It transpiles
// TypeScript and JSX, injects Node's globals (inject.go), and analyses the result.
type compiler struct {
	*config
	resolver *resolver // has the platform and the tsconfig.json files, and finds the shims
}

// compiled is what follows from a file's path, text and setting alone, so that the next walk can keep it.
type compiled struct {
	loaded *loaded // nil for a synthetic module
	setting
	isVolatile bool // more than those went into it, so the next walk must start anew

	namedOutputs []namedOutput

	transpiled *typescript.Result
	isRelinked bool   // it also follows from other files: see constenums.go
	text       string // JavaScript or JSON; offsets refer to it
	source     string // for the row
	sourceType flat.SourceType
	isES       bool
	synthetic  bool // source is not the text of a file

	globals      []string // those that are injected. If there are any, source is text in a wrapper.
	wrapperStart int      // where text starts in that source
	filename     string   // the path in that wrapper's __filename

	rewrite rewrite // for the files that it names otherwise than by a specifier

	survey       *analysis.Survey   // of the text
	pathUses     *analysis.PathUses // found with the survey, and kept until followPaths takes them
	requests     []request
	asset        string // the path in the output folder of a file that is copied
	page         *compiledPage
	sheet        *css.Sheet       // each of its references has the request of the same index
	resolveCalls []analysis.Probe // see failMissingResolveCalls
	es           *analysis.Module // its facts, if it has import or export declarations and Options.SkipUnused needs them

	fault           *flat.Message
	moreFaults      []flat.Message
	metadataWarning *flat.Message // of which a build gives only the first
	shimWarnings    []flat.Message
	metaWarnings    []flat.Message // about its uses of import.meta
	mapWarnings     []remap.Warning
}

// setting is what compiling depends on, besides the file and the options.
type setting struct {
	declared        sourcekind.Declaration
	platform        Platform
	loader          Loader
	compilerOptions string // from tsconfig.json
	defines         string // those of a mode follow its .env files
}

// compileCache holds the modules of the last walk, by key.
type compileCache map[string]*compiled

// reusable returns the zero value where there is nothing to reuse.
func (cache compileCache) reusable(m *module) *compiled {
	if last := cache[m.key()]; last != nil && !last.isVolatile {
		return last
	}
	return &neverCompiled
}

var neverCompiled compiled

// compile returns last if that still holds.
func (c *compiler) compile(m *module, file *loaded, last *compiled) *compiled {
	if faults, ok := errors.AsType[*flat.Error](file.err); ok {
		return &compiled{loaded: file, isVolatile: true, fault: &faults.Messages[0], moreFaults: faults.Messages[1:]}
	} else if file.err != nil {
		return &compiled{loaded: file, isVolatile: true, fault: &flat.Message{File: c.name(m.path), Text: file.err.Error()}}
	}
	now := c.settingOf(m, file)
	if last.loaded == file && last.setting == now && c.hasShims(last, m.path) {
		return last
	}
	code := &compiled{loaded: file, setting: now, text: file.text}
	switch {
	case code.loader == inlineScriptLoader:
		code.text = c.inlineText(code, m)
	case !code.loader.isScript():
		c.compileOther(code, m)
		return code
	case mayNeedTranspiling(code.loader.syntaxName(m.path)):
		c.transpile(code, m.path)
	}
	if isJSON(code.loader.syntaxName(m.path)) {
		code.fault = (*flat.Message)(jsoncheck.Fault(c.name(m.path), code.text))
		code.source = "module.exports=" + jsonValue(code.text)
	} else if code.fault == nil {
		c.analyze(code, m.path)
	}
	return code
}

func (c *compiler) settingOf(m *module, file *loaded) setting {
	s := setting{platform: c.resolver.platform, loader: c.loaderOf(m), defines: c.analysis.Defines.ID()}
	if file.byPlugin != nil {
		s.loader = c.loaderOfPluginText(m, file.byPlugin.loader)
	}
	if file.transformed && !s.loader.isScript() && m.suffix == "" && c.wasConvertedToScript(m, file) {
		s.loader = scriptLoader
	}
	if file.byPlugin == nil && c.cannotCopy(m) && sourcekind.IsCommonJS(file.text, sourcekind.UsesWrapper) { // as browserify takes it
		s.loader = scriptLoader
	}
	if !c.pack.ModuleSyntax {
		s.declared = sourcekind.Place{
			File: m.path, InModulePackage: m.pkg != nil && m.pkg.IsModule, IsEntry: m.order != nil, AsBrowserify: s.platform == Browserify,
			AsNode: s.platform == Node,
		}.Declaration()
	}
	if s.loader.isScript() && mayNeedTranspiling(s.loader.syntaxName(m.path)) {
		s.compilerOptions = c.resolver.tsconfigs.For(m.path).Compiler
	}
	return s
}

// wasConvertedToScript reports whether the commands have made JavaScript of a sheet, an image or the like.
func (c *compiler) wasConvertedToScript(m *module, file *loaded) bool {
	if file.text == file.original || c.site.hasPages && IsPage(m.path) {
		return false
	}
	_, err := c.analyses().Analyze(file.text, c.analysis)
	return err == nil
}

func mayNeedTranspiling(path string) bool {
	return sourcekind.HasTypes(path) || sourcekind.HasJSX(path)
}

// transpile replaces the text with its JavaScript, or sets a fault. It does so also after a command, since
// TypeScript can look like JavaScript that means something else: f<T>(x).
func (c *compiler) transpile(code *compiled, path string) {
	result, err := typescript.Compile(code.loader.syntaxName(path), code.text, typescript.Options{
		Tsconfig: code.compilerOptions, JSX: typescript.JSX(c.options.JSX), IsDeclaredModule: code.declared.IsESModule(), InlineMap: c.pack.SourceMap != nil,
		ReadFile: c.mapReader(code),
	})
	c.takeTranspiled(code, path, result, err)
}

func (c *compiler) takeTranspiled(code *compiled, path string, result *typescript.Result, err error) {
	if err != nil {
		code.fault = c.syntaxFault(code, path, err)
		return
	}
	if result.MissingMetadata >= 0 {
		warning, _ := code.placesIn(c.name(path)).At(result.MissingMetadata,
			"emitDecoratorMetadata has no effect, since it needs the types; if the decorators read that metadata, compile with tsc first")
		code.metadataWarning = (*flat.Message)(&warning)
	}
	code.transpiled, code.text = result, result.Code
}

// mapReader returns the function that reads a source map which the text names.
func (c *compiler) mapReader(code *compiled) func(path string) ([]byte, error) {
	view := c.resolver.view
	return func(path string) ([]byte, error) {
		code.isVolatile = true
		return view.ReadFile(disk.Abs(c.options.BaseDir, path))
	}
}

func (c *compiler) analyze(code *compiled, path string) {
	code.source, code.sourceType = code.text, flat.CommonJS
	if code.loader == inlineScriptLoader {
		code.sourceType = flat.ESModule
	} else if code.transpiled == nil || !code.transpiled.IsCommonJS {
		code.sourceType = flat.SourceType(code.declared.TypeOf(code.text))
	}
	skipRequires, skipGlobals := c.noParse(path)
	facts, uses, err := c.analyzeWithGlobals(code, path, !skipGlobals)
	if err == nil && !skipRequires {
		c.searchFiles(code, path, facts)
	}
	if code.rewrite.changes != nil {
		facts, err = c.analyzeWith(code, path, code.globals)
	}
	if err != nil {
		code.fault = c.syntaxFault(code, path, err)
		return
	}
	code.isES = facts.IsES
	if skipRequires {
		return
	}
	code.requests, code.resolveCalls = code.requestsOf(facts), facts.Probes
	if code.isES && c.skipsUnused() {
		code.es = facts
	}
	c.requestShims(code, path, uses)
}

// setSource joins the source from pieces of the text, and ends it with their map if one is wanted.
func (c *compiler) setSource(code *compiled, path string, pieces []remap.Piece) {
	if c.pack.SourceMap != nil {
		text := remap.Source{Path: path, Text: code.text, Tokens: code.survey.Tokens}
		code.source, code.mapWarnings = remap.Rewrite(text, code.survey.MapComments, pieces, c.mapReader(code))
		return
	}
	texts := make([]string, len(pieces))
	for i := range pieces {
		texts[i] = pieces[i].Text
	}
	code.source = strings.Join(texts, "")
}

// analysisOf returns the options with which package flat will analyse a file, so that it is done once.
func (c *compiler) analysisOf(code *compiled) analysis.Options {
	options := c.analysis
	options.Type = analysisTypes[code.sourceType]
	return options
}

var analysisTypes = map[flat.SourceType]analysis.SourceType{flat.Detect: analysis.Detect, flat.CommonJS: analysis.CommonJS, flat.ESModule: analysis.ESModule}

func (c *compiler) analyses() *analysis.Cache { return (*analysis.Cache)(c.pack.Cache) }

// noParse applies Options.NoParse. As in browserify, a path that starts inside node_modules, such as
// a package's name, keeps the globals away but not the requires.
func (c *compiler) noParse(path string) (requires, globals bool) {
	for _, listed := range c.options.NoParse {
		if c.resolver.realPath(disk.Abs(c.options.BaseDir, listed)) == c.resolver.realPath(path) {
			return true, true
		}
		parts := strings.Split(filepath.ToSlash(path), "/node_modules/")
		globals = globals || len(parts) > 1 && strings.HasPrefix(parts[len(parts)-1]+"/", listed+"/")
	}
	return false, globals
}

func (c *compiler) syntaxFault(code *compiled, path string, err error) *flat.Message {
	fault, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return &flat.Message{File: c.name(path), Text: err.Error()}
	}
	offset, _ := code.offsetInText(fault.Offset)
	message, isOriginal := code.placesIn(c.name(path)).At(offset, fault.Text)
	switch {
	case fault.ModuleSyntax && filepath.Ext(path) == ".cjs":
		message.Text += `, and a file that ends in ".cjs" is CommonJS`
	case fault.ModuleSyntax && code.transpiled != nil && code.transpiled.IsCommonJS:
		message.Text += `, and a file that ends in ".cts" or has "export =" is CommonJS`
	case isOriginal:
	case code.loaded.byPlugin != nil && code.loaded.byPlugin.plugin == "":
		message.Text += " (in the text that a plugin wrote)"
	case code.loaded.byPlugin != nil:
		message.Text += " (in the text that the plugin " + code.loaded.byPlugin.plugin + " wrote)"
	case code.loaded.transformed:
		message.Text += inCommandOutput
	case code.loader != scriptLoader || mayNeedTranspiling(path):
	case !slices.Contains([]string{".js", ".cjs", ".mjs", ""}, filepath.Ext(path)):
		message.Text += " (a file of another kind needs --loader, or a command, -c, that converts it)"
	case strings.HasPrefix(code.text[min(offset, len(code.text)):], "<"):
		message.Text += " (JSX is compiled in a file that ends in .jsx or .tsx)"
	}
	return (*flat.Message)(&message)
}

// offsetInText returns the place in the text for one in the source, unless that is in the wrapper.
func (code *compiled) offsetInText(inSource int) (offset int, isInText bool) {
	offset, _ = code.rewrite.placeOf(code.unwrapped(inSource))
	if code.globals == nil {
		return offset, true
	}
	start := len(hashbangOf(code.text))
	return min(max(offset, start), len(code.text)), start <= offset && offset <= len(code.text)
}

// isMatchAt reports whether the import at an offset in the source is one of a dispatcher's.
func (code *compiled) isMatchAt(inSource int) bool {
	_, writer := code.rewrite.placeOf(code.unwrapped(inSource))
	return writer != nil && writer.isMatch
}

// unwrapped returns what an offset in the source would be without the wrapper.
func (code *compiled) unwrapped(inSource int) int {
	if code.globals == nil {
		return inSource
	}
	return len(hashbangOf(code.text)) + inSource - code.wrapperStart
}

// placesIn makes messages about the text that name the place in the file itself, which is called name.
func (code *compiled) placesIn(name string) *original.Places {
	places := &original.Places{File: name, Text: code.text}
	if code.loaded == nil {
		return places
	}
	places.Source = code.loaded.original
	switch {
	case code.transpiled != nil:
		places.Map = code.transpiled.Map
	case code.loaded.text != code.loaded.original:
		places.Map = func() []byte { return remap.InlineMap(code.text) }
	}
	return places
}
