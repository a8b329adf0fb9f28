package sourcemap

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	independent "github.com/go-sourcemap/sourcemap"
)

func plain(mappings string, fields ...string) string {
	return `{"version":3,"sources":["a.js","b.js"],"names":["x","y"],"mappings":"` + mappings + `"` + strings.Join(append([]string{""}, fields...), ",") + "}"
}

func at(line, column int, m string) string {
	return fmt.Sprintf(`{"offset":{"line":%d,"column":%d},"map":%s}`, line, column, m)
}

func indexed(sections ...string) string {
	return `{"version":3,"sections":[` + strings.Join(sections, ",") + "]}"
}

func describe(m *Map) string {
	var all []string
	for _, s := range m.Segments {
		text := fmt.Sprintf("%d:%d", s.Line, s.Column)
		if s.Source != None {
			text += fmt.Sprintf("=%s:%d:%d", m.Sources[s.Source].Name, s.SourceLine, s.SourceColumn)
		}
		if s.Name != None {
			text += "#" + m.Names[s.Name]
		}
		all = append(all, text)
	}
	return strings.Join(all, " ")
}

var validMaps = []struct{ name, json, want string }{
	{"no mappings", plain(""), ""},
	{"empty lines", plain(";;CAAA;;"), "2:1=a.js:0:0"},
	{"each length", plain("A,CCEG,CDDDC"), "0:0 0:1=b.js:2:3 0:2=a.js:1:2#y"},
	{"only the column starts again", plain("ECCCC;EAAAA"), "0:2=b.js:1:1#y 1:2=b.js:1:1#y"},
	{"out of order", plain("KAAA,JAAC"), "0:1=a.js:0:1 0:5=a.js:0:0"},
	{"padded number", plain("iggggggggggggggA"), "0:1"},
	{"root", plain("AAAA", `"sourceRoot":"src"`), "0:0=src/a.js:0:0"},
	{"root with a slash", plain("AAAA", `"sourceRoot":"app://x/"`), "0:0=app://x/a.js:0:0"},
	{"root and an absolute name", `{"version":3,"sourceRoot":"r","sources":["/a","b://c",null],"mappings":"AAAA,CCAA,CCAA"}`, "0:0=/a:0:0 0:1=b://c:0:0 0:2=:0:0"},
	{"null fields", plain("A", `"file":null,"sourceRoot":null,"sourcesContent":null`), "0:0"},
	{"numeric name", `{"version":3,"sources":["a"],"names":[7],"mappings":"AAAAA"}`, "0:0=a:0:0#7"},
	{"byte order mark", "\ufeff" + plain("A"), "0:0"},
	{"guard line", ")]}'\n" + plain("A"), "0:0"},
	{"no sections", indexed(), ""},
	{"sections", indexed(at(0, 0, plain("AAAA")), at(2, 5, plain("CCAAC;CAAA"))), "0:0=a.js:0:0 2:6=b.js:0:0#y 3:1=b.js:0:0"},
	{"a section ends the one before", indexed(at(0, 0, plain("AAAA")), at(0, 5, plain("ECAA"))), "0:0=a.js:0:0 0:5 0:7=b.js:0:0"},
	{"nested sections", indexed(at(1, 2, indexed(at(0, 3, plain("AAAA")), at(1, 3, plain("AAAA"))))), "1:5=a.js:0:0 2:3=a.js:0:0"},
}

var invalidMaps = []struct{ json, want string }{
	{"", "not JSON"},
	{"[]", "not a JSON object"},
	{"null", `"version"`},
	{`{"version":2,"sources":[],"mappings":""}`, `"version"`},
	{`{"version":3,"sources":[]}`, `"mappings" is missing`},
	{`{"version":3,"mappings":""}`, `"sources" is missing`},
	{`{"version":3,"sources":[1],"mappings":""}`, `"sources" holds an unexpected number`},
	{`{"version":3,"sources":[],"names":[{}],"mappings":""}`, `"names"`},
	{plain("", `"ignoreList":[2]`), "source 2"},
	{plain("", `"sections":[]`), "both"},
	{plain("A,AA"), "offset 2: a segment has 2 fields"},
	{plain("A,,A"), "0 fields"},
	{plain("AAAAAA"), "more than 5"},
	{plain("A!"), `"!" is not a base64 digit`},
	{plain("D"), "column -1"},
	{plain("AEAA"), "source index 2"},
	{plain("AAAAE"), "name index 2"},
	{plain("AA+/////DA,AACA"), "original line 2147483648"},
	{indexed(`{"offset":{"line":0,"column":0}}`), "section 1 needs"},
	{indexed(at(-1, 0, plain(""))), "section 1 needs"},
	{indexed(at(0, 0, plain("A;AAAA")), at(0, 9, plain(""))), "section 2 overlaps"},
	{indexed(at(0, 0, plain("g"))), "section 1: "},
	{indexed(at(1<<31-1, 0, plain(";A"))), "32 bits"},
}

