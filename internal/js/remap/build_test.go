package remap

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	independent "github.com/go-sourcemap/sourcemap"

	"github.com/packflat/packflat/internal/js/syntax"
	"github.com/packflat/packflat/sourcemap"
)

var (
	word      = regexp.MustCompile(`[^\s\x{2028}\x{2029}]+`)
	lineBreak = regexp.MustCompile(`\r\n|[\r\n\x{2028}\x{2029}]`)
)

// words makes a source whose tokens are the words of code. A comment goes on a line of its own.
func words(name, code, comment string) Source {
	s := Source{Name: name, Text: code}
	for _, span := range word.FindAllStringIndex(code, -1) {
		s.Tokens = append(s.Tokens, int32(span[0]))
	}
	if comment != "" {
		s.Text += "\n" + comment
		s.Comment = syntax.Span{Start: int32(len(code) + 1), End: int32(len(s.Text))}
	}
	return s
}

func copied(sources []Source, i, start, end int) Piece {
	return Piece{Text: sources[i].Text[start:end], Source: int32(i), Start: int32(start), End: int32(end), Kind: Copied}
}

// whole copies each source up to its comment.
func whole(sources ...Source) (pieces []Piece) {
	for i, s := range sources {
		pieces = append(pieces, copied(sources, i, 0, len(s.Text)-int(s.Comment.End-s.Comment.Start)))
	}
	return pieces
}

func parse(t testing.TB, data []byte) *sourcemap.Map {
	t.Helper()
	m, err := sourcemap.Parse(data)
	if err != nil {
		t.Fatalf("%s: %v", data, err)
	}
	return m
}

func describe(t *testing.T, data []byte) string {
	t.Helper()
	m := parse(t, data)
	var all []string
	for i, s := range m.Segments {
		if i > 0 && s.Source == sourcemap.None && m.Segments[i-1].Source == s.Source && m.Segments[i-1].Line == s.Line {
			continue // a batch cannot know that the one before it ended unmapped
		}
		text := fmt.Sprintf("%d:%d", s.Line, s.Column)
		if s.Source != sourcemap.None {
			text += fmt.Sprintf("=%s:%d:%d", m.Sources[s.Source].Name, s.SourceLine, s.SourceColumn)
		}
		if s.Name != sourcemap.None {
			text += "#" + m.Names[s.Name]
		}
		all = append(all, text)
	}
	return strings.Join(all, " ")
}

func TestPieces(t *testing.T) {
	sources := []Source{words("a", "one two\r\nsix", ""), words("b", "x\xed\xa0\x80 y\xa9 z", ""), words("hidden", "p q", "")}
	sources[2].NoMap = true
	a := func(start, end int) Piece { return copied(sources, 0, start, end) }
	for _, c := range []struct {
		name   string
		pieces []Piece
		want   string
	}{
		{"nothing", nil, ""},
		{"copied", []Piece{a(0, 12)}, "0:0=a:0:0 0:4=a:0:4 1:0=a:1:0"},
		{"generated", []Piece{a(0, 3), {Text: ";"}, {Text: "é;\n\n f"}, a(3, 7)}, "0:0=a:0:0 0:3 2:0 2:3=a:0:4"},
		{"renamed", []Piece{{Text: "two$1", Start: 4, End: 7, Kind: Renamed}, a(7, 12)}, "0:0=a:0:4#two 1:0=a:1:0"},
		{"replaced", []Piece{{Text: "p q", Start: 4, End: 12, Kind: Replaced}, {Start: 9, Kind: Replaced}}, "0:0=a:0:4"},
		{"CRLF in two pieces", []Piece{a(4, 8), {}, a(8, 12)}, "0:0=a:0:4 1:0=a:1:0"},
		{"CRLF pulled apart", []Piece{a(4, 8), {Text: ";"}, a(8, 12)}, "0:0=a:0:4 1:0 2:0=a:1:0"},
		{"a lone surrogate and a stray byte", []Piece{copied(sources, 1, 0, 9)}, "0:0=b:0:0 0:3=b:0:3 0:6=b:0:6"},
		{"nomap", []Piece{a(0, 4), copied(sources, 2, 0, 3)}, "0:0=a:0:0 0:4"},
	} {
		for _, size := range []int{1, batchBytes} {
			if data, _ := build(sources, c.pieces, Options{}, size); describe(t, data) != c.want {
				t.Errorf("%s, in batches of %d: got %q, want %q", c.name, size, describe(t, data), c.want)
			}
		}
	}
}

