package emit

import (
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/output/layout"
)

// A long list of statements is split into batches, which are written in parallel. The boundaries do not depend
// on the number of cores.
const batchCount = 8

var minBatchedStatements = debug.Threshold(128 * batchCount)

// writeInBatches writes the same as writeStatements.
func (r *regionPrinter) writeInBatches(statements []layout.Statement) {
	if r.out.earlier.Bundle != nil || len(statements) < minBatchedStatements {
		r.writeStatements(statements)
		return
	}
	var bounds [batchCount + 1]int
	for i := 1; i <= batchCount; i++ {
		bounds[i] = max(bounds[i-1], i*len(statements)/batchCount-1)
		if bounds[i] < len(statements) {
			bounds[i] += len(firstSection(statements[bounds[i]:]))
		}
	}
	iifeBefore := func(statement int) layout.StrictIIFE {
		if statement == 0 {
			return layout.NoStrictIIFE
		}
		return statements[statement-1].StrictIIFE
	}
	var batches [batchCount]*output
	parallel.Each(batchCount, func(i int) {
		printer, batch := *r, statements[bounds[i]:bounds[i+1]]
		printer.out = newOutput(r.out.graph, piecesPerStatement*len(batch))
		printer.writeSections(iifeBefore(bounds[i]), batch)
		batches[i] = printer.out
	})
	r.out.join(batches[:])
	r.switchIIFE(iifeBefore(len(statements)), layout.NoStrictIIFE)
}

// piecesPerStatement is enough for most code.
const piecesPerStatement = 6

// join adds all that the batches have.
func (o *output) join(batches []*output) {
	const piecesOfWrapper = 256
	starts, end := make([]int, len(batches)), len(o.Pieces)
	for i, batch := range batches {
		starts[i], end = end, end+len(batch.Pieces)
		for _, p := range batch.sections {
			o.sections = append(o.sections, section{starts[i] + p.from, starts[i] + p.to, p.bytes})
		}
		for m, bytes := range batch.Bytes {
			o.Bytes[m] += bytes
		}
	}
	o.Pieces = slices.Grow(o.Pieces, end-len(o.Pieces)+piecesOfWrapper)[:end]
	parallel.Each(len(batches), func(i int) { copy(o.Pieces[starts[i]:], batches[i].Pieces) })
}
