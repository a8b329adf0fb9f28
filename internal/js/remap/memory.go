package remap

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/packflat/packflat/internal/base/parallel"
)

// Cache is the work of one map that the next can use: the origins of the sources that are still the
// same, the chunks that map only those, and the contents as JSON. The zero Memory holds nothing.
// What it points to is never changed, so a copy can serve another build at the same time.
type Cache struct {
	baseDir  string
	origins  []*origin // by source
	chunks   map[chunkKey]*chunk
	contents contents
}

// mapRead is what came of reading the map file that a source names.
type mapRead struct {
	address string
	data    []byte
	failure string
}

// chunkKey is the place of a chunk's last piece, which few chunks have in common.
type chunkKey struct{ source, start int32 }

func (c *chunk) key() chunkKey {
	last := &c.pieces[len(c.pieces)-1]
	return chunkKey{last.Source, last.Start}
}

// contents holds the JSON for the content of files.
type contents map[*string][]byte

func newMemory(l *loader, origins []*origin, chunks []*chunk, ready contents) Cache {
	m := Cache{baseDir: l.baseDir, origins: origins, chunks: make(map[chunkKey]*chunk, len(chunks)), contents: ready}
	for _, c := range chunks {
		m.chunks[c.key()] = c
	}
	return m
}

// suiting returns m, which may be nil, if its origins were loaded as l would, and else an empty Memory.
func (m *Cache) suiting(l *loader) Cache {
	if m == nil || m.baseDir != l.baseDir || (len(m.origins) == 1) != l.alone {
		return Cache{}
	}
	return *m
}

// origin returns that of the source at an index. Map files are read again, since they may have changed.
func (m *Cache) origin(index int, source *Source, l *loader) *origin {
	if index >= len(m.origins) || m.origins[index] == nil || !m.origins[index].isOf(source) {
		return newOrigin(source, *l)
	}
	for _, was := range m.origins[index].reads {
		data, _, err := l.readMap(source, was.address)
		if !bytes.Equal(data, was.data) || fmt.Sprint(err) != was.failure {
			return newOrigin(source, *l)
		}
	}
	return m.origins[index]
}

func (o *origin) isOf(other *Source) bool {
	sameFile := o.Name == other.Name && o.Path == other.Path
	sharesTokens := len(o.Tokens) == len(other.Tokens) && (len(o.Tokens) == 0 || &o.Tokens[0] == &other.Tokens[0])
	return sameFile && o.Text == other.Text && o.Comment == other.Comment && (sharesTokens || slices.Equal(o.Tokens, other.Tokens))
}

// encode fills c, from an earlier chunk if there is one like it.
func (m *Cache) encode(c *chunk, origins []*origin) {
	earlier, pieces := m.chunks[c.key()], c.pieces
	isSame := func(a, b Piece) bool {
		return a == b && (a.Kind == Generated || m.origins[a.Source] == origins[a.Source])
	}
	if earlier == nil || earlier.startsAfterCR != c.startsAfterCR || !slices.EqualFunc(earlier.pieces, pieces, isSame) {
		c.encode(origins)
		return
	}
	*c = *earlier
	c.pieces = pieces // so that the earlier ones can be freed
}

// contentsOf returns the JSON of the contents in a map. For a first map it returns none: most builds
// have no second, and the first writes them straight to their place.
func (m *Cache) contentsOf(whole *joined, o Options) contents {
	if m.origins == nil || o.OmitContent {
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
