package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/packflat/packflat/internal/test/testjs"
)

func TestMapURL(t *testing.T) {
	for _, c := range []struct{ outfile, mapFile, want string }{
		{"a.js", "a.js.map", "a.js.map"},
		{"dist/a.js", "dist/a.map", "a.map"},
		{"dist/a.js", "maps/a.map", "../maps/a.map"},
		{"", "dist/a.map", "a.map"},
		{"a.js", "é %#'\n.map", "%C3%A9%20%25%23%27%0A.map"},
		{"a.js", "data:a.map", "data%3Aa.map"},
	} {
		if got, err := mapURL(c.outfile, c.mapFile); err != nil || got != c.want {
			t.Errorf("mapURL(%q, %q) = %q, %v; want %q", c.outfile, c.mapFile, got, err, c.want)
		}
	}
}

func TestMapFileMustBeRegular(t *testing.T) {
	if _, err := readMapFile(os.DevNull); err == nil || !strings.Contains(err.Error(), "not a regular file") {
		t.Errorf("got %v", err)
	}
}

func TestManualNamesEveryFlag(t *testing.T) {
	for name, page := range map[string]string{"": "cli.md", "build": "cli.md", "serve": "cli.md", "sort": "rows.md", "unpack": "rows.md"} {
		manual, err := os.ReadFile(filepath.Join(testjs.Root(t), "docs", page))
		if err != nil {
			t.Fatal(err)
		}
		flags := pflag.NewFlagSet(name, pflag.ContinueOnError)
		commands[name].setup(flags)
		flags.VisitAll(func(flag *pflag.Flag) {
			if !flag.Hidden && !strings.Contains(string(manual), "`--"+flag.Name) {
				t.Errorf("docs/%s does not name --%s", page, flag.Name)
			}
		})
	}
}
