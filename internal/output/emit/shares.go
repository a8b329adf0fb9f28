package emit

import (
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/output/layout"
)

// A long list of statements is cut into shares, which are written side by side. The cuts do not depend
// on the number of cores.
const shareCount = 8

var minSharedStatements = debug.Threshold(128 * shareCount)

// writeInShares writes the same as writeStatements.
func (r *regionPrinter) writeInShares(statements []layout.Statement) {
	if r.out.earlier.Bundle != nil || len(statements) < minSharedStatements {
		r.writeStatements(statements)
		return
	}
	var cuts [shareCount + 1]int
	for i := 1; i <= shareCount; i++ {
		cuts[i] = max(cuts[i-1], i*len(statements)/shareCount-1)
		if cuts[i] < len(statements) {
			cuts[i] += len(firstPassage(statements[cuts[i]:]))
		}
	}
	islandBefore := func(statement int) layout.StrictIIFE {
		if statement == 0 {
			return layout.NoStrictIIFE
		}
		return statements[statement-1].StrictIIFE
	}
	var shares [shareCount]*output
	parallel.Each(shareCount, func(i int) {
		printer, share := *r, statements[cuts[i]:cuts[i+1]]
		printer.out = newOutput(r.out.graph, piecesPerStatement*len(share))
		printer.writePassages(islandBefore(cuts[i]), share)
		shares[i] = printer.out
	})
	r.out.join(shares[:])
	r.changeIsland(islandBefore(len(statements)), layout.NoStrictIIFE)
}

// piecesPerStatement is enough for most code.
const piecesPerStatement = 6

// join adds all that the shares have.
func (o *output) join(shares []*output) {
	const piecesOfWrapper = 256
	starts, end := make([]int, len(shares)), len(o.Pieces)
	for i, share := range shares {
		starts[i], end = end, end+len(share.Pieces)
		for _, p := range share.passages {
			o.passages = append(o.passages, passage{starts[i] + p.from, starts[i] + p.to, p.bytes})
		}
		for m, bytes := range share.Bytes {
			o.Bytes[m] += bytes
		}
	}
	o.Pieces = slices.Grow(o.Pieces, end-len(o.Pieces)+piecesOfWrapper)[:end]
	parallel.Each(len(shares), func(i int) { copy(o.Pieces[starts[i]:], shares[i].Pieces) })
}
