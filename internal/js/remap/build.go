// Package remap makes the source map of a bundle from the pieces that its text is made of.
//
// [Build] works in four steps:
//
//  1. Each source that a piece uses is indexed, and its own map is loaded (source.go, load.go).
//  2. The pieces are split into batches, and each batch's mappings are encoded (batch.go). A number that
//     depends on other batches, such as the index of a source or a name, is left as a fixup.
//  3. The batches are joined, which applies the fixups and finds the files and names in use (join.go).
//  4. The JSON is written (json.go).
//
// All but the third run in parallel. The boundaries depend on the pieces alone, so the result is the same on any
// number of cores, and with or without the work of an earlier map (cache.go).
package remap

import (
	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/base/parallel"
)

// Options says how to write a map.
type Options struct {
	File, SourceRoot string // the map's fields of those names
	OmitContent      bool   // leave out sourcesContent
	BaseDir          string // the folder that the names of sources are relative to
	SourcesFrom      string // the folder that their URLs start from; it may be relative to BaseDir
	// ReadFile reads a source's map file. It is never called twice at once. If it is nil, no file is read.
	ReadFile func(path string) ([]byte, error)
	// Cache, if set, gives the work of the last map to this one, and is left holding this one's.
	Cache *Cache
}

// Warning says that a source's own map is of no use, so that the source is mapped to its own text.
type Warning struct {
	Source int // an index into the sources
	Offset int // of the sourceMappingURL comment
	Text   string
}

// batchBytes is about how much of the bundle one task maps.
var batchBytes = debug.Threshold(32 << 10)

// Build returns the source map of the bundle that pieces make up, and at most one warning per source.
func Build(sources []Source, pieces []Piece, o Options) (mapJSON []byte, warnings []Warning) {
	return build(sources, pieces, o, batchBytes)
}

func build(sources []Source, pieces []Piece, o Options, batchSize int) (mapJSON []byte, warnings []Warning) {
	used := make([]bool, len(sources))
	for i := range pieces {
		if p := &pieces[i]; p.Kind != Generated && p.Text != "" {
			used[p.Source] = !sources[p.Source].NoMap
		}
	}

	loader := newLoader(o, len(sources) == 1)
	earlier := o.Cache.validFor(loader)
	indexed := make([]*indexedSource, len(sources))
	parallel.Each(len(sources), func(i int) {
		if used[i] {
			indexed[i] = earlier.index(i, &sources[i], loader)
		}
	})
	for i, source := range indexed {
		if source != nil && source.problem != nil {
			warnings = append(warnings, Warning{i, int(sources[i].Comment.Start), source.problem.Error() + "; the module is mapped to its own text"})
		}
	}

	batches := split(pieces, batchSize)
	parallel.Each(len(batches), func(i int) { earlier.encode(batches[i], indexed) })
	whole := join(batches, newURLMaker(o))
	contents := earlier.contentsOf(whole, o)
	if o.Cache != nil {
		*o.Cache = newCache(loader, indexed, batches, contents)
	}
	return writeJSON(whole, contents, o), warnings
}
