// Package resolve finds the file that a require call or an import names.
//
// The first rule is that whatever browserify resolves, resolves to the same file here. So a specifier
// gets up to three tries, and the first that finds a file wins:
//
//  1. browserify's search (search.go), which knows files, folders, "main" and the browser field;
//  2. Node's "exports" and "imports" maps (exports.go, target.go), which ExportsFirst moves to the front;
//  3. browserify's search again, with ".cjs", ".mjs" and those of TypeScript and JSX among the
//     extensions, and with a.ts for a.js (typescript.go).
//
// Around these stand the replacements in the requiring package's browser field, and the shims for
// Node's core modules (core.go). An import makes the same tries with the maps first (import.go).
package resolve

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/load/disk"
)

// Options says how to resolve. All paths are absolute.
type Options struct {
	Extensions     []string // tried after ".js" and ".json"
	Paths          []string // searched after the node_modules folders, as NODE_PATH is
	BrowserField   string   // read before "browser"
	NoBrowserField bool
	ExportsFirst   bool
	AsNode         bool     // where Node.js and browserify find different files, Node.js is right
	Conditions     []string // that the maps match, besides the usual ones
	// Roots are the project's folders, from which browserify and the shims are looked for.
	Roots []string
}

// OnPlatform adds the rules of "browserify", "browser" or "node", which deps.Platform describes.
func (o Options) OnPlatform(platform string) Options {
	o.ExportsFirst = o.ExportsFirst || platform != "browserify"
	if platform == "node" {
		o.AsNode, o.Conditions = true, slices.Concat(o.Conditions, []string{"module-sync"})
	}
	return o
}

// Resolver resolves specifiers against one view of the disk. It is safe for concurrent use.
type Resolver struct {
	view             *disk.View
	options          Options
	extensions       []string
	lastTry          []string // the extensions of the third try
	conditions       []string
	isForImports     bool
	readsModuleField bool
	wantsSheet       bool
	forEffects       bool      // the value is not used, so a script that only sets a global will do
	imports          *Resolver // see ForImports
	sources          sourceOrder
	project          Project // of the TypeScript file that asks, if one does
	*caches
}

// caches are what the resolvers for require and for import have found out.
type caches struct {
	packages    sync.Map // a folder -> *Package, nil if it has no package.json
	owners      sync.Map // a folder -> the *Package that it belongs to
	scopes      sync.Map // a folder -> the nearest *Package, whose browser field applies to it
	listings    sync.Map // a folder -> its names by their lower case, for Respell
	exportKinds sync.Map // a real path -> its sourcekind.ExportKind
	answers     sync.Map // a folder -> its *answers
	above       sync.Map // a folder -> the node_modules folders in it and above it
	browserify  func() string
}

// cached returns what a map has for a folder. If two goroutines compute that at once, the first result counts.
func cached[T any](known *sync.Map, dir string, compute func() T) T {
	value, isKnown := known.Load(dir)
	if !isKnown {
		value, _ = known.LoadOrStore(dir, compute())
	}
	return value.(T)
}

// ErrNotFound says that a specifier names nothing. Errors that know more about why wrap it.
var ErrNotFound = errors.New("cannot find module")

type notFound string

func (e notFound) Error() string { return string(e) }
func (e notFound) Unwrap() error { return ErrNotFound }

func notFoundf(format string, args ...any) error { return notFound(fmt.Sprintf(format, args...)) }

// New returns a Resolver that reads through view.
func New(view *disk.View, options Options) *Resolver {
	r := &Resolver{view: view, options: options, conditions: conditionsFor("require", options), caches: new(caches)}
	r.extensions = slices.Concat([]string{".js", ".json"}, options.Extensions)
	if options.AsNode {
		r.extensions = slices.Insert(r.extensions, 2, ".node")
	}
	r.lastTry = slices.Concat(r.extensions, []string{".cjs", ".mjs"}, sourceExtensions)
	r.browserify = sync.OnceValue(r.findBrowserify)
	r.imports = r.newImportResolver()
	return r
}

func conditionsFor(keyword string, options Options) []string {
	host := "browser"
	if options.NoBrowserField {
		host = "node"
	}
	return slices.Concat(options.Conditions, []string{host, keyword, "default"})
}

