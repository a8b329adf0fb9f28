package remap

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/packflat/packflat/internal/base/parallel"
)

// Cache is the work of one map that the next can reuse: the indexes of unchanged sources, the batches that map
// only those, and the contents as JSON. The zero Cache is empty. What it points to is never changed, so a copy
// can serve another build at the same time.
type Cache struct {
	baseDir  string
	indexed  []*indexedSource // by source
	batches  map[batchKey]*batch
	contents contents
}

// mapRead is what came of reading the map file that a source names.
type mapRead struct {
	address string
	data    []byte
	failure string
}

// batchKey is the place of a batch's last piece, which few batches have in common.
type batchKey struct{ source, start int32 }

func (c *batch) key() batchKey {
	last := &c.pieces[len(c.pieces)-1]
	return batchKey{last.Source, last.Start}
}

// contents holds the JSON for the content of files.
type contents map[*string][]byte

func newCache(l *loader, indexed []*indexedSource, batches []*batch, ready contents) Cache {
	m := Cache{baseDir: l.baseDir, indexed: indexed, batches: make(map[batchKey]*batch, len(batches)), contents: ready}
	for _, c := range batches {
		m.batches[c.key()] = c
	}
	return m
}

// validFor returns m, which may be nil, if its sources were loaded as l would load them, and else an empty Cache.
func (m *Cache) validFor(l *loader) Cache {
	if m == nil || m.baseDir != l.baseDir || (len(m.indexed) == 1) != l.alone {
		return Cache{}
	}
	return *m
}

// HasSources reports whether the last map was made from just these sources, and has used each that can be mapped.
func (m *Cache) HasSources(sources []Source, o Options) bool {
	l := newLoader(o, len(sources) == 1)
	if len(m.validFor(l).indexed) != len(sources) {
		return false
	}
	for i := range sources {
		if sources[i].NoMap != (m.indexed[i] == nil) || !sources[i].NoMap && !m.has(i, &sources[i], l) {
			return false
		}
	}
	return true
}

// index returns the indexed form of source number i.
func (m *Cache) index(i int, source *Source, l *loader) *indexedSource {
	if m.has(i, source, l) {
		return m.indexed[i]
	}
	return newIndexedSource(source, *l)
}

// has reports whether source number i is the same as before. Map files are read again, since they may have changed.
func (m *Cache) has(i int, source *Source, l *loader) bool {
	if i >= len(m.indexed) || m.indexed[i] == nil || !m.indexed[i].isOf(source) {
		return false
	}
	for _, was := range m.indexed[i].reads {
		data, _, err := l.readMap(source, was.address)
		if !bytes.Equal(data, was.data) || fmt.Sprint(err) != was.failure {
			return false
		}
	}
	return true
}

func (o *indexedSource) isOf(other *Source) bool {
	sameFile := o.Name == other.Name && o.Path == other.Path
	sharesTokens := len(o.Tokens) == len(other.Tokens) && (len(o.Tokens) == 0 || &o.Tokens[0] == &other.Tokens[0])
	return sameFile && o.Text == other.Text && o.Comment == other.Comment && (sharesTokens || slices.Equal(o.Tokens, other.Tokens))
}

// encode fills c, from an earlier batch if there is one like it.
func (m *Cache) encode(c *batch, indexed []*indexedSource) {
	earlier, pieces := m.batches[c.key()], c.pieces
	isSame := func(a, b Piece) bool {
		return a == b && (a.Kind == Generated || m.indexed[a.Source] == indexed[a.Source])
	}
	if earlier == nil || earlier.startsAfterCR != c.startsAfterCR || !slices.EqualFunc(earlier.pieces, pieces, isSame) {
		c.encode(indexed)
		return
	}
	*c = *earlier
	c.pieces = pieces // so that the earlier ones can be freed
}

// contentsOf returns the JSON of the contents in a map. For a first map it returns none: most builds
// have no second, and the first writes them straight to their place.
func (m *Cache) contentsOf(whole *joined, o Options) contents {
	if m.indexed == nil || o.OmitContent {
		return nil
	}
	files := whole.files.list
	texts := make([][]byte, len(files))
	parallel.Each(len(files), func(i int) {
		content := files[i].content
		texts[i] = m.contents[content]
		if texts[i] == nil && content != nil {
			texts[i] = appendString(make([]byte, 0, len(*content)+len(*content)/8), *content)
		}
	})
	ready := make(contents, len(files))
	for i, text := range texts {
		ready[files[i].content] = text
	}
	return ready
}
