// Package typescript turns one file of TypeScript or JSX into JavaScript. Types are erased, not checked.
//
// The JavaScript is the file's own text with changes (changes.go). The parser has noted where the types are,
// and each file here adds the changes for one construct that means something when the code runs. The result
// behaves as what tsc emits. Only decorators and namespaces with values are left to esbuild (generated.go).
//
// One file cannot tell that a name which it imports is a const enum or a type. Its [Outline] lists such
// questions, and a [Linker] answers them once all files are known.
package typescript

import (
	"path/filepath"
	"strconv"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/resolve"
)

// Options says how to compile.
type Options struct {
	Tsconfig         string // as JSON, or empty
	JSX              JSX    // where that is silent
	IsDeclaredModule bool   // the file's extension or its package says that it is an ES module
	InlineMap        bool   // end the code with its source map
	// ReadFile reads a source map that the text itself names. It may be nil.
	ReadFile func(path string) ([]byte, error)
	// Imported is what a Linker has found out. KeepsImports leaves the import declarations as they are without it.
	Imported     Imported
	KeepsImports bool
}

// Result is a compiled file.
type Result struct {
	Code string
	// IsCommonJS says that Code is, whatever else it may look like.
	IsCommonJS bool
	Outline    Outline
	// MissingMetadata is the offset of the first decorator if emitDecoratorMetadata is set, and else -1.
	MissingMetadata int

	path, text string
	options    Options
}

// reader holds the buffers that one file leaves to the next.
type reader struct {
	parser  *syntax.Parser
	binder  *bind.Binder
	changes []change
	code    []byte
}

var readers = sync.Pool{New: func() any { return new(reader) }}

func borrowReader() *reader {
	r := readers.Get().(*reader)
	r.parser, r.binder = syntax.BorrowParser(), bind.BorrowBinder()
	return r
}

func (r *reader) release() {
	r.parser.Release()
	r.binder.Release()
	r.parser, r.binder = nil, nil // they are another's now
	readers.Put(r)
}

// file is one text on its way to JavaScript.
type file struct {
	*writer
	path     string
	options  Options
	settings settings
	hasTypes bool

	tree   *syntax.Tree
	nodes  []syntax.Node
	extras *syntax.Extras
	scopes *bind.Table

	// uses counts the references to each variable that stay in the output, and inlined those that do not.
	uses, inlined []int32
	// replaced has the Idents that a constant or an enum's member has taken the place of.
	replaced map[syntax.Ref]bool
	names    map[string]bool // those that are taken; made on demand
	prologue strings.Builder // goes before the first statement
	fault    *syntax.Error

	declaredAround map[syntax.Ref][]string // the variables that an arrow or a loop gets a block for
}

