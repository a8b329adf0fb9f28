// Package sourcemap reads, searches and writes source maps, as ECMA-426 defines them.
//
// A [Map] is a list of segments. Each says that the generated text from one position up to the next
// segment, or to the end of the line, came from one position in a source, or from none. [Parse] reads
// plain maps and index maps into that one form, [Map.Find] looks a position up, and [Map.Encode] writes
// a plain map.
//
// Lines and columns count from 0, and columns are in UTF-16 code units.
package sourcemap

import (
	"cmp"
	"sort"
)

// None is the Source of an unmapped segment, and the Name of a segment without one.
const None = -1

// Map is a decoded source map.
type Map struct {
	File     string // the name of the generated file; may be empty
	Sources  []Source
	Names    []string
	Segments []Segment // in the order of their generated positions
}

// Source is an original file.
type Source struct {
	Name    string  // its URL with the map's sourceRoot in front; empty if the map has null
	Content *string // nil if the map does not hold it
	Ignored bool    // on the ignoreList, so debuggers step over it
}

// Segment ties a position in the generated text to one in a source.
type Segment struct {
	Line, Column             int32 // in the generated text
	Source                   int32 // an index into Map.Sources, or None
	SourceLine, SourceColumn int32
	Name                     int32 // an index into Map.Names, or None
}

// Find returns the segment that covers a generated position: the last on that line that does not start
// after it. It reports false if there is no such segment, or if that segment is unmapped.
func (m *Map) Find(line, column int) (Segment, bool) {
	after := sort.Search(len(m.Segments), func(i int) bool {
		s := &m.Segments[i]
		return int(s.Line) > line || int(s.Line) == line && int(s.Column) > column
	})
	if after > 0 {
		if s := m.Segments[after-1]; int(s.Line) == line && s.Source != None {
			return s, true
		}
	}
	return Segment{Source: None, Name: None}, false
}

func byPosition(a, b Segment) int {
	return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}
