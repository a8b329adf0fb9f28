// Package deps finds the modules that entry files require or import, as browserify does but without Node.js.
//
// A Builder's Walk returns the rows that package flat takes, and its Pack packs them with the analyses
// that Walk has made. The walk (walk.go) takes each module through three phases, in parallel:
//
//	resolve   a request to a file or an external    resolve.go
//	load      a file to its text                    load.go
//	compile   a text to a module and its requests   compile.go
//
// The result depends on the files alone, never on timing. With Options.SkipUnused, the imports of a
// side-effect-free package are followed only as far as they are used (barrels.go).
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
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/load/watch"
	"github.com/packflat/packflat/internal/web/css"
	"github.com/packflat/packflat/scope"
)

// Builder builds one bundle, any number of times. Its methods must not be called concurrently.
type Builder struct {
	config
	view   *disk.View // what the last walk saw; nil before the first and after a cancelled one
	cache  compileCache
	failed bool
	last   *walk // the last one that succeeded
}

// config is the options, and what New derives from them. The stages only read it.
type config struct {
	options  Options
	pack     flat.Options
	analysis analysis.Options
	mode     mode
	stdin    []byte
	globals  []string // those that may be injected
	projects []string // BaseDir and the folders of the entries
	site     site
	// workerCache has the analyses of workers, whose packing must not displace what pack.Cache keeps of the last.
	workerCache *scope.Cache
	sheetCache  *css.Cache

	external, exclude, ignore selector
}

// name is what messages call a file.
func (c *config) name(file string) string {
	if !filepath.IsAbs(file) {
		return file
	}
	return disk.Rel(c.options.BaseDir, file)
}

// named returns a message whose File is a path with that name instead.
func (c *config) named(message diag.Message) flat.Message {
	message.File = c.name(message.File)
	return flat.Message(message)
}

func (c *config) splits() bool { return c.pack.Folder != nil && c.pack.Folder.Splitting }

// pathID is the id by which bundles name a file to each other.
func (c *config) pathID(file string) string { return "/" + c.name(file) }

// Graph is the modules of a bundle.
type Graph struct {
	// Rows are in browserify's order. A row's File is absolute, or empty for a module of packflat's own.
	Rows     []flat.Row
	Warnings []flat.Message
}

// New returns a Builder that finds modules by options, and packs them by pack. It sets the BaseDir,
// ReadFile, Locate and Cache of pack itself. Malformed options give a *flat.OptionError.
func New(options Options, pack flat.Options) (*Builder, error) {
	b := &Builder{config: config{pack: pack}}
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
	options.Paths = slices.DeleteFunc(slices.Clone(options.Paths), func(path string) bool { return path == "" })
	for i, path := range options.Paths {
		options.Paths[i] = disk.Abs(options.BaseDir, path)
	}
	options.Outputs = slices.DeleteFunc(slices.Clone(options.Outputs), func(path string) bool { return path == "" })
	for i, path := range options.Outputs {
		options.Outputs[i] = disk.Abs(cwd, path)
	}
	options.Extensions = slices.Clone(options.Extensions)
	for i, extension := range options.Extensions {
		if extension != "" && extension[0] != '.' {
			options.Extensions[i] = "." + extension
		}
	}
	b.options, b.projects = options, []string{options.BaseDir}
	for _, entry := range options.Entries {
		if dir := filepath.Dir(disk.Abs(options.BaseDir, entry)); !slices.Contains(b.projects, dir) {
			b.projects = append(b.projects, dir)
		}
	}

	if err := b.setUpSite(); err != nil {
		return nil, err
	}
	var faults [6]error
	faults[5] = checkLoaders(options.Loaders)
	b.globals, faults[0] = chooseGlobals(options)
	b.external, faults[1] = newSelector(options.External, cwd, options.BaseDir)
	b.exclude, faults[2] = newSelector(options.Exclude, cwd, options.BaseDir)
	b.ignore, faults[3] = newSelector(options.Ignore, cwd, options.BaseDir)
	faults[4] = checkAliases(options.Alias)
	if err := errors.Join(faults[:]...); err != nil {
		return nil, &flat.OptionError{Text: err.Error()}
	}
	if err := b.setUpMode(); err != nil {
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
		ModuleSyntax: pack.ModuleSyntax, Tokens: pack.SourceMap != nil, ToStrict: b.pack.Format == flat.ESM, ForNode: b.pack.Node,
		IgnoreAnnotations: pack.IgnoreAnnotations,
	}
	if b.analysis.Defines, err = analysis.ParseDefines(pack.Define); err != nil {
		return nil, &flat.OptionError{Text: err.Error()}
	}
	b.pack.BaseDir, b.pack.Cache, b.workerCache = options.BaseDir, new(scope.Cache), new(scope.Cache)
	b.sheetCache = new(css.Cache)
	return b, nil
}

