package deps

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/output/banner"
	"github.com/packflat/packflat/internal/output/filenames"
	"github.com/packflat/packflat/internal/web/css"
)

// sheetBundler leads the references of sheets to their targets, for one call of css.Bundle.
type sheetBundler struct {
	*sitePacker
	user    *made // of the files that the sheets name; nil if they are always written
	files   map[sheetIn]*css.File
	modules map[*css.File]*module
	lists   [][]*css.File
	faults  []flat.Message
}

// sheetIn is a sheet in a folder of the output, from which its URLs start, and the user of what those name.
type sheetIn struct {
	module *module
	folder string
	user   *made
}

func (p *sitePacker) newSheetBundler(user *made) *sheetBundler {
	return &sheetBundler{sitePacker: p, user: user, files: map[sheetIn]*css.File{}, modules: map[*css.File]*module{}}
}

// add asks for one more output.
func (b *sheetBundler) add(folder string, sheets ...*module) (err error) {
	if b.site.baseURL != relativeBase { // so one text serves all folders
		folder = "."
	}
	list := make([]*css.File, len(sheets))
	for i := 0; i < len(sheets) && err == nil; i++ {
		list[i], err = b.link(sheets[i], folder)
	}
	b.lists = append(b.lists, list)
	return err
}

func (b *sheetBundler) link(m *module, folder string) (_ *css.File, err error) {
	if file := b.files[sheetIn{m, folder, b.user}]; file != nil {
		return file, nil
	}
	if m.sheet == nil { // it is ignored
		return &css.File{Sheet: css.Parse(css.Source{Name: "(empty)"})}, nil
	}
	file := &css.File{Sheet: m.sheet, Path: m.path, Targets: make([]css.Target, len(m.edges))}
	b.files[sheetIn{m, folder, b.user}], b.modules[file] = file, m
	for i := 0; i < len(m.edges) && err == nil; i++ {
		switch to, reference := m.edges[i].to, m.sheet.References[i]; {
		case to == nil:
			file.Targets[i].URL = m.edges[i].url
		case reference.Kind == css.Composes:
		case reference.Kind == css.Import && to.loader.isScript() && to.isLoadedByPlugin():
			err = b.faultAt(to, "a plugin has made a script of this file, so "+b.name(m.path)+" cannot @import it")
		case reference.Kind == css.Import && to.loader != publicURLLoader:
			file.Targets[i].File, err = b.link(to, folder)
		default:
			file.Targets[i].URL, err = b.urlOf(b.user, to, reference.URL, folder)
		}
	}
	if m.composesFromFiles() { // not in the walk, which an edit of the other file does not repeat
		_, problems := m.withComposed(map[*module]*css.File{}).Exports()
		for _, problem := range problems {
			b.report(css.Message{File: file, Problem: problem})
		}
	}
	return file, err
}

func (b *sheetBundler) report(messages ...css.Message) {
	for _, m := range messages {
		message, list := flat.Message{Text: m.Text}, &b.faults
		if module := b.modules[m.File]; module != nil {
			message = b.messageAt(module, m.Offset, m.Text)
		}
		if m.IsWarning {
			list = &b.warnings
		}
		if !slices.Contains(*list, message) { // a sheet may be in several outputs
			*list = append(*list, message)
		}
	}
}

func (b *sheetBundler) bundle(withMap bool) ([]css.Output, error) {
	options := css.Options{Target: esbuild.Target(b.options.Target), Minify: b.options.Minify, WithMap: withMap, Cache: b.sheetCache}
	outputs, messages := css.Bundle(b.lists, options)
	b.report(messages...)
	if b.faults != nil {
		return nil, &flat.Error{Messages: b.faults}
	}
	return outputs, nil
}

// bundleOne is add and bundle for a single sheet.
func (b *sheetBundler) bundleOne(m *module, folder string, withMap bool) (*css.Output, error) {
	if err := b.add(folder, m); err != nil {
		return nil, err
	}
	outputs, err := b.bundle(withMap)
	if err != nil {
		return nil, err
	}
	return &outputs[0], nil
}

