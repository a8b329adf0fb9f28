// Package deps finds the modules that entry files require or import, as browserify does but without Node.js.
//
// A Builder's Walk reads, analyses and resolves files in parallel, and returns the rows that package
// flat takes. Its Pack then packs them with the analyses that Walk has made. The result depends on
// the files alone, never on timing. With Options.SkipUnused it follows the imports of a pure package
// only as far as they are needed (needs.go).
//
// A Builder remembers what its last walk saw on disk, the files that were missing included. Stale and
// Wait tell when that has changed, and the next Walk reads and analyses only what is new.
package deps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/watch"
	"github.com/packflat/packflat/scope"
)

// Builder builds one bundle, any number of times. Its methods must not be called concurrently.
type Builder struct {
	options  Options
	pack     flat.Options
	analysis analysis.Options
	stdin    []byte
	globals  []string

	external, exclude, ignore selector

	view   *disk.View         // what the last walk saw; nil before the first and after a cancelled one
	loads  map[string]*loaded // by key, from the last walk
	failed bool
	last   *walk // the last one that succeeded
}

// Graph is the modules of a bundle.
type Graph struct {
	// Rows are in browserify's order. A row's File is absolute, or empty for a module of packflat's own.
	Rows     []flat.Row
	Warnings []flat.Message
}

// New returns a Builder that finds modules by options, and packs them by pack. It sets the BaseDir,
// ReadFile, Locate and Cache of pack itself. Malformed options give a *flat.OptionError.
func New(options Options, pack flat.Options) (*Builder, error) {
	b := &Builder{pack: pack}
	var err error
	if options.BaseDir, err = realFolder(cmp.Or(options.BaseDir, ".")); err != nil {
		return nil, err
	}
	cwd, err := realFolder(".")
	if err != nil { // a server may outlive the folder that it was started in
		cwd = options.BaseDir
	}
	switch options.Platform {
	case "", Browserify, Browser:
	case Node:
		options.Bare, options.NoBrowserField = true, true
	default:
		return nil, &flat.OptionError{Text: fmt.Sprintf("unknown platform %q: use browser, node or browserify", options.Platform)}
	}
	options.NoBuiltins = options.NoBuiltins || options.Bare
	options.External = slices.Concat(options.External, slices.Sorted(maps.Keys(pack.Globals)))
	for _, name := range slices.Sorted(maps.Keys(pack.ImportAs)) {
		if pack.Format == flat.ESM && !strings.HasPrefix(name, ".") { // the id of an external file starts with "/"
			options.External = append(options.External, name)
		}
	}
	b.pack.Node = pack.Node || options.Bare && options.NoBrowserField
	options.Paths = absolute(options.BaseDir, options.Paths)
	options.Extensions = slices.Clone(options.Extensions)
	for i, extension := range options.Extensions {
		if extension != "" && extension[0] != '.' {
			options.Extensions[i] = "." + extension
		}
	}
	b.options = options

	var faults [5]error
	b.globals, faults[0] = chooseGlobals(options)
	b.external, faults[1] = newSelector(options.External, cwd, options.BaseDir)
	b.exclude, faults[2] = newSelector(options.Exclude, cwd, options.BaseDir)
	b.ignore, faults[3] = newSelector(options.Ignore, cwd, options.BaseDir)
	faults[4] = checkAliases(options.Alias)
	if err := errors.Join(faults[:]...); err != nil {
		return nil, &flat.OptionError{Text: err.Error()}
	}
	if slices.Contains(options.Entries, "-") {
		if options.Stdin == nil {
			return nil, &flat.OptionError{Text: `the entry "-" needs a standard input`}
		}
		if b.stdin, err = textfile.ReadAll(options.Stdin); err != nil {
			return nil, fmt.Errorf("cannot read standard input: %w", err)
		}
	}

	b.analysis = analysis.Options{
		ModuleSyntax: pack.ModuleSyntax, Tokens: pack.SourceMap != nil, ToStrict: pack.Format == flat.ESM, ForNode: b.pack.Node,
		IgnoreAnnotations: pack.IgnoreAnnotations,
	}
	if b.analysis.Defines, err = analysis.ParseDefines(pack.Define); err != nil {
		return nil, &flat.OptionError{Text: err.Error()}
	}
	b.pack.BaseDir, b.pack.Cache = options.BaseDir, new(scope.Cache)
	return b, nil
}

