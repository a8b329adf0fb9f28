package remap

import (
	"sort"

	"github.com/packflat/packflat/sourcemap"
)

// file is an original text: a candidate for the map's "sources".
type file struct {
	name    string // a path from the base folder, unless isURL
	isURL   bool
	content *string
	ignored bool
	starts  []int32 // of its lines; found only if an input map has whole-line segments for it
}

// indexedSource is a source with the tables that trace its offsets to original positions.
type indexedSource struct {
	Source
	problem error // with its input map; the source can be mapped all the same
	reads   []mapRead
	marks   marks
	self    *file // the source as an original; nil if it has an input map

	input *sourcemap.Map
	files []*file // for input.Sources; nil for one that cannot be named
	// verbatim holds, for each input segment that stands for a whole line, the offset up to which that
	// line is the same as the original's. It is 0 for other segments.
	verbatim []int32
}

// place is a position in an original file. The zero place is nowhere.
type place struct {
	file *file
	position
}

// newIndexedSource prepares source, with a copy of the loader in which to note the reads.
func newIndexedSource(source *Source, loader loader) *indexedSource {
	o := &indexedSource{Source: *source, marks: index(source.Text)}
	input, files, err := loader.loadThroughWrapper(&o.Source)
	o.problem, o.reads = err, loader.reads
	if input == nil {
		o.self = &file{name: source.Name, isURL: looksLikeURL(source.Name), content: &o.Text, ignored: isDependency(source.Name)}
		return o
	}
	o.input, o.files = input, files
	o.recountLines()
	o.compareLines()
	return o
}

// tracer follows ascending offsets of a source back to their places.
type tracer struct {
	*indexedSource
	rest marks
	next int // the first input segment after the latest offset
}

func (o *indexedSource) tracerAt(offset int32) tracer {
	t := tracer{indexedSource: o, rest: o.marks.from(offset)}
	if o.input != nil {
		at := t.rest.advance(offset)
		t.next = sort.Search(len(o.input.Segments), func(i int) bool { return startsAfter(&o.input.Segments[i], at) })
	}
	return t
}

func startsAfter(s *sourcemap.Segment, at position) bool {
	return s.Line > at.line || s.Line == at.line && s.Column > at.column
}

// trace returns the place of offset, and the name that the input map gives to what starts there.
func (t *tracer) trace(offset int32) (to place, name string) {
	at := t.rest.advance(offset)
	if t.input == nil {
		return place{t.self, at}, ""
	}
	segments := t.input.Segments
	for t.next < len(segments) && !startsAfter(&segments[t.next], at) {
		t.next++
	}
	if t.next == 0 {
		return place{}, ""
	}
	s := &segments[t.next-1]
	if s.Line != at.line || s.Source == sourcemap.None || t.files[s.Source] == nil {
		return place{}, ""
	}
	to = place{t.files[s.Source], position{s.SourceLine, s.SourceColumn}}
	if s.Column == at.column && s.Name != sourcemap.None {
		name = t.input.Names[s.Name]
	}
	if t.verbatim != nil && offset < t.verbatim[t.next-1] {
		to.column = at.column
	}
	return to, name
}
