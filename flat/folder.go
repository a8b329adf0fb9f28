package flat

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"sync"

	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/output/filenames"
)

// This file finishes and names the files of an output folder. They come from packing each entry alone
// (separate.go), or from splitting (split.go, levels.go).

// unnamedFile is an entry or a chunk that splitting has made. A file names only earlier files, and no entry.
type unnamedFile struct {
	entry   int32   // its row, or graph.NoModule for a chunk
	module  int32   // the row that a chunk takes its [name] from, or graph.NoModule for "chunk"
	imports []int   // the files that it imports statically and directly
	routes  []route // for an entry
	sheets  []int32 // likewise
	// write returns its text. urlOf gives the specifier by which this file names another one, without
	// quotes, and sheetURL that of a group of sheets. It may be called for several files at once.
	write func(urlOf, sheetURL func(int) string) []remap.Piece
}

// route is a target of import(), and the files that are fetched for it.
type route struct {
	module int32
	files  []int
	sheets []int // indexes into splitOutput.sheetGroups
}

// folder is an output folder while it is being filled.
type folder struct {
	options                Options
	entryNames, chunkNames filenames.Pattern
	taken                  filenames.Taken
	entryAt                map[string]string // by path
	finished               *finishedFiles
}

// folderFile is a file on its way into the folder.
type folderFile struct {
	Output
	pattern filenames.Pattern
	fields  filenames.Fields

	// finishFile sets these, and Code without the map's comment.
	sourceMap []byte
	hash      filenames.Hash
	sizes     *minifiedSizes
	warnings  []Message
	err       error
	sheets    []string // of an entry that is packed alone: their ids
}

func packFolder(rows []Row, options Options) (*Result, error) {
	f, err := newFolder(rows, options)
	if err != nil {
		return nil, err
	}
	j, result, err := newRowsJob(rows, f.options)
	if err != nil {
		return nil, err
	}
	if len(j.entries) == 0 {
		return nil, &Error{[]Message{{Text: "an output folder has a file for each entry, and the input has no entry"}}}
	}
	if options.Folder.Splitting {
		err = f.packSplit(j, rows, result)
	} else {
		err = f.packSeparately(j, rows, result)
	}
	if err != nil {
		return nil, err
	}
	result.Outputs = j.withoutScriptsOfSheets(result.Outputs)
	last := &result.Outputs[len(result.Outputs)-1]
	result.Code, result.Map, result.Executable = last.Code, last.Map, last.Executable
	result.Warnings, result.Split = withoutRepeats(result.Warnings), options.Folder.Splitting
	return result, nil
}

// newFolder checks the options that concern the folder.
func newFolder(rows []Row, options Options) (*folder, error) {
	wanted := options.Folder
	extension := cmp.Or(wanted.Extension, ".js")
	exposes := options.ExposeAll || options.HasExports || slices.ContainsFunc(rows, func(row Row) bool { return row.Expose != "" })
	switch {
	case !filenames.IsExtension(extension):
		return nil, &OptionError{"the extension " + strconv.Quote(extension) + " is not one such as .js or .mjs"}
	case !wanted.Splitting:
	case options.Standalone != "" || options.StandaloneModule != "":
		return nil, &OptionError{"a standalone bundle is one file, and cannot be split"}
	case options.Format != ESM && options.Format != CJS:
		return nil, &OptionError{"splitting needs the format esm or cjs, since a script of the format " + string(cmp.Or(options.Format, IIFE)) + " cannot import chunks"}
	case exposes:
		return nil, &OptionError{"splitting cannot expose modules to other scripts; make them entries instead"}
	}
	f := &folder{options: oneCallAtATime(options), entryAt: map[string]string{}, finished: nextFinishedFiles(options.Cache)}
	var entryErr, chunkErr error
	f.entryNames, entryErr = parsePattern("entry", cmp.Or(wanted.EntryNames, "[dir]/[name]"), extension)
	f.chunkNames, chunkErr = parsePattern("chunk", cmp.Or(wanted.ChunkNames, "[name]-[hash]"), extension)
	return f, cmp.Or(entryErr, chunkErr)
}

func parsePattern(kind, text, extension string) (filenames.Pattern, error) {
	pattern, err := filenames.Parse(text, extension)
	if err != nil {
		return pattern, &OptionError{fmt.Sprintf("the pattern %q for %s names %v", text, kind, err)}
	}
	return pattern, nil
}

// oneCallAtATime keeps the promise to the caller's functions, although files are finished in parallel.
func oneCallAtATime(options Options) Options {
	var mutex sync.Mutex
	if read := options.ReadFile; read != nil {
		options.ReadFile = func(path string) ([]byte, error) {
			mutex.Lock()
			defer mutex.Unlock()
			return read(path)
		}
	}
	if locate := options.Locate; locate != nil {
		options.Locate = func(row *Row, offset int) (Message, bool) {
			mutex.Lock()
			defer mutex.Unlock()
			return locate(row, offset)
		}
	}
	return options
}

