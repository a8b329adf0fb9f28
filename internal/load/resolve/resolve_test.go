package resolve_test

import (
	"encoding/json"
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/test/testjs"
	"github.com/packflat/packflat/internal/test/testtree"
)

// A rule gives a file, or after "!" a part of the error.
type rule struct{ from, specifier, want string }

func check(t *testing.T, root string, options resolve.Options, rules []rule) {
	t.Helper()
	r := resolve.New(new(disk.View), options)
	for _, c := range rules {
		file, err := r.Resolve(c.specifier, filepath.Join(root, c.from))
		if cause, fails := strings.CutPrefix(c.want, "!"); fails {
			if err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%q in %q: got %q, %v; want an error with %q", c.specifier, c.from, file, err, cause)
			}
		} else if got := strings.TrimPrefix(filepath.ToSlash(file), filepath.ToSlash(root)+"/"); got != c.want || err != nil {
			t.Errorf("%q in %q: got %q, %v; want %q", c.specifier, c.from, got, err, c.want)
		}
	}
}

// checkOracle makes sure that the rules are those of another resolver, an expression of id and dir.
func checkOracle(t *testing.T, root, oracle string, rules []rule) {
	t.Helper()
	var questions [][2]string
	for _, c := range rules {
		questions = append(questions, [2]string{c.specifier, filepath.Join(root, c.from)})
	}
	text, _ := json.Marshal(questions)
	answers := strings.Split(testjs.Node(t, `
		const ask = (id, dir) => new Promise((resolve, reject) => { const done = (e, file) => e || !file ? reject(e) : resolve(file); `+oracle+` })
		Promise.all(JSON.parse(process.argv[2]).map(q => ask(...q).catch(() => '!'))).then(files => console.log(files.join('\n')))`, string(text)), "\n")
	for i, c := range rules {
		got := strings.TrimPrefix(filepath.ToSlash(answers[i]), filepath.ToSlash(root)+"/")
		if strings.HasSuffix(got, "browser-resolve/empty.js") {
			got = "packflat:disabled.js"
		}
		if got != c.want && (got != "!" || c.want[0] != '!') {
			t.Errorf("%q in %q: the oracle gives %q, the rule %q", c.specifier, c.from, got, c.want)
		}
	}
}

const browserResolve = `require('browser-resolve')(id, { filename: dir + '/x.js', paths: [], extensions: ['.js', '.json'] }, done)`

func packages(manifests map[string]string, files string) testtree.Files {
	tree := testtree.Files{}
	for dir, manifest := range manifests {
		tree[filepath.Join(dir, "package.json")] = manifest
	}
	for file := range strings.FieldsSeq(files) {
		tree[file] = ""
	}
	return tree
}

