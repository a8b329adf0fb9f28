// Package diag turns byte offsets into the places that messages name.
package diag

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Message has the fields of flat.Message, so that one converts to the other.
type Message struct {
	File         string
	Line, Column int
	Text         string
	SourceLine   string
	Caret        int
}

// String returns "file:line:column: text", leaving out what is unknown.
func (m Message) String() string {
	switch {
	case m.Line > 0:
		return fmt.Sprintf("%s:%d:%d: %s", m.File, m.Line, m.Column, m.Text)
	case m.File != "":
		return m.File + ": " + m.Text
	}
	return m.Text
}

// context is how many bytes of a line a message keeps on each side of its place.
const context = 60

// At returns a message about the byte offset in source.
func At(file, source string, offset int, text string) Message {
	offset = min(max(offset, 0), len(source))
	line, column, lineStart := Position(source, offset)
	from, to := max(lineStart, offset-context), min(len(source), offset+context)
	for from < offset && !utf8.RuneStart(source[from]) {
		from++
	}
	for to < len(source) && to > offset && !utf8.RuneStart(source[to]) {
		to--
	}
	if end := strings.IndexAny(source[offset:to], "\r\n\u2028\u2029"); end >= 0 {
		to = offset + end
	}
	return Message{File: file, Line: line, Column: column, Text: text, SourceLine: source[from:to], Caret: offset - from}
}

// Position returns the line and UTF-16 column of offset, both from 1, and the offset of the line's start.
func Position(source string, offset int) (line, column, lineStart int) {
	line, column = 1, 1
	for i := 0; i < offset; i++ {
		c := source[i]
		separator := c >= 0xA8 && i >= 2 && (source[i-2:i+1] == "\u2028" || source[i-2:i+1] == "\u2029")
		switch {
		case c == '\r' && i+1 < len(source) && source[i+1] == '\n':
		case c == '\n' || c == '\r' || separator:
			line, column, lineStart = line+1, 1, i+1
		case c >= 0xF0:
			column += 2
		case utf8.RuneStart(c):
			column++
		}
	}
	return line, column, lineStart
}
