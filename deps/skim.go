package deps

import (
	"path/filepath"
	"strings"

	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/js/sourcekind"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// skimmer finds where the imports of unread files lead, at a small part of the cost of reading them. As
// everywhere in such files, an error goes unreported.
type skimmer struct {
	resolver *resolver
	parser   syntax.Parser
	files    map[string]skimmedFile
	targets  map[specifierIn]skimmedTarget
}

type skimmedFile struct {
	requests   []request // its import declarations
	awaits     bool      // at its top level
	mayRequire bool      // it is CommonJS, so only to run it shows what it loads
}

type specifierIn struct{ dir, specifier string }

// skimmedTarget is the file that an import leads to.
type skimmedTarget struct {
	path, key string // both are empty if only following the import can tell
	isMissing bool
}

func newSkimmer(r *resolver) *skimmer {
	return &skimmer{resolver: r, files: map[string]skimmedFile{}, targets: map[specifierIn]skimmedTarget{}}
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
	if s.resolver.aliasOf(r.specifier) != "" || s.resolver.hasResolveHook(r.specifier, dir) {
		return skimmedTarget{}
	}
	if len(s.resolver.options.Plugins) > 0 && !resolve.IsPath(r.specifier) {
		if _, isDecided := s.resolver.resolveByPlugin(&module{path: disk.Child(dir, "_"), compiled: &compiled{}}, r); isDecided {
			return skimmedTarget{}
		}
	}
	found, err := s.resolver.files.Find(r.forSearch(), dir)
	if err != nil || !filepath.IsAbs(found.File) {
		return skimmedTarget{isMissing: true}
	}
	path := s.resolver.identity(found.File)
	if mayNeedTranspiling(path) || s.resolver.hasLoadHook(path) { // which may erase an import
		return skimmedTarget{}
	}
	return skimmedTarget{path: path, key: path + found.Suffix}
}

// skim returns what a file does to the order.
func (s *skimmer) skim(path, suffix string) skimmedFile {
	if !s.resolver.loaderOf(&module{path: path, suffix: suffix}).isScript() {
		return skimmedFile{}
	}
	file, known := s.files[path]
	if !known {
		data, _ := s.resolver.view.ReadFile(path)
		file = s.skimText(string(textfile.DecodeBytes(data)))
		s.files[path] = file
	}
	return file
}

func (s *skimmer) skimText(text string) (file skimmedFile) {
	if strings.Contains(text, "require") && !sourcekind.HasModuleSyntax(text) {
		return skimmedFile{mayRequire: true}
	}
	start := text
	if !strings.Contains(text, "await") {
		start = text[:endOfImports(text)]
	}
	tree, err := s.parser.Parse(start, syntax.Options{ESModule: true})
	if err != nil { // that may have cut a comment or a statement in two
		tree, err = s.parser.Parse(text, syntax.Options{ESModule: true})
	}
	if err != nil {
		return file
	}
	file.awaits = tree.HasTopLevelAwait()
	for r := tree.At(tree.Root).A; r != 0; r = tree.At(r).Next {
		n := tree.At(r)
		if n.Kind == syntax.Import || n.Kind == syntax.ExportAll || n.Kind == syntax.ExportNamed && n.B != 0 {
			file.requests = append(file.requests, request{specifier: tree.StringValue(n.B), kind: byImport})
		}
	}
	return file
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
