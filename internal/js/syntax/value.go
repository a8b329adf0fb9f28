package syntax

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// StringValue returns the value of a String, or of a Template without substitutions, in WTF-8:
// UTF-8 in which a lone surrogate takes three bytes.
func (t *Tree) StringValue(r Ref) string { return Unquote(t.Text(r)) }

// Unquote is StringValue for the text of a literal.
func Unquote(text string) string { return cook(text[1 : len(text)-1]) }

// IsStringLiteral reports whether text is one valid string literal, with nothing around it.
func IsStringLiteral(text string) bool {
	if endOfString(text, 0) != len(text) {
		return false
	}
	_, err := new(Parser).Parse(text, Options{})
	return err == nil
}

// TemplateValues returns the values of the texts before, between and after the substitutions of a Template.
// It reports false if a comment follows a substitution.
func (t *Tree) TemplateValues(r Ref) (values []string, ok bool) {
	start := int(t.Nodes[r].Start) + 1
	for part := t.Nodes[r].A; part != 0; part = t.Nodes[part].Next {
		values = append(values, cook(t.Source[start:skimTemplate(t.Source, start)-len("${")]))
		rest := strings.TrimLeft(t.Source[t.Nodes[part].End:], " \t\r\n")
		if rest[0] != '}' {
			return nil, false
		}
		start = len(t.Source) - len(rest) + 1
	}
	return append(values, cook(t.Source[start:t.Nodes[r].End-1])), true
}

// cook decodes the text between quotes.
func cook(text string) string {
	if strings.IndexByte(text, '\\') < 0 && strings.IndexByte(text, '\r') < 0 {
		return text
	}
	value := make([]byte, 0, len(text))
	for i := 0; i < len(text); {
		switch c := text[i]; {
		case c == '\\':
			r, size, _ := escape(text, i)
			if r != noRune {
				value = appendWTF8(value, r)
			}
			i += max(size, 1)
		case c == '\r': // a template's line breaks are all "\n"
			if i++; byteAt(text, i) != '\n' {
				value = append(value, '\n')
			}
		case surrogateAt(text, i) != 0:
			value = appendWTF8(value, surrogateAt(text, i))
			i += 3
		default:
			value = append(value, c)
			i++
		}
	}
	return string(value)
}

// surrogateAt returns the surrogate that is encoded at i, or 0.
func surrogateAt(s string, i int) rune {
	if i+2 < len(s) && s[i] == 0xED && s[i+1]&0xE0 == 0xA0 && s[i+2]&0xC0 == 0x80 {
		return 0xD000 | rune(s[i+1]&0x3F)<<6 | rune(s[i+2]&0x3F)
	}
	return 0
}

// appendWTF8 appends r, and joins it to a surrogate before it if the two make a pair.
func appendWTF8(b []byte, r rune) []byte {
	if !utf16.IsSurrogate(r) {
		return utf8.AppendRune(b, r)
	}
	if last := len(b) - 3; last >= 0 {
		if pair := utf16.DecodeRune(surrogateAt(string(b[last:]), 0), r); pair != utf8.RuneError {
			return utf8.AppendRune(b[:last], pair)
		}
	}
	return append(b, 0xED, 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
}

// NumberValue returns the value of a Number.
func (t *Tree) NumberValue(r Ref) float64 { return ParseNumber(t.Text(r)) }

// ParseNumber is NumberValue for the text of a literal.
func ParseNumber(text string) float64 {
	text = strings.ReplaceAll(text, "_", "")
	if len(text) > 1 && text[0] == '0' {
		if base := prefixBase(text[1]); base != 0 {
			return integerValue(text[2:], base)
		}
		if isDigit(text[1]) && !strings.ContainsAny(text, "89") {
			return integerValue(text, 8)
		}
	}
	value, _ := strconv.ParseFloat(text, 64) // out of range gives infinity, as in JavaScript
	return value
}

func integerValue(digits string, base int) float64 {
	if n, err := strconv.ParseUint(digits, base, 53); err == nil {
		return float64(n)
	}
	const overflows = 1100 // this many digits are infinity in any base
	digits = strings.TrimLeft(digits, "0")
	n, _ := new(big.Int).SetString(digits[:min(len(digits), overflows)], base)
	value, _ := new(big.Float).SetInt(n).Float64()
	return value
}

// Quote returns WTF-8 text as a double-quoted literal that is valid ES5 and JSON, and safe inside
// an HTML script element. A byte that is not WTF-8 becomes U+FFFD.
func Quote(s string) string {
	if !needsEscapes(s) {
		return `"` + s + `"`
	}
	out := append(make([]byte, 0, len(s)+2), '"')
	for i := 0; i < len(s); {
		r, size := utf8.DecodeRuneInString(s[i:])
		if surrogate := surrogateAt(s, i); surrogate != 0 {
			r, size = surrogate, 3
		}
		switch short := strings.IndexByte("\"\\\n\r\t", s[i]); {
		case short >= 0:
			out = append(out, '\\', `"\nrt`[short])
		case r < ' ', r == 0x7F, r == '\u2028', r == '\u2029', r == '\uFEFF', r == utf8.RuneError,
			utf16.IsSurrogate(r), r == '<' && confusesHTML(s[i:]):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, s[i:i+size]...)
		}
		i += size
	}
	return string(append(out, '"'))
}

func needsEscapes(s string) bool {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' || c == '<' {
			return true
		}
	}
	return false
}

func confusesHTML(s string) bool {
	const endTag = "</script"
	return strings.HasPrefix(s, "<!--") || len(s) >= len(endTag) && strings.EqualFold(s[:len(endTag)], endTag)
}