// Resolve returns the file that specifier names in a module in dir. Links in its path are not
// resolved. It may also be a built-in module: see Builtin. The error is a *PackageError, or wraps
// ErrNotFound.
func (r *Resolver) Resolve(specifier, dir string) (string, error) {
	scope := r.scope(dir)
	if scope != nil && scope.err != nil {
		return "", scope.err
	}
	if to, ok := scope.replacement(specifier, dir); ok {
		return r.replace(to, dir)
	}
	file, err := r.unreplaced(specifier, dir)
	if to, ok := scope.fileReplacement(file); ok {
		return r.replace(to, dir)
	}
	return file, err
}

// replace resolves a value of the browser field.
func (r *Resolver) replace(to, dir string) (string, error) {
	if to == disabled {
		return r.emptyBeside("browser-resolve/empty.js", disabled), nil
	}
	file, err := r.unreplaced(to, dir)
	if err == ErrNotFound {
		if filepath.IsAbs(to) {
			to = disk.Rel(dir, to)
		}
		return "", notFoundf("the browser field replaces it with %q, which is missing", to)
	}
	if again, ok := r.scope(dir).fileReplacement(file); ok && !filepath.IsAbs(to) && again != to && filepath.IsAbs(again) {
		return r.replace(again, dir)
	}
	return file, err
}

func (r *Resolver) unreplaced(specifier, dir string) (string, error) {
	if IsPath(specifier) {
		return r.Locate(specifier, dir)
	}
	name, prefixed := strings.CutPrefix(specifier, "node:")
	if _, ok := shims[name]; ok {
		return r.Shim(name, dir)
	}
	file, err := r.Locate(specifier, dir)
	if err == ErrNotFound && (prefixed || IsCore(name)) {
		err = notFound("it is part of Node.js and has no shim for browsers; leave it out with --ignore or --exclude" + forNode)
	}
	return file, err
}

// Locate makes the three tries. Unlike Resolve, it knows neither shims nor the browser field of dir.
func (r *Resolver) Locate(specifier, dir string) (string, error) {
	if specifier == "" {
		return "", ErrNotFound
	}
	if r.options.ExportsFirst {
		if file, err := r.Mapped(specifier, dir); err != ErrNotFound {
			return file, err
		}
	}
	s := searcher{Resolver: r, extensions: r.extensions, browser: !r.options.NoBrowserField}
	if file := s.importedByNode(specifier, dir); file != "" || s.err != nil {
		return file, s.err
	}
	if file, err := s.run(specifier, dir); err == nil && !r.options.ExportsFirst {
		return r.Usable(file, specifier, dir), nil
	} else if err != ErrNotFound {
		return file, err
	}
	file, why := r.Mapped(specifier, dir)
	if !errors.Is(why, ErrNotFound) {
		return file, why
	}
	s.Resolver, s.extensions, s.findsSources = r.withSources(sourcesLast), r.lastTry, true
	if file, err := s.run(specifier, dir); err != ErrNotFound {
		return file, err
	}
	return "", why
}

// IsPath reports whether specifier is a relative or absolute path, and not the name of a package.
func IsPath(specifier string) bool {
	rest := strings.TrimPrefix(strings.TrimPrefix(specifier, "."), ".")
	if rest == "" {
		return specifier != ""
	}
	return rest[0] == '/' || rest[0] == filepath.Separator || filepath.IsAbs(specifier)
}

// moduleFolders returns the folders in which a module in dir looks for packages, nearest first.
// Callers share the result.
func (r *Resolver) moduleFolders(dir string) []string {
	folders := r.foldersAbove(dir)
	if r.options.AsNode && !r.importsAsNode() {
		nested := filepath.FromSlash("/node_modules/node_modules")
		folders = slices.DeleteFunc(slices.Clone(folders), func(folder string) bool { return strings.HasSuffix(folder, nested) })
	}
	return append(slices.Clip(folders), r.options.Paths...)
}

func (r *Resolver) foldersAbove(dir string) []string {
	return cached(&r.above, dir, func() (folders []string) {
		if parent, name := disk.Split(dir); name != "" {
			folders = r.foldersAbove(parent)
		}
		if own := disk.Child(dir, "node_modules"); r.view.Is(own, disk.Dir) {
			folders = slices.Concat([]string{own}, folders)
		}
		return folders
	})
}
