package sourcekind

import "path/filepath"

// HasTypes reports whether a file is TypeScript, by its name.
func HasTypes(path string) bool {
	extension := filepath.Ext(path)
	return extension == ".ts" || extension == ".tsx" || extension == ".mts" || extension == ".cts"
}

// HasJSX reports whether a file may hold JSX, by its name.
func HasJSX(path string) bool {
	extension := filepath.Ext(path)
	return extension == ".jsx" || extension == ".tsx"
}
