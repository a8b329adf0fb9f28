package deps

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/driver/rows"
	"github.com/packflat/packflat/internal/test/testjs"
	"github.com/packflat/packflat/internal/test/testtree"
)

// mixedProgram reaches its modules in every way that the walk knows and Node.js does too.
var mixedProgram = files{
	"package.json": `{"name": "own", "type": "module", "imports": {"#count": "./count.js"}}`,
	"app.js": `#!/usr/bin/env node
		import { next } from '#count'
		import { next as other } from './count.js?2'
		import shared from './shared.json' with { type: 'json' }
		import * as alone from './alone.json' with { type: 'json' }
		import old from './old.cjs'
		import { name } from 'dual'
		import { state } from 'fields'
		console.log(next(), next(), other(), Object.keys(alone), alone.default, name, old.name)
		console.log(shared === old.shared, state === old.state, global === globalThis, Buffer.isBuffer(1), typeof process.nextTick)
		old.later().then(module => console.log(module.next()))
		// the last line`,
	"count.js":    "let n = 0; export const next = () => ++n",
	"shared.json": `{"__esModule": true}`,
	"alone.json":  `{"__proto__": 1}`,
	"old.cjs": `module.exports = {
		shared: require('./shared.json'), name: require('dual').name, state: require('fields').state, later: () => import('./count.js')
	}`,
	"node_modules/dual/package.json":   `{"main": "gone.js", "exports": {"import": "./i.mjs", "require": "./r.js"}}`,
	"node_modules/dual/i.mjs":          "export const name = 'imported'",
	"node_modules/dual/r.js":           "exports.name = 'required'",
	"node_modules/fields/package.json": `{"main": "main.js", "module": "es.js"}`,
	"node_modules/fields/main.js":      "exports.state = {}",
	"node_modules/fields/es.js":        "export const state = {}",
}

// Node.js refuses these imports, and gives the whole value with the attribute.
func TestJSONIsNeverACompiledModule(t *testing.T) {
	root := testtree.New(t, files{
		"app.js": `import settings, { other } from './settings.json'; import * as all from './settings.json'
			import('./settings.json').then(late => console.log(settings.default, other, all.default === settings, late.default === settings))`,
		"settings.json": `{"__esModule": true, "default": "dark", "other": "light"}`,
	})
	b := builderIn(t, root, Options{}, flat.Options{})
	result, err := b.Pack(mustWalk(t, b))
	if err != nil {
		t.Fatal(err)
	}
	if got := strings.TrimSpace(testjs.Node(t, string(result.Code))); got != "dark light true true" {
		t.Errorf("got %q", got)
	}
}

func TestMixedProgramRunsAsInNode(t *testing.T) {
	root := testtree.New(t, mixedProgram)
	want, err := testjs.NodeCommand(t, "--no-warnings", filepath.Join(root, "app.js")).Output()
	if err != nil {
		t.Fatal(err)
	}
	b := builderIn(t, root, Options{FullPaths: true}, flat.Options{})
	graph := mustWalk(t, b)
	result, err := b.Pack(graph)
	if err != nil {
		t.Fatal(err)
	}
	// As on a page, the globals have to come from the bundle.
	const hide = "(function (global, Buffer, process) {\n"
	if got := testjs.Node(t, hide+strings.TrimPrefix(string(result.Code), "#!/usr/bin/env node")+"})()"); strings.TrimSpace(got) != strings.TrimSpace(string(want)) {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}

	read, err := rows.Read("rows.json", rows.Marshal(graph.Rows))
	if err != nil {
		t.Fatal(err)
	}
	if again, err := flat.Pack(read, flat.Options{BaseDir: root}); err != nil || string(again.Code) != string(result.Code) {
		t.Errorf("the rows as JSON give another bundle: %v", err)
	}
}

