package flat

import "path/filepath"

// Path returns the file that the row came from, or "" if it does not tell. An id counts only if it is an
// absolute path, as with browserify's fullPaths: "chart.js" is the name of a package.
func (r *Row) Path() string {
	switch {
	case r.File != "":
		return r.File
	case filepath.IsAbs(r.ID):
		return r.ID
	}
	return r.SourceFile
}

// noteFile adds the file that a row came from to Files.
func (r *Result) noteFile(row *Row) {
	if path := row.Path(); path != "" {
		r.Files = append(r.Files, path)
	}
}
