// Package textfile turns the bytes of a file into UTF-8, however an editor or a shell saved it.
//
// A byte-order mark is dropped. UTF-16, which PowerShell's ">" writes, is recognised with or without
// one, and its lone surrogates become three bytes each, as in WTF-8. Anything else is UTF-8, in which
// stray bytes become U+FFFD just as they do in Node.js. Line ends are left alone.
package textfile

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/unicode"
)

// Decode returns the text of data. Clean UTF-8 is not copied, so data must not change afterwards.
func Decode(data []byte) string {
	text := DecodeBytes(data)
	return unsafe.String(unsafe.SliceData(text), len(text))
}

// DecodeBytes is Decode for callers that edit the text in place. The result may be a part of data.
func DecodeBytes(data []byte) []byte {
	if order := utf16Order(data); order != nil {
		data = fromUTF16(data, order)
	} else if !utf8.Valid(data) {
		// Unlike bytes.ToValidUTF8, this gives as many U+FFFD as the WHATWG decoder does. It never fails.
		data, _ = unicode.UTF8.NewDecoder().Bytes(data)
	}
	return bytes.TrimPrefix(data, []byte("\uFEFF"))
}

// StrayWarning is what to say about the place that FirstStray finds.
const StrayWarning = "bytes that are not UTF-8 were read as U+FFFD, first here; save the input as UTF-8"

// DecodeChecked is Decode and FirstStray together, and reads clean text only once.
func DecodeChecked(data []byte) (text string, firstStray int) {
	decoded := DecodeBytes(data)
	text = unsafe.String(unsafe.SliceData(decoded), len(decoded))
	if !WasCopied(data, decoded) {
		return text, -1
	}
	return text, FirstStray(data)
}

// WasCopied reports whether DecodeBytes had to make text anew. If not, data was clean UTF-8.
func WasCopied(data, text []byte) bool {
	return len(text) > 0 && &text[len(text)-1] != &data[len(data)-1]
}

// FirstStray returns the offset, in the decoded text, of the first U+FFFD that stands for bytes that
// are not UTF-8, or -1 if there is none.
func FirstStray(data []byte) int {
	if utf16Order(data) != nil || utf8.Valid(data) {
		return -1
	}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	for offset := 0; ; {
		r, size := utf8.DecodeRune(data[offset:])
		if r == utf8.RuneError && size == 1 {
			return offset
		}
		offset += size
	}
}

// utf16Order returns the byte order of data, or nil if it is not UTF-16.
func utf16Order(data []byte) binary.ByteOrder {
	if len(data) < 2 {
		return nil
	}
	sample := data[:min(len(data), 512)]
	if mayBeMark := data[0] >= 0xFE; !mayBeMark && bytes.IndexByte(sample, 0) < 0 {
		return nil
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		// In UTF-8 a program can have a NUL among its first two bytes only after an opening quote.
		first := order.Uint16(sample)
		if first == 0xFEFF || isASCII(first) && first != '"' && first != '\'' && first != '`' {
			return order
		}
	}
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		ascii := 0
		for i := 0; i+1 < len(sample); i += 2 {
			if isASCII(order.Uint16(sample[i:])) {
				ascii++
			}
		}
		if ascii > len(sample)/4 {
			return order
		}
	}
	return nil
}

func isASCII(unit uint16) bool { return 0 < unit && unit < utf8.RuneSelf }

func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	text := make([]byte, 0, len(data)/2+len(data)/16)
	for ; len(data) >= 2; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); pair != utf8.RuneError {
				r, data = pair, data[2:]
			}
		}
		text = AppendRune(text, r)
	}
	if len(data) == 1 {
		text = utf8.AppendRune(text, utf8.RuneError)
	}
	return text
}

// AppendRune is utf8.AppendRune, except that it keeps a surrogate.
func AppendRune(text []byte, r rune) []byte {
	if utf16.IsSurrogate(r) {
		return append(text, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
	}
	return utf8.AppendRune(text, r)
}

// DecodeRune is utf8.DecodeRuneInString, except that it also reads a surrogate.
func DecodeRune(text string) (r rune, size int) {
	if len(text) >= 3 && text[0] == 0xED && text[1]&0xE0 == 0xA0 && text[2]&0xC0 == 0x80 {
		return 0xD000 | rune(text[1]&0x3F)<<6 | rune(text[2]&0x3F), 3
	}
	return utf8.DecodeRuneInString(text)
}
