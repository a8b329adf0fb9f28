// Package serve builds pages and bundles scripts on demand over HTTP, for development.
//
// A Handler answers these requests:
//
//	GET  /app.js             that file under the root, as the entry of a bundle with a source map
//	GET  /app.js?raw         that file as it is
//	GET  /-/standalone/NAME  a package that is installed under the root, as a UMD bundle
//	GET  /-/esm/NAME         the same, as an ES module
//	POST /-/pack             the rows or the browserify bundle in the body, flattened
//
// It serves other files as they are, or as a Middleware leaves them to the next handler.
//
// If the root has an index.html, ServeHTTP also builds the pages (pages.go), serves the folder public, answers a
// route with index.html (files.go), and keeps each open tab up to date (tabs.go).
//
// A bundle is never stale: each request checks what the last build saw on disk, and builds again if
// that has changed. No dotfile is served, no path that leads out of the root, and nothing to a request
// whose Host header is not known, since that is how another site would read through DNS rebinding.
package serve

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/js/sourcekind"
)

// Options says how to bundle, and for whom.
type Options struct {
	// Deps and Pack apply to each bundle. The entry comes from the request, and Deps.BaseDir is the
	// root by default.
	Deps deps.Options
	Pack flat.Options
	// EntryMap says how to write the inline source map that an entry's bundle always has. It may be nil.
	EntryMap *flat.MapOptions
	// Raw lists the scripts that are never bundled, as paths or globs from the root. A folder covers all in it.
	Raw []string
	// Hosts lists the names that the Host header may have, besides localhost, the loopback addresses
	// and the address at which the request arrived.
	Hosts []string
	// Proxy maps the start of a path, such as "/api", to the URL of the server that answers for it.
	Proxy map[string]string
	// Log, if not nil, gets the warnings or the error of each build from files. Calls may overlap.
	Log func(warnings []flat.Message, err error)
	// Built, if not nil, is called after every build from files, also one with nothing to log, and before its
	// result is served. Calls may overlap.
	Built func(warnings []flat.Message, err error)
}

// limits bounds what requests can take. docs/development-loop.md states them.
type limits struct {
	body                int64
	builds              int
	wait, build         time.Duration // for a request to get its turn; for a build
	bundles, cacheBytes int
	recent              time.Duration // for how long after its last use a bundle stays, however many there are
}

var defaultLimits = limits{
	body: 64 << 20, builds: 4, wait: 2 * time.Minute, build: 2 * time.Minute, bundles: 32, cacheBytes: 256 << 20, recent: time.Minute,
}

// Handler serves one folder. It is safe for concurrent use.
type Handler struct {
	folder       string // the root, as an absolute path that may go through links
	publicFolder string // as the path of a URL
	options      Options
	limits       limits
	cache        cache
	proxies      []proxy // the longest prefix first

	id      string   // tells this server's pages from those of an earlier one
	served  sync.Map // resourceOf a URL -> the tag of the file or bundle that it last gave
	watcher watcher

	builds, uploads semaphore
	ctx             context.Context // ends at Close
	cancel          context.CancelFunc
	running         sync.RWMutex    // held for reading by each build
	streams         context.Context // ends at CloseStreams
	endStreams      context.CancelFunc
}

// New returns a Handler for the folder root. Malformed options give a *flat.OptionError.
func New(root string, options Options) (*Handler, error) {
	return newHandler(root, options, defaultLimits)
}

func newHandler(root string, options Options, l limits) (*Handler, error) {
	folder, err := filepath.Abs(root)
	if info, statErr := os.Stat(folder); err != nil || statErr != nil || !info.IsDir() {
		return nil, fmt.Errorf("%s is not a folder", root)
	}
	for _, glob := range options.Raw {
		if !doublestar.ValidatePattern(filepath.ToSlash(glob)) {
			return nil, &flat.OptionError{Text: fmt.Sprintf("%q is not a valid glob", glob)}
		}
	}
	options.Deps.Entries = nil
	if options.Deps.BaseDir, err = filepath.Abs(cmp.Or(options.Deps.BaseDir, folder)); err != nil {
		return nil, err
	}
	if options.Pack.SourceMap != nil {
		options.Pack.SourceMap = inline(options.Pack.SourceMap)
	}
	// A mistake in the options should show now, and not at the first request.
	trial := options.Deps
	trial.Mode = cmp.Or(trial.Mode, defaultMode) // as for a page, which can have EnvPrefixes
	if _, err := deps.New(trial, options.Pack); err != nil {
		return nil, err
	}
	_, err = flat.Pack([]flat.Row{{ID: cmp.Or(options.Pack.StandaloneModule, "1"), Entry: true}}, options.Pack)
	if _, ok := errors.AsType[*flat.OptionError](err); ok {
		return nil, err
	}
	h := &Handler{folder: folder, options: options, limits: l, builds: make(semaphore, l.builds), uploads: make(semaphore, l.builds)}
	if h.proxies, err = parseProxies(options.Proxy); err != nil {
		return nil, err
	}
	if h.publicFolder, err = h.publicFolderOf(options.Deps); err != nil {
		return nil, err
	}
	h.id = rand.Text()
	h.ctx, h.cancel = context.WithCancel(context.Background())
	h.streams, h.endStreams = context.WithCancel(h.ctx)
	return h, nil
}

// root and baseDir follow their links anew each time, since one may have been pointed at another folder.
func (h *Handler) root() string    { return withoutLinks(h.folder) }
func (h *Handler) baseDir() string { return withoutLinks(h.options.Deps.BaseDir) }

