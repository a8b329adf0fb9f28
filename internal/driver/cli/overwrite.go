package cli

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/atomicfile"
	"github.com/packflat/packflat/internal/base/parallel"
)

// This file keeps an output from replacing an input or another output. Files are compared by identity,
// since one file has many names: through links, through "..", in another letter case, or as a stream.

// What an output holds, as messages say it.
const (
	theBundle = "the bundle"
	theMap    = "the source map"
	theReport = "the report"
	theRows   = "the result"
)

// output is a place that a command is about to write to.
type output struct {
	holds    string
	name     string      // for messages
	target   string      // the absolute path without links, or the name of a standard stream
	standard bool        // it is a standard stream
	existing fs.FileInfo // the regular file that is there now, if any
}

func (c *console) newOutput(holds, path string) output {
	switch {
	case isStdout(path):
		return output{holds, "standard output", stdoutName, true, fileBehind(c.stdout)}
	case isStderr(path):
		return output{holds, "standard error", "<stderr>", true, fileBehind(c.stderr)}
	}
	target := atomicfile.Target(path)
	return output{holds, path, target, false, regularFile(os.Stat(target))}
}

func regularFile(info fs.FileInfo, err error) fs.FileInfo {
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return info
}

// fileBehind returns the regular file that a stream was redirected to or from, or nil.
func fileBehind(stream any) fs.FileInfo {
	if file, ok := stream.(*os.File); ok {
		return regularFile(file.Stat())
	}
	return nil
}

// inputFile returns the regular file that readInput reads, or nil.
func (c *console) inputFile(args []string) fs.FileInfo {
	if namesFile(args) {
		return regularFile(os.Stat(args[0]))
	}
	return fileBehind(c.stdin)
}

// replaces reports whether writing to o would change file, which may be nil.
func (o output) replaces(file fs.FileInfo) bool {
	return o.existing != nil && file != nil && os.SameFile(o.existing, file)
}

// replacesAny reports whether o is one of the files. A relative path may start at baseDir too.
func (o output) replacesAny(paths []string, baseDir string) bool {
	// After "> FILE" there is nothing left to lose.
	if o.existing == nil || o.standard && o.existing.Size() == 0 {
		return false
	}
	var found atomic.Bool
	parallel.Each(len(paths), func(i int) {
		path := paths[i]
		if o.replaces(regularFile(os.Stat(path))) || !filepath.IsAbs(path) && o.replaces(regularFile(os.Stat(filepath.Join(baseDir, path)))) {
			found.Store(true)
		}
	})
	return found.Load()
}

// The reasons for refusal.
const (
	isInput    = "the input"
	isModule   = "a module of the bundle"
	isInputMap = "the source map of an input"
)

func (o output) refusal(reason string) error {
	text := fmt.Sprintf("this file is %s, so it is not overwritten with %s", reason, o.holds)
	return &flat.Error{Messages: []flat.Message{{File: o.name, Text: text}}}
}

func (o output) collidesWith(other output) bool {
	ignoresCase := runtime.GOOS == "darwin" || runtime.GOOS == "windows"
	switch {
	case o.name == os.DevNull:
		return false
	case o.target == other.target || ignoresCase && strings.EqualFold(o.target, other.target):
		return true
	}
	// With "2>&1", one stream only follows the other.
	return o.replaces(other.existing) && (!o.standard || !other.standard)
}

// checkDistinct refuses to let one output overwrite another.
func checkDistinct(outputs []output) error {
	for i, o := range outputs {
		if first := slices.IndexFunc(outputs[:i], o.collidesWith); first >= 0 {
			return usageErrorf("%s and %s would both be written to %s", outputs[first].holds, o.holds, o.name)
		}
	}
	return nil
}

var scriptExtensions = []string{".js", ".cjs", ".mjs", ".jsx", ".ts", ".cts", ".mts", ".tsx"}

func isScript(path string) bool {
	return slices.Contains(scriptExtensions, strings.ToLower(filepath.Ext(path)))
}

// checkNotSource keeps a map or a report off source files that the run knows nothing of. In
// "build --report a.js b.js", a.js was meant as an entry, and is never read.
func (o output) checkNotSource() error {
	if o.holds == theBundle || o.existing == nil || o.existing.Size() == 0 {
		return nil
	}
	if filepath.Base(o.target) == "package.json" {
		return o.refusal("the manifest of a package")
	}
	if !isScript(o.target) {
		return nil
	}
	// An earlier map or report under such a name is JSON.
	if data, err := readMapFile(o.target); err == nil && json.Valid(data) {
		return nil
	}
	return o.refusal("a script")
}

// pathsOf returns the files that rows came from.
func pathsOf(list []flat.Row) (paths []string) {
	for i := range list {
		if path := list[i].Path(); path != "" {
			paths = append(paths, path)
		}
	}
	return paths
}
