package scale_test

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/packflat/packflat/deps"
	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testjs"
	"github.com/packflat/packflat/internal/test/testtree"
)

// missingNames imports n names from a module that has each of them with one more letter.
func missingNames(n int) []flat.Row {
	rows := barrel("export const vv# = 1", sumOfNames)(n)
	return []flat.Row{rows[0], rows[n+1]}
}

func TestManyMissingNames(t *testing.T) {
	t.Parallel()
	const size = 3_000
	_, err := flat.Pack(missingNames(size), flat.Options{})
	faults, ok := errors.AsType[*flat.Error](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	if first := faults.Messages[0].Text; !strings.Contains(first, `did you mean "vv0"?`) {
		t.Errorf("the first error is %q", first)
	}
	if suggestions := strings.Count(fmt.Sprint(faults.Messages), "did you mean"); suggestions > 200 {
		t.Errorf("%d errors have searched all exports", suggestions)
	}
}

func BenchmarkMissingNames(b *testing.B) {
	for _, size := range []int{1_000, 10_000} {
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			rows := missingNames(size)
			for b.Loop() {
				if _, err := flat.Pack(rows, flat.Options{}); err == nil {
					b.Fatal("no error")
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size), "ns/item")
		})
	}
}

// packageChain is n installed packages without side effects, each of which depends on the next and has a
// file that nothing uses. The entry takes a name from each, and logs n.
func packageChain(n int) map[string]string {
	files := map[string]string{}
	var entry strings.Builder
	for i := range n {
		dependencies, code := fmt.Sprintf(`{"p%d": "*"}`, i+1), fmt.Sprintf("import { one as next } from 'p%d'; export const one = Math.abs(next)", i+1)
		if i == n-1 {
			dependencies, code = "{}", "export const one = 1"
		}
		folder := numbered("node_modules/p#/", i)
		files[folder+"package.json"] = `{"type": "module", "sideEffects": false, "dependencies": ` + dependencies + "}"
		files[folder+"index.js"] = "export { unused } from './unused.js'; " + code
		files[folder+"unused.js"] = "export const unused = 1"
		entry.WriteString(numbered("import { one as v# } from 'p#'; sum += v#\n", i))
	}
	files["app.mjs"] = "let sum = 0\n" + entry.String() + "console.log(sum)"
	return files
}

// build returns the bundle, and the number of modules that were read for it.
func build(tb testing.TB, root string) (code string, modules int) {
	builder, err := deps.New(deps.Options{BaseDir: root, Entries: []string{"app.mjs"}, SkipUnused: true}, flat.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	graph, err := builder.Walk(context.Background())
	if err != nil {
		tb.Fatal(err)
	}
	result, err := builder.Pack(graph)
	if err != nil {
		tb.Fatal(err)
	}
	return string(result.Code), len(graph.Rows)
}

// At this size the search for the order bails out, and every file is read.
func TestPackageChain(t *testing.T) {
	t.Parallel()
	const size = 600
	code, modules := build(t, testtree.New(t, packageChain(size)))
	if modules != 2*size+1 {
		t.Errorf("%d modules were read", modules)
	}
	if got := strings.TrimSpace(testjs.Node(t, code)); got != strconv.Itoa(size) {
		t.Errorf("the bundle logged %.200q, want %d", got, size)
	}
}

func BenchmarkPackageChain(b *testing.B) {
	for _, size := range []int{200, 2_000} {
		b.Run(strconv.Itoa(size), func(b *testing.B) {
			root := testtree.New(b, packageChain(size))
			for b.Loop() {
				build(b, root)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*size), "ns/item")
		})
	}
}
