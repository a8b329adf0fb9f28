package deps

import (
	"flag"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testtree"
)

const purePackage = `{"name": "lib", "type": "module", "sideEffects": false}`

// inLib puts files into the package lib, which is side-effect-free unless they hold another package.json.
func inLib(app string, lib files) files {
	tree := files{"app.mjs": app, "node_modules/lib/package.json": purePackage}
	for name, text := range lib {
		tree[filepath.ToSlash(filepath.Join("node_modules/lib", name))] = text
	}
	return tree
}

// packSkipping returns the base names of the files that have rows, and the bundle.
func packSkipping(t *testing.T, root string, skip bool, pack flat.Options) (names string, code string, err error) {
	t.Helper()
	builder := builderIn(t, root, Options{Entries: []string{"app.mjs"}, SkipUnused: skip}, pack)
	graph := mustWalk(t, builder)
	var list []string
	for _, row := range graph.Rows {
		if row.File != "" {
			list = append(list, strings.TrimSuffix(filepath.Base(row.File), ".js"))
		}
	}
	slices.Sort(list)
	result, err := builder.Pack(graph)
	if err != nil {
		return strings.Join(list, " "), "", err
	}
	return strings.Join(list, " "), string(result.Code), nil
}

func TestSkipUnused(t *testing.T) {
	const importsA = "import { a } from 'lib'; console.log(a)"
	base := files{
		"index.js": "export { a } from './a.js'; export { default as b } from './b.js'",
		"a.js":     "import { h } from './h.js'; export const a = h + 1",
		"b.js":     "import { g } from './g.js'; export default g",
		"h.js":     "export const h = 1",
		"g.js":     "export const g = 2",
	}
	dependent := `{"name": "lib", "type": "module", "sideEffects": false, "dependencies": {"other": "1"}}`
	const few, all = "a app.mjs h index", "a app.mjs b g h index"
	for name, c := range map[string]struct {
		app  string
		lib  files
		pack flat.Options
		want string
	}{
		"named":           {want: few},
		"no name":         {app: "import 'lib'", want: "app.mjs index"},
		"namespace":       {app: "import * as lib from 'lib'; console.log(lib)", want: all},
		"import()":        {app: "import('lib').then(console.log)", want: all},
		"star of the app": {app: "export * from 'lib'", want: all},
		"two importers":   {app: importsA + "; import { b } from 'lib/index.js'; console.log(b)", want: all},
		"stars":           {lib: files{"index.js": "export * from './a.js'; export * from './h.js'; export * from './g.js'"}, want: few},
		"nested stars":    {lib: files{"index.js": "export * from './n.js'", "n.js": "export/**/* from './a.js'"}, want: few + " n"},
		"name in a comment": {
			lib:  files{"index.js": "export * from './a.js'; export * from './b.js'", "b.js": "// a\n" + base["b.js"]},
			want: "a app.mjs b h index",
		},
		"star and name": {lib: files{"index.js": base["index.js"] + "; export * from './b.js'"}, want: "a app.mjs b h index"},
		"star of CommonJS": {
			lib:  files{"index.js": "export * from './c.cjs'", "c.cjs": "this['\\141'] = 1"},
			want: "app.mjs c.cjs index",
		},
		"own code":           {lib: files{"index.js": "import { h } from './h.js'; export const a = h; export { g } from './g.js'"}, want: "app.mjs h index"},
		"code beside a name": {lib: files{"index.js": "import { g } from './g.js'; g.toFixed(); " + base["index.js"]}, want: "a app.mjs g h index"},
		"await":              {lib: files{"index.js": base["index.js"] + "; await 0"}, want: all},
		"cycle":              {lib: files{"h.js": "import './a.js'; " + base["h.js"]}, want: all},
		"listed effects":     {lib: files{"package.json": `{"type": "module", "sideEffects": ["g.js"]}`}, want: all},
		"side-effect-free dependency": {
			lib:  files{"package.json": dependent, "../other/package.json": `{"sideEffects": false}`},
			want: few,
		},
		"impure dependency":  {lib: files{"package.json": dependent, "../other/package.json": `{"name": "other"}`}, want: all},
		"no shaking":         {pack: flat.Options{NoShake: true}, want: all},
		"ignore annotations": {pack: flat.Options{IgnoreAnnotations: true}, want: all},
	} {
		t.Run(name, func(t *testing.T) {
			if c.app == "" {
				c.app = importsA
			}
			root := testtree.New(t, inLib(c.app, with(base, c.lib)))
			got, code, err := packSkipping(t, root, true, c.pack)
			if err != nil || got != c.want {
				t.Fatalf("read %q, want %q; error %v", got, c.want, err)
			}
			if _, whole, _ := packSkipping(t, root, false, c.pack); code != whole {
				t.Errorf("the bundle is\n%s\nbut with every file read it is\n%s", code, whole)
			}
		})
	}
}

