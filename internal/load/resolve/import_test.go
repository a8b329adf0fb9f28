package resolve_test

import (
	"encoding/json"
	"net/url"
	"path/filepath"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/load/disk"
	"github.com/packflat/packflat/internal/load/resolve"
	"github.com/packflat/packflat/internal/test/testjs"
	"github.com/packflat/packflat/internal/test/testtree"
)

// checkImports is check for imports from root. A file is followed by its suffix, and by its main in brackets.
func checkImports(t *testing.T, root string, options resolve.Options, rules []rule) {
	t.Helper()
	r := resolve.New(new(disk.View), options)
	for _, c := range rules {
		target, err := r.Import(c.specifier, filepath.Join(root, c.from))
		got := target.File + target.Suffix
		if target.Main != "" {
			got += " [" + target.Main + "]"
		}
		got = strings.ReplaceAll(filepath.ToSlash(got), filepath.ToSlash(root)+"/", "")
		if cause, fails := strings.CutPrefix(c.want, "!"); fails && (err == nil || !strings.Contains(err.Error(), cause)) || !fails && got != c.want {
			t.Errorf("%q: got %q, %v; want %q", c.specifier, got, err, c.want)
		}
	}
}

func TestImportsAgainstNode(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{
		".":                 `{"name": "own", "exports": {"import": "./a.js", "require": "./b.js"}, "imports": {"#a": {"require": "./b.js", "import": "./a.js"}, "#dual": "dual"}}`,
		"node_modules/dual": `{"main": "old.js", "exports": {".": {"require": "./r.js", "import": "./i.js"}, "./x/*": "./*.js", "./r": {"require": "./r.js"}, "./c": {"custom": "./i.js", "default": "./r.js"}}}`,
		"node_modules/old":  `{"main": "main", "module": "module.js"}`,
	}, `a.js b.js é.js a#b.js a%62.js ab.js d/a.js node_modules/dual/old.js node_modules/dual/r.js node_modules/dual/i.js
		node_modules/old/main.js node_modules/old/module.js`))
	fileURL := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(root), "/")}).String()
	rules := []rule{
		{"", "./a.js", "a.js"}, {"", "./d/../a.js", "a.js"}, {"", `./d\a.js`, "d/a.js"},
		{"", "./a.js?v=1", "a.js?v=1"}, {"", "./a.js#b?c", "a.js#b?c"}, {"", "./a.js?", "a.js"}, {"", "./a.js?#", "a.js"},
		{"", "./%C3%A9.js", "é.js"}, {"", "./é.js", "é.js"}, {"", "./a%23b.js", "a#b.js"}, {"", "./a%62.js", "ab.js"},
		{"", "./d%2Fa.js", "!slash"}, {"", "./gone.js", "!cannot find"},
		{"", fileURL + "/%61.js?q", "a.js?q"}, {"", "file://elsewhere/a.js", "!local file"},
		{"", "own", "a.js"}, {"", "#a", "a.js"}, {"", "#dual", "node_modules/dual/i.js"},
		{"", "dual", "node_modules/dual/i.js"}, {"", "dual/x/old", "node_modules/dual/old.js"}, {"", "dual/c", "node_modules/dual/i.js"},
		{"", "dual/old.js", "!does not list it"}, {"", "dual/r", "!none of the conditions"},
		{"", "old", "node_modules/old/main.js"}, {"", "old/m%6Fdule.js?x", "node_modules/old/module.js?x"},
	}
	checkImports(t, root, resolve.Options{NoBrowserField: true, Conditions: []string{"custom"}}, rules)

	var specifiers []string
	for _, c := range rules {
		specifiers = append(specifiers, c.specifier)
	}
	text, _ := json.Marshal(specifiers)
	testtree.Write(t, root, testtree.Files{"ask.mjs": `
		import { accessSync } from 'fs'
		import { fileURLToPath } from 'url'
		for (const specifier of ` + string(text) + `) {
			try {
				const url = new URL(import.meta.resolve(specifier))
				accessSync(url)
				console.log(fileURLToPath(url) + url.search + url.hash)
			} catch { console.log('!') }
		}`})
	output, err := testjs.NodeCommand(t, "--no-warnings", "--conditions=custom", filepath.Join(root, "ask.mjs")).Output()
	if err != nil {
		t.Fatal(err)
	}
	answers := strings.Split(strings.ReplaceAll(filepath.ToSlash(string(output)), filepath.ToSlash(root)+"/", ""), "\n")
	for i, c := range rules {
		if got := answers[i]; got != c.want && (got != "!" || c.want[0] != '!') {
			t.Errorf("%q: Node gives %q, the rule %q", c.specifier, got, c.want)
		}
	}
}

