package deps

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// selector is one of the lists External, Exclude and Ignore. Globs are matched against the files
// that are found, not expanded beforehand, so they also cover files that appear while watching.
type selector struct {
	names []string        // as they were written
	files map[string]bool // absolute; true if it was written as a path, and not as what may be a package
	globs []string        // absolute, with forward slashes
}

var globEscaper = strings.NewReplacer(`\`, `\\`, `*`, `\*`, `?`, `\?`, `[`, `\[`, `{`, `\{`)

func newSelector(patterns []string, cwd, baseDir string) (selector, error) {
	s := selector{names: patterns, files: map[string]bool{}}
	for _, pattern := range patterns {
		// Joining also reads "/a.js" as browserify's id for a.js in baseDir.
		for _, file := range []string{disk.Abs(cwd, pattern), filepath.Join(baseDir, pattern)} {
			s.files[file] = s.files[file] || resolve.IsPath(pattern)
		}
		if !strings.ContainsAny(pattern, "*?[{") {
			continue
		}
		glob := filepath.ToSlash(pattern)
		if !doublestar.ValidatePattern(glob) {
			return s, fmt.Errorf("%q is not a valid glob", pattern)
		}
		if filepath.IsAbs(pattern) {
			s.globs = append(s.globs, glob)
			continue
		}
		for _, dir := range []string{cwd, baseDir} {
			s.globs = append(s.globs, path.Join(globEscaper.Replace(filepath.ToSlash(dir)), glob))
		}
	}
	return s, nil
}

// hasName reports whether the list names a specifier. "fs" and "node:fs" are the same module.
func (s *selector) hasName(specifier string) bool {
	return slices.ContainsFunc(s.names, func(name string) bool {
		return plain(name) == plain(specifier) || matchesWildcard(name, specifier)
	})
}

// matchesWildcard matches a package's name against a pattern such as "@aws-sdk/*" or "lodash/".
func matchesWildcard(pattern, specifier string) bool {
	if strings.HasSuffix(pattern, "/") {
		return strings.HasPrefix(specifier, pattern) && !resolve.IsPath(specifier)
	}
	prefix, suffix, hasWildcard := strings.Cut(pattern, "*")
	rest, hasPrefix := strings.CutPrefix(specifier, prefix)
	// "*.js" alone is meant for files, and must not catch a package such as "bn.js".
	isForFiles := prefix == "" && suffix != "" || resolve.IsPath(specifier)
	return hasWildcard && hasPrefix && !isForFiles && strings.HasSuffix(rest, suffix)
}

// spellingOf spells a core module as the list does, with or without "node:".
func (s *selector) spellingOf(specifier string) string {
	for _, spelling := range []string{specifier, plain(specifier), "node:" + specifier} {
		if slices.Contains(s.names, spelling) {
			return spelling
		}
	}
	return specifier
}

func plain(specifier string) string {
	if name, prefixed := strings.CutPrefix(specifier, "node:"); prefixed && resolve.IsCore(name) {
		return name
	}
	return specifier
}

// hasFile reports whether the list covers any of the paths of one file.
func (s *selector) hasFile(paths ...string) bool {
	for _, file := range paths {
		_, listed := s.files[file]
		if listed || slices.ContainsFunc(s.globs, func(glob string) bool { return doublestar.MatchUnvalidated(glob, filepath.ToSlash(file)) }) {
			return true
		}
	}
	return false
}

// unresolved returns the listed path that a path specifier spells, with or without an extension, or "".
// That file need not exist, since it is not bundled.
func (s *selector) unresolved(specifier, dir string, extensions []string) string {
	if len(s.files) == 0 || !resolve.IsPath(specifier) {
		return ""
	}
	file := disk.Abs(dir, specifier)
	for _, extension := range slices.Concat([]string{".js", ".json"}, extensions, []string{""}) {
		if s.files[file+extension] {
			return file + extension
		}
	}
	return ""
}

// hasPackageOf reports whether file lies in a listed package, or in one nested in it.
func (s *selector) hasPackageOf(file string) bool {
	if len(s.names) == 0 {
		return false
	}
	_, inside, ok := strings.Cut(filepath.ToSlash(file), "/node_modules/")
	first, _, _ := strings.Cut(inside, "/")
	return ok && slices.Contains(s.names, first)
}