// mapOf returns nil if no map is wanted.
func (b *sheetBundler) mapOf(output *css.Output, wanted *flat.MapOptions) []byte {
	if wanted == nil {
		return nil
	}
	data, warnings := output.Map(remap.Options{
		File: wanted.File, SourceRoot: wanted.SourceRoot, SourcesFrom: wanted.SourcesFrom, OmitContent: wanted.OmitContent,
		BaseDir: b.options.BaseDir, ReadFile: b.options.ReadFile,
	})
	b.report(warnings...)
	return data
}

// packSheetRows is flat.Options.PackSheets.
func (p *sitePacker) packSheetRows(groups []flat.SheetGroup) ([]flat.Sheet, error) {
	p.sheetGroups = groups
	b := p.newSheetBundler(nil)
	for _, group := range groups {
		if err := b.add(group.Folder, p.modulesOf(group.Rows)...); err != nil {
			return nil, err
		}
	}
	outputs, err := b.bundle(p.options.SourceMap != nil)
	sheets := make([]flat.Sheet, len(outputs))
	for i := range outputs {
		sheets[i] = flat.Sheet{Code: []byte(outputs[i].Code), Map: b.mapOf(&outputs[i], groups[i].SourceMap)}
	}
	return sheets, err
}

// packSheetFile makes the file for a sheet that is wanted by its URL, and its map.
func (p *sitePacker) packSheetFile(m *module) (*made, error) {
	result, folder := &made{}, p.site.assetNames.Folder(p.assetFields(m.path))
	b, wanted := p.newSheetBundler(result), p.options.SourceMap
	output, err := b.bundleOne(m, folder, wanted != nil)
	if err != nil {
		return nil, err
	}
	if wanted != nil {
		inFolder := *wanted
		if inFolder.File = ""; wanted.SourceRoot == "" {
			inFolder.SourcesFrom = filepath.Join(wanted.SourcesFrom, folder)
		}
		wanted = &inFolder
	}
	file := flat.Output{Kind: flat.SheetOutput, Code: []byte(output.Code), Map: b.mapOf(output, wanted)}
	file.Code, file.Map = banner.AroundSheet(file.Code, file.Map, p.options.CSSBanner, p.options.CSSFooter)
	file.Path = p.assetPath(m.path, ".css", file.Code, file.Map)
	if wanted != nil {
		url := ""
		if wanted.URL != "" {
			url = filenames.Escape(path.Base(file.Path) + filenames.MapSuffix)
		}
		file.Code, file.Map = remap.EndSheet(file.Code, file.Map, url, wanted.OmitComment)
	}
	result.path, result.files = file.Path, []flat.Output{file}
	return result, nil
}

// packSheetText makes the text for ?inline. An app of web components has one for each, so the first call makes
// them all.
func (p *sitePacker) packSheetText(wanted *module) (*made, error) {
	b := p.newSheetBundler(nil)
	var sheets []*module
	var results []*made
	for _, row := range p.rows {
		if m := p.modules[row.ID]; m != nil && m.loader == sheetTextLoader {
			b.user = &made{}
			sheets, results = append(sheets, m), append(results, b.user)
			if err := b.add(anyPage, m); err != nil {
				return nil, err
			}
		}
	}
	outputs, err := b.bundle(false)
	for i := range outputs {
		results[i].text, p.made[sheets[i]] = outputs[i].Inline(), results[i]
	}
	return p.made[wanted], err
}

// exportSheetText returns the source and the flat.Row.Asset of the module for a text from packSheetText.
func exportSheetText(text string) (source, asset string) {
	if !strings.Contains(text, folderMark) {
		return exportValue(syntax.Quote(text)), ""
	}
	const somewhere = "packflat-folder" // no file, but its URL is adjusted as an asset's is
	folder := `new URL(".", new URL("./` + somewhere + `", import.meta.url)).href.replace(/[()']/g, "\\$&")`
	return exportValue(syntax.Quote(text) + ".split(" + syntax.Quote(folderMark) + ").join(" + folder + ")"), somewhere
}

// packStyle returns the new content of a <style> of a page in a folder.
func (p *sitePacker) packStyle(m *module, folder string) (string, error) {
	output, err := p.newSheetBundler(nil).bundleOne(m, folder, false)
	if err != nil {
		return "", err
	}
	return output.Inline(), nil
}
