package tsconfig

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
)

// Finder finds the Config of a file. It is safe for concurrent use, once the entries are added.
type Finder struct {
	view     *disk.View
	packages *resolve.Resolver
	entries  []entry
	nearest  sync.Map // a folder -> the path of its config, or ""
	configs  sync.Map // a path -> *Config
	chosen   sync.Map // a source file -> *Config
}

// entry is a file that the build starts at.
type entry struct {
	path    string
	project func() *Config // the config that lists it, or nil
}

// NewFinder returns a Finder that reads through view.
func NewFinder(view *disk.View) *Finder {
	return &Finder{view: view, packages: resolve.New(view, resolve.Options{NoBrowserField: true})}
}

// AddEntry names a file that the build starts at, by its real path and by the one that it was found at.
func (f *Finder) AddEntry(path, foundAs string) {
	if filepath.IsAbs(path) {
		f.entries = append(f.entries, entry{path, sync.OnceValue(func() *Config { return cmp.Or(f.listedAbove(path), f.listedAbove(foundAs)) })})
	}
}

var none = new(Config)

// For returns the Config that applies to a file. It is empty if there is none, as for any file in
// node_modules, whose package was compiled with a config that may not be there.
func (f *Finder) For(file string) *Config {
	if strings.Contains(filepath.ToSlash(file), "/node_modules/") {
		return none
	}
	known, ok := f.chosen.Load(file)
	if !ok {
		known, _ = f.chosen.LoadOrStore(file, f.choose(file))
	}
	return known.(*Config)
}

func (f *Finder) choose(file string) *Config {
	dir, _ := disk.Split(file)
	nearest, path := none, f.nearestTo(dir)
	if path != "" {
		nearest = f.at(path)
	}
	hasRival := len(nearest.references) > 0 || slices.ContainsFunc(f.entries, func(e entry) bool { return cmp.Or(e.project(), nearest) != nearest })
	if !hasRival { // so its globs need not be tried
		return nearest
	}
	if owner := f.ownerOf(file, nearest); owner != nil {
		return owner
	}
	for _, e := range f.entries {
		if e.path == file {
			return cmp.Or(e.project(), nearest)
		}
	}
	// tsc compiles any other file with the project that imports it. A config that is not above the entry
	// is another project's, whose own files more likely do.
	var importer *Config
	for _, e := range f.entries {
		if e.project() == nil {
			continue
		}
		if owner := f.ownerOf(file, e.project()); owner != nil {
			return owner
		}
		if path == "" || disk.IsWithin(e.path, filepath.Dir(path)) {
			importer = cmp.Or(importer, e.project())
		}
	}
	return cmp.Or(importer, nearest)
}

// listedAbove returns the owner of a file by the nearest config above it that has one, or nil.
func (f *Finder) listedAbove(file string) *Config {
	for dir, name := disk.Split(file); name != ""; dir, name = disk.Split(dir) {
		path := f.nearestTo(dir)
		if path == "" {
			break
		}
		if owner := f.ownerOf(file, f.at(path)); owner != nil {
			return owner
		}
		dir = filepath.Dir(path)
	}
	return nil
}

// ownerOf returns the config that lists a file, among root and those that its references lead to, or nil.
// As in tsc --build, one that is referred to comes first. One that cannot be read may be the owner, so it is
// returned for its fault if no other is.
func (f *Finder) ownerOf(file string, root *Config) *Config {
	var broken *Config
	seen := map[*Config]bool{}
	var search func(*Config) *Config
	search = func(config *Config) *Config {
		if seen[config] {
			return nil
		}
		seen[config] = true
		for _, reference := range config.references {
			if owner := search(f.at(reference)); owner != nil {
				return owner
			}
		}
		if config.Fault != nil {
			broken = cmp.Or(broken, config)
		}
		if config.inputs.has(file) {
			return config
		}
		return nil
	}
	owner := search(root)
	return cmp.Or(owner, broken)
}

func (f *Finder) nearestTo(dir string) string {
	if known, ok := f.nearest.Load(dir); ok {
		return known.(string)
	}
	var path string
	switch parent, name := disk.Split(dir); {
	case f.view.Is(disk.Child(dir, "tsconfig.json"), disk.File):
		path = disk.Child(dir, "tsconfig.json")
	case f.view.Is(disk.Child(dir, "jsconfig.json"), disk.File):
		path = disk.Child(dir, "jsconfig.json")
	case name != "":
		path = f.nearestTo(parent)
	}
	f.nearest.Store(dir, path)
	return path
}

func (f *Finder) at(path string) *Config {
	known, ok := f.configs.Load(path)
	if !ok {
		known, _ = f.configs.LoadOrStore(path, f.read(path))
	}
	return known.(*Config)
}