func TestFilesAndFolders(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{
		".":                        `{}`,
		"node_modules/main":        `{"main": "lib/start"}`,
		"node_modules/dir":         `{"main": "lib"}`,
		"node_modules/chain":       `{"main": "inner"}`,
		"node_modules/dot":         `{"main": "./"}`,
		"node_modules/gone":        `{"main": "gone.js"}`,
		"node_modules/false":       `{"main": false, "Main": "other.js"}`,
		"node_modules/esm":         `{"module": "other.js"}`,
		"node_modules/@s/p":        `{"main": "p.js"}`,
		"node_modules/chain/inner": `{"main": "end.js"}`,
	}, `a a.js b.js b.json c.json both.js both/index.js json/index.json index.js src/x.js
		node_modules/main/lib/start.js node_modules/main/index.js node_modules/dir/lib/index.js node_modules/chain/inner/end.js
		node_modules/dot/index.js node_modules/gone/index.js node_modules/false/index.js node_modules/false/other.js
		node_modules/esm/index.js node_modules/esm/other.js node_modules/@s/p/p.js node_modules/@s/p/q.js node_modules/lone.js
		src/node_modules/main/index.js node_modules/.hidden/index.js`))
	rules := []rule{
		{"", "./a", "a"},
		{"", "./b", "b.js"},
		{"", "./c", "c.json"},
		{"", "./both", "both.js"},
		{"", "./both/", "both/index.js"},
		{"", "./json", "json/index.json"},
		{"", ".", "index.js"},
		{"src", "..", "index.js"},
		{"both", "./", "both/index.js"},
		{"src", "../src/./x", "src/x.js"},
		{"src", filepath.Join(root, "b"), "b.js"},
		{"", "main", "node_modules/main/lib/start.js"},
		{"", "main/", "node_modules/main/lib/start.js"},
		{"", "main/index", "node_modules/main/index.js"},
		{"src", "main", "src/node_modules/main/index.js"},
		{"src", "main/lib/start", "node_modules/main/lib/start.js"},
		{"", "dir", "node_modules/dir/lib/index.js"},
		{"", "chain", "node_modules/chain/inner/end.js"},
		{"", "dot", "node_modules/dot/index.js"},
		{"", "gone", "node_modules/gone/index.js"},
		{"", "false", "node_modules/false/index.js"},
		{"", "esm", "node_modules/esm/index.js"},
		{"", "@s/p", "node_modules/@s/p/p.js"},
		{"node_modules/dir/lib", "@s/p/q", "node_modules/@s/p/q.js"},
		{"", "lone", "node_modules/lone.js"},
		{"", ".hidden", "node_modules/.hidden/index.js"},
		{"", "b", "!cannot find"},
		{"", "./b.js/", "!cannot find"},
		{"", "./src", "!cannot find"},
		{"", "", "!cannot find"},
		{"", "./a\x00", "!cannot find"},
	}
	check(t, root, resolve.Options{}, rules)
	checkOracle(t, root, browserResolve, rules[:len(rules)-1])
}

func TestBrowserField(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{
		".": `{"browser": {"./server.js": "./client.js", "./bare": "./client.js", "./off.js": false, "./dir/index.js": "./client.js",
			"./to-module.js": "other", "module": "./client.js", "alias": "other", "dropped": false, "http": "./client.js", "lost": "./lost.js"}}`,
		"node_modules/string":   `{"main": "node.js", "browser": "web.js"}`,
		"node_modules/object":   `{"main": "./node.js", "browser": {"./node.js": "./web.js", "./lib/a.js": "./lib/b.js", "./lib/off.js": false}}`,
		"node_modules/no-dot":   `{"main": "node.js", "browser": {"./node.js": "./web.js"}}`,
		"node_modules/no-main":  `{"browser": {"./index.js": "./web.js"}}`,
		"node_modules/legacy":   `{"browserify": "web.js"}`,
		"node_modules/settings": `{"browserify": {"transform": ["brfs"]}}`,
		"node_modules/other":    `{}`,
	}, `server.js client.js off.js dir/index.js src/x.js node_modules/string/node.js node_modules/string/web.js
		node_modules/object/node.js node_modules/object/web.js node_modules/object/lib/a.js node_modules/object/lib/b.js node_modules/object/lib/off.js
		node_modules/no-dot/node.js node_modules/no-dot/web.js node_modules/no-main/index.js node_modules/no-main/web.js
		node_modules/legacy/index.js node_modules/legacy/web.js node_modules/settings/index.js node_modules/other/index.js node_modules/dropped/index.js`))
	rules := []rule{
		{"", "string", "node_modules/string/web.js"},
		{"node_modules/string", "./node", "node_modules/string/web.js"},
		{"", "string/node.js", "node_modules/string/node.js"},
		{"", "object", "node_modules/object/web.js"},
		{"", "no-dot", "node_modules/no-dot/web.js"},
		{"", "no-main", "node_modules/no-main/web.js"},
		{"", "legacy", "node_modules/legacy/web.js"},
		{"", "settings", "node_modules/settings/index.js"},
		{"", "./server.js", "client.js"},
		{"", "./server", "client.js"},
		{"src", "../server", "client.js"},
		{"", "./bare", "client.js"},
		{"", "./bare.js", "client.js"},
		{"", "./dir", "client.js"},
		{"", "./to-module.js", "node_modules/other/index.js"},
		{"", "./off.js", "packflat:disabled.js"},
		{"", "./off", "packflat:disabled.js"},
		{"src", "module", "client.js"},
		{"", "http", "client.js"},
		{"", "alias", "node_modules/other/index.js"},
		{"", "dropped", "packflat:disabled.js"},
		{"node_modules/other", "dropped", "node_modules/dropped/index.js"},
		{"", "object/lib/a", "node_modules/object/lib/b.js"},
		{"", "object/lib/a.js", "node_modules/object/lib/b.js"},
		{"node_modules/object", "./lib/off", "packflat:disabled.js"},
		{"", "object/lib/off", "node_modules/object/lib/off.js"},
		{"", "lost", `!replaces it with "lost.js"`},
	}
	check(t, root, resolve.Options{}, rules)
	checkOracle(t, root, browserResolve, rules)
	check(t, root, resolve.Options{}, []rule{{"", "node:http", "client.js"}})
	check(t, root, resolve.Options{NoBrowserField: true}, []rule{
		{"", "string", "node_modules/string/node.js"},
		{"", "object/lib/a", "node_modules/object/lib/a.js"},
		{"", "./server", "server.js"},
		{"", "dropped", "node_modules/dropped/index.js"},
	})
}