func realFolder(path string) (string, error) {
	abs, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	if info, err := os.Stat(abs); err != nil || !info.IsDir() {
		return "", fmt.Errorf("%s is not a folder", path)
	}
	return filepath.EvalSymlinks(abs)
}

func absolute(dir string, paths []string) []string {
	var list []string
	for _, path := range paths {
		if path != "" {
			list = append(list, disk.Abs(dir, path))
		}
	}
	return list
}

// Walk returns the modules as they are on disk now. All that is wrong with them is in one *flat.Error.
func (b *Builder) Walk(ctx context.Context) (*Graph, error) {
	if !b.failed { // a failed walk was not packed, so the analyses that are still needed look unused
		b.pack.Cache.Sweep()
	}
	switch {
	case b.view == nil:
		b.view = new(disk.View)
	case !b.failed && b.last.takeEdits(ctx):
		return b.last.graph(), nil
	default:
		b.view = b.view.Next()
	}
	w := newWalk(ctx, b)
	w.run()
	if err := ctx.Err(); err != nil {
		b.view = nil
		return nil, err
	}
	visited := maps.Clone(w.modules)
	w.settle()
	faults := w.faults()
	if b.failed = faults != nil; !b.failed || b.loads == nil {
		b.loads = make(map[string]*loaded, len(w.modules))
	} // else what lies behind a broken file is kept, for when that is mended
	for key, m := range visited {
		b.loads[key] = m.loaded
	}
	if faults != nil {
		return nil, &flat.Error{Messages: faults}
	}
	w.showLinks()
	w.failProbes()
	w.makeJSONModules()
	w.standInForUnread()
	b.last = w
	return w.graph(), nil
}

// Pack packs the graph of the last Walk. The result's warnings include those of the graph.
func (b *Builder) Pack(graph *Graph) (*flat.Result, error) {
	options := b.pack
	options.ReadFile = b.readMap
	if b.last != nil {
		options.Locate, options.Hashbang = b.last.locator(), cmp.Or(options.Hashbang, b.last.hashbang())
	}
	result, err := flat.Pack(graph.Rows, options)
	if faults, ok := errors.AsType[*flat.Error](err); ok {
		b.last.addChains(faults.Messages)
	}
	if err != nil {
		return nil, err
	}
	result.Warnings = slices.Concat(graph.Warnings, b.last.urlWarnings(), result.Warnings)
	return result, nil
}

// readMap reads a module's source map through the view, so that it is watched too.
func (b *Builder) readMap(path string) ([]byte, error) {
	return cmp.Or(b.view, new(disk.View)).ReadFile(disk.Abs(b.options.BaseDir, path))
}

// HasRead reports whether the last Walk or Pack has read the file at path, under any of its names: as a
// module, a package.json, a tsconfig.json or a source map.
func (b *Builder) HasRead(path string) bool { return b.view != nil && b.view.HasRead(path) }

// Stale reports whether a walk would now see anything else than the last one did.
func (b *Builder) Stale() bool { return b.view == nil || b.view.Changes() != 0 }

// Wait returns once the builder is stale and the burst of changes is over, or with the error of ctx.
// It listens for file system events, unless poll is positive: then it looks at that interval.
func (b *Builder) Wait(ctx context.Context, poll time.Duration) error {
	if b.view == nil {
		return ctx.Err()
	}
	return watch.Wait(ctx, b.view, b.options.BaseDir, poll)
}
