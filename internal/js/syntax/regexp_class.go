package syntax

import "strings"

// classItem is one member of a class, or an operand of its "&&" or "--".
type classItem struct {
	character  rune // noRune for a set such as \d, which cannot bound a range
	hasStrings bool // it can match several characters at once, as \q{ab} does
}

// class reads the class whose "[" is at start, and reports whether it can match strings.
func (c *regExpChecker) class(start int) (hasStrings bool) {
	negated := c.eat("^")
	if c.sets {
		hasStrings = c.setExpression(start)
	} else {
		c.ranges()
	}
	if !c.eat("]") {
		c.fail(start, `this class lacks its "]"`)
	}
	if negated && hasStrings {
		c.fail(start, "a negated class cannot hold strings")
	}
	return hasStrings
}

func (c *regExpChecker) atClassEnd() bool { return c.at == len(c.src) || c.src[c.at] == ']' }

// ranges reads the inside of a class without the flag v.
func (c *regExpChecker) ranges() {
	for !c.atClassEnd() {
		start := c.at
		from := c.classAtom()
		if c.eat("-") && !c.atClassEnd() {
			c.checkRange(start, from, c.classAtom())
		}
	}
}

func (c *regExpChecker) checkRange(start int, from, to rune) {
	switch {
	case from == noRune || to == noRune:
		if c.unicode { // Annex B reads [\w-.] as three items
			c.fail(start, "a range must lie between two single characters")
		}
	case from > to:
		c.fail(start, "this range is out of order")
	}
}

// classAtom reads one character, or a set for which it returns noRune.
func (c *regExpChecker) classAtom() rune {
	start := c.at
	if !c.eat(`\`) {
		return c.character()
	}
	switch second := byteAt(c.src, c.at+1); {
	case c.atSetEscape():
		c.setEscape(start)
		return noRune
	case c.eat("b"):
		return '\b'
	case c.eat("-"):
		return '-'
	case !c.unicode && c.peek() == 'c' && (isDigit(second) || second == '_'):
		c.at += 2
		return rune(second % 32)
	}
	return c.characterEscape(start)
}

// setExpression reads the inside of a class with the flag v: a union, an intersection or a difference.
func (c *regExpChecker) setExpression(classStart int) (hasStrings bool) {
	if c.atClassEnd() {
		return false
	}
	if c.classesAbove++; c.classesAbove > MaxDepth {
		c.fail(classStart, "the classes are nested too deeply")
	}
	start := c.at
	first := c.setOperand()
	switch {
	case c.sees("&&"):
		hasStrings = c.setOperands("&&") && first.hasStrings
	case c.sees("--"):
		c.setOperands("--")
		hasStrings = first.hasStrings
	default:
		hasStrings = c.setUnion(start, first)
	}
	c.classesAbove--
	return hasStrings
}

const mixedSetOperators = `"&&" and "--" each take single operands and cannot be mixed; put a nested class around the rest`

// setOperands reads the operands after the first, and reports whether all can match strings.
func (c *regExpChecker) setOperands(operator string) (allHaveStrings bool) {
	allHaveStrings = true
	for !c.atClassEnd() {
		if !c.eat(operator) {
			c.fail(c.at, mixedSetOperators)
		}
		if operator == "&&" && c.peek() == '&' {
			c.fail(c.at, `"&" needs a backslash after "&&"`)
		}
		allHaveStrings = c.setOperand().hasStrings && allHaveStrings
	}
	return allHaveStrings
}

// setUnion reads on from the first item of a union, which began at start.
func (c *regExpChecker) setUnion(start int, item classItem) (hasStrings bool) {
	for {
		hasStrings = hasStrings || item.hasStrings
		if !c.sees("--") && c.eat("-") {
			c.checkRange(start, item.character, c.setOperand().character)
		}
		if c.sees("&&") || c.sees("--") {
			c.fail(c.at, mixedSetOperators)
		}
		if c.atClassEnd() {
			return hasStrings
		}
		start = c.at
		item = c.setOperand()
	}
}

func (c *regExpChecker) setOperand() classItem {
	start := c.at
	switch {
	case c.eat("["):
		return classItem{noRune, c.class(start)}
	case c.eat(`\q{`):
		return classItem{noRune, c.setStrings()}
	case c.eat(`\`) && c.atSetEscape():
		return classItem{noRune, c.setEscape(start)}
	}
	c.at = start
	return classItem{character: c.setCharacter()}
}

// setStrings reads the rest of \q{a|bc}, and reports whether any of them is not one character long.
func (c *regExpChecker) setStrings() (hasStrings bool) {
	for {
		length := 0
		for ; c.peek() != '|' && c.peek() != '}'; length++ {
			c.setCharacter()
		}
		hasStrings = hasStrings || length != 1
		if c.codePoint() == '}' {
			return hasStrings
		}
	}
}

func (c *regExpChecker) setCharacter() rune {
	const (
		needEscape        = "()[]{}/-|"
		needEscapeInPairs = "&!#$%*+,.:;<=>?@^`~"
		mayBeEscaped      = "&-!#%,:;<=>@`~"
	)
	start := c.at
	switch next, second := c.peek(), byteAt(c.src, c.at+1); {
	case c.atClassEnd():
		c.fail(start, "a character is missing in this class")
	case strings.IndexByte(needEscape, next) >= 0, next == second && strings.IndexByte(needEscapeInPairs, next) >= 0:
		c.fail(start, clip(string(next))+" needs a backslash here with the flag v")
	case c.eat(`\b`):
		return '\b'
	case c.eat(`\`) && strings.IndexByte(mayBeEscaped, second) < 0:
		return c.characterEscape(start)
	}
	return c.codePoint()
}
