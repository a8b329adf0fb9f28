package scale_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testjs"
)

// exportShapes strain the search for an ES module's export names. Here want is the number of names.
var exportShapes = []shape{
	{"aliases", 20_000, single("var e0 = exports\n", "var e%[2]d = e%[1]d; e%[2]d.k%[2]d = 1\n", "// %d"), same},
	{"copies", 20_000, single("var e0 = { k: 1 }\n", "var e%[2]d = Object.assign({}, e%[1]d)\n", "module.exports = e%d"), one},
	{"subclasses", 2_000, single("class C0 {}\n", "class C%[2]d extends C%[1]d { static k%[2]d() {} }\n", "module.exports = C%d"), same},
	{"helper-calls", 20_000, single("function add(k) { exports[k] = 1 }\n", "add('k%d') // %d\n", "// %d"), same},
	{"conditions", 20_000, single("exports.k = Math", " && Math/*%d %d*/", " // %d"), one},
	{"dead-branches", 20_000, single("", "if (false) exports.no%d = 1; else exports.k%d = 1\n", "// %d"), same},
	{"grown-list", 20_000, single("var l = ['k']\n", "l = l.slice(0); l.push('k') // %d %d\n", "exports[l[0]] = %d"), one},
	{"shared-descriptors", 4_000, sharedDescriptors, same},
}

func one(int) int { return 1 }

// sharedDescriptors defines the same n properties in n places, of which only the last one runs.
func sharedDescriptors(n int) []flat.Row {
	var source strings.Builder
	source.WriteString("var all = {\n")
	for i := range n {
		fmt.Fprintf(&source, "k%d: { value: 1 },\n", i)
	}
	source.WriteString("}\n" + strings.Repeat("if (!Math) Object.defineProperties(exports, all)\n", n))
	return []flat.Row{row(1, source.String()+"Object.defineProperties(exports, all)", nil)}
}

func TestExportNames(t *testing.T) {
	const countNames = `import(require('url').pathToFileURL(process.argv[2])).then(all => console.log(Object.keys(all).length - 1))`
	for _, shape := range exportShapes {
		t.Run(shape.name, func(t *testing.T) {
			t.Parallel()
			size := shape.size / 2
			result, err := flat.Pack(shape.rows(size), flat.Options{Format: flat.ESM})
			if err != nil {
				t.Fatal(err)
			}
			file := filepath.Join(t.TempDir(), "bundle.mjs")
			if err := os.WriteFile(file, result.Code, 0o600); err != nil {
				t.Fatal(err)
			}
			if got, want := strings.TrimSpace(testjs.Node(t, countNames, file)), strconv.Itoa(shape.want(size)); got != want {
				t.Errorf("the module has %.200s names, want %s", got, want)
			}
		})
	}
}

// BenchmarkExportNames is BenchmarkScale for the ESM format, without shaking so that the names show.
func BenchmarkExportNames(b *testing.B) {
	benchmarkShapes(b, exportShapes, flat.Options{Format: flat.ESM, NoShake: true})
}
