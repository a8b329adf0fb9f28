package deps

import (
	"path/filepath"
	"strings"

	"github.com/packflat/packflat/internal/syntax"
	"github.com/packflat/packflat/internal/textfile"
)

// skimmer finds where the imports of unread files lead, at a small part of the cost of reading them. As
// everywhere in such files, an error goes unreported.
type skimmer struct {
	*walk
	parser   syntax.Parser
	requests map[string][]request // by file
	targets  map[specifierIn]skimmedTarget
}

type specifierIn struct{ dir, specifier string }

// skimmedTarget is the file that an import leads to.
type skimmedTarget struct {
	path, key string // both are empty if only following the import can tell
	isMissing bool
}

func newSkimmer(w *walk) *skimmer {
	return &skimmer{walk: w, requests: map[string][]request{}, targets: map[specifierIn]skimmedTarget{}}
}

func (s *skimmer) targetOf(r request, dir string) skimmedTarget {
	target, known := s.targets[specifierIn{dir, r.specifier}]
	if !known {
		target = s.findTarget(r, dir)
		s.targets[specifierIn{dir, r.specifier}] = target
	}
	return target
}

func (s *skimmer) findTarget(r request, dir string) skimmedTarget {
	if s.substitute(r.specifier) != "" {
		return skimmedTarget{}
	}
	found, err := s.locate(r, dir)
	if err != nil || !filepath.IsAbs(found.File) {
		return skimmedTarget{isMissing: true}
	}
	path := s.identity(found.File)
	if mayNeedCompiling(path) { // which may erase an import
		return skimmedTarget{}
	}
	return skimmedTarget{path: path, key: path + found.Suffix}
}

// requestsIn returns the import declarations of a file.
func (s *skimmer) requestsIn(path string) []request {
	requests, known := s.requests[path]
	if !known {
		data, _ := s.view.ReadFile(path)
		requests = s.declarationsIn(string(textfile.DecodeBytes(data)))
		s.requests[path] = requests
	}
	return requests
}

func (s *skimmer) declarationsIn(text string) (requests []request) {
	tree, err := s.parser.Parse(text[:endOfImports(text)], syntax.Options{ESModule: true})
	if err != nil { // that may have cut a comment or a statement in two
		tree, err = s.parser.Parse(text, syntax.Options{ESModule: true})
	}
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

// endOfImports returns the end of the last line on which a quote or a comment follows "import" or "from".
func endOfImports(text string) (end int) {
	isSpace := func(r rune) bool { return r <= ' ' || r > '~' }
	for _, keyword := range []string{"import", "from"} {
		for _, rest, found := strings.Cut(text, keyword); found; _, rest, found = strings.Cut(rest, keyword) {
			rest = strings.TrimLeftFunc(rest, isSpace)
			if rest != "" && strings.IndexByte(`'"/`, rest[0]) >= 0 {
				end = max(end, len(text)-len(rest))
			}
		}
	}
	line, _, _ := strings.Cut(text[end:], "\n")
	return end + len(line)
}
