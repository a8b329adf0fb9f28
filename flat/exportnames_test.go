package flat_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testjs"
)

func TestExportNamesHeedDefines(t *testing.T) {
	const source = `
		exports.always = 1
		if (process.env.NODE_ENV === 'production') exports.fast = 1
		else { exports.slow = 1; addTools() }
		function addTools() { exports.tools = 1 }
		DEBUG && (exports.debug = 1)
		Object.assign(exports, DEBUG ? { verbose: 1 } : { quiet: 1 })
		exports.init = function () { if (DEBUG) exports.trace = 1 }
		exports['for_' + process.env.NODE_ENV] = 1
		;(function (DEBUG) { if (DEBUG) exports.shadowed = 1 })(true)
		if (!DEBUG) return
		exports.late = 1`
	const want = "always default fast for_production init quiet shadowed"
	// The last two lines need a function around the module, so it is tried with and without them.
	withoutReturn, _, _ := strings.Cut(source, "if (!DEBUG) return")
	var files []string
	for _, text := range []string{source, withoutReturn} {
		for _, noShake := range []bool{false, true} {
			result, err := flat.Pack(entry(text), flat.Options{
				Format: flat.ESM, NoShake: noShake, Define: map[string]string{"process.env.NODE_ENV": `"production"`, "DEBUG": "false"},
			})
			if err != nil {
				t.Fatal(err)
			}
			file := filepath.Join(t.TempDir(), "bundle.mjs")
			if err := os.WriteFile(file, result.Code, 0o600); err != nil {
				t.Fatal(err)
			}
			files = append(files, file)
		}
	}
	const printNames = `(async () => {
		for (const file of process.argv.slice(2)) console.log(...Object.keys(await import(require('url').pathToFileURL(file))))
	})()`
	if got := testjs.Node(t, printNames, files...); got != strings.Repeat(want+"\n", len(files)) {
		t.Errorf("got\n%swant %s on each line", got, want)
	}
}
