package cli

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/textfile"
)

// packFlags are the flags that shape a bundle, wherever it goes.
type packFlags struct {
	plain                        flat.Options // the options that a flag sets directly
	sourceMap                    flat.MapOptions
	format, interop, sourceType  *string
	debug, sourcesContent, shake bool
	defines, importAs, targets   []string
	globals                      []string
}

func addPackFlags(flags *pflag.FlagSet) *packFlags {
	p := &packFlags{}
	o := &p.plain
	p.format = addChoice(flags, "format", "the bundle's `SHAPE`: iife, esm, cjs or bare", "iife", "esm", "cjs", "bare")
	flags.StringVarP(&o.Standalone, "standalone", "s", "", "make a UMD bundle with this global `NAME`, which may be dotted")
	flags.StringArrayVar(&p.globals, "global", nil, "take an external from a global of the page, as `NAME=GLOBAL`")
	flags.StringVar(&o.StandaloneModule, "standalone-module", "", "the `ID` of the module that a UMD bundle exports")
	flags.BoolVar(&o.ExposeAll, "expose-all", false, "let other scripts require every module by its id")
	flags.BoolVar(&o.HasExports, "has-exports", false, "publish the bundle's require even if no module is exposed")
	flags.StringVar(&o.ExternalRequireName, "external-require-name", "", "publish it under this `NAME` (default: require)")

	flags.StringArrayVar(&p.defines, "define", nil, "replace a dotted global with JSON, a 'string' or a name, as `KEY=VALUE`")
	flags.BoolVar(&p.shake, "shake", true, "keep unused code")
	flags.BoolVar(&o.IgnoreAnnotations, "ignore-annotations", false, "do not believe \"sideEffects\", __PURE__ and the like")

	flags.BoolVar(&o.Minify, "minify", false, "write the bundle in few bytes; licence comments stay")
	flags.BoolVar(&o.KeepNames, "keep-names", false, "with --minify: keep the names of functions and classes")
	flags.StringSliceVar(&p.targets, "target", nil, "lower the syntax for `TARGETS`, as es2017 or chrome80,safari14")
	flags.StringVar(&o.Banner, "banner", "", "start each script with `TEXT`")
	flags.StringVar(&o.Footer, "footer", "", "end each script with `TEXT`")
	flags.StringVar(&o.CSSBanner, "css-banner", "", "start each style sheet with `TEXT`")
	flags.StringVar(&o.CSSFooter, "css-footer", "", "end each style sheet with `TEXT`")

	flags.StringSliceVar(&o.Exports, "export", nil, "also export these `NAMES`, separated by commas")
	flags.StringArrayVar(&p.importAs, "import-as", nil, "import an external from elsewhere, as `NAME=SPEC`")
	p.interop = addChoice(flags, "interop", "the default export's `RULE`: auto heeds __esModule, node does not", "auto", "node")
	p.sourceType = addChoice(flags, "source-type", "the rows' `TYPE`: script, or module to keep their imports", "script", "module")

	flags.BoolVarP(&p.debug, "debug", "d", false, "append an inline source map")
	flags.StringVar(&p.sourceMap.SourceRoot, "source-root", "", "set the map's sourceRoot to `URL`")
	flags.BoolVar(&p.sourcesContent, "sources-content", true, "leave the sources' text out of the map")
	flags.StringVar(&p.sourceMap.Prefix, "source-map-prefix", "", "start the map's comment with `TEXT` (default: //#)")
	flags.StringVar(&o.BaseDir, "basedir", "", "name files relative to `DIR`")
	return p
}

// options returns what the parsed flags ask for. BaseDir is absolute.
func (p *packFlags) options() (o flat.Options, err error) {
	o = p.plain
	o.Format = flat.Format(*p.format)
	o.NoShake = !p.shake
	o.Target = strings.Join(p.targets, ",")
	o.NodeInterop = *p.interop == "node"
	o.ModuleSyntax = *p.sourceType == "module"
	o.ReadFile = readMapFile
	if p.debug {
		o.SourceMap = p.mapOptions()
	}
	if o.Define, err = pairs("--define", "KEY=VALUE", p.defines); err != nil {
		return o, err
	}
	if o.ImportAs, err = pairs("--import-as", "NAME=SPECIFIER", p.importAs); err != nil {
		return o, err
	}
	if o.Globals, err = pairs("--global", "NAME=GLOBAL", p.globals); err != nil {
		return o, err
	}
	if o.BaseDir == "" {
		o.BaseDir, err = fromRealWorkingFolder(".")
	} else {
		o.BaseDir, err = filepath.Abs(o.BaseDir)
	}
	return o, err
}

func (p *packFlags) mapOptions() *flat.MapOptions {
	options := p.sourceMap
	options.OmitContent = !p.sourcesContent
	return &options
}

// pairs splits each value of a flag at its first equals sign. The last value for a key wins.
func pairs(flag, form string, values []string) (map[string]string, error) {
	if len(values) == 0 {
		return nil, nil
	}
	result := make(map[string]string, len(values))
	for _, pair := range values {
		key, value, _ := strings.Cut(pair, "=")
		if key == "" || value == "" {
			return nil, usageErrorf("%s takes %s, not %q", flag, form, pair)
		}
		result[key] = value
	}
	return result, nil
}

// readMapFile reads a file that a module's comment names. That could be a pipe or a device, which
// would never end.
func readMapFile(path string) ([]byte, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, &fs.PathError{Op: "read", Path: path, Err: errors.New("not a regular file")}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return textfile.ReadAll(file)
}
