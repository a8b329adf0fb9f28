package minify

import (
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/traced"
)

// finisher joins the minified chunks, gives each variable its final name, and shortens declarations.
// The frame is named first. A run then needs no more than the names of its outer variables.
type finisher struct {
	options Options
	markers *markers
	style   style
}

// style is what the input allows or asks of the output's spelling.
type style struct{ mayShorten, escapesHTML bool }

func (f finisher) finish(chunks minifiedChunks) (traced.Text, *esbuild.Problem) {
	r, chunks, problem := f.read(chunks)
	if problem != nil {
		return traced.Text{}, problem
	}
	own := remember(f.options.Cache, censusKey{r.frame, f.options.KeepNames}, "", func() *census { return takeCensus(r.frame, f.options) })
	censuses := ofEachSheet(r, func(s *placedSheet) *census {
		return remember(f.options.Cache, censusKey{s.Table, f.options.KeepNames}, "", func() *census {
			return takeCensus(s.Table, Options{TopLevel: CommonJS, KeepNames: f.options.KeepNames})
		})
	})
	whole := own.with(r.sheets, censuses)
	taken := whole.takenNames(f.markers)
	for _, c := range censuses {
		for _, name := range c.fixedNames {
			taken[f.markers.unhidden(name)] = true
		}
	}
	frame := newNamer(whole, taken)
	frame.nameScopes(bind.ModuleScope)
	names := frame.spellings()

	texts, rivals := make([]traced.Text, len(r.sheets)+2), shortNames(taken)
	parallel.Each(1+len(r.sheets), func(task int) {
		if task == 0 {
			texts[0], texts[len(texts)-1] = f.respellFrame(r, chunks, whole, names)
			return
		}
		s, run := &r.sheets[task-1], chunks.runs[task-1]
		texts[task] = f.respellRun(s, run.text, censuses[task-1], frame, names, rivals).Through(run.back)
	})
	return traced.Join(texts...), nil
}

type censusKey struct {
	table      *bind.Table
	keepsNames bool
}

// read takes each run for a sheet. If one is none, it returns the chunks as a single text.
func (f finisher) read(chunks minifiedChunks) (*reading, minifiedChunks, *esbuild.Problem) {
	codes := make([]string, len(chunks.runs))
	for i, run := range chunks.runs {
		codes[i] = run.text.Code
	}
	if len(codes) > 0 {
		if r := readInSheets(chunks.head.Code, codes, chunks.tail.Code, f.options); r != nil {
			return r, chunks, nil
		}
	}
	text := chunks.joined()
	r, problem := readWhole(text.Code, f.options.TopLevel)
	if problem != nil {
		blamed := blameOutput(*problem, text)
		return nil, chunks, &blamed
	}
	return r, minifiedChunks{head: text}, nil
}

// respellFrame returns the text before the runs and that after them.
func (f finisher) respellFrame(r *reading, chunks minifiedChunks, c *census, names []string) (head, tail traced.Text) {
	var before, after []traced.Edit
	for _, edit := range f.edits(r.frame, names, c.staysConst, r.stubs) {
		if edit.Start < r.stubs.Start {
			before = append(before, edit)
		} else if edit.Start >= r.stubs.End {
			after = append(after, traced.Edit{Start: edit.Start - r.stubs.End, End: edit.End - r.stubs.End, Text: edit.Text})
		}
	}
	return chunks.head.Edited(before), chunks.tail.Edited(after)
}

// respellRun has its result from the cache unless the run has changed, or a name that it has to heed.
func (f finisher) respellRun(s *placedSheet, run *traced.Text, c *census, frame *namer, inFrame []string, rivals string) traced.Text {
	key := []byte(f.markers.stem)
	for _, reference := range s.inFrame {
		key = append(append(key, flagsOf(frame.staysConst[reference.Variable])), inFrame[reference.Variable]...)
	}
	type respelling struct {
		run    *traced.Text
		census *census
		style  style
		rivals string
	}
	return remember(f.options.Cache, respelling{run, c, f.style, rivals}, string(key), func() traced.Text {
		n, staysConst := newNamer(c, frame.supply.taken), slices.Clone(c.staysConst)
		for i, id := range s.outer {
			n.numbers[id], staysConst[id] = frame.numberOf(s.inFrame[i].Variable), frame.staysConst[s.inFrame[i].Variable]
		}
		n.nameScopes(bind.ModuleScope + 1)
		for _, id := range s.outer {
			n.numbers[id] = noNumber // its name may be far down the supply
		}
		names := n.spellings()
		for i, id := range s.outer {
			names[id] = inFrame[s.inFrame[i].Variable]
		}
		for id, same := range c.same {
			names[id] = names[same]
		}
		return run.Edited(f.edits(s.Table, names, staysConst, noSpan))
	})
}

// shortNames lists those of the taken names that a run's supply could come to. It has millions of that length.
func shortNames(taken map[string]bool) string {
	const longest = 4
	names := slices.DeleteFunc(slices.Collect(maps.Keys(taken)), func(name string) bool { return len(name) > longest })
	slices.Sort(names)
	return strings.Join(names, " ")
}
