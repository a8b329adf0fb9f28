package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

const helpWidth = 110

// flagGroups sorts the flags of a long list under headings. A flag in none of them comes first.
var flagGroups = []struct{ title, names string }{
	{"Output", "outfile format platform node standalone global minify keep-names target define mode env-prefix shake ignore-annotations banner footer css-banner css-footer"},
	{"Several files", "outdir splitting entry-names chunk-names asset-names out-extension public-path public-dir manifest"},
	{"Modules", "entry require external packages exclude ignore ignore-missing alias loader conditions extension command cache-dir"},
	{"JSX", "jsx jsx-dev jsx-import-source jsx-factory jsx-fragment"},
	{"Source maps", "debug sourcemap sources-from source-root sources-content source-map-prefix"},
	{"With --format esm", "export import-as interop source-type"},
	{"Looking inside", "why report list deps"},
	{"As in browserify", `basedir standalone-module expose-all has-exports external-require-name full-paths noparse bare no-builtins
		no-bundle-external browser-field no-browser-field exports-first preserve-symlinks detect-globals insert-globals insert-global-vars`},
	{"General", "messages version help help-all"},
}

func (cmd command) help(flags *pflag.FlagSet, showsAll bool) string {
	text := fmt.Sprintf("Usage: %s [flags] %s\n\n%s\n", cmd.title(), cmd.operands, strings.TrimSpace(cmd.about))
	if cmd.name == "" {
		text += "\nCommands, each with its own --help:\n"
		for _, name := range slices.Sorted(maps.Keys(commands)) {
			if name != "" {
				text += fmt.Sprintf("  %-8s %s\n", name, commands[name].summary)
			}
		}
	}
	if cmd.common != "" && !showsAll {
		return text + cmd.shortHelp(flags)
	}
	return text + listFlags(flags) +
		"\nExamples:\n" + strings.Trim(cmd.examples, "\n") + "\n" +
		"\nThe exit code is 0 on success, 1 for bad input and 2 for bad usage.\n"
}

func (cmd command) shortHelp(flags *pflag.FlagSet) string {
	const mostExamples = 3
	var common []*pflag.Flag
	for name := range strings.FieldsSeq(cmd.common) {
		common = append(common, flags.Lookup(name))
	}
	examples := strings.Split(strings.Trim(cmd.examples, "\n"), "\n")
	return listGroup("Common flags", common) + "\nExamples:\n" + strings.Join(examples[:min(len(examples), mostExamples)], "\n") + "\n" +
		fmt.Sprintf("\nRun %q for every flag.\n", cmd.title()+" --help-all")
}

func listFlags(flags *pflag.FlagSet) string {
	const fewFlags = 15
	var rest []*pflag.Flag
	flags.VisitAll(func(flag *pflag.Flag) { rest = append(rest, flag) })
	if len(rest) <= fewFlags {
		return listGroup("Flags", rest)
	}
	groups := ""
	for _, group := range flagGroups {
		var members []*pflag.Flag
		for name := range strings.FieldsSeq(group.names) {
			if i := slices.Index(rest, flags.Lookup(name)); i >= 0 {
				members = append(members, rest[i])
				rest = slices.Delete(rest, i, i+1)
			}
		}
		groups += listGroup(group.title, members)
	}
	return listGroup("Flags", rest) + groups
}

func listGroup(title string, members []*pflag.Flag) string {
	group := pflag.NewFlagSet(title, pflag.ContinueOnError)
	group.SortFlags = false
	for _, flag := range members {
		shown := *flag
		if isSwitch(flag) && flag.DefValue == "true" { // which is of use only to turn off
			shown.Name, shown.DefValue = "no-"+flag.Name, "false"
		}
		group.AddFlag(&shown)
	}
	if !group.HasAvailableFlags() {
		return ""
	}
	const switchValue = "[=true|false]" // which pflag puts after every switch
	list := strings.ReplaceAll(group.FlagUsagesWrapped(helpWidth), switchValue, strings.Repeat(" ", len(switchValue)))
	return "\n" + title + ":\n" + list
}
