package cli

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/internal/driver/input"
	"github.com/packflat/packflat/internal/driver/rows"
)

func init() {
	register(command{
		name:     "sort",
		operands: "[FILE]",
		summary:  "sort rows as deps-sort does, or by their dependencies",
		about: `
Sorts the module-deps rows in FILE, or on standard input, by id, and prints them as deps-sort does.
Every field is kept. Packing does not need sorted rows.`,
		examples: `
  browserify --deps app.js | packflat sort --index --dedupe
  packflat sort --topo rows.json -o ordered.json
  packflat sort --levels rows.json`,
		setup: setupSort,
	})
}

func setupSort(flags *pflag.FlagSet) runFunc {
	var options rows.SortOptions
	outfile := flags.StringP("outfile", "o", "", "write to `FILE`, atomically (default: standard output)")
	flags.BoolVar(&options.Index, "index", false, "number the rows: add index, indexDeps and dedupeIndex")
	flags.BoolVar(&options.Dedupe, "dedupe", false, "mark rows that repeat a source: add dedupe and sameDeps")
	flags.StringArrayVar(&options.Expose, "expose", nil, "with --index: keep this `ID` as its row's index; ID=PATH also links PATH to it; repeatable")
	flags.BoolVar(&options.Topo, "topo", false, "put each row after its dependencies, with cycles kept together")
	flags.BoolVar(&options.Levels, "levels", false, "print groups of ids that depend only on earlier groups, with cycles kept together")
	return func(c *console, args []string) error {
		if options.Levels && (options.Topo || options.Index || options.Dedupe) {
			return usageErrorf("--levels prints only ids, so it cannot go with --topo, --index or --dedupe")
		}
		tuneForOneRun(inputSize(args))
		name, data, err := c.readInput(args)
		if err != nil {
			return err
		}
		text, err := input.Text(name, data)
		if err != nil {
			return err
		}
		out := c.newOutput(theRows, *outfile)
		// Sorting in place loses nothing, but --levels keeps only the ids.
		if out.replaces(c.inputFile(args)) && (options.Levels || out.standard) {
			return out.refusal(isInput)
		}
		if out.existing != nil && out.existing.Size() > 0 {
			list, _ := rows.Read(name, slices.Clone(text)) // Sort reports what is wrong with them
			if out.replacesAny(pathsOf(list), "") {
				return out.refusal(isModule)
			}
		}
		sorted, err := rows.Sort(name, text, options)
		if err != nil {
			return err
		}
		return c.writeOutput(*outfile, sorted)
	}
}
