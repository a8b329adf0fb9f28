package flat

import (
	"slices"
	"strconv"

	"github.com/packflat/packflat/internal/driver/rebuild"
	"github.com/packflat/packflat/internal/js/esbuild"
	"github.com/packflat/packflat/internal/link/format"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/internal/output/chunk"
	"github.com/packflat/packflat/internal/output/emit"
	"github.com/packflat/packflat/internal/shake/live"
	"github.com/packflat/packflat/internal/shake/shake"
	"github.com/packflat/packflat/internal/shake/why"
)

// splitOutput is what splitting has made.
type splitOutput struct {
	files       []unnamedFile
	sheetGroups [][]int32 // those of the routes
	// print names the variables and prints the files, which can be written after that.
	print func()
	// explain adds the report to the result, once the files have their paths.
	explain func(paths []string)
}

// split packs the modules into entries and chunks. It adds its warnings to result.
func (j *job) split(result *Result, tops folderTops) (*splitOutput, error) {
	if err := j.link(result); err != nil {
		return nil, err
	}
	if j.graph.KeepsTable() {
		_, err := j.keepTable(result)
		return nil, err
	}
	in, decided, err := j.decide(result)
	if err != nil {
		return nil, err
	}
	whole, split := in.Code, rebuild.FindSplit(j.input.Cache, &in, decided)
	if split == nil {
		split = chunk.Split(in.Code, in.Needs, in.Options)
	}
	if err := j.checkTargetLoadsChunks(split, result); err != nil {
		return nil, err
	}
	in.Code = split.Code
	folder := emit.Folder{Split: split, Tops: tops.ofFiles(split.Files), Minifies: j.options.Minify}
	result.Warnings = append(result.Warnings, j.messages(j.misplacedCode(split, folder.Tops))...)
	out := &splitOutput{files: j.unnamedFiles(split), sheetGroups: split.SheetGroups}
	var bundle *emit.Bundle
	out.print = func() {
		earlier := rebuild.FindOutput(j.input.Cache, &in, decided, folder)
		if earlier.Bundle == nil {
			nameAndLayOut(&in, split.Files)
		}
		var texts []emit.FileText
		bundle, texts = emit.Files(in, folder, j.fileOf, earlier)
		rebuild.KeepOutput(j.input.Cache, in, decided, folder, bundle)
		for i := range texts {
			out.files[i].write = texts[i].WithURLs
		}
	}
	out.explain = func(paths []string) {
		if j.explains() {
			e, reports := newExplainer(j, whole), j.report(whole, bundle)
			e.files = newFileExplainer(split, paths)
			e.files.listOutputs(whole, reports)
			j.explain(result, reports, e)
		}
	}
	return out, nil
}

// checkTargetLoadsChunks refuses routes where import() would be a syntax error, since lowering leaves that alone.
func (j *job) checkTargetLoadsChunks(split *chunk.Output, result *Result) error {
	target := esbuild.Target(j.options.Target)
	if j.output.Kind != format.Module || target.AllowsAll() || !target.Lacks().Has(esbuild.DynamicImport) {
		return nil
	}
	lack := "import() is not available in the target (" + strconv.Quote(j.options.Target) + ")"
	for _, file := range split.Files {
		if len(file.Stubs) > 0 {
			loader := split.Code.Owner(split.Routes[file.Stubs[0]].Loader)
			return &Error{j.messages([]graph.Problem{{Module: loader, Text: lack + ", so it cannot fetch a chunk; choose a newer target, or leave out --splitting"}})}
		}
	}
	if len(split.Files) > len(j.entries) {
		result.Warnings = append(result.Warnings, Message{Text: lack + ", which may also lack the import declarations that load chunks"})
	}
	return nil
}

func (j *job) unnamedFiles(split *chunk.Output) []unnamedFile {
	files := make([]unnamedFile, len(split.Files))
	for i := range files {
		file := &split.Files[i]
		files[i] = unnamedFile{entry: graph.NoModule, module: file.NamedAfter, sheets: file.Sheets}
		if file.Entry != chunk.NoEntry {
			files[i].entry = j.entries[file.Entry]
		}
		for _, imported := range file.Imports {
			files[i].imports = append(files[i].imports, imported.File)
		}
		for _, fetch := range file.Fetches {
			files[i].routes = append(files[i].routes, route{split.Routes[fetch.Route].Module, []int{split.Routes[fetch.Route].File}, fetch.SheetGroups})
		}
	}
	return files
}

// fileExplainer says in which file each statement is, and why.
type fileExplainer struct {
	paths      []string
	placements []chunk.Placement // by unit
	chains     *why.Chains
}

func newFileExplainer(split *chunk.Output, paths []string) *fileExplainer {
	placements := split.Placements()
	reasons := make([]shake.Reason, len(placements))
	for unit, placement := range placements {
		reasons[unit].NeededBy = placement.NeededBy
	}
	return &fileExplainer{paths, placements, why.NewChains(reasons)}
}

// place adds the file of a live unit. describe gives the unit's chain.
func (f *fileExplainer) place(kept *KeptStatement, unit int32, describe func(*why.Chains) []Link) {
	placement := f.placements[unit]
	kept.Output = f.paths[placement.File]
	if placement.InFirstLoad {
		kept.FirstLoad = &FirstLoad{Chain: describe(f.chains), Merged: !placement.EntryNeedsIt}
	}
}

func (f *fileExplainer) listOutputs(code *live.Code, reports []ModuleReport) {
	for m := range int32(len(reports)) {
		var paths []string
		for i := 0; code.LiveModules[m] && i < len(code.Facts(m).Parts); i++ {
			if part := &code.Facts(m).Parts[i]; code.PartIsLive(m, part) && !code.ImportsHoisted(m, part) {
				paths = append(paths, f.paths[f.placements[code.Places[m].FirstUnit+part.Units.From].File])
			}
		}
		slices.Sort(paths)
		reports[m].Outputs = slices.Compact(paths)
	}
}
