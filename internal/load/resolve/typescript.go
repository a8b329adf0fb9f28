package resolve

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/load/disk"
)

// sourceExtensions are tried last, so that whatever browserify finds is still found.
var sourceExtensions = []string{".ts", ".tsx", ".jsx", ".mts", ".cts"}

// compiledFrom lists the extensions of the files that TypeScript compiles to one with this extension.
var compiledFrom = map[string][]string{".js": {".ts", ".tsx", ".jsx"}, ".jsx": {".tsx"}, ".mjs": {".mts"}, ".cjs": {".cts"}}

// ForTypeScript returns a resolver for the paths in a TypeScript file, where "./a" is a.ts before it is a.js.
func (r *Resolver) ForTypeScript() *Resolver {
	typed := *r
	typed.extensions = slices.Concat([]string{".ts", ".tsx"}, r.extensions)
	if r.imports == r {
		typed.imports = &typed
	}
	return &typed
}

// sourceOf returns the file that a missing one would be compiled from, as a.ts for a.js, or "".
func (r *Resolver) sourceOf(path string) string {
	extension := filepath.Ext(path)
	for _, other := range compiledFrom[extension] {
		if file := strings.TrimSuffix(path, extension) + other; r.view.Is(file, disk.File) {
			return file
		}
	}
	return ""
}
