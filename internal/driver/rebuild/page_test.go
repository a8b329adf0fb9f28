package rebuild_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testtree"
)

// pageTemplate is an app with three routes. Each <<KIND>> stands for one of the texts that slotTexts has for that kind.
var pageTemplate = func() testtree.Files {
	files := testtree.Files{
		"index.html":    `<!doctype html><link rel="stylesheet" href="site.css"><<html>><script type="module" src="/main.tsx"></script>`,
		"tsconfig.json": `{"compilerOptions": {"jsx": "react", "jsxFactory": "h"}}`,
		"main.tsx": `import { h } from 'view'
import { greet } from './shared'
<<import>>
<<statement>>
onhashchange = () => { <<body>>; return [greet(), <p><<element>></p>, import('./a'), import('./b'), <<route>>] }`,
		"shared.ts": `export function greet () { <<body>> }
export function forAB () { <<body>> }
export function forBC () { <<body>> }
export class ForAC { run () { <<body>> } }
export const enum Kind { Small = <<number>>, Large }
<<statement>>
<<export>>`,
		"extra.ts":                    "export const extra = () => { <<body>> }\n<<statement>>",
		"late.ts":                     "import { forBC } from './shared'\nexport default () => { <<body>>; return forBC() }",
		"job.ts":                      "onmessage = () => { <<body>> }",
		"site.css":                    "body { margin: <<number>>px }\n<<rule>>",
		"extra.css":                   "hr { order: <<number>> }",
		"base.module.css":             ".base { order: <<number>> }\n<<rule>>",
		"logo.svg":                    `<svg width="<<number>>"/>`,
		"public/robots.txt":           "Crawl-delay: <<number>>",
		"node_modules/view/index.js":  "exports.h = function (tag) { <<body>>; return [tag, arguments] }\n//# sourceMappingURL=index.map",
		"node_modules/view/index.map": `{"version":3,"sources":["view<<number>>.ts"],"names":[],"mappings":"AAAA"}`,
	}
	for route, shared := range map[string]string{"a": "forAB, ForAC", "b": "forAB, forBC", "c": "forBC, ForAC"} {
		fill := strings.NewReplacer("ROUTE", route, "SHARED", shared)
		files[route+".module.css"] = ".card { <<declaration>> }\n<<rule>>"
		files[route+".tsx"] = fill.Replace(`import { h } from 'view'
import { Kind, SHARED } from './shared'
import classes from './ROUTE.module.css'
<<import>>
const count = Math.random()
<<statement>>
export default function Card ({ id }: { id: number }) {
  <<body>>
  return <div class={classes.card} data={[id, count, Kind.Large, SHARED, <<route>>]}><<element>></div>
}
<<export>>`)
	}
	return files
}()

// The first text of each kind is the one at the start. A long body changes which chunks are merged.
var slotTexts = map[string][]string{
	"body": {
		"", "0;", "\n\n/* a note */", "'é\u2028';", "let spare: number = 1;", "console.log('edited');", "var count, greet, h;", "count$1;", "Card;",
		"/*! a licence */", "Object.keys = null;", "__filename;", "new URL('./logo.svg', import.meta.url);",
		"throw '" + strings.Repeat("long ", 500) + "';", "throw '" + strings.Repeat("longer ", 1500) + "';",
	},
	"element":     {"text", "other text", "<b>bold</b>", "<i title='a &amp; b' />", "{[1, 2].map(n => <u key={n} />)}"},
	"statement":   {"", "console.log('loaded')", "let unused = 1", "type Unused = string", "enum Local { A }; console.log(Local)", "await 0", "("},
	"export":      {"", "export const more = 1", "export function other () { return 2 }", "export * from './extra'", "export type T = 1"},
	"route":       {"0", "import('./c')", "import('./late')", "import('./extra')", "new Worker(new URL('./job.ts', import.meta.url), { type: 'module' })"},
	"import":      {"", "import './extra'", "import './extra.css'", "import logo from './logo.svg'; console.log(logo)", "import './c'", "import './missing'"},
	"html":        {"", "<title>Edited</title>", `<img src="logo.svg">`, "<style>p { top: 0 }</style>", `<script type="module">import './extra'</script>`},
	"rule":        {"", ".added { color: red }", "a { background: url(logo.svg) }", "@keyframes spin { to { rotate: 1turn } }", "/* a note */"},
	"declaration": {"color: teal", "color: #ff0000; margin: 0 0 0 0", "composes: base from './base.module.css'"},
	"number":      {"1", "2", "300"},
}