func TestSkipUnusedFollowsWhatDecidesTheOrder(t *testing.T) {
	root := testtree.New(t, inLib("import { a, b } from 'lib'; console.log(a, b)", files{
		"index.js": "export { idle } from './idle.js'; export { first } from './first.js'; export { a } from './a.js';" +
			"export { b } from './b.js'; export { last } from './last.js'",
		"idle.js":  "export const idle = 1",
		"first.js": "import { idle } from './idle.js'; export { b as first } from './via.js'",
		"via.js":   "export * from './b.js'",
		"a.js":     "export const a = console.count()",
		"b.js":     "export const b = console.count()",
		"last.js":  "export { a as last } from './a.js'",
	}))
	got, code, err := packSkipping(t, root, true, flat.Options{})
	if want := "a app.mjs b first index via"; err != nil || got != want {
		t.Fatalf("read %q, want %q; error %v", got, want, err)
	}
	if _, whole, _ := packSkipping(t, root, false, flat.Options{}); code != whole {
		t.Errorf("the bundle is\n%s\nbut with every file read it is\n%s", code, whole)
	}
}

func TestSkipUnusedKeepsLinkErrors(t *testing.T) {
	lib := files{
		"index.js": "export * from './one.js'; export * from './two.js'",
		"one.js":   "export const chunk = 1, twice = 1",
		"two.js":   "export const twice = 2",
	}
	for name, want := range map[string]string{"chunc": `did you mean "chunk"`, "twice": "more than one `export *`"} {
		root := testtree.New(t, inLib("import { "+name+" } from 'lib'", lib))
		if _, _, err := packSkipping(t, root, true, flat.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// Each variable holds a text of its own, so the texts in a bundle show which modules it has.
func TestSkipUnusedKeepsTheSameModules(t *testing.T) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(r *rapid.T) {
		const size = 7
		lib, exported := files{}, make([][]string, size)
		for i := size - 1; i >= 0; i-- {
			own := fmt.Sprintf("v%d_", i)
			text, value := "", fmt.Sprintf("'text %d'", i)
			exported[i] = []string{own}
			for j := i + 1; j < size; j++ {
				from, name := fmt.Sprintf(" from './%d.js';", j), rapid.SampledFrom(exported[j]).Draw(r, "name")
				alias := fmt.Sprintf("w%d_%d_", i, j)
				switch rapid.IntRange(0, 7).Draw(r, "edge") {
				case 0:
					text, value = text+"import { "+name+" as "+alias+" }"+from, value+", "+alias
				case 1:
					text, exported[i] = text+"export { "+name+" as "+alias+" }"+from, append(exported[i], alias)
				case 2:
					text, exported[i] = text+"export * as "+alias+from, append(exported[i], alias)
				case 3:
					text, exported[i] = text+"import { "+name+" as "+alias+" }"+from+"export { "+alias+" };", append(exported[i], alias)
				case 4, 5:
					text, exported[i] = text+"export *"+from, append(exported[i], exported[j]...)
				}
			}
			lib[fmt.Sprintf("%d.js", i)] = text + "export const " + own + " = [" + value + "]"
		}
		name := rapid.SampledFrom(exported[0]).Draw(r, "import")
		root := testtree.New(t, inLib("import { "+name+" } from 'lib/0.js'; console.log("+name+")", lib))
		held := func(skip bool) map[int]bool {
			_, code, err := packSkipping(t, root, skip, flat.Options{})
			if err != nil || strings.Contains(code, "unread") {
				r.Fatalf("%v\n%s", err, code)
			}
			found := map[int]bool{}
			for i := range size {
				found[i] = strings.Contains(code, fmt.Sprintf("'text %d'", i))
			}
			return found
		}
		if got, want := held(true), held(false); !maps.Equal(got, want) {
			r.Fatalf("got %v, want %v for %v", got, want, lib)
		}
	})
}

func TestSkipUnusedSeesAnEditBehindAStar(t *testing.T) {
	root := testtree.New(t, inLib("import { a } from 'lib'; console.log(a)", files{
		"index.js": "export * from './1.js'; export * from './2.js'", "1.js": "export const a = 1", "2.js": "export const b = 2",
	}))
	builder := builderIn(t, root, Options{Entries: []string{"app.mjs"}, SkipUnused: true}, flat.Options{})
	mustWalk(t, builder)
	testtree.Write(t, root, files{"node_modules/lib/2.js": "export const a = 22"})
	if !builder.Stale() {
		t.Fatal("the edit went unseen")
	}
	if _, err := builder.Pack(mustWalk(t, builder)); err == nil {
		t.Error("a is ambiguous now, but the build passed")
	}
}
