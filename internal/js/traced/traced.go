// Package traced keeps track of where the tokens of a text came from while the text is transformed.
//
// A link ties a place in a text to a place in the text that it was made from. Both are byte offsets.
// Links are composed from step to step, and at the end [Text.Pieces] follows them back to the modules.
package traced

import (
	"sort"
	"strings"
)

// Text is code with its links. It has none if no source map or report is wanted.
type Text struct {
	Code  string
	Links []Link // ascending by At
}

// Link says that the code from At up to the next link came from the token at From.
type Link struct{ At, From int32 }

// Nowhere is the From of code that has no origin.
const Nowhere int32 = -1

// Origin returns where the code at an offset came from.
func (t Text) Origin(offset int32) int32 {
	if after := t.firstLinkFrom(offset + 1); after > 0 {
		return t.Links[after-1].From
	}
	return Nowhere
}

func (t Text) firstLinkFrom(offset int32) int {
	return sort.Search(len(t.Links), func(i int) bool { return t.Links[i].At >= offset })
}

// Through returns t with each origin replaced by what back gives for it.
func (t Text) Through(back func(offset int32) int32) Text {
	links := make([]Link, len(t.Links))
	for i, link := range t.Links {
		if link.From != Nowhere {
			link.From = back(link.From)
		}
		links[i] = link
	}
	return Text{t.Code, links}
}

// Slice returns a range of t.
func (t Text) Slice(start, end int) Text {
	within := t.Links[t.firstLinkFrom(int32(start)):t.firstLinkFrom(int32(end))]
	links := make([]Link, len(within))
	for i, link := range within {
		links[i] = Link{link.At - int32(start), link.From}
	}
	return Text{t.Code[start:end], links}
}

// Join puts texts one after another. Their origins must be in the same text.
func Join(texts ...Text) Text {
	size, count := 0, 0
	for _, t := range texts {
		size, count = size+len(t.Code), count+len(t.Links)
	}
	var code strings.Builder
	code.Grow(size)
	links := make([]Link, 0, count)
	for _, t := range texts {
		for _, link := range t.Links {
			links = append(links, Link{link.At + int32(code.Len()), link.From})
		}
		code.WriteString(t.Code)
	}
	return Text{code.String(), links}
}

// Edit replaces a range of a text.
type Edit struct {
	Start, End int32
	Text       string
}

// Edited returns t with edits, which are in order and do not overlap. New text has the origin of
// what it replaces.
func (t Text) Edited(edits []Edit) Text {
	var code strings.Builder
	code.Grow(len(t.Code))
	links, rest, done := make([]Link, 0, len(t.Links)), t.Links, int32(0)
	keep := func(end int32) {
		moved := int32(code.Len()) - done
		for ; len(rest) > 0 && rest[0].At < end; rest = rest[1:] {
			links = append(links, Link{rest[0].At + moved, rest[0].From})
		}
		code.WriteString(t.Code[done:end])
	}
	for _, edit := range edits {
		keep(edit.Start)
		for ; len(rest) > 0 && rest[0].At < edit.End; rest = rest[1:] {
			if rest[0].At == edit.Start && edit.Text != "" {
				links = append(links, Link{int32(code.Len()), rest[0].From})
			}
		}
		code.WriteString(edit.Text)
		done = edit.End
	}
	keep(int32(len(t.Code)))
	return Text{code.String(), links}
}
