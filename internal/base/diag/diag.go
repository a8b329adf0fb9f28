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

// At returns a message about the byte offset in source. For many places in one source, use an [Index].
func At(file, source string, offset int, text string) Message {
	return NewIndex(source).At(file, offset, text)
}

// At returns a message about a byte offset.
func (x *Index) At(file string, offset int, text string) Message {
	source := x.source
	offset = min(max(offset, 0), len(source))
	line, column, lineStart := x.Position(offset)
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
