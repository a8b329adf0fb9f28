package format

import (
	"strings"
	"testing"
)

func TestNamespace(t *testing.T) {
	for name, want := range map[string]string{"My.lib-name": "My libName", "a-B": "aB", "3d.$_9": "d $_9", "café": "caf", "a..b": "", "-": ""} {
		path, ok := Namespace(name)
		if got := strings.Join(path, " "); got != want || ok != (want != "") {
			t.Errorf("Namespace(%q) = %q, %t; want %q", name, got, ok, want)
		}
	}
}
