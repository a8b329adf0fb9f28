package emit

import (
	"cmp"
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/bundlemap"
	"github.com/packflat/packflat/internal/graph"
)

// edit replaces a range of the module that is being printed.
type edit struct {
	start, end int32
	text       string
	kind       bundlemap.PieceKind
	// These are as in analysis.Edit.
	rank, guards int32
}

func (e *emitter) replace(start, end int32, text string, kind bundlemap.PieceKind) {
	e.edits = append(e.edits, edit{start: start, end: end, text: text, kind: kind})
}

// surround puts text around a range, inside whatever surrounds a larger one.
func (e *emitter) surround(start, end int32, before, after string) {
	opening, closing := analysis.SurroundRanks(start, end)
	e.edits = append(e.edits,
		edit{start: start, end: start, text: before, rank: opening},
		edit{start: end, end: end, text: after, rank: closing})
}

// copyRange prints a range of a module's text with the pending edits and the analysis's own.
func (e *emitter) copyRange(module *graph.Module, start, end int32) {
	e.queueStaticEdits(module, start, end, true)
	e.applyEdits(module, start, end)
}

// copyComments prints text between statements. An insertion at its edge belongs to one of those.
func (e *emitter) copyComments(module *graph.Module, start, end int32) {
	e.queueStaticEdits(module, start, end, false)
	e.applyEdits(module, start, end)
}

func (e *emitter) queueStaticEdits(module *graph.Module, start, end int32, insertions bool) {
	static := module.Facts.Edits
	for i := sort.Search(len(static), func(i int) bool { return static[i].Start >= start }); i < len(static) && static[i].End <= end; i++ {
		if change := &static[i]; change.Start < change.End {
			e.replace(change.Start, change.End, change.Text, bundlemap.Replaced)
		} else if insertions {
			e.edits = append(e.edits, edit{change.Start, change.End, change.Text, bundlemap.Generated, change.Rank, change.Guards})
		}
	}
}

func (e *emitter) applyEdits(module *graph.Module, start, end int32) {
	order := func(a, b edit) int {
		if a.start != b.start {
			return cmp.Compare(a.start, b.start)
		}
		// Insertions come first, and of two replacements the longer, which hides the other.
		return cmp.Or(cmp.Compare(min(a.end-a.start, 1), min(b.end-b.start, 1)), cmp.Compare(b.end, a.end), cmp.Compare(a.rank, b.rank))
	}
	if !slices.IsSortedFunc(e.edits, order) {
		slices.SortStableFunc(e.edits, order)
	}
	at := start
	for _, change := range e.edits {
		if change.start < at || change.end > end || at < change.guards {
			continue
		}
		e.copyText(module, at, change.start)
		if at = change.end; change.text == "" {
			continue
		}
		if change.kind != bundlemap.Generated && change.start > 0 && isWordByte(module.Facts.Tree.Source[change.start-1]) && isWordByte(change.text[0]) {
			e.write(" ") // as in else{...} or case"a"
		}
		e.add(bundlemap.Piece{Text: change.text, Source: module.Text, Start: change.start, End: change.end, Kind: change.kind})
		if source := module.Facts.Tree.Source; change.end < end && isWordByte(source[change.end]) && isWordByte(change.text[len(change.text)-1]) {
			e.write(" ") // as in require("a")in b
		}
	}
	e.copyText(module, at, end)
	e.edits = e.edits[:0]
}

func isWordByte(c byte) bool {
	return c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= '0' && c <= '9' || c == '_' || c == '$' || c == '\\' || c >= 0x80
}

func (e *emitter) copyText(module *graph.Module, start, end int32) {
	if start >= end {
		return
	}
	source := module.Facts.Tree.Source
	if n := len(e.Pieces); n > 0 {
		if last := &e.Pieces[n-1]; last.Kind == bundlemap.Copied && last.Source == module.Text && last.End == start {
			last.End, last.Text = end, source[last.Start:end]
			e.Bytes[e.module] += int(end - start)
			return
		}
	}
	e.add(bundlemap.Piece{Text: source[start:end], Source: module.Text, Start: start, End: end, Kind: bundlemap.Copied})
}

// licences prints the licence comments of a module that lie outside the text that is kept.
func (e *emitter) licences(m int32) {
	module, place := &e.plan.Modules[m], &e.plan.Places[m]
	facts := module.Facts
	if len(facts.Tree.Licences) == 0 {
		return
	}
	var kept []analysis.Range
	for i := range facts.Parts {
		part := &facts.Parts[i]
		if !e.shaken.LiveUnits[place.FirstUnit+part.Units.From] {
			continue
		}
		from := part.Lead
		for u := part.Units.From + 1; u < part.Units.To; u++ {
			if span := facts.Units[u].Span; !e.shaken.LiveUnits[place.FirstUnit+u] {
				kept, from = append(kept, analysis.Range{From: from, To: span.Start}), span.End
			}
		}
		kept = append(kept, analysis.Range{From: from, To: part.Trail})
	}
	slices.SortFunc(kept, func(a, b analysis.Range) int { return cmp.Compare(a.From, b.From) })
	for _, span := range facts.Tree.Licences {
		i := sort.Search(len(kept), func(i int) bool { return kept[i].From > span.Start }) - 1
		j := sort.Search(len(facts.Edits), func(j int) bool { return facts.Edits[j].Start > span.Start }) - 1
		if i >= 0 && span.End <= kept[i].To && (j < 0 || facts.Edits[j].End < span.End) {
			continue
		}
		// Identical texts of other modules need no second copy.
		if text := facts.Tree.Source[span.Start:span.End]; !e.printedLicences[text] {
			e.printedLicences[text] = true
			e.module = -1
			e.write(text, "\n")
			e.module = m
		}
	}
}
