package scale_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
)

const lazyRequire = "if (globalThis.x) require('%06d');"

// lazyOnOneLine is n modules, whose reasons for a factory all lie on the first line of the entry.
func lazyOnOneLine(n int) []flat.Row {
	var source strings.Builder
	rows, deps := make([]flat.Row, n), map[string]string{}
	for i := range rows {
		fmt.Fprintf(&source, lazyRequire, i)
		rows[i], deps[fmt.Sprintf("%06d", i)] = row(i+2, "console.log(1)", nil), strconv.Itoa(i+2)
	}
	return append(rows, row(1, source.String(), deps))
}

func TestReportOnOneLine(t *testing.T) {
	const n = 2_000
	result, err := flat.Pack(lazyOnOneLine(n), flat.Options{Report: true})
	if err != nil {
		t.Fatal(err)
	}
	width, first := len(fmt.Sprintf(lazyRequire, 0)), 1+strings.Index(lazyRequire, "require")
	for i, module := range result.Modules[:n] {
		if r := module.Reason; r == nil || r.Line != 1 || r.Column != first+i*width {
			t.Fatalf("module %d has the reason %+v, want column %d", i, r, first+i*width)
		}
	}
}

func BenchmarkReportOnOneLine(b *testing.B) {
	for _, n := range []int{2_000, 20_000} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			rows := lazyOnOneLine(n)
			for b.Loop() {
				if _, err := flat.Pack(rows, flat.Options{Report: true}); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*n), "ns/item")
		})
	}
}
