package minify

import (
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/js/traced"
)

// reading is a text with its scopes. A long one is read in sheets, side by side or from the cache. The frame
// is the rest of it, with the sheets' stubs in their place, so its table has all that they share.
// Without sheets, the frame is the whole text.
type reading struct {
	frame *bind.Table
	// bare is the frame without the stubs.
	bare   *syntax.Tree
	host   host
	sheets []placedSheet
	// hole is where the sheets are in the text, and stubs where their stubs are in the frame.
	hole, stubs syntax.Span
}

type placedSheet struct {
	*sheet
	start int32
	// inFrame has the stub's reference for each of the outer variables.
	inFrame []bind.Reference
}

// readWhole reads a text without sheets.
func readWhole(code string, top TopLevel) (*reading, *esbuild.Problem) {
	table, problem := readText(code, top)
	if problem != nil {
		return nil, problem
	}
	holdsMost := func(n *syntax.Node) bool { return isMostOf(int(n.End-n.Start), len(code)) }
	end := syntax.Span{Start: int32(len(code)), End: int32(len(code))}
	return &reading{frame: table, bare: table.Tree, host: findHost(table, holdsMost), hole: end, stubs: end}, nil
}

// readAtSeams returns nil if the text is short, or its seams give no sheets. Where most of the text lies
// between two of them, it goes by the deeper seams there.
func readAtSeams(code string, options Options, runSize int) *reading {
	within := syntax.Span{End: int32(len(code))}
	for depth := uint8(1); len(code) >= shortestCut*runSize; depth++ {
		between := spansBetween(options.Seams, depth, within)
		if len(between) == 0 {
			break
		}
		most := slices.IndexFunc(between, func(span syntax.Span) bool { return isMostOf(int(span.End-span.Start), len(code)) })
		if most >= 0 {
			within = between[most]
			continue
		}
		var texts []string
		for _, span := range group(code, between, runSize) {
			texts = append(texts, code[span.Start:span.End])
		}
		return readInSheets(code[:between[0].Start], texts, code[between[len(between)-1].End:], options)
	}
	return nil
}

func spansBetween(seams []traced.Seam, depth uint8, within syntax.Span) (spans []syntax.Span) {
	last := traced.Nowhere
	for _, seam := range seams {
		if seam.Depth != depth || seam.At < within.Start || seam.At > within.End {
			continue
		}
		if last != traced.Nowhere {
			spans = append(spans, syntax.Span{Start: last, End: seam.At})
		}
		last = seam.At
	}
	return spans
}

func isMostOf(part, whole int) bool { return part >= whole/8*7 }

// readInSheets reads head, the texts and tail as one. It returns nil unless the texts are sheets of one host.
func readInSheets(head string, texts []string, tail string, options Options) *reading {
	at := int32(len(head))
	bare, host := readFrame(head+";"+tail, at, options)
	if bare == nil {
		return nil
	}
	d := dialect{options.TopLevel == Module, bare.Scopes[host.scope].Strict, host.isAsync}
	r := &reading{bare: bare.Tree, sheets: make([]placedSheet, len(texts)), hole: syntax.Span{Start: at, End: at}}
	order := longestFirst(len(texts), func(i int) int { return len(texts[i]) })
	parallel.Each(len(texts), func(task int) {
		text := strings.Clone(texts[order[task]]) // or the cache would hold on to the whole of each bundle
		r.sheets[order[task]].sheet = remember(options.Cache, d, text, func() *sheet { return readSheet(text, d) })
	})
	frame := []string{head, ";"}
	for i := range r.sheets {
		s := &r.sheets[i]
		if s.sheet == nil {
			return nil
		}
		s.start, r.hole.End, frame = r.hole.End, r.hole.End+int32(len(texts[i])), append(frame, s.stub)
	}
	code := strings.Join(append(frame, ";", tail), "")
	r.stubs = syntax.Span{Start: at, End: int32(len(code) - len(tail))}
	r.frame, r.host = readFrame(code, at, options)
	if r.frame == nil {
		return nil
	}
	references := referencesIn(r.frame, r.stubs)
	for i := range r.sheets {
		count := len(r.sheets[i].outer)
		r.sheets[i].inFrame, references = references[:count], references[count:]
	}
	return r
}

// readFrame returns nil unless the semicolon at an offset of code is a statement of a host.
func readFrame(code string, at int32, options Options) (*bind.Table, host) {
	table := remember(options.Cache, options.TopLevel, code, func() *bind.Table {
		table, _ := readText(code, options.TopLevel) // reading the whole text will give the problem
		return table
	})
	if table == nil {
		return nil, host{}
	}
	found := findHost(table, func(n *syntax.Node) bool { return n.Start <= at && at < n.End })
	for r := found.statements; r != 0; r = table.Tree.At(r).Next {
		if n := table.Tree.At(r); n.Start == at && n.Kind == syntax.Empty {
			return table, found
		}
	}
	return nil, host{}
}

// inOrder returns what has been found in the frame and in each sheet, in the order of the text. It
// leaves out what lies in the stubs. place gives an item's offset, and move adds to its offsets.
func inOrder[T any](r *reading, ofFrame []T, ofSheets [][]T, place func(T) int32, move func(*T, int32)) []T {
	count := len(ofFrame)
	for _, items := range ofSheets {
		count += len(items)
	}
	all := make([]T, 0, count)
	add := func(items []T, by int32) {
		first := len(all)
		all = append(all, items...)
		for i := first; by != 0 && i < len(all); i++ {
			move(&all[i], by)
		}
	}
	firstFrom := func(offset int32) int {
		i, _ := slices.BinarySearchFunc(ofFrame, offset, func(item T, offset int32) int { return int(place(item) - offset) })
		return i
	}
	before := firstFrom(r.stubs.Start + 1)
	add(ofFrame[:before], 0)
	for i, items := range ofSheets {
		add(items, r.sheets[i].start)
	}
	add(ofFrame[max(before, firstFrom(r.stubs.End)):], r.hole.End-r.stubs.End)
	return all
}

// ofEachSheet returns what work gives for each sheet.
func ofEachSheet[T any](r *reading, work func(*placedSheet) T) []T {
	results := make([]T, len(r.sheets))
	parallel.Each(len(results), func(i int) { results[i] = work(&r.sheets[i]) })
	return results
}

// typedKey keeps the results of different types apart in the cache.
type typedKey[K comparable, T any] struct{ key K }

func remember[K comparable, T any](cache Cache, key K, text string, compute func() T) T {
	return cache.Memo(typedKey[K, T]{key}, text, func() any { return compute() }).(T)
}
