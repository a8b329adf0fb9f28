package cli

import (
	"io"
	"os"
	"path/filepath"
	"testing"
)

// BenchmarkCommands runs the commands on the inputs that "make bench ARGS='packages speed --keep DIR'" leaves
// in the folder PACKFLAT_INPUTS, or else on the shipped example. It is there to be profiled.
func BenchmarkCommands(b *testing.B) {
	b.Setenv("GOGC", "100") // a benchmark is not one run
	commands := [][]string{{"../../../examples/hello/rows.json"}, {"build", "../../../examples/hello/app.js"}}
	if dir := os.Getenv("PACKFLAT_INPUTS"); dir != "" {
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
