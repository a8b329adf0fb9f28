package discover

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/scope"
)

// scanQuestion asks for the facts of a file whose text, after the transforms, is Source.
type scanQuestion struct {
	File, Source string
	IsEntry      bool
	Platform     string
}

// facts are the answer. npm/discovery/types.d.ts describes each field.
type facts struct {
	Type               sourcekind.Type `json:"type,omitempty"`
	IsES               bool            `json:"isES,omitempty"`
	HasModuleSyntax    bool            `json:"hasModuleSyntax,omitempty"`
	IsSideEffectFree   bool            `json:"isSideEffectFree,omitempty"`
	Requests           []request       `json:"requests"`
	HasAmbiguousGlobal bool            `json:"hasAmbiguousGlobal,omitempty"`
	GlobalUses         []string        `json:"globalUses,omitempty"`
	OnlyEmitsWarnings  bool            `json:"onlyEmitsWarnings,omitempty"`
	Fault              *fault          `json:"fault,omitempty"`
}

type request struct {
	Specifier  string             `json:"specifier"`
	Kind       string             `json:"kind"` // require, import or import()
	Optional   bool               `json:"optional,omitempty"`
	Discarded  bool               `json:"discarded,omitempty"`
	Attributes resolve.Attributes `json:"attributes,omitzero"`
	Line       int                `json:"line,omitempty"`
	Column     int                `json:"column,omitempty"`
}

type fault struct {
	Text       string `json:"text"`
	Line       int    `json:"line"`
	Column     int    `json:"column"`
	SourceLine string `json:"sourceLine"`
	Caret      int    `json:"caret"` // in UTF-16 units
}

func (s *server) scan(q scanQuestion) facts {
	source, resolver := strings.TrimPrefix(q.Source, "\uFEFF"), s.resolvers[q.Platform]
	pkg := resolver.PackageOf(filepath.Dir(q.File))
	place := sourcekind.Place{File: q.File, InModulePackage: pkg != nil && pkg.IsModule, IsEntry: q.IsEntry, AsBrowserify: q.Platform == "browserify", AsNode: q.Platform == "node"}
	f := facts{Type: place.Declaration().TypeOf(source), Requests: []request{}}

	options := s.Analysis
	options.Detect = f.Type == sourcekind.Detect
	if f.Type == sourcekind.ESModule {
		options.Type = scope.ESModule
	}
	module, err := s.analyses.Analyze(source, options)
	if err != nil {
		f.Fault, f.HasModuleSyntax = faultOf(q.File, source, err), sourcekind.HasModuleSyntax(source)
		return f
	}
	f.IsES = module.IsES
	f.HasModuleSyntax = q.IsEntry && f.IsES && sourcekind.HasModuleSyntax(source)
	f.IsSideEffectFree = f.IsES && resolver.IsSideEffectFree(q.File)
	f.OnlyEmitsWarnings = !f.IsES && sourcekind.OnlyEmitsWarnings(source, 1)

	f.Requests = append(f.Requests, requestsOf(source, module)...)
	if err := s.scanTree(&f, source, module, q.Platform == "browserify" && !f.IsES); err != nil {
		f.Fault = faultOf(q.File, source, err)
	}
	return f
}

// scanTree adds the facts that an analysis does not keep.
func (s *server) scanTree(f *facts, source string, module *scope.Module, likeBrowserify bool) error {
	globals := slices.DeleteFunc(slices.Clone(s.globals), func(name string) bool { return !slices.Contains(module.Globals, name) })
	if !likeBrowserify && !s.InsertGlobals {
		globals = slices.DeleteFunc(globals, func(name string) bool { return slices.Contains(module.OptionalGlobals, name) })
	}
	if !likeBrowserify && len(globals) == 0 {
		return nil
	}
	parser := syntax.BorrowParser()
	defer parser.Release()
	tree, err := parser.Parse(source, syntax.Options{ESModule: f.IsES})
	if err != nil {
		return err
	}
	if likeBrowserify {
		f.Requests = withDeadRequires(f.Requests, tree)
		uses, allPlain := plainUses(tree, s.globals)
		if allPlain {
			f.GlobalUses = uses
			return nil
		}
		f.HasAmbiguousGlobal = true
	}
	f.GlobalUses = globalUses(tree, globals, f.IsES)
	return nil
}

func requestsOf(source string, module *scope.Module) (requests []request) {
	for _, call := range module.Requires {
		requests = append(requests, request{
			Specifier: call.Specifier, Kind: "require", Optional: call.Shadowed || module.Optional[call.Offset], Discarded: module.Discarded[call.Offset],
		})
	}
	places := diag.NewIndex(source)
	for _, imported := range module.Imports {
		r := request{Specifier: imported.Specifier, Kind: "import", Attributes: resolve.AttributesOf(imported.Attributes, imported.Type)}
		if imported.Dynamic {
			r.Kind = "import()"
		}
		r.Line, r.Column, _ = places.Position(imported.Offset)
		requests = append(requests, r)
	}
	return requests
}

func faultOf(file, source string, err error) *fault {
	syntaxError, ok := errors.AsType[*scope.SyntaxError](err)
	if !ok {
		return &fault{Text: err.Error()}
	}
	m := diag.At(file, source, syntaxError.Offset, syntaxError.Text)
	if syntaxError.ModuleSyntax && filepath.Ext(file) == ".cjs" {
		m.Text += `, and a file that ends in ".cjs" is CommonJS`
	}
	before := m.SourceLine[:min(m.Caret, len(m.SourceLine))]
	return &fault{m.Text, m.Line, m.Column, m.SourceLine, len(utf16.Encode([]rune(before)))}
}

// wrapQuestion asks for Before, Source and After as one text, which ends in a map back to File.
type wrapQuestion struct {
	File, Before, Source, After string
	IsES                        bool
}

func (s *server) wrap(q wrapQuestion) (string, error) {
	tree, err := new(syntax.Parser).Parse(q.Source, syntax.Options{ESModule: q.IsES, Tokens: true})
	if err != nil {
		return "", err
	}
	// Where the source's own map cannot be read, the new one leads to the source itself.
	text, _ := remap.Wrap(remap.Source{Path: q.File, Text: q.Source, Tokens: tree.Tokens}, tree.MapComments, 0, q.Before, q.After, s.view.ReadFile)
	return text, nil
}