func TestOptions(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{
		"node_modules/named": `{"browser": "web.js", "phone": "phone.js"}`,
		"node_modules/plain": `{"browser": "web.js"}`,
		"node_modules/loop":  `{"main": "a"}`, "node_modules/loop/a": `{"main": ".."}`,
	}, `a.cjs b.cjs b/index.js c.ts c.cjs d/index.cjs shared/lib.js shared/plain.js node_modules/named/phone.js node_modules/plain/web.js`))
	check(t, root, resolve.Options{Extensions: []string{".ts"}, Paths: []string{filepath.Join(root, "shared")}, BrowserField: "phone"}, []rule{
		{"", "./a", "a.cjs"},
		{"", "./b", "b/index.js"}, // as in browserify, which does not try .cjs
		{"", "./c", "c.ts"},
		{"", "./d", "d/index.cjs"},
		{"", "lib", "shared/lib.js"},
		{"", "named", "node_modules/named/phone.js"},
		{"", "plain", "node_modules/plain/web.js"},
		{"", "loop", "!cannot find"},
	})
}

func TestExportsAndImports(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{
		".": `{"name": "self", "exports": {"./own": "./a.js"}, "imports": {"#a": "./a.js", "#dep": {"import": "./no.js", "default": "sugar"},
			"#lib/*": "./lib/*.js", "#p/*": "p/features/*", "#up": "../a.js", "#off": null}}`,
		"node_modules/sugar": `{"exports": "./a.js"}`,
		"node_modules/conds": `{"exports": {"import": "./no.js", "require": "./a.js", "default": "./no.js"}}`,
		"node_modules/list":  `{"exports": ["bad", {"import": "./no.js"}, "./a.js"]}`,
		"node_modules/mixed": `{"exports": {".": "./a.js", "require": "./a.js"}}`,
		"node_modules/null":  `{"exports": null, "main": "a.js"}`,
		"node_modules/@s/p":  `{"exports": {"./sub": "./a.js"}}`,
		"node_modules/p": `{"exports": {".": "./a.js", "./order": {"default": "./a.js", "require": "./b.js"},
			"./nested": {"require": {"deno": "./no.js"}, "default": {"require": "./b.js"}}, "./esm": {"import": "./a.js"},
			"./blocked": {"require": null, "default": "./a.js"}, "./none": [], "./number": {"0": "./a.js", "default": "./a.js"},
			"./features/*": "./f/*.js", "./features/*.js": "./f/*.js", "./features/deep/*": "./b.js", "./features/exact": "./a.js",
			"./features/private/*": null, "./twice/*": "./*/*.js", "./two/*/*": "./a.js", "./folder/": "./f/",
			"./out": "./../sugar/a.js", "./absolute": "/a.js", "./bare": "sugar", "./inner": "./node_modules/x.js", "./encoded": "./%2e%2e/sugar/a.js",
			"./space": "./a%20b.js", "./slash": "./f%2Fx.js", "./guess": "./a", "./dir": "./f", "./true": true}}`,
	}, `a.js lib/x.js node_modules/sugar/a.js node_modules/conds/a.js node_modules/list/a.js node_modules/mixed/a.js node_modules/null/a.js
		node_modules/@s/p/a.js node_modules/p/a.js node_modules/p/b.js node_modules/p/f/x.js node_modules/p/f/f.js node_modules/p/f/index.js
		node_modules/p/f/y/z.js node_modules/p/f/private/x.js node_modules/p/node_modules/x.js`))
	testtree.Write(t, root, testtree.Files{"node_modules/p/a b.js": ""})
	rules := []rule{
		{"", "sugar", "node_modules/sugar/a.js"},
		{"", "sugar/a.js", "!does not list it"},
		{"", "conds", "node_modules/conds/a.js"},
		{"", "list", "node_modules/list/a.js"},
		{"", "mixed", "!mixes subpaths with conditions"},
		{"", "null", "node_modules/null/a.js"},
		{"", "@s/p/sub", "node_modules/@s/p/a.js"},
		{"", "@s/p", "!does not list it"},
		{"", "p", "node_modules/p/a.js"},
		{"", "p/order", "node_modules/p/a.js"},
		{"", "p/nested", "node_modules/p/b.js"},
		{"", "p/esm", "!none of the conditions"},
		{"", "p/blocked", "!does not list it"},
		{"", "p/none", "!does not list it"},
		{"", "p/number", "!number for a condition"},
		{"", "p/features/x", "node_modules/p/f/x.js"},
		{"", "p/features/x.js", "node_modules/p/f/x.js"},
		{"", "p/features/y/z", "node_modules/p/f/y/z.js"},
		{"", "p/features/deep/x.js", "node_modules/p/b.js"},
		{"", "p/features/exact", "node_modules/p/a.js"},
		{"", "p/features/private/x", "!does not list it"},
		{"", "p/features/", "!does not list it"},
		{"", "p/features/../a", `!does not let "*" stand for`},
		{"", "p/twice/f", "node_modules/p/f/f.js"},
		{"", "p/two/a/b", "!does not list it"},
		{"", "p/folder/x.js", "!does not list it"},
		{"", "p/out", "!invalid target"},
		{"", "p/absolute", "!invalid target"},
		{"", "p/bare", "!invalid target"},
		{"", "p/inner", "!invalid target"},
		{"", "p/encoded", "!invalid target"},
		{"", "p/slash", "!invalid target"},
		{"", "p/true", "!invalid target"},
		{"", "p/space", "node_modules/p/a b.js"},
		{"", "p/guess", "!which is missing"},
		{"", "p/dir", "!which is missing"},
		{"lib", "self/own", "a.js"},
		{"lib", "#a", "a.js"},
		{"", "#dep", "node_modules/sugar/a.js"},
		{"", "#lib/x", "lib/x.js"},
		{"", "#p/x", "node_modules/p/f/x.js"},
		{"", "#up", "!invalid target"},
		{"", "#off", "!does not list it"},
		{"", "#", "!does not list it"},
		{"node_modules/p", "#a", "!cannot find"},
	}
	check(t, root, resolve.Options{ExportsFirst: true}, rules)
	checkOracle(t, root, nodeResolve, rules)
}

