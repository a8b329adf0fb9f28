package diag

import (
	"slices"
	"testing"
)

func TestNear(t *testing.T) {
	words := []string{"debounce", "debounced", "x", "createDebounce", "index.js", "@s/kit"}
	for query, want := range map[string][]string{
		"Debounce": {"debounce", "debounced", "createDebounce"}, "@s/kti": {"@s/kit"}, "lib/indx.js": {"index.js"}, "y": nil,
	} {
		if got := Near(query, slices.Values(words)); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", query, got, want)
		}
	}
}
