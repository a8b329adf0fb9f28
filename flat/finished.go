package flat

import (
	"slices"
	"sync"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/scope"
)

// This file keeps the work on each file of a folder for the next build. An edit mostly changes one chunk and the
// entries, and the other files are then neither minified nor mapped again.

// finishedFiles has the work of the last build, which is only read, and collects that of this one.
type finishedFiles struct {
	earlier, files *sync.Map // fileKey -> *fileWork; earlier is nil in a first build
}

// fileKey finds a file again, although its name is a hash. A wrong match costs only time, since all that is
// reused is compared.
type fileKey struct {
	firstSource, lastSource string
	start                   int32 // in the first, since a module may be spread over many files
}

// fileWork is what one file was made from, and what each step has made of that.
type fileWork struct {
	processed processedText
	mapped    mappedText
}

// processedText is what a postprocessor has made.
type processedText struct {
	settings      processSettings
	before, after []remap.Piece
	sizes         *minifiedSizes
	memos         *memoLog
}

// processSettings are the options that a postprocessor reads.
type processSettings struct {
	format                           Format
	target                           string
	minify, keepNames, maps, reports bool
}

// mappedText is a file's code and its map.
type mappedText struct {
	options mapSettings
	pieces  []remap.Piece
	rows    []int32 // those of the sources; nil if each row is one
	cache   remap.Cache

	code, sourceMap []byte // nil once the caller has been given these very bytes
	warnings        []Message
}

type mapSettings struct {
	MapOptions
	baseDir string
}

// nextFinishedFiles takes the place of the last build's in a cache. It returns nil without one.
func nextFinishedFiles(cache *scope.Cache) *finishedFiles {
	if cache == nil {
		return nil
	}
	next := &finishedFiles{files: new(sync.Map)}
	if last := analysis.Kept[finishedFiles]((*analysis.Cache)(cache)); last != nil {
		next.earlier = last.files
	}
	analysis.Keep((*analysis.Cache)(cache), &finishedFiles{files: next.files})
	return next
}

func (f *finishedFiles) isRebuild() bool { return f != nil && f.earlier != nil }

// find returns a copy of the last build's work on a file, or none. Calls may overlap.
func (f *finishedFiles) find(key fileKey) (work fileWork) {
	if f.isRebuild() {
		if found, isKnown := f.earlier.Load(key); isKnown {
			work = *found.(*fileWork)
		}
	}
	return work
}

func (f *finishedFiles) keep(key fileKey, work *fileWork) {
	if f != nil {
		f.files.Store(key, work)
	}
}

func keyOfFile(j *job, pieces []remap.Piece) (key fileKey) {
	hasSource := func(piece remap.Piece) bool { return piece.Kind != remap.Generated }
	if first := slices.IndexFunc(pieces, hasSource); first >= 0 {
		key.firstSource, key.start = j.fileOf(pieces[first].Source), pieces[first].Start
	}
	for _, piece := range slices.Backward(pieces) {
		if hasSource(piece) {
			key.lastSource = j.fileOf(piece.Source)
			break
		}
	}
	return key
}

// update makes t the result of p for some pieces.
func (t *processedText) update(p postprocessor, pieces []remap.Piece) (err error) {
	o := &p.options
	settings := processSettings{o.Format, o.Target, o.Minify, o.KeepNames, o.SourceMap != nil, o.Report}
	if t.memos != nil && t.settings == settings && slices.Equal(t.before, pieces) {
		t.memos.renew()
		return nil
	}
	*t = processedText{settings: settings, before: pieces}
	memos := &memoLog{cache: (*analysis.Cache)(o.Cache)}
	if t.after, t.sizes, err = p.apply(pieces, memos); err == nil {
		t.memos = memos
	}
	return err
}

// memoLog is a minify.Cache that notes what it is asked for. The cache drops what a build has not used, and a
// file that one edit has left alone may get the next.
type memoLog struct {
	cache *analysis.Cache
	mutex sync.Mutex
	memos []memo
}

type memo struct {
	key, value any
	text       string
}

func (l *memoLog) Memo(key any, text string, compute func() any) any {
	value := l.cache.Memo(key, text, compute)
	if l.cache != nil {
		l.mutex.Lock()
		defer l.mutex.Unlock()
		l.memos = append(l.memos, memo{key, value, text})
	}
	return value
}

func (l *memoLog) renew() {
	for _, m := range l.memos {
		l.cache.Memo(m.key, m.text, func() any { return m.value })
	}
}

// update makes t the code and the map of some pieces. The map of an only file has all rows as its sources.
func (t *mappedText) update(j *job, rows []Row, pieces []remap.Piece, options Options, isOnlyFile bool) {
	if !isOnlyFile && t.holds(j, rows, pieces, options) {
		return
	}
	t.options, t.pieces, t.rows = mapSettings{*options.SourceMap, options.BaseDir}, pieces, nil
	var sources []remap.Source
	if isOnlyFile {
		sources = j.allSources(rows)
	} else {
		t.rows, pieces = usedRows(rows, pieces)
		sources = j.sourcesOf(rows, t.rows)
	}
	t.sourceMap, t.warnings = buildMap(pieces, sources, options, &t.cache)
	t.code = join(pieces, roomForComment(options.SourceMap, t.sourceMap))
}

// take returns bytes that the caller may change. Most builds have no second, so the first makes no copies, and
// keeps nothing.
func (t *mappedText) take(wanted *MapOptions, isRebuild bool) (code, sourceMap []byte, warnings []Message) {
	code, sourceMap = t.code, t.sourceMap
	if !isRebuild {
		t.code, t.sourceMap = nil, nil
		return code, sourceMap, t.warnings
	}
	return append(make([]byte, 0, len(code)+roomForComment(wanted, sourceMap)), code...), slices.Clone(sourceMap), t.warnings
}

// holds reports whether t has the code and the map of some pieces.
func (t *mappedText) holds(j *job, rows []Row, pieces []remap.Piece, options Options) bool {
	if t.code == nil || t.rows == nil || t.options != (mapSettings{*options.SourceMap, options.BaseDir}) || len(t.pieces) != len(pieces) {
		return false
	}
	isSameList := len(pieces) > 0 && &t.pieces[0] == &pieces[0]
	return (isSameList || slices.Equal(t.pieces, pieces)) && t.cache.HasSources(j.sourcesOf(rows, t.rows), remapOptions(options))
}
