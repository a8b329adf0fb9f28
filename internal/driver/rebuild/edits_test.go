package rebuild_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/driver/rebuild"
	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/internal/test/testtree"
	"github.com/packflat/packflat/scope"
)

var (
	seedFlag  = flag.Uint64("seed", 1, "the seed of the random edits")
	editsFlag = flag.Int("edits", 6, "how many to make in each case")
)

// reuse is how much of the last build a rebuild has kept.
type reuse string

const (
	nothing    reuse = "nothing"
	decisions  reuse = "the decisions"
	everything reuse = "everything"
)

// watcher builds a folder again and again, and compares each result with a cold build.
type watcher struct {
	t       *testing.T
	dir     string
	find    deps.Options
	pack    flat.Options
	builder *deps.Builder
	cache   *scope.Cache // for a second rebuild, from the rows, in which the test can see what was kept

	hasFailed bool // the last build
}

func newWatcher(t *testing.T, files testtree.Files, entry string, pack flat.Options) *watcher {
	return watchWith(t, files, deps.Options{Entries: []string{entry}, IgnoreMissing: true, SkipUnused: true, Bare: true}, pack)
}

func watchWith(t *testing.T, files testtree.Files, find deps.Options, pack flat.Options) *watcher {
	w := &watcher{t: t, dir: testtree.New(t, files), find: find, pack: pack, cache: new(scope.Cache)}
	w.find.BaseDir = w.dir
	w.builder = w.newBuilder()
	w.edit(nil)
	return w
}

func (w *watcher) newBuilder() *deps.Builder {
	builder, err := deps.New(w.find, w.pack)
	if err != nil {
		w.t.Fatal(err)
	}
	return builder
}

func build(builder *deps.Builder) (rows []flat.Row, all string) {
	graph, err := builder.Walk(context.Background())
	if err != nil {
		return nil, err.Error()
	}
	return graph.Rows, describe(builder.Pack(graph))
}

func describe(result *flat.Result, err error) string {
	if err != nil {
		return err.Error()
	}
	text := fmt.Appendf(nil, "%s\n%s\n%v\n", result.Code, result.Map, result.Warnings)
	for _, file := range result.Outputs {
		text = fmt.Appendf(text, "-- %s %v %v --\n%s\n%s\n", file.Path, file.Imports, file.Routes, file.Code, file.Map)
	}
	return string(text)
}

// edit changes files and builds again.
func (w *watcher) edit(files testtree.Files) reuse {
	w.t.Helper()
	testtree.Write(w.t, w.dir, files)
	rows, warm := build(w.builder)
	_, cold := build(w.newBuilder())
	if warm != cold {
		w.t.Fatalf("after writing %q:\n%s", files, diff.Diff("cold", []byte(cold), "rebuilt", []byte(warm)))
	}

	shaken, layout := rebuild.Results((*analysis.Cache)(w.cache))
	options := flat.Options{Format: w.pack.Format, Cache: w.cache}
	if w.pack.Folder != nil {
		options.Format, options.Folder = cmp.Or(options.Format, flat.ESM), &flat.FolderOptions{Splitting: true}
		options.PackSheets = func(groups []flat.SheetGroup) ([]flat.Sheet, error) { return make([]flat.Sheet, len(groups)), nil }
	}
	_, err := flat.Pack(rows, options)
	if w.hasFailed = rows == nil || err != nil; w.hasFailed {
		return nothing
	}
	switch shakenNow, layoutNow := rebuild.Results((*analysis.Cache)(w.cache)); {
	case layoutNow == layout:
		return everything
	case shakenNow == shaken:
		return decisions
	}
	return nothing
}

// Each of these can change a decision, a name or a mode in some function, and is harmless in others.
var insertions = []string{
	"", "\n\n", "/* a note */", "0;", "'é\u2028';", "var spare = 1;", "let fresh;", "console.log('edited');", "return;", "return 7;",
	"throw 1;", "'use strict';", "this.seen = 1;", "arguments;", "arguments.callee;", "(function () {})();", "() => this;", "class Local {}",
	"/*! a licence */", "if (false) { /*! another */ }", "Array.prototype.map = null;", "Object.keys = null;", "eval('');", "undeclared = 1;",
	"process.exitCode;", "require('./missing');", "exports.added = 1;", "with ({}) {}", "010;", "(", strings.Repeat("1 + 1;", 100),
	"var NAME;", "NAME;", "NAME = 1;", "NAME();", "NAME.key = 1;", "var NAME$1;", "typeof NAME$1;",
}

