package serve

import (
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// locate returns the real path of what a URL's path names, and a nil info if that must not be served.
func (h *Handler) locate(urlPath string) (string, fs.FileInfo) {
	name := strings.TrimPrefix(urlPath, "/")
	if strings.Contains("/"+name, "/.") || strings.ContainsAny(name, "\\\x00") || name != "" && !filepath.IsLocal(name) {
		return "", nil
	}
	return h.confine(filepath.Join(h.root(), name))
}

// confine follows the links of a path, and returns a nil info if they lead out of the root or to a dotfile.
func (h *Handler) confine(file string) (string, fs.FileInfo) {
	real, err := filepath.EvalSymlinks(file)
	if err != nil {
		return "", nil
	}
	inside, err := filepath.Rel(h.root(), real)
	// pnpm, Bun and Deno keep every package in such a folder, and link to it.
	stores := strings.NewReplacer("/node_modules/.pnpm/", "/", "/node_modules/.bun/", "/", "/node_modules/.deno/", "/")
	if err != nil || inside != "." && strings.Contains(stores.Replace("/"+filepath.ToSlash(inside)), "/.") {
		return "", nil
	}
	info, err := os.Stat(real)
	if err != nil {
		return "", nil
	}
	return real, info
}

// serveFile serves a file as it is, and a folder by its index.html.
func (h *Handler) serveFile(w http.ResponseWriter, r *http.Request) {
	if !allows(w, r, http.MethodGet, http.MethodHead) {
		return
	}
	name := r.URL.Path
	real, info := h.locate(name)
	if info != nil && info.IsDir() {
		if name != "" && !strings.HasSuffix(name, "/") { // or the page's relative URLs would start one folder up
			w.Header().Set("Location", (&url.URL{Path: "./" + path.Base(name) + "/", RawQuery: r.URL.RawQuery}).String())
			w.WriteHeader(http.StatusFound)
			return
		}
		name += "index.html"
		real, info = h.locate(name)
	}
	if info == nil || !info.Mode().IsRegular() {
		http.NotFound(w, r)
		return
	}
	// Opening within the root still holds if a link has been put in the path since the check.
	root := h.root()
	inside, _ := filepath.Rel(root, real)
	file, err := os.OpenInRoot(root, inside)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	defer func() { _ = file.Close() }()
	// The system's table of types may lack these, and under nosniff a browser runs no script of another type.
	if slices.Contains([]string{".js", ".cjs", ".mjs"}, strings.ToLower(path.Ext(name))) {
		w.Header().Set("Content-Type", javaScript)
	}
	// Last-Modified counts whole seconds, which would hide a second edit within one.
	w.Header().Set("ETag", fmt.Sprintf(`"%x-%x"`, info.ModTime().UnixNano(), info.Size()))
	http.ServeContent(w, r, name, time.Time{}, file)
}
