package minify

import (
	"math"
	"strings"

	"github.com/cespare/xxhash/v2"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// usualRunSize is the mean length of a run. A text of less than shortestCut runs stays whole, since
// esbuild inlines no variable of a scope that is cut.
const (
	usualRunSize = 48 << 10
	smallRunSize = 4 << 10 // after esbuild has refused a chunk
	shortestCut  = 4
)

// chunk is a text for esbuild: ranges of the input, with text of ours between them.
//
//	the shell:  code before the runs     open var exported; shut     code after the runs
//	a run:      function run(foreign) { open     its statements     shut }
type chunk []segment

// segment is text of ours, followed by a range of the input.
type segment struct {
	text string
	syntax.Span
}

// cuts is the input as chunks. Without runs, the shell is all of it.
type cuts struct {
	shell chunk
	runs  []run
}

type run struct {
	chunk
	statements syntax.Span
}

func uncut(code string) cuts { return cuts{shell: chunk{{Span: syntax.Span{End: int32(len(code))}}}} }

func cut(code string, r *reading, o *outline, marks *markers, top TopLevel, runSize int) cuts {
	table, host, size := r.frame, r.host, int32(len(code))
	spans := group(code, longestStretch(o.statements), runSize)
	if len(spans) < 2 || len(code) < shortestCut*runSize {
		return uncut(code)
	}
	all := syntax.Span{Start: spans[0].Start, End: spans[len(spans)-1].End}
	// Without an effect in it, esbuild would drop the call of the host.
	place := ";" + marks.open + declarationsForShell(table, o, all) + marks.stem + "runs();" + marks.shut
	c := cuts{shell: chunk{
		{Span: syntax.Span{End: all.Start}},
		{place, syntax.Span{Start: all.End, End: size}},
	}}
	keyword, directive := "function ", ""
	if host.isAsync || top == Module && host.scope == bind.ModuleScope {
		keyword = "async function "
	}
	if table.Scopes[host.scope].Strict {
		directive = `"use strict";`
	}
	lastSeen := make([]int32, len(table.Variables))
	for _, span := range spans {
		head := keyword + marks.stem + "run(" + foreignNames(table, o.mentionsIn(span), span.End, lastSeen) + "){" + directive + marks.open
		// A function at the end keeps esbuild from taking "return" for the end of the host.
		c.runs = append(c.runs, run{chunk{{head, span}, {text: "\n;" + marks.shut + "}"}}, span})
	}
	return c
}

// longestStretch returns the longest row of statements that could stand in a function.
func longestStretch(statements []statement) (longest []syntax.Span) {
	var row []syntax.Span
	for _, s := range statements {
		if s.staysAtTop {
			row = nil
		} else if row = append(row, s.Span); len(row) > len(longest) {
			longest = row
		}
	}
	return longest
}

// group joins neighbours into spans of about the given size. Whether one ends with a neighbour depends on
// that neighbour's text alone, so an edit moves no other cut.
func group(code string, neighbours []syntax.Span, size int) (groups []syntax.Span) {
	isOpen := false
	for _, n := range neighbours {
		if !isOpen {
			groups = append(groups, syntax.Span{Start: n.Start})
		}
		groups[len(groups)-1].End = n.End
		text := code[n.Start:n.End]
		isOpen = xxhash.Sum64String(text[:min(len(text), 64)])%uint64(size) >= uint64(len(text))
	}
	return groups
}

// foreignNames lists the variables that a run uses and does not declare. As parameters, they are not
// taken for globals. lastSeen holds, by variable, the end of the last run that has dealt with it.
func foreignNames(table *bind.Table, mentions []mention, end int32, lastSeen []int32) string {
	for _, m := range mentions {
		if m.role == bind.Declares {
			lastSeen[m.variable] = end
		}
	}
	var names []string
	for _, m := range mentions {
		if id := m.variable; lastSeen[id] != end && table.Variables[id].Kind != bind.Arguments {
			lastSeen[id], names = end, append(names, table.NameOf(id))
		}
	}
	return strings.Join(names, ",")
}

// declarationsForShell declares what the shell uses of the runs, as in export { a }.
func declarationsForShell(table *bind.Table, o *outline, runs syntax.Span) string {
	isOfRuns := make([]bool, len(table.Variables))
	for _, m := range o.mentionsIn(runs) {
		isOfRuns[m.variable] = isOfRuns[m.variable] || m.role == bind.Declares
	}
	var text strings.Builder
	for _, span := range []syntax.Span{{End: runs.Start}, {Start: runs.End, End: math.MaxInt32}} {
		for _, m := range o.mentionsIn(span) {
			if isOfRuns[m.variable] {
				text.WriteString("var " + table.NameOf(m.variable) + ";")
			}
		}
	}
	return text.String()
}
