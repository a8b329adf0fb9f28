package minify

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/packflat/packflat/internal/esbuild"
	"github.com/packflat/packflat/internal/parallel"
	"github.com/packflat/packflat/internal/syntax"
	"github.com/packflat/packflat/internal/traced"
)

// chunkMinifier hands chunks to esbuild.
type chunkMinifier struct {
	code     string
	markers  *markers
	guards   []guard
	gaps     []syntax.Span
	settings esbuild.Settings
	cache    Cache
}

// outcome is what became of a chunk: its text, or else why esbuild refused it.
type outcome struct {
	text     traced.Text
	problems []esbuild.Problem
}

// minifyAll returns the chunks, minified and joined. Their globals are still hidden.
func (c *chunkMinifier) minifyAll(all cuts) (traced.Text, []esbuild.Problem) {
	var shell outcome
	runs := make([]outcome, len(all.runs))
	order := longestFirst(all.runs)
	parallel.Each(1+len(order), func(task int) {
		if task == 0 {
			shell = c.minify(all.shell, false)
		} else {
			runs[order[task-1]] = c.minify(all.runs[order[task-1]].chunk, true)
		}
	})
	if shell.problems != nil {
		return verbatim(c.code, 0, c.settings.Links), shell.problems
	}
	if len(runs) == 0 {
		return shell.text, nil
	}
	start, end := strings.Index(shell.text.Code, c.markers.open), strings.LastIndex(shell.text.Code, c.markers.shut)
	if start < 0 || end < 0 { // esbuild has found that the host never runs
		return c.minifyAll(uncut(c.code))
	}
	texts := []traced.Text{shell.text.Slice(0, start)}
	var warnings []esbuild.Problem
	for i, run := range runs {
		if span := all.runs[i].statements; run.problems != nil {
			run.text = traced.Join(verbatim(c.code[span.Start:span.End], span.Start, c.settings.Links), traced.Text{Code: ";"})
		}
		texts, warnings = append(texts, run.text), append(warnings, run.problems...)
	}
	return traced.Join(append(texts, shell.text.Slice(end+len(c.markers.shut), len(shell.text.Code)))...), warnings
}

// longestFirst returns the order of work that leaves no core waiting for long at the end.
func longestFirst(runs []run) []int {
	order := make([]int, len(runs))
	for i := range order {
		order[i] = i
	}
	length := func(i int) int32 { return runs[i].statements.End - runs[i].statements.Start }
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(length(b), length(a)) })
	return order
}

func (c *chunkMinifier) minify(segments chunk, isRun bool) outcome {
	input := guarded(c.code, withoutGaps(segments, c.gaps), c.guards)
	compute := func() any {
		text, problems := esbuild.Minify(input.text, c.settings)
		if isRun && problems == nil {
			text = text.Slice(strings.Index(text.Code, c.markers.open)+len(c.markers.open), strings.LastIndex(text.Code, c.markers.shut))
		}
		return outcome{c.markers.strip(text), problems}
	}
	result := c.cache.Memo(c.settings, input.text, compute).(outcome)
	return outcome{result.text.Through(input.back), input.locate(result.problems)}
}

// guardedText is a chunk with its guards, as esbuild gets it.
type guardedText struct {
	text   string
	copies []copied
}

// copied says that a range of the guarded text is the input's, from an offset on.
type copied struct{ start, end, from int32 }

func guarded(code string, segments chunk, guards []guard) guardedText {
	var text strings.Builder
	var copies []copied
	size := 0
	for _, s := range segments {
		size += len(s.text) + int(s.End-s.Start)
	}
	text.Grow(size + size/16)
	copyRange := func(start, end int32) {
		copies = append(copies, copied{int32(text.Len()), int32(text.Len()) + end - start, start})
		text.WriteString(code[start:end])
	}
	for _, s := range segments {
		text.WriteString(s.text)
		if s.Start == s.End {
			continue
		}
		// A guard at an edge goes with the expression that it ends or starts.
		firstFrom := func(offset int32) int {
			return sort.Search(len(guards), func(i int) bool {
				return guards[i].at > offset || guards[i].at == offset && guards[i].rank != endsExpression
			})
		}
		done := s.Start
		for _, g := range guards[firstFrom(s.Start):firstFrom(s.End)] {
			copyRange(done, g.at)
			text.WriteString(g.text)
			done = g.end
		}
		copyRange(done, s.End)
	}
	return guardedText{text.String(), copies}
}

// back returns the input's offset for one in the guarded text. A guard has that of what follows it.
func (g guardedText) back(offset int32) int32 {
	i := sort.Search(len(g.copies), func(i int) bool { return g.copies[i].end > offset })
	if i == len(g.copies) {
		return traced.Nowhere
	}
	return g.copies[i].from + max(offset-g.copies[i].start, 0)
}

func (g guardedText) locate(problems []esbuild.Problem) (located []esbuild.Problem) {
	for _, problem := range problems {
		located = append(located, esbuild.Problem{Offset: max(g.back(problem.Offset), 0), Text: problem.Text})
	}
	return located
}
