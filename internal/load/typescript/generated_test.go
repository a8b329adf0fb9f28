package typescript

import (
	"strings"
	"testing"
)

// Such a file has two trees at once, its own and that of esbuild's text.
func TestCompileWithGeneratedCode(t *testing.T) {
	for _, text := range []string{"namespace N { export const kept = 1 }", "@kept class A {}"} {
		result, err := Compile("a.ts", text, Options{})
		if err != nil || !strings.Contains(result.Code, "kept") {
			t.Errorf("%q: got %+v, %v", text, result, err)
		}
	}
}
