package remap

import (
	"slices"

	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/base/vlq"
)

// batch is a run of pieces and their encoded mappings. It does not know the column at which it starts, so
// the columns of its first line count from its own start.
type batch struct {
	pieces        []Piece
	size          int  // of their text
	afterCR       bool // the latest byte of the bundle is "\r", so a "\n" ends no further line
	startsAfterCR bool // as afterCR was before the first piece

	out         []byte
	fixups      []fixup
	names       []string         // each once, in the order of their first use
	indexOfName map[string]int32 // in those; only while it is being encoded

	column    int32 // of the next byte
	multiline bool  // a line has ended
	open      bool  // this line has a segment
	start     int32 // the column of this line's latest segment
	unmapped  bool  // that segment is unmapped
	last      place // of the latest mapped segment
}

// fixup is a part of a segment that join writes, since it depends on earlier batches.
type fixup struct {
	at   int32 // in batch.out
	kind fixupKind
	// For placeFixup, the place, and the position that the batch mapped before it, if any.
	// For columnFixup, only to.column is set.
	to   place
	from position
	name int32 // in batch.names
}

type fixupKind uint8

const (
	columnFixup fixupKind = iota // the separator and column of the batch's first segment, on its first line
	placeFixup                   // the source, line and column of a segment whose file differs from the last
	nameFixup
)

// split groups pieces into batches of about size bytes.
func split(pieces []Piece, size int) []*batch {
	var batches []*batch
	for afterCR := false; len(pieces) > 0; {
		c := &batch{afterCR: afterCR, startsAfterCR: afterCR}
		n := 0
		for ended := false; n < len(pieces) && !ended; n++ {
			if text := pieces[n].Text; text != "" {
				c.size += len(text)
				afterCR, ended = text[len(text)-1] == '\r', endsBatch(&pieces[n], size)
			}
		}
		c.pieces, pieces = pieces[:n], pieces[n:]
		batches = append(batches, c)
	}
	return batches
}

// endsBatch is content-defined splitting: by a hash of the piece, a batch ends about every size bytes.
// So an edit moves no boundary in another module.
func endsBatch(p *Piece, size int) bool {
	const goldenRatio = 0x9e3779b97f4a7c15
	hash := (uint64(p.Source)<<32 | uint64(p.Start+1)) * goldenRatio >> 32
	return p.Kind != Generated && hash*uint64(size)>>32 < uint64(len(p.Text))
}

// encode maps the batch's pieces. A nil source is not to be mapped.
func (c *batch) encode(indexed []*indexedSource) {
	c.out, c.indexOfName = make([]byte, 0, c.size+c.size/4+16), map[string]int32{}
	defer func() { c.indexOfName = nil }()
	for i := range c.pieces {
		switch p := &c.pieces[i]; {
		case p.Text == "":
		case p.Kind == Generated || indexed[p.Source] == nil:
			c.addUnmapped(p.Text)
		case p.Kind == Copied:
			c.addCopied(p, indexed[p.Source])
		default:
			c.addReplaced(p, indexed[p.Source])
		}
	}
}

// addUnmapped marks each line of text, since some readers carry a segment on into the next line.
func (c *batch) addUnmapped(text string) {
	for text != "" {
		r, size := textfile.DecodeRune(text)
		if !endsLine(r) {
			c.segment(place{}, "")
			for size < len(text) && simple[text[size]] {
				size++
			}
		}
		c.skip(text[:size])
		text = text[size:]
	}
}

func (c *batch) addCopied(p *Piece, o *indexedSource) {
	first, _ := slices.BinarySearch(o.Tokens, p.Start)
	t := o.tracerAt(p.Start)
	done, end := p.Start, p.Start+int32(len(p.Text))
	for i := first; i < len(o.Tokens) && o.Tokens[i] < end; i++ {
		c.skip(p.Text[done-p.Start : o.Tokens[i]-p.Start])
		// An input map often has one segment for several tokens, and only the first needs one.
		if to, name := t.trace(o.Tokens[i]); to != c.last || name != "" || i == first || c.unmapped || !c.open {
			c.segment(to, name)
		}
		if o.input == nil {
			i += c.addSimpleRun(o.Tokens[i:], t.rest.simpleUntil(end))
		}
		done = o.Tokens[i]
	}
	c.skip(p.Text[done-p.Start:])
}

// addSimpleRun maps the tokens that follow the first, which is mapped already, and start before end. Up to
// there each byte is a column, both in the bundle and in the original. It returns how many it mapped.
// This is the fast path for most tokens.
func (c *batch) addSimpleRun(tokens []int32, end int32) (n int) {
	out := c.out
	for ; n+1 < len(tokens) && tokens[n+1] < end; n++ {
		if step := tokens[n+1] - tokens[n]; step < vlq.OneDigit {
			digit := vlq.Digit(step)
			out = append(out, ',', digit, 'A', 'A', digit)
		} else {
			out = vlq.Append(append(vlq.Append(append(out, ','), step), 'A', 'A'), step)
		}
	}
	if n > 0 {
		moved := tokens[n] - tokens[0]
		c.out, c.afterCR = out, false
		c.column, c.start, c.last.column = c.column+moved, c.start+moved, c.last.column+moved
	}
	return n
}

func (c *batch) addReplaced(p *Piece, o *indexedSource) {
	t := o.tracerAt(p.Start)
	to, name := t.trace(p.Start)
	if p.Kind != Renamed {
		name = ""
	} else if name == "" {
		name = o.Text[p.Start:p.End]
	}
	c.segment(to, name)
	c.skip(p.Text)
}

// skip advances over text, which comes next in the bundle.
func (c *batch) skip(text string) {
	if text == "" {
		return
	}
	column := c.column
	for i := 0; i < len(text); {
		if simple[text[i]] {
			i++
			column++
			continue
		}
		r, size := textfile.DecodeRune(text[i:])
		switch {
		case !endsLine(r):
			column += width(r)
		case r == '\n' && (i == 0 && c.afterCR || i > 0 && text[i-1] == '\r'):
		default:
			c.out = append(c.out, ';')
			column, c.start, c.open, c.multiline = 0, 0, false, true
		}
		i += size
	}
	c.column, c.afterCR = column, text[len(text)-1] == '\r'
}

// segment starts a segment at the current column.
func (c *batch) segment(to place, name string) {
	out := c.out
	switch {
	case c.open && c.unmapped && to.file == nil:
		return
	case c.open:
		out = vlq.Append(append(out, ','), c.column-c.start)
	case c.multiline:
		out = vlq.Append(out, c.column)
	default:
		c.fixups = append(c.fixups, fixup{kind: columnFixup, to: place{position: position{column: c.column}}})
	}
	c.open, c.start, c.unmapped = true, c.column, to.file == nil
	if to.file != nil {
		if to.file == c.last.file {
			out = vlq.Append(append(out, 'A'), to.line-c.last.line) // "A" is 0
			out = vlq.Append(out, to.column-c.last.column)
		} else {
			c.fixups = append(c.fixups, fixup{at: int32(len(out)), kind: placeFixup, to: to, from: c.last.position})
		}
		c.last = to
		if name != "" {
			c.fixups = append(c.fixups, fixup{at: int32(len(out)), kind: nameFixup, name: indexIn(&c.names, c.indexOfName, name)})
		}
	}
	c.out = out
}
