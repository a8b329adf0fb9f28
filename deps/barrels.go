package deps

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// With Options.SkipUnused, a module of a side-effect-free package follows an import only once it is used.
// Such a module is called a barrel here, since that is where it pays. This reads two files of lodash-es
// and what the second imports, and not all 640:
//
//	import { chunk } from 'lodash-es'
//
// Each importer marks the exports that it uses. Uses only add up, so the order in which they arrive makes
// no difference. unread.go deals with the imports that are left.

// lazyImports decides which imports of barrels the walk follows.
type lazyImports struct {
	graph    *moduleGraph
	resolver *resolver
	queue    *worklist
	follow   func(m *module, request int)

	mu       sync.Mutex // guards the pending and isIdle of all modules
	packages packageGraph
	// These change only while no worker runs.
	ordering map[importOf]bool // the imports that are followed for the sake of the order: see order.go
	skimmer  *skimmer
}

func newLazyImports(graph *moduleGraph, r *resolver, queue *worklist, follow func(*module, int)) *lazyImports {
	return &lazyImports{
		graph: graph, resolver: r, queue: queue, follow: follow,
		packages: packageGraph{nodes: map[*resolve.Package]*packageNode{}}, ordering: map[importOf]bool{}, skimmer: newSkimmer(r),
	}
}

// lazyState is what lazyImports keeps with each module.
type lazyState struct {
	barrel  *barrel // nil if all its requests are followed at once
	pending []use   // not yet applied
	isIdle  bool    // it is a barrel, and is neither queued nor being visited
}

// use is what an importer takes from a module.
type use struct {
	kind useKind
	name string
	// onlyChecked says that the name only has to exist, for an import that is followed for another's sake.
	onlyChecked bool
}

type useKind uint8

const (
	useNamespace   useKind = iota
	useName                // an export that it must have
	useThroughStar         // an export that it may have, since export * leads to it
)

// mostStarNames is how many names a module looks for behind its stars before it follows them all.
// That keeps the work linear in a long chain of stars.
const mostStarNames = 100

// barrel is a module that has followed only some of its imports.
type barrel struct {
	*module
	requestOf map[string]int              // by specifier
	reexports map[string]*analysis.Import // by exported name; nil for a variable of its own
	names     [][]string                  // by request: what is imported from it
	stars     []*star
	hasCode   bool // it runs if a name that it passes on is used

	applied   map[use]bool
	starNames map[string]bool
	runs      bool // it is used, and so is all that its code mentions
}

// star is an export * from.
type star struct {
	request int
	text    []byte // of the file that it leads to; nil until a name is looked for
	passes  bool   // any name may be there, whatever the text
}

// followUsed follows the imports of m that are used so far, and reports false if m is no barrel.
func (z *lazyImports) followUsed(m *module) bool {
	if m.barrel == nil && z.mayBeBarrel(m) {
		z.makeBarrel(m)
	}
	for m.barrel != nil {
		z.mu.Lock()
		uses := m.pending
		m.pending, m.isIdle = nil, uses == nil
		z.mu.Unlock()
		if uses == nil {
			return true
		}
		for _, u := range uses {
			z.apply(m.barrel, u)
		}
	}
	return false
}

// mayBeBarrel reports whether the linker will drop m if none of its variables is used.
func (z *lazyImports) mayBeBarrel(m *module) bool {
	if m.es == nil || !m.isSideEffectFree(z.resolver.files) || !z.skipsIn(m.pkg) {
		return false
	}
	facts := m.es
	callsLoader := facts.RequireEscapes || facts.Wrapping != analysis.Unwrapped || facts.ES.HasComputedImport
	if callsLoader || facts.AwaitsAtTopLevel() {
		return false
	}
	for _, r := range m.requests {
		if r.kind != byImport || r.global != "" || z.resolver.hasResolveHook(r.specifier, m.dir()) {
			return false
		}
	}
	for _, site := range facts.Sites {
		if site.Kind != analysis.SiteImport || site.Attributes != "" {
			return false
		}
	}
	return true
}

// makeBarrel follows those imports of m that do not wait for a use.
func (z *lazyImports) makeBarrel(m *module) {
	facts := m.es
	b := &barrel{module: m, requestOf: requestsBySpecifier(m), reexports: map[string]*analysis.Import{}, applied: map[use]bool{}}
	b.names, b.starNames = make([][]string, len(m.requests)), map[string]bool{}
	b.hasCode, m.barrel = facts.Reexports() && !facts.OnlyDeclares(), b
	named := make([]bool, len(m.requests))
	imports := make([]*analysis.Import, len(facts.Bindings))
	for i, imported := range facts.ES.Imports {
		request := b.request(imported.Site)
		imports[imported.Binding], named[request] = &facts.ES.Imports[i], true
		if !imported.Namespace {
			b.names[request] = append(b.names[request], imported.Name)
		}
	}
	for _, export := range facts.ES.Exports {
		b.reexports[export.Name] = imports[export.Binding]
	}
	waits := slices.Clone(named)
	for _, site := range facts.ES.Stars {
		// No stub could serve both a star and a name, so a request with both does not wait.
		request := b.request(site)
		b.stars, waits[request] = append(b.stars, &star{request: request}), !named[request]
	}
	for i, r := range m.requests {
		m.edges[i].unread = true
		path, _ := splitSuffix(r.specifier)
		isSheet := z.resolver.loaderOfFile(path).isSheet() // which applies even if its names are unused
		if !waits[i] || isSheet || !m.staysInPackage(r.specifier) || z.ordering[importOf{m.key(), r.specifier}] {
			z.target(m, i)
		}
	}
}

