package deps

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/load/tsconfig"
)

// module is one file of the graph.
type module struct {
	path  string // absolute, or the name of a built-in module
	found string // of the paths that led to it, links unresolved, the first in sort order
	// suffix is the query and fragment of the URL that it is imported by. With the path, it is the module's key.
	suffix string
	stdin  bool
	*loaded
	edges []edge           // for loaded.requests, in the same order
	pkg   *resolve.Package // nil if it belongs to none

	order   *int     // among the entries
	exposed []string // its names for other scripts
	id      string
	queued  bool

	// These are for Options.SkipUnused: see needs.go.
	partial     *partial // nil if all its requests are followed at once
	needs       []need   // not yet met
	awaitsNeeds bool     // it is partial, and is neither queued nor being visited
}

func (m *module) dir() string {
	dir, _ := disk.Split(m.path)
	return dir
}

func (m *module) key() string { return m.path + m.suffix }

// edge is where a request leads: to a module, to an external id, to an error, or nowhere.
type edge struct {
	to       *module
	external string
	err      error
	// main is the file that Node.js would import, where that is another: see resolve.Imported.
	main string
	// warning says why an import() is left to the host.
	warning string
	unread  bool // nothing has needed the request, so it has not been followed
}

// walk is one pass over the graph.
type walk struct {
	*Builder
	ctx      context.Context
	platform Platform
	resolver *resolve.Resolver
	configs  *tsconfig.Finder
	projects []string // BaseDir and the folders of the entries

	roots      []*module
	rootFaults []flat.Message
	exposed    map[string]*module

	// These are for Options.SkipUnused. The maps change only while no worker runs.
	families families
	ordering map[importOf]bool // the imports that are followed for the sake of the order: see order.go
	skimmer  *skimmer

	mu      sync.Mutex
	wake    *sync.Cond
	modules map[string]*module // by key
	queue   []*module
	busy    int
	// transforming is set during a first round, which takes only the project's own files: those that
	// are reached without passing through node_modules. Commands apply to just these, and a round of
	// their own keeps that from depending on which path reaches a file first. later holds the others.
	transforming bool
	later        []*module
	cacheFault   error
}

func newWalk(ctx context.Context, b *Builder) *walk {
	o := &b.options
	w := &walk{Builder: b, ctx: ctx, projects: []string{o.BaseDir}, transforming: len(o.Commands) > 0}
	w.modules, w.exposed, w.wake = map[string]*module{}, map[string]*module{}, sync.NewCond(&w.mu)
	w.ordering, w.skimmer = map[importOf]bool{}, newSkimmer(w)
	for _, entry := range o.Entries {
		if dir := filepath.Dir(disk.Abs(o.BaseDir, entry)); !slices.Contains(w.projects, dir) {
			w.projects = append(w.projects, dir)
		}
	}
	w.configs = w.newConfigFinder()
	w.usePlatform(cmp.Or(o.Platform, Browserify))
	return w
}

func (w *walk) usePlatform(platform Platform) {
	o := &w.options
	conditions := o.Conditions
	if platform == Node {
		conditions = slices.Concat(conditions, []string{"module-sync"})
	}
	w.families.members = map[*resolve.Package]*member{}
	w.platform, w.resolver = platform, resolve.New(w.view, resolve.Options{
		Extensions: o.Extensions, Paths: o.Paths, Roots: w.projects, Conditions: conditions,
		BrowserField: o.BrowserField, NoBrowserField: o.NoBrowserField, ExportsFirst: o.ExportsFirst || platform != Browserify,
	})
}

func (w *walk) run() {
	w.addEntries()
	w.choosePlatform()
	w.addExposed()
	w.drain()
	if w.transforming {
		w.transforming = false
		for _, m := range w.later {
			w.enqueue(m)
		}
		w.drain()
	}
	for w.addLateNeeds() {
		w.drain()
	}
}

func (w *walk) addEntries() {
	for i, entry := range w.options.Entries {
		var m *module
		if entry != "-" {
			m = w.addRoot(entry, disk.Abs(w.options.BaseDir, entry))
		} else if i == slices.Index(w.options.Entries, "-") {
			path := disk.Child(w.options.BaseDir, fmt.Sprintf("_stream_%d.js", i))
			m = w.reach(path, "", path, true)
			m.stdin, w.roots = true, append(w.roots, m)
		}
		if m != nil && m.order == nil {
			m.order = &i
		}
	}
}

