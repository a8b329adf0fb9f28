package rename

import (
	"cmp"
	"path"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/link/graph"
)

// moduleNames makes identifiers from a module's file name, or from its specifier.
type moduleNames struct {
	graph      *graph.Graph
	specifiers []string // by module: the first under which it is required
}

func newModuleNames(g *graph.Graph) moduleNames {
	specifiers := make([]string, len(g.Modules))
	for i := range g.Modules {
		for s, target := range g.Modules[i].Targets {
			site := &g.Modules[i].Facts.Sites[s]
			if target.InBundle() && specifiers[target.Module] == "" && !site.Number {
				specifiers[target.Module] = site.Specifier
			}
		}
		if synthetic := g.Modules[i].Synthetic; synthetic != nil && specifiers[i] == "" && synthetic.NamedAfter != graph.NoModule {
			specifiers[i] = specifiers[synthetic.NamedAfter]
		}
	}
	return moduleNames{g, specifiers}
}

func (names moduleNames) of(m int32) string {
	// The folder of an index.js could be the checkout, whose name must not reach the output.
	file, specifier := strings.ReplaceAll(names.graph.Modules[m].File, `\`, "/"), names.specifiers[m]
	name := stem(file)
	if isGeneric(name) {
		name = stem(specifier)
	}
	if isGeneric(name) {
		name = stem(path.Dir(specifier))
	}
	return identifierFrom(cmp.Or(name, "index"))
}

func isGeneric(name string) bool { return name == "" || name == "index" }

// stem returns the last element of a path without a source file's extension: "lodash.get" stays whole.
func stem(file string) string {
	base := file[strings.LastIndexByte(strings.TrimRight(file, "/"), '/')+1:]
	isSource := strings.HasSuffix(base, "js") || strings.HasSuffix(base, ".json") || strings.HasSuffix(base, ".ts")
	if dot := strings.LastIndexByte(base, '.'); dot > 0 && isSource {
		base = base[:dot]
	}
	return strings.Trim(base, "./")
}

const maxGeneratedName = 48

// identifierFrom makes an ASCII identifier of any text: "is-buffer" gives isBuffer.
func identifierFrom(text string) string {
	name, startsWord := make([]byte, 0, len(text)+1), false
	for i := 0; i < len(text) && len(name) < maxGeneratedName; i++ {
		switch c := text[i]; {
		case isLower(c) && startsWord:
			name, startsWord = append(name, c-'a'+'A'), false
		case isLower(c), isDigit(c), c >= 'A' && c <= 'Z', c == '_', c == '$':
			name, startsWord = append(name, c), false
		default:
			startsWord = len(name) > 0
		}
	}
	if len(name) == 0 || isDigit(name[0]) || syntax.IsReserved(string(name)) {
		return "_" + string(name)
	}
	return string(name)
}

func isLower(c byte) bool { return c >= 'a' && c <= 'z' }
func isDigit(c byte) bool { return c >= '0' && c <= '9' }
