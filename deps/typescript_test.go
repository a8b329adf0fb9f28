package deps

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testtree"
)

func TestOnlyWhatHasChangedIsCompiledAgain(t *testing.T) {
	root := testtree.New(t, files{"app.js": `require("./a"); require("./b")`, "a.ts": "let a: 1", "b.ts": "let b: 1", "tsconfig.json": "{}"})
	b := builderIn(t, root, Options{}, flat.Options{})
	mustWalk(t, b)
	for _, step := range []struct {
		file, text string
		want       []string
	}{
		{"a.ts", "let a: 22", []string{"a.ts"}},
		{"tsconfig.json", `{"compilerOptions": {"outDir": "dist"}}`, nil},
		{"tsconfig.json", `{"compilerOptions": {"alwaysStrict": true}}`, []string{"a.ts", "b.ts"}},
	} {
		before := maps.Clone(b.cache)
		if err := os.WriteFile(filepath.Join(root, step.file), []byte(step.text), 0o600); err != nil {
			t.Fatal(err)
		}
		if !b.Stale() {
			t.Fatalf("the change to %s is not seen", step.file)
		}
		mustWalk(t, b)
		var compiled []string
		for path, l := range b.cache {
			if l.transpiled != before[path].transpiled {
				compiled = append(compiled, filepath.Base(path))
			}
		}
		if slices.Sort(compiled); !slices.Equal(compiled, step.want) {
			t.Errorf("after %s became %s, these were compiled: %v", step.file, step.text, compiled)
		}
	}
}
