// Package original makes messages about transformed code name the place in the user's file.
package original

import (
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	lookup "github.com/go-sourcemap/sourcemap"

	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/sourcemap"
)

// Places makes messages about one text. It does no work until it is asked, and is for one goroutine.
type Places struct {
	// File is the name of the file that Text was made from.
	File, Text string
	// Map gives the source map of Text, or nil. If it is nil itself, there is none.
	Map func() []byte
	// Source is the text of File, if it is known that Text was made from that alone.
	Source string

	index    *diag.Index
	consumer *lookup.Consumer
	sources  []sourcemap.Source
	lines    map[string][]string // of each original
}

// At returns a message about a byte offset of the text, and whether the map has given its place.
func (p *Places) At(offset int, text string) (message diag.Message, isOriginal bool) {
	if p.index == nil {
		p.index, p.lines = diag.NewIndex(p.Text), map[string][]string{}
		p.readMap()
	}
	here := p.index.At(p.File, offset, text)
	if p.consumer == nil {
		return here, false
	}
	source, _, line, column, found := p.consumer.Source(here.Line, here.Column-1)
	if !found {
		return here, false
	}
	there := diag.Message{File: p.nameOf(source), Line: line, Column: column + 1, Text: text}
	if lines := p.linesOf(source); line <= len(lines) {
		// browserify maps whole lines. Where a line is unchanged, so is the column.
		if _, _, start := p.index.Position(min(max(offset, 0), len(p.Text))); isLineAt(p.Text[start:], lines[line-1]) {
			there.Column = here.Column
		}
		excerpt := diag.At("", lines[line-1], byteOffset(lines[line-1], there.Column-1), "")
		there.SourceLine, there.Caret = excerpt.SourceLine, excerpt.Caret
	}
	return there, true
}

// readMap leaves the consumer nil for a map that is broken. The library takes that on trust, and does
// not know unmapped segments, so it gets the map as package sourcemap has checked and rewritten it.
func (p *Places) readMap() {
	if p.Map == nil {
		return
	}
	m, err := sourcemap.Parse(p.Map())
	if err != nil {
		return
	}
	p.sources = m.Sources
	m.Sources = make([]sourcemap.Source, len(p.sources))
	for i := range m.Sources {
		m.Sources[i].Name = strconv.Itoa(i)
	}
	m.Segments = slices.DeleteFunc(m.Segments, func(s sourcemap.Segment) bool { return s.Source == sourcemap.None })
	if data, err := m.Encode(); err == nil {
		p.consumer, _ = lookup.Parse("", data)
	}
}

func (p *Places) sourceAt(index string) sourcemap.Source {
	i, _ := strconv.Atoi(index)
	return p.sources[i]
}

// nameOf returns what to call a source of the map. A transform names its input from whichever folder
// it takes for the root, or calls it "<stdin>" or "unknown".
func (p *Places) nameOf(index string) string {
	name := strings.ReplaceAll(p.sourceAt(index).Name, `\`, "/")
	isItself := path.Base(name) == path.Base(p.File) || len(p.sources) == 1 && (p.Source != "" || path.Ext(name) == "")
	switch {
	case isItself:
		return p.File
	case strings.Contains(name, "://") || filepath.IsAbs(name):
		return name
	}
	return path.Join(path.Dir(p.File), name)
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n", "\u2028", "\n", "\u2029", "\n")

func (p *Places) linesOf(index string) []string {
	lines, known := p.lines[index]
	if !known {
		if content := p.sourceAt(index).Content; content != nil {
			lines = strings.Split(lineEnds.Replace(*content), "\n")
		} else if p.Source != "" && p.nameOf(index) == p.File {
			lines = strings.Split(lineEnds.Replace(p.Source), "\n")
		}
		p.lines[index] = lines
	}
	return lines
}

func isLineAt(text, line string) bool {
	rest, starts := strings.CutPrefix(text, line)
	return starts && (rest == "" || rest[0] == '\n' || rest[0] == '\r')
}

// byteOffset returns that of a UTF-16 column.
func byteOffset(line string, column int) int {
	for i, r := range line {
		if column <= 0 {
			return i
		}
		column -= utf16.RuneLen(r)
	}
	return len(line)
}
