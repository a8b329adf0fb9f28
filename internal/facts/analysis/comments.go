package analysis

import (
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
)

// editComments removes the shebang and old source map comments, and respells HTML comments, which
// mean something else in an ES module.
func editComments(facts *Module, tree *syntax.Tree) {
	if span := tree.Shebang; span.End > span.Start {
		facts.edit(span.Start, span.End, "")
	}
	for _, span := range tree.MapComments {
		gap := "" // a block comment may be all that separates two tokens, or two lines
		if tree.Source[span.Start+1] == '*' {
			gap = " "
			if lineEnd(tree.Source, span.Start) < span.End {
				gap = "\n"
			}
		}
		facts.edit(span.Start, span.End, gap)
	}
	for _, span := range tree.HTMLComments {
		facts.edit(span.Start, span.Start+2, " //")
	}
}

// trailingComment returns the end of a line comment that follows a statement on its line, or from.
func trailingComment(source string, from, limit int32) int32 {
	i := from
	for i < limit && (source[i] == ' ' || source[i] == '\t') {
		i++
	}
	if strings.HasPrefix(source[i:limit], "//") {
		return lineEnd(source, i)
	}
	return from
}

func lineEnd(source string, from int32) int32 {
	if i := strings.IndexAny(source[from:], "\n\r\u2028\u2029"); i >= 0 {
		return from + int32(i)
	}
	return int32(len(source))
}

// mayContinue reports whether text may begin with a token that both starts and continues an expression.
func mayContinue(text string) bool {
	for {
		switch text = strings.TrimLeft(text, " \t\r\n\v\f"); {
		case text == "":
			return false
		case strings.HasPrefix(text, "//"):
			text = text[lineEnd(text, 0):]
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text[2:], "*/")
		default:
			return strings.IndexByte("([`+-/<", text[0]) >= 0 || text[0] >= 0x80
		}
	}
}
