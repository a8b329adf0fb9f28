package flat

import (
	"bytes"
	"slices"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/link/graph"
)

// finish joins the pieces, and maps them to sources if a map is wanted.
func finish(result *Result, pieces []remap.Piece, sources []remap.Source, options Options) {
	wanted := options.SourceMap
	var sourceMap []byte
	if wanted != nil {
		var warnings []Message
		cache, mapCache := (*analysis.Cache)(options.Cache), new(remap.Cache)
		if last := analysis.Kept[remap.Cache](cache); last != nil {
			*mapCache = *last
		}
		sourceMap, warnings = buildMap(pieces, sources, options, mapCache)
		analysis.Keep(cache, mapCache)
		result.Warnings = append(result.Warnings, warnings...)
		if wanted.URL != "" {
			result.Map = sourceMap
		}
	}
	result.Code = appendMapComment(join(pieces, roomForComment(wanted, sourceMap)), wanted, sourceMap)
	result.Executable = options.isExecutable(result.Code)
}

func (o *Options) isExecutable(code []byte) bool {
	return o.Node && bytes.HasPrefix(code, []byte("#!"))
}

// join returns the text of the pieces, with room for some more bytes.
func join(pieces []remap.Piece, room int) []byte {
	piecesPerRun := debug.Threshold(4096)
	length := 0
	var starts []int // where each run of pieces goes
	for i := range pieces {
		if i%piecesPerRun == 0 {
			starts = append(starts, length)
		}
		length += len(pieces[i].Text)
	}
	code := make([]byte, length, length+room)
	parallel.Each(len(starts), func(run int) {
		at := starts[run]
		for _, piece := range pieces[run*piecesPerRun : min((run+1)*piecesPerRun, len(pieces))] {
			at += copy(code[at:], piece.Text)
		}
	})
	return code
}

func remapOptions(options Options) remap.Options {
	wanted := options.SourceMap
	return remap.Options{
		File: wanted.File, SourceRoot: wanted.SourceRoot, SourcesFrom: wanted.SourcesFrom, OmitContent: wanted.OmitContent,
		BaseDir: options.BaseDir, ReadFile: options.ReadFile,
	}
}

// buildMap takes what it can from the cache, and leaves its own work there.
func buildMap(pieces []remap.Piece, sources []remap.Source, options Options, cache *remap.Cache) (sourceMap []byte, messages []Message) {
	o := remapOptions(options)
	o.Cache = cache
	sourceMap, warnings := remap.Build(sources, pieces, o)
	for _, warning := range warnings {
		source := &sources[warning.Source]
		messages = append(messages, Message(diag.At(source.Name, source.Text, warning.Offset, warning.Text)))
	}
	return sourceMap, messages
}

func roomForComment(wanted *MapOptions, sourceMap []byte) int {
	switch {
	case wanted == nil:
		return 0
	case wanted.URL == "":
		return len(wanted.Prefix) + len(sourceMap)*4/3 + 100
	}
	return len(wanted.Prefix) + len(wanted.URL) + 100
}

func appendMapComment(code []byte, wanted *MapOptions, sourceMap []byte) []byte {
	if wanted == nil || wanted.OmitComment {
		return code
	}
	return remap.AppendComment(code, wanted.Prefix, wanted.URL, sourceMap)
}

// source describes a row for the map.
func (j *job) source(rows []Row, m int32) remap.Source {
	source := remap.Source{Name: j.fileOf(m), Path: rows[m].File, Text: rows[m].Source, NoMap: rows[m].NoMap}
	if module := &j.graph.Modules[m]; module.Text == m {
		tree := &module.Facts.Tree
		if source.Tokens = tree.Tokens; len(tree.MapComments) > 0 {
			source.Comment = tree.MapComments[len(tree.MapComments)-1]
		}
	}
	return source
}

func (j *job) allSources(rows []Row) []remap.Source {
	sources := make([]remap.Source, len(rows))
	for m := range rows {
		sources[m] = j.source(rows, int32(m))
	}
	return sources
}

// usedRows returns the rows that some pieces are from, and the pieces with indexes into their sourcesOf. So the
// map of a small file costs little, however many rows there are.
func usedRows(rows []Row, pieces []remap.Piece) (used []int32, renumbered []remap.Piece) {
	if len(rows) > 1 {
		used = []int32{graph.NoModule} // remap takes a lone source for a finished bundle
	}
	renumbered = slices.Clone(pieces)
	indexOf := map[int32]int32{}
	last, index := graph.NoModule, int32(0)
	for i := range renumbered {
		piece := &renumbered[i]
		if piece.Kind == remap.Generated || piece.Text == "" {
			piece.Source = 0
			continue
		}
		if piece.Source != last {
			last = piece.Source
			if _, isKnown := indexOf[last]; !isKnown {
				used, indexOf[last] = append(used, last), int32(len(used))
			}
			index = indexOf[last]
		}
		piece.Source = index
	}
	return used, renumbered
}

func (j *job) sourcesOf(rows []Row, used []int32) []remap.Source {
	sources := make([]remap.Source, len(used))
	for i, m := range used {
		if sources[i].NoMap = true; m != graph.NoModule {
			sources[i] = j.source(rows, m)
		}
	}
	return sources
}
