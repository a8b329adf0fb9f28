package why

import (
	"slices"
	"testing"
)

func TestMatchesFile(t *testing.T) {
	const file = "../node_modules/a/node_modules/@s/b/lib/map.js"
	for question, want := range map[string]bool{
		"map.js": true, "map": true, "lib/map": true, `lib\map.js`: true, "./lib/map.js": true, "@s/b": true, "a": true, "lib/": true,
		"ap.js": false, "lib": false, "b": false, "map.json": false, "/": false, ".": false,
	} {
		if got := MatchesFile(question, file); got != want {
			t.Errorf("%q: got %v", question, got)
		}
	}
}

func TestNear(t *testing.T) {
	words := slices.Concat([]string{"debounce", "debounced", "x", "createDebounce"}, Spellings("node_modules/@s/kit/index.js"))
	for question, want := range map[string][]string{
		"Debounce": {"debounce", "debounced", "createDebounce"}, "@s/kti": {"@s/kit"}, "lib/indx.js": {"index.js"}, "y": nil,
	} {
		if got := Near(question, slices.Values(words)); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", question, got, want)
		}
	}
}
