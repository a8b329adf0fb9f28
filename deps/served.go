package deps

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/web/page"
)

// Server describes a development server that answers for the files around a page itself. So the folder public is
// not copied, and a page keeps its URLs of those files, and of missing ones. Its sheets and module scripts are bundled.
// A url() that leads nowhere stays too.
type Server struct {
	// Root is the real path of the folder that "/" stands for. The pages are in it or below it.
	Root string
	// Check, if not nil, can refuse a file that another names. isData says that it is copied or inlined, and not read as code.
	Check func(importer, file string, isData bool) error
}

// isLeftToServer reports whether a URL in a page stays as it is.
func (c *compiler) isLeftToServer(code *compiled, m *module, url page.URL) bool {
	if c.options.Server == nil {
		return false
	}
	written, _ := splitSuffix(url.Value)
	importer := &module{path: m.path, pkg: m.pkg, compiled: code} // m does not have its code yet
	if c.isInPublic(m, written) || c.resolver.fileAtURL(importer, written).err != nil {
		return true
	}
	isBesidePage := strings.HasPrefix(written, "/") || c.resolver.view.Is(filepath.Join(m.dir(), unescaped(written)), disk.File)
	return isBesidePage && !url.IsSheet
}

// unlessRefused returns what Server.Check objects to, or else faults. Those could quote a file that it refuses.
func (g *moduleGraph) unlessRefused(faults []flat.Message) []flat.Message {
	if g.options.Server == nil || g.options.Server.Check == nil {
		return faults
	}
	var refusals []flat.Message
	for _, key := range slices.Sorted(maps.Keys(g.modules)) {
		m := g.modules[key]
		for i, e := range m.edges {
			if e.to == nil || e.to.compiled == nil || e.to.path == m.path || !filepath.IsAbs(e.to.path) || e.to.loader == publicURLLoader {
				continue
			}
			isData := slices.Contains([]Loader{FileLoader, TextLoader, DataURLLoader, Base64Loader, BinaryLoader}, e.to.loader)
			if err := g.options.Server.Check(m.path, e.to.path, isData); err != nil {
				refusals = append(refusals, g.messageAt(m, m.requests[i].offset, err.Error()))
			}
		}
	}
	if refusals == nil {
		return faults
	}
	return refusals
}

// Folders returns the folders in which an edit is likely to make the builder stale: those in BaseDir that the last
// walk looked into, and any from which it read a file. Installed packages are left out.
func (b *Builder) Folders() []string {
	if b.view == nil {
		return nil
	}
	folders := map[string]bool{}
	for dir := range b.view.Seen() {
		if disk.IsWithin(dir, b.options.BaseDir) {
			folders[dir] = true
		}
	}
	for _, file := range b.view.Files() {
		folders[filepath.Dir(file)] = true
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(folders)), isInstalled)
}
