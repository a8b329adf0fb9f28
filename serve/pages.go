package serve

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"html"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/web/page"
)

const defaultMode = "development"

// document is a page as the files are now.
type document struct {
	html    []byte
	isBuilt bool
	version string   // changes when a tab has to load it again
	folders []string // to watch; set if it has failed too
}

// currentPage builds the page at a URL's path if it needs that. arrived is as for current.
func (h *Handler) currentPage(ctx context.Context, name string, arrived time.Time) (document, error) {
	real, info := h.locate(name)
	if !isFile(info) {
		return document{folders: []string{h.root()}}, fmt.Errorf("%s is not there", name[1:])
	}
	d := document{folders: []string{filepath.Dir(real)}}
	file, err := h.open(real)
	if err != nil {
		return d, fmt.Errorf("%s cannot be read", name[1:])
	}
	defer func() { _ = file.Close() }()
	if d.html, err = io.ReadAll(file); err != nil {
		return d, fmt.Errorf("%s cannot be read", name[1:])
	}
	public := ""
	if d.isBuilt = h.needsBuild(name, d.html); d.isBuilt {
		out, err := h.current(ctx, target{kind: wholePage, file: filepath.Join(h.root(), name), name: name}, arrived)
		d.html, d.folders = out.code, append(d.folders, out.folders...)
		if err != nil {
			return d, err
		}
		var folders []string
		public, folders = h.publicVersion()
		d.folders = append(d.folders, folders...)
	}
	d.version = fmt.Sprintf("%s-%x-%s", h.id, xxhash.Sum64(d.html), public)
	return d, nil
}

// publicVersion sums up the folder public, but for its sheets, which are swapped in place.
func (h *Handler) publicVersion() (version string, folders []string) {
	public, info := h.locate(h.publicFolder)
	if info == nil {
		return "", nil
	}
	sum := xxhash.New()
	_ = filepath.WalkDir(public, func(file string, entry fs.DirEntry, err error) error { // what cannot be read is not served
		switch isHidden := strings.HasPrefix(filepath.Base(file), ".") || strings.HasSuffix(file, "~"); {
		case err != nil:
		case entry.IsDir() && isHidden:
			return filepath.SkipDir
		case entry.IsDir():
			folders = append(folders, file)
		case !isHidden && !isSheet(file):
			info, _ := entry.Info()
			_, _ = sum.WriteString(file + tagOf(info))
		}
		return nil
	})
	return fmt.Sprintf("%x", sum.Sum64()), folders
}

var (
	placeholder = regexp.MustCompile(`%[A-Z][A-Z0-9_]{2,}%`)
	quotedPath  = regexp.MustCompile("[\"'`](\\.{0,2}/[^\"'`\\s]*)")
)

// needsBuild reports whether a page has module scripts, variables or a sheet that plugins may process, and can do with
// one bundle for its scripts. Any other page asks for its scripts one by one.
func (h *Handler) needsBuild(name string, data []byte) bool {
	find, pack := h.options.Deps, h.options.Pack
	hasOtherShape := cmp.Or(pack.Format, flat.ESM) != flat.ESM || pack.Standalone != "" || pack.ExposeAll || pack.HasExports ||
		len(pack.Globals)+len(find.Require) > 0 || find.Bare || find.Platform == deps.Node
	if hasOtherShape {
		return false
	}
	text, _ := textfile.DecodeChecked(data)
	parsed, base := page.Parse(text), &url.URL{Path: name}
	hasModules := false
	for _, script := range parsed.Scripts {
		var named []string
		if script.Source != nil {
			named = []string{script.Source.Value}
		}
		for _, match := range quotedPath.FindAllStringSubmatch(text[script.Content.Start:script.Content.End], -1) {
			named = append(named, match[1])
		}
		if slices.ContainsFunc(named, func(written string) bool { return h.onlyServerAnswers(base, written) }) {
			return false
		}
		// The build does not read the map, and knows what that provides only from the list of externals.
		if parsed.HasImportMap && (script.Source == nil || len(find.External) == 0) {
			return false
		}
		hasModules = hasModules || script.Source == nil || localURL(base, script.Source.Value) != nil
	}
	isOwnSheet := func(link page.URL) bool { return link.IsSheet && localURL(base, link.Value) != nil }
	return hasModules || len(find.Plugins) > 0 && slices.ContainsFunc(parsed.URLs, isOwnSheet) || placeholder.MatchString(text)
}

