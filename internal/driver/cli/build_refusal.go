package cli

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// nodeOnlyFlags takes browserify's -t, -g and -p, only to answer with a command line that works.
type nodeOnlyFlags struct {
	flags *pflag.FlagSet
	words []string // those flags and their values
	open  int      // brackets, as in -t [ babelify --presets env ], that are yet to be closed
	first int      // where, among the arguments, the words inside those brackets start
}

type nodeOnlyFlag struct {
	*nodeOnlyFlags
	short string
}

func addNodeOnlyFlags(flags *pflag.FlagSet) *nodeOnlyFlags {
	n := &nodeOnlyFlags{flags: flags}
	for short, name := range map[string]string{"t": "transform", "g": "global-transform", "p": "plugin"} {
		flags.VarPF(nodeOnlyFlag{n, short}, name, short, "").Hidden = true
	}
	return n
}

func (nodeOnlyFlag) String() string { return "" }
func (nodeOnlyFlag) Type() string   { return "string" }

func (f nodeOnlyFlag) Set(value string) error {
	f.words = append(f.words, "-"+f.short)
	if f.add(value); f.open > 0 {
		// The flags inside the brackets are not ours, so parsing stops at the next word.
		f.first = f.flags.NArg()
		f.flags.SetInterspersed(false)
	}
	return nil
}

func (n *nodeOnlyFlags) add(word string) {
	n.words = append(n.words, word)
	n.open += strings.Count(word, "[") - strings.Count(word, "]")
}

// refuse returns an error with the equivalent browserify command, if any of the flags was given.
func (n *nodeOnlyFlags) refuse() error {
	if n.words == nil {
		return nil
	}
	if n.flags.Changed("outdir") {
		return usageErrorf("transforms and plugins in JavaScript need browserify, which has no --outdir. Use -c with a command")
	}
	var entries []string
	for n.open > 0 {
		args := n.flags.Args()
		entries, args = append(entries, args[:n.first]...), args[n.first:]
		for ; n.open > 0 && len(args) > 0; args = args[1:] {
			n.add(args[0])
		}
		n.open = 0
		n.flags.SetInterspersed(true)
		if err := n.flags.Parse(args); err != nil {
			return usageErrorf("%v", err)
		}
	}
	entries = append(entries, n.flags.Args()...)

	ours := pflag.NewFlagSet("", pflag.ContinueOnError)
	addOutputFlags(ours)
	tool, shared, plugin := "browserify", []string(nil), []string{"packflat"}
	n.flags.VisitAll(func(f *pflag.Flag) {
		_, nodeOnly := f.Value.(nodeOnlyFlag)
		switch {
		case !f.Changed || nodeOnly || slices.Contains([]string{"cache-dir", "sources-from", "exports-first", "platform", "conditions", "poll", "messages", "bundle", "alias"}, f.Name):
		case f.Name == "packages":
			if f.Value.String() == "external" {
				shared = append(shared, "--no-bundle-external")
			}
		case f.Name == "watch":
			tool = "watchify"
		case f.Name == "mode", ours.Lookup(f.Name) != nil && !slices.Contains([]string{"outfile", "standalone", "debug", "basedir"}, f.Name):
			plugin = append(plugin, spell(f)...)
		default:
			shared = append(shared, spell(f)...)
		}
	})
	if len(plugin) > 1 {
		plugin = slices.Concat([]string{"["}, plugin, []string{"]"})
	}
	line := slices.Concat([]string{tool}, entries, n.words, []string{"-p"}, plugin, shared)
	for i, word := range line {
		if !plainWord.MatchString(word) {
			line[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return usageErrorf("transforms and plugins in JavaScript need Node.js. Use -c with a command, or run:\n%s", strings.Join(line, " "))
}

var plainWord = regexp.MustCompile(`^([\w@%+=:,./-]+|\[|\])$`)

// spell returns the words that set a flag to its value.
func spell(f *pflag.Flag) []string {
	name := "--" + f.Name
	if f.Shorthand != "" {
		name = "-" + f.Shorthand
	}
	values := []string{f.Value.String()}
	switch list, isList := f.Value.(pflag.SliceValue); {
	case f.Value.Type() == "bool" && values[0] == "true":
		return []string{name}
	case f.Value.Type() == "bool":
		return []string{"--no-" + f.Name}
	case f.Value.Type() == "stringSlice":
		values[0] = strings.Join(list.GetSlice(), ",")
	case isList:
		values = list.GetSlice()
	}
	var words []string
	for _, value := range values {
		words = append(words, name, value)
	}
	return words
}
