package cli

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/atomicfile"
	"github.com/packflat/packflat/internal/driver/report"
	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/output/filenames"
)

// outdirFlags are the flags of build that fill a folder.
type outdirFlags struct {
	flags          *pflag.FlagSet
	plain          flat.FolderOptions // the options that a flag sets directly
	path, manifest string
	assetNames     string
	extensions     []string
}

const defaultManifest = "manifest.json"

func addOutdirFlags(flags *pflag.FlagSet) *outdirFlags {
	d := &outdirFlags{flags: flags}
	flags.StringVar(&d.path, "outdir", "", "write a file for each entry into `DIR`")
	flags.BoolVar(&d.plain.Splitting, "splitting", false, "make chunks of shared code and for import(); the format is esm or cjs")
	flags.StringVar(&d.plain.EntryNames, "entry-names", "", "name entries by `PATTERN` (default: [dir]/[name])")
	flags.StringVar(&d.plain.ChunkNames, "chunk-names", "", "name chunks by `PATTERN` (default: [name]-[hash])")
	flags.StringVar(&d.assetNames, "asset-names", "", "name copied files by `PATTERN` (default: [name]-[hash])")
	flags.StringArrayVar(&d.extensions, "out-extension", nil, "end the names otherwise, as `.js=EXT`")
	flags.StringVar(&d.plain.PublicPath, "public-path", "", "the `URL` at which the folder is served")
	flags.StringVar(&d.manifest, "manifest", "", "list each entry's files in the folder's `FILE`")
	flags.Lookup("manifest").NoOptDefVal = defaultManifest
	return d
}

// isWanted reports whether the output is a folder. d is nil for a command that cannot write one.
func (d *outdirFlags) isWanted() bool { return d != nil && d.flags.Changed("outdir") }

// check refuses the flags that need a folder if there is none, and otherwise those that contradict it.
func (d *outdirFlags) check() error {
	switch {
	case d == nil:
		return nil
	case !d.isWanted():
		return d.checkUnused()
	case d.path == "" || isStdout(d.path):
		return usageErrorf("--outdir needs the name of a folder")
	case d.flags.Changed("outfile"):
		return usageErrorf("--outdir and --outfile cannot be combined: the first writes a file for each entry, and the second one for all")
	}
	return nil
}

func (d *outdirFlags) checkUnused() error {
	if d.plain.Splitting {
		return usageErrorf("--splitting writes several files, so it needs a folder for them: use --outdir")
	}
	for _, name := range []string{"entry-names", "chunk-names", "asset-names", "out-extension", "public-path", "manifest"} {
		if d.flags.Changed(name) {
			return usageErrorf("--%s applies to --outdir only", name)
		}
	}
	return nil
}

// addTo sets the options for the folder.
func (d *outdirFlags) addTo(o *flat.Options) error {
	extensions, err := pairs("--out-extension", ".js=EXTENSION", d.extensions)
	if err != nil {
		return err
	}
	for _, from := range slices.Sorted(maps.Keys(extensions)) {
		if from != ".js" {
			return usageErrorf("--out-extension can replace only .js, not %q", from)
		}
	}
	folder := d.plain
	folder.Extension = extensions[".js"]
	o.Folder = &folder
	if !d.flags.Changed("format") {
		o.Format = "" // a page chooses its own
	}
	if folder.Splitting {
		o.Format = cmp.Or(o.Format, flat.ESM)
	}
	return nil
}

// manifestPath returns where the manifest goes, or "" for nowhere.
func (d *outdirFlags) manifestPath() string {
	switch {
	case d.manifest == "" || d.manifest == "false":
		return ""
	case d.manifest == "true":
		return filepath.Join(d.path, defaultManifest)
	case filepath.IsAbs(d.manifest):
		return d.manifest
	}
	return filepath.Join(d.path, d.manifest)
}

// folderMapOptions returns how to write each file's map, or nil if none is wanted.
func (f *outputFlags) folderMapOptions() (options *flat.MapOptions, err error) {
	mode := cmp.Or(f.sourceMap, "false")
	switch {
	case !slices.Contains(mapModes, mode):
		return nil, usageErrorf("with --outdir each file has its own map, so --sourcemap cannot name a file; use it alone, or with =inline, =external or =both")
	case mode == "false" && !f.pack.debug:
		return nil, nil
	}
	options = f.pack.mapOptions()
	if mode != "false" && mode != "inline" {
		options.URL, options.OmitComment = filenames.MapSuffix, mode == "external" || mode == "both"
	}
	if f.sourcesFrom != "" || options.SourceRoot == "" {
		options.SourcesFrom, err = fromRealWorkingFolder(cmp.Or(f.sourcesFrom, f.outdir.path))
	}
	return options, err
}

// plannedFile is a file to write, and what it holds as messages say it.
type plannedFile struct {
	atomicfile.File
	holds string
}

// folderFiles returns the files in the order in which a reader may find them: each after all that it names.
func (f *outputFlags) folderFiles(c *console, result *flat.Result) (files []plannedFile, err error) {
	pathOf := func(output *flat.Output) string { return filepath.Join(f.outdir.path, output.Path) }
	for i := range result.Outputs {
		output := &result.Outputs[i]
		if output.Map == nil {
			continue
		}
		files = append(files, plannedFile{atomicfile.File{Path: pathOf(output) + filenames.MapSuffix, Data: output.Map}, theMap})
		if f.sourceMap == "both" {
			output.Code = remap.AppendComment(output.Code, f.commentPrefix(output.Kind), "", output.Map)
		}
	}
	if f.reportFile != "" {
		file, err := f.report(c, result)
		if err != nil {
			return nil, err
		}
		files = append(files, plannedFile{file, theReport})
	}
	for i := range result.Outputs {
		output, holds := &result.Outputs[i], theBundle
		if output.Entry == "" {
			holds = cmp.Or(outputNames[output.Kind], aChunk)
		}
		files = append(files, plannedFile{atomicfile.File{Path: pathOf(output), Data: output.Code, Executable: output.Executable}, holds})
	}
	if path := f.outdir.manifestPath(); path != "" {
		publicPath := f.outdir.plain.PublicPath
		if slices.ContainsFunc(result.Outputs, func(output flat.Output) bool { return output.Kind == flat.PageOutput }) {
			publicPath = cmp.Or(publicPath, "/") // as in the pages' own URLs
		}
		data, err := report.Manifest(result.Outputs, publicPath)
		if err != nil {
			return nil, err
		}
		files = append(files, plannedFile{c.outputFile(path, data), theManifest})
	}
	return files, nil
}

// printTable ends a run on a terminal with the files, their sizes and the time since start.
func (d *outdirFlags) printTable(c *console, made *buildResult, start time.Time) {
	if !isTerminal(c.stderr) || c.jsonMessages {
		return
	}
	var text strings.Builder
	for _, line := range report.Table(d.path, made.outputs) {
		text.WriteString(escapeControls(line) + "\n")
	}
	c.printText(text.String())
	c.printStatus(d.path, fmt.Sprintf("%s, %s in %d ms", counted(len(made.outputs), "file"), report.FormatSize(made.size), time.Since(start).Milliseconds()))
}

func counted(count int, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
