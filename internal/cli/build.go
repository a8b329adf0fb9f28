package cli

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/rows"
)

func init() {
	register(command{
		name:     "build",
		operands: "ENTRY...",
		summary:  "bundle entry files and all that they require or import, without Node.js",
		about: `
Finds the modules that the entry files require or import, and packs them into one flat
scope. An ENTRY of "-" is standard input. Flags that browserify has mean the same here.
A flag that names a module or a pair can be given several times.`,
		examples: `
  packflat build app.js -o bundle.js
  packflat build app.js --define process.env.NODE_ENV='"production"' --sourcemap bundle.js.map -o bundle.js
  packflat build cli.js --platform node --format esm -o cli.mjs
  packflat build lib.js --standalone Lib --global react=React -o lib.umd.js
  packflat build app.js --why lodash --why debounce
  packflat build -r react -r react-dom -o vendor.js
  packflat build app.js -x react -x react-dom -d --watch -o bundle.js
  packflat build app.ts --extension .ts -c 'esbuild --loader=ts' --cache-dir .cache`,
		setup: setupBuild,
	})
}

// buildCommand is the parsed flags of packflat build.
type buildCommand struct {
	output       *outputFlags
	graph        *graphFlags
	entries      []string
	list, asRows bool
	readsStdin   bool
	watch        bool
	poll         interval
}

func setupBuild(flags *pflag.FlagSet) runFunc {
	b := &buildCommand{output: addOutputFlags(flags)}
	flags.StringArrayVarP(&b.entries, "entry", "e", nil, "add an entry `FILE`, after those that are arguments")
	b.graph = addGraphFlags(flags)
	flags.BoolVar(&b.list, "list", false, "print the modules' files instead of a bundle")
	flags.BoolVar(&b.asRows, "deps", false, "print the modules as rows instead of a bundle")
	flags.BoolVarP(&b.watch, "watch", "w", false, "build again after each change; needs --outfile")
	flags.Var(&b.poll, "poll", "with --watch: look for changes every `INTERVAL`")
	flags.Lookup("poll").NoOptDefVal = "250ms"
	nodeOnly := addNodeOnlyFlags(flags)
	return func(c *console, args []string) error {
		if err := nodeOnly.refuse(); err != nil {
			return err
		}
		builder, err := b.newBuilder(c, args)
		if err != nil {
			return err
		}
		if b.watch {
			return b.runWatch(c, builder)
		}
		tuneForOneRun(0)
		start := time.Now()
		_, size, err := b.runOnce(context.Background(), c, builder)
		if err == nil {
			b.output.printSummary(c, size, start)
		}
		return err
	}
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
	options.BaseDir, options.Entries, options.Stdin = pack.BaseDir, append(args, b.entries...), c.stdin
	b.readsStdin = slices.Contains(options.Entries, "-")
	// "browserify --deps" prints paths as ids.
	options.FullPaths = options.FullPaths || b.asRows
	if b.list || b.asRows || len(pack.Why) > 0 {
		options.SkipUnused = false // these answer for every file
	}
	for _, entry := range options.Entries {
		if entry == "" {
			return nil, usageErrorf("the name of an entry file is empty")
		}
	}
	switch {
	case len(options.Entries)+len(options.Require) == 0:
		return nil, usageErrorf(`there is nothing to bundle: name an entry file, "-" for standard input, or a module with --require`)
	case b.list && b.asRows:
		return nil, usageErrorf("--list and --deps cannot be combined")
	case (b.list || b.asRows) && len(pack.Why) > 0:
		return nil, usageErrorf("--why explains a bundle, so it cannot be combined with --list or --deps")
	case b.watch && isStdout(b.output.outfile):
		return nil, usageErrorf("--watch needs a file to write to: add --outfile")
	case b.poll > 0 && !b.watch:
		return nil, usageErrorf("--poll applies to --watch only")
	}
	return deps.New(options, pack)
}

// runOnce builds and writes, and returns the number of modules and of bytes.
func (b *buildCommand) runOnce(ctx context.Context, c *console, builder *deps.Builder) (modules, size int, err error) {
	graph, err := builder.Walk(ctx)
	if err != nil {
		return 0, 0, err
	}
	if b.list || b.asRows {
		if err := b.checkOutputs(c, builder, graph); err != nil {
			return 0, 0, err
		}
		c.printWarnings(graph.Warnings)
		text := b.describe(graph.Rows)
		return len(graph.Rows), len(text), c.writeOutput(b.output.outfile, text)
	}
	result, err := builder.Pack(graph)
	if err == nil {
		err = b.checkOutputs(c, builder, graph) // only now have the modules' maps been read
	}
	if err != nil {
		return 0, 0, err
	}
	return len(graph.Rows), len(result.Code), b.output.write(c, result)
}

// checkOutputs refuses to overwrite what the build has read, which would lose it and make a watcher loop.
func (b *buildCommand) checkOutputs(c *console, builder *deps.Builder, graph *deps.Graph) error {
	for _, o := range b.output.outputs(c) {
		wasRead := o.existing != nil && !o.standard && builder.HasRead(o.target)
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