func (w *walk) addExposed() {
	for _, e := range w.options.Require {
		name := cmp.Or(e.Name, e.Module)
		if name == e.Module && strings.HasPrefix(name, ".") {
			name = w.pathID(disk.Abs(w.options.BaseDir, name))
		}
		switch m := w.addRoot(e.Module, e.Module); {
		case m == nil || w.exposed[name] == m:
		case w.exposed[name] != nil:
			w.rootFaults = append(w.rootFaults, flat.Message{Text: fmt.Sprintf("two modules are exposed as %q", name)})
		default:
			w.exposed[name], m.exposed = m, append(m.exposed, name)
		}
	}
}

// addRoot adds a module that the options name. It returns nil for one that is missing or left out.
func (w *walk) addRoot(given, specifier string) *module {
	found, err := w.resolver.Resolve(specifier, w.options.BaseDir)
	if errors.Is(err, resolve.ErrNotFound) { // a package may offer itself to import alone
		if imported, importErr := w.resolver.ForImports().Resolve(specifier, w.options.BaseDir); importErr == nil {
			found, err = imported, nil
		}
	}
	real := w.realPath(found)
	switch {
	case w.ignore.hasName(specifier) || err == nil && w.ignore.hasFile(found, real):
		found = w.resolver.Empty()
		real = found
	case err != nil:
		w.rootFaults = append(w.rootFaults, w.rootFault(given, specifier, err))
		return nil
	case w.external.hasName(specifier) || w.external.hasFile(found, real) || w.exclude.hasFile(found, real):
		return nil
	}
	m := w.reach(real, "", found, w.isOwn(specifier, found))
	w.roots = append(w.roots, m)
	return m
}

// reach returns the module at path, and has it visited if it is new. own marks a file of the project's.
func (w *walk) reach(path, suffix, found string, own bool) *module {
	w.mu.Lock()
	defer w.mu.Unlock()
	m := w.modules[path+suffix]
	if m == nil {
		m = &module{path: path, suffix: suffix, found: found}
		w.modules[m.key()] = m
	}
	m.found = min(m.found, found)
	if w.transforming && !own {
		w.later = append(w.later, m)
	} else {
		w.enqueue(m)
	}
	return m
}

func (w *walk) enqueue(m *module) {
	if !m.queued {
		m.queued, w.queue = true, append(w.queue, m)
		w.wake.Signal()
	}
}

// drain visits modules on all cores until none is left. A fixed set of workers, unlike a goroutine
// for each file, grows the deep stack that parsing needs only once.
func (w *walk) drain() {
	var workers sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		workers.Go(func() {
			for m := w.next(false); m != nil; m = w.next(true) {
				w.visit(m)
			}
		})
	}
	workers.Wait()
}

func (w *walk) next(finishedOne bool) *module {
	w.mu.Lock()
	defer w.mu.Unlock()
	if finishedOne {
		w.busy--
	}
	for len(w.queue) == 0 && w.busy > 0 {
		w.wake.Wait()
	}
	if len(w.queue) == 0 || w.ctx.Err() != nil {
		w.wake.Broadcast()
		return nil
	}
	m := w.queue[0]
	w.queue = w.queue[1:]
	w.busy++
	return m
}

func (w *walk) visit(m *module) {
	if m.partial != nil {
		w.meetNeeds(m.partial)
		return
	}
	w.prepare(m)
	m.edges = make([]edge, len(m.requests))
	if w.mayFollowInPart(m) {
		w.followInPart(m)
		w.meetNeeds(m.partial)
		return
	}
	for i, r := range m.requests {
		m.edges[i] = w.followRequest(m, r, m.dir())
	}
	if w.skipsUnused() {
		w.tellNeeds(m)
	}
}

// prepare gives a module its text and its requests.
func (w *walk) prepare(m *module) {
	if source, ok := resolve.Builtin(m.path); ok {
		m.loaded = &loaded{source: source}
		return
	}
	m.pkg = w.resolver.PackageOf(m.dir())
	m.loaded = w.load(m)
}

func (w *walk) realPath(file string) string {
	if filepath.IsAbs(file) {
		file, _ = w.view.Find(file)
	}
	return file
}

// isOwn reports whether commands apply to a file that was found from one to which they do.
func (w *walk) isOwn(specifier, file string) bool {
	return w.transforming && !resolve.IsCore(specifier) && filepath.IsAbs(file) &&
		slices.ContainsFunc(w.projects, func(dir string) bool { return !strings.Contains("/"+disk.Rel(dir, file), "/node_modules/") })
}

// pathID is the id by which bundles name a file to each other.
func (w *walk) pathID(file string) string { return "/" + w.name(file) }

// name is what messages call a file.
func (w *walk) name(file string) string {
	if !filepath.IsAbs(file) {
		return file
	}
	return disk.Rel(w.options.BaseDir, file)
}
