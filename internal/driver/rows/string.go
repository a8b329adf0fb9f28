package rows

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/base/textfile"
)

// unescaped maps the letter after a backslash to the byte that it stands for.
var unescaped = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// string reads a string, and copies it only if it has escapes.
func (s *scanner) string() string {
	raw := s.rawString()
	if bytes.IndexByte(raw, '\\') >= 0 {
		raw = unescape(bytes.Clone(raw))
	}
	return view(raw)
}

// rawString checks the string that starts here and returns what is between its quotes.
func (s *scanner) rawString() []byte {
	text, start := s.text, s.pos+1
	for i := skipPlain(text, start); i < len(text); i = skipPlain(text, i) {
		switch c := text[i]; {
		case c == '"':
			s.pos = i + 1
			return text[start:i:i]
		case c == '\\' && i+1 < len(text) && unescaped[text[i+1]] != 0:
			i += 2
		case c == '\\':
			if _, ok := codeUnit(text[i:]); !ok {
				s.badEscape(i)
				return nil
			}
			i += len(`\u0000`)
		case c == '\n' || c == '\r':
			s.fail(i, "invalid JSON: the line ends inside a string; it was cut short or wrapped")
			return nil
		case c < ' ':
			s.fail(i, "invalid JSON: the control character U+%04X must be escaped in a string", c)
			return nil
		default:
			i++
		}
	}
	s.pos = len(text)
	s.expected("the end of a string")
	return nil
}

func (s *scanner) badEscape(at int) {
	s.pos = at + 1
	if !s.acceptOneOf("u") {
		s.expected(`one of "\/bfnrtu after a backslash`)
		return
	}
	for s.acceptOneOf("0123456789abcdefABCDEF") {
	}
	s.expected(`four hexadecimal digits after \u`)
}

// These constants repeat a byte across a word, to look at eight bytes at once.
const (
	eachByte = 0x0101010101010101
	lowBits  = 0x7F * eachByte
	highBits = 0x80 * eachByte
)

// nonZero sets the high bit of each byte of word that is not zero. The other bits mean nothing.
func nonZero(word uint64) uint64 { return word&lowBits + lowBits | word }

// skipPlain returns the offset of the next quote, control character or escape, or one near the end of
// text. It passes over \n, which is most of the escapes in source code, because stopping is what costs.
func skipPlain(text []byte, i int) int {
	for ; i+9 <= len(text); i += 8 {
		window := text[i : i+9]
		word, following := binary.LittleEndian.Uint64(window), binary.LittleEndian.Uint64(window[1:])
		// Flipping bit 1 puts the quote, 0x22, just above the control characters.
		quoteOrControl := ^((word^0x02*eachByte)&lowBits + (0x80-0x21)*eachByte | word)
		escape := ^nonZero(word^'\\'*eachByte) & nonZero(following^'n'*eachByte)
		if stops := (quoteOrControl | escape) & highBits; stops != 0 {
			return i + bits.TrailingZeros64(stops)/8
		}
	}
	return i
}

// codeUnit reads the \u escape at the start of text.
func codeUnit(text []byte) (unit rune, ok bool) {
	if len(text) < len(`\u0000`) || text[0] != '\\' || text[1] != 'u' {
		return 0, false
	}
	value, err := strconv.ParseUint(view(text[2:6]), 16, 16)
	return rune(value), err == nil
}

// unescape decodes in place what rawString returned. No escape is shorter than what it stands for.
func unescape(raw []byte) []byte {
	from := bytes.IndexByte(raw, '\\')
	if from < 0 {
		return raw
	}
	to := from
	for from < len(raw) {
		if c := unescaped[raw[from+1]]; c != 0 {
			raw[to] = c
			from, to = from+2, to+1
		} else {
			r, _ := codeUnit(raw[from:])
			from += len(`\u0000`)
			if utf16.IsSurrogate(r) {
				low, _ := codeUnit(raw[from:])
				if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
					r, from = pair, from+len(`\u0000`)
				}
			}
			to = len(textfile.AppendRune(raw[:to], r))
		}
		from, to = movePlain(raw, from, to)
	}
	return raw[:to]
}

// movePlain moves the bytes before the next backslash down, and returns both offsets after them.
func movePlain(raw []byte, from, to int) (int, int) {
	// Lines are short, so words beat calls of IndexByte and copy. A word is written whole, which needs
	// a gap of its size to spare the bytes that are yet to be read.
	for from-to >= 8 && from+8 <= len(raw) {
		word := binary.LittleEndian.Uint64(raw[from : from+8])
		binary.LittleEndian.PutUint64(raw[to:to+8], word)
		if backslashes := ^nonZero(word^'\\'*eachByte) & highBits; backslashes != 0 {
			plain := bits.TrailingZeros64(backslashes) / 8
			return from + plain, to + plain
		}
		from, to = from+8, to+8
	}
	plain := bytes.IndexByte(raw[from:], '\\')
	if plain < 0 {
		plain = len(raw) - from
	}
	copy(raw[to:], raw[from:from+plain])
	return from + plain, to + plain
}
