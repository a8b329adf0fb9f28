package flat

import (
	"bytes"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/remap"
)

// finish joins the pieces, and maps them to sources if a map is wanted.
func finish(result *Result, pieces []remap.Piece, sources []remap.Source, options Options) {
	piecesPerRun := debug.Threshold(4096)
	length, wanted := 0, options.SourceMap
	var starts []int // where each run of pieces goes
	for i := range pieces {
		if i%piecesPerRun == 0 {
			starts = append(starts, length)
		}
		length += len(pieces[i].Text)
	}
	size := length
	var sourceMap []byte
	if wanted != nil {
		var warnings []remap.Warning
		cache, mapCache := (*analysis.Cache)(options.Cache), new(remap.Cache)
		if last := analysis.Kept[remap.Cache](cache); last != nil {
			*mapCache = *last
		}
		sourceMap, warnings = remap.Build(sources, pieces, remap.Options{
			File: wanted.File, SourceRoot: wanted.SourceRoot, SourcesFrom: wanted.SourcesFrom, OmitContent: wanted.OmitContent,
			BaseDir: options.BaseDir, ReadFile: options.ReadFile, Cache: mapCache,
		})
		analysis.Keep(cache, mapCache)
		for _, warning := range warnings {
			source := &sources[warning.Source]
			result.Warnings = append(result.Warnings, Message(diag.At(source.Name, source.Text, warning.Offset, warning.Text)))
		}
		size += len(wanted.URL) + len(wanted.Prefix) + 100
		if wanted.URL == "" {
			size += len(sourceMap) * 4 / 3
		} else {
			result.Map = sourceMap
		}
	}
	result.Code = make([]byte, length, size)
	parallel.Each(len(starts), func(run int) {
		at := starts[run]
		for _, piece := range pieces[run*piecesPerRun : min((run+1)*piecesPerRun, len(pieces))] {
			at += copy(result.Code[at:], piece.Text)
		}
	})
	result.Executable = options.Node && bytes.HasPrefix(result.Code, []byte("#!"))
	if wanted != nil && !wanted.OmitComment {
		result.Code = remap.AppendComment(result.Code, wanted.Prefix, wanted.URL, sourceMap)
	}
}
