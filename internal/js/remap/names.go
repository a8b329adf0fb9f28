package remap

import (
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/packflat/packflat/sourcemap"
)

// SourceName returns what a map calls a row: its sourceFile, else its file relative to baseDir, else its id.
func SourceName(sourceFile, file, id, baseDir string) string {
	switch {
	case sourceFile != "":
		return slashes(sourceFile)
	case file == "":
		return slashes(id)
	}
	// A relative path that does not lead into baseDir is taken to start there.
	name, err := filepath.Rel(absolute(baseDir), absolute(file))
	if err != nil || !filepath.IsAbs(file) && !filepath.IsLocal(name) {
		name = filepath.Clean(file)
	}
	return slashes(name)
}

// locate returns where file is. A relative path starts at the working folder, or failing that at baseDir.
func locate(file, baseDir string) string {
	if !filepath.IsAbs(file) {
		if _, err := os.Stat(file); err != nil && filepath.IsLocal(file) && !within(baseDir, absolute(file)) {
			return filepath.Join(baseDir, file)
		}
	}
	return file
}

func within(dir, file string) bool {
	rel, err := filepath.Rel(dir, file)
	return err == nil && filepath.IsLocal(rel)
}

func absolute(file string) string {
	if abs, err := filepath.Abs(file); err == nil {
		return abs
	}
	return file
}

// slashes turns backslashes on every system, since rows and maps may have been made on Windows.
func slashes(name string) string { return strings.ReplaceAll(name, `\`, "/") }

func isDependency(name string) bool { return strings.Contains("/"+name, "/node_modules/") }

// localPath returns the path that a file: URL or a path stands for, and false for any other URL.
func localPath(address string) (string, bool) {
	switch scheme(address) {
	case "":
		return slashes(address), true
	case "file":
		name := strings.TrimPrefix(slashes(unescape(address[len("file:"):])), "//localhost")
		if strings.HasPrefix(name, "///") {
			name = name[2:]
		}
		if name != "" && hasDrive(name[1:]) {
			name = name[1:]
		}
		return name, true
	}
	return "", false
}

// unescapePath decodes a URL without a scheme, and makes sure that "notes%3A1.js" gains none.
func unescapePath(address string) string {
	name := unescape(address)
	if scheme(name) != "" {
		return "./" + name
	}
	return name
}

func hasDrive(name string) bool { return len(name) > 2 && name[1:3] == ":/" }

// filesOf names the sources of input, which is the map of source. mapPath is empty if it was inline.
func (l *loader) filesOf(source *Source, input *sourcemap.Map, mapPath string) []*file {
	// Names are relative to the map, but browserify's tools make them relative to its base folder.
	dir := path.Dir(source.Name)
	if input.File == browserifyMapFile && (l.alone || globalsWrapper.MatchString(source.Text)) {
		dir = "."
	} else if mapPath != "" && source.Path != "" {
		if toMap, err := filepath.Rel(absolute(filepath.Dir(locate(source.Path, l.baseDir))), absolute(filepath.Dir(mapPath))); err == nil {
			dir = path.Join(dir, slashes(toMap))
		}
	}
	files := make([]*file, len(input.Sources))
	inDependency, namedByURL := isDependency(source.Name), looksLikeURL(source.Name)
	for i, original := range input.Sources {
		address := original.Name
		// A source is a URL, but browserify's tools write plain paths.
		if scheme(address) == "" && input.File != browserifyMapFile {
			address = unescapePath(address)
		}
		isOnlyInline := mapPath == "" && len(files) == 1
		f := &file{name: source.Name, isURL: namedByURL, content: original.Content}
		switch {
		case address == "" && original.Content == nil && len(files) > 1:
			continue // neither a name nor a text for a debugger to show
		case address == "" || isOnlyInline && (namesItself(source, address) || namesItself(source, original.Name)):
		default:
			f.name, f.isURL = l.resolve(dir, address)
		}
		f.ignored = original.Ignored || inDependency || isDependency(f.name)
		files[i] = f
	}
	return files
}

// namesItself reports whether name is the end of source's own path. A transform names its input from
// whichever folder it takes for the root: "a.js", "src/a.js" or "/app/src/a.js".
func namesItself(source *Source, name string) bool {
	end := "/" + strings.TrimPrefix(path.Clean(slashes(name)), "/")
	return strings.HasSuffix("/"+source.Name, end) || strings.HasSuffix("/"+slashes(source.Path), end)
}

// resolve returns the name of an original, for a map whose relative names start at dir.
func (l *loader) resolve(dir, address string) (name string, isURL bool) {
	name, local := localPath(address)
	if !local {
		return address, true
	}
	if filepath.IsAbs(name) && (topFolder(name) == topFolder(l.baseDir) || within(l.baseDir, name)) {
		if rel, err := filepath.Rel(l.baseDir, name); err == nil {
			return slashes(rel), false
		}
	}
	// Any other absolute path is from the machine or the server of whoever built the module.
	if hasDrive(name) {
		name = name[2:]
	}
	return path.Join(dir, name), looksLikeURL(dir)
}

func topFolder(name string) string {
	top, _, _ := strings.Cut(strings.TrimPrefix(slashes(name), "/"), "/")
	return top
}
