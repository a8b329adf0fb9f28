package cli

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/atomicfile"
	"github.com/packflat/packflat/internal/driver/rows"
)

func init() {
	register(command{
		name:     "build",
		operands: "ENTRY...",
		summary:  "bundle entry files and all that they require or import, without Node.js",
		about: `
Bundles scripts, style sheets or HTML pages with all that they import or require. An ENTRY
of "-" is standard input. A flag that takes a module or a pair can be repeated.

"npx packflat build" also reads packflat.config.js; --config FILE and --no-config change that.`,
		examples: `
  packflat build index.html --minify --outdir dist
  packflat build app.ts --mode production --minify --sourcemap -o bundle.js
  packflat build cli.js --platform node --format esm -o cli.mjs
  packflat build app.js admin.js --splitting --minify --manifest --outdir dist
  packflat build lib.js --standalone Lib --global react=React -o lib.umd.js
  packflat build app.js --why lodash --why debounce
  packflat build -r react -r react-dom -o vendor.js
  packflat build app.js -x react -x react-dom -d --watch -o bundle.js
  packflat build app.coffee --extension .coffee -c "coffee --compile --stdio" --cache-dir .cache`,
		common: "outfile outdir minify sourcemap format platform splitting target mode define external public-path watch why",
		setup:  setupBuild,
	})
}

// buildCommand is the parsed flags of packflat build.
type buildCommand struct {
	output       *outputFlags
	graph        *graphFlags
	entries      []string
	list, asRows bool
	readsStdin   bool
	stdin        bytes.Buffer
	watch        bool
	poll         interval
}

func addBuildFlags(flags *pflag.FlagSet) *buildCommand {
	b := &buildCommand{output: addOutputFlags(flags)}
	b.output.outdir = addOutdirFlags(flags)
	flags.StringArrayVarP(&b.entries, "entry", "e", nil, "add an entry `FILE`, after those that are arguments")
	b.graph = addGraphFlags(flags)
	flags.BoolVar(&b.list, "list", false, "print the modules' files instead of a bundle")
	flags.BoolVar(&b.asRows, "deps", false, "print the modules as rows instead of a bundle")
	flags.BoolVarP(&b.watch, "watch", "w", false, "build again after each change; needs --outfile or --outdir")
	flags.Var(&b.poll, "poll", "with --watch: look for changes every `INTERVAL`")
	flags.Lookup("poll").NoOptDefVal = "250ms"
	return b
}

func setupBuild(flags *pflag.FlagSet) runFunc {
	b := addBuildFlags(flags)
	nodeOnly := addNodeOnlyFlags(flags)
	return func(c *console, args []string) error {
		if err := nodeOnly.refuse(); err != nil {
			return err
		}
		if c.host != nil && len(args)+len(b.entries) == 0 {
			args = c.host.EntriesIn(b.output.pack.plain.BaseDir)
		}
		switch {
		case c.host != nil && c.host.IsAPI:
			return b.runForScript(c, args)
		case b.watch:
			return b.runWatch(c, args)
		}
		return b.runOnce(c, args)
	}
}

func (b *buildCommand) runOnce(c *console, args []string) error {
	builder, err := b.newBuilder(c, args)
	if err != nil {
		return err
	}
	tuneForOneRun(0)
	start := time.Now()
	made, err := b.build(context.Background(), c, builder)
	if err == nil {
		err = b.write(c, builder, made)
	}
	switch err = b.end(c, builder, made, err); {
	case err != nil:
	case b.output.outdir.isWanted():
		b.output.outdir.printTable(c, made, start)
	default:
		b.output.printSummary(c, made.size, start)
	}
	return err
}

func (b *buildCommand) newBuilder(c *console, args []string) (*deps.Builder, error) {
	pack, err := b.output.options(c)
	if err != nil {
		return nil, err
	}
	options, err := b.graph.options()
	if err != nil {
		return nil, err
	}
	options.Stdin = io.TeeReader(c.stdin, &b.stdin)
	if b.readsStdin { // a watcher's earlier builder has read it
		options.Stdin = bytes.NewReader(b.stdin.Bytes())
	}
	options.BaseDir, options.Entries = pack.BaseDir, append(args, b.entries...)
	options.AssetNames = b.output.outdir.assetNames
	options.Outputs = []string{b.output.outfile, b.output.outdir.path}
	b.readsStdin = slices.Contains(options.Entries, "-")
	// "browserify --deps" prints paths as ids.
	options.FullPaths = options.FullPaths || b.asRows
	if b.list || b.asRows || len(pack.Why) > 0 {
		options.SkipUnused = false // these answer for every file
	}
	switch {
	case slices.Contains(options.Entries, ""):
		return nil, usageErrorf("the name of an entry file is empty")
	case len(options.Entries)+len(options.Require) == 0:
		if c.host == nil { // the entries may be in there
			c.printWarnings(ignoredFile(configFiles))
		}
		return nil, usageErrorf(`there is nothing to bundle: name an entry file, "-" for standard input, or a module with --require`)
	case b.list && b.asRows:
		return nil, usageErrorf("--list and --deps cannot be combined")
	case (b.list || b.asRows) && len(pack.Why) > 0:
		return nil, usageErrorf("--why explains a bundle, so it cannot be combined with --list or --deps")
	case (b.list || b.asRows) && pack.Folder != nil:
		return nil, usageErrorf("--list and --deps print one text, so they cannot be combined with --outdir")
	case len(options.Entries) == 0 && pack.Folder != nil:
		return nil, usageErrorf("--outdir writes a file for each entry, and there is none; use --outfile for a bundle that only exposes modules")
	case b.watch && isStdout(b.output.outfile) && pack.Folder == nil:
		return nil, usageErrorf("--watch needs a file to write to: add --outfile or --outdir")
	case b.poll > 0 && !b.watch:
		return nil, usageErrorf("--poll applies to --watch only")
	}
	if c.host != nil {
		pack.Report = pack.Report || c.host.Metafile
	}
	if err := c.usePlugins(&options, pack); err != nil {
		return nil, err
	}
	return deps.New(options, pack)
}

