package cli

import (
	"io/fs"
	"time"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/internal/driver/input"
)

func init() {
	register(command{
		operands: "[FILE]",
		about: `
Bundles ES modules and CommonJS into one flat scope. For source files and HTML pages, use
"packflat build" and "packflat serve".

With no command, it flattens FILE or standard input: a finished browserify bundle, which may be
minified, or rows, which are modules as JSON, as "browserify --deps" prints them.`,
		examples: `
  packflat build index.html --minify --outdir dist
  packflat bundle.js -o flat.js --sourcemap
  browserify --deps app.js | packflat -o bundle.js
  packflat rows.json --standalone My.Library -o library.js
  packflat rows.json --format esm --import-as react=./vendor/react.js -o library.mjs
  packflat rows.json --minify --report sizes.html -o bundle.js`,
		common: "outfile format standalone minify sourcemap define report",
		setup:  setupPack,
	})
}

func setupPack(flags *pflag.FlagSet) runFunc {
	output := addOutputFlags(flags)
	platform := addChoice(flags, "platform", "the `NAME` of the host: browser or node", "browser", "node", "browserify")
	node := flags.Bool("node", false, "")
	flags.Lookup("node").Hidden = true
	return func(c *console, args []string) error {
		options, err := output.options(c)
		if err != nil {
			return err
		}
		options.Node, options.RerunAfterThrow = *node || *platform == "node", *platform == "node"
		start := time.Now()
		tuneForOneRun(inputSize(args))
		name, data, err := c.readInput(args)
		if err != nil {
			return err
		}
		options.Cache = c.analyses
		var inputMaps []string
		options.ReadFile = func(path string) ([]byte, error) {
			inputMaps = append(inputMaps, path)
			return readMapFile(path)
		}
		result, err := input.Pack(name, data, options)
		if err != nil {
			return err
		}
		read := packInputs{file: c.inputFile(args), modules: result.Files, maps: inputMaps, baseDir: options.BaseDir}
		if err := read.protectFrom(output.outputs(c)); err != nil {
			return err
		}
		if err := output.write(c, result); err != nil {
			return err
		}
		output.printSummary(c, len(result.Code), start)
		return nil
	}
}

// packInputs are the files that went into a packed bundle.
type packInputs struct {
	file          fs.FileInfo // nil for a pipe
	modules, maps []string
	baseDir       string
}

// protectFrom refuses outputs that would replace an input. A file may be packed in place, though, and
// then its map may be too.
func (in packInputs) protectFrom(outputs []output) error {
	inPlace := !outputs[0].standard && outputs[0].replaces(in.file)
	for _, o := range outputs {
		switch {
		case inPlace && o.holds == theBundle:
		case o.replaces(in.file):
			return o.refusal(isInput)
		case o.replacesAny(in.modules, in.baseDir):
			return o.refusal(isModule)
		case inPlace && o.holds == theMap:
		case o.replacesAny(in.maps, in.baseDir):
			return o.refusal(isInputMap)
		}
		if err := o.checkNotSource(); err != nil {
			return err
		}
	}
	return nil
}