func TestImportsBeyondNode(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{
		"node_modules/module": `{"main": "main.js", "module": "es"}`,
		"node_modules/gone":   `{"main": "main.js", "module": "es.js"}`,
		"node_modules/string": `{"main": "main.js", "module": "es.js", "browser": "web.js"}`,
		"node_modules/mapped": `{"main": "main.js", "module": "es.js", "browser": {"./es.js": "./web.js"}}`,
		"node_modules/web":    `{"exports": {"node": "./main.js", "browser": {"import": "./web.js"}}}`,
	}, `a.js b.mjs d/index.js 100%.js c#.js node_modules/module/main.js node_modules/module/es.js node_modules/gone/main.js
		node_modules/string/es.js node_modules/string/web.js node_modules/mapped/main.js node_modules/mapped/es.js node_modules/mapped/web.js
		node_modules/web/web.js node_modules/path-browserify/index.js`))
	checkImports(t, root, resolve.Options{}, []rule{
		{"", "./a", "a.js"}, {"", "./b", "b.mjs"}, {"", "./d", "d/index.js"}, {"", "./100%.js", "100%.js"}, {"", "./c#.js", "c#.js"},
		{"", "module/", "node_modules/module/es.js [node_modules/module/main.js]"},
		{"", "gone", "node_modules/gone/main.js"},
		{"", "string", "node_modules/string/web.js"},
		{"", "mapped", "node_modules/mapped/web.js [node_modules/mapped/main.js]"},
		{"", "web", "node_modules/web/web.js"},
		{"", "node:path", "node_modules/path-browserify/index.js"},
		{"", "node:fs/promises", "!no shim"},
	})
}

func TestRequirePassesOverAnESModuleMain(t *testing.T) {
	const manifest = `{"main": "main.js", "exports": {"require": "./r.js"}}`
	tree := packages(map[string]string{"node_modules/es": manifest, "node_modules/cjs": manifest},
		"node_modules/es/r.js node_modules/cjs/r.js node_modules/cjs/main.js")
	tree["node_modules/es/main.js"] = "export default 1"
	check(t, testtree.New(t, tree), resolve.Options{}, []rule{{"", "es", "node_modules/es/r.js"}, {"", "cjs", "node_modules/cjs/main.js"}})
}

func TestSideEffectsOfAnOuterPackage(t *testing.T) {
	root := testtree.New(t, packages(map[string]string{
		".": `{"name": "p", "sideEffects": false}`, "es": `{"type": "module", "main": "a.js"}`,
		"named": `{"name": "q"}`, "private": `{"private": true}`, "app": `{"type": "module"}`,
	}, "a.js"))
	r := resolve.New(new(disk.View), resolve.Options{Roots: []string{root, filepath.Join(root, "app", "src")}})
	for folder, want := range map[string]bool{"es": true, "named": false, "private": false, "app": false} {
		if got := r.IsSideEffectFree(filepath.Join(root, folder, "a.js")); got != want {
			t.Errorf("%s: pure is %v", folder, got)
		}
	}
}

func TestSideEffects(t *testing.T) {
	const all = "a.js lib/a.js lib/b.js lib/deep/b.js es/b.js"
	for field, want := range map[string]string{
		`false`: all, `[]`: all, `true`: "", `null`: "", `"false"`: "", `[1]`: "", `["!a.js"]`: "", `["*.+(js|css)"]`: "",
		`["a.js"]`:                "lib/b.js lib/deep/b.js es/b.js",
		`["./a.js"]`:              "lib/a.js lib/b.js lib/deep/b.js es/b.js",
		`["lib/*.js", "./es/**"]`: "a.js lib/deep/b.js",
		`["./lib/"]`:              "a.js es/b.js",
		`["**/{a,c}.js"]`:         "lib/b.js lib/deep/b.js es/b.js",
	} {
		root := testtree.New(t, packages(map[string]string{".": `{"name": "p", "sideEffects": ` + field + `}`, "es": `{"type": "module"}`}, "node_modules/q/a.js"))
		r := resolve.New(new(disk.View), resolve.Options{})
		var pure []string
		for file := range strings.FieldsSeq(all + " node_modules/q/a.js") {
			if r.IsSideEffectFree(filepath.Join(root, file)) {
				pure = append(pure, file)
			}
		}
		if got := strings.Join(pure, " "); got != want {
			t.Errorf("%s: %q are pure, want %q", field, got, want)
		}
	}
}