// withoutLinks leaves a path that leads nowhere as it is.
func withoutLinks(path string) string {
	real, _ := filepath.EvalSymlinks(path)
	return cmp.Or(real, path)
}

func inline(options *flat.MapOptions) *flat.MapOptions {
	copied := *cmp.Or(options, &flat.MapOptions{})
	copied.URL = ""
	return &copied
}

// Close stops the builds under way and their commands, and waits for them. Later builds fail with 503.
func (h *Handler) Close() {
	h.cancel()
	h.running.Lock()
	defer h.running.Unlock()
	h.cache.clear()
}

// CloseStreams ends the WebSockets and the event streams, which never end by themselves. It suits
// http.Server.RegisterOnShutdown. Close does it too.
func (h *Handler) CloseStreams() { h.endStreams() }

// ServeHTTP serves bundles and pages, and the root's other files as they are.
func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	serve := h.route(r)
	if serve == nil {
		serve = h.routeOfSite(r)
	}
	h.guard(w, r, serve)
}

// Middleware returns a handler that serves bundles and Options.Proxy, and leaves every other request to next.
func (h *Handler) Middleware(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if serve := h.route(r); serve != nil {
			h.guard(w, r, serve)
		} else {
			next.ServeHTTP(w, r)
		}
	})
}

// routeOfSite returns what serves a request that a Middleware would pass on.
func (h *Handler) routeOfSite(r *http.Request) http.HandlerFunc {
	switch {
	case r.URL.Path == clientPath:
		return serveClient
	case r.URL.Path == socketPath:
		return h.serveTab
	case strings.HasPrefix(r.URL.Path, builtPath):
		return h.serveBuilt
	}
	return h.serveFile
}

// route returns what serves a request for a bundle or a back end, or nil for any other request.
func (h *Handler) route(r *http.Request) http.HandlerFunc {
	if p := h.proxyFor(r.URL.Path); p != nil {
		return func(w http.ResponseWriter, r *http.Request) { h.serveProxy(w, r, p) }
	}
	if r.URL.Path == "/-/pack" {
		return h.servePack
	}
	for _, kind := range []kind{standalone, esm} {
		if name, ok := strings.CutPrefix(r.URL.Path, "/-/"+string(kind)+"/"); ok {
			return func(w http.ResponseWriter, r *http.Request) { h.servePackage(w, r, kind, name) }
		}
	}
	if r.Method != http.MethodGet && r.Method != http.MethodHead {
		return nil
	}
	if file := h.entryAt(r.URL); file != "" {
		return func(w http.ResponseWriter, r *http.Request) { h.serveBundle(w, r, target{kind: entry, file: file}) }
	}
	return nil
}

// entryAt returns the file whose bundle a URL asks for, or "".
func (h *Handler) entryAt(address *url.URL) string {
	if !h.isScript(address.Path) || h.isRaw(address) {
		return ""
	}
	if file, info := h.locate(address.Path); isFile(info) && !isVideo(file) {
		return file
	}
	return ""
}

func (h *Handler) isScript(urlPath string) bool {
	extension := path.Ext(urlPath)
	return slices.Contains([]string{".js", ".cjs", ".mjs", ".ts", ".cts", ".mts", ".tsx", ".jsx"}, extension) || extension != "" && slices.ContainsFunc(h.options.Deps.Extensions,
		func(added string) bool { return strings.TrimPrefix(added, ".") == extension[1:] })
}

// isRaw reports whether a script is wanted as it is, as one must be whose top-level variables are to be globals.
func (h *Handler) isRaw(address *url.URL) bool {
	return address.Query().Has("raw") || slices.ContainsFunc(h.options.Raw, func(glob string) bool {
		return doublestar.MatchUnvalidated(path.Join("/", filepath.ToSlash(glob), "**"), path.Join("/", address.Path)) ||
			doublestar.MatchUnvalidated(path.Join("/", filepath.ToSlash(glob)), path.Join("/", address.Path))
	})
}

// isVideo reports whether a file with TypeScript's extension is an MPEG transport stream, which has it too.
func isVideo(file string) bool {
	if !sourcekind.HasTypes(file) {
		return false
	}
	f, err := os.Open(file)
	if err != nil {
		return false
	}
	defer func() { _ = f.Close() }()
	start, _ := io.ReadAll(io.LimitReader(f, 512))
	return bytes.IndexByte(start, 0) >= 0
}

func (h *Handler) guard(w http.ResponseWriter, r *http.Request, serve http.HandlerFunc) {
	if !h.knowsHost(r) {
		http.Error(w, "this server does not answer to that Host; --allow-host adds one", http.StatusForbidden)
		return
	}
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-cache")
	serve(w, r)
}

func (h *Handler) knowsHost(r *http.Request) bool {
	host := hostName(r.Host)
	if host == "localhost" || strings.HasSuffix(host, ".localhost") ||
		slices.ContainsFunc(h.options.Hosts, func(allowed string) bool { return host != "" && hostName(allowed) == host }) {
		return true
	}
	address, err := netip.ParseAddr(host)
	local, _ := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return err == nil && (address.IsLoopback() || address.IsUnspecified() || local != nil && local.AddrPort().Addr().Unmap() == address)
}

func hostName(host string) string {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(host, "[]"), "."))
}

// allows answers 405 unless the request has one of the methods.
func allows(w http.ResponseWriter, r *http.Request, methods ...string) bool {
	if !slices.Contains(methods, r.Method) {
		w.Header().Set("Allow", strings.Join(methods, ", "))
		http.Error(w, "use "+methods[0], http.StatusMethodNotAllowed)
		return false
	}
	return true
}
