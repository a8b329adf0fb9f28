package cli

import (
	"cmp"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/load/resolve"
)

// This file accepts flags as other bundlers spell them, and explains those that it cannot accept.

// otherNames maps the names that browserify and esbuild also have for a flag to ours.
var otherNames = map[string]string{
	"ig": "insert-globals", "fast": "insert-globals", "igv": "insert-global-vars", "im": "ignore-missing",
	"dg": "detect-globals", "detectGlobals": "detect-globals", "no-dg": "no-detect-globals",
	"bf": "browser-field", "browserField": "browser-field", "no-bf": "no-browser-field",
	"noParse": "noparse", "fullpaths": "full-paths", "fullPaths": "full-paths",
	"global-name": "standalone", "tree-shaking": "shake",
	"banner:js": "banner", "footer:js": "footer", "banner:css": "css-banner", "footer:css": "css-footer",
}

const (
	configAdvice = `a config file needs Node.js: use the npm package's "npx packflat build" or "npx packflat serve"`
	reportAdvice = "--report FILE shows what is in the bundle, as JSON or as an .html page"
)

// flagAdvice says what to use in place of a flag that only esbuild or the npm package has.
var flagAdvice = map[string]string{
	"config": configAdvice, "no-config": configAdvice,
	"analyze": reportAdvice, "metafile": reportAdvice + `; the JavaScript API has the option "metafile"`,
	"log-level": "errors and warnings are always printed; --messages json lets a script filter them",
	"servedir":  `use "packflat serve DIR"`,
	"drop":      `put such code under "if (DEBUG)", and remove it with --define DEBUG=false`,
}

// commandAdvice says what to use in place of a command of Vite.
var commandAdvice = map[string]string{
	"dev":     `to serve a folder for development, use "packflat serve ."`,
	"preview": `to serve a finished build, use "packflat serve dist --raw assets"`,
}

// checkCommand explains a first argument that is Vite's command, and no file. It goes before the flags, which are Vite's too.
func checkCommand(args []string) error {
	if len(args) == 0 || commandAdvice[args[0]] == "" {
		return nil
	}
	if info, err := os.Stat(args[0]); err == nil && !info.IsDir() {
		return nil
	}
	return usageErrorf("there is no command or file %q; %s", args[0], commandAdvice[args[0]])
}

func ourName(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	return pflag.NormalizedName(cmp.Or(otherNames[name], name))
}

// bundleFlag asks esbuild for what build always does. So it stands for that command where none is named.
const bundleFlag = "--bundle"

// respell puts the forms that pflag lacks into those that it has:
//
//	--define:K=V   --define=K=V
//	--no-shake     --shake=false
func respell(flags *pflag.FlagSet, args []string) []string {
	var words []string
	for i, word := range args {
		if word == "--" {
			return append(words, args[i:]...)
		}
		rest, isLong := strings.CutPrefix(word, "--")
		name, value, hasColon := strings.Cut(rest, ":")
		negated, isNegation := strings.CutPrefix(rest, "no-")
		switch {
		case !isLong || flags.Lookup(rest) != nil:
			words = append(words, word)
		case isNegation && isSwitch(flags.Lookup(negated)):
			words = append(words, "--"+negated+"=false")
		case hasColon && name == "external" && flags.Lookup(name) != nil:
			for _, pattern := range esbuildExternals(value) {
				words = append(words, "--external="+pattern)
			}
		case hasColon && isRepeatable(flags.Lookup(name)):
			words = append(words, "--"+name+"="+value)
		default:
			words = append(words, word)
		}
	}
	return words
}

// esbuildExternals returns the values of --external that cover what --external:pattern does in esbuild.
// There a package brings its subpaths along, and "*" can span folders.
func esbuildExternals(pattern string) []string {
	switch {
	case strings.HasPrefix(pattern, "*."):
		return []string{pattern, "**/" + pattern}
	case resolve.IsPath(pattern) && strings.HasSuffix(pattern, "/*"):
		return []string{pattern + "*"}
	case pattern == "" || resolve.IsPath(pattern) || strings.Contains(pattern, "*"):
		return []string{pattern}
	}
	return []string{pattern, pattern + "/"} // "electron/*" would also match the files in a folder of that name
}

func isSwitch(flag *pflag.Flag) bool { return flag != nil && flag.Value.Type() == "bool" }

func isRepeatable(flag *pflag.Flag) bool { return flag != nil && flag.Value.Type() == "stringArray" }

// checkSwitches refuses "--shake false", in which the value would be taken for a file.
func checkSwitches(flags *pflag.FlagSet, args []string) error {
	for i := 1; i < len(args) && args[i-1] != "--"; i++ {
		value := args[i]
		if value != "true" && value != "false" {
			continue
		}
		flag := flags.Lookup(strings.TrimPrefix(args[i-1], "--"))
		if len(args[i-1]) == len("-d") {
			flag = flags.ShorthandLookup(args[i-1][1:])
		}
		_, err := os.Stat(value)
		if isFlag(args[i-1]) && isSwitch(flag) && err != nil {
			return usageErrorf("a switch takes its value after an equals sign: write --%s=%s", flag.Name, value)
		}
	}
	return nil
}

// explainFlagError adds to pflag's error what was probably meant.
func explainFlagError(err error, flags *pflag.FlagSet) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageErrorf("%v", err)
	}
	name, _, _ := strings.Cut(unknown.GetSpecifiedName(), ":")
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		name, _, _ = strings.Cut(letters, "=") // as in -watchh, a long name with one dash
	}
	ofBuild := pflag.NewFlagSet("", pflag.ContinueOnError)
	ofBuild.SetNormalizeFunc(ourName)
	setupBuild(ofBuild)
	isOfBuild := ofBuild.Lookup(name) != nil || len(name) == 1 && ofBuild.ShorthandLookup(name) != nil
	switch near := nearFlag(flags, name); {
	case flagAdvice[name] != "":
		return usageErrorf("%v; %s", err, flagAdvice[name])
	case flags.Name() == "packflat" && flags.Lookup(name) == nil && isOfBuild:
		return usageErrorf(`%v; it is a flag of "packflat build", which bundles entry files`, err)
	case near != "":
		return usageErrorf("%v; did you mean --%s?", err, near)
	}
	return usageErrorf("%v", err)
}

// nearFlag returns the name of a flag that is spelled much like name, or "".
func nearFlag(flags *pflag.FlagSet, name string) string {
	var names []string
	flags.VisitAll(func(flag *pflag.Flag) {
		names = append(names, flag.Name)
		if isSwitch(flag) && flag.DefValue == "true" {
			names = append(names, "no-"+flag.Name)
		}
	})
	for other, ours := range otherNames {
		if flags.Lookup(ours) != nil && len(other) > len("igv") {
			names = append(names, other)
		}
	}
	if near := diag.Near(name, slices.Values(names)); len(near) > 0 && len(name) > 1 {
		return near[0]
	}
	return ""
}