func TestMapsServeWhereBrowserifyFails(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{"node_modules/p": `{"main": "old.js", "browser": {"./server.js": "./web.js"},
		"exports": {".": "./new.js", "./where": {"node": "./node.js", "browser": "./web.js"}, "./replaced": "./server.js", "./c": "./new.js"}}`},
		`node_modules/p/old.js node_modules/p/new.js node_modules/p/node.js node_modules/p/web.js node_modules/p/server.js node_modules/p/c.cjs`))
	check(t, root, resolve.Options{}, []rule{
		{"", "p", "node_modules/p/old.js"},
		{"", "p/new", "node_modules/p/new.js"},
		{"", "p/where", "node_modules/p/web.js"},
		{"", "p/replaced", "node_modules/p/web.js"},
		{"", "p/c", "node_modules/p/new.js"},
		{"", "p/nothing", `!the "exports" map`},
	})
	check(t, root, resolve.Options{ExportsFirst: true}, []rule{{"", "p", "node_modules/p/new.js"}, {"", "p/new", "!does not list it"}})
	check(t, root, resolve.Options{NoBrowserField: true}, []rule{{"", "p/where", "node_modules/p/node.js"}})
}

func TestCoreModules(t *testing.T) {
	root := testtree.New(t, packages(nil, `node_modules/path-browserify/index.js node_modules/path/index.js node_modules/v8/index.js`))
	check(t, root, resolve.Options{Roots: []string{root}}, []rule{
		{"", "path", "node_modules/path-browserify/index.js"},
		{"", "node:path", "node_modules/path-browserify/index.js"},
		{"", "path/", "node_modules/path/index.js"},
		{"", "v8", "node_modules/v8/index.js"},
		{"", "fs", "packflat:empty.js"},
		{"", "node:process", "packflat:process.js"},
		{"", "zlib", `!run "npm install browserify-zlib"`},
		{"", "worker_threads", "!has no shim"},
		{"", "node:test", "!has no shim"},
	})
}

