package deps

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/load/disk"
)

// With Options.SkipUnused, a module of a pure package follows an import only once it is needed. So this
// reads two files of lodash-es and what the second imports, and not all 640:
//
//	import { chunk } from 'lodash-es'
//
// Each importer tells a module its needs, which only add up, so the order in which they arrive makes
// no difference. unread.go deals with the imports that are left.

// need is what an importer wants of a module.
type need struct {
	kind needKind
	name string
	// isUnused says that the name only has to be found, for an import that is followed for another's sake.
	isUnused bool
}

type needKind uint8

const (
	needAll    needKind = iota // its namespace
	needName                   // an export that it must have
	needIfHeld                 // an export that it may have, since export * leads to it
)

// mostStarNames is how many names a module looks for behind its stars before it follows them all.
// That keeps the work linear in a long chain of stars.
const mostStarNames = 100

// partial is a module that has followed only some of its imports.
type partial struct {
	*module
	requestOf map[string]int              // by specifier
	reexports map[string]*analysis.Import // by exported name; nil for a variable of its own
	names     [][]string                  // by request: what is imported from it
	stars     []*star
	hasCode   bool // it runs if a name that it passes on is used

	met       map[need]bool
	starNames map[string]bool
	runs      bool // it is used, and so is all that its code mentions
}

// star is an export * from.
type star struct {
	request int
	text    []byte // of the file that it leads to; nil until a name is looked for
	passes  bool   // any name may be there, whatever the text
}

