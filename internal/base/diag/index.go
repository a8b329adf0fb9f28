package diag

import (
	"strings"
	"unicode/utf8"
)

// stride is the distance between the offsets whose positions an Index remembers.
const stride = 512

// Index finds any number of places in one source, in any order, without counting from the start for
// each. It is for one goroutine.
type Index struct {
	source string
	known  []position // of each multiple of stride, as far as anyone has asked
}

type position struct{ line, column, lineStart int }

// NewIndex returns an Index, which does no work until it is asked.
func NewIndex(source string) *Index { return &Index{source: source} }

// Position returns the line and UTF-16 column of offset, both from 1, and the offset of the line's start.
func Position(source string, offset int) (line, column, lineStart int) {
	p := position{1, 1, 0}.advance(source, 0, offset)
	return p.line, p.column, p.lineStart
}

// Position is the function [Position] for the source of x.
func (x *Index) Position(offset int) (line, column, lineStart int) {
	if x.known == nil {
		x.known = []position{{1, 1, 0}}
	}
	block := offset / stride
	for last := len(x.known) - 1; last < block; last++ {
		x.known = append(x.known, x.known[last].advance(x.source, last*stride, (last+1)*stride))
	}
	p := x.known[block].advance(x.source, block*stride, offset)
	return p.line, p.column, p.lineStart
}

// advance returns the position of the offset to, given that p is that of from.
func (p position) advance(source string, from, to int) position {
	// Where "\n" is the only line break, whole lines can be counted at once. U+2028 and U+2029 start with this byte.
	if text := source[max(from-2, 0):to]; strings.IndexByte(text, '\r') < 0 && strings.IndexByte(text, 0xE2) < 0 {
		if lines := strings.Count(source[from:to], "\n"); lines > 0 {
			from = strings.LastIndexByte(source[:to], '\n') + 1
			p = position{p.line + lines, 1, from}
		}
	}
	for i := from; i < to; i++ {
		c := source[i]
		separator := c >= 0xA8 && i >= 2 && (source[i-2:i+1] == "\u2028" || source[i-2:i+1] == "\u2029")
		switch {
		case c == '\r' && i+1 < len(source) && source[i+1] == '\n':
		case c == '\n' || c == '\r' || separator:
			p = position{p.line + 1, 1, i + 1}
		case c >= 0xF0:
			p.column += 2
		case utf8.RuneStart(c):
			p.column++
		}
	}
	return p
}
