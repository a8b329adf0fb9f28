package deps

import (
	"cmp"
	"iter"
	"path/filepath"
	"slices"

	"github.com/packflat/packflat/internal/disk"
	"github.com/packflat/packflat/internal/syntax"
	"github.com/packflat/packflat/internal/textfile"
)

// A file that nothing uses still decides when its imports run. Here base.js runs before fancy.js:
//
//	export { Alert } from './alert.js' // is unused, and imports base.js
//	export { Fancy } from './fancy.js'
//	export { Base } from './base.js'
//
// So each way into a family is searched depth first, as Node.js would load it, until every module that is
// sensitive to the order has had its turn. An unread file is only parsed for its imports. The path by
// which the search comes to each sensitive module is then followed for real. Those paths alone decide
// the order, also if some of the modules have run before.

// importOf is an import declaration of the module with that key.
type importOf struct{ importer, specifier string }

// resolvedImport is an import, with the module that it leads to.
type resolvedImport struct {
	importOf
	path, suffix string // both are empty if it has to be followed to tell
}

// orderSearch is the state that the searches share.
type orderSearch struct {
	*walk
	members   map[*module]*member // of the modules that have one
	sensitive map[*module]bool
	counts    map[*member]int // of those
	parser    syntax.Parser
	needed    map[importOf]bool
	stepsLeft int
}

// stepsPerModule keeps the work linear where there are many ways into a large family.
const stepsPerModule, stepsAtLeast = 100, 100_000

// followOrderingImports follows the unread imports that decide the order, and reports whether there are any.
func (w *walk) followOrderingImports(partials []*partial) bool {
	s := w.newOrderSearch()
	for entry := range s.entries() {
		s.searchFrom(entry)
	}
	if s.stepsLeft < 0 {
		for _, p := range partials {
			s.members[p.module].readInFull()
		}
		return true
	}
	for imported := range s.needed {
		w.ordering[imported] = true
	}
	followed := false
	for _, p := range partials {
		for i, r := range p.requests {
			if p.edges[i].unread && s.needed[importOf{p.key(), r.specifier}] {
				w.target(p.module, i)
				followed = true
			}
		}
	}
	return followed
}

func (w *walk) newOrderSearch() *orderSearch {
	s := &orderSearch{
		walk: w, members: map[*module]*member{}, sensitive: map[*module]bool{}, counts: map[*member]int{},
		needed: map[importOf]bool{}, stepsLeft: stepsAtLeast + stepsPerModule*len(w.modules),
	}
	for _, m := range w.modules {
		if member := w.memberOf(m.pkg); member != nil {
			s.members[m] = member
		}
	}
	leaves := func(e edge) bool { return !e.unread && s.members[e.to] == nil }
	for m, member := range s.members {
		mayRun := m.partial == nil || m.partial.runs || m.partial.isWhole()
		if mayRun && (m.es == nil || !m.es.OnlyDeclares()) || slices.ContainsFunc(m.edges, leaves) {
			s.sensitive[m] = true
			s.counts[member]++
		}
	}
	return s
}

// entries returns the modules that can be started from outside their families, or at a time of their own.
func (s *orderSearch) entries() map[*module]bool {
	entries := map[*module]bool{}
	for _, m := range s.roots {
		if s.members[m] != nil {
			entries[m] = true
		}
	}
	for _, m := range s.modules {
		for i, e := range m.edges {
			from, to := s.members[m], s.members[e.to]
			if to == nil {
				continue
			}
			staysInFamily := from == to || from != nil && slices.Contains(from.dependencies, to)
			if !staysInFamily || m.requests[i].kind != byImport {
				entries[e.to] = true
			}
		}
	}
	return entries
}

func (s *orderSearch) searchFrom(entry *module) {
	if s.stepsLeft < 0 {
		return
	}
	family, waiting := s.members[entry].family(), 0
	for member := range family {
		waiting += s.counts[member]
	}
	s.stepsLeft -= len(family)
	seen := map[string]bool{}
	// visit reports whether the search has met a sensitive module for the first time, there or beyond.
	var visit func(path, suffix string) bool
	visit = func(path, suffix string) (matters bool) {
		m := s.modules[path+suffix]
		if seen[path+suffix] || m != nil && !family[s.members[m]] {
			return false
		}
		seen[path+suffix] = true
		for next := range s.importsIn(m, path, suffix) {
			s.stepsLeft--
			if next.path == "" || visit(next.path, next.suffix) {
				matters, s.needed[next.importOf] = true, true
			}
			if waiting == 0 {
				break
			}
		}
		if s.sensitive[m] {
			waiting--
		}
		return matters || s.sensitive[m]
	}
	if waiting > 0 {
		visit(entry.path, entry.suffix)
	}
}

// importsIn yields the imports of a file in their order. m is its module, or nil if it is unread.
func (s *orderSearch) importsIn(m *module, path, suffix string) iter.Seq[resolvedImport] {
	return func(yield func(resolvedImport) bool) {
		dir, _ := disk.Split(path)
		for i, r := range s.requestsIn(m, path) {
			next, leadsOn := resolvedImport{importOf: importOf{path + suffix, r.specifier}}, false
			switch {
			case r.kind != byImport:
			case m == nil || m.edges[i].unread:
				next.path, next.suffix, leadsOn = s.peek(r, dir)
			case m.edges[i].to != nil:
				to := cmp.Or(s.modules[m.edges[i].main], m.edges[i].to)
				next.path, next.suffix, leadsOn = to.path, to.suffix, true
			}
			if leadsOn && !yield(next) {
				return
			}
		}
	}
}

// peek returns the file that an unread import leads to, or no path where only following it can tell.
// As everywhere in unread files, an error goes unreported.
func (s *orderSearch) peek(r request, dir string) (path, suffix string, leadsOn bool) {
	if s.substitute(r.specifier) != "" {
		return "", "", true
	}
	found, err := s.locate(r, dir)
	if err != nil || !filepath.IsAbs(found.File) {
		return "", "", false
	}
	if main := s.modules[s.identity(found.Main)]; main != nil {
		return main.path, "", true
	}
	path = s.identity(found.File)
	if mayNeedCompiling(path) && s.modules[path+found.Suffix] == nil {
		return "", "", true
	}
	return path, found.Suffix, true
}

// requestsIn returns the requests of a module, or the import declarations of an unread file.
func (s *orderSearch) requestsIn(m *module, path string) []request {
	if m != nil {
		return m.requests
	}
	requests, known := s.skimmed[path]
	if !known {
		data, _ := s.view.ReadFile(path)
		requests = s.declarationsIn(data)
		s.skimmed[path] = requests
	}
	return requests
}

func (s *orderSearch) declarationsIn(data []byte) (requests []request) {
	tree, err := s.parser.Parse(string(textfile.DecodeBytes(data)), syntax.Options{ESModule: true})
	if err != nil {
		return nil
	}
	for r := tree.At(tree.Root).A; r != 0; r = tree.At(r).Next {
		n := tree.At(r)
		if n.Kind == syntax.Import || n.Kind == syntax.ExportAll || n.Kind == syntax.ExportNamed && n.B != 0 {
			requests = append(requests, request{specifier: tree.StringValue(n.B), kind: byImport})
		}
	}
	return requests
}
