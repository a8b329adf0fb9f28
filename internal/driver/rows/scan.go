package rows

import (
	"bytes"
	"fmt"
	"strconv"
	"unicode/utf8"
	"unsafe"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/js/constant"
)

// MaxDepth is how deeply arrays and objects may nest inside a row.
const MaxDepth = 1000

// scanner checks and walks JSON text without changing it.
//
// Its first fault is final: it records it and jumps to the end of the text, where every loop stops.
// So its methods return no errors, and what they return after a fault means nothing.
type scanner struct {
	name  string
	text  []byte
	pos   int
	depth int
	row   int    // the row being read, from 1; 0 between rows
	rowID string // that row's id, once it is known
	err   error
}

// view returns b as a string without copying it.
func view(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

func (s *scanner) fail(offset int, format string, args ...any) {
	if s.err != nil {
		return
	}
	text := fmt.Sprintf(format, args...)
	if s.rowID != "" {
		text = fmt.Sprintf("row %d (id %.200q): %s", s.row, s.rowID, text)
	} else if s.row > 0 {
		text = fmt.Sprintf("row %d: %s", s.row, text)
	}
	s.err = &flat.Error{Messages: []flat.Message{flat.Message(diag.At(s.name, view(s.text), offset, text))}}
	s.pos = len(s.text)
}

// expected reports that the text at the current position is not what JSON needs there.
func (s *scanner) expected(what string) {
	if s.pos >= len(s.text) {
		s.fail(len(bytes.TrimRight(s.text, " \t\r\n")), "the JSON is cut short: expected %s", what)
		return
	}
	found, _ := utf8.DecodeRune(s.text[s.pos:])
	s.fail(s.pos, "invalid JSON: expected %s but found %q", what, found)
}

// peek skips white space and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.pos < len(s.text); s.pos++ {
		if c := s.text[s.pos]; c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

// accept skips white space, and then c if that is next.
func (s *scanner) accept(c byte) bool {
	if s.peek() != c {
		return false
	}
	s.pos++
	return true
}

// eachRow calls read at the "{" of each row. Rows and arrays of rows may follow each other freely, as
// they do when files are concatenated.
func (s *scanner) eachRow(read func()) {
	count := 0
	row := func() {
		count++
		s.row = count
		if s.peek() == '{' {
			read()
		} else {
			s.wrongType("a row", `an object with "id" and "source"`)
		}
		s.row, s.rowID = 0, ""
	}
	for s.peek(); s.pos < len(s.text); s.peek() {
		switch {
		case s.text[s.pos] == '[':
			s.eachElement(row)
		case s.text[s.pos] == '{':
			row()
		case bytes.HasPrefix(s.text[s.pos:], []byte("\uFEFF")):
			s.pos += len("\uFEFF")
		default:
			s.expected("a row or the end of the input")
		}
	}
}

// eachElement calls read at each element of the array that starts here.
func (s *scanner) eachElement(read func()) { s.list(']', read) }

// eachField calls read at each value of the object that starts here.
func (s *scanner) eachField(read func(key string)) {
	s.list('}', func() {
		if s.peek() != '"' {
			s.expected("a key in double quotes")
			return
		}
		key := s.string()
		if !s.accept(':') {
			s.expected("':'")
			return
		}
		read(key)
	})
}

func (s *scanner) list(closer byte, read func()) {
	if s.depth++; s.depth > MaxDepth {
		s.fail(s.pos, "the JSON is nested more than %d levels deep", MaxDepth)
		return
	}
	s.pos++
	if !s.accept(closer) {
		for read(); s.accept(','); {
			read()
		}
		if !s.accept(closer) {
			s.expected(fmt.Sprintf("',' or '%c'", closer))
		}
	}
	s.depth--
}

// kind is a type of JSON value, named as messages name it.
type kind string

const (
	kindInvalid kind = ""
	kindNull    kind = "null"
	kindFalse   kind = "false"
	kindTrue    kind = "true"
	kindNumber  kind = "a number"
	kindString  kind = "a string"
	kindArray   kind = "an array"
	kindObject  kind = "an object"
)

// next returns the kind of the value that starts here, going by its first byte.
func (s *scanner) next() kind {
	switch c := s.peek(); {
	case c == '"':
		return kindString
	case c == '-' || '0' <= c && c <= '9':
		return kindNumber
	case c == '{':
		return kindObject
	case c == '[':
		return kindArray
	case c == 't':
		return kindTrue
	case c == 'f':
		return kindFalse
	case c == 'n':
		return kindNull
	}
	return kindInvalid
}

// skip checks and passes one value.
func (s *scanner) skip() {
	switch k := s.next(); k {
	case kindString:
		s.rawString()
	case kindNumber:
		s.rawNumber()
	case kindObject:
		s.eachField(func(string) { s.skip() })
	case kindArray:
		s.eachElement(s.skip)
	case kindInvalid:
		s.expected("a value")
	default:
		for _, letter := range []byte(k) {
			if !s.acceptOneOf(string(letter)) {
				s.expected(string(k))
			}
		}
	}
}

// wrongType reports that the value here is of the wrong kind, unless it is not even valid.
func (s *scanner) wrongType(subject, want string) {
	found := s.next()
	start := s.pos
	s.skip()
	s.fail(start, "%s must be %s, not %s", subject, want, found)
}

// acceptOneOf skips the very next byte if it is in set.
func (s *scanner) acceptOneOf(set string) bool {
	for i := 0; i < len(set) && s.pos < len(s.text); i++ {
		if set[i] == s.text[s.pos] {
			s.pos++
			return true
		}
	}
	return false
}

func (s *scanner) digits() {
	start := s.pos
	for s.pos < len(s.text) && s.text[s.pos]-'0' <= 9 {
		s.pos++
	}
	if s.pos == start {
		s.expected("a digit")
	}
}

func (s *scanner) rawNumber() string {
	start := s.pos
	s.acceptOneOf("-")
	if !s.acceptOneOf("0") {
		s.digits()
	}
	if s.acceptOneOf(".") {
		s.digits()
	}
	if s.acceptOneOf("eE") {
		s.acceptOneOf("+-")
		s.digits()
	}
	return view(s.text[start:s.pos])
}

// number reads a number and spells it as JavaScript does, so that 1, 1.0 and 1e0 are one id.
func (s *scanner) number() string {
	raw := s.rawNumber()
	if s.err != nil || IsIndex(raw) {
		return raw
	}
	value, _ := strconv.ParseFloat(raw, 64) // out of range gives an infinity, as in JavaScript
	return constant.OfNumber(value).Key()
}
