package deps

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/output/filenames"
	"github.com/packflat/packflat/scope"
)

// sitePacker packs a graph that has more than scripts. Package flat packs those, and says which sheets go together.
// This adds the files that live code names, the pages, and the folder public.
type sitePacker struct {
	*moduleGraph
	resolver *resolver
	options  flat.Options
	rows     []flat.Row
	modules  map[string]*module // by id

	// output is the build as a whole, and made has the files of each module that has been asked for them.
	output      made
	made        map[*module]*made
	workers     []*module         // those that are being packed, the innermost last
	scripts     map[*module]*made // those that are bundled on their own for Node.js
	workerCache *scope.Cache
	sheetGroups []flat.SheetGroup // what package flat has asked for
	warnings    []flat.Message
}

// hasMoreThanScripts reports whether a graph needs a sitePacker.
func (g *moduleGraph) hasMoreThanScripts() bool {
	for _, m := range g.modules {
		if !m.loader.isScript() {
			return true
		}
	}
	return false
}

func packSite(w *walk, rows []flat.Row, options flat.Options) (*flat.Result, error) {
	p := &sitePacker{moduleGraph: w.graph, resolver: w.resolver, options: options, rows: rows, modules: map[string]*module{}, made: map[*module]*made{}, workerCache: w.workerCache}
	p.scripts = map[*module]*made{}
	for _, m := range w.graph.modules {
		p.modules[m.id] = m
	}
	result, err := &flat.Result{Split: true}, error(nil) // which stays for pages without scripts
	if !p.site.hasPages || slices.ContainsFunc(rows, func(row flat.Row) bool { return row.Entry }) {
		options.PackSheets = p.packSheetRows
		result, err = p.packRows(&p.output, rows, options)
	}
	if err != nil {
		return nil, err
	}
	p.noteSheetGroups(result.Outputs)
	pages, err := p.writePages(result)
	if err != nil {
		return nil, err
	}
	public, err := p.publicFiles()
	if err != nil {
		return nil, err
	}
	used, err := p.usedFiles()
	if err != nil {
		return nil, err
	}
	if err := p.checkNamedOutputs(used); err != nil {
		return nil, err
	}
	p.completeReport(result)
	result.Warnings = slices.Concat(result.Warnings, p.warnings, p.originWarnings())
	seen := map[flat.Message]bool{} // a module may be in several packs
	result.Warnings = slices.DeleteFunc(result.Warnings, func(warning flat.Message) bool {
		isRepeat := seen[warning]
		seen[warning] = true
		return isRepeat
	})
	result.Outputs, err = withoutRepeatedFiles(slices.Concat(public, p.withoutCopiesOfScripts(used), result.Outputs, pages))
	return result, err
}

// packRows gives the rows that wait for a name or a text their sources, and packs them. What is live is used by user.
func (p *sitePacker) packRows(user *made, rows []flat.Row, options flat.Options) (*flat.Result, error) {
	var roots []*module
	for _, row := range rows {
		if row.Entry || row.Expose != "" {
			roots = append(roots, p.modules[row.ID])
		}
	}
	isScript := scriptsBehind(roots)
	rows = slices.Clone(rows)
	for i := range rows {
		if m := p.modules[rows[i].ID]; isScript[m] {
			if err := p.complete(&rows[i], m); err != nil {
				return nil, err
			}
		}
	}
	result, err := flat.Pack(rows, options)
	if err != nil {
		return nil, err
	}
	for i, isLive := range result.Live {
		if m := p.modules[rows[i].ID]; isLive && m != nil && !m.loader.isScript() && !slices.Contains(p.workers, m) {
			user.uses = append(user.uses, m)
		}
	}
	return result, nil
}

func (p *sitePacker) complete(row *flat.Row, m *module) error {
	if m.loader == nodeFilesLoader && scriptOf(m) != nil {
		row.Source = m.nodeFiles().source(p.placeOfScript(scriptOf(m)))
	}
	if m.loader != workerURLLoader && m.loader != sheetURLLoader && m.loader != sheetTextLoader {
		return nil
	}
	if source, isEnclosing, err := p.urlOfEnclosingWorker(m); isEnclosing {
		row.Source = source
		return err
	}
	files, err := p.make(m)
	switch {
	case err != nil:
		return err
	case m.loader == sheetTextLoader:
		row.Source, row.Asset = exportSheetText(files.text)
	default:
		row.Source, row.Asset = p.site.exportURL(files.path, ""), p.site.relativeAsset(files.path)
	}
	return nil
}

func (p *sitePacker) modulesOf(ids []string) []*module {
	modules := make([]*module, len(ids))
	for i, id := range ids {
		modules[i] = p.modules[id]
	}
	return modules
}

func (p *sitePacker) faultAt(m *module, text string) error {
	return &flat.Error{Messages: []flat.Message{{File: p.name(m.path), Text: text}}}
}

// withoutRepeatedFiles keeps the first of several files with the same path and content.
func withoutRepeatedFiles(files []flat.Output) ([]flat.Output, error) {
	first, clashes := map[string][]byte{}, map[string]bool{}
	files = slices.DeleteFunc(files, func(file flat.Output) bool {
		content, isRepeat := first[filenames.Key(file.Path)]
		if !isRepeat {
			first[filenames.Key(file.Path)] = file.Code
		} else if !bytes.Equal(content, file.Code) {
			clashes[file.Path] = true
		}
		return isRepeat
	})
	if len(clashes) > 0 {
		text := fmt.Sprintf("two different files would be written to %s; if neither is in the folder public, tell them apart with [hash] in the names", slices.Sorted(maps.Keys(clashes))[0])
		return nil, &flat.Error{Messages: []flat.Message{{Text: text}}}
	}
	return files, nil
}
