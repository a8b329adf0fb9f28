package remap

import (
	"regexp"
	"strings"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/sourcemap"
)

// browserifyMapFile is the "file" of each map that browser-pack or the globals wrapper makes.
const browserifyMapFile = "generated.js"

// globalsWrapper matches the first line of a module that browserify has given process, Buffer and the like.
var globalsWrapper = regexp.MustCompile(`^\(function \([\w$,]+\)\{(\(function \(\)\{)?\n`)

// lastComment matches a line that is one sourceMappingURL comment.
var lastComment = regexp.MustCompile(`^\s*/[/*][#@]\s+sourceMappingURL=`)

// loadThroughWrapper is load that also finds a map which the globals wrapper has hidden. The wrapper composes
// only inline maps with content. Any other comment it deletes, but its own map still holds the text as it was.
func (l *loader) loadThroughWrapper(source *Source) (*sourcemap.Map, []*file, error) {
	outer, outerFiles, err := l.load(source)
	if outer == nil || outer.File != browserifyMapFile || len(outer.Sources) != 1 || outer.Sources[0].Content == nil {
		return outer, outerFiles, err
	}
	header := globalsWrapper.FindString(source.Text)
	text := strings.TrimRight(*outer.Sources[0].Content, " \t\r\n")
	lastLine := strings.LastIndexByte(text, '\n') + 1
	code := strings.TrimRight(text[:lastLine], " \t\r\n")
	if header == "" || !lastComment.MatchString(text[lastLine:]) || !strings.HasPrefix(source.Text[len(header):], code) ||
		!strings.HasPrefix(strings.TrimSpace(source.Text[len(header)+len(code):]), "}).call(this") {
		return outer, outerFiles, nil
	}

	comment := syntax.Span{Start: int32(len(text) - len(strings.TrimSpace(text[lastLine:]))), End: int32(len(text))}
	inner, innerFiles, err := l.load(&Source{Name: source.Name, Path: source.Path, Text: text, Comment: comment})
	if inner == nil {
		return outer, outerFiles, err
	}
	marks := index(code)
	for i := range inner.Segments {
		if inner.Segments[i].Line > marks[len(marks)-1].line {
			inner.Segments = inner.Segments[:i]
			break
		}
		inner.Segments[i].Line++ // below the header
	}
	return inner, innerFiles, nil
}
