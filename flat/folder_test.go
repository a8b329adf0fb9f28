package flat

import (
	"bytes"
	"errors"
	"fmt"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/js/remap"
	"github.com/packflat/packflat/internal/link/graph"
	"github.com/packflat/packflat/scope"
	"github.com/packflat/packflat/sourcemap"
)

// twoEntries has the entries src/app.js and src/admin/a.js, which share b. Nothing needs c.
func twoEntries() []Row {
	rows := program("#!/bin/app\nlog(require('b').one())", "log(require('b').two())",
		"exports.one = function () { return one }; exports.two = function () { return two }; exports.three = 3\n//# sourceMappingURL=data:,broken", effect)
	rows[0].File, rows[1].File, rows[1].Entry = "src/app.js", "src/admin/a.js", true
	rows[0].Deps, rows[1].Deps, rows[2].Deps, rows[3].Deps = map[string]string{"b": "3"}, map[string]string{"b": "3"}, nil, nil
	return rows
}

func mustPack(t *testing.T, rows []Row, options Options) *Result {
	t.Helper()
	result, err := Pack(rows, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

var hashes = regexp.MustCompile(`[A-Z2-7]{8}`)

// pathsOf lists the outputs, with # for each hash.
func pathsOf(result *Result) string {
	var paths []string
	for _, output := range result.Outputs {
		paths = append(paths, hashes.ReplaceAllString(output.Path, "#"))
	}
	return strings.Join(paths, " ")
}

func TestEntryNames(t *testing.T) {
	for want, folder := range map[string]FolderOptions{
		"app.js admin/a.js":                {},
		"app-#.mjs a-#.mjs":                {EntryNames: "[name]-[hash]", Extension: ".mjs"},
		"js/#/app.js js/admin/#/a.js":      {EntryNames: "./[ext]/[dir]/[hash]/[name]"},
		"app/index.js admin/a/index.js":    {EntryNames: `[dir]\[name]\index`},
		"app.min.js admin/a.min.js":        {Extension: ".min.js"},
		"bundle-#.js admin/bundle-#.js":    {EntryNames: "[dir]/bundle-[hash]"},
		"entries/app.js entries/admina.js": {EntryNames: "entries/[dir][name]"},
	} {
		if got := pathsOf(mustPack(t, twoEntries(), Options{Folder: &folder})); got != want {
			t.Errorf("%+v: got %s, want %s", folder, got, want)
		}
	}
}

func TestFolderOptionErrors(t *testing.T) {
	split := &FolderOptions{Splitting: true}
	for want, options := range map[string]Options{
		"unknown placeholder [id]": {Folder: &FolderOptions{ChunkNames: "[id]"}},
		"is absolute":              {Folder: &FolderOptions{EntryNames: "/[name]"}},
		"out of the output folder": {Folder: &FolderOptions{EntryNames: "[dir]/../[name]"}},
		"names a folder":           {Folder: &FolderOptions{EntryNames: "[name]/"}},
		`the extension "mjs"`:      {Folder: &FolderOptions{Extension: "mjs"}},
		"src/app.js and src/admin/a.js would both be written to out.js": {Folder: &FolderOptions{EntryNames: "out"}},
		"needs the format esm or cjs":                                   {Folder: split},
		"standalone":                                                    {Folder: split, Standalone: "x"},
		"cannot expose":                                                 {Folder: split, Format: ESM, ExposeAll: true},
	} {
		_, err := Pack(twoEntries(), options)
		if fault := (*OptionError)(nil); !errors.As(err, &fault) || !strings.Contains(fault.Text, want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestEachEntryIsPackedAlone(t *testing.T) {
	rows := append(twoEntries(),
		Row{ID: "by-id", File: "src/by-id.js", Source: "require('3'); require('stub')", Entry: true},
		Row{ID: "stub", Source: `arguments[4][4][0].apply(exports,arguments)`})
	for _, options := range []Options{{}, {Format: CJS, Node: true}, {Format: ESM, Minify: true, Cache: new(scope.Cache)}, {Standalone: "lib"}} {
		inFolder := options
		inFolder.Folder = &FolderOptions{}
		result := mustPack(t, rows, inFolder)
		for _, output := range result.Outputs {
			alone := slices.Clone(rows)
			for i := range alone {
				alone[i].Entry = alone[i].File == output.Entry
			}
			if want := mustPack(t, alone, options); !bytes.Equal(output.Code, want.Code) || output.Executable != want.Executable {
				t.Errorf("%s: got\n%s\nwant\n%s", output.Path, output.Code, want.Code)
			}
		}
		if len(result.Outputs) != 3 || !bytes.Equal(result.Code, result.Outputs[2].Code) {
			t.Errorf("Code is not that of the last of %s", pathsOf(result))
		}
	}
}

func TestFolderHasOneReport(t *testing.T) {
	result := mustPack(t, twoEntries(), Options{
		Folder: &FolderOptions{}, Report: true, Minify: true, Why: []string{"b.js", "two", "thre"}, SourceMap: &MapOptions{OmitComment: true},
	})
	var got []string
	for _, module := range result.Modules {
		got = append(got, fmt.Sprint(module.File, " ", module.Placement, module.RemovedExports, module.Minified.Bytes > 0))
	}
	want := []string{"src/app.js hoisted[] true", "src/admin/a.js hoisted[] true", "b.js hoisted[three] true", "c.js removed[] false"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if total := len(result.Outputs[0].Code) + len(result.Outputs[1].Code); result.Minified.Bytes != total {
		t.Errorf("the report has %d bytes, and the files %d", result.Minified.Bytes, total)
	}
	if len(result.Warnings) != 1 {
		t.Errorf("warnings: %v", result.Warnings)
	}
	module, name, typo := result.Answers[0], result.Answers[1], result.Answers[2]
	if len(module.Modules) != 1 || len(name.Names) != 1 || name.Names[0].Removed != nil || !slices.Equal(typo.Suggestions, []string{"three"}) {
		t.Errorf("answers: %+v", result.Answers)
	}
}

// chunkOf returns a chunk with the text of a row, which imports some files.
func chunkOf(rows []Row, m int32, imports ...int) unnamedFile {
	file := unnamedFile{entry: graph.NoModule, module: m, imports: imports}
	file.write = func(urlOf, _ func(int) string) (pieces []remap.Piece) {
		for _, other := range imports {
			pieces = append(pieces, remap.Piece{Text: fmt.Sprintf("import %q;\n", urlOf(other))})
		}
		text := strings.TrimPrefix(rows[m].Source, "#!/bin/app")
		end := int32(len(rows[m].Source))
		return append(pieces, remap.Piece{Text: text, Source: m, Start: end - int32(len(text)), End: end, Kind: remap.Copied})
	}
	return file
}

func entryOf(rows []Row, m int32, imports ...int) unnamedFile {
	file := chunkOf(rows, m, imports...)
	file.entry = m
	return file
}

// finishAll takes files of the test's own in place of those that splitting would make.
func finishAll(t *testing.T, rows []Row, options Options, files ...unnamedFile) *Result {
	t.Helper()
	options.Format, options.Folder.Splitting = ESM, true
	f, err := newFolder(rows, options)
	if err != nil {
		t.Fatal(err)
	}
	j, result, err := newRowsJob(rows, f.options)
	if err != nil {
		t.Fatal(err)
	}
	j.graph, _ = graph.Build(&j.input)
	if options.Report {
		result.Modules = make([]ModuleReport, len(rows))
	}
	err = f.finishLevels(j, rows, &splitOutput{files: files, print: func() {}, explain: func([]string) {}}, result)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestChunksNameEachOther(t *testing.T) {
	rows := program("#!/bin/app\nlog(0)", "log(1)", "log(2)", "log(3)")
	rows[2].File, rows[3].File = "pages/about/index.js", "index.js"
	entry := entryOf(rows, 0, 1)
	entry.routes = []route{{module: 3, files: []int{2}}}
	options := Options{
		Node: true, Minify: true, Report: true, SourceMap: &MapOptions{URL: "linked", SourcesFrom: "dist"},
		Folder: &FolderOptions{ChunkNames: "c #/[hash]/[name]"},
	}
	result := finishAll(t, rows, options, chunkOf(rows, 1), chunkOf(rows, 2, 0), chunkOf(rows, 3, 0), entry)
	if got := pathsOf(result); got != "c #/#/a.js c #/#/about.js c #/#/index.js app.js" {
		t.Fatal(got)
	}
	a, about, index, app := result.Outputs[0], result.Outputs[1], result.Outputs[2], result.Outputs[3]
	for _, c := range []struct {
		in   Output
		want string
	}{
		{about, `"../` + strings.TrimPrefix(a.Path, "c #/") + `"`}, {about, "sourceMappingURL=about.js.map\n"},
		{app, `"./c%20%23/` + strings.TrimPrefix(about.Path, "c #/") + `"`},
	} {
		if !bytes.Contains(c.in.Code, []byte(c.want)) {
			t.Errorf("%s lacks %s:\n%s", c.in.Path, c.want, c.in.Code)
		}
	}
	if !slices.Equal(app.Imports, []string{a.Path, about.Path}) || !reflect.DeepEqual(app.Routes, []Route{{Module: "index.js", Files: []string{index.Path}}}) {
		t.Errorf("imports %v, routes %v", app.Imports, app.Routes)
	}
	total := -len("#!/bin/app\n")
	for i, output := range result.Outputs {
		parsed, err := sourcemap.Parse(output.Map)
		if err != nil {
			t.Fatal(err)
		}
		isEntry, source := output.Entry != "", path.Join("dist", path.Dir(output.Path), parsed.Sources[0].Name)
		if len(parsed.Sources) != 1 || source != rows[(i+1)%4].File || (parsed.File != "") != isEntry || output.Executable != isEntry {
			t.Errorf("%s: executable %t, map %s", output.Path, output.Executable, output.Map)
		}
		total += bytes.Index(output.Code, []byte("//# "))
	}
	if result.Minified.Bytes != total || result.Modules[2].Minified.Bytes == 0 {
		t.Errorf("the report has %d bytes, and the files %d", result.Minified.Bytes, total)
	}
}

func TestPublicPath(t *testing.T) {
	rows := program("log(0)", "log(1)")
	for publicPath, want := range map[string]string{"": "../a.js", "./": "../a.js", "/": "/a.js", "https://cdn.example/v1": "https://cdn.example/v1/a.js"} {
		folder := &FolderOptions{EntryNames: "in/[name]", ChunkNames: "[name]", PublicPath: publicPath}
		if code := finishAll(t, rows, Options{Folder: folder}, chunkOf(rows, 1), entryOf(rows, 0, 0)).Outputs[1].Code; !bytes.Contains(code, []byte(`"`+want+`"`)) {
			t.Errorf("%q: %s", publicPath, code)
		}
	}
}

func TestNamesakesGetTheirOwnPaths(t *testing.T) {
	rows := program("log(0)", "log(1)", "log(1)", "log(1)")
	rows[1].File, rows[2].File, rows[3].File = "x/App.js", "y/app.js", "z/app.js"
	files := []unnamedFile{chunkOf(rows, 1), chunkOf(rows, 2), chunkOf(rows, 3), entryOf(rows, 0, 0, 1, 2)}
	if got := pathsOf(finishAll(t, rows, Options{Folder: &FolderOptions{ChunkNames: "[name]"}}, files...)); got != "App2.js app3.js app4.js app.js" {
		t.Error(got)
	}
	paths := map[string]bool{}
	for _, output := range finishAll(t, rows, Options{Folder: &FolderOptions{}}, files...).Outputs {
		paths[strings.ToLower(output.Path)] = true
	}
	if len(paths) != len(files) {
		t.Error(paths)
	}
}

func TestHashDependsOnContentAlone(t *testing.T) {
	pathOfB := func(sourceMap *MapOptions, first, text string) string {
		rows := program("log(0)", first, text)
		files := []unnamedFile{chunkOf(rows, 2), entryOf(rows, 0, 0)}
		if first != "" {
			rows[1], rows[2] = rows[2], rows[1]
			files = []unnamedFile{chunkOf(rows, 2), chunkOf(rows, 1), entryOf(rows, 0, 1)}
		}
		outputs := finishAll(t, rows, Options{Minify: true, SourceMap: sourceMap, Folder: &FolderOptions{}}, files...).Outputs
		return outputs[len(outputs)-2].Path
	}
	linked := &MapOptions{URL: "linked"}
	if pathOfB(linked, "", "log(2)") != pathOfB(linked, "log(1)", "log(2)") || pathOfB(nil, "", "log(2)") != pathOfB(nil, "", "log( 2 )") {
		t.Error("the same content has two names")
	}
	paths := []string{pathOfB(nil, "", "log(2)"), pathOfB(nil, "", "log(3)"), pathOfB(linked, "", "log(2)"), pathOfB(linked, "", "log( 2 )"), pathOfB(&MapOptions{}, "", "log(2)")}
	if slices.Sort(paths); len(slices.Compact(slices.Clone(paths))) != len(paths) {
		t.Errorf("different contents have one name: %v", paths)
	}
}
