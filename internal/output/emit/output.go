package emit

import (
	"slices"

	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/link/graph"
)

// output collects the pieces.
type output struct {
	Bundle
	graph *graph.Graph
	edits []edit // those that wait for the next copy; kept here so that all writers use one buffer

	earlier Earlier
}

func newOutput(g *graph.Graph, pieces int) *output {
	return &output{graph: g, Bundle: Bundle{Pieces: make([]remap.Piece, 0, pieces), Bytes: make([]int, len(g.Modules))}}
}

// newOutputAfter returns an output that copies what it can from an earlier one.
func newOutputAfter(g *graph.Graph, earlier Earlier) *output {
	pieces := 1024
	if earlier.Bundle != nil {
		pieces += len(earlier.Pieces)
	}
	out := newOutput(g, pieces)
	out.earlier = earlier
	return out
}

// bundle leaves out the rest of o, or each bundle would keep the one before in memory.
func (o *output) bundle() *Bundle {
	bundle := o.Bundle
	return &bundle
}

// write adds text of packflat's own that counts for no module.
func (o *output) write(texts ...string) {
	for _, text := range texts {
		if text != "" {
			o.add(remap.Piece{Text: text})
		}
	}
}

func (o *output) add(piece remap.Piece) {
	if len(o.Pieces) == cap(o.Pieces) {
		o.Pieces = slices.Grow(o.Pieces, len(o.Pieces)) // append would copy a long list many times
	}
	o.Pieces = append(o.Pieces, piece)
}

// writer adds the text of one module, and generated text that counts as its own.
type writer struct {
	out    *output
	module *graph.Module
	bytes  *int // where it is counted
}

func (o *output) writerFor(m int32) writer {
	return writer{out: o, module: &o.graph.Modules[m], bytes: &o.Bytes[m]}
}

func (w writer) source() string { return w.module.Facts.Tree.Source }

// write adds text of packflat's own.
func (w writer) write(texts ...string) {
	for _, text := range texts {
		if text != "" {
			w.add(remap.Piece{Text: text})
		}
	}
}

func (w writer) add(piece remap.Piece) {
	if w.module.Synthetic != nil { // which is in no source map
		piece = remap.Piece{Text: piece.Text}
	}
	*w.bytes += len(piece.Text)
	w.out.add(piece)
}

// copyVerbatim adds a range of the source. It lengthens the last piece if that ends where this starts.
func (w writer) copyVerbatim(start, end int32) {
	if start >= end {
		return
	}
	if pieces := w.out.Pieces; len(pieces) > 0 {
		last := &pieces[len(pieces)-1]
		if last.Kind == remap.Copied && last.Source == w.module.Text && last.End == start && last.SeamDepth == 0 {
			last.End, last.Text = end, w.source()[last.Start:end]
			*w.bytes += int(end - start)
			return
		}
	}
	w.add(remap.Piece{Text: w.source()[start:end], Source: w.module.Text, Start: start, End: end, Kind: remap.Copied})
}

// copyOrWrite adds one byte: the source's own if it has that byte at the offset, so that it is mapped.
func (w writer) copyOrWrite(offset int32, text string) {
	if source := w.source(); int(offset) < len(source) && source[offset] == text[0] {
		w.copyVerbatim(offset, offset+1)
	} else {
		w.write(text)
	}
}
