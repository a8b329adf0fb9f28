package cli

import (
	"github.com/spf13/pflag"

	"github.com/packflat/packflat/internal/input"
)

func init() {
	register(command{
		operands: "[FILE]",
		about: `
Packs CommonJS modules into one flat scope that behaves as browserify's bundle does.

FILE, or standard input, holds either module-deps rows (a JSON array or JSON lines, as from
"browserify --deps") or a finished browserify bundle, which may be minified.`,
		examples: `
  browserify --deps app.js | packflat > bundle.js
  packflat bundle.js -o flat.js --sourcemap flat.js.map
  packflat rows.json --standalone My.Library -o library.js
  packflat rows.json --format esm --import-as react=./vendor/react.js -o library.mjs
  packflat rows.json --define process.env.NODE_ENV='"production"' --report sizes.html -o bundle.js`,
		setup: setupPack,
	})
}

func setupPack(flags *pflag.FlagSet) runFunc {
	output := addOutputFlags(flags)
	return func(c *console, args []string) error {
		options, err := output.options()
		if err != nil {
			return err
		}
		tuneForOneRun(inputSize(args))
		name, data, err := c.readInput(args)
		if err != nil {
			return err
		}
		result, err := input.Pack(name, data, options)
		if err != nil {
			return err
		}
		return output.write(c, result)
	}
}
