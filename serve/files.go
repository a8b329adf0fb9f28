package serve

import (
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/load/disk"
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

func isFile(info fs.FileInfo) bool { return info != nil && info.Mode().IsRegular() }

// hasSite reports whether the root is that of a web app, and not only a folder of files.
func (h *Handler) hasSite() bool {
	_, info := h.locate(indexPage)
	return isFile(info)
}

// servesPages reports false for a handler below a prefix, as with http.StripPrefix, where a built page would not
// find its files.
func (h *Handler) servesPages(r *http.Request) bool {
	original, err := url.ParseRequestURI(r.RequestURI)
	isBelowPrefix := err == nil && original.Path != r.URL.Path
	return !isBelowPrefix && h.hasSite()
}

const indexPage = "/index.html"

// publicFolderOf returns the URL's path of the folder public. Like all that is served, it has to lie in the root.
func (h *Handler) publicFolderOf(options deps.Options) (string, error) {
	if options.PublicDir == "" {
		return "/public", nil
	}
	real, info := h.confine(disk.Abs(options.BaseDir, options.PublicDir))
	if info == nil || !info.IsDir() || real == h.root() {
		return "", &flat.OptionError{Text: fmt.Sprintf("the public folder %q has to be a folder inside the one that is served, and not hidden", options.PublicDir)}
	}
	return "/" + disk.Rel(h.root(), real), nil
}

// locatePlain is locate for a file that is served as it is, which may also be in the folder public.
func (h *Handler) locatePlain(urlPath string) (real string, info fs.FileInfo, isPublic bool) {
	real, info = h.locate(urlPath)
	if info == nil && h.hasSite() {
		real, info = h.locate(h.publicFolder + urlPath)
		return real, info, true
	}
	return real, info, false
}

// isNavigation reports whether a browser wants a document to show.
func isNavigation(r *http.Request) bool {
	mode := r.Header.Get("Sec-Fetch-Mode")
	return mode == "navigate" || strings.Contains(r.Header.Get("Accept"), "text/html")
}

// noRoute matches the paths that name a file or are the server's own. A route may have a dot: /users/j.doe.
var noRoute = regexp.MustCompile(`(?i)^/-/|/\.|\\|\.([cm]?[jt]sx?|css|map|json|html?|txt|xml|pdf|zip|wasm|webmanifest|` + mediaExtensions + `)$`)

// pageOfRoute returns the path of the page that answers for a path without a file, or "".
func (h *Handler) pageOfRoute(r *http.Request) string {
	if !isNavigation(r) || noRoute.MatchString(r.URL.Path) || !h.servesPages(r) {
		return ""
	}
	if _, info := h.locate(r.URL.Path + ".html"); isFile(info) {
		return r.URL.Path + ".html"
	}
	return indexPage
}

// serveFile serves a file, a folder by its index.html, and a route by its page.
func (h *Handler) serveFile(w http.ResponseWriter, r *http.Request) {
	if !allows(w, r, http.MethodGet, http.MethodHead) {
		return
	}
	name := "/" + strings.TrimPrefix(r.URL.Path, "/") // http.StripPrefix may have taken the slash
	real, info, isPublic := h.locatePlain(name)
	isFolder := info != nil && info.IsDir()
	lacksSlash := isFolder && !strings.HasSuffix(name, "/")
	if isFolder {
		name = strings.TrimSuffix(name, "/") + indexPage
		real, info, isPublic = h.locatePlain(name)
	}
	route := ""
	if !isFile(info) {
		route = h.pageOfRoute(r)
	}
	switch {
	case route != "":
		h.servePage(w, r, route)
	case lacksSlash: // or the page's relative URLs would start one folder up
		w.Header().Set("Location", (&url.URL{Path: "./" + path.Base(r.URL.Path) + "/", RawQuery: r.URL.RawQuery}).String())
		w.WriteHeader(http.StatusFound)
	case !isFile(info):
		http.NotFound(w, r)
	case deps.IsPage(name) && !isPublic && !r.URL.Query().Has("raw") && h.servesPages(r):
		h.servePage(w, r, name)
	default:
		h.servePlain(w, r, name, real, info)
	}
}

// open opens a file that confine has passed. Opening within the root still holds if a link has been put in the path since.
func (h *Handler) open(real string) (*os.File, error) {
	root := h.root()
	inside, _ := filepath.Rel(root, real)
	return os.OpenInRoot(root, inside)
}

// tagOf returns "" for a file that is not there. Last-Modified counts whole seconds, which would hide a second edit within one.
func tagOf(info fs.FileInfo) string {
	if !isFile(info) {
		return ""
	}
	return fmt.Sprintf(`"%x-%x"`, info.ModTime().UnixNano(), info.Size())
}

func (h *Handler) servePlain(w http.ResponseWriter, r *http.Request, name, real string, info fs.FileInfo) {
	file, err := h.open(real)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	defer func() { _ = file.Close() }()
	// The system's table of types may lack these, and under nosniff a browser runs no script of another type.
	if slices.Contains([]string{".js", ".cjs", ".mjs"}, strings.ToLower(path.Ext(name))) {
		w.Header().Set("Content-Type", javaScript)
	}
	w.Header().Set("ETag", tagOf(info))
	h.served.Store(resourceOf(r.URL), tagOf(info))
	http.ServeContent(w, r, name, time.Time{}, file)
}
