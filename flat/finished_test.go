package flat

import (
	"reflect"
	"testing"

	"github.com/packflat/packflat/scope"
)

func TestMapsOfARebuiltFolder(t *testing.T) {
	cache := new(scope.Cache)
	for _, route := range []string{"f(1)", "f(1)", "\n\nf(22)", "import './shared'; f(3)", "f(1)"} {
		imports := map[string]string{"./route": "route", "./shared": "shared"}
		rows := []Row{
			{ID: "app", File: "/app.js", Type: ESModule, Entry: true, Deps: imports, Source: "import './shared'; import('./route')"},
			{ID: "route", File: "/route.js", Type: ESModule, Deps: imports, Source: route},
			{ID: "shared", File: "/shared.js", Type: ESModule, Source: "f('shared')"},
		}
		options := Options{Format: ESM, Folder: &FolderOptions{Splitting: true}, SourceMap: &MapOptions{URL: "beside"}}
		cold, err := Pack(rows, options)
		if err != nil {
			t.Fatal(err)
		}
		options.Cache = cache
		warm, err := Pack(rows, options)
		if err != nil || len(cold.Outputs) < 2 || !reflect.DeepEqual(warm.Outputs, cold.Outputs) {
			t.Errorf("after %q the rebuild differs from a cold build of %d files: %v", route, len(cold.Outputs), err)
		}
	}
}