// mayFollowInPart reports whether the linker will drop m if none of its variables is used.
func (w *walk) mayFollowInPart(m *module) bool {
	if m.es == nil || !w.isPure(m) || !w.skipsIn(m.pkg) {
		return false
	}
	facts := m.es
	callsLoader := facts.RequireEscapes || facts.Wrapping != analysis.Unwrapped || len(facts.ES.ComputedImports) > 0
	if callsLoader || facts.AwaitsAtTopLevel() {
		return false
	}
	for _, r := range m.requests {
		if r.kind != byImport || r.global != "" {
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

// followInPart follows those imports of m that do not wait for a need.
func (w *walk) followInPart(m *module) {
	facts := m.es
	p := &partial{module: m, requestOf: requestsBySpecifier(m), reexports: map[string]*analysis.Import{}, met: map[need]bool{}}
	p.names, p.starNames = make([][]string, len(m.requests)), map[string]bool{}
	p.hasCode, m.partial = facts.Reexports() && !facts.OnlyDeclares(), p
	named := make([]bool, len(m.requests))
	imports := make([]*analysis.Import, len(facts.Bindings))
	for i, imported := range facts.ES.Imports {
		request := p.request(imported.Site)
		imports[imported.Binding], named[request] = &facts.ES.Imports[i], true
		if !imported.Namespace {
			p.names[request] = append(p.names[request], imported.Name)
		}
	}
	for _, export := range facts.ES.Exports {
		p.reexports[export.Name] = imports[export.Binding]
	}
	waits := slices.Clone(named)
	for _, site := range facts.ES.Stars {
		// No stand-in could serve both a star and a name, so a request with both does not wait.
		request := p.request(site)
		p.stars, waits[request] = append(p.stars, &star{request: request}), !named[request]
	}
	for i, r := range m.requests {
		m.edges[i].unread = true
		if !waits[i] || !m.staysInPackage(r.specifier) || w.ordering[importOf{m.key(), r.specifier}] {
			w.target(m, i)
		}
	}
}

func (p *partial) request(site int32) int { return p.requestOf[p.es.Sites[site].Specifier] }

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
func (w *walk) target(m *module, request int) *module {
	if !m.edges[request].unread {
		return m.edges[request].to
	}
	m.edges[request] = w.followRequest(m, m.requests[request], m.dir())
	for _, name := range m.partial.names[request] { // the linker checks each, and no stand-in can be behind a star
		w.tell(m.edges[request].to, need{kind: needName, name: name, isUnused: true})
	}
	return m.edges[request].to
}

// tellNeeds tells the modules that m has followed what it needs of them, given that all of m is needed.
func (w *walk) tellNeeds(m *module) {
	for i, r := range m.requests {
		if r.kind != byImport || r.global != "" {
			w.tell(m.edges[i].to, need{kind: needAll})
		}
	}
	if m.es == nil {
		return
	}
	requestOf := requestsBySpecifier(m)
	tell := func(site int32, n need) {
		if i, ok := requestOf[m.es.Sites[site].Specifier]; ok {
			w.tell(m.edges[i].to, n)
		}
	}
	for _, imported := range m.es.ES.Imports {
		tell(imported.Site, needOf(&imported))
	}
	for _, site := range m.es.ES.Stars {
		tell(site, need{kind: needAll})
	}
}

func needOf(imported *analysis.Import) need {
	if imported.Namespace {
		return need{kind: needAll}
	}
	return need{kind: needName, name: imported.Name}
}

// tell leaves a need with m, and has m visited again if no worker has it.
func (w *walk) tell(m *module, n need) {
	if m == nil {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	m.needs = append(m.needs, n)
	if m.awaitsNeeds {
		m.awaitsNeeds, m.queued = false, false
		w.enqueue(m)
	}
}

// meetNeeds follows the imports that p's needs lead to, until none is left.
func (w *walk) meetNeeds(p *partial) {
	for {
		w.mu.Lock()
		needs := p.needs
		p.needs, p.awaitsNeeds = nil, needs == nil
		w.mu.Unlock()
		if needs == nil {
			return
		}
		for _, n := range needs {
			w.meet(p, n)
		}
	}
}

func (w *walk) meet(p *partial, n need) {
	if p.met[n] || p.isWhole() {
		return
	}
	p.met[n] = true
	imported, isListed := p.reexports[n.name]
	switch {
	case n.kind == needAll:
		for i := range p.requests {
			w.target(p.module, i)
		}
		w.tellNeeds(p.module)
		return
	case !isListed:
		w.lookBehindStars(p, n)
	case imported != nil && !n.isUnused:
		w.tell(w.target(p.module, p.request(imported.Site)), needOf(imported))
	}
	isOwn := isListed && imported == nil
	if !n.isUnused && (isOwn || p.hasCode) {
		w.runPartial(p)
	}
}

// runPartial follows the imports that p's own code may mention.
func (w *walk) runPartial(p *partial) {
	if p.runs {
		return
	}
	p.runs = true
	for _, imported := range p.es.ES.Imports {
		if isVariable := p.es.Bindings[imported.Binding].Name != ""; isVariable {
			w.tell(w.target(p.module, p.request(imported.Site)), needOf(&imported))
		}
	}
}

func (p *partial) isWhole() bool { return p.met[need{kind: needAll}] }

// lookBehindStars passes a name on to each module that may export it. A search of the text rules most
// of them out, which saves parsing them and reading what they import.
func (w *walk) lookBehindStars(p *partial, n need) {
	passedOn := need{needIfHeld, n.name, n.isUnused}
	hasLooked := p.met[need{needName, n.name, n.isUnused}] && p.met[passedOn]
	if len(p.stars) == 0 || hasLooked {
		return
	}
	p.starNames[n.name] = true
	if len(p.starNames) > mostStarNames {
		w.meet(p, need{kind: needAll})
		return
	}
	for _, s := range p.stars {
		if s.text == nil && !s.passes {
			w.readStar(p, s)
		}
		if s.passes || bytes.Contains(s.text, []byte(n.name)) {
			w.tell(w.target(p.module, s.request), passedOn)
		}
	}
}

func (w *walk) readStar(p *partial, s *star) {
	found, err := w.locate(p.requests[s.request], p.dir())
	if err == nil && filepath.IsAbs(found.File) {
		s.text, _ = w.view.ReadFile(found.File) // whoever loads the file reports the error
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