// localURL resolves a URL in a page, and returns nil if it leads to another server.
func localURL(base *url.URL, written string) *url.URL {
	address, err := base.Parse(written)
	if err != nil || address.Scheme != "" || address.Host != "" {
		return nil
	}
	return address
}

// onlyServerAnswers reports whether a module's URL means something to this server that it does not to a build.
func (h *Handler) onlyServerAnswers(base *url.URL, written string) bool {
	address := localURL(base, written)
	if address == nil {
		return false
	}
	return strings.HasPrefix(address.Path, "/-/") || h.isScript(address.Path) && (h.isRaw(address) || h.proxyFor(address.Path) != nil)
}

func (h *Handler) optionsForPage(t target, find deps.Options, pack flat.Options) (deps.Options, flat.Options) {
	root, names := h.root(), builtFolder(t.name)[1:]+"[name]-[hash]"
	find.Mode, find.AssetNames = cmp.Or(find.Mode, defaultMode), names
	find.Server = &deps.Server{Root: root, Check: func(importer, file string, isData bool) error { return checkPublishable(root, importer, file, isData) }}
	pack.Folder = &flat.FolderOptions{EntryNames: names, ChunkNames: names}
	pack.SourceMap = h.servedFrom(root, inline(h.options.EntryMap))
	pack.SourceMap.URL = "beside" // any will do; a browser then fetches a map only for its developer tools
	return find, pack
}

// servePage answers with the page at a path, which for a route is not that of the request.
func (h *Handler) servePage(w http.ResponseWriter, r *http.Request, name string) {
	d, err := h.currentPage(r.Context(), name, time.Now())
	w.Header().Add("Vary", "Accept")
	switch {
	case err != nil && (!isNavigation(r) || errors.Is(err, errBusy)):
		fail(w, err, http.StatusInternalServerError)
		return
	case err != nil:
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		w.WriteHeader(http.StatusInternalServerError)
		_, _ = fmt.Fprintf(w, `<!doctype html><title>Build failed</title><pre id="packflat-error">%s</pre>%s`, html.EscapeString(h.describe(err)), clientTag(name, ""))
		return
	}
	folderOf := func(urlPath string) string { return urlPath[:strings.LastIndexByte(urlPath, '/')+1] }
	isUTF16 := bytes.HasPrefix(d.html, []byte("\xFF\xFE")) || bytes.HasPrefix(d.html, []byte("\xFE\xFF"))
	if name == indexPage && len(folderOf(r.URL.Path)) > 1 && !isUTF16 {
		d.html = withURLsFromRoot(d.html)
	}
	if (d.isBuilt || isNavigation(r)) && !isUTF16 {
		d.html = append(slices.Clip(d.html), clientTag(name, d.version)...)
	}
	w.Header().Set("ETag", outputOf(d.html).etag)
	http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(d.html))
}

// withURLsFromRoot lets the root's page find its files from a route such as /orders/7.
func withURLsFromRoot(text []byte) []byte {
	parsed := page.Parse(string(text))
	urls := parsed.URLs
	for _, script := range parsed.Scripts {
		if script.Source != nil {
			urls = append(urls, *script.Source)
		}
	}
	slices.SortFunc(urls, func(a, b page.URL) int { return b.Start - a.Start })
	text = slices.Clone(text)
	for _, written := range urls {
		address, err := url.Parse(written.Value)
		isRelative := err == nil && address.Scheme == "" && address.Path != "" && !path.IsAbs(address.Path)
		if isRelative {
			text = slices.Insert(text, written.Start, '/')
		}
	}
	return text
}

// describe is the text of an error for a page. It quotes only files that the page could fetch.
func (h *Handler) describe(err error) string {
	faults, ok := errors.AsType[*flat.Error](err)
	if !ok {
		return err.Error()
	}
	const most = 20
	var texts []string
	for _, message := range faults.Messages[:min(most, len(faults.Messages))] {
		text := message.String()
		if _, info := h.confine(filepath.Join(h.baseDir(), message.File)); info != nil && message.SourceLine != "" {
			text += "\n    " + message.SourceLine
		}
		texts = append(texts, text)
	}
	if more := len(faults.Messages) - most; more > 0 {
		texts = append(texts, fmt.Sprintf("and %d more", more))
	}
	return strings.Join(texts, "\n\n")
}