func TestJSON(t *testing.T) {
	sources := []Source{words(`a".js`, "\"\\\x01\té\xed\xb0\x80\xff", ""), words("unused.js", "x", ""), words("node_modules/p/i.js", "y", "")}
	pieces := []Piece{copied(sources, 0, 0, 1), copied(sources, 2, 0, 1), {Text: ";"}}
	const lists = `"sources":["a\".js","node_modules/p/i.js"],"ignoreList":[1],"names":[],"mappings":"AAAA,CCAA,C;"`
	for _, c := range []struct {
		options Options
		want    string
	}{
		{Options{}, `{"version":3,` + lists + `,"sourcesContent":["\"\\\u0001\té\udc00\ufffd","y"]}`},
		{Options{File: "b.js", SourceRoot: "/src", OmitContent: true}, `{"version":3,"file":"b.js","sourceRoot":"/src",` + lists + `}`},
	} {
		if got, _ := Build(sources, pieces, c.options); string(got) != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestFilesOfOneName(t *testing.T) {
	sources := []Source{words("a", "x ", ""), words("a", "y ", ""), words("a", "x ", ""), words("a", "y ", "")}
	data, _ := Build(sources, whole(sources...), Options{})
	m := parse(t, data)
	if len(m.Sources) != 2 || m.Sources[0].Name != "a" || !strings.HasPrefix(m.Sources[1].Name, "a?") {
		t.Fatalf("got %s", data)
	}
	for i, s := range m.Segments {
		if *m.Sources[s.Source].Content != sources[i].Text {
			t.Errorf("segment %d has the wrong text in %s", i, data)
		}
	}
}

// end returns the position that follows text, the slow way.
func end(text string) (line, column int) {
	lines := lineBreak.Split(text, -1)
	return len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))
}

