package syntax

import (
	"math"
	"sort"
	"strings"
)

// regExp reads on from a "/" or "/=" token.
func (p *Parser) regExp() Ref {
	start := int(p.tok.start)
	flags := regExpEnd(p.src, start)
	if flags < 0 {
		p.fail(p.tok.start, "unterminated regular expression")
	}
	i := flags
	for ; isWordByte[byteAt(p.src, i)]; i++ {
		c, earlier := p.src[i], p.src[flags:i]
		if strings.IndexByte("dgimsuvy", c) < 0 || strings.IndexByte(earlier, c) >= 0 {
			p.failf(int32(i), "invalid regular expression flag %q", string(c))
		}
		if (c == 'u' || c == 'v') && strings.ContainsAny(earlier, "uv") {
			p.fail(int32(i), `the regular expression flags "u" and "v" cannot be used together`)
		}
	}
	checkRegExp(p.src[:flags-1], start+1, p.src[flags:i])
	p.tok.end = int32(i)
	return p.leaf(RegExp)
}

// regExpEnd returns the offset after the closing "/" of the regular expression at start, or -1.
func regExpEnd(s string, start int) int {
	inClass := false
	for i := start + 1; i < len(s) && !isLineBreak(s, i); i++ {
		switch s[i] {
		case '\\':
			if i+1 < len(s) && !isLineBreak(s, i+1) {
				i++
			}
		case '[':
			inClass = true
		case ']':
			inClass = false
		case '/':
			if !inClass {
				return i + 1
			}
		}
	}
	return -1
}

// regExpMode is the grammar that a pattern is read by.
type regExpMode struct {
	unicode bool // the flag u or v. Without them, Annex B makes most stray syntax literal
	sets    bool // the flag v
	named   bool // \k refers to a group
}

// regExpChecker reads a pattern once, builds nothing, and panics with an *Error at the first fault.
type regExpChecker struct {
	regExpMode
	src string // ends where the pattern does
	at  int
	// halfRead says that a class has taken the first of the two code units of the character at "at".
	halfRead bool

	captures     int
	highest      numberedReference
	groupNames   map[string]int // where each name was last declared
	namedUses    []namedReference
	sawLiteralK  bool // \k was read as the letter
	classesAbove int
}

type numberedReference struct{ at, number int }

type namedReference struct {
	at   int
	name string
}

// openGroup is a group whose ")" is yet to come, or the whole pattern.
type openGroup struct {
	start       int
	alternative int // where its latest alternative starts
	repeatable  bool
}

// checkRegExp checks the pattern src[start:] against ECMA-262 with Annex B.
func checkRegExp(src string, start int, flags string) {
	sets := strings.IndexByte(flags, 'v') >= 0
	unicode := sets || strings.IndexByte(flags, 'u') >= 0
	c := regExpChecker{regExpMode: regExpMode{unicode: unicode, sets: sets, named: unicode}, src: src, at: start}
	c.pattern()
	// A named group anywhere changes what \k means, also before it: /\k<a>(?<a>.)/
	if c.sawLiteralK && c.groupNames != nil {
		c = regExpChecker{regExpMode: regExpMode{named: true}, src: src, at: start}
		c.pattern()
	}
}

func (c *regExpChecker) fail(at int, cause string) {
	panic(&Error{Offset: at, Text: "invalid regular expression: " + cause})
}

func (c *regExpChecker) peek() byte { return byteAt(c.src, c.at) }

func (c *regExpChecker) sees(text string) bool { return strings.HasPrefix(c.src[c.at:], text) }

func (c *regExpChecker) eat(text string) bool {
	if !c.sees(text) {
		return false
	}
	c.at += len(text)
	return true
}

func (c *regExpChecker) pattern() {
	groups := append(make([]openGroup, 0, 8), openGroup{start: c.at - 1})
	repeatable := false // whether a quantifier may follow
	for c.at < len(c.src) {
		start, innermost := c.at, &groups[len(groups)-1]
		c.at++
		switch next := c.src[start]; next {
		case '|':
			innermost.alternative, repeatable = c.at, false
		case '^', '$':
			repeatable = false
		case '(':
			groups, repeatable = append(groups, c.groupHead(start, groups)), false
		case ')':
			if len(groups) == 1 {
				c.fail(start, `this ")" closes no group`)
			}
			groups, repeatable = groups[:len(groups)-1], innermost.repeatable
		case '[':
			c.class(start)
			repeatable = true
		case '\\':
			repeatable = c.atomEscape(start)
		case '*', '+', '?', '{', '}', ']':
			isQuantifier := c.quantifier(start)
			if isQuantifier && !repeatable {
				c.fail(start, clip(c.src[start:c.at])+" has nothing to repeat")
			}
			if !isQuantifier && c.unicode {
				c.fail(start, clip(string(next))+" needs a backslash with the flag u or v")
			}
			repeatable = !isQuantifier
		default:
			repeatable = true
		}
	}
	if len(groups) > 1 {
		c.fail(groups[len(groups)-1].start, `this group lacks its ")"`)
	}
	c.checkReferences()
}

