package deps

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/original"
	"github.com/packflat/packflat/internal/load/disk"
)

// fileSearch finds the files that one module names otherwise than by a specifier, and rewrites it to import them.
type fileSearch struct {
	*compiler
	rewriter
	path, dir string
	places    *original.Places // nil until a message needs it
}

// searchFiles gives code its rewrite, and its messages about import.meta. The facts are those of its source so far.
func (c *compiler) searchFiles(code *compiled, path string, facts *analysis.Module) {
	if facts.ES.Patterns == nil && facts.ES.MetaUses == nil && !facts.RequireEscapes && !c.pack.Node {
		return
	}
	var changes rewrite
	s := fileSearch{compiler: c, rewriter: rewriter{&changes, code, facts.Tree.Names}, path: path, dir: code.dirOf(path)}
	s.matchPatterns(facts)
	if facts.ES.MetaUses != nil && code.survey.IsES { // any other text cannot be given imports
		s.followMeta(facts)
	}
	s.followPaths(facts)
	changes.finish()
	code.rewrite = changes
}

func (s *fileSearch) followMeta(facts *analysis.Module) {
	uses := facts.ES.MetaUses
	for i := range uses.Globs {
		s.expandGlob(&uses.Globs[i])
	}
	for i := range uses.URLs {
		s.followURL(&uses.URLs[i])
	}
	if uses.Globs != nil && facts.IsES {
		s.keepModule()
	}
	if uses.EnvReads != nil {
		s.warn(uses.EnvReads[0], "nothing defines import.meta.env, so reading this key will throw; set it with --mode production, or with --define")
	}
}

func (s *fileSearch) messageAt(offset int32, text string) flat.Message {
	if s.places == nil {
		s.places = s.code.placesIn(s.name(s.path))
	}
	message, _ := s.places.At(s.inText(offset), text)
	return flat.Message(message)
}

func (s *fileSearch) warn(offset int32, text string) {
	s.code.metaWarnings = append(s.code.metaWarnings, s.messageAt(offset, text))
}

// fail only warns in a package, which the user cannot mend, and in which the code may never run.
func (s *fileSearch) fail(offset int32, text string) {
	if isInstalled("/" + s.name(s.path)) {
		s.warn(offset, text)
	} else if s.code.fault == nil {
		message := s.messageAt(offset, text)
		s.code.fault = &message
	}
}

// root is the folder that a path with a leading "/" starts from.
func (s *fileSearch) root() string { return s.site.root }

// urlEscapes are for the characters of a file's name that mean something else in a specifier.
var urlEscapes = strings.NewReplacer("%", "%25", "?", "%3F", "#", "%23")

func (s *fileSearch) specifierOf(file string) string {
	return urlEscapes.Replace(relativePath(s.dir, file))
}

// relativePath returns one that starts with "./" or "../".
func relativePath(dir, path string) string {
	rel := disk.Rel(dir, path)
	if strings.HasPrefix(rel, "../") {
		return rel
	}
	return "./" + rel
}

// outputPaths returns what the build writes to, both as given and without links, but for outputs that hold one of the
// real folders.
func (c *config) outputPaths(folders ...string) (paths []string) {
	for _, output := range c.options.Outputs {
		real, _ := filepath.EvalSymlinks(output) // not through the view, to which writing it would be a change
		real = cmp.Or(real, output)
		if !slices.ContainsFunc(folders, func(folder string) bool { return disk.IsWithin(folder, real) }) {
			paths = append(paths, output, real)
		}
	}
	return slices.Compact(paths)
}

// outputTest returns a test for the files in outputPaths.
func (c *compiler) outputTest(folders ...string) func(file string) bool {
	outputs := c.outputPaths(folders...)
	return func(file string) bool {
		return slices.ContainsFunc(outputs, func(output string) bool { return disk.IsWithin(c.resolver.realPath(file), output) })
	}
}
