package cli

import (
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/atomicfile"
	"github.com/packflat/packflat/internal/report"
)

// outputFlags are the packFlags, and the flags that say where the bundle, its map and the report go.
type outputFlags struct {
	pack                         *packFlags
	outfile, mapFile, reportFile string
}

func addOutputFlags(flags *pflag.FlagSet) *outputFlags {
	f := &outputFlags{}
	flags.StringVarP(&f.outfile, "outfile", "o", "", "write the bundle to `FILE`, atomically (default: standard output)")
	f.pack = addPackFlags(flags)
	flags.StringVar(&f.mapFile, "sourcemap", "", "write a source map to `FILE`, and link to it from the bundle")
	flags.StringVar(&f.reportFile, "report", "", "write what became of each module to `FILE`: a treemap if it ends in .html, else JSON")
	return f
}

// options returns what the parsed flags ask for. BaseDir is absolute.
func (f *outputFlags) options() (flat.Options, error) {
	o, err := f.pack.options()
	if err != nil {
		return o, err
	}
	if err := f.checkDistinct(); err != nil {
		return o, err
	}
	o.Report = f.reportFile != ""
	if f.mapFile != "" {
		o.SourceMap = f.pack.mapOptions()
		if !isStdout(f.outfile) {
			o.SourceMap.File = filepath.Base(f.outfile)
		}
		o.SourceMap.URL, err = mapURL(f.outfile, f.mapFile)
	}
	return o, err
}

// checkDistinct refuses to let one output overwrite another.
func (f *outputFlags) checkDistinct() error {
	if f.mapFile == "" && f.reportFile == "" {
		return nil
	}
	taken := map[string]string{}
	for i, output := range []struct{ what, path string }{{"the bundle", f.outfile}, {"the source map", f.mapFile}, {"the report", f.reportFile}} {
		if output.path == "" && i > 0 || output.path == os.DevNull {
			continue
		}
		name, target := "standard output", ""
		if !isStdout(output.path) {
			name, target = output.path, atomicfile.Target(output.path)
		}
		if other, ok := taken[target]; ok {
			return usageErrorf("%s and %s would both be written to %s", other, output.what, name)
		}
		taken[target] = output.what
	}
	return nil
}

// mapURL returns the URL of the map relative to the bundle. A bundle on standard output is taken to
// end up beside its map.
func mapURL(outfile, mapFile string) (string, error) {
	relative := filepath.Base(mapFile)
	if !isStdout(outfile) {
		from, err := filepath.Abs(filepath.Dir(outfile))
		if err != nil {
			return "", err
		}
		to, err := filepath.Abs(mapFile)
		if err != nil {
			return "", err
		}
		if relative, err = filepath.Rel(from, to); err != nil {
			return "", usageErrorf("no relative URL leads from %s to %s; put them on the same drive", outfile, mapFile)
		}
	}
	segments := strings.Split(filepath.ToSlash(relative), "/")
	for i, segment := range segments {
		// PathEscape leaves colons, and "a:b.map" would be a URL with the scheme "a".
		segments[i] = strings.ReplaceAll(url.PathEscape(segment), ":", "%3A")
	}
	return strings.Join(segments, "/"), nil
}

// write prints the result's warnings and writes its files: all of them, or on failure none.
func (f *outputFlags) write(c *console, result *flat.Result) error {
	c.printWarnings(result.Warnings)
	var files []atomicfile.File
	if f.mapFile != "" {
		files = append(files, c.outputFile(f.mapFile, result.Map))
	}
	if f.reportFile != "" {
		render := report.JSON
		if extension := strings.ToLower(filepath.Ext(f.reportFile)); extension == ".html" || extension == ".htm" {
			render = report.HTML
		}
		data, err := render(result.Modules)
		if err != nil {
			return err
		}
		files = append(files, c.outputFile(f.reportFile, data))
	}
	// The bundle goes last, so that whoever watches it finds its map in place.
	return atomicfile.Write(append(files, c.outputFile(f.outfile, result.Code))...)
}