// randomEdit changes a function of source, or now and then its top level.
func randomEdit(random *rand.Rand, source string) string {
	tree, err := new(syntax.Parser).Parse(source, syntax.Options{Module: true})
	if err != nil {
		return source
	}
	var bodies, literals []syntax.Node
	for _, n := range tree.Nodes {
		switch {
		case (n.Kind == syntax.Func || n.Kind == syntax.FuncDecl || n.Kind == syntax.Arrow) && tree.At(n.C).Kind == syntax.Block:
			bodies = append(bodies, *tree.At(n.C))
		case n.Kind == syntax.Number || n.Kind == syntax.String || n.Kind == syntax.True:
			literals = append(literals, n)
		}
	}
	text := strings.ReplaceAll(pick(random, insertions), "NAME", pick(random, tree.Names[1:]))
	replace := func(start, end int32, text string) string { return source[:start] + text + source[end:] }
	switch choice := random.IntN(10); {
	case choice < 2 && literals != nil:
		literal := pick(random, literals)
		return replace(literal.Start, literal.End, pick(random, []string{"0", "12345", "'other'", "null"}))
	case choice < 3 || bodies == nil:
		return pick(random, []string{text + source, source + "\n" + text, "// a note\n" + source})
	case choice < 4:
		body := pick(random, bodies)
		return replace(body.Start+1, body.End-1, text)
	}
	body := pick(random, bodies)
	return replace(body.Start+1, body.Start+1, text)
}

func pick[T any](random *rand.Rand, list []T) T { return list[random.IntN(len(list))] }

var shapes = []flat.Options{
	{},
	{SourceMap: &flat.MapOptions{URL: "bundle.map"}},
	{Format: flat.ESM, SourceMap: &flat.MapOptions{URL: "bundle.map"}},
	{Format: flat.CJS},
	{Minify: true, SourceMap: &flat.MapOptions{URL: "bundle.map"}},
	{Format: flat.ESM, Folder: &flat.FolderOptions{Splitting: true}, Minify: true, SourceMap: mapsBeside},
	{Format: flat.CJS, Folder: &flat.FolderOptions{Splitting: true}},
}

// The cases are the programs that are hardest to pack: CommonJS in one folder, ES modules and mixed graphs in the other.
func TestRandomEditsGiveWhatAColdBuildGives(t *testing.T) {
	editsEach := *editsFlag
	if testing.Short() {
		editsEach = 2
	}
	for _, folder := range []string{"cases", "modules"} {
		archives, _ := filepath.Glob("../../../testdata/" + folder + "/*.txtar")
		counts := map[reuse]int{}
		for i, archive := range archives {
			t.Run(filepath.Base(archive), func(t *testing.T) {
				editAtRandom(t, archive, rand.New(rand.NewPCG(*seedFlag, uint64(i))), editsEach, counts)
			})
		}
		t.Logf("in %s, rebuilds have kept %v", folder, counts)
		if all := len(archives) * editsEach; counts[everything] <= all/20 || counts[nothing] <= all/20 {
			t.Errorf("in %s, one of the ways to rebuild is hardly tested: %v", folder, counts)
		}
	}
}

func editAtRandom(t *testing.T, path string, random *rand.Rand, edits int, counts map[reuse]int) {
	files, scripts := readCase(t, path)
	w := newWatcher(t, files, scripts[0], pick(random, shapes))
	for range edits {
		name := pick(random, scripts)
		text := randomEdit(random, files[name])
		if text == files[name] {
			continue
		}
		kept := w.edit(testtree.Files{name: text})
		counts[kept]++
		if kept == nothing { // go back, or the program would soon be broken for good
			w.edit(testtree.Files{name: files[name]})
		} else {
			files[name] = text
		}
	}
}

func readCase(t *testing.T, archivePath string) (files testtree.Files, scripts []string) {
	archive, err := txtar.ParseFile(archivePath)
	if err != nil {
		t.Fatal(err)
	}
	files = testtree.Files{}
	for _, file := range archive.Files {
		files[file.Name] = string(file.Data)
		if strings.HasSuffix(path.Ext(file.Name), "js") {
			scripts = append(scripts, file.Name)
		}
	}
	return files, scripts
}