func checkAliases(aliases map[string]string) error {
	for _, name := range slices.Sorted(maps.Keys(aliases)) {
		if name == "" || resolve.IsPath(name) || aliases[name] == "" {
			return fmt.Errorf("cannot alias %q to %q: an alias leads from the name of a package to another, or to a path", name, aliases[name])
		}
	}
	return nil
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

// Walk returns the modules as they are on disk now. All that is wrong with them is in one *flat.Error.
func (b *Builder) Walk(ctx context.Context) (*Graph, error) {
	if !b.failed { // a failed walk was not packed, so the analyses that are still needed look unused
		b.pack.Cache.Sweep()
		b.workerCache.Sweep()
		b.sheetCache.Sweep()
	}
	switch {
	case b.view == nil:
		b.view = new(disk.View)
	case !b.failed && b.takeEdits(ctx):
		return b.last.result(), nil
	default:
		b.view = b.view.Next()
	}
	if err := b.loadMode(b.view); err != nil {
		b.failed = true
		if b.options.OnStart != nil { // a plugin is told of this build's end, so it expects a start
			_ = b.options.OnStart(ctx) // one error is enough
		}
		return nil, err
	}
	w := newWalk(ctx, &b.config, b.view, b.cache)
	faults := w.run()
	if err := ctx.Err(); err != nil {
		b.view = nil
		return nil, err
	}
	visited := make(compileCache, len(w.graph.modules))
	for key, m := range w.graph.modules {
		visited[key] = m.compiled
	}
	w.inlineConstEnums()
	w.graph.redirect(w.resolver)
	faults = w.graph.unlessRefused(reporter{w.graph, w.resolver}.faults(faults))
	if b.failed = faults != nil; !b.failed || b.cache == nil {
		b.cache = visited
	} else { // what lies behind a broken file is kept, for when that is mended
		maps.Copy(b.cache, visited)
	}
	if faults != nil {
		return nil, &flat.Error{Messages: faults}
	}
	for _, m := range w.graph.modules {
		w.compiler.updateFilename(m)
		failMissingResolveCalls(m, w.resolver)
	}
	w.graph.makeJSONModules()
	w.graph.stubUnread()
	b.last, w.cache = w, nil
	return w.result(), nil
}

func (w *walk) result() *Graph {
	modules := w.graph.sorted()
	var rows []flat.Row
	var warnings []flat.Message
	parallel.Do(
		func() { rows = rowsOf(modules, w.resolver) },
		func() { warnings = reporter{w.graph, w.resolver}.warnings(modules) },
	)
	return &Graph{Rows: rows, Warnings: slices.Concat(w.resolver.hooks.sortedWarnings(), warnings, w.loader.takeWarnings())}
}

// Pack packs the graph of the last Walk. The result's warnings include those of the graph.
func (b *Builder) Pack(graph *Graph) (*flat.Result, error) {
	options, walked := b.pack, &moduleGraph{config: &b.config} // the caller may have made the rows without a walk
	options.ReadFile = b.readMap
	if b.last != nil {
		walked = b.last.graph
		options.Locate = walked.locator()
		options.RerunAfterThrow = options.RerunAfterThrow || b.last.resolver.platform == Node
	}
	pack := flat.Pack
	if b.last != nil && walked.hasMoreThanScripts() {
		pack = func(rows []flat.Row, options flat.Options) (*flat.Result, error) {
			return packSite(b.last, rows, options)
		}
	}
	result, err := pack(graph.Rows, options)
	if faults, ok := errors.AsType[*flat.Error](err); ok {
		if smaller := walked.withoutUnlinkable(graph, faults.Messages); smaller != nil {
			return b.Pack(smaller)
		}
		walked.addChains(faults.Messages)
	}
	if err != nil {
		return nil, err
	}
	result.Warnings = slices.Concat(graph.Warnings, walked.urlWarnings(), result.Warnings)
	return result, nil
}

// LostInRows warns of each module of the last Walk whose row lacks what only Pack can make of it.
func (b *Builder) LostInRows() (warnings []flat.Message) {
	if b.last == nil {
		return nil
	}
	for _, m := range b.last.graph.sorted() {
		needsPack := m.sheet != nil || m.loader == FileLoader || m.loader == workerURLLoader
		if needsPack {
			text := "rows carry only JavaScript, so a bundle that is packed from them lacks this file; build without --deps, or choose a --loader for it"
			warnings = append(warnings, flat.Message{File: b.name(m.path), Text: text})
		}
	}
	return slices.Compact(warnings)
}

// readMap reads a module's source map through the view, so that it is watched too.
func (b *Builder) readMap(path string) ([]byte, error) {
	return cmp.Or(b.view, new(disk.View)).ReadFile(disk.Abs(b.options.BaseDir, path))
}

// HasRead reports whether the last Walk or Pack has read the file at path, under any of its names: as a
// module, a package.json, a tsconfig.json or a source map.
func (b *Builder) HasRead(path string) bool { return b.FirstRead([]string{path}) == 0 }

// FirstRead returns the index of the first path for which HasRead holds, or -1. It takes one pass for all.
func (b *Builder) FirstRead(paths []string) int {
	return cmp.Or(b.view, new(disk.View)).FirstRead(paths)
}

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
