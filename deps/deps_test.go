package deps

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testjs"
	"github.com/packflat/packflat/internal/test/testtree"
)

type files = testtree.Files

// builderIn returns a builder for root, whose entry is app.js unless the options name a module.
func builderIn(t testing.TB, root string, options Options, pack flat.Options) *Builder {
	t.Helper()
	if options.BaseDir = root; options.Entries == nil && options.Require == nil {
		options.Entries = []string{"app.js"}
	}
	b, err := New(options, pack)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func mustWalk(t testing.TB, b *Builder) *Graph {
	t.Helper()
	graph, err := b.Walk(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return graph
}

func build(t testing.TB, b *Builder) (*flat.Result, error) {
	graph, err := b.Walk(t.Context())
	if err != nil {
		return nil, err
	}
	return b.Pack(graph)
}

// logOf returns what a bundle logs in Node.js.
func logOf(t *testing.T, tree files, options Options) string {
	t.Helper()
	result, err := build(t, builderIn(t, testtree.New(t, tree), options, flat.Options{}))
	if err != nil {
		t.Fatal(err)
	}
	return strings.TrimSpace(testjs.Node(t, string(result.Code)))
}

// outline writes a graph as "id:file(specifier=id ...)" for each row.
func outline(root string, graph *Graph) string {
	var lines []string
	for _, row := range graph.Rows {
		var edges []string
		for _, specifier := range slices.Sorted(maps.Keys(row.Deps)) {
			edges = append(edges, specifier+"="+row.Deps[specifier])
		}
		lines = append(lines, fmt.Sprintf("%s:%s%s(%s)", row.ID, row.File, row.SourceFile, strings.Join(edges, " ")))
	}
	return strings.ReplaceAll(strings.Join(lines, " "), root+string(filepath.Separator), "")
}

func TestRows(t *testing.T) {
	for _, c := range []struct {
		app     string
		options Options
		want    string
	}{
		{`require('./a'); require('./a.js')`, Options{}, "1:a.js() 2:app.js(./a=1 ./a.js=1)"},
		{`require('./a')`, Options{FullPaths: true}, "a.js:a.js() app.js:app.js(./a=a.js)"},
		{`require('./link')`, Options{}, "1:a.js() 2:app.js(./link=1)"},
		{`require('./link')`, Options{PreserveSymlinks: true}, "1:app.js(./link=2) 2:link.js()"},
		{`require('x'); require('./gone')`, Options{External: []string{"x", "./gone.js"}}, "1:app.js(./gone=/gone.js x=x)"},
		{`require('./lib')`, Options{External: []string{"lib/*.js"}}, "1:app.js(./lib=/lib/index.js)"},
		{`require('./a')`, Options{External: []string{"a"}}, "1:a.js() 2:app.js(./a=1)"},
		{`require('node:fs'); require('os')`, Options{External: []string{"fs", "node:os"}}, "1:app.js(node:fs=fs os=node:os)"},
		{`require('x'); require('./a'); require('./gone')`, Options{Exclude: []string{"x", "a.js", "./gone.js"}}, "1:app.js()"},
		{`require('p/sub'); require('./lib')`, Options{Ignore: []string{"p", "**/lib/*"}}, "1:app.js(./lib=2 p/sub=2) 2:packflat/empty.js()"},
		{`require('x')`, Options{IgnoreMissing: true}, "1:app.js()"},
		{`(function (require) { require('x') })(f)`, Options{}, "1:app.js()"},
		{`require('x'); process`, Options{NoParse: []string{"app.js"}}, "1:app.js()"},
		{`require('p/sub'); require('./a'); process`, Options{NoBundleExternal: true}, "1:a.js() 2:app.js(./a=1 p/sub=p/sub)"},
		{`require('fs/promises'); require('node:os')`, Options{NoBuiltins: true}, "1:app.js(fs/promises=fs/promises node:os=node:os)"},
		{`Buffer.isBuffer(1)`, Options{}, "1:app.js(_is_buffer=2) 2:packflat/is-buffer.js()"},
		{`process; Buffer`, Options{GlobalVars: []string{"process"}}, "1:app.js(_process=2) 2:packflat/process.js()"},
		{`process`, Options{NoDetectGlobals: true}, "1:app.js()"},
		{`require('./b')`, Options{Extensions: []string{"ts"}}, "1:app.js(./b=2) 2:b.ts()"},
		{`require('1')`, Options{Entries: []string{"app.js"}, Require: []Exposed{{"./a", "1"}}}, "2:app.js(1=1) 1:a.js()"},
		{``, Options{Require: []Exposed{{Module: "./a.js"}, {Module: "p/sub"}}}, "/a.js:a.js() p/sub:node_modules/p/sub.js()"},
		{``, Options{Require: []Exposed{{"./a", "x"}, {"./a.js", "y"}}}, "y:(x=x) x:a.js()"},
		{``, Options{Entries: []string{"-"}, Stdin: strings.NewReader(`require('./a')`)}, "1:_stream_0.js(./a=2) 2:a.js()"},
	} {
		root := testtree.New(t, files{"app.js": c.app, "a.js": "", "b.ts": "", "link.js": "-> a.js", "lib/index.js": "", "node_modules/p/sub.js": ""})
		if got := outline(root, mustWalk(t, builderIn(t, root, c.options, flat.Options{}))); got != c.want {
			t.Errorf("%s with %+v:\n got %s\nwant %s", c.app, c.options, got, c.want)
		}
	}
}

func TestExposeAllNamesModulesByPath(t *testing.T) {
	root := testtree.New(t, files{"app.js": "require('./lib')", "lib/index.js": ""})
	got := outline(root, mustWalk(t, builderIn(t, root, Options{}, flat.Options{ExposeAll: true})))
	if want := "/app.js:app.js(./lib=/lib/index.js) /lib/index.js:lib/index.js()"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestSelfLinkEnds(t *testing.T) {
	root := testtree.New(t, files{"app.js": "require('self/app')", "node_modules/self": "-> .."})
	if rows := mustWalk(t, builderIn(t, root, Options{PreserveSymlinks: true}, flat.Options{})).Rows; len(rows) != 41 {
		t.Errorf("got %d modules, want one for each link that Linux follows, and the entry", len(rows))
	}
}

func TestAllFaultsInOneRun(t *testing.T) {
	root := testtree.New(t, files{
		"app.js":                           "require('./lib/a')\nrequire('./bad.json')\r\n  require('./gone'); require('./gone')\nrequire('broken'); require('./syntax')",
		"lib/a.js":                         "require('./b')",
		"lib/b.js":                         "\n require('./util'); require('broken/'); a.Buffer = Buffer.from('')",
		"lib/Util.js":                      "",
		"bad.json":                         "{\n  \"a\": 1,\n}",
		"syntax.js":                        "var a = ;",
		"node_modules/broken/package.json": "{",
	})
	_, err := builderIn(t, root, Options{Entries: []string{"app.js", "App.js"}}, flat.Options{}).Walk(t.Context())
	faults, _ := errors.AsType[*flat.Error](err)
	want := [][]string{
		{`cannot find module "App.js"; did you mean "app.js"?`},
		{`app.js:3:3: cannot find module "./gone"`},
		{`node_modules/broken/package.json:1:2: invalid JSON`},
		{`bad.json:3:1: invalid JSON`, `app.js -> bad.json`},
		{`syntax.js:1:9: `},
		{`lib/b.js:2:2: cannot find module "./util"; did you mean "./Util"?`, `app.js -> lib/a.js -> lib/b.js`},
		{`lib/b.js:2:52: cannot find module "buffer", which provides the global Buffer`, `npm install buffer`},
	}
	if faults == nil || len(faults.Messages) != len(want) {
		t.Fatalf("got:\n%v", err)
	}
	for i, parts := range want {
		if got := faults.Messages[i].String(); !strings.HasPrefix(got, parts[0]) || !strings.Contains(got, parts[len(parts)-1]) {
			t.Errorf("got %q, want %q", got, parts)
		}
	}
}

func TestLongChainIsClipped(t *testing.T) {
	tree := files{"app.js": "require('./0')"}
	for i := range 50 {
		tree[fmt.Sprint(i, ".js")] = fmt.Sprintf("require('./%d')", i+1)
	}
	_, err := builderIn(t, testtree.New(t, tree), Options{}, flat.Options{}).Walk(t.Context())
	if err == nil || !strings.Contains(err.Error(), "app.js -> (39 more) -> 39.js -> 40.js") {
		t.Error(err)
	}
}

func TestBadOptions(t *testing.T) {
	for _, options := range []Options{{GlobalVars: []string{"window"}}, {Ignore: []string{"a["}}, {Entries: []string{"-"}}} {
		if _, err := New(options, flat.Options{}); !errors.As(err, new(*flat.OptionError)) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}

func TestStrayBytesWarning(t *testing.T) {
	b := builderIn(t, testtree.New(t, files{
		"app.js":     "require('./plain'); require('./wrapped'); require('./data'); require('./clean')",
		"plain.js":   "\n'caf\xe9 \xe9'",
		"wrapped.js": "exports.a = __filename + '\xe9'",
		"data.json":  "\uFEFF\"\xe9\"",
		"clean.js":   "'\uFFFD'",
	}), Options{}, flat.Options{})
	for range 2 { // the second walk keeps what the first has loaded
		var places []string
		for _, warning := range mustWalk(t, b).Warnings {
			place, _, _ := strings.Cut(warning.String(), ": bytes that are not UTF-8")
			places = append(places, place)
		}
		if slices.Sort(places); !slices.Equal(places, []string{"data.json:1:2", "plain.js:2:5", "wrapped.js:1:27"}) {
			t.Error(places)
		}
	}
}

func TestImportsOfPackagesFollowTheRulesForTheirNames(t *testing.T) {
	tree := files{
		"package.json": `{"imports": {"#fs": {"node": "fs", "default": "./stub.js"}, "#path": "node:path", "#dep": "dep", "#sub/*": "dep/*"}}`,
		"stub.js":      "exports.readFileSync = 'stub'", "node_modules/dep/index.js": "exports.name = 'dep'",
	}
	for _, c := range []struct {
		app, want string
		options   Options
	}{
		{"require('#fs').readFileSync", "stub", Options{}},
		{"typeof require('#fs').readFileSync", "function", Options{NoBuiltins: true, NoBrowserField: true}},
		{"typeof require('#path').join", "function", Options{NoBuiltins: true}},
		{"require('#dep').name", "dep", Options{}},
		{"require('#dep').name", "undefined", Options{Ignore: []string{"dep"}}},
		{"require('#dep')", "page dep", Options{External: []string{"dep"}}},
		{"require('#sub/x')", "page dep/x", Options{NoBundleExternal: true}},
	} {
		tree["app.js"] = "console.log(" + c.app + ")"
		result, err := build(t, builderIn(t, testtree.New(t, tree), c.options, flat.Options{}))
		if err != nil {
			t.Fatal(err)
		}
		const page = "const host = require; require = id => id.startsWith('dep') ? 'page ' + id : host(id);\n"
		if got := strings.TrimSpace(testjs.Node(t, page+string(result.Code))); got != c.want {
			t.Errorf("%s with %+v: got %q, want %q", c.app, c.options, got, c.want)
		}
	}
}

func TestTransformWarning(t *testing.T) {
	root := testtree.New(t, files{
		"app.js":                      "require('p'); require('p/b'); require('q')",
		"node_modules/p/package.json": `{"name": "p", "browserify": {"transform": [["brfs", {}], "envify"]}}`,
		"node_modules/q/package.json": `{"browserify": {"transform": "loose-envify"}}`,
		"node_modules/p/index.js":     "", "node_modules/p/b.js": "", "node_modules/q/index.js": "",
	})
	warnings := mustWalk(t, builderIn(t, root, Options{}, flat.Options{})).Warnings
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0].String(), `node_modules/p/package.json: p asks for the transform "brfs"`) {
		t.Error(warnings)
	}
}

func TestEncodings(t *testing.T) {
	clean := files{
		"app.js":                      "#!/usr/bin/env node\nconsole.log(require('p'), require('./d').é, typeof process)\n",
		"d.json":                      "{\n\"é\": \"😀\"\n}\n",
		"node_modules/p/package.json": "{\n\"main\": \"é.js\"\n}",
		"node_modules/p/é.js":         "module.exports = 'é'",
	}
	inUTF16 := func(text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune("\uFEFF" + text)) {
			data = append(data, byte(unit), byte(unit>>8))
		}
		return string(data)
	}
	for name, encode := range map[string]func(string) string{
		"BOM":    func(text string) string { return "\uFEFF" + text },
		"CRLF":   func(text string) string { return strings.ReplaceAll(text, "\n", "\r\n") },
		"UTF-16": inUTF16,
	} {
		tree := files{}
		for file, text := range clean {
			tree[file] = encode(text)
		}
		if got := logOf(t, tree, Options{}); got != "é 😀 object" {
			t.Errorf("%s: got %q", name, got)
		}
	}
	if got := logOf(t, files{"app.js": "console.log('caf\xe9')"}, Options{}); got != "caf\uFFFD" {
		t.Errorf("Latin-1: got %q", got)
	}
}

func TestJSONEqualsJSONParse(t *testing.T) {
	tree := files{"app.js": "var same = require('util').isDeepStrictEqual\n"}
	for i, text := range []string{
		`{"__proto__": {"a": 1}}`, `[{"_\u005fproto__": null}]`, `{"__pr\u006Fto__": 1}`, "\"\u2028\u2029\"", "{\"__proto__\": \"\u2028\\\"\"}",
		`{"a": 1, "a": 2}`, `-0`, `1e999`, `null`, ` "\ud800" `, `"</script>"`,
	} {
		tree[fmt.Sprint(i, ".json")] = text
		tree["app.js"] += fmt.Sprintf("if (!same(require('./%d'), JSON.parse(%+q))) console.log(%d)\n", i, text, i)
	}
	tree["app.js"] += "console.log('done')"
	if got := logOf(t, tree, Options{NoBuiltins: true}); got != "done" {
		t.Errorf("these differ: %s", got)
	}
}

func TestBuiltInProcess(t *testing.T) {
	got := logOf(t, files{"app.js": `
		var log = [process.browser, process.cwd(), process.env === require('process').env, Buffer.isBuffer(globalThis.Buffer.from('')), Buffer.isBuffer(null)]
		globalThis.process.on('uncaughtException', function (e) { log.push(e) })
		process.nextTick(function (a, b) { log.push(a + b); process.nextTick(function () { console.log(log.join()) }) }, 1, 2)
		process.nextTick(function () { throw 'thrown' })
		process.nextTick(function () { log.push('after') })
		log.push('sync')`}, Options{})
	if want := "true,/,true,true,false,sync,3,thrown,after"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestPlacesInWrappedModules(t *testing.T) {
	root := testtree.New(t, files{"app.js": "process.title\n  with (a) b"})
	_, err := build(t, builderIn(t, root, Options{}, flat.Options{Format: flat.ESM}))
	if err == nil || !strings.HasPrefix(err.Error(), "app.js:2:3: ") {
		t.Errorf("got %v, want an error at 2:3", err)
	}
}

func TestCommands(t *testing.T) {
	root := testtree.New(t, files{
		"app.js":                  "require('p'); require('./both'); require('linked') // x",
		"both.js":                 "// x",
		"only-from-p.js":          "// x",
		"workspace/index.js":      "// x",
		"node_modules/linked":     "-> ../workspace",
		"node_modules/p/index.js": "require('../../both'); require('../../only-from-p') // x",
	})
	log := filepath.Join(t.TempDir(), "log")
	options := Options{Commands: []string{"sed s/x$/y/; echo >>" + log, "sed s/y$/z/"}, CacheDir: t.TempDir()}
	walk := func(wantRuns int) *Builder {
		t.Helper()
		b := builderIn(t, root, options, flat.Options{})
		var changed []string
		for _, row := range mustWalk(t, b).Rows {
			if strings.HasSuffix(strings.TrimSpace(row.Source), "z") {
				changed = append(changed, filepath.Base(row.File))
			}
		}
		if runs, _ := os.ReadFile(log); len(runs) != wantRuns || !slices.Equal(changed, []string{"app.js", "both.js"}) {
			t.Errorf("got %d runs on %v, want %d", len(runs), changed, wantRuns)
		}
		return b
	}
	walk(2)
	cached := walk(2)
	if testtree.Write(t, root, files{"both.js": "// edited x"}); !cached.Stale() {
		t.Error("a file that came from the cache is not watched")
	}
	walk(3)
	options.CacheDir = filepath.Join(root, "app.js", "cache")
	if warnings := mustWalk(t, builderIn(t, root, options, flat.Options{})).Warnings; len(warnings) != 1 {
		t.Errorf("a cache that cannot be written gave %v", warnings)
	}
}

// wide returns a graph with many paths to each module.
func wide(modules int) files {
	tree := files{"app.js": "require('./0')"}
	for i := range modules {
		tree[fmt.Sprint(i, ".js")] = fmt.Sprintf("exports.a = [require('./%d'), require('./%d.js'), %d]", (i*2+1)%modules, (i*2+2)%modules, i)
	}
	return tree
}

func TestTimingDoesNotMatter(t *testing.T) {
	root := testtree.New(t, wide(300))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want := mustWalk(t, builderIn(t, root, Options{}, flat.Options{}))
	for _, threads := range []int{2, 16} {
		runtime.GOMAXPROCS(threads)
		if got := mustWalk(t, builderIn(t, root, Options{}, flat.Options{})); len(got.Rows) != 301 || !reflect.DeepEqual(got, want) {
			t.Errorf("%d threads give other rows", threads)
		}
	}
}

func TestRebuildEqualsColdBuild(t *testing.T) {
	root := testtree.New(t, files{
		"app.js": "require('./lib'); require('p')", "lib/index.js": "process.a\n//# sourceMappingURL=a.map",
		"node_modules/p/index.js": "f(1)", "node_modules/p/other.js": "f(2)",
	})
	pack := flat.Options{SourceMap: &flat.MapOptions{}}
	warm := builderIn(t, root, Options{}, pack)
	var last string
	for _, edit := range []files{
		{},
		{"lib/a.map": `{"version": 3, "sources": ["a.ts"], "mappings": "AAAA"}`},
		{"lib.js": "f(3)"},
		{"lib.js": "f(4)"},
		{"lib.js": "f("},
		{"lib.js": "require('./new')"},
		{"new.json": "1"},
		{"node_modules/p/package.json": `{"main": "other"}`},
		{"package.json": `{"browser": {"p": false}}`},
		{"lib.js": testtree.Gone},
	} {
		if testtree.Write(t, root, edit); !warm.Stale() {
			t.Fatalf("%v went unnoticed", edit)
		}
		got, want := fmt.Sprint(build(t, warm)), fmt.Sprint(build(t, builderIn(t, root, Options{}, pack)))
		if got != want || got == last || warm.Stale() {
			t.Fatalf("after %v: equal to a cold build %v, changed %v, stale %v", edit, got == want, got != last, warm.Stale())
		}
		last = got
	}
}

func BenchmarkWalk(b *testing.B) {
	root := testtree.New(b, wide(2500))
	b.Run("cold", func(b *testing.B) {
		for b.Loop() {
			mustWalk(b, builderIn(b, root, Options{}, flat.Options{}))
		}
	})
	b.Run("again", func(b *testing.B) {
		builder := builderIn(b, root, Options{}, flat.Options{})
		mustWalk(b, builder)
		for b.Loop() {
			mustWalk(b, builder)
		}
	})
}
