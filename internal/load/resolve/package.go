package resolve

import (
	"cmp"
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/jsoncheck"
	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/load/disk"
)

// Package is what a package.json says.
type Package struct {
	Dir, Name  string
	Transforms []string // the names in "browserify.transform"
	IsModule   bool     // it says "type": "module"

	err                 error
	main, module, types string
	style               string
	sideEffects         sideEffects
	browserMain         string
	browser             map[string]string // the browser field's string values, as written
	replacements        map[string]string // the browser field with absolute paths, and disabled for false
	exports, imports    json.RawMessage
	dependencies        func() []member
	onlySaysHowToLoad   bool // see SideEffectsOwner
	// These give the members of exports and imports, which can be thousands.
	exported, imported func() []member
}

// PackageError reports a package.json that cannot be read. The message's File is an absolute path.
type PackageError struct{ Message diag.Message }

func (e *PackageError) Error() string { return e.Message.String() }

// PackageOf returns the package that dir belongs to, or nil.
func (r *Resolver) PackageOf(dir string) *Package {
	if p, ok := r.owners.Load(dir); ok {
		return p.(*Package)
	}
	var p *Package
	if parent, name := disk.Split(dir); name != "node_modules" {
		if p = r.packageAt(dir); p == nil && name != "" {
			p = r.PackageOf(parent)
		}
	}
	r.owners.Store(dir, p)
	return p
}

// scope returns the package whose browser field applies to the requires in dir. Unlike PackageOf,
// and like browserify, it looks past node_modules and lastly beside the folders of NODE_PATH.
func (r *Resolver) scope(dir string) *Package {
	if r.options.NoBrowserField {
		return nil
	}
	if p, ok := r.scopes.Load(dir); ok {
		return p.(*Package)
	}
	var p *Package
	parent, name := disk.Split(dir)
	if name != "node_modules" {
		p = r.packageAt(dir)
	}
	if p == nil && name != "" {
		p = r.scope(parent)
	} else {
		for i := 0; p == nil && i < len(r.options.Paths); i++ {
			p = r.packageAt(filepath.Dir(r.options.Paths[i]))
		}
	}
	r.scopes.Store(dir, p)
	return p
}

func (r *Resolver) packageAt(dir string) *Package {
	return cached(&r.packages, dir, func() *Package { return r.readPackage(dir) })
}

func (r *Resolver) readPackage(dir string) *Package {
	file := disk.Child(dir, "package.json")
	if !r.view.Is(file, disk.File) {
		return nil
	}
	p := &Package{Dir: dir}
	data, err := r.view.ReadFile(file)
	if err != nil {
		p.err = &PackageError{diag.Message{File: file, Text: "cannot read the file: " + err.Error()}}
		return p
	}
	text := textfile.DecodeBytes(data)
	if !json.Valid(text) {
		p.err = &PackageError{*jsoncheck.Fault(file, string(text))}
		return p
	}
	fields := map[string]json.RawMessage{}
	p.onlySaysHowToLoad = true
	for _, m := range members(text) {
		fields[m.key] = m.value
		p.onlySaysHowToLoad = p.onlySaysHowToLoad && slices.Contains(loadingFields, m.key)
	}
	p.Name, p.main = as[string](fields["name"]), as[string](fields["main"])
	p.module, p.IsModule = as[string](fields["module"]), as[string](fields["type"]) == "module"
	p.types = cmp.Or(as[string](fields["typings"]), as[string](fields["types"]))
	p.style = as[string](fields["style"])
	p.sideEffects = readSideEffects(fields["sideEffects"])
	p.exports, p.imports = fields["exports"], fields["imports"]
	p.dependencies = func() []member {
		return slices.Concat(members(fields["dependencies"]), members(fields["peerDependencies"]), members(fields["optionalDependencies"]))
	}
	p.exported = sync.OnceValue(func() []member { return members(p.exports) })
	p.imported = sync.OnceValue(func() []member { return members(p.imports) })
	p.readTransforms(as[map[string]any](fields["browserify"])["transform"])

	p.browserMain = p.main
	for _, field := range []any{
		as[any](fields[cmp.Or(r.options.BrowserField, "browser")]),
		as[any](fields["browser"]),
		as[string](fields["browserify"]), // the browser field's old name
	} {
		if p.readBrowserField(field) {
			break
		}
	}
	return p
}

// as decodes a field, and gives the zero value for one that is absent or of another type.
func as[T any](field json.RawMessage) (value T) {
	if field != nil {
		_ = json.Unmarshal(field, &value)
	}
	return value
}

// readTransforms reads "name", or a list of "name" and ["name", {options}].
func (p *Package) readTransforms(field any) {
	list, ok := field.([]any)
	if !ok {
		list = []any{field}
	}
	for _, item := range list {
		if pair, ok := item.([]any); ok && len(pair) > 0 {
			item = pair[0]
		}
		if name, ok := item.(string); ok && name != "" {
			p.Transforms = append(p.Transforms, name)
		}
	}
}

// readBrowserField reports whether the field has one of the two forms of a browser field.
func (p *Package) readBrowserField(field any) bool {
	if main, ok := field.(string); ok && main != "" {
		p.browserMain = main
		p.replacements = map[string]string{disk.Abs(p.Dir, cmp.Or(p.main, "index.js")): disk.Abs(p.Dir, main)}
		return true
	}
	object, ok := field.(map[string]any)
	if !ok {
		return false
	}
	p.browser, p.replacements = map[string]string{}, map[string]string{}
	for _, key := range slices.Sorted(maps.Keys(object)) {
		to, _ := object[key].(string)
		switch {
		case object[key] == false:
			to = disabled
		case to == "":
			continue
		default:
			if p.browser[key] = to; to[0] == '.' {
				to = disk.Abs(p.Dir, to)
			}
		}
		if strings.HasPrefix(key, ".") || strings.HasPrefix(key, "/") {
			key = disk.Abs(p.Dir, key)
		}
		p.replacements[key] = to
	}
	for _, extension := range []string{".js", ".json"} {
		for key, to := range maps.Clone(p.replacements) {
			p.replacements[key+extension] = cmp.Or(p.replacements[key+extension], to)
		}
	}
	p.browserMain = cmp.Or(p.browser[cmp.Or(p.main, "./index.js")], p.browser["./"+p.main], p.main)
	return true
}

// replacement returns what the browser field puts in the place of a specifier that is used in dir.
func (p *Package) replacement(specifier, dir string) (string, bool) {
	if p == nil || len(p.replacements) == 0 {
		return "", false
	}
	to := cmp.Or(p.replacements[specifier], p.replacements[disk.Abs(dir, specifier)], p.replacements[strings.TrimPrefix(specifier, "node:")])
	return to, to != ""
}

// fileReplacement returns what the browser field puts in the place of a resolved file.
func (p *Package) fileReplacement(file string) (string, bool) {
	if p == nil || file == "" {
		return "", false
	}
	to, ok := p.replacements[file]
	return to, ok
}
