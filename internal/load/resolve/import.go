package resolve

import (
	"cmp"
	"errors"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/load/disk"
)

// This file has what is different for import and import(): the specifier is a URL, "exports" always
// comes first, and the field "module" counts.

// Imported is where an import leads.
type Imported struct {
	File string // as Resolve returns it
	// Suffix is the URL's query and fragment. Each suffix makes an ES module of its own.
	Suffix string
	// Main is the file that Node.js would take, if File comes from the field "module", which it ignores.
	Main string
}

// ForImports returns the resolver that goes by the rules of import, and shares what r has read.
func (r *Resolver) ForImports() *Resolver { return r.imports }

func (r *Resolver) newImportResolver() *Resolver {
	imports := *r
	imports.imports, imports.options.ExportsFirst, imports.readsModuleField = &imports, true, true
	imports.isForImports, imports.conditions = true, conditionsFor("import", r.options)
	return &imports
}

// Import returns what specifier names in an import in dir. Its errors are those of Resolve.
func (r *Resolver) Import(specifier, dir string) (Imported, error) {
	plain, suffix, err := splitURL(specifier)
	var file string
	if err == nil {
		file, err = r.imports.Resolve(plain, dir)
	}
	if errors.Is(err, ErrNotFound) && plain != specifier {
		// Other bundlers read a specifier as a path: import './100%.js'
		if literal, literalErr := r.imports.Resolve(specifier, dir); literalErr == nil {
			file, suffix, err = literal, "", nil
		}
	}
	if err != nil {
		return Imported{}, err
	}
	return Imported{File: file, Suffix: suffix, Main: r.mainBeside(file, plain, dir)}, nil
}

// mainBeside returns what specifier leads to without the field "module", if that is not file.
func (r *Resolver) mainBeside(file, specifier, dir string) string {
	isPackage := !IsPath(specifier) && filepath.IsAbs(file)
	if !isPackage {
		return ""
	}
	withoutField := *r.imports
	withoutField.readsModuleField = false
	if main, err := withoutField.Resolve(specifier, dir); err == nil && main != file {
		return main
	}
	return ""
}

var urlScheme = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+.-]*:`)

// URLScheme returns the scheme that a URL starts with, and its colon. It returns "" for any other text.
func URLScheme(text string) string {
	if !strings.Contains(text, ":") { // as in nearly every specifier
		return ""
	}
	return urlScheme.FindString(text)
}

// IsRemote reports whether specifier is a URL that only the host can load. npm: and jsr: are Deno's.
func IsRemote(specifier string) bool {
	scheme := strings.ToLower(URLScheme(specifier))
	return slices.Contains([]string{"data:", "http:", "https:", "blob:", "npm:", "jsr:"}, scheme) || strings.HasPrefix(specifier, "//")
}

// RemoteWarning is what to say of an import declaration of such a URL, in a bundle that is no ES module.
func RemoteWarning(specifier string) string {
	scheme := cmp.Or(URLScheme(specifier), "//")
	return "only an ES module can load this " + scheme + " URL, so the import will fail when the bundle runs; " +
		"use --format esm or import(), or supply the module with --external or --global"
}

// splitURL returns the path or the package that a specifier spells, and its query and fragment.
func splitURL(specifier string) (plain, suffix string, err error) {
	if strings.HasPrefix(specifier, "#") {
		return specifier, "", nil
	}
	plain = specifier
	if end := strings.IndexAny(specifier, "?#"); end >= 0 {
		plain, suffix = specifier[:end], specifier[end:]
	}
	// As in a URL, an empty query or fragment is none.
	if suffix = strings.TrimSuffix(suffix, "#"); suffix == "?" || strings.HasPrefix(suffix, "?#") {
		suffix = suffix[1:]
	}
	if strings.EqualFold(URLScheme(plain), "file:") {
		if plain, err = fileURLPath(plain); err != nil {
			return "", "", err
		}
	}
	if !strings.ContainsAny(plain, `%\`) {
		return plain, suffix, nil
	}
	plain, ok := pathOfURL(plain)
	if !ok {
		return "", "", notFound(`it is read as a URL, in which "%" must start an escape, and not that of a slash`)
	}
	return plain, suffix, nil
}

// fileURLPath returns the path of a file: URL, still escaped.
func fileURLPath(text string) (string, error) {
	parsed, err := url.Parse(text)
	if err != nil || parsed.Host != "" && parsed.Host != "localhost" || parsed.Path == "" {
		return "", notFound("it is not the URL of a local file")
	}
	path := parsed.EscapedPath()
	if filepath.VolumeName(path[1:]) != "" { // file:///C:/a.js
		return path[1:], nil
	}
	return path, nil
}

// moduleMain returns the file that an import of p's folder tries before "main", or "".
func (s *searcher) moduleMain(p *Package) string {
	if !s.readsModuleField || p.module == "" {
		return ""
	}
	path := disk.Abs(p.Dir, p.module)
	replacement := p.replacements[path]
	switch {
	case !s.browser && p.main != "": // Node.js knows no such field
		return ""
	case s.browser && filepath.IsAbs(replacement):
		return s.file(replacement)
	case s.browser && p.browserMain != p.main:
		return ""
	}
	if file := s.file(path); file != "" {
		return file
	}
	return s.file(disk.Child(path, "index"))
}
