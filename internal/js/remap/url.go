package remap

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"
)

// urlMaker turns the names of files into the URLs of a map's "sources".
type urlMaker struct{ baseDir, from string } // both absolute

func newURLMaker(o Options) urlMaker {
	a := urlMaker{baseDir: absolute(o.BaseDir), from: o.SourcesFrom}
	if !filepath.IsAbs(a.from) {
		a.from = filepath.Join(a.baseDir, a.from)
	}
	return a
}

func (a urlMaker) of(f *file) string {
	name := f.name
	if f.isURL {
		return name
	}
	if a.from != a.baseDir && !path.IsAbs(name) && !hasDrive(name) {
		if rel, err := filepath.Rel(a.from, filepath.Join(a.baseDir, name)); err == nil {
			name = slashes(rel)
		}
	}
	return escapePath(name)
}

// escapePath percent-encodes what a URL parser would drop, or take for something other than a path.
// Letters beyond ASCII are valid as they are, and easier to read.
func escapePath(name string) string {
	out := make([]byte, 0, len(name))
	mayEndScheme := !hasDrive(name)
	for _, c := range []byte(name) {
		mayEndScheme = mayEndScheme && c != '/'
		if c <= ' ' || c == '%' || c == '#' || c == '?' || c == ':' && mayEndScheme {
			out = fmt.Appendf(out, "%%%02X", c)
		} else {
			out = append(out, c)
		}
	}
	return string(out)
}

// looksLikeURL tells a row that is named "webpack:///a.js" from a file that is named "notes:1.js".
func looksLikeURL(name string) bool {
	prefix := scheme(name)
	return prefix != "" && strings.HasPrefix(name[len(prefix):], ":/")
}

// asFolder ends a sourceRoot such as ".." with a slash. Node.js puts none between it and a source.
func asFolder(root string) string {
	if last := root[strings.LastIndexByte(root, '/')+1:]; last == "." || last == ".." {
		return root + "/"
	}
	return root
}
