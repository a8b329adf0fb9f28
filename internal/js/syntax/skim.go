package syntax

import "strings"

// skimAllowance is how many bodies the skimmer may misread before the parser stops using it. Each can cost a
// pass over the rest of the source.
const skimAllowance = 8

// skimmedBody passes over the body of the function that starts at start, if that function opens an
// array and an object follows it: [function(){...},{. It returns 0 if the body must be parsed.
func (p *Parser) skimmedBody(start int32) Ref {
	if p.skimFailures == skimAllowance || p.tok.kind != tLBrace ||
		!strings.HasSuffix(trimRightSpace(p.src[:start]), "[") {
		return 0
	}
	open := p.tok.start
	end := skim(p.src, int(open))
	if end < 0 || !objectFollows(p.src[end:]) {
		p.skimFailures++
		return 0
	}
	p.tok.end = int32(end)
	body := p.leaf(Block)
	p.tree.Skimmed = append(p.tree.Skimmed, body)
	return body
}

func objectFollows(s string) bool {
	const space = " \t\r\n"
	s, comma := strings.CutPrefix(strings.TrimLeft(s, space), ",")
	return comma && strings.HasPrefix(strings.TrimLeft(s, space), "{")
}

func trimRightSpace(s string) string {
	for s != "" && s[len(s)-1] <= ' ' {
		s = s[:len(s)-1]
	}
	return s
}

var stopsSkim = [256]uint8{'{': 1, '}': 1, '"': 1, '\'': 1, '`': 1, '/': 1}

// skim returns the offset after the brace that closes the one at open, or -1. It can be wrong,
// since without the grammar it has to guess whether a "/" divides.
func skim(s string, open int) int {
	depth := 0
	var templates []int // the depth at which each open substitution began
	commentStart, commentEnd := 0, 0
	for i := open; 0 <= i && i < len(s); {
		for ; i+4 <= len(s); i += 4 {
			if w := s[i : i+4]; stopsSkim[w[0]]|stopsSkim[w[1]]|stopsSkim[w[2]]|stopsSkim[w[3]] != 0 {
				break
			}
		}
		for i < len(s) && stopsSkim[s[i]] == 0 {
			i++
		}
		switch c := byteAt(s, i); c {
		case '{':
			depth++
			i++
		case '}', '`':
			if c == '}' {
				if depth--; depth == 0 {
					return i + 1
				}
				if len(templates) == 0 || templates[len(templates)-1] != depth {
					i++
					continue
				}
				templates = templates[:len(templates)-1]
			}
			if i = skimTemplate(s, i+1); i > 0 && s[i-1] == '{' {
				templates = append(templates, depth)
				depth++
			}
		case '"', '\'':
			i = skimString(s, i)
		case '/':
			before := trimRightSpace(s[:i])
			if len(before) <= commentEnd {
				before = s[:commentStart]
			}
			switch next := byteAt(s, i+1); {
			case next == '/':
				i = lineEnd(s, i)
				commentStart, commentEnd = len(before), i
			case next == '*':
				i = blockCommentEnd(s, i)
				commentStart, commentEnd = len(before), i
			case endsOperand(before):
				i++
			default:
				i = regExpEnd(s, i)
			}
		}
	}
	return -1
}

func skimString(s string, start int) int {
	for i := start + 1; i < len(s); i++ {
		i = stringStop(s, i, s[start])
		switch byteAt(s, i) {
		case s[start]:
			return i + 1
		case '\\':
			if i++; strings.HasPrefix(s[i:], "\r\n") {
				i++
			}
		case '\n':
			return -1
		}
	}
	return -1
}

// skimTemplate returns the offset after the next "`" or "${", or -1.
func skimTemplate(s string, i int) int {
	for ; i < len(s); i++ {
		switch c := s[i]; {
		case c == '\\':
			i++
		case c == '`':
			return i + 1
		case c == '$' && byteAt(s, i+1) == '{':
			return i + 2
		}
	}
	return -1
}

// endsOperand guesses whether a "/" after code is a division.
func endsOperand(code string) bool {
	start := len(code)
	for start > 0 && isWordByte[code[start-1]] {
		start--
	}
	switch code[start:] {
	case "":
		last := code[len(code)-1]
		return last >= 0x80 || strings.IndexByte(")]\"'`", last) >= 0 ||
			strings.HasSuffix(code, "++") || strings.HasSuffix(code, "--")
	case "return", "typeof", "case", "in", "instanceof", "void", "delete", "throw", "else", "do", "yield", "await":
		return code[start-1] == '.'
	}
	return true
}
