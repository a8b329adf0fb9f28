package rows

import (
	"encoding/json"
	"strings"

	"github.com/packflat/packflat/flat"
)

// "browserify --deps" prints rows from the start of its pipeline. This file does for them what the
// later stages would have done. Rows that have been through those stages are left as they are.

// finishSources drops byte-order marks, and makes a module of each JSON file.
func finishSources(rows []flat.Row) {
	for i := range rows {
		row := &rows[i]
		row.Source = strings.TrimPrefix(row.Source, "\uFEFF")
		if strings.HasSuffix(row.File, ".json") && json.Valid([]byte(row.Source)) {
			// Before ES2019 these two characters could stand in a JSON string but not in a JavaScript one.
			row.Source = "module.exports=" + strings.NewReplacer("\u2028", `\u2028`, "\u2029", `\u2029`).Replace(row.Source)
		}
	}
}

// linkExposed points dependencies at exposed rows. Such a row has its exposed name as its id, while
// the rows that require it still give its path:
//
//	-r ./b.js:bee   {"id":"bee","file":"/app/b.js"}   "deps":{"./b":"/app/b.js"}
//	-r foo          {"id":"foo","file":"foo"}         "deps":{"foo":"/app/node_modules/foo/main.js"}
func linkExposed(rows []flat.Row) {
	idOfPath := map[string]string{}
	idOfPackage := map[string]string{} // by the name given to -r and by the exposed name
	var packages []flat.Row
	for _, row := range rows {
		switch {
		case row.Expose == "" || row.File == "":
		case isAbsolute(row.File):
			idOfPath[row.File] = row.ID
		default:
			idOfPackage[row.File], idOfPackage[row.Expose] = row.ID, row.ID
			packages = append(packages, row)
		}
	}
	if len(idOfPath)+len(packages) == 0 {
		return
	}

	isID := make(map[string]bool, len(rows))
	for _, row := range rows {
		isID[row.ID] = true
	}
	type dependency struct {
		row             flat.Row
		table           map[string]string // the row's Deps or Imports
		specifier, path string
	}
	var loose []dependency
	located := map[string]bool{} // the ids of the packages whose path is known
	for _, row := range rows {
		for _, table := range [...]map[string]string{row.Deps, row.Imports} {
			for specifier, path := range table {
				if !isID[path] && isAbsolute(path) {
					loose = append(loose, dependency{row, table, specifier, path})
				}
			}
		}
	}
	for _, d := range loose {
		if id, ok := idOfPackage[d.specifier]; ok && (idOfPath[d.path] == "" || id < idOfPath[d.path]) {
			idOfPath[d.path], located[id] = id, true
		}
	}

	// A package that is only required by another spelling, as in require('../index') from inside it,
	// is the one path in its folder that has no row.
	for _, exposed := range packages {
		if located[exposed.ID] {
			continue
		}
		folder := "/node_modules/" + packageName(exposed.File) + "/"
		candidates := map[string]bool{}
		for _, d := range loose {
			// An external file is named from the base folder, as "/node_modules/foo/x.js", not from the root.
			if idOfPath[d.path] == "" && strings.Contains(slashed(d.path), folder) && topFolder(d.path) == topFolder(d.row.ID) {
				candidates[d.path] = true
			}
		}
		if len(candidates) == 1 {
			for path := range candidates {
				idOfPath[path] = exposed.ID
			}
		}
	}

	for _, d := range loose {
		if id := idOfPath[d.path]; id != "" {
			d.table[d.specifier] = id
		}
	}
}

// isAbsolute knows the paths of every system, since rows may have been written on another.
func isAbsolute(path string) bool {
	return strings.HasPrefix(path, "/") || strings.HasPrefix(path, `\\`) ||
		len(path) > 2 && path[1] == ':' && (path[2] == '\\' || path[2] == '/')
}

func slashed(path string) string { return strings.ReplaceAll(path, `\`, "/") }

func topFolder(path string) string {
	top, _, _ := strings.Cut(strings.TrimLeft(slashed(path), "/"), "/")
	return top
}

// packageName returns "a" for "a/b", and "@a/b" for "@a/b/c".
func packageName(specifier string) string {
	parts := strings.SplitN(specifier, "/", 3)
	if strings.HasPrefix(specifier, "@") && len(parts) > 1 {
		return parts[0] + "/" + parts[1]
	}
	return parts[0]
}