// quantifier reads the rest of the quantifier that begins at start, if one does.
func (c *regExpChecker) quantifier(start int) bool {
	switch c.src[start] {
	case '}', ']':
		return false
	case '{':
		least, found := c.number()
		most, bounded := 0, false
		if c.eat(",") {
			most, bounded = c.number()
		}
		if !found || !c.eat("}") {
			c.at = start + 1
			return false
		}
		if bounded && most < least {
			c.fail(start, "the numbers in "+clip(c.src[start:c.at])+" are out of order")
		}
	}
	c.eat("?")
	return true
}

// number reads decimal digits. As in V8, all numbers beyond 32 bits are equal.
func (c *regExpChecker) number() (value int, found bool) {
	for ; isDigit(c.peek()); c.at++ {
		value, found = int(min(int64(value)*10+int64(c.peek()-'0'), math.MaxInt32)), true
	}
	return value, found
}

// groupHead reads what follows the "(" at start.
func (c *regExpChecker) groupHead(start int, around []openGroup) openGroup {
	group := openGroup{start: start, repeatable: true}
	switch {
	case !c.eat("?"):
		c.captures++
	case c.eat("="), c.eat("!"):
		group.repeatable = !c.unicode
	case c.eat("<="), c.eat("<!"):
		group.repeatable = false
	case c.eat("<"):
		c.captures++
		c.declareGroup(start, c.groupName(), around)
	default:
		c.modifiers(start)
	}
	return group
}

// modifiers reads what follows "(?" in (?:a), (?i:a) and (?i-ms:a).
func (c *regExpChecker) modifiers(groupStart int) {
	first := c.at
	for ; strings.IndexByte("ims-", c.peek()) >= 0; c.at++ {
		if strings.IndexByte(c.src[first:c.at], c.peek()) >= 0 {
			c.fail(c.at, clip(string(c.peek()))+" is among this group's modifiers twice")
		}
	}
	if c.src[first:c.at] == "-" || !c.eat(":") {
		c.fail(groupStart, `"(?" must begin (?:, (?=, (?!, (?<=, (?<!, (?<name> or modifiers such as (?i:`)
	}
}

// groupName reads a name and the ">" after it.
func (c *regExpChecker) groupName() string {
	start := c.at
	var name []rune
	for {
		var r rune
		if c.eat(`\u`) {
			r = c.codePointEscape()
		} else {
			r = c.codePoint()
		}
		if r == '>' && len(name) > 0 { // V8 also accepts \u003e
			return string(name)
		}
		if r == noRune || !mayBeInIdentifier(r, len(name) == 0) {
			c.fail(start, `a group's name must be an identifier, followed by ">"`)
		}
		name = append(name, r)
	}
}

// declareGroup lets two groups share a name only if a "|" keeps them from both matching:
//
//	/(?<year>\d{4})-\d\d|\d\d-(?<year>\d{4})/
func (c *regExpChecker) declareGroup(start int, name string, around []openGroup) {
	if earlier, again := c.groupNames[name]; again {
		aroundBoth := around[sort.Search(len(around), func(i int) bool { return around[i].start >= earlier })-1]
		if earlier >= aroundBoth.alternative {
			c.fail(start, "two groups in one alternative are named "+clip(name))
		}
	}
	if c.groupNames == nil {
		c.groupNames = map[string]int{}
	}
	c.groupNames[name] = start
}

func (c *regExpChecker) checkReferences() {
	if c.highest.number > c.captures {
		c.fail(c.highest.at, "there is no group of this number")
	}
	for _, use := range c.namedUses {
		if _, found := c.groupNames[use.name]; !found {
			c.fail(use.at, "no group is named "+clip(use.name))
		}
	}
}

// IsRegExpLiteral reports whether text is one valid regular expression, with its slashes and flags.
func IsRegExpLiteral(text string) bool {
	tree, err := new(Parser).Parse(text, Options{})
	if err != nil {
		return false
	}
	literal := tree.At(tree.At(tree.At(tree.Root).A).A)
	return literal.Kind == RegExp && int(literal.End-literal.Start) == len(text)
}
