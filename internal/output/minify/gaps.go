package minify

import (
	"cmp"
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/js/syntax"
)

// findGaps returns, in order, the long stretches between two statements or two members of a class.
// They are documentation, which is half of many packages and which esbuild would read three times.
func findGaps(tree *syntax.Tree) (gaps []syntax.Span) {
	const shortest = 64
	for i := range tree.Nodes {
		n := &tree.Nodes[i]
		if n.Next == 0 || tree.At(n.Next).Start-n.End < shortest {
			continue
		}
		switch n.Kind {
		case syntax.ExprStmt, syntax.VarDecl, syntax.FuncDecl, syntax.ClassDecl, syntax.If, syntax.ClassMember:
			gaps = append(gaps, syntax.Span{Start: n.End, End: tree.At(n.Next).Start})
		}
	}
	slices.SortFunc(gaps, func(a, b syntax.Span) int { return cmp.Compare(a.Start, b.Start) })
	return gaps
}

// gaps returns those of the frame and the sheets.
func (r *reading) gaps(cache Cache) []syntax.Span {
	ofSheets := ofEachSheet(r, func(s *placedSheet) []syntax.Span {
		return remember(cache, s.sheet, "", func() []syntax.Span { return findGaps(s.Tree) })
	})
	return inOrder(r, findGaps(r.frame.Tree), ofSheets,
		func(gap syntax.Span) int32 { return gap.Start }, func(gap *syntax.Span, by int32) { gap.Start, gap.End = gap.Start+by, gap.End+by })
}

// withoutGaps returns the chunk with a semicolon in the place of each gap.
func withoutGaps(segments chunk, gaps []syntax.Span) (shorter chunk) {
	for _, s := range segments {
		first := sort.Search(len(gaps), func(i int) bool { return gaps[i].Start >= s.Start })
		for i := first; i < len(gaps) && gaps[i].End <= s.End; i++ {
			shorter = append(shorter, segment{s.text, syntax.Span{Start: s.Start, End: gaps[i].Start}})
			s.text, s.Start = ";", gaps[i].End
		}
		shorter = append(shorter, s)
	}
	return shorter
}
