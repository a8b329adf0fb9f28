package cli

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/internal/load/resolve"
)

// graphFlags are the flags that say which modules a bundle holds. build and serve share them.
type graphFlags struct {
	plain               deps.Options // the options that a flag sets directly
	require, external   []string
	aliases, loaders    []string
	packages, jsx       *string
	jsxDev              bool
	detectGlobals, node bool
	noDetectGlobals     bool
}

func addGraphFlags(flags *pflag.FlagSet) *graphFlags {
	g := &graphFlags{}
	o := &g.plain
	flags.StringArrayVarP(&g.require, "require", "r", nil, "let other scripts require `MODULE`, or MODULE:NAME by that name")
	flags.StringArrayVarP(&g.external, "external", "x", nil, "take `MODULE` (a name, path or glob) from outside the bundle")
	flags.StringArrayVarP(&o.Exclude, "exclude", "u", nil, "leave `MODULE` out, so that requiring it throws")
	flags.StringArrayVarP(&o.Ignore, "ignore", "i", nil, "replace `MODULE` with an empty one")
	flags.StringArrayVar(&o.NoParse, "noparse", nil, "follow no require in `FILE`, and inject no globals into it")
	flags.BoolVar(&o.IgnoreMissing, "ignore-missing", false, "leave out the modules that cannot be found")
	flags.BoolVar(&o.NoBundleExternal, "no-bundle-external", false, "bundle only what is required by a path")
	g.packages = addChoice(flags, "packages", "`WHAT` to do with packages: bundle, or external", "bundle", "external")
	flags.StringArrayVar(&g.aliases, "alias", nil, "take another package or file for a package, as `NAME=OTHER`")
	flags.StringArrayVar(&g.loaders, "loader", nil, "read files as `.EXT=KIND`: file, text, dataurl, css, jsx and others")
	flags.Bool("bundle", false, "")
	flags.Lookup("bundle").Hidden = true
	flags.BoolVar(&o.NoBuiltins, "no-builtins", false, "bundle no shims for Node's core modules")

	flags.StringVar((*string)(&o.Platform), "platform", "", "bundle for `NAME`: node, browser (the default for an ES entry) or browserify")
	flags.StringSliceVar(&o.Conditions, "conditions", nil, "also match these `NAMES` in \"exports\" and \"imports\" maps")
	flags.StringArrayVar(&o.Extensions, "extension", nil, "also try `EXT` after .js and .json")
	flags.StringVar(&o.BrowserField, "browser-field", "", "read the field `NAME` of package.json before \"browser\"")
	flags.BoolVar(&o.NoBrowserField, "no-browser-field", false, "ignore the browser field of package.json")
	flags.BoolVar(&o.ExportsFirst, "exports-first", false, "ask \"exports\" maps first, as Node.js does")
	flags.BoolVar(&o.PreserveSymlinks, "preserve-symlinks", false, "know a module by the path where it was found")

	g.jsx = addChoice(flags, "jsx", "compile JSX by `RULE`, unless tsconfig.json has one: auto, automatic or transform", "auto", "automatic", "transform")
	flags.BoolVar(&g.jsxDev, "jsx-dev", false, "with --jsx automatic: call the runtime for development")
	flags.StringVar(&o.JSX.ImportSource, "jsx-import-source", "", "import the JSX runtime from `PACKAGE`")
	flags.StringVar(&o.JSX.Factory, "jsx-factory", "", "make elements with `NAME` instead of React.createElement")
	flags.StringVar(&o.JSX.Fragment, "jsx-fragment", "", "make fragments with `NAME` instead of React.Fragment")

	flags.StringVar(&o.Mode, "mode", "", "set NODE_ENV and import.meta.env for the mode `NAME` (a page's default: production)")
	flags.StringArrayVar(&o.EnvPrefixes, "env-prefix", nil, "give import.meta.env the variables that start with `PREFIX` (default: VITE_)")
	flags.StringVar(&o.PublicDir, "public-dir", "", "give pages the files of `DIR` as they are (default: public, beside them)")

	flags.BoolVar(&g.detectGlobals, "detect-globals", true, "inject none of process, Buffer and the other globals")
	flags.BoolVar(&g.noDetectGlobals, "no-detect-globals", false, "")
	flags.Lookup("no-detect-globals").Hidden = true
	flags.BoolVar(&o.InsertGlobals, "insert-globals", false, "inject all of those globals into every module")
	flags.StringSliceVar(&o.GlobalVars, "insert-global-vars", nil, "inject only the globals with these `NAMES`")
	flags.BoolVar(&o.Bare, "bare", false, "--no-builtins, and no globals but __filename and __dirname")
	flags.BoolVar(&g.node, "node", false, "bundle for Node.js, as --bare --no-browser-field does")

	flags.StringArrayVarP(&o.Commands, "command", "c", nil, "pipe each file outside node_modules through the shell `COMMAND`")
	flags.StringVar(&o.CacheDir, "cache-dir", "", "keep the results of those commands in `DIR`")
	flags.BoolVar(&o.FullPaths, "full-paths", false, "use absolute paths as module ids, not numbers")
	return g
}

// options returns what the parsed flags and NODE_PATH ask for.
func (g *graphFlags) options() (o deps.Options, err error) {
	o = g.plain
	if o.PublicDir != "" { // it starts from the working folder, also for serve
		if o.PublicDir, err = filepath.Abs(o.PublicDir); err != nil {
			return o, err
		}
	}
	o.NoBundleExternal = o.NoBundleExternal || *g.packages == "external"
	o.Paths = filepath.SplitList(os.Getenv("NODE_PATH"))
	o.NoDetectGlobals = !g.detectGlobals || g.noDetectGlobals
	o.Bare, o.SkipUnused = o.Bare || g.node, true
	o.NoBrowserField = o.NoBrowserField || g.node || o.BrowserField == "false"
	o.JSX.Mode = map[string]string{"automatic": "react-jsx", "transform": "react"}[*g.jsx]
	if g.jsxDev && *g.jsx == "automatic" {
		o.JSX.Mode = "react-jsxdev"
	}
	for _, value := range g.require {
		module, name := splitName(value)
		o.Require = append(o.Require, deps.Exposed{Module: module, Name: name})
	}
	for _, value := range g.external {
		module, _ := splitName(value) // browserify accepts a name here, and makes no use of it
		o.External = append(o.External, module)
		if module != value { // the colon may be the module's own, as in bun:sqlite
			o.External = append(o.External, value)
		}
	}
	loaders, err := pairs("--loader", ".EXT=KIND", g.loaders)
	if err != nil {
		return o, err
	}
	o.Loaders = map[string]deps.Loader{}
	for extension, kind := range loaders {
		o.Loaders[extension] = deps.Loader(kind)
	}
	o.Alias, err = pairs("--alias", "NAME=OTHER", g.aliases)
	return o, err
}

// splitName splits "module:name". The colons of "node:", of a URL and of a Windows drive do not count.
func splitName(value string) (module, name string) {
	start := len(filepath.VolumeName(value))
	if resolve.IsRemote(value) {
		return value, ""
	} else if strings.HasPrefix(value, "node:") {
		start = len("node:")
	}
	colon := strings.LastIndexByte(strings.Replace(value, ":node:", ":node-", 1), ':')
	if colon < start {
		return value, ""
	}
	return value[:colon], value[colon+1:]
}
