package deps

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testtree"
)

func TestGlobalsAreChosenBeforeTheAnalysis(t *testing.T) {
	for _, c := range []struct {
		file, text string
		globals    []string
		analyses   int
	}{
		{"app.js", "f(global, __filename)", []string{"global", "__filename"}, 1},
		{"app.mjs", "f(global)", []string{"global"}, 1},
		{"app.mjs", "typeof (global) < 'u' && f(global)", nil, 1},
		{"app.mjs", "f(typeof global, global)", []string{"global"}, 1},
		{"app.mjs", "typeof global.a; (global => typeof global)", []string{"global"}, 1},
		{"app.js", "function f(global) { return global } // process", nil, 1},
		{"app.js", "f(global.debug, global['debug'].a)", nil, 1},
		{"app.js", "f(global.debug, global.other)", []string{"global"}, 1},
		{"app.js", "f(Buffer.isBuffer(a), Buffer.from(a))", []string{"Buffer"}, 1},
		{"app.js", "f(Buffer.isBuffer(a))", []string{isBuffer}, 1},
		{"app.js", "f(Buffer.isBuffer(a), global.debug && Buffer.from(a))", []string{isBuffer}, 2},
		{"app.js", "global.debug = 1", []string{"global"}, 2},
		{"app.js", "if (global.debug) f(global)", nil, 2},
	} {
		t.Run(c.text, func(t *testing.T) {
			root := testtree.New(t, files{c.file: c.text, "node_modules/buffer/index.js": "", "node_modules/is-buffer/index.js": ""})
			b := builderIn(t, root, Options{Entries: []string{c.file}, Platform: Browser}, flat.Options{Define: map[string]string{"global.debug": "false"}})
			if _, err := build(t, b); err != nil {
				t.Fatal(err)
			}
			if got := b.last.graph.roots[0].globals; !slices.Equal(got, c.globals) {
				t.Errorf("it gets %q", got)
			}
			analyses := 0
			for _, entry := range reflect.ValueOf(b.pack.Cache).Elem().FieldByName("entries").Seq2() {
				if strings.Contains(entry.Elem().FieldByName("source").String(), c.text) {
					analyses++
				}
			}
			if analyses != c.analyses {
				t.Errorf("it is analysed %d times", analyses)
			}
		})
	}
}

func TestRequireResolveStillFailsAfterAnEdit(t *testing.T) {
	call := "try { require.resolve('absent') } catch (e) { console.log(e.code, __filename) }"
	root := testtree.New(t, files{"app.js": call})
	b := builderIn(t, root, Options{}, flat.Options{})
	mustWalk(t, b)
	testtree.Write(t, root, files{"app.js": call + " // edited"})
	if source := mustWalk(t, b).Rows[0].Source; strings.Contains(source, ".resolve") || !strings.Contains(source, "edited") {
		t.Errorf("got %s", source)
	}
}