func TestRandomBundles(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	parts := []string{"a", "bc", "twenty-one characters", `"`, `\`, "\t", "é", "𝒳", "字", " ", " ", " ", "\n", "\r", "\r\n", "\u2028", "\u2029"}
	text := func(n int) (text string, bounds []int) {
		for range n {
			bounds = append(bounds, len(text))
			text += parts[random.IntN(len(parts))]
			if strings.HasSuffix(text, "\r\n") {
				bounds = append(bounds, len(text)-1)
			}
		}
		return text, append(bounds, len(text))
	}
	for range 200 {
		sources, bounds := make([]Source, 3), make([][]int, 3)
		for i := range sources {
			var code string
			code, bounds[i] = text(40)
			sources[i] = words(fmt.Sprint("s", i), "z "+code, "")
		}
		type expectation struct {
			before, source, original, name string
		}
		var expected []expectation
		var pieces []Piece
		bundle := ""
		for range 30 {
			i := random.IntN(len(sources))
			s, a, b := &sources[i], 2+bounds[i][random.IntN(len(bounds[i]))], 2+bounds[i][random.IntN(len(bounds[i]))]
			p := copied(sources, i, min(a, b), max(a, b))
			switch random.IntN(4) {
			case 0:
				p.Text, _ = text(3)
				p.Text, p.Kind = ";"+p.Text, Generated
				expected = append(expected, expectation{before: bundle})
			case 1:
				p.Text, p.Kind, p.Start = "renamed", Renamed, s.Tokens[random.IntN(len(s.Tokens))]
				name := word.FindString(s.Text[p.Start:])
				p.End = p.Start + int32(len(name))
				expected = append(expected, expectation{bundle, s.Name, s.Text[:p.Start], name})
			default:
				for _, token := range s.Tokens {
					if p.Start <= token && token < p.End {
						expected = append(expected, expectation{bundle + s.Text[p.Start:token], s.Name, s.Text[:token], ""})
					}
				}
			}
			pieces, bundle = append(pieces, p), bundle+p.Text
		}

		data, _ := Build(sources, pieces, Options{})
		if batched, _ := build(sources, pieces, Options{}, 1+random.IntN(40)); describe(t, batched) != describe(t, data) {
			t.Fatalf("the size of batches changed the map:\n%s\n%s", data, batched)
		}
		reader, err := independent.Parse("", data)
		if err != nil {
			t.Fatal(err)
		}
		m := parse(t, data)
		for _, s := range m.Sources {
			if want := sources[s.Name[1]-'0'].Text; *s.Content != want {
				t.Fatalf("the content %q became %q", want, *s.Content)
			}
		}
		for _, e := range expected {
			line, column := end(e.before)
			if _, mapped := m.Find(line, column); mapped != (e.source != "") {
				t.Fatalf("%q at %d:%d: mapped is %v", bundle, line, column, mapped)
			}
			if e.source == "" {
				continue // go-sourcemap does not know unmapped segments
			}
			wantLine, wantColumn := end(e.original)
			if source, name, l, c, _ := reader.Source(line+1, column); source != e.source || name != e.name || l != wantLine+1 || c != wantColumn {
				t.Fatalf("%q at %d:%d: got %s:%d:%d %q, want %+v", bundle, line, column, source, l-1, c, name, e)
			}
		}
	}
}

func TestAppendComment(t *testing.T) {
	large := bytes.Repeat([]byte("0123456"), 150_001)
	for _, c := range []struct{ code, prefix, url, data, want string }{
		{"x", "", "", "{}", "x\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,e30=\n"},
		{"", "", "", string(large), "//# sourceMappingURL=data:application/json;charset=utf-8;base64," + base64.StdEncoding.EncodeToString(large) + "\n"},
		{"x\n", "//@", "../a%20b.map", "{}", "x\n//@ sourceMappingURL=../a%20b.map\n"},
		{"x\n", "/*#", "a */\né", "{}", "x\n/*# sourceMappingURL=a%20%2A/%0A%C3%A9 */\n"},
	} {
		if got := string(AppendComment([]byte(c.code), c.prefix, c.url, []byte(c.data))); got != c.want {
			t.Errorf("got %.200q, want %.200q", got, c.want)
		}
	}
}

// BenchmarkBuild maps and inlines 10 MB with two million tokens, split into 100,000 pieces.
func BenchmarkBuild(b *testing.B) {
	for _, shape := range []struct {
		name, line string
		sources    int
	}{
		{"modules", "  var total = counter ( \"text\" , 10 ) ; somethingLong . call ( argument , value ) ;\n", 2500},
		{"one-line", "  var total = counter ( \"téxt\" , 10 ) ; somethingLong . call ( argument , value ) ;", 1},
	} {
		b.Run(shape.name, func(b *testing.B) {
			source := words("", strings.Repeat(shape.line, 10_000_000/shape.sources/len(shape.line)), "")
			var sources []Source
			var pieces []Piece
			for i := range shape.sources {
				source.Name = fmt.Sprint(i, ".js")
				sources = append(sources, source)
				for at := 0; at+2*len(shape.line) <= len(source.Text); at += 2 * len(shape.line) {
					renamed := copied(sources, i, at+6, at+11)
					renamed.Kind = Renamed
					pieces = append(pieces, renamed, copied(sources, i, at+11, at+2*len(shape.line)))
				}
			}
			b.ReportAllocs()
			for b.Loop() {
				data, _ := Build(sources, pieces, Options{})
				AppendComment(nil, "", "", data)
			}
		})
	}
}
