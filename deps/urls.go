package deps

import (
	"errors"
	"fmt"
	"net/url"
	"path"
	"path/filepath"
	"strings"

	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// This file resolves what is written as a URL: in a page, in a sheet, or with a query or a leading slash in an import.

// publicWord is in the query of a module that is a file of the folder public.
const publicWord = "packflat-public"

// isLocalURL reports whether a URL in a page or a sheet names a file to bundle. Without pages, one that starts with
// "/" is the server's concern.
func (s *site) isLocalURL(written string) bool {
	file, _ := splitSuffix(written)
	isRemote := strings.HasPrefix(file, "//") || resolve.URLScheme(file) != ""
	return file != "" && !isRemote && (s.hasPages || file[0] != '/')
}

// splitSuffix splits off the query and the fragment.
func splitSuffix(written string) (file, suffix string) {
	if at := strings.IndexAny(written, "?#"); at >= 0 {
		return written[:at], written[at:]
	}
	return written, ""
}

func unescaped(file string) string {
	if plain, err := url.PathUnescape(file); err == nil {
		return plain
	}
	return file
}

// publicFile returns the file of the folder public that a URL without a suffix names, or "".
func (r *resolver) publicFile(written string) string {
	if r.site.public == "" || !strings.HasPrefix(written, "/") {
		return ""
	}
	inside := filepath.FromSlash(path.Clean(unescaped(written)))
	if file := filepath.Join(r.site.public, inside); r.view.Is(file, disk.File) {
		return filepath.Join(r.realPath(r.site.public), inside)
	}
	return ""
}

// publicFileOfURL is publicFile for a URL in importer. The folder public is copied around a page, so there a
// relative URL reaches it too, unless the page has that file beside it: <link rel="manifest" href="manifest.json">
func (r *resolver) publicFileOfURL(importer *module, written string) string {
	if !strings.HasPrefix(written, "/") && r.site.public != "" && IsPage(importer.path) {
		inSite := path.Join(disk.Rel(r.site.root, importer.dir()), written)
		if !strings.HasPrefix(inSite, "../") && !r.view.Is(filepath.Join(importer.dir(), filepath.FromSlash(unescaped(written))), disk.File) {
			written = "/" + inSite
		}
	}
	return r.publicFile(written)
}

// resolveURL resolves a request of the kind byURL to a module that gives the URL in the output. A file that
// is not beside its importer may be in a package: url(icons/star.svg).
func (r *resolver) resolveURL(importer *module, req request) resolution {
	written, suffix := splitSuffix(req.specifier)
	if public := r.publicFileOfURL(importer, written); public != "" {
		return resolution{file: file{path: public, suffix: "?" + publicWord, foundAs: public}}
	}
	found := r.fileAtURL(importer, written)
	if !r.isRealFile(found) {
		return resolution{outcome: found.outcome}
	}
	loader := r.loaderOfFile(found.path)
	found.suffix, found.isOwn = "?url", found.isOwn && !loader.takesBytes()
	if loader == DataURLLoader || queryOf(suffix).has("inline") && !loader.isSheet() {
		found.suffix = "?inline"
	}
	return found
}

// isRealFile reports false for what is missing or built in, and for what an option leaves out.
func (r *resolver) isRealFile(found resolution) bool {
	return filepath.IsAbs(found.path) && found.path != r.identity(r.files.Empty())
}

// fileAtURL finds the file that a URL without a suffix names, outside the folder public.
func (r *resolver) fileAtURL(importer *module, written string) resolution {
	plain := unescaped(written)
	place := filepath.Join(importer.dir(), filepath.FromSlash(plain))
	if strings.HasPrefix(plain, "/") {
		place = filepath.Join(r.site.root, filepath.FromSlash(path.Clean(plain)))
	}
	if r.view.Is(place, disk.File) {
		return r.resolveFile(request{specifier: "./" + plain, kind: byImport}, resolve.Imported{File: place})
	}
	if !resolve.IsPath(written) {
		for _, name := range []string{written, strings.TrimPrefix(written, "~")} {
			if found := r.resolveModule(importer, request{specifier: name, kind: byImport}); found.err == nil {
				return found
			}
		}
	}
	isExternal := r.external.unresolved("./"+plain, importer.dir(), nil) != "" || r.external.hasFile(place, plain)
	if isExternal || r.options.IgnoreMissing {
		return resolution{}
	}
	return toError(resolve.ErrNotFound)
}

// explainMissingURL is explain for a request of the kind byURL.
func (r *resolver) explainMissingURL(m *module, req request, suggest bool) string {
	text := fmt.Sprintf("cannot find the file %q", req.specifier)
	switch written, _ := splitSuffix(req.specifier); {
	case strings.HasPrefix(written, "/"):
		text += fmt.Sprintf(" in %s or in %s", r.name(r.site.root)+"/", r.name(r.site.public)+"/")
	case suggest:
		text += nearFile(written, m.dir())
	}
	return text
}

// resolveAsInVite resolves the two kinds of specifier that mean more in a web app. It reports false for any other.
func (r *resolver) resolveAsInVite(importer *module, req request) (resolution, bool) {
	written, suffix := req.specifier, ""
	if at := strings.IndexByte(written, '?'); at > 0 && queryOf(written[at:]).choosesLoader() && !resolve.IsRemote(written) {
		written, suffix = written[:at], written[at:]
	}
	isFromRoot := r.site.hasPages && strings.HasPrefix(written, "/") && !strings.HasPrefix(written, "//")
	if !isFromRoot && suffix == "" {
		return resolution{}, false
	}
	if req.specifier = written; isFromRoot {
		req.specifier = "./" + disk.Rel(importer.dir(), filepath.Join(r.site.root, filepath.FromSlash(path.Clean(written))))
	}
	found := r.resolveModule(importer, req)
	if isFromRoot && errors.Is(found.err, resolve.ErrNotFound) {
		found = r.resolveInPublic(written, suffix)
	} else if found.path != "" && suffix != "" {
		found.suffix, found.main = suffix, ""
	}
	return found, found.path != "" || isFromRoot && found.err != nil && !r.view.Is(written, disk.File)
}

// resolveInPublic gives an import of a file in the folder public its URL.
func (r *resolver) resolveInPublic(written, suffix string) resolution {
	switch public := r.publicFile(written); {
	case public == "":
		return toError(resolve.ErrNotFound)
	case queryOf(suffix).has("raw") || queryOf(suffix).has("inline"):
		return resolution{file: file{path: public, suffix: suffix, foundAs: public}}
	case suffix == "" && r.loaderOfFile(public) != FileLoader:
		return toError(errors.New("it is in the folder public, which is only copied; move it out of there, or import its URL with ?url"))
	default:
		return resolution{file: file{path: public, suffix: "?" + publicWord + fragmentOf(suffix), foundAs: public}}
	}
}
