package esbuild

import (
	"unicode/utf8"

	"github.com/packflat/packflat/internal/js/traced"
	"github.com/packflat/packflat/sourcemap"
)

// readLinks turns the source map of output, which was made from input, into links.
func readLinks(mapJSON []byte, output, input string) ([]traced.Link, error) {
	m, err := sourcemap.Parse(mapJSON)
	if err != nil {
		return nil, err
	}
	to, from := newLines(output), newLines(input)
	links := make([]traced.Link, 0, len(m.Segments))
	for _, s := range m.Segments {
		link := traced.Link{At: to.offset(s.Line, s.Column), From: traced.Nowhere}
		if s.Source != sourcemap.None {
			link.From = from.offset(s.SourceLine, s.SourceColumn)
		}
		if last := len(links) - 1; last >= 0 && links[last].At == link.At {
			links = links[:last] // an expression starts where its statement does, and says more
		}
		links = append(links, link)
	}
	return links, nil
}

// lines turns lines and UTF-16 columns into byte offsets.
type lines struct {
	size    int32
	starts  []int32
	columns map[int32][]int32 // the offset of each column, for the lines that are not ASCII
}

func newLines(text string) *lines {
	l := &lines{size: int32(len(text)), starts: []int32{0}, columns: map[int32][]int32{}}
	isASCII := true
	endLine := func(next int) {
		if line := int32(len(l.starts) - 1); !isASCII {
			l.columns[line] = columnOffsets(text, int(l.starts[line]), next)
		}
		l.starts, isASCII = append(l.starts, int32(next)), true
	}
	for i, r := range text {
		switch {
		case r > '\r' && r < utf8.RuneSelf:
		case r == '\r' && i+1 < len(text) && text[i+1] == '\n':
		case r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029':
			endLine(i + utf8.RuneLen(r))
		case r >= utf8.RuneSelf:
			isASCII = false
		}
	}
	endLine(len(text))
	return l
}

func columnOffsets(text string, start, end int) []int32 {
	offsets := make([]int32, 0, end-start+1)
	for i, r := range text[start:end] {
		offsets = append(offsets, int32(start+i))
		if r > 0xFFFF {
			offsets = append(offsets, int32(start+i))
		}
	}
	return append(offsets, int32(end))
}

func (l *lines) offset(line, column int32) int32 {
	if int(line) >= len(l.starts) {
		return l.size
	}
	if offsets := l.columns[line]; offsets != nil {
		return offsets[min(int(column), len(offsets)-1)]
	}
	return min(l.starts[line]+column, l.size)
}
