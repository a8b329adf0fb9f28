// Package edit describes a change to a module's text. The output is the original text with such changes.
package edit

import "cmp"

// Edit replaces a range of the source.
type Edit struct {
	Start, End int32
	Text       string
	// Rank orders insertions at one place: what closes comes before what opens, inner before outer.
	Rank int32
	// IfEditedFrom, if not 0, makes this a semicolon that is inserted only if another edit ends at that offset or
	// later.
	IfEditedFrom int32
}

// SurroundRanks returns the ranks of two insertions around a range.
func SurroundRanks(start, end int32) (opening, closing int32) {
	return 1<<30 - (end - start), -1<<30 + (end - start)
}

// ByPlace orders edits by their ranges.
func ByPlace(a, b Edit) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
}