func mustParse(t testing.TB, json string) *Map {
	t.Helper()
	m, err := Parse([]byte(json))
	if err != nil {
		t.Fatalf("%s: %v", json, err)
	}
	return m
}

func TestParse(t *testing.T) {
	for _, c := range validMaps {
		if got := describe(mustParse(t, c.json)); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
	for _, c := range invalidMaps {
		if _, err := Parse([]byte(c.json)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.json, err, c.want)
		}
	}
}

func TestSources(t *testing.T) {
	text := "b"
	want := []Source{{Name: "a.js", Ignored: true}, {Name: "b.js", Content: &text}}
	for _, field := range []string{"ignoreList", "x_google_ignoreList"} {
		if m := mustParse(t, plain("", `"sourcesContent":[null,"b"]`, `"`+field+`":[0]`)); !reflect.DeepEqual(m.Sources, want) {
			t.Errorf("%s: got %+v", field, m.Sources)
		}
	}
}

func TestFind(t *testing.T) {
	m := mustParse(t, plain("EAAC,E,EAAC;;AAAC"))
	for _, c := range [][3]int{{0, 1, 0}, {0, 2, 1}, {0, 3, 1}, {0, 4, 0}, {0, 99, 2}, {1, 0, 0}, {2, 0, 3}, {3, 0, 0}, {-1, 0, 0}} {
		if s, ok := m.Find(c[0], c[1]); ok != (c[2] > 0) || int(s.SourceColumn) != c[2] {
			t.Errorf("Find(%d, %d) = %+v, %v; want column %d", c[0], c[1], s, ok, c[2])
		}
	}
}

func TestEncodeRefusesNonsense(t *testing.T) {
	for _, segments := range [][]Segment{{{Line: -1}}, {{Line: 1}, {}}, {{Column: 1}, {}}, {{Source: 1}}, {{Name: 1}}, {{Source: -2}}} {
		if data, err := (&Map{Sources: []Source{{}}, Names: []string{"x"}, Segments: segments}).Encode(); err == nil {
			t.Errorf("%+v was encoded as %s", segments, data)
		}
	}
}

func TestAnIndependentReaderAgrees(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	m := &Map{Sources: []Source{{Name: "a.js"}, {Name: "b.js"}, {Name: "c.js"}}, Names: []string{"x", "y"}}
	var line, column int32
	for range 2000 {
		if column += 1 + random.Int32N(40); random.IntN(8) == 0 {
			line, column = line+1+random.Int32N(3), random.Int32N(3)
		}
		m.Segments = append(m.Segments, Segment{line, column, random.Int32N(3), random.Int32N(1 << 20), random.Int32N(99), random.Int32N(3) - 1})
	}
	data, err := m.Encode()
	if err != nil {
		t.Fatal(err)
	}
	reader, err := independent.Parse("", data)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range m.Segments {
		source, name, line, column, _ := reader.Source(int(s.Line)+1, int(s.Column))
		if source != m.Sources[s.Source].Name || name != []string{"", "x", "y"}[s.Name+1] || line != int(s.SourceLine)+1 || column != int(s.SourceColumn) {
			t.Fatalf("%+v was read as %s:%d:%d %s", s, source, line, column, name)
		}
	}
}

// Whatever Parse accepts can be searched, and survives Encode.
func FuzzParse(f *testing.F) {
	for _, c := range validMaps {
		f.Add(c.json)
	}
	for _, c := range invalidMaps {
		f.Add(c.json)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, json := range []string{text, plain(text)} {
			m, err := Parse([]byte(json))
			if err != nil {
				continue
			}
			if n := len(m.Segments); n > 0 {
				last := m.Segments[n-1]
				if s, ok := m.Find(int(last.Line), int(last.Column)); ok != (last.Source != None) || ok && s != last {
					t.Fatalf("found %+v, want %+v", s, last)
				}
				if last.Line > 1<<16 {
					continue // an index map can name a line that takes gigabytes of ";" to reach
				}
			}
			data, err := m.Encode()
			if err != nil {
				t.Fatal(err)
			}
			if again := mustParse(t, string(data)); !slices.Equal(again.Segments, m.Segments) || !reflect.DeepEqual(again.Sources, m.Sources) {
				t.Fatalf("%s became %s", json, data)
			}
		}
	})
}
