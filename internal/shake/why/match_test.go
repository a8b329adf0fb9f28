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

func TestSpellings(t *testing.T) {
	if got := Spellings("node_modules/@s/kit/index.js"); !slices.Equal(got, []string{"index.js", "@s/kit"}) {
		t.Errorf("got %q", got)
	}
}
