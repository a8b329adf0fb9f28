package cli

import (
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/packflat/packflat/internal/test/testtree"
)

var inputsFlag = flag.String("inputs", "", "the folder that the benchmarks' --keep has filled, as an absolute path")

// BenchmarkCommands runs the commands on the inputs that "make bench ARGS='packages speed --keep DIR'" leaves
// in the folder -inputs, or else on the shipped example. It is there to be profiled.
func BenchmarkCommands(b *testing.B) {
	b.Setenv("GOGC", "100") // a benchmark is not one run
	commands := [][]string{{"../../../examples/hello/rows.json"}, {"build", "../../../examples/hello/app.js"}}
	if dir := *inputsFlag; dir != "" {
		rows := filepath.Join(dir, "rows.json")
		packages := []string{"build", "--define", `process.env.NODE_ENV="production"`, filepath.Join(dir, "import", "all.mjs")}
		commands = [][]string{
			packages, packages, append(packages, "--minify"),
			{rows}, {"--debug", rows}, {filepath.Join(dir, "bundle.js")},
			{"build", "--detect-globals=false", "--ignore-missing", filepath.Join(dir, "tree", "main.js")},
		}
	}
	for b.Loop() {
		for _, args := range commands {
			if code := Run(args, nil, io.Discard, io.Discard); code != 0 {
				b.Fatalf("packflat %v: exit %d", args, code)
			}
		}
	}
}

// BenchmarkRebuild does what the watcher does after an edit of a text, for the page that
// "make bench ARGS='watch --keep DIR'" leaves in the folder -inputs, or else for the shipped example.
func BenchmarkRebuild(b *testing.B) {
	dir, edited := b.TempDir(), "src/picture.ts"
	if inputs := *inputsFlag; inputs != "" {
		dir, edited = filepath.Join(inputs, "shop"), "screen0/Card0.tsx"
	} else if err := os.CopyFS(dir, os.DirFS("../../../examples/gallery")); err != nil {
		b.Fatal(err)
	}
	b.Chdir(dir)
	original, err := os.ReadFile(edited)
	if err != nil {
		b.Fatal(err)
	}
	defer testtree.Write(b, ".", testtree.Files{edited: string(original)})
	session := newSession(b, "index.html", "--minify", "--sourcemap=true", "--outdir", b.TempDir())
	for n := 0; b.Loop(); n++ {
		testtree.Write(b, ".", testtree.Files{edited: fmt.Sprintf("%s\nconsole.log(() => 'edit %d')", original, n)})
		rebuildNow(b, session)
	}
}
