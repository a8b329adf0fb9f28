package remap

import (
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/base/textfile"
)

// position is a line and a UTF-16 column, both from 0.
type position struct{ line, column int32 }

// simple holds the bytes that take one column and end no line.
var simple = func() (table [256]bool) {
	for c := range utf8.RuneSelf {
		table[c] = c != '\n' && c != '\r'
	}
	return table
}()

func endsLine(r rune) bool { return r == '\n' || r == '\r' || r == '\u2028' || r == '\u2029' }

// width returns how many UTF-16 units r takes.
func width(r rune) int32 {
	if r > 0xFFFF {
		return 2
	}
	return 1
}

// A mark is the position of a byte offset.
type mark struct {
	offset int32
	position
}

// marks index a text. There is one at the start and one after each character that is not simple, so that
// from a mark to the next each byte is a column, and no look-up has to scan a long line.
type marks []mark

func index(text string) marks {
	all := make(marks, 1, strings.Count(text, "\n")+8)
	var last mark
	for i := 0; i < len(text); {
		if i += skipPrintable(text[i:]); i == len(text) {
			break
		}
		if simple[text[i]] {
			i++
			continue
		}
		r, size := textfile.DecodeRune(text[i:])
		if endsLine(r) {
			if strings.HasPrefix(text[i:], "\r\n") {
				size = 2
			}
			last.position = position{last.line + 1, 0}
		} else {
			last.column += int32(i) - last.offset + width(r)
		}
		i += size
		last.offset = int32(i)
		all = append(all, last)
	}
	return all
}

// from returns the marks from the one that covers offset.
func (m marks) from(offset int32) marks {
	return m[max(sort.Search(len(m), func(i int) bool { return m[i].offset > offset })-1, 0):]
}

// advance returns the position of offset, and drops the marks before it. Offsets must not go down.
func (m *marks) advance(offset int32) position {
	for len(*m) > 1 && (*m)[1].offset <= offset {
		*m = (*m)[1:]
	}
	at := &(*m)[0]
	return position{at.line, at.column + offset - at.offset}
}

// simpleUntil returns the offset of the next mark, or limit if that comes first.
func (m marks) simpleUntil(limit int32) int32 {
	if len(m) > 1 {
		return min(m[1].offset, limit)
	}
	return limit
}

// lineStarts returns the offset at which each line starts.
func (m marks) lineStarts() []int32 {
	starts := make([]int32, 0, m[len(m)-1].line+1)
	for _, at := range m {
		if at.column == 0 {
			starts = append(starts, at.offset)
		}
	}
	return starts
}
