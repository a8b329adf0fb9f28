package unpack

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/packflat/packflat/internal/test/testjs"
)

// BenchmarkFind reads a bundle of about 10 MB that is made of real modules.
func BenchmarkFind(b *testing.B) {
	var table strings.Builder
	for id := 1; table.Len() < 10e6; {
		for _, pattern := range []string{"lodash/*.js", "core-js/internals/*.js", "react-dom/cjs/*.js", "three/build/three.cjs"} {
			files, _ := filepath.Glob(filepath.Join(testjs.NodeModules(b), pattern))
			for _, file := range files {
				source, err := os.ReadFile(file)
				if err != nil {
					b.Fatal(err)
				}
				if table.Len() < 10e6 {
					fmt.Fprintf(&table, "%d:[function(require,module,exports){\n%s\n},{\"./a\":1,\"./b\":2}],", id, source)
					id++
				}
			}
		}
	}
	text := loader + "({" + table.String() + "},{},[1])"
	for name, find := range map[string]func(string) (*File, error){"skim": Find, "exact": FindExact} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			b.ReportAllocs()
			for b.Loop() {
				if _, err := find(text); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
