package cli

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/driver/input"
	"github.com/packflat/packflat/internal/driver/rows"
	"github.com/packflat/packflat/internal/load/unpack"
)

func init() {
	register(command{
		name:     "unpack",
		operands: "[FILE]",
		summary:  "turn a browserify bundle back into rows",
		about: `
Prints the modules of a finished browserify bundle, which may be minified, as a JSON array of rows.

Each row has "id", "source" and "deps", as from browser-unpack. An entry also has "entry" and "order",
and a module that other scripts can require has "expose".`,
		examples: `
  packflat unpack bundle.js -o rows.json
  packflat unpack bundle.min.js | packflat sort --topo
  packflat unpack vendor-and-app.js --bundle 2 -o app.json`,
		setup: setupUnpack,
	})
}

func setupUnpack(flags *pflag.FlagSet) runFunc {
	outfile := flags.StringP("outfile", "o", "", "write the rows to `FILE`, not to standard output")
	number := flags.Int("bundle", 0, "unpack bundle number `N`, from 1, of a file that holds several")
	return func(c *console, args []string) error {
		if flags.Changed("bundle") && *number < 1 {
			return usageErrorf("--bundle counts from 1")
		}
		name, data, err := c.readInput(args)
		if err != nil {
			return err
		}
		if data, err = input.Text(name, data); err != nil {
			return err
		}
		text := string(data)
		list, whole, err := unpackRows(text, *number)
		if fault, ok := err.(*unpack.Error); ok {
			message := flat.Message{File: name, Text: fault.Text}
			if fault.Offset >= 0 {
				message = flat.Message(diag.At(name, text, fault.Offset, fault.Text))
			}
			if _, notRows := rows.Read(name, data); notRows == nil {
				message = flat.Message{File: name, Text: "this is module-deps rows already, not a bundle"}
			}
			return &flat.Error{Messages: []flat.Message{message}}
		} else if err != nil {
			return err
		}
		switch out := c.newOutput(theRows, *outfile); {
		case out.replaces(c.inputFile(args)):
			return out.refusal(isInput)
		case out.replacesAny(pathsOf(list), ""):
			return out.refusal(isModule)
		}
		if !whole {
			c.printWarnings([]flat.Message{{File: name, Text: "the rows leave out the code around the bundle, which its modules may need"}})
		}
		return c.writeOutput(*outfile, rows.Marshal(list))
	}
}

// unpackRows returns the rows of a bundle by its number, or of the only one for 0. It also reports
// whether they are all that the user asked for.
func unpackRows(text string, number int) (list []flat.Row, whole bool, err error) {
	file, err := unpack.FindExact(text)
	if err != nil {
		return nil, false, err
	}
	count := len(file.Bundles)
	switch {
	case number > count:
		return nil, false, &unpack.Error{Offset: -1, Text: fmt.Sprintf("there is no bundle %d: the file holds %d", number, count)}
	case number == 0 && count > 1:
		return nil, false, &unpack.Error{
			Offset: int(file.Bundles[1].Call.Start),
			Text:   fmt.Sprintf("the file holds %d bundles, each with ids of its own: choose one with --bundle N", count),
		}
	}
	modules, err := file.Bundles[max(number, 1)-1].Rows(text)
	for _, module := range modules {
		row := flat.Row{ID: module.ID, Source: module.Source, Deps: module.Deps, Entry: module.Entry}
		if module.Entry {
			row.Order = &module.Order
		}
		if module.Expose {
			row.Expose = module.ID
		}
		list = append(list, row)
	}
	return list, file.OnlyBundle || count > 1, err
}
