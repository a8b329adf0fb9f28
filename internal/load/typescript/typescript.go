// Package typescript turns one file of TypeScript or JSX into JavaScript. Types are erased, not checked.
package typescript

import (
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Options says how to compile.
type Options struct {
	Tsconfig  string // as JSON, or empty
	KeepNames bool   // of functions and classes
	InlineMap bool   // end the code with its source map
}

// Result is a compiled file.
type Result struct {
	Code   string
	source esbuild.Source
}

func pattern(text string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(text) })
}

var (
	exportAssignment = pattern(`^export\s*=`)
	declaration      = pattern(`^(import\s*[{*"']|import\s+[\w$]+\s*[\w${*,]|export\s*[\w{*])`)
	bindsReact       = pattern(`^(import\s+(\*\s*as\s+)?React\b|(var|let|const)\s+React\b)`)
)

// startsStatement reports whether the pattern matches at some keyword that starts a line or follows a semicolon.
func startsStatement(text string, pattern *regexp.Regexp, keywords ...string) bool {
	for _, keyword := range keywords {
		for at := 0; ; at += len(keyword) {
			next := strings.Index(text[at:], keyword)
			if next < 0 {
				break
			}
			at += next
			before := strings.TrimRight(text[:at], " \t")
			isFirst := before == "" || strings.ContainsAny(before[len(before)-1:], "\r\n;}") || strings.HasSuffix(before, "*/")
			if isFirst && pattern.MatchString(text[at:min(at+200, len(text))]) {
				return true
			}
		}
	}
	return false
}

// Compile returns the JavaScript for the text of the file at path.
func Compile(path, text string, options Options) (*Result, []esbuild.Problem) {
	isModule := startsStatement(text, declaration(), "import", "export")
	source := esbuild.Source{
		Name: filepath.Base(path), Text: text, HasTypes: sourcekind.HasTypes(path), HasJSX: sourcekind.HasJSX(path),
		Tsconfig: options.Tsconfig, WithMap: options.InlineMap, ASCII: utf8.RuneCountInString(text) == len(text),
	}
	// Without a setting, a file that declares React, or is no module, is written for React.createElement.
	source.AutomaticJSX = source.HasJSX && isModule && !strings.Contains(options.Tsconfig, `"jsx`) &&
		!strings.Contains(text, "@jsx ") && !startsStatement(text, bindsReact(), "import", "var", "let", "const")
	// The import that JSX may bring in must not make an ES module of a file that sets module.exports.
	isCommonJSX := source.HasJSX && !isModule && strings.Contains(options.Tsconfig, `"react-jsx`) &&
		(strings.Contains(text, "exports") || strings.Contains(text, "require("))
	source.ToCommonJS = isCommonJSX || filepath.Ext(path) == ".cts" || startsStatement(text, exportAssignment(), "export")

	code, sourceMap, problems := esbuild.Compile(source)
	if problems == nil && options.KeepNames && changesName(code, text) {
		source.KeepNames = true
		code, sourceMap, problems = esbuild.Compile(source)
	}
	if problems != nil {
		return nil, problems
	}
	// A module of types alone is still a module: export * from './types' gives no names.
	hasLostItsSyntax := isModule && !source.ToCommonJS && !startsStatement(code, declaration(), "import", "export")
	if hasLostItsSyntax && !sourcekind.IsCommonJS(code, sourcekind.UsesWrapper) {
		code += "export {};\n"
	}
	if options.InlineMap {
		code = string(remap.AppendComment([]byte(code), "", "", sourceMap))
	}
	return &Result{code, source}, nil
}

// Map returns the source map of the code. It compiles again, since few builds ask.
func (r *Result) Map() []byte {
	source := r.source
	source.WithMap = true
	_, sourceMap, _ := esbuild.Compile(source)
	return sourceMap
}

var parsers = sync.Pool{New: func() any { return new(syntax.Parser) }}

// changesName reports whether a function or class has a name in code that it cannot have had in source.
// esbuild gives a number to a name that hides another:
//
//	const Button = memo(function Button2() {})
func changesName(code, source string) bool {
	parser := parsers.Get().(*syntax.Parser)
	defer parsers.Put(parser)
	tree, err := parser.Parse(code, syntax.Options{Module: true})
	if err != nil {
		return false
	}
	for r := range syntax.Ref(len(tree.Nodes)) {
		_, named := tree.NamedBy(r)
		name := tree.Names[tree.At(named).Name]
		isHelper := strings.HasPrefix(name, "__")
		mayBeNew := named != 0 && !isHelper && (name[0] == '_' || strings.TrimRight(name, "0123456789") != name)
		if mayBeNew && !strings.Contains(source, name) {
			return true
		}
	}
	return false
}