// buildResult is what a build has to write.
type buildResult struct {
	graph     *deps.Graph
	packed    *flat.Result // nil for --list and --deps
	files     []atomicfile.File
	sheets    int // how many of them, at the start, are the CSS of a single bundle or its map
	size      int // of the bundle, or of all outputs
	warnings  []flat.Message
	hasWarned bool // they have been printed, or are not to be
	answers   []flat.Answer
	places    []output          // where write has put the files
	written   []atomicfile.File // those of them that it did not find there

	// With --outdir:
	outputs []flat.Output
	holds   []string // what each of files does
}

func (b *buildCommand) build(ctx context.Context, c *console, builder *deps.Builder) (*buildResult, error) {
	ctx, cancel := context.WithCancel(ctx) // only a command that can be cancelled can be killed at a signal
	defer cancel()
	graph, err := builder.Walk(ctx)
	if err != nil {
		return nil, err
	}
	if b.list || b.asRows {
		text := b.describe(graph.Rows)
		if b.asRows {
			graph.Warnings = append(graph.Warnings, builder.LostInRows()...)
		}
		return &buildResult{graph: graph, files: []atomicfile.File{c.outputFile(b.output.outfile, text)}, size: len(text), warnings: graph.Warnings}, nil
	}
	result, err := builder.Pack(graph)
	if err != nil {
		return nil, err
	}
	result.Warnings = append(result.Warnings, c.postCSSWarning(graph)...)
	if b.output.outdir.isWanted() {
		return b.folderResult(c, graph, result)
	}
	files, err := b.output.files(c, result)
	if err != nil {
		return nil, err
	}
	sheets, err := b.output.sheetFiles(result)
	if err != nil {
		return nil, err
	}
	return &buildResult{graph: graph, packed: result, files: append(sheets, files...), sheets: len(sheets), size: len(result.Code), warnings: result.Warnings, answers: result.Answers}, nil
}

// write writes the files. If that is done again, its warnings are not repeated.
func (b *buildCommand) write(c *console, builder *deps.Builder, made *buildResult) error {
	places, err := b.places(c, made)
	if err != nil {
		return err
	}
	if err := b.checkOutputs(c, builder, made.graph, places); err != nil {
		return err
	}
	if !made.hasWarned {
		c.printWarnings(made.warnings)
	}
	made.hasWarned, made.places, made.written = true, places, made.files
	if b.watch && b.output.outdir.isWanted() {
		made.written = changedFiles(made.files)
	}
	return b.output.writeFiles(c, made.written, made.answers)
}

// checkOutputs refuses to overwrite what the build has read, which would lose it and make a watcher loop.
func (b *buildCommand) checkOutputs(c *console, builder *deps.Builder, graph *deps.Graph, places []output) error {
	targets := make([]string, len(places))
	for i, o := range places {
		if o.existing != nil && !o.standard {
			targets[i] = o.target
		}
	}
	firstRead := builder.FirstRead(targets)
	for i, o := range places {
		wasRead := i == firstRead
		switch {
		case b.readsStdin && o.replaces(fileBehind(c.stdin)):
			return o.refusal(isModule)
		case (wasRead || o.standard) && o.replacesAny(pathsOf(graph.Rows), ""):
			return o.refusal(isModule)
		case wasRead:
			return o.refusal("an input of the build")
		}
		if err := o.checkNotSource(); err != nil {
			return err
		}
	}
	return nil
}

// describe returns the output of --list or --deps.
func (b *buildCommand) describe(list []flat.Row) []byte {
	if b.asRows {
		for i, row := range list {
			if rest, ok := strings.CutPrefix(row.Source, "#!"); ok { // which browser-pack cannot put in a function
				list[i].Source = "//" + rest
			}
		}
		return rows.Marshal(list)
	}
	var text []byte
	listed := map[string]bool{"": true} // a file that is imported with several queries has several rows
	for _, row := range list {
		if !listed[row.File] {
			listed[row.File] = true
			text = append(append(text, row.File...), '\n')
		}
	}
	return text
}
