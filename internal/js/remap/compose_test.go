package remap

import (
	"encoding/base64"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const inlinePrefix = "//# sourceMappingURL=data:application/json;base64,"

func inline(fields string) string {
	return inlinePrefix + base64.StdEncoding.EncodeToString([]byte(`{"version":3,`+fields+"}"))
}

// project makes a folder in which lib/a.js has map files around it.
func project(t *testing.T) (dir string, o Options) {
	dir = t.TempDir()
	const good = `{"version":3,"sources":["a.ts"],"mappings":"AACE"}`
	for name, text := range map[string]string{"lib/a.js.map": good, "lib/a b.map": good, "maps/a.map": good, "lib/utf16.map": "\xff\xfe" + strings.Join(strings.Split(good, ""), "\x00") + "\x00",
		"lib/bad.map": "<html>", "lib/dir.map/x": ""} {
		file := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(file, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return dir, Options{BaseDir: dir, ReadFile: os.ReadFile}
}

// compose maps code as lib/a.js, one of two modules.
func compose(t *testing.T, o Options, code, comment string) (string, []Warning) {
	t.Helper()
	source := words("lib/a.js", code, comment)
	source.Path = filepath.Join(o.BaseDir, "lib/a.js")
	data, warnings := Build([]Source{source, {}}, whole(source), o)
	return describe(t, data), warnings
}

func TestFormsOfComment(t *testing.T) {
	dir, o := project(t)
	const json = `{"version":3,"sources":["a.ts"],"mappings":"AACE","x":"???>>> +."}`
	encoded := base64.StdEncoding.EncodeToString([]byte(json))
	for comment, want := range map[string]string{
		inlinePrefix + encoded: "lib/a.ts",
		inlinePrefix + base64.RawURLEncoding.EncodeToString([]byte(json)):                   "lib/a.ts",
		inlinePrefix + url.QueryEscape(encoded):                                             "lib/a.ts",
		"//@ sourceMappingURL=data:application/json;charset:utf-8;base64," + encoded + " ":  "lib/a.ts",
		"/*# sourceMappingURL=data:text/json;charset=utf-8;base64," + encoded + "*/":        "lib/a.ts",
		"//# sourceMappingURL=data:application/json;charset=utf-8," + url.PathEscape(json):  "lib/a.ts",
		"//# sourceMappingURL=utf16.map":                                                    "lib/a.ts",
		"//# sourceMappingURL=a.js.map":                                                     "lib/a.ts",
		"/*# sourceMappingURL=./a%20b.map?v=1 */":                                           "lib/a.ts",
		"//# sourceMappingURL=../maps/a.map":                                                "maps/a.ts",
		"//# sourceMappingURL=file://" + filepath.ToSlash(filepath.Join(dir, "maps/a.map")): "maps/a.ts",
	} {
		if got, warnings := compose(t, o, "x", comment); got != "0:0="+want+":1:2" || warnings != nil {
			t.Errorf("%s: got %q, %v", comment, got, warnings)
		}
	}
}

func TestUselessMapsWarnOnce(t *testing.T) {
	dir, o := project(t)
	for comment, want := range map[string]string{
		"//# sourceMappingURL=gone.map":               `cannot read the source map "gone.map"`,
		"//# sourceMappingURL=bad.map":                `the source map "bad.map" is broken: it is not JSON`,
		"//# sourceMappingURL=dir.map":                "not a regular file",
		"//# sourceMappingURL=http://localhost/a.map": "never fetched",
		"//# sourceMappingURL=//localhost/a.map":      "never fetched",
		"//# sourceMappingURL=data:application/json":  "no comma",
		inlinePrefix + "!":                            "not valid base64",
		inline(`"sources":[],"mappings":"AAAA"`):      "the inline source map is broken",
	} {
		got, warnings := compose(t, o, "x y", comment)
		if got != "0:0=lib/a.js:0:0 0:2=lib/a.js:0:2" || len(warnings) != 1 || warnings[0].Offset != 4 ||
			!strings.Contains(warnings[0].Text, want) || strings.Contains(warnings[0].Text, dir) {
			t.Errorf("%s: got %q, %v", comment, got, warnings)
		}
	}
	o.ReadFile = nil
	if _, warnings := compose(t, o, "x", "//# sourceMappingURL=a.js.map"); len(warnings) != 1 {
		t.Errorf("without ReadFile: got %v", warnings)
	}
	if _, warnings := Build([]Source{words("unused", "x", inlinePrefix+"!")}, nil, o); warnings != nil {
		t.Errorf("for a module that is not in the bundle: got %v", warnings)
	}
}

func TestNamesOfOriginals(t *testing.T) {
	dir, o := project(t)
	dir = filepath.ToSlash(dir)
	for fields, want := range map[string]string{
		`"sources":["a.js"]`:                             "lib/a.js",
		`"sources":["lib/a.js"]`:                         "lib/a.js",
		`"sources":["..\\src\\a.ts"]`:                    "src/a.ts",
		`"sourceRoot":"../src","sources":["a.ts"]`:       "src/a.ts",
		`"sources":["` + dir + `/src/a.ts"]`:             "src/a.ts",
		`"sources":["file://` + dir + `/src/a%20b.ts"]`:  "src/a%20b.ts",
		`"sourceRoot":"/source/","sources":["a.ts"]`:     "lib/source/a.ts",
		`"sources":["C:\\build\\a.ts"]`:                  "lib/build/a.ts",
		`"sources":["webpack:///./a.ts"]`:                "webpack:///./a.ts",
		`"sources":["a%20%23.ts"]`:                       "lib/a%20%23.ts",
		`"sources":["100% ?.ts"]`:                        "lib/100%25%20%3F.ts",
		`"sources":["../at%3A1.ts"]`:                     "at%3A1.ts",
		`"sources":[null]`:                               "lib/a.js",
		`"sources":[null,"b"],"sourcesContent":["text"]`: "lib/a.js",
	} {
		if got, _ := compose(t, o, "x", inline(fields+`,"mappings":"AACE"`)); got != "0:0="+want+":1:2" {
			t.Errorf("%s: got %q, want %q", fields, got, want)
		}
	}
}

func TestNamesCannotOutgrowTheirMap(t *testing.T) {
	long := strings.Repeat("r", 100_000)
	many := `"sources":["a"` + strings.Repeat(`,"a"`, 4000) + `],"mappings":"AAAA"`
	rooted := `"sourceRoot":"` + long + `",` + many
	for _, source := range []Source{
		words("a.js", "x", inline(rooted)),
		words("a.js", "x", inline(`"sections":[{"offset":{"line":0,"column":0},"map":{"version":3,`+rooted+`}}]`)),
		words(long+"/a.js", "x", inline(many)),
	} {
		if _, warnings := Build([]Source{source}, whole(source), Options{}); len(warnings) != 1 || !strings.Contains(warnings[0].Text, "many sources") {
			t.Errorf("got %v", warnings)
		}
	}
}

func TestComposedPositions(t *testing.T) {
	const lines = `"file":"generated.js","sources":["o"],"sourcesContent":`
	for _, c := range []struct{ name, code, fields, want string }{
		{"names and several sources", "x y", `"sources":["p","q"],"names":["n"],"mappings":"AAAA,ECCCA"`, "0:0=lib/p:0:0 0:2=lib/q:1:1#n"},
		{"tokens inside a segment", "x y z", `"sources":["p"],"mappings":"AAAC,GAAC"`, "0:0=lib/p:0:1 0:4=lib/p:0:2"},
		{"unmapped parts", "x y z\nw", `"sources":["p"],"mappings":"EAAA,E"`, "0:0 0:2=lib/p:0:0 0:4 1:0"},
		{"an unknown source", "x y", `"sources":["p",null],"mappings":"AAAA,ECAA"`, "0:0=lib/p:0:0 0:2"},
		{"no mappings", "x", `"sources":[],"mappings":""`, "0:0=lib/a.js:0:0"},
		{"index map", "x\ny", `"sections":[{"offset":{"line":1,"column":0},"map":{"version":3,"sources":["p"],"mappings":"AAEE"}}]`, "0:0 1:0=lib/p:2:2"},
		{"a whole line", "x é z", lines + `["\nx é z"],"mappings":"AACA"`, "0:0=lib/o:1:0 0:2=lib/o:1:2 0:4=lib/o:1:4"},
		{"a whole line that differs", "x y z", lines + `["x y w"],"mappings":"AAAA"`, "0:0=lib/o:0:0 0:2=lib/o:0:2 0:4=lib/o:0:0"},
		{"a whole line without content", "x y", lines + `[null],"mappings":"AAAA"`, "0:0=lib/o:0:0"},
		{"lines that do not exist", "x y", lines + `["x y"],"mappings":"AAEA;;;;;AADA"`, "0:0=lib/o:2:0"},
		{"lines counted by LF alone", "x\u2028y\nz", lines + `["x\u2028y\nz"],"mappings":"AAAA;AACA"`, "0:0=lib/o:0:0 1:0=lib/o:1:0 2:0=lib/o:2:0"},
		{"the globals wrapper", "(function (process){(function (){\n x", lines + `[" x"],"mappings":";AAAA"`, "0:0 1:1=o:0:1"},
	} {
		if got, warnings := compose(t, Options{}, c.code, inline(c.fields)); got != c.want || warnings != nil {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, warnings, c.want)
		}
	}
}

func TestMapHiddenByTheGlobalsWrapper(t *testing.T) {
	_, o := project(t)
	for _, c := range []struct {
		content, want string
		warnings      int
	}{
		{`x\n\n//# sourceMappingURL=a.js.map\n`, "0:0 1:0=lib/a.ts:1:2 3:0", 0},
		{`x\n//# sourceMappingURL=gone.map`, "0:0 1:0=lib/a.js:0:0 3:0", 1},
		{`y\n//# sourceMappingURL=a.js.map`, "0:0 1:0=lib/a.js:0:0 3:0", 0},
	} {
		comment := inline(`"file":"generated.js","sources":["lib/a.js"],"sourcesContent":["` + c.content + `"],"mappings":";AAAA"`)
		got, warnings := compose(t, o, "(function (process){(function (){\nx\n\n}).call(this)}).call(this,p)", comment)
		if got != c.want || len(warnings) != c.warnings {
			t.Errorf("%s: got %q, %v", c.content, got, warnings)
		}
	}
}

func TestFinishedBundle(t *testing.T) {
	sources := []Source{words("dist/b.js", "prelude\nx y\nz w", inline(`"file":"generated.js","sources":["prelude.js","a.js","node_modules/p.js"],`+
		`"sourcesContent":["prelude","x y","z w"],"mappings":"AAAA;ACAA;ACAA"`))}
	data, _ := Build(sources, []Piece{copied(sources, 0, 12, 15), {Text: "y$1", Start: 10, End: 11, Kind: Renamed}}, Options{})
	if got, want := describe(t, data), "0:0=node_modules/p.js:0:0 0:2=node_modules/p.js:0:2 0:3=a.js:0:2#y"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if m := parse(t, data); len(m.Sources) != 2 || !m.Sources[0].Ignored || m.Sources[1].Ignored {
		t.Errorf("got %s", data)
	}
}

func TestSourceName(t *testing.T) {
	base := t.TempDir()
	for _, c := range []struct{ sourceFile, file, baseDir, want string }{
		{`lib\a.js`, "other.js", base, "lib/a.js"},
		{"", filepath.Join(base, "lib", "a.js"), base, "lib/a.js"},
		{"", filepath.Join(base, "a.js"), filepath.Join(base, "lib"), "../a.js"},
		{"", absolute("lib/a.js"), "", "lib/a.js"},
		{"", "./lib/a.js", base, "lib/a.js"},
		{"", "lib/a.js", "lib", "a.js"},
		{"", "", base, "7"},
	} {
		if got := SourceName(c.sourceFile, c.file, "7", c.baseDir); got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
}

// No input map makes Build fail, or write a map that cannot be read.
func FuzzCompose(f *testing.F) {
	f.Add("x y\r\nz", `"sources":["p",null],"names":["n"],"mappings":"AAAAA,E;ACAA"`)
	f.Add("x\ry\nz", `"file":"generated.js","sources":["o"],"sourcesContent":["x\ry\nz"],"mappings":"AAAA;AACA"`)
	f.Fuzz(func(t *testing.T, code, fields string) {
		if _, warnings := compose(t, Options{}, code, inline(fields)); len(warnings) > 1 {
			t.Errorf("got %v", warnings)
		}
	})
}
