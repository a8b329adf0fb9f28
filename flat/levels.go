package flat

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/output/filenames"
)

// This file finishes the files that splitting makes. A file's text has the names of others, and its own name
// the hash of that text, so they are finished level by level.

func (f *folder) packSplit(j *job, rows []Row, result *Result) error {
	tops := folderTops{chunks: f.chunkNames.Top(filenames.OfChunk(""))}
	entryPaths := make(map[int32]string, len(j.entries))
	for i, fields := range f.entryFields(j) {
		tops.entries, entryPaths[j.entries[i]] = append(tops.entries, f.entryNames.Top(fields)), f.entryNames.Glob(fields)
	}
	if f.options.Node {
		j.entryPaths = entryPaths
	}
	split, err := j.split(result, tops)
	if err != nil {
		return err
	}
	return f.finishLevels(j, rows, split, result)
}

// finishLevels adds the outputs, their warnings and their sizes to result.
func (f *folder) finishLevels(j *job, rows []Row, split *splitOutput, result *Result) error {
	unnamed := split.files
	entries, err := f.entryFiles(j)
	if err != nil {
		return err
	}
	files, chunks, err := f.filesFor(j, unnamed, entries)
	if err != nil {
		return err
	}
	var sheets []*sheetFile
	parallel.Do(split.print, func() { sheets, err = f.packSheetsOfSplit(j, split, files, result) })
	if err != nil {
		return err
	}
	for _, level := range levels(unnamed) {
		parallel.Each(len(level), func(task int) {
			i := level[task]
			from := files[i].pattern.Folder(files[i].fields)
			urlOf := func(path string) string {
				return filenames.Specifier(from, path, f.options.Folder.PublicPath, f.options.Format == ESM)
			}
			pieces := unnamed[i].write(func(other int) string { return urlOf(files[other].Path) }, func(group int) string { return urlOf(sheets[group].Path) })
			f.finishFile(files[i], j, rows, unnamed[i].entry, pieces, len(files) == 1)
		})
		for _, i := range level {
			if err := cmp.Or(files[i].err, f.name(files[i])); err != nil {
				return err
			}
		}
	}
	listLoads(j, unnamed, files, sheets)
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = file.Path
	}
	split.explain(paths)
	for _, file := range slices.Concat(chunks, entries) {
		result.Outputs = append(result.Outputs, f.output(file))
		result.Warnings = append(result.Warnings, file.warnings...)
		file.sizes.addTo(result)
	}
	return nil
}

// filesFor returns a file for each unnamed one, and those of them that are chunks.
func (f *folder) filesFor(j *job, unnamed []unnamedFile, entries []*folderFile) (files, chunks []*folderFile, err error) {
	ofEntry := make(map[int32]*folderFile, len(entries))
	for i, m := range j.entries {
		ofEntry[m] = entries[i]
	}
	for i := range unnamed {
		if entry := unnamed[i].entry; entry != graph.NoModule {
			files = append(files, ofEntry[entry])
			continue
		}
		source := ""
		if module := unnamed[i].module; module != graph.NoModule {
			source = j.fileOf(module)
		}
		chunk := &folderFile{pattern: f.chunkNames, fields: filenames.OfChunk(source)}
		if !chunk.pattern.HasHash() {
			err = cmp.Or(err, f.name(chunk))
		}
		files, chunks = append(files, chunk), append(chunks, chunk)
	}
	return files, chunks, err
}

// levels groups the files so that each names only those of earlier groups.
func levels(files []unnamedFile) (groups [][]int) {
	levelOf := make([]int, len(files))
	for i := range files {
		follow := func(others []int) {
			for _, other := range others {
				levelOf[i] = max(levelOf[i], levelOf[other]+1)
			}
		}
		follow(files[i].imports)
		for _, route := range files[i].routes {
			follow(route.files)
		}
		if levelOf[i] == len(groups) {
			groups = append(groups, nil)
		}
		groups[levelOf[i]] = append(groups[levelOf[i]], i)
	}
	return groups
}

// listLoads fills in the Imports and Routes of files that have their paths.
func listLoads(j *job, unnamed []unnamedFile, files []*folderFile, sheets []*sheetFile) {
	loads := make([][]int, len(files))            // all that each file imports, ascending
	foundIn, search := make([]int, len(files)), 0 // the last search that found each file
	withImports := func(direct []int) (found []int) {
		search++
		add := func(file int) {
			if foundIn[file] != search {
				foundIn[file], found = search, append(found, file)
			}
		}
		for _, file := range slices.Backward(slices.Sorted(slices.Values(direct))) {
			if foundIn[file] == search { // through a later file, and so are its imports
				continue
			}
			found = slices.Grow(found, len(loads[file])+1)
			for _, other := range loads[file] {
				add(other)
			}
			add(file)
		}
		slices.Sort(found)
		return found
	}
	pathsOf := func(indexes []int) (paths []string) {
		paths = slices.Grow(paths, len(indexes))
		for _, i := range indexes {
			paths = append(paths, files[i].Path)
		}
		return paths
	}
	for i, file := range files {
		loads[i] = withImports(unnamed[i].imports)
		file.Imports = pathsOf(loads[i])
		for _, route := range unnamed[i].routes {
			fetched := slices.DeleteFunc(withImports(route.files), func(other int) bool {
				_, isLoaded := slices.BinarySearch(loads[i], other)
				return isLoaded
			})
			listed := Route{Module: j.fileOf(route.module), Files: pathsOf(fetched)}
			for _, group := range route.sheets {
				listed.Sheets = append(listed.Sheets, sheets[group].Path)
			}
			file.Routes = append(file.Routes, listed)
		}
	}
}
