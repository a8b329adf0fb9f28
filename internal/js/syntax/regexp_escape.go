package syntax

import (
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// In this file, start is the offset of a backslash that has been read.

// atomEscape reads an escape outside a class, and reports whether a quantifier may follow.
func (c *regExpChecker) atomEscape(start int) (repeatable bool) {
	switch next := c.peek(); {
	case next == 'b' || next == 'B':
		c.at++
		return false
	case next >= '1' && next <= '9':
		// Annex B reads a number that no group has as octal, or as its digits.
		if number, _ := c.number(); c.unicode && number > c.highest.number {
			c.highest = numberedReference{start, number}
		}
	case next == 'k' && c.named:
		if !c.eat("k<") {
			c.fail(start, `\k must be followed by a group's <name>`)
		}
		c.namedUses = append(c.namedUses, namedReference{start, c.groupName()})
	case c.atSetEscape():
		c.setEscape(start)
	default:
		c.characterEscape(start)
		c.halfRead = false // outside a class, the rest of the character is skipped like any other text
	}
	return true
}

// atSetEscape reports whether the escape stands for many characters, as \d and \p{L} do.
func (c *regExpChecker) atSetEscape() bool {
	switch c.peek() {
	case 'd', 'D', 's', 'S', 'w', 'W':
		return true
	case 'p', 'P':
		return c.unicode
	}
	return false
}

// setEscape reads such an escape, and reports whether it can match strings of several characters.
func (c *regExpChecker) setEscape(start int) (hasStrings bool) {
	letter := c.peek()
	if c.at++; letter != 'p' && letter != 'P' {
		return false
	}
	property, _, closed := strings.Cut(c.src[c.at:], "}")
	if !closed || !c.eat("{") {
		c.fail(start, `\p and \P must be followed by a {property}`)
	}
	property = property[1:]
	c.at += len(property) + 1
	hasStrings = isStringProperty(property)
	switch {
	case hasStrings && (!c.sets || letter == 'P'):
		c.fail(start, clip(property)+` is a property of strings, which needs \p and the flag v`)
	case !hasStrings && !isCharacterProperty(property):
		c.fail(start, clip(property)+" is not a Unicode property that JavaScript knows")
	}
	return hasStrings
}

// characterEscape reads an escape for one character, and returns that.
func (c *regExpChecker) characterEscape(start int) rune {
	const controls, syntaxCharacters = "fnrtv", `^$\.*+?()[]{}|/`
	next, second := c.peek(), byteAt(c.src, c.at+1)
	switch {
	case strings.IndexByte(controls, next) >= 0:
		c.at++
		return rune("\f\n\r\t\v"[strings.IndexByte(controls, next)])
	case strings.IndexByte(syntaxCharacters, next) >= 0:
		return c.codePoint()
	case next == 'c' && (second|0x20)-'a' < 26:
		c.at += 2
		return rune(second % 32)
	case next == '0' && !isDigit(second):
		c.at++
		return 0
	case next == 'u' && c.unicode:
		c.at++
		if r := c.codePointEscape(); r != noRune {
			return r
		}
	case next == 'x', next == 'u' && second != '{':
		if r, size, _ := escape(c.src, start); size > 0 {
			c.at = start + size
			return r
		}
	}
	if c.unicode {
		c.fail(start, "this escape has no meaning with the flag u or v")
	}
	return c.legacyEscape(start)
}

// legacyEscape reads the escapes that only Annex B has.
func (c *regExpChecker) legacyEscape(start int) rune {
	switch next := c.peek(); {
	case digitValue(next) < 8:
		r, size, _ := escape(c.src, start)
		c.at = start + size
		return r
	case next == 'c':
		return '\\' // and the "c" is a character of its own
	case next == 'k' && c.named:
		c.fail(start, `\k cannot be in a class if a group has a name`)
	case next == 'k':
		c.sawLiteralK = true
	}
	return c.character()
}

// codePointEscape reads what follows \u: {X...}, XXXX, or a surrogate pair. It returns noRune for anything else.
func (c *regExpChecker) codePointEscape() rune {
	const shortForm = len(`\uXXXX`)
	start := c.at - len(`\u`)
	braced := c.peek() == '{'
	r, size := unicodeEscape(c.src, start)
	if size == 0 {
		return noRune
	}
	c.at = start + size
	if !braced && c.sees(`\u`) && !c.sees(`\u{`) {
		low, _ := unicodeEscape(c.src, c.at)
		if pair := utf16.DecodeRune(r, low); pair != utf8.RuneError {
			c.at += shortForm
			return pair
		}
	}
	return r
}

// codePoint reads a character as it is written. It returns noRune at the end of the pattern.
func (c *regExpChecker) codePoint() rune {
	if surrogate := surrogateAt(c.src, c.at); surrogate != 0 {
		c.at += 3
		return surrogate
	}
	r, size := utf8.DecodeRuneInString(c.src[c.at:])
	if c.at += size; size == 0 {
		return noRune
	}
	return r
}

// character is codePoint, but goes by UTF-16 code units unless the flag u or v is set. So the
// range in /[😀-😂]/ runs backwards, from the second half of one to the first half of the other.
func (c *regExpChecker) character() rune {
	start := c.at
	r := c.codePoint()
	if c.unicode || utf16.RuneLen(r) < 2 {
		return r
	}
	high, low := utf16.EncodeRune(r)
	if c.halfRead = !c.halfRead; c.halfRead {
		c.at = start
		return high
	}
	return low
}
