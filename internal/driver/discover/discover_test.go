package discover

import (
	"bufio"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/testtree"
	"github.com/packflat/packflat/scope"
)

func TestAnswers(t *testing.T) {
	root := filepath.ToSlash(testtree.New(t, testtree.Files{
		"node_modules/dual/package.json": `{"main": "main.js", "module": "es.js", "sideEffects": false}`,
		"node_modules/dual/main.js":      "", "node_modules/dual/es.js": "",
		"node_modules/cdn/package.json": `{"browser": "global.js", "exports": {"module-sync": "./sync.js", "default": "./cjs.js"}}`,
		"node_modules/cdn/global.js":    "window.cdn = 1", "node_modules/cdn/cjs.js": "exports.a = 1", "node_modules/cdn/sync.js": "",
	}))
	scan := func(platform, file, source string) string {
		return `"scan": {"platform": "` + platform + `", "file": "ROOT/` + file + `", "source": "` + source + `"}`
	}
	resolve := func(platform, specifier, more string) string {
		return `"resolve": {"platform": "` + platform + `", "dir": "ROOT", "specifier": "` + specifier + `"` + more + `}`
	}
	const found = `, "found": "ROOT/node_modules/cdn/global.js"`
	for _, c := range []struct{ name, question, want string }{
		{"dead require", scan("browserify", "a.js", "if (false) require('a')"), `{"requests":[{"specifier":"a","kind":"require"}]}`},
		{"import", scan("browser", "node_modules/dual/es.js", `\nimport 'a'`), `{"isES":true,"isSideEffectFree":true,"requests":[{"specifier":"a","kind":"import","line":2,`},
		{"globals", scan("browserify", "a.js", "typeof process; Buffer.isBuffer; custom.a; other.a"), `"globalUses":["Buffer.isBuffer","custom.a","process"]`},
		{"tested global", scan("browser", "a.js", "if (typeof process === 'object') process.exit()"), `{"requests":[]}`},
		{"ambiguous global", scan("browserify", "a.js", "table[process]"), `"hasAmbiguousGlobal":true,"globalUses":["process"]`},
		{"emitWarning", scan("browser", "a.js", "(function (process) { process.emitWarning('') })()"), `"onlyEmitsWarnings":true`},
		{"syntax error", scan("browser", "a.cjs", "'😀'; export {}"), `is CommonJS","line":1,"column":7,"sourceLine":"'😀'; export {}","caret":6}`},
		{"module field", resolve("browser", "dual?a", `, "isImport": true`), `{"file":"ROOT/node_modules/dual/es.js","suffix":"?a","main":"ROOT/node_modules/dual/main.js"}`},
		{"files that were read", resolve("browser", "dual", ""), `"read":["ROOT/node_modules/dual/package.json"]`},
		{"conditions of Node.js", resolve("node", "cdn", ""), `{"file":"ROOT/node_modules/cdn/sync.js"}`},
		{"script for its value", resolve("browserify", "cdn", found), `{"file":"ROOT/node_modules/cdn/cjs.js"}`},
		{"script for its effect", resolve("browserify", "cdn", found+`, "discarded": true`), `{"file":"ROOT/node_modules/cdn/global.js"}`},
		{"missing", resolve("browser", "./absent", ""), `{"isMissing":true}`},
		{"wrap", `"wrap": {"file": "ROOT/a.js", "before": "f(", "source": "a", "after": ")"}`, `"f(a)\n//# sourceMappingURL=data:`},
		{"main", `"redirect": [{"edges": [{"to": 1, "main": 2}, {"to": 1, "main": -1}]}, {}, {}]`, `[{"module":0,"edge":0,"to":2,"isCut":false}]`},
		{
			"import() of what requires an error, which only CommonJS leaves to the host",
			`"redirect": [{"hasError": true}, {"edges": [{"to": 0, "main": -1}]}, {"edges": [{"to": 1, "main": -1, "isDynamic": true}]},` +
				`{"isES": true, "edges": [{"to": 1, "main": -1, "isDynamic": true}]}]`,
			`[{"module":2,"edge":0,"to":0,"isCut":true}]`,
		},
		{"unknown platform", scan("other", "a.js", ""), `"error":"the question is of no known kind"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			question := `{"id": 7, ` + strings.ReplaceAll(c.question, "ROOT", root) + "}"
			in := bufio.NewReader(strings.NewReader(`{"customGlobals": ["custom.a"]}` + "\n" + question + "\n\nfor the packer"))
			var out strings.Builder
			err := Serve(in, &out, new(scope.Cache))
			rest, _ := io.ReadAll(in)
			got := strings.NewReplacer(root, "ROOT").Replace(strings.ReplaceAll(out.String(), `\\`, "/"))
			if err != nil || !strings.HasPrefix(got, `{"id":7,`) || !strings.Contains(got, c.want) || string(rest) != "for the packer" {
				t.Errorf("got %s, want %s; error %v, and %q is left", got, c.want, err, rest)
			}
		})
	}
}

func TestBadInput(t *testing.T) {
	for input, want := range map[string]string{"{}\n": "cut short", "[]\n\n": "settings", `{"define": ["a b=1"]}` + "\n\n": "a b"} {
		if err := Serve(bufio.NewReader(strings.NewReader(input)), io.Discard, new(scope.Cache)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v", input, err)
		}
	}
}
