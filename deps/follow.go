package deps

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/load/resolve"
)

// followRequest decides what a request of module m in dir leads to, and whether a failure is an error.
func (w *walk) followRequest(m *module, r request, dir string) edge {
	other := w.substitute(r.specifier)
	if r.kind == byImportCall && other == "" && resolve.HasEmptyShim(r.specifier) && !w.options.NoBuiltins {
		// Such code is meant to run only where the host has the module: if (isNode) await import('fs')
		e, _ := w.followName(r.specifier, dir)
		return w.settleImportCall(m, r, e)
	}
	var e edge
	if other != "" {
		e = w.followSubstitute(r, other)
	} else {
		e = w.followAliased(m, r, dir)
	}
	if errors.Is(e.err, resolve.ErrNotFound) && (r.optional || w.options.IgnoreMissing) {
		e.err = nil
	}
	if r.kind == byImportCall {
		return w.settleImportCall(m, r, e)
	}
	return e
}

// settleImportCall leaves an import() to the host if it cannot be bundled, or if the host loads it best.
func (w *walk) settleImportCall(m *module, r request, e edge) edge {
	if e.err != nil {
		return edge{warning: w.explain(m, r, e.err, true)}
	}
	renamed := w.pack.ImportAs[e.external] != "" || w.pack.Globals[e.external] != ""
	fromOtherBundle := m.isES && !resolve.IsRemote(r.specifier) && !resolve.IsCore(r.specifier)
	if !renamed && !fromOtherBundle {
		e.external = ""
	}
	return e
}

// follow decides what a request in dir leads to. The order of the rules is browserify's.
func (w *walk) follow(r request, dir string) edge {
	o, specifier := &w.options, r.specifier
	if e, decided := w.followName(specifier, dir); decided {
		return e
	}
	if r.isImport() && resolve.IsRemote(specifier) {
		return edge{external: specifier}
	}
	// With "imports": {"#fs": "fs"}, what the options say of fs holds for #fs.
	if name := w.resolverFor(r).ImportedPackage(specifier, dir); name != "" {
		if e, decided := w.followName(name, dir); decided {
			return e
		}
	}

	target, err := w.locate(r, dir)
	if err != nil {
		if _, ok := w.exclude.unresolved(specifier, dir, o.Extensions); ok {
			return edge{}
		} else if _, ok := w.ignore.unresolved(specifier, dir, o.Extensions); ok {
			return w.toEmpty()
		}
		return edge{err: err}
	}
	return w.followFile(r, target)
}

// followFile applies the rules for the file that a request has led to.
func (w *walk) followFile(r request, target resolve.Imported) edge {
	specifier := r.specifier
	found, real := target.File, w.realPath(target.File)
	isAddon := filepath.Ext(found) == ".node" // machine code, which only Node.js can load, and only from its file
	isExternal := w.external.hasFile(found, real) || isAddon && w.pack.Node
	switch {
	case w.ignore.hasFile(found, real) || w.ignore.hasPackageOf(found):
		return w.toEmpty()
	case isExternal && resolve.IsPath(specifier):
		return w.toExternalFile(found)
	case isExternal:
		return edge{external: specifier}
	case w.exclude.hasFile(found, real), isAddon && r.optional:
		return edge{}
	}
	if err := r.attributes.Check(found); err != nil {
		return edge{err: err}
	}
	return edge{to: w.reach(w.identity(found), target.Suffix, found, w.isOwn(specifier, found)), main: w.identity(target.Main)}
}

func (w *walk) resolverFor(r request) *resolve.Resolver {
	resolver := w.resolver
	if r.isImport() {
		resolver = resolver.ForImports()
	}
	if r.discarded && !resolve.IsPath(r.specifier) {
		resolver = resolver.ForEffects()
	}
	if r.fromTypeScript && resolve.IsPath(r.specifier) {
		resolver = resolver.ForTypeScript()
	}
	return resolver
}

func (w *walk) locate(r request, dir string) (resolve.Imported, error) {
	if r.isImport() {
		return w.resolverFor(r).Import(r.specifier, dir)
	}
	file, err := w.resolverFor(r).Resolve(r.specifier, dir)
	return resolve.Imported{File: file}, err
}

// identity returns the path by which the module in a file is known.
func (w *walk) identity(file string) string {
	if w.options.PreserveSymlinks {
		return file
	}
	return w.realPath(file)
}

// followName applies the rules that need no file.
func (w *walk) followName(specifier, dir string) (e edge, decided bool) {
	o := &w.options
	if m := cmp.Or(w.exposed[specifier], w.exposed[plain(specifier)]); m != nil {
		return edge{to: m}, true
	}
	if w.external.hasName(specifier) && !resolve.IsPath(specifier) {
		return edge{external: w.externalName(specifier)}, true
	}
	if file, ok := w.external.unresolved(specifier, dir, o.Extensions); ok {
		return w.toExternalFile(file), true
	}
	switch {
	case specifier == resolve.IsBuffer: // stands for a path in browserify, which no rule below covers
	case specifier == resolve.GlobalObject, specifier == resolve.SmallBuffer:
		builtin := w.reach(specifier, "", specifier, false)
		return edge{to: builtin}, true
	case w.exclude.hasName(specifier):
		return edge{}, true
	case o.NoBuiltins && resolve.IsCore(specifier), o.NoBundleExternal && !resolve.IsPath(specifier) && !strings.HasPrefix(specifier, "#"):
		return edge{external: specifier}, true
	case w.ignore.hasName(specifier):
		return w.toEmpty(), true
	}
	return edge{}, false
}

// toExternalFile names a file as other bundles do. An ES or CommonJS module for Node.js has none
// beside it, and looks for the file where __filename would put it.
func (w *walk) toExternalFile(file string) edge {
	id := w.pathID(file)
	isModule := w.pack.Format == flat.ESM || w.pack.Format == flat.CJS
	if w.pack.Node && (isModule || filepath.Ext(file) == ".node") && w.pack.ImportAs[id] == "" {
		id = "." + id
	}
	return edge{external: id}
}

func (w *walk) toEmpty() edge {
	empty := w.resolver.Empty()
	return edge{to: w.reach(empty, "", empty, false)}
}

// externalName spells a core module as External does, with or without "node:".
func (w *walk) externalName(specifier string) string {
	for _, spelling := range []string{specifier, plain(specifier), "node:" + specifier} {
		if slices.Contains(w.options.External, spelling) {
			return spelling
		}
	}
	return specifier
}
