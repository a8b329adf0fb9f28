package why

import (
	"path"
	"strings"
)

// MatchesFile reports whether a query of --why is the end of a file's path, with or without its extension,
// or its package, or a folder above it. A folder needs a slash, so that the word "lib" can be a name.
func MatchesFile(query, file string) bool {
	query, file = strings.ReplaceAll(query, `\`, "/"), "/"+file
	end := "/" + strings.TrimPrefix(path.Clean(query), "/")
	folder := "/node_modules" + end + "/"
	if strings.Contains(query, "/") {
		folder = end + "/"
	}
	return strings.HasSuffix(file, end) || strings.HasSuffix(strings.TrimSuffix(file, path.Ext(file)), end) || strings.Contains(file, folder)
}

// Spellings returns the short queries that match a file: its base name, and its package if it has one.
func Spellings(file string) []string {
	const packages = "node_modules/"
	spellings := []string{path.Base(file)}
	if at := strings.LastIndex(file, packages); at >= 0 {
		name, rest, _ := strings.Cut(file[at+len(packages):], "/")
		if inScope, _, _ := strings.Cut(rest, "/"); strings.HasPrefix(name, "@") {
			name += "/" + inScope
		}
		spellings = append(spellings, name)
	}
	return spellings
}
