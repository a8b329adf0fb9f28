package deps

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/test/testtree"
)

const missingCall = `require("./é%06d");`

func missingOnOneLine(t testing.TB, n int) *Builder {
	var source strings.Builder
	for i := range n {
		fmt.Fprintf(&source, missingCall, i)
	}
	return builderIn(t, testtree.New(t, files{"app.js": source.String()}), Options{}, flat.Options{})
}

func TestEachMissingModuleOnALongLineHasItsPlace(t *testing.T) {
	const n = 2 * mostSuggestions
	_, err := missingOnOneLine(t, n).Walk(t.Context())
	faults, ok := errors.AsType[*flat.Error](err)
	if !ok || len(faults.Messages) != n {
		t.Fatalf("got %.200v", err)
	}
	width := len([]rune(fmt.Sprintf(missingCall, 0)))
	for i, m := range faults.Messages {
		if want := fmt.Sprintf(`app.js:1:%d: cannot find module "./é%06d"`, 1+i*width, i); m.String() != want {
			t.Fatalf("got %s, want %s", m, want)
		}
	}
}

// Where the work is linear, ns/item is the same for both sizes.
func BenchmarkMissingModulesOnOneLine(b *testing.B) {
	for _, n := range []int{2_000, 20_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			builder := missingOnOneLine(b, n)
			for b.Loop() {
				if _, err := builder.Walk(b.Context()); err == nil {
					b.Fatal("no module is missing")
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/item")
		})
	}
}
