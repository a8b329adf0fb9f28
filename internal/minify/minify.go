// Package minify makes a finished bundle small. esbuild rewrites the syntax, and this package does
// what is around that:
//
//  1. It reads the bundle, to see which syntax and characters the output may have (survey.go).
//  2. It adds guards: text that keeps esbuild from a change that would alter behaviour (guard.go).
//     With them it inlines the constants of the bundle's own scope (constants.go).
//  3. It cuts the bundle's own scope into runs of statements. The shell is what is left around them.
//     Each of these chunks is minified alone, side by side with the others or from the cache, and
//     loses its guards again (cut.go, chunk.go).
//  4. It reads the joined chunks, gives each variable its final name (names.go), and shortens
//     declarations (declarations.go). As names come last, an edit changes no chunk but its own.
//
// [Lower] takes a bundle to older syntax, before any of that (lower.go).
//
// The output is the same on any number of cores, and with or without a cache.
package minify

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/bind"
	"github.com/packflat/packflat/internal/esbuild"
	"github.com/packflat/packflat/internal/parallel"
	"github.com/packflat/packflat/internal/syntax"
	"github.com/packflat/packflat/internal/traced"
)

// TopLevel says who can see the variables at the top of a text.
type TopLevel uint8

// The kinds of top level.
const (
	Global   TopLevel = iota // a script: they are the page's
	CommonJS                 // the body of a function
	Module                   // an ES module
)

// Cache keeps what compute gave for a key and a text.
type Cache interface {
	Memo(key any, text string, compute func() any) any
}

// Options says how to minify or lower.
type Options struct {
	TopLevel  TopLevel
	KeepNames bool // of functions and classes
	Target    esbuild.Target
	Links     bool // say where the output came from
	Cache     Cache
}

// Minify returns code in few bytes. Where esbuild refuses a chunk, that keeps its text, and there is a warning.
func Minify(code string, options Options) (minified traced.Text, warnings []esbuild.Problem) {
	return minify(code, options, usualRunSize)
}

func minify(code string, options Options, runSize int) (traced.Text, []esbuild.Problem) {
	r := readers.Get().(*reader)
	defer readers.Put(r)
	table, problem := r.read(code, options.TopLevel)
	if problem != nil {
		return verbatim(code, 0, options.Links), []esbuild.Problem{*problem}
	}
	marks := newMarkers(code)
	work := chunkMinifier{code: code, markers: marks, cache: options.Cache}
	var found findings
	var chunks cuts
	sideBySide(
		func() { work.guards = findGuards(table, marks, options, true) },
		func() { found = survey(table.Tree) },
		func() { chunks = cut(table, marks, options.TopLevel, runSize) },
		func() { work.gaps = findGaps(table.Tree) },
	)
	work.settings = esbuild.Settings{Target: options.Target, Edition: found.edition, ASCII: found.isASCII, Links: options.Links}
	text, warnings := work.minifyAll(chunks)
	if warnings != nil {
		// With short runs, little more than a statement keeps its text. That text may need any constant.
		work.guards = findGuards(table, marks, options, false)
		text, warnings = work.minifyAll(cut(table, marks, options.TopLevel, min(runSize, smallRunSize, len(code)/64+1)))
	}

	table, problem = r.read(text.Code, options.TopLevel)
	if problem != nil {
		return verbatim(code, 0, options.Links), []esbuild.Problem{blameOutput(*problem, text)}
	}
	speller := respeller{table: table, mayShorten: found.hasShorthand}
	var others []traced.Edit
	sideBySide(
		func() { speller.names = chooseNames(table, marks, options) },
		func() { speller.holders = nameHolders(table.Tree) },
		func() {
			others = shortenDeclarations(table, options.TopLevel)
			if !strings.Contains(code, htmlComment) {
				others = append(others, escapeHTMLComments(table.Tree)...)
			}
			sortEdits(others)
		},
	)
	return withLicences(speller.apply(text, others), found.licences), warnings
}

func sideBySide(tasks ...func()) { parallel.Each(len(tasks), func(i int) { tasks[i]() }) }

func blameOutput(problem esbuild.Problem, output traced.Text) esbuild.Problem {
	return esbuild.Problem{Offset: max(output.Origin(problem.Offset), 0), Text: "esbuild's output is not valid: " + problem.Text}
}

// reader parses and binds. What it returns is valid until it reads again.
type reader struct {
	parser syntax.Parser
	binder bind.Binder
}

var readers = sync.Pool{New: func() any { return new(reader) }}

func (r *reader) read(code string, top TopLevel) (*bind.Table, *esbuild.Problem) {
	tree, err := r.parser.Parse(code, syntax.Options{ESModule: top == Module, AnyHeight: true})
	var table *bind.Table
	if err == nil {
		table, err = r.binder.Bind(tree, bind.Options{Module: top == Module})
	}
	if fault := (*syntax.Error)(nil); errors.As(err, &fault) {
		return nil, &esbuild.Problem{Offset: int32(fault.Offset), Text: fault.Text}
	}
	return table, nil
}

// verbatim returns code, which stands at an offset of the input, with a link for each word.
func verbatim(code string, offset int32, withLinks bool) traced.Text {
	text := traced.Text{Code: code}
	for i := 0; withLinks && i < len(code); i++ {
		if continuesWord := i > 0 && isWordByte(code[i-1]) && isWordByte(code[i]); code[i] > ' ' && !continuesWord {
			text.Links = append(text.Links, traced.Link{At: int32(i), From: offset + int32(i)})
		}
	}
	return text
}

func isWordByte(c byte) bool {
	isLetter := c|0x20 >= 'a' && c|0x20 <= 'z'
	return isLetter || c >= '0' && c <= '9' || c == '_' || c == '$' || c >= 0x80
}

func sortEdits(edits []traced.Edit) {
	slices.SortFunc(edits, func(a, b traced.Edit) int { return cmp.Compare(a.Start, b.Start) })
}

// withLicences puts the comments at the top, below any "#!" line.
func withLicences(text traced.Text, licences []string) traced.Text {
	if len(licences) == 0 {
		return text
	}
	at := afterShebang(text.Code)
	return text.Edited([]traced.Edit{{Start: at, End: at, Text: strings.Join(licences, "\n") + "\n"}})
}
