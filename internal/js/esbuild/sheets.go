package esbuild

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/packflat/packflat/sourcemap"
)

// SheetSettings say how to print CSS.
type SheetSettings struct {
	Target        Target
	Minify, Links bool
}

// SheetBundle is one output of BundleSheets.
type SheetBundle struct {
	Code  string
	Links []SheetLink // ascending by At
}

// SheetLink says that the code from At up to the next link came from the offset From in a sheet, or from none
// if Sheet is negative.
type SheetLink struct{ At, Sheet, From int32 }

// SheetProblem is an error or a warning. Sheet is negative if it has no place.
type SheetProblem struct {
	Problem
	Sheet     int
	IsWarning bool
}

const sheetNamespace = "packflat-sheet"

// SheetURL is what an @import calls one of the texts of BundleSheets. Unless it is minified, each text is
// printed after a comment with that URL.
func SheetURL(index int) string { return sheetNamespace + ":" + strconv.Itoa(index) }

// SheetIndex is the inverse of SheetURL. It returns -1 for any other URL.
func SheetIndex(url string) int {
	digits, isSheet := strings.CutPrefix(url, sheetNamespace+":")
	index, err := strconv.Atoi(digits)
	if !isSheet || err != nil {
		return -1
	}
	return index
}

// defaultBrowsers are those that were Baseline Widely Available on 2026-01-01, which is Vite's default too.
const defaultBrowsers Target = "chrome111,edge111,firefox114,safari16.4,ios16.4"

// browsers returns the engines of a target that have CSS. An edition of JavaScript says nothing about that.
func (t Target) browsers() []api.Engine {
	if t != "" && t.AllowsAll() {
		return nil
	}
	_, list, _ := t.parse()
	list = slices.DeleteFunc(list, func(e api.Engine) bool {
		return slices.Contains([]api.EngineName{api.EngineDeno, api.EngineHermes, api.EngineNode, api.EngineRhino}, e.Name)
	})
	if len(list) == 0 {
		_, list, _ = defaultBrowsers.parse()
	}
	return list
}

// BundleSheets makes an output of each text that entries lists, with the texts that it imports by their SheetURL.
// Other URLs stay as they are, and no file is read.
func BundleSheets(texts []string, entries []int, s SheetSettings) ([]SheetBundle, []SheetProblem) {
	b := &sheetBuild{texts: texts, lines: make([]*lines, len(texts))}
	options := b.options(entries, s)
	result := api.Build(options)
	var problems []SheetProblem
	if i := slices.IndexFunc(result.Errors, isAboutExpansion); i >= 0 {
		problems = append(problems, b.problem(result.Errors[i], true))
		problems[0].Text = "this rule has too many selectors without nesting, so nesting is not lowered in any sheet"
		options.Supported = map[string]bool{"nesting": true}
		result = api.Build(options)
	}
	for _, message := range result.Errors {
		problems = append(problems, b.problem(message, false))
	}
	for _, message := range result.Warnings {
		problems = append(problems, b.problem(message, true))
	}
	if len(result.Errors) > 0 {
		return nil, problems
	}
	bundles, err := b.bundles(result.OutputFiles, len(entries))
	if err != nil {
		problems = append(problems, SheetProblem{Problem: Problem{Text: err.Error()}, Sheet: -1})
	}
	return bundles, problems
}

func isAboutExpansion(message api.Message) bool {
	return strings.Contains(message.Text, "too much expansion")
}

type sheetBuild struct {
	texts []string
	lines []*lines // made on demand
}