func (b *barrel) request(site int32) int { return b.requestOf[b.es.Sites[site].Specifier] }

func requestsBySpecifier(m *module) map[string]int {
	indexes := make(map[string]int, len(m.requests))
	for i, r := range m.requests {
		if r.kind == byImport && r.attributes.Type == "" {
			indexes[r.specifier] = i
		}
	}
	return indexes
}

func (m *module) staysInPackage(specifier string) bool {
	isRelative := strings.HasPrefix(specifier, "./") || strings.HasPrefix(specifier, "../")
	return isRelative && strings.HasPrefix(disk.Abs(m.dir(), specifier), m.pkg.Dir+string(filepath.Separator))
}

// target returns the module that a request leads to, or nil. It follows the request if that is still to do.
func (z *lazyImports) target(m *module, request int) *module {
	if !m.edges[request].unread {
		return m.edges[request].to
	}
	z.follow(m, request)
	for _, name := range m.barrel.names[request] { // the linker checks each, and no stub can be behind a star
		z.markUsed(m.edges[request].to, use{kind: useName, name: name, onlyChecked: true})
	}
	return m.edges[request].to
}

// useImportsOf marks all that m imports or requires as used.
func (z *lazyImports) useImportsOf(m *module) {
	if !z.graph.skipsUnused() {
		return
	}
	for i, r := range m.requests {
		if r.kind != byImport || r.global != "" {
			z.markUsed(m.edges[i].to, use{kind: useNamespace})
		}
	}
	if m.es == nil {
		return
	}
	requestOf := requestsBySpecifier(m)
	mark := func(site int32, u use) {
		if i, ok := requestOf[m.es.Sites[site].Specifier]; ok {
			z.markUsed(m.edges[i].to, u)
		}
	}
	for _, imported := range m.es.ES.Imports {
		mark(imported.Site, useOf(&imported))
	}
	for _, site := range m.es.ES.Stars {
		mark(site, use{kind: useNamespace})
	}
}

func useOf(imported *analysis.Import) use {
	if imported.Namespace {
		return use{kind: useNamespace}
	}
	return use{kind: useName, name: imported.Name}
}

// markUsed leaves a use with m, and has m visited again if no worker has it.
func (z *lazyImports) markUsed(m *module, u use) {
	if m == nil {
		return
	}
	z.mu.Lock()
	defer z.mu.Unlock()
	m.pending = append(m.pending, u)
	if m.isIdle {
		m.isIdle = false
		z.queue.push(m)
	}
}

func (z *lazyImports) apply(b *barrel, u use) {
	if b.applied[u] || b.isFullyUsed() {
		return
	}
	b.applied[u] = true
	imported, isListed := b.reexports[u.name]
	switch {
	case u.kind == useNamespace:
		for i := range b.requests {
			z.target(b.module, i)
		}
		z.useImportsOf(b.module)
		return
	case !isListed:
		z.lookBehindStars(b, u)
	case imported != nil && !u.onlyChecked:
		z.markUsed(z.target(b.module, b.request(imported.Site)), useOf(imported))
	}
	isOwn := isListed && imported == nil
	if !u.onlyChecked && (isOwn || b.hasCode) {
		z.useOwnCode(b)
	}
}

// useOwnCode follows the imports that b's own code may mention.
func (z *lazyImports) useOwnCode(b *barrel) {
	if b.runs {
		return
	}
	b.runs = true
	for _, imported := range b.es.ES.Imports {
		if isVariable := b.es.Bindings[imported.Binding].Name != ""; isVariable {
			z.markUsed(z.target(b.module, b.request(imported.Site)), useOf(&imported))
		}
	}
}

func (b *barrel) isFullyUsed() bool { return b.applied[use{kind: useNamespace}] }

// lookBehindStars passes a name on to each module that may export it. A search of the text rules most
// of them out, which saves parsing them and reading what they import.
func (z *lazyImports) lookBehindStars(b *barrel, u use) {
	passedOn := use{useThroughStar, u.name, u.onlyChecked}
	hasLooked := b.applied[use{useName, u.name, u.onlyChecked}] && b.applied[passedOn]
	if len(b.stars) == 0 || hasLooked {
		return
	}
	b.starNames[u.name] = true
	if len(b.starNames) > mostStarNames {
		z.apply(b, use{kind: useNamespace})
		return
	}
	for _, s := range b.stars {
		if s.text == nil && !s.passes {
			z.readStar(b, s)
		}
		if s.passes || bytes.Contains(s.text, []byte(u.name)) {
			z.markUsed(z.target(b.module, s.request), passedOn)
		}
	}
}

func (z *lazyImports) readStar(b *barrel, s *star) {
	found := z.resolver.resolve(b.module, b.requests[s.request])
	if filepath.IsAbs(found.path) && !z.resolver.hasLoadHook(found.path) {
		s.text, _ = z.resolver.view.ReadFile(found.path) // whoever loads the file reports the error
	}
	s.passes = len(s.text) == 0 || mayHaveStar(s.text)
}

// mayHaveStar looks for "export" before a "*" or a comment.
func mayHaveStar(text []byte) bool {
	for {
		_, after, found := bytes.Cut(text, []byte("export"))
		if !found {
			return false
		}
		text = bytes.TrimLeft(after, " \t\r\n")
		if bytes.HasPrefix(text, []byte("*")) || bytes.HasPrefix(text, []byte("/")) {
			return true
		}
	}
}