func TestMapHoldsTheTextOfAnESModuleWithGlobals(t *testing.T) {
	const source = "export const a = 1\nconsole.log(process.title)\n"
	root := testtree.New(t, files{"app.js": source})
	result, err := build(t, builderIn(t, root, Options{}, flat.Options{SourceMap: &flat.MapOptions{URL: "a.map"}}))
	if err != nil {
		t.Fatal(err)
	}
	var parsed struct{ SourcesContent []string }
	if err := json.Unmarshal(result.Map, &parsed); err != nil || !slices.Contains(parsed.SourcesContent, source) {
		t.Errorf("got %q, %v", parsed.SourcesContent, err)
	}
}

func TestShimGoesWithTheCodeThatUsesIt(t *testing.T) {
	for _, c := range []struct{ app, want string }{
		{"import { plain } from './lib'; console.log(plain)", "plain"},
		{"import { encode } from './lib'; console.log(encode())", "shim\nencoded"},
		{"import('./lib').then(lib => console.log(lib.encode()))", "shim\nencoded"},
		{"import { plain } from './lib'; import 'buffer'; console.log(plain)", "shim\nplain"},
	} {
		root := testtree.New(t, files{
			"app.js":                       c.app,
			"lib.js":                       "export const plain = 'plain', encode = () => Buffer.from()",
			"node_modules/buffer/index.js": "console.log('shim'); Object.assign(this, { Buffer: { from: () => decodeURI('encoded') } }, console)",
		})
		result, err := build(t, builderIn(t, root, Options{}, flat.Options{}))
		if err != nil {
			t.Fatal(err)
		}
		if got := strings.TrimSpace(testjs.Node(t, string(result.Code))); got != c.want {
			t.Errorf("%s\ngot %q, want %q", c.app, got, c.want)
		}
	}
}

func TestUnusedPureModuleTakesItsDependencyAlong(t *testing.T) {
	for name, wantsEffect := range map[string]bool{"plain": false, "needy": true} {
		root := testtree.New(t, files{
			"app.js":                        "import { " + name + " } from 'lib'; console.log(" + name + ")",
			"node_modules/lib/package.json": `{"sideEffects": false}`,
			"node_modules/lib/index.js":     "export const plain = 1; export * from './needy'",
			"node_modules/lib/needy.js":     "import dep from 'dep'; export const needy = () => dep",
			"node_modules/dep/index.js":     "console.log('effect')",
		})
		result, err := build(t, builderIn(t, root, Options{}, flat.Options{}))
		if err != nil || strings.Contains(string(result.Code), "effect") != wantsEffect {
			t.Errorf("%s: got %v, %v", name, result, err)
		}
	}
}

func TestUnusedPureBarrelCompletesItsNamespace(t *testing.T) {
	root := testtree.New(t, files{
		"app.js":                        "import * as lib from 'lib'; console.log(Object.keys(lib).join())",
		"node_modules/lib/package.json": `{"sideEffects": false}`,
		"node_modules/lib/index.js":     "export * from 'open'; import dep from 'dep'; const unused = () => dep",
		"node_modules/open/index.js":    "exports[String(Date.now() && 'late').trim()] = 1",
		"node_modules/dep/index.js":     "exports.name = 'dep'",
	})
	result, err := build(t, builderIn(t, root, Options{}, flat.Options{}))
	if err != nil {
		t.Fatal(err)
	}
	if got := testjs.Node(t, string(result.Code)); strings.TrimSpace(got) != "late" {
		t.Errorf("got %q from:\n%s", got, result.Code)
	}
}

func TestAnnotationsCanBeIgnored(t *testing.T) {
	root := testtree.New(t, files{
		"package.json": `{"sideEffects": false}`,
		"app.js":       "import './a'; import { f } from './b'; f('two'); /*#__PURE__*/ g('three')",
		"a.js":         "export {}; g('one')",
		"b.js":         "/*#__NO_SIDE_EFFECTS__*/ export function f(x) { g(x) }",
	})
	for _, ignore := range []bool{false, true} {
		result, err := build(t, builderIn(t, root, Options{}, flat.Options{IgnoreAnnotations: ignore}))
		if err != nil {
			t.Fatal(err)
		}
		for _, word := range []string{"'one'", "'two'", "'three'"} {
			if strings.Contains(string(result.Code), word) != ignore {
				t.Errorf("ignore=%v, %s:\n%s", ignore, word, result.Code)
			}
		}
	}
}
