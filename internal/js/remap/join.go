package remap

import (
	"strconv"

	"github.com/cespare/xxhash/v2"

	"github.com/packflat/packflat/internal/base/vlq"
)

// joined is the whole map, before it is written as JSON.
type joined struct {
	mappings []byte
	files    fileTable
	names    []string

	nameIndexes map[string]int32
	// The state at the end of the mappings so far.
	column, start int32 // of the next byte, and of this line's latest segment
	open          bool  // this line has a segment
	source, name  int32
	last          position
}

func join(batches []*batch, urls urlMaker) *joined {
	size := 1
	for _, c := range batches {
		size += len(c.out) + 6*len(c.fixups)
	}
	j := &joined{mappings: make([]byte, 0, size), files: newFileTable(urls), nameIndexes: map[string]int32{}}
	for _, c := range batches {
		j.add(c)
	}
	// Node.js takes an unmapped segment at the very end for a mapped one.
	if j.open {
		j.mappings = append(j.mappings, ';')
	}
	return j
}

func (j *joined) add(c *batch) {
	out, done, placed := j.mappings, int32(0), false
	names := make([]int32, len(c.names))
	for i, name := range c.names {
		names[i] = indexIn(&j.names, j.nameIndexes, name)
	}
	for i := range c.fixups {
		f := &c.fixups[i]
		out, done = append(out, c.out[done:f.at]...), f.at
		switch f.kind {
		case columnFixup:
			if j.open {
				out = append(out, ',')
			}
			out = vlq.Append(out, j.column+f.to.column-j.start)
		case placeFixup:
			if placed {
				j.last = f.from
			}
			source := j.files.indexOf(f.to.file)
			out, j.source, placed = vlq.Append(out, source-j.source), source, true
			out = vlq.Append(out, f.to.line-j.last.line)
			out = vlq.Append(out, f.to.column-j.last.column)
		case nameFixup:
			name := names[f.name]
			out, j.name = vlq.Append(out, name-j.name), name
		}
	}
	j.mappings = append(out, c.out[done:]...)

	if placed {
		j.last = c.last.position
	}
	if c.multiline {
		j.column, j.start, j.open = 0, 0, false
	}
	if c.open {
		j.start, j.open = j.column+c.start, true
	}
	j.column += c.column
}

// indexIn returns the place of a name in a list, to which it adds a new one.
func indexIn(list *[]string, indexes map[string]int32, name string) int32 {
	i, ok := indexes[name]
	if !ok {
		i = int32(len(*list))
		*list, indexes[name] = append(*list, name), i
	}
	return i
}

// fileTable numbers the files in the order of their first use.
type fileTable struct {
	urls    urlMaker
	list    []file // named by their URLs
	indexes map[*file]int32
	byName  map[string]int32
}

func newFileTable(urls urlMaker) fileTable {
	return fileTable{urls: urls, indexes: map[*file]int32{}, byName: map[string]int32{}}
}

func (t *fileTable) indexOf(f *file) int32 {
	i, ok := t.indexes[f]
	if !ok {
		listed := *f
		listed.name = t.urls.of(f)
		i = t.add(listed)
		t.indexes[f] = i
	}
	return i
}

// add lists f, unless the same file is there already. Debuggers tell files apart by name alone, so a
// different text under a name that is taken gets its hash as a query: "stdin?5f3a9c01".
func (t *fileTable) add(f file) int32 {
	i, taken := t.byName[f.name]
	if !taken {
		i = int32(len(t.list))
		t.list, t.byName[f.name] = append(t.list, f), i
		return i
	}
	switch listed := &t.list[i]; {
	case listed.content == nil:
		listed.content = f.content
	case f.content != nil && *f.content != *listed.content:
		f.name += "?" + strconv.FormatUint(xxhash.Sum64String(*f.content)>>32, 16)
		return t.add(f)
	}
	return i
}
