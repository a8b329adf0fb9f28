package exportnames

import (
	"iter"
	"regexp"
	"strings"
	"sync"
)

// Lexed is what Node.js's lexer finds in one CommonJS text. Node.js reads those names as soon as the
// module has run, and never any other. This search does not skip comments and strings, so it may find more.
type Lexed struct {
	// Assigned names hold plain values. Defined ones may be getters, and need not be enumerable.
	Assigned, Defined []string
	// Replacements are the specifiers in module.exports = require('a'). Copied are those whose names a
	// helper passes on, as compilers write export * from 'a'.
	Replacements, Copied []string
}

// pattern compiles an expression in which a space stands for any white space and comments, NAME for an
// identifier and TEXT for a string. It matches at the start of a text.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile("^(?:" + strings.NewReplacer(
			" ", `(?:\s|/\*(?:[^*]|\*+[^*/])*\*+/|//.*\n)*`, "NAME", `[\w$\x{80}-\x{10FFFF}]+`, "TEXT", `(?:'[^'\\\n]*'|"[^"\\\n]*")`,
		).Replace(expression) + ")")
	})
}

var (
	assignment  = pattern(`exports (?:\. (NAME)|\[ (TEXT) \]) =`)
	replacement = pattern(`exports = require \( (TEXT) \)`)
	literal     = pattern(`exports = \{`)
	literalKey  = pattern(` (?:\.\.\.require \( (TEXT) \)|\.\.\.NAME|(NAME|TEXT)(?: : NAME)?) (,?)`)
	// The lexer accepts only a getter that does no more than read a variable, or a key of one.
	definition = pattern(`defineProperty \( (?:module \. )?exports , (TEXT) , \{ (?:enumerable : true , )?` +
		`(?:value|get(?: : function (?:NAME)?)? \( \) \{ return NAME(?: \. NAME| \[ TEXT \])? ;? \} ,? \})`)
	starHelper     = pattern(`__export(?:Star)? \( require \( (TEXT) \)`)
	requireIntoVar = pattern(`var (NAME) = (?:_interopRequireWildcard \( )?require \( (TEXT) \)`)
	keysLoop       = pattern(`keys \( (NAME) \) \. forEach \(`)
)

// Lex searches a text.
func Lex(source string) (s Lexed) {
	for rest := range startingWith(source, "exports") {
		if match := assignment().FindStringSubmatch(rest); match != nil {
			s.Assigned = append(s.Assigned, unquote(match[1]+match[2]))
		} else if match := replacement().FindStringSubmatch(rest); match != nil {
			s.Replacements = append(s.Replacements, unquote(match[1]))
		} else if start := literal().FindString(rest); start != "" {
			s.addLiteral(rest[len(start):], isHint(source[:len(source)-len(rest)]))
		}
	}
	for match := range matches(source, "defineProperty", definition) {
		s.Defined = append(s.Defined, unquote(match[1]))
	}
	for match := range matches(source, "__export", starHelper) {
		s.Copied = append(s.Copied, unquote(match[1]))
	}
	s.addKeyLoops(source)
	return s
}

// isHint reports whether the text ends in the start of what esbuild writes for the lexer's sake, beside
// the getters that it makes:
//
//	0 && (module.exports = { a, b })
func isHint(before string) bool {
	return strings.HasSuffix(strings.TrimRight(strings.TrimSuffix(before, "module."), "( "), "&&")
}

// addLiteral adds the keys of an object literal, as far as the first value that is more than a name.
func (s *Lexed) addLiteral(rest string, areGetters bool) {
	names := &s.Assigned
	if areGetters {
		names = &s.Defined
	}
	for goesOn := true; goesOn; {
		match := literalKey().FindStringSubmatch(rest)
		if match == nil {
			return
		}
		if match[1] != "" {
			s.Copied = append(s.Copied, unquote(match[1]))
		} else if match[2] != "" {
			*names = append(*names, unquote(match[2]))
		}
		rest, goesOn = rest[len(match[0]):], match[3] != ""
	}
}

// addKeyLoops adds Babel's export *:
//
//	var _a = require('a'); Object.keys(_a).forEach(function (key) { ... })
func (s *Lexed) addKeyLoops(source string) {
	looped := map[string]bool{}
	for match := range matches(source, "keys", keysLoop) {
		looped[match[1]] = true
	}
	if len(looped) == 0 {
		return
	}
	for match := range matches(source, "var", requireIntoVar) {
		if looped[match[1]] {
			s.Copied = append(s.Copied, unquote(match[2]))
		}
	}
}

// startingWith yields the rest of a text from each place that has the word.
func startingWith(text, word string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for at := strings.Index(text, word); at >= 0 && yield(text[at:]); at = strings.Index(text, word) {
			text = text[at+len(word):]
		}
	}
}

// matches yields the matches of a pattern that begins with the word. That is far quicker than a free search.
func matches(text, word string, pattern func() *regexp.Regexp) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		for rest := range startingWith(text, word) {
			if match := pattern().FindStringSubmatch(rest); match != nil && !yield(match) {
				return
			}
		}
	}
}

func unquote(key string) string {
	if key[0] == '\'' || key[0] == '"' {
		return key[1 : len(key)-1]
	}
	return key
}