// slot is a place in a file of pageTemplate.
type slot struct {
	file, kind string
	text       *string
}

// editablePage has each file of pageTemplate in parts, every second of which is the text of a slot.
type editablePage struct {
	parts map[string][]string
	slots []slot
}

func newEditablePage() *editablePage {
	p := &editablePage{parts: map[string][]string{}}
	for _, file := range slices.Sorted(maps.Keys(pageTemplate)) {
		text := pageTemplate[file]
		for kind := range slotTexts {
			text = strings.ReplaceAll(text, "<<"+kind+">>", "\x00"+kind+"\x00")
		}
		parts := strings.Split(text, "\x00")
		for i := 1; i < len(parts); i += 2 {
			p.slots = append(p.slots, slot{file, parts[i], &parts[i]})
			parts[i] = slotTexts[parts[i]][0]
		}
		p.parts[file] = parts
	}
	return p
}

func (p *editablePage) files(names ...string) testtree.Files {
	files := testtree.Files{}
	for _, name := range names {
		files[name] = strings.Join(p.parts[name], "")
	}
	return files
}

// set gives a slot another text, and returns its file.
func (p *editablePage) set(s slot, text string) testtree.Files {
	*s.text = text
	return p.files(s.file)
}

func (p *editablePage) watch(t *testing.T, pack flat.Options) *watcher {
	pack.Folder = &flat.FolderOptions{}
	return watchWith(t, p.files(slices.Collect(maps.Keys(p.parts))...), deps.Options{Entries: []string{"index.html"}, SkipUnused: true}, pack)
}

var mapsBeside = &flat.MapOptions{URL: ".map"}

func TestRandomEditsOfASplitPage(t *testing.T) {
	editsEach := 12 * *editsFlag
	if testing.Short() {
		editsEach = 40
	}
	for i, shape := range []flat.Options{
		{Minify: true, SourceMap: mapsBeside},
		{Minify: true, SourceMap: &flat.MapOptions{}, Target: "es2022", Banner: "/* mine */"},
		{SourceMap: mapsBeside},
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			random, page, counts := rand.New(rand.NewPCG(*seedFlag, uint64(i))), newEditablePage(), map[reuse]int{}
			w := page.watch(t, shape)
			for range editsEach {
				s := pick(random, page.slots)
				was := *s.text
				counts[w.edit(page.set(s, pick(random, slotTexts[s.kind])))]++
				if w.hasFailed || counts[nothing] > counts[everything] { // go back, or little could be kept from here on
					counts[w.edit(page.set(s, was))]++
				}
			}
			t.Logf("rebuilds have kept %v", counts)
			if counts[everything] <= editsEach/10 || counts[nothing] <= editsEach/10 {
				t.Errorf("one of the ways to rebuild is hardly tested: %v", counts)
			}
		})
	}
}

func TestWhatAnEditOfAPageKeeps(t *testing.T) {
	for _, c := range []struct {
		name, file, kind string
		nth              int // among the file's slots of that kind
		text             string
		want             reuse
	}{
		{"an element", "a.tsx", "element", 0, "other text", everything},
		{"a local", "a.tsx", "body", 0, "let spare = 1;", everything},
		{"a global that another file uses", "shared.ts", "body", 0, "Math.abs;", everything},
		{"a declaration in a CSS module", "a.module.css", "declaration", 0, "color: red", everything},
		{"a route's own size", "a.tsx", "body", 0, "'" + strings.Repeat("long ", 2000) + "';", everything},
		{"a size that parts two chunks", "shared.ts", "body", 1, "'" + strings.Repeat("long ", 2000) + "';", decisions},
		{"a new global", "a.tsx", "body", 0, "count$1;", decisions},
		{"a new route", "a.tsx", "route", 0, "import('./late')", nothing},
	} {
		t.Run(c.name, func(t *testing.T) {
			page := newEditablePage()
			slotsOf := func(file, kind string) []slot {
				return slices.DeleteFunc(slices.Clone(page.slots), func(s slot) bool { return s.file != file || s.kind != kind })
			}
			page.set(slotsOf("main.tsx", "route")[0], "import('./c')")
			w := page.watch(t, flat.Options{Minify: true, SourceMap: mapsBeside})
			w.edit(nil) // the first build keeps less
			if got := w.edit(page.set(slotsOf(c.file, c.kind)[c.nth], c.text)); got != c.want || w.hasFailed {
				t.Errorf("the rebuild has kept %s, and should keep %s; failed: %v", got, c.want, w.hasFailed)
			}
		})
	}
}
