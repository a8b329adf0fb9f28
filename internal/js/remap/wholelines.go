package remap

import (
	"strings"

	"github.com/packflat/packflat/sourcemap"
)

// The maps of browser-pack and of browserify's globals wrapper have one segment for each line. This file
// gets the columns back, by comparing such a line with the original's.

// originalOfLine returns the file that input segment i maps a whole line to, if its content is known.
func (o *indexedSource) originalOfLine(i int) *file {
	segments := o.input.Segments
	s := &segments[i]
	if s.Column != 0 || s.SourceColumn != 0 || s.Source == sourcemap.None || i+1 < len(segments) && segments[i+1].Line == s.Line {
		return nil
	}
	if f := o.files[s.Source]; f != nil && f.content != nil {
		return f
	}
	return nil
}

// compareLines fills o.verbatim.
func (o *indexedSource) compareLines() {
	var starts []int32
	for i, s := range o.input.Segments {
		f := o.originalOfLine(i)
		if f == nil {
			continue
		}
		if starts == nil {
			starts, o.verbatim = o.marks.lineStarts(), make([]int32, len(o.input.Segments))
		}
		if f.starts == nil {
			f.starts = index(*f.content).lineStarts()
		}
		line, ok := lineOf(o.Text, starts, s.Line)
		if original, found := lineOf(*f.content, f.starts, s.SourceLine); ok && found {
			o.verbatim[i] = starts[s.Line] + int32(commonPrefix(line, original))
		}
	}
}

// lineOf returns line n of text, with its line break.
func lineOf(text string, starts []int32, n int32) (line string, ok bool) {
	switch {
	case int(n) >= len(starts):
		return "", false
	case int(n) == len(starts)-1:
		return text[starts[n]:], true
	}
	return text[starts[n]:starts[n+1]], true
}

func commonPrefix(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// recountLines mends a map from browserify's tools, which end lines at "\n" alone: after a lone CR or a
// U+2028, even in a string, their line numbers lag behind an engine's.
func (o *indexedSource) recountLines() {
	if o.input.File != browserifyMapFile || int(o.marks[len(o.marks)-1].line) == strings.Count(o.Text, "\n") {
		return
	}
	generated := engineLines(o.Text, o.marks)
	originals := map[*file][]int32{}
	var mended []sourcemap.Segment
	for i, s := range o.input.Segments {
		f := o.originalOfLine(i)
		if f == nil {
			return // it holds the map of a transform, whose way of counting is unknown
		}
		if originals[f] == nil {
			originals[f] = engineLines(*f.content, index(*f.content))
		}
		if int(s.Line) >= len(generated)-1 || int(s.SourceLine) >= len(originals[f])-1 {
			continue
		}
		end := generated[s.Line+1]
		for s.Line, s.SourceLine = generated[s.Line], originals[f][s.SourceLine]; s.Line < end; s.Line++ {
			mended = append(mended, s)
			s.SourceLine++
		}
	}
	o.input.Segments = mended
}

// engineLines returns an engine's number for each line of text that "\n" starts, then the count of lines.
func engineLines(text string, all marks) []int32 {
	lines := []int32{0}
	for _, at := range all[1:] {
		if text[at.offset-1] == '\n' {
			lines = append(lines, at.line)
		}
	}
	return append(lines, all[len(all)-1].line+1)
}