// entryFields returns those of each of j.entries.
func (f *folder) entryFields(j *job) []filenames.Fields {
	names := make([]string, len(j.entries))
	for i, m := range j.entries {
		names[i] = j.fileOf(m)
	}
	fields := filenames.OfEntries(names, f.options.BaseDir)
	for i, m := range j.entries {
		if name := j.rows[m].OutName; name != "" {
			fields[i] = filenames.Fields{Dir: path.Dir(name), Name: path.Base(name)}
		}
	}
	return fields
}

// entryFiles returns a file for each of j.entries. Those without a hash are named at once, so that no chunk
// takes their place.
func (f *folder) entryFiles(j *job) ([]*folderFile, error) {
	files := make([]*folderFile, len(j.entries))
	for i, fields := range f.entryFields(j) {
		file := &folderFile{Output: Output{Entry: j.fileOf(j.entries[i])}, pattern: f.entryNames, fields: fields}
		files[i] = file
		if file.pattern.HasHash() {
			continue
		}
		var rival string
		file.Path, rival = f.taken.Exact(file.pattern, fields)
		if rival != "" {
			return nil, f.clash(file, rival)
		}
		f.entryAt[file.Path] = file.Entry
	}
	return files, nil
}

func (f *folder) clash(file *folderFile, rival string) error {
	if other := f.entryAt[rival]; other != "" && filenames.Key(rival) == filenames.Key(file.Path) {
		return &OptionError{fmt.Sprintf("the entries %s and %s would both be written to %s; tell them apart with [dir] or [hash] in the entry names", other, file.Entry, file.Path)}
	}
	return &OptionError{fmt.Sprintf("the output folder cannot hold both %s and %s; choose other patterns for the names", rival, file.Path)}
}

// finishFile lowers, minifies, maps and hashes a file. It may run for several at once. entry is its row
// in j, or graph.NoModule.
func (f *folder) finishFile(file *folderFile, j *job, rows []Row, entry int32, pieces []remap.Piece, isOnlyFile bool) {
	metaIsAtTop := f.options.Node && f.options.Folder.Splitting // in every file
	if !metaIsAtTop {
		pieces = withAssetURLs(pieces, rows, file.pattern.Folder(file.fields))
	}
	key := keyOfFile(j, pieces)
	work := f.finished.find(key)
	defer f.finished.keep(key, &work)
	if file.err = work.processed.update(j.postprocessor(), pieces); file.err != nil {
		return
	}
	pieces, file.sizes = work.processed.after, work.processed.sizes
	switch top := file.pattern.Top(file.fields); {
	case entry == graph.NoModule:
		pieces = j.withBanner(pieces, entry, top)
	case j.splits():
		pieces = j.withBanner(pieces, entry, top, entry)
	default:
		pieces = j.withBanner(pieces, j.mainRow(), top, entry)
	}
	var comment []byte
	if f.options.SourceMap == nil {
		file.Code = join(pieces, 0)
	} else {
		options := f.options
		options.SourceMap = f.mapOptions(file)
		work.mapped.update(j, rows, pieces, options, isOnlyFile)
		file.Code, file.sourceMap, file.warnings = work.mapped.take(options.SourceMap, f.finished.isRebuild())
		comment = appendMapComment(nil, options.SourceMap, nil) // its form is part of the content; the name in it cannot be
	}
	file.Executable = f.options.isExecutable(file.Code)
	if file.pattern.HasHash() {
		file.hash = filenames.HashOf(file.Code, file.sourceMap, comment)
	}
}

// mapOptions returns the options for one file's map, as far as its path is known.
func (f *folder) mapOptions(file *folderFile) *MapOptions {
	wanted := *f.options.SourceMap
	name := ""
	if file.Path != "" {
		name = path.Base(file.Path)
	}
	if wanted.URL != "" {
		wanted.URL = filenames.Escape(name + filenames.MapSuffix)
	}
	if wanted.SourceRoot == "" {
		wanted.SourcesFrom = filepath.Join(wanted.SourcesFrom, file.pattern.Folder(file.fields))
	}
	wanted.File = name
	return &wanted
}

// name gives a file a path that is free, unless it has one.
func (f *folder) name(file *folderFile) error {
	if file.Path != "" {
		return nil
	}
	var rival string
	file.Path, rival = f.taken.Free(file.pattern, file.fields, file.hash)
	if rival != "" {
		return f.clash(file, rival)
	}
	return nil
}

// output returns a file that is finished and named, with its map.
func (f *folder) output(file *folderFile) Output {
	output := file.Output
	if f.options.SourceMap == nil {
		return output
	}
	wanted := f.mapOptions(file)
	output.Code = appendMapComment(output.Code, wanted, file.sourceMap)
	if wanted.URL != "" {
		output.Map = file.sourceMap
	}
	return output
}

func withoutRepeats(messages []Message) []Message {
	seen := map[Message]bool{}
	return slices.DeleteFunc(messages, func(message Message) bool {
		isRepeat := seen[message]
		seen[message] = true
		return isRepeat
	})
}
