package deps

import (
	"reflect"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testtree"
)

func TestWhichEditsNeedANewWalk(t *testing.T) {
	start := files{
		"app.mjs": `import { one } from "pure"; import "./lib"; import "./data.json"`, "lib.js": `require("./other")`, "other.ts": "let a: 1", "data.json": "1",
		"node_modules/pure/package.json": `{"type": "module", "sideEffects": false}`,
		"node_modules/pure/index.js":     `export * from "./one.js"; export * from "./two.js"`,
		"node_modules/pure/one.js":       "export let one", "node_modules/pure/two.js": "export let two",
	}
	for _, c := range []struct {
		name      string
		edit      files
		walksAnew bool
	}{
		{"nothing", nil, false},
		{"the text of several files", files{"app.mjs": "\n" + start["app.mjs"], "lib.js": `1, require("./other")`, "other.ts": "let b: 2"}, false},
		{"an imported name", files{"app.mjs": `import { two } from "pure"; import "./lib"; import "./data.json"`}, true},
		{"a require", files{"lib.js": `require("./data.json")`}, true},
		{"the kind of a module", files{"lib.js": `require("./other"); export {}`}, true},
		{"a file that shadows another", files{"other.js": ""}, true},
		{"JSON", files{"data.json": "22"}, true},
		{"a file that was only searched", files{"node_modules/pure/two.js": "export let two // one"}, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			root, options := testtree.New(t, start), Options{Entries: []string{"app.mjs"}, SkipUnused: true}
			b := builderIn(t, root, options, flat.Options{})
			mustWalk(t, b)
			first := b.last
			testtree.Write(t, root, c.edit)
			if got, want := mustWalk(t, b), mustWalk(t, builderIn(t, root, options, flat.Options{})); !reflect.DeepEqual(got, want) {
				t.Errorf("got %+v, want %+v", got, want)
			}
			if walkedAnew := b.last != first; walkedAnew != c.walksAnew {
				t.Errorf("walked anew: %v", walkedAnew)
			}
			if b.Stale() {
				t.Error("the builder is still stale")
			}
		})
	}
}