// Compile returns the JavaScript for the text of the file at path. The error is a *syntax.Error.
func Compile(path, text string, options Options) (*Result, error) {
	r := borrowReader()
	defer r.release()
	dialect := syntax.Dialect{Types: sourcekind.HasTypes(path), JSX: sourcekind.HasJSX(path), Ambient: resolve.IsDeclaration(path)}
	f, err := r.read(path, text, dialect, options)
	if err != nil && !dialect.Types { // only TypeScript's grammar has decorators
		if typed, _ := r.read(path, text, syntax.Dialect{Types: true, JSX: true}, options); typed != nil && typed.hasDecorators() {
			f, err = typed, nil
		}
	}
	if err != nil {
		return nil, err
	}
	if len(f.tree.MapComments) == 0 {
		options.ReadFile = nil // which may hold on to much
	}
	result := &Result{path: path, text: text, options: options, MissingMetadata: -1}
	if f.needsGeneratedCode() {
		err = r.generate(f, result)
	} else {
		err = r.rewrite(f, result)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// Again compiles the same text with what is known of its imports.
func (r *Result) Again(imported Imported, keepsImports bool) (*Result, error) {
	options := r.options
	options.Imported, options.KeepsImports = imported, keepsImports
	return Compile(r.path, r.text, options)
}

// Map returns the source map of the code, or nil if that is the file's own text. It compiles again, since few builds ask.
func (r *Result) Map() []byte {
	options := r.options
	options.InlineMap = true
	again, err := Compile(r.path, r.text, options)
	if err != nil {
		return nil
	}
	return remap.InlineMap(again.Code)
}

func (r *reader) read(path, text string, dialect syntax.Dialect, options Options) (*file, error) {
	tree, extras, err := r.parser.ParseDialect(text, dialect, options.InlineMap)
	if err != nil {
		return nil, err
	}
	// TypeScript may declare a name twice, as an enum or as the import of a type. The table is complete all the same.
	scopes, _ := r.binder.Bind(tree, bind.Options{Module: true})
	counts := make([]int32, 2*len(scopes.Variables))
	return &file{
		writer: &writer{source: text, changes: r.changes[:0], code: r.code[:0], keepsPieces: options.InlineMap},
		path:   path, options: options, settings: settingsOf(options.Tsconfig).or(options.JSX), hasTypes: sourcekind.HasTypes(path),
		tree: tree, nodes: tree.Nodes, extras: extras, scopes: scopes,
		uses: counts[:len(scopes.Variables)], inlined: counts[len(scopes.Variables):], replaced: map[syntax.Ref]bool{},
	}, nil
}

func (f *file) hasDecorators() bool { return len(f.extras.Decorators) > 0 || f.extras.HasAccessor }

func (f *file) needsGeneratedCode() bool { return f.hasDecorators() || f.extras.HasNamespace }

// rewrite compiles a file that needs only changes.
func (r *reader) rewrite(f *file, result *Result) error {
	f.eraseTypes()
	f.rewriteClasses()
	return r.finish(f, f.declaredKind(), result)
}

// finish makes the changes that depend on what the file imports and exports, and writes its code.
func (r *reader) finish(f *file, kind moduleKind, result *Result) error {
	enums := f.evaluateEnums()
	reads := f.inlineConstants(enums)
	jsx := f.rewriteJSX(kind)
	m := f.elide(enums, kind)
	m.outline.reads = append(m.outline.reads, reads...)
	f.rewriteEnums(enums, m)
	m.outline.isComplete = m.rewriteDeclarations(jsx)
	result.IsCommonJS, result.Outline = kind.isCommonJS, m.outline
	if f.fault != nil {
		return f.fault
	}
	result.Code = f.javaScript()
	clear(f.changes)
	r.changes, r.code = f.changes, f.code
	return nil
}

// javaScript applies the changes.
func (f *file) javaScript() string {
	if len(f.changes) == 0 {
		return f.source
	}
	source := remap.Source{Name: filepath.Base(f.path), Path: f.path, Text: f.source, Tokens: f.tree.Tokens}
	for _, comment := range f.tree.MapComments { // they are about the text as it was
		source.Comment = comment
		f.replace(comment, "")
	}
	f.apply(f.extras.Unterminated)
	if !f.options.InlineMap {
		return string(f.code)
	}
	sourceMap, _ := remap.Build([]remap.Source{source}, f.pieces, remap.Options{BaseDir: filepath.Dir(f.path), ReadFile: f.options.ReadFile})
	return string(remap.AppendComment(f.code, "", "", sourceMap))
}

func (f *file) fail(offset int32, text string) {
	if f.fault == nil {
		f.fault = &syntax.Error{Offset: int(offset), Text: text}
	}
}

func (f *file) span(r syntax.Ref) syntax.Span {
	return syntax.Span{Start: f.nodes[r].Start, End: f.nodes[r].End}
}

func (f *file) nameOf(r syntax.Ref) string { return f.tree.Names[f.nodes[r].Name] }

// list yields the nodes from first on.
func (f *file) list(first syntax.Ref) func(func(syntax.Ref) bool) {
	return func(yield func(syntax.Ref) bool) {
		for r := first; r != 0 && yield(r); r = f.nodes[r].Next {
		}
	}
}

func (f *file) statements() func(func(syntax.Ref) bool) { return f.list(f.nodes[f.tree.Root].A) }

// freshName returns a name like hint that the file does not spell, so that nothing can hide it.
func (f *file) freshName(hint string) string {
	if f.names == nil {
		f.names = map[string]bool{}
		for _, name := range f.tree.Names {
			if strings.HasPrefix(name, "_") {
				f.names[name] = true
			}
		}
	}
	name := "_" + hint
	for i := len(f.names); f.names[name]; i++ {
		name = "_" + hint + strconv.Itoa(i)
	}
	f.names[name] = true
	return name
}

// replaceName writes text for a reference. In { a } that needs the key too.
func (f *file) replaceName(r syntax.Ref, text string) {
	if key := &f.nodes[r-1]; key.Kind == syntax.Key && key.Start == f.nodes[r].Start {
		name := f.tree.Text(r)
		if key.Name == syntax.NameProto {
			name = `["__proto__"]` // which, like the shorthand, sets no prototype
		}
		text = name + ": " + text
	}
	f.replace(f.span(r), text)
}