func (b *sheetBuild) options(entries []int, s SheetSettings) api.BuildOptions {
	options := api.BuildOptions{
		Bundle: true, Outdir: "sheets", Engines: s.Target.browsers(), Charset: api.CharsetUTF8, TsconfigRaw: "{}",
		MinifySyntax: s.Minify, MinifyWhitespace: s.Minify, LegalComments: api.LegalCommentsInline,
		// Sheets share no chunks all the same. Without it, esbuild copies the list of all files for each entry.
		Splitting: true, Format: api.FormatESModule,
		Plugins: []api.Plugin{{Name: sheetNamespace, Setup: b.serveTexts}},
		// It takes a property that is newer than its list for a typo.
		LogOverride: map[string]api.LogLevel{"unsupported-css-property": api.LogLevelSilent},
	}
	for i, entry := range entries {
		options.EntryPointsAdvanced = append(options.EntryPointsAdvanced, api.EntryPoint{InputPath: SheetURL(entry), OutputPath: "sheet-" + strconv.Itoa(i)})
	}
	if s.Links {
		options.Sourcemap, options.SourcesContent = api.SourceMapExternal, api.SourcesContentExclude
	}
	return options
}

func (b *sheetBuild) indexOf(url string) int {
	if index := SheetIndex(url); index < len(b.texts) {
		return index
	}
	return -1
}

func (b *sheetBuild) serveTexts(build api.PluginBuild) {
	build.OnResolve(api.OnResolveOptions{Filter: "^"}, func(args api.OnResolveArgs) (api.OnResolveResult, error) {
		index := b.indexOf(args.Path)
		if index < 0 || args.Kind == api.ResolveCSSURLToken {
			return api.OnResolveResult{Path: args.Path, External: true}, nil
		}
		return api.OnResolveResult{Path: strconv.Itoa(index), Namespace: sheetNamespace}, nil
	})
	build.OnLoad(api.OnLoadOptions{Filter: "^"}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
		index, err := strconv.Atoi(args.Path)
		return api.OnLoadResult{Contents: &b.texts[index], Loader: api.LoaderCSS}, err
	})
}

func (b *sheetBuild) linesOf(sheet int) *lines {
	if b.lines[sheet] == nil {
		b.lines[sheet] = newLines(b.texts[sheet])
	}
	return b.lines[sheet]
}

func (b *sheetBuild) problem(message api.Message, isWarning bool) SheetProblem {
	p := SheetProblem{Problem: Problem{Text: plainText(message.Text)}, Sheet: -1, IsWarning: isWarning}
	if at := message.Location; at != nil && b.indexOf(at.File) >= 0 {
		p.Sheet = b.indexOf(at.File)
		starts := b.linesOf(p.Sheet).starts
		p.Offset = starts[min(max(at.Line, 1), len(starts))-1] + int32(at.Column) // its columns are bytes
	}
	return p
}

func (b *sheetBuild) bundles(files []api.OutputFile, count int) ([]SheetBundle, error) {
	bundles, maps := make([]SheetBundle, count), make([][]byte, count)
	for _, file := range files {
		digits, extension, _ := strings.Cut(file.Path[strings.LastIndexByte(file.Path, '-')+1:], ".")
		index, _ := strconv.Atoi(digits)
		if extension == "css" {
			bundles[index].Code = string(file.Contents)
		} else {
			maps[index] = file.Contents
		}
	}
	var first error
	for i, data := range maps {
		if data != nil {
			links, err := b.readLinks(data, bundles[i].Code)
			bundles[i].Links, first = links, cmp.Or(first, err)
		}
	}
	return bundles, first
}

func (b *sheetBuild) readLinks(mapJSON []byte, code string) ([]SheetLink, error) {
	m, err := sourcemap.Parse(mapJSON)
	if err != nil {
		return nil, fmt.Errorf("esbuild wrote a source map that cannot be read: %w", err)
	}
	sheets := make([]int, len(m.Sources))
	for i, source := range m.Sources {
		sheets[i] = b.indexOf(source.Name)
	}
	to, links := newLines(code), make([]SheetLink, len(m.Segments))
	for i, s := range m.Segments {
		links[i] = SheetLink{At: to.offset(s.Line, s.Column), Sheet: -1}
		if s.Source != sourcemap.None && sheets[s.Source] >= 0 {
			links[i].Sheet, links[i].From = int32(sheets[s.Source]), b.linesOf(sheets[s.Source]).offset(s.SourceLine, s.SourceColumn)
		}
	}
	return links, nil
}
