package minify

import (
	"cmp"
	"slices"
	"sort"
	"strings"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/js/traced"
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

// minifiedChunks is the shell, in two parts, and the runs between them. Their globals are still hidden.
type minifiedChunks struct {
	head, tail traced.Text
	runs       []minifiedRun
}

// minifiedRun has links to the text that esbuild was given, so that an edit elsewhere leaves it as it is.
type minifiedRun struct {
	text *traced.Text
	back func(offset int32) int32 // from there to the input
}

func (m minifiedChunks) joined() traced.Text {
	texts := []traced.Text{m.head}
	for _, run := range m.runs {
		texts = append(texts, run.text.Through(run.back))
	}
	return traced.Join(append(texts, m.tail)...)
}

// minifyAll also says why esbuild has refused any chunks, which keep their text.
func (c *chunkMinifier) minifyAll(all cuts) (minifiedChunks, []esbuild.Problem) {
	var shell minifiedRun
	runs, problems := make([]minifiedRun, len(all.runs)), make([][]esbuild.Problem, 1+len(all.runs))
	order := longestFirst(len(runs), func(i int) int { return int(all.runs[i].statements.End - all.runs[i].statements.Start) })
	parallel.Each(1+len(order), func(task int) {
		if task == 0 {
			shell, problems[0] = c.minify(all.shell, false)
			return
		}
		i := order[task-1]
		runs[i], problems[1+i] = c.minify(all.runs[i].chunk, true)
		if span := all.runs[i].statements; problems[1+i] != nil {
			text := traced.Join(verbatim(c.code[span.Start:span.End], c.settings.Links), traced.Text{Code: ";"})
			runs[i] = minifiedRun{&text, func(offset int32) int32 { return span.Start + offset }}
		}
	})
	if problems[0] != nil {
		return minifiedChunks{head: verbatim(c.code, c.settings.Links)}, problems[0]
	}
	around := shell.text.Through(shell.back)
	if len(runs) == 0 {
		return minifiedChunks{head: around}, nil
	}
	start, end := strings.Index(around.Code, c.markers.open), strings.LastIndex(around.Code, c.markers.shut)
	if start < 0 || end < 0 { // esbuild has found that the host never runs
		return c.minifyAll(uncut(c.code))
	}
	return minifiedChunks{around.Slice(0, start), around.Slice(end+len(c.markers.shut), len(around.Code)), runs}, slices.Concat(problems...)
}

// longestFirst returns the order of work that leaves no core waiting for long at the end.
func longestFirst(count int, length func(int) int) []int {
	order := make([]int, count)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(length(b), length(a)) })
	return order
}

// outcome is what became of a chunk: its text, or else why esbuild refused it.
type outcome struct {
	text     traced.Text
	problems []esbuild.Problem
}

func (c *chunkMinifier) minify(segments chunk, isRun bool) (minifiedRun, []esbuild.Problem) {
	input := guarded(c.code, withoutGaps(segments, c.gaps), c.guards)
	result := remember(c.cache, c.settings, input.text, func() *outcome {
		text, problems := esbuild.Minify(input.text, c.settings)
		if isRun && problems == nil {
			text = text.Slice(strings.Index(text.Code, c.markers.open)+len(c.markers.open), strings.LastIndex(text.Code, c.markers.shut))
		}
		return &outcome{c.markers.strip(text), problems}
	})
	return minifiedRun{&result.text, input.back}, input.locate(result.problems)
}

// guardedText is a chunk with its guards, as esbuild gets it.
type guardedText struct {
	text string
	// These have an item for each range of it that is the input's: where that ends, and where it starts
	// here and in the input.
	ends, starts, sources []int32
	latest                int // the range that back has found last
}

func guarded(code string, segments chunk, guards []guard) *guardedText {
	var text strings.Builder
	g := &guardedText{}
	size := 0
	for _, s := range segments {
		size += len(s.text) + int(s.End-s.Start)
	}
	text.Grow(size + size/16)
	copyRange := func(start, end int32) {
		g.starts, g.sources = append(g.starts, int32(text.Len())), append(g.sources, start)
		text.WriteString(code[start:end])
		g.ends = append(g.ends, int32(text.Len()))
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
		for _, guard := range guards[firstFrom(s.Start):firstFrom(s.End)] {
			copyRange(done, guard.at)
			text.WriteString(guard.text)
			done = guard.end
		}
		copyRange(done, s.End)
	}
	g.text = text.String()
	return g
}

// back returns the input's offset for one in the guarded text. A guard has that of what follows it.
func (g *guardedText) back(offset int32) int32 {
	g.latest = traced.LastUpTo(g.ends, offset, g.latest-1) + 1
	if g.latest == len(g.ends) {
		return traced.Nowhere
	}
	return g.sources[g.latest] + max(offset-g.starts[g.latest], 0)
}

func (g *guardedText) locate(problems []esbuild.Problem) (located []esbuild.Problem) {
	for _, problem := range problems {
		located = append(located, esbuild.Problem{Offset: max(g.back(problem.Offset), 0), Text: problem.Text})
	}
	return located
}
