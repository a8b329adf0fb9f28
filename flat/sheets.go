package flat

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/output/banner"
	"github.com/packflat/packflat/internal/output/filenames"
)

// This file has the style sheets of an output. Package sheets says which go together, and the caller's
// Options.PackSheets makes their text.

// sheetFile is a file of sheets on its way into the folder.
type sheetFile struct {
	folderFile
	rows []string
}

const sheetExtension = ".css"

// sheetFileFor returns a file that is named like a script, which may have no name yet.
func sheetFileFor(script *folderFile, rows []string) *sheetFile {
	return &sheetFile{folderFile{Output: Output{Kind: SheetOutput}, pattern: script.pattern.WithExtension(sheetExtension), fields: script.fields}, rows}
}

func (j *job) idsOf(modules []int32) (ids []string) {
	for _, m := range modules {
		ids = append(ids, j.input.Rows[m].ID)
	}
	return ids
}

// packSheets makes and names the files, and adds them to result.
func (f *folder) packSheets(files []*sheetFile, result *Result) error {
	if len(files) == 0 {
		return nil
	}
	groups := make([]SheetGroup, len(files))
	for i, file := range files {
		groups[i] = SheetGroup{Rows: file.rows, Folder: file.pattern.Folder(file.fields)}
		if f.options.SourceMap != nil {
			groups[i].SourceMap = f.mapOptions(&file.folderFile)
		}
	}
	texts, err := callPackSheets(&f.options, groups)
	if err != nil {
		return err
	}
	for i, file := range files {
		file.Code, file.hash = texts[i].Code, filenames.HashOf(texts[i].Code, texts[i].Map)
		if err := f.name(&file.folderFile); err != nil {
			return err
		}
		if f.options.SourceMap != nil {
			wanted := f.mapOptions(&file.folderFile)
			file.Code, file.Map = remap.EndSheet(file.Code, texts[i].Map, wanted.URL, wanted.OmitComment)
		}
		result.Outputs = append(result.Outputs, file.Output)
	}
	return nil
}

// packSheetsOfSplit sets the Sheet of each entry among the scripts. It returns the files of split.sheetGroups first.
func (f *folder) packSheetsOfSplit(j *job, split *splitOutput, scripts []*folderFile, result *Result) (files []*sheetFile, err error) {
	for _, group := range split.sheetGroups {
		namedAfter := &folderFile{pattern: f.chunkNames, fields: filenames.OfChunk(j.fileOf(group[len(group)-1]))}
		files = append(files, sheetFileFor(namedAfter, j.idsOf(group)))
	}
	ofScript := map[*folderFile]*sheetFile{}
	for i, script := range scripts {
		if sheets := split.files[i].sheets; sheets != nil {
			ofScript[script] = sheetFileFor(script, j.idsOf(sheets))
			files = append(files, ofScript[script])
		}
	}
	err = f.packSheets(files, result)
	for script, sheet := range ofScript {
		script.Sheet = sheet.Path
	}
	return files, err
}

// packSheetOfBundle sets Result.CSS, for an output that is one script.
func (j *job) packSheetOfBundle(result *Result) error {
	if j.sheets == nil {
		return nil
	}
	group := SheetGroup{Rows: j.idsOf(j.sheets), Folder: "."}
	if j.options.SourceMap != nil {
		wanted := *j.options.SourceMap
		wanted.File, group.SourceMap = "", &wanted
	}
	texts, err := callPackSheets(&j.options, []SheetGroup{group})
	if err != nil {
		return err
	}
	result.CSS, result.CSSMap = texts[0].Code, texts[0].Map
	return nil
}

func (j *job) hasOnlySheetEntries() bool {
	return j.sheets != nil && len(j.entries) > 0 && !slices.ContainsFunc(j.entries, func(m int32) bool { return !j.input.Rows[m].Sheet })
}

// takeSheetAsCode is for a bundle whose entries are sheets, and so have no script.
func takeSheetAsCode(result *Result, wanted *MapOptions) {
	sheet := Sheet{result.CSS, result.CSSMap}
	result.Code, result.CSS, result.CSSMap = sheet.Code, nil, nil
	if wanted != nil {
		result.Code, result.Map = remap.EndSheet(sheet.Code, sheet.Map, wanted.URL, wanted.OmitComment)
	}
}

// withoutScriptsOfSheets has the file of an entry that is a sheet take the place of its empty script.
func (j *job) withoutScriptsOfSheets(outputs []Output) []Output {
	isSheet, entryOf := map[string]bool{}, map[string]string{}
	for _, m := range j.entries {
		isSheet[j.fileOf(m)] = j.input.Rows[m].Sheet
	}
	outputs = slices.DeleteFunc(outputs, func(output Output) bool {
		isEmpty := isSheet[output.Entry] && output.Sheet != ""
		if isEmpty {
			entryOf[output.Sheet] = output.Entry
		}
		return isEmpty
	})
	for i := range outputs {
		outputs[i].Entry = cmp.Or(entryOf[outputs[i].Path], outputs[i].Entry)
	}
	return outputs
}

func callPackSheets(options *Options, groups []SheetGroup) ([]Sheet, error) {
	if options.PackSheets == nil {
		return nil, &OptionError{"the row " + strconv.Quote(groups[0].Rows[0]) + " is a style sheet, and there is no PackSheets to make its text"}
	}
	texts, err := options.PackSheets(groups)
	if err == nil && len(texts) != len(groups) {
		err = &OptionError{"PackSheets has to return one sheet for each group"}
	}
	for i, text := range texts {
		texts[i].Code, texts[i].Map = banner.AroundSheet(text.Code, text.Map, options.CSSBanner, options.CSSFooter)
	}
	return texts, err
}
