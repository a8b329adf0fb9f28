package deps

import (
	"path/filepath"
	"strconv"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/web/page"
)

// A page is an entry whose module imports its module scripts, in their order. Each inline script and each <style>
// is a module of its own, which the page's file gives for a query. pagepack.go makes the output.

const (
	inlineScriptWord = "inline-script"
	inlineStyleWord  = "inline-style"
)

// compiledPage is a page, and the requests for what it names.
type compiledPage struct {
	*page.Page
	bundled []page.Script // those of the module scripts that become the entry
	// urls are the files to name anew. Each has the request of the same index, and the styles have the next ones.
	urls []page.URL
}

func (c *compiler) compilePage(code *compiled, m *module) {
	code.text, code.isVolatile = code.loaded.text, true // files come and go in the folder public
	p := &compiledPage{Page: page.Parse(code.text)}
	isBundled := func(url page.URL) bool { return c.site.isLocalURL(url.Value) && !c.hasPlaceholder(url.Value) }
	own := func(word string, index int) string {
		return m.ownSpecifier() + "?" + word + "=" + strconv.Itoa(index)
	}
	var imports []request
	for i, script := range p.Scripts {
		req := request{specifier: own(inlineScriptWord, i), kind: byImport, offset: script.Element.Start}
		switch source := script.Source; {
		case source == nil:
		case !isBundled(*source):
			continue
		case c.isInPublic(m, source.Value):
			p.urls = append(p.urls, *source)
			continue
		default:
			req.specifier, req.offset = c.specifierOfScript(m, source.Value), source.Start
		}
		p.bundled, imports = append(p.bundled, script), append(imports, req)
		code.source += "import " + syntax.Quote(req.specifier) + ";\n"
	}
	for _, url := range p.URLs {
		if isBundled(url) && !c.isLeftToServer(code, m, url) {
			p.urls = append(p.urls, url)
		}
	}
	for _, url := range p.urls {
		code.requests = append(code.requests, request{specifier: url.Value, kind: byURL, offset: url.Start})
	}
	for i, style := range p.Styles {
		code.requests = append(code.requests, request{specifier: own(inlineStyleWord, i), kind: byReference, offset: style.Start})
	}
	code.page, code.requests = p, append(code.requests, imports...)
}

// resolvePage resolves an entry that is a page. If that is a link, its URLs start from the link, and so does its
// place in the output.
func (r *resolver) resolvePage(path string) resolution {
	found := r.resolveRoot(path)
	if dir, name := disk.Split(path); found.path != "" && r.view.Is(path, disk.File) {
		found.path = disk.Child(r.realPath(dir), name)
	}
	return found
}

// inlinePartOf returns the module for a request of one of a page's own scripts or styles.
func inlinePartOf(m *module, req request) (_ resolution, isInline bool) {
	_, suffix := splitSuffix(req.specifier)
	isInline = m.loader == pageLoader && req.kind != byURL && suffix != ""
	return resolution{file: file{path: m.path, suffix: suffix, foundAs: m.path}}, isInline // reach may be writing m.foundAs
}

// markPageScripts finds the module scripts of the pages before any is visited. They run as entries do, whatever
// their package says of side effects.
func (w *walk) markPageScripts() {
	for _, m := range w.graph.roots {
		if w.loaderOf(m) != pageLoader {
			continue
		}
		w.prepare(m)
		for _, req := range m.requests {
			if !req.loadsScript() {
				continue
			}
			if script := w.reach(w.resolver.resolve(m, req).file); script != nil {
				script.isPageScript = true
			}
		}
	}
}

func (c *compiler) isInPublic(m *module, written string) bool {
	file, _ := splitSuffix(written)
	return c.resolver.publicFileOfURL(m, file) != ""
}

// specifierOfScript makes a specifier of a URL, in which "main.js" is a file and no package.
func (c *compiler) specifierOfScript(m *module, written string) string {
	file, _ := splitSuffix(written) // a query only gets round a cache, and the module must not run twice
	if strings.HasPrefix(file, "/") || strings.HasPrefix(file, "./") || strings.HasPrefix(file, "../") {
		return file
	}
	if c.resolver.view.Is(filepath.Join(m.dir(), unescaped(file)), disk.File) || c.resolver.aliasOf(file) == "" {
		return "./" + file
	}
	return file
}

// inlineText returns the content of an inline script or style at its own line and column, so that messages and
// maps lead into the page.
func (c *compiler) inlineText(code *compiled, m *module) string {
	text, q := code.loaded.text, queryOf(m.suffix)
	parsed := page.Parse(text)
	spans := parsed.Styles
	number, isStyle := q.value(inlineStyleWord)
	if !isStyle {
		number, _ = q.value(inlineScriptWord)
		spans = nil
		for _, script := range parsed.Scripts {
			spans = append(spans, script.Content)
		}
	}
	index, err := strconv.Atoi(number)
	if err != nil || index < 0 || index >= len(spans) {
		return ""
	}
	blank := func(r rune) rune {
		if r == '\n' || r == '\r' {
			return r
		}
		return ' '
	}
	code.isVolatile = true // the variables may change
	return strings.Map(blank, text[:spans[index].Start]) + c.fillPlaceholders(text[spans[index].Start:spans[index].End], escapeFor(isStyle))
}