func TestShimsAreBrowserifys(t *testing.T) {
	var table map[string]string
	if err := json.Unmarshal([]byte(testjs.Node(t, `console.log(JSON.stringify(require('browserify/lib/builtins')))`)), &table); err != nil || len(table) < 40 {
		t.Fatal(err, table)
	}
	root := testtree.New(t, packages(nil, `node_modules/buffer/index.js`))
	var rules []rule
	for name, file := range table {
		rules = append(rules, rule{"", name, filepath.ToSlash(file)})
	}
	check(t, root, resolve.Options{Roots: []string{root}, Paths: []string{testjs.NodeModules(t)}}, rules)
}

func TestBrokenPackage(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{"node_modules/p": "{\n  \"main\": 'a'\n}", "node_modules/list": "[]"}, `node_modules/p/index.js node_modules/list/index.js`))
	_, err := resolve.New(new(disk.View), resolve.Options{}).Resolve("p", root)
	if broken, ok := errors.AsType[*resolve.PackageError](err); !ok || broken.Message.Line != 2 || broken.Message.Column != 11 {
		t.Errorf("got %v, want an error at 2:11", err)
	}
	check(t, root, resolve.Options{}, []rule{{"", "list", "node_modules/list/index.js"}})
}

func TestRespell(t *testing.T) {
	root := testtree.New(t, packages(nil, `Lib/Util.js Lib/view/index.js node_modules/jquery/index.js`))
	r := resolve.New(new(disk.View), resolve.Options{})
	for given, want := range map[string]string{"./lib/util": "./Lib/Util", "./Lib/util.JS": "./Lib/Util.js", "./Lib/View": "./Lib/view", "jQuery": "jquery", "./lib/other": ""} {
		if got := r.Respell(given, root); got != want {
			t.Errorf("%s: got %q, want %q", given, got, want)
		}
	}
}
