package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

func isDigit(c byte) bool { return c-'0' < 10 }

// digitValue returns the value of a hexadecimal digit, or 16.
func digitValue(c byte) int {
	switch {
	case isDigit(c):
		return int(c - '0')
	case (c|0x20)-'a' < 6:
		return int((c|0x20)-'a') + 10
	}
	return 16
}

// prefixBase returns the base that "0" and c announce, or 0.
func prefixBase(c byte) int {
	switch c | 0x20 {
	case 'x':
		return 16
	case 'o':
		return 8
	case 'b':
		return 2
	}
	return 0
}

func (p *Parser) number(start int, m marks) {
	src, i, kind := p.src, start, tNumber
	decimal, integer := true, true
	second := byteAt(src, i+1)
	switch {
	case src[i] == '0' && prefixBase(second) != 0:
		i, decimal = p.digits(i+2, prefixBase(second)), false
	case src[i] == '0' && isDigit(second):
		for isDigit(byteAt(src, i)) {
			i++
		}
		m |= legacyOctal
		decimal, integer = strings.ContainsAny(src[start:i], "89"), false // 08.5 is a number and 07.5 is not
	case src[i] == '0':
		i++
	case src[i] != '.':
		i = p.digits(i, 10)
	}
	if decimal && byteAt(src, i) == '.' {
		if i, integer = i+1, false; isDigit(byteAt(src, i)) {
			i = p.digits(i, 10)
		}
	}
	if decimal && byteAt(src, i)|0x20 == 'e' {
		if i++; byteAt(src, i) == '+' || byteAt(src, i) == '-' {
			i++
		}
		i, integer = p.digits(i, 10), false
	}
	if integer && byteAt(src, i) == 'n' {
		i, kind = i+1, tBigInt
	}
	if c := byteAt(src, i); isWordByte[c] || c == '\\' {
		p.failf(int32(i), "unexpected %q directly after a number", string(c))
	}
	p.setToken(kind, OpNone, m, start, i)
}

// digits skips one or more digits, with single underscores between them.
func (p *Parser) digits(i, base int) int {
	src := p.src
	for {
		start := i
		for digitValue(byteAt(src, i)) < base {
			i++
		}
		if i == start {
			p.fail(int32(i), "invalid number: a digit is missing")
		}
		if byteAt(src, i) != '_' {
			return i
		}
		i++
	}
}

func (p *Parser) stringLiteral(start int, m marks) {
	src := p.src
	for i := start + 1; i < len(src); {
		i = stringStop(src, i, src[start])
		switch byteAt(src, i) {
		case src[start]:
			p.setToken(tString, OpNone, m, start, i+1)
			return
		case '\\':
			_, size, legacy := escape(src, i)
			if size == 0 {
				p.fail(int32(i), "invalid escape in a string")
			}
			if legacy {
				m |= legacyOctal
			}
			i += size
		case '\n', '\r':
			i = len(src)
		default:
			i++
		}
	}
	p.fail(int32(start), "unterminated string")
}

// noRune is the value of an escape that adds nothing of its own: a line continuation, or a
// backslash before text outside ASCII.
const noRune rune = -1

// escape decodes the escape whose backslash is at i. Its size is 0 if it is malformed.
func escape(s string, i int) (r rune, size int, legacy bool) {
	c := byteAt(s, i+1)
	switch {
	case i+1 == len(s):
		return noRune, 1, false
	case c == 'u':
		r, size = unicodeEscape(s, i)
		return r, size, false
	case c == 'x':
		if r, n := hexDigits(s, i+2, 2); n == 2 {
			return r, 4, false
		}
		return 0, 0, false
	case c == '\r' && byteAt(s, i+2) == '\n':
		return noRune, 3, false
	case c == '\r' || c == '\n':
		return noRune, 2, false
	case isLineSeparator(s, i+1):
		return noRune, 4, false
	case c >= utf8.RuneSelf:
		return noRune, 1, false
	case c == '0' && !isDigit(byteAt(s, i+2)):
		return 0, 2, false
	case digitValue(c) < 8:
		for size = 1; size < 4 && r < 0o40 && digitValue(byteAt(s, i+size)) < 8; size++ {
			r = r*8 + rune(s[i+size]-'0')
		}
		return r, size, true
	}
	if n := strings.IndexByte("nrtbfv", c); n >= 0 {
		c = "\n\r\t\b\f\v"[n]
	}
	return rune(c), 2, isDigit(c)
}

// unicodeEscape decodes \uXXXX or \u{X...} at i. Its size is 0 if neither is there.
func unicodeEscape(s string, i int) (r rune, size int) {
	switch {
	case byteAt(s, i+1) != 'u':
	case byteAt(s, i+2) == '{':
		if r, n := hexDigits(s, i+3, len(s)); n > 0 && r <= unicode.MaxRune && byteAt(s, i+3+n) == '}' {
			return r, n + 4
		}
	default:
		if r, n := hexDigits(s, i+2, 4); n == 4 {
			return r, 6
		}
	}
	return 0, 0
}

func hexDigits(s string, i, limit int) (value rune, count int) {
	for ; count < limit && value <= unicode.MaxRune && digitValue(byteAt(s, i+count)) < 16; count++ {
		value = value<<4 | rune(digitValue(s[i+count]))
	}
	return value, count
}

// template parses from a "`" token. Only a tagged template may hold malformed escapes.
func (p *Parser) template(tagged bool) Ref {
	start := p.tok.start
	var substitutions list
	for p.templateSpan(start, tagged) {
		p.push(&substitutions, p.expression(allowIn))
		if p.tok.kind != tRBrace {
			p.expected(`"}"`)
		}
	}
	return p.add(Template, start, substitutions.head, 0, 0)
}

// templateSpan consumes the text after the current "`" or "}", and reports whether "${" ended it.
func (p *Parser) templateSpan(start int32, tagged bool) bool {
	src := p.src
	for i := int(p.tok.end); i < len(src); i++ {
		switch c := src[i]; {
		case c == '`':
			p.tok.end = int32(i + 1)
			p.next()
			return false
		case c == '$' && byteAt(src, i+1) == '{':
			p.tok.end = int32(i + 2)
			p.next()
			return true
		case c == '\\':
			if _, size, legacy := escape(src, i); !tagged && (size == 0 || legacy) {
				p.fail(int32(i), "invalid escape in a template")
			}
			i++
		}
	}
	p.fail(start, "unterminated template")
	return false
}

// literal consumes a number or a string.
func (p *Parser) literal(kind Kind) Ref {
	if p.tok.marks&legacyOctal == 0 {
		return p.leaf(kind)
	}
	r := p.flag(p.leaf(kind), Legacy)
	if p.is(inStrict) {
		p.failLegacy(r)
	}
	return r
}

func (p *Parser) failLegacy(r Ref) {
	n := p.nodes[r]
	if n.Kind == Number {
		p.fail(n.Start, "a number with a leading zero is not allowed in strict mode; write octal as 0o17")
	}
	p.fail(n.Start, `octal escapes, \8 and \9 are not allowed in strict mode`)
}
