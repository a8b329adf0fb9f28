package emit

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/remap"
)

// edit replaces a range of a module's text. Edits are queued, and the next copy applies them.
type edit struct {
	start, end int32
	text       string
	kind       remap.PieceKind
	// These are as in analysis.Edit.
	rank, guards int32
}

// The ranks of insertions that go before or after all others at their place.
const (
	rankFirst int32 = math.MinInt32
	rankLast  int32 = 1 << 30
)

func (w writer) replace(start, end int32, text string, kind remap.PieceKind) {
	w.out.edits = append(w.out.edits, edit{start: start, end: end, text: text, kind: kind})
}

func (w writer) remove(start, end int32) { w.replace(start, end, "", remap.Generated) }

func (w writer) insert(at int32, text string, rank int32) {
	w.out.edits = append(w.out.edits, edit{start: at, end: at, text: text, rank: rank})
}

// surround puts text around a range, inside whatever surrounds a larger one.
func (w writer) surround(start, end int32, before, after string) {
	opening, closing := analysis.SurroundRanks(start, end)
	w.insert(start, before, opening)
	w.insert(end, after, closing)
}

// enclose is as surround, but goes outside whatever surrounds the same range.
func (w writer) enclose(start, end int32, before, after string) {
	opening, closing := analysis.SurroundRanks(start, end+1)
	w.insert(start, before, opening)
	w.insert(end, after, closing)
}

// copyCode adds a range of the source with the queued edits and the analysis's own.
func (w writer) copyCode(start, end int32) {
	w.queueAnalysisEdits(start, end, true)
	w.copyEdited(start, end)
}

// copyComments adds text between statements. An insertion at its edge belongs to one of those.
func (w writer) copyComments(start, end int32) {
	if start < end {
		w.queueAnalysisEdits(start, end, false)
		w.copyEdited(start, end)
	}
}

func (w writer) queueAnalysisEdits(start, end int32, withInsertions bool) {
	all := w.module.Facts.Edits
	if len(all) == 0 {
		return
	}
	first := sort.Search(len(all), func(i int) bool { return all[i].Start >= start })
	for i := first; i < len(all) && all[i].End <= end; i++ {
		if e := &all[i]; e.Start < e.End {
			w.replace(e.Start, e.End, e.Text, remap.Replaced)
		} else if withInsertions && !surroundsNeighbour(e, start, end) {
			w.out.edits = append(w.out.edits, edit{start: e.Start, end: e.End, text: e.Text, rank: e.Rank, guards: e.IfEditedFrom})
		}
	}
}

// surroundsNeighbour matches an insertion at the edge of a range that opens the code after it, or closes
// the code before it. Nothing need separate two statements: function f(){}g()
func surroundsNeighbour(e *analysis.Edit, start, end int32) bool {
	return e.Start == end && e.Rank > 0 || e.Start == start && e.Rank < 0 && e.Rank != rankFirst
}

// compareEdits orders edits by place. At one place insertions come first, and of two replacements
// the longer, which overrides the other.
func compareEdits(a, b edit) int {
	if a.start != b.start {
		return cmp.Compare(a.start, b.start)
	}
	return cmp.Or(cmp.Compare(min(a.end-a.start, 1), min(b.end-b.start, 1)), cmp.Compare(b.end, a.end), cmp.Compare(a.rank, b.rank))
}

func (w writer) copyEdited(start, end int32) {
	edits, source := w.out.edits, w.source()
	if len(edits) > 1 && !slices.IsSortedFunc(edits, compareEdits) {
		slices.SortStableFunc(edits, compareEdits)
	}
	at := start
	for _, e := range edits {
		overridden, needless := e.start < at || e.end > end, at < e.guards
		if overridden || needless {
			continue
		}
		w.copyVerbatim(at, e.start)
		at = e.end
		if e.text == "" {
			continue
		}
		if e.kind != remap.Generated && e.start > 0 && runTogether(source[e.start-1], e.text[0]) {
			w.write(" ") // as in else{...} or case"a"
		}
		w.add(remap.Piece{Text: e.text, Source: w.module.Text, Start: e.start, End: e.end, Kind: e.kind})
		if e.end < end && runTogether(e.text[len(e.text)-1], source[e.end]) {
			w.write(" ") // as in require("a")in b
		}
	}
	w.copyVerbatim(at, end)
	w.out.edits = edits[:0]
}

// runTogether reports whether two bytes side by side could be read as one word.
func runTogether(a, b byte) bool { return mayBeInWord(a) && mayBeInWord(b) }

func mayBeInWord(c byte) bool {
	isLetter := c >= 'a' && c <= 'z' || c >= 'A' && c <= 'Z' || c >= 0x80
	return isLetter || c >= '0' && c <= '9' || c == '_' || c == '$' || c == '\\'
}
