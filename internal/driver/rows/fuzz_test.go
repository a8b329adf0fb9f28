package rows

import (
	"bytes"
	"encoding/json"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/base/textfile"
)

// withoutSurrogates replaces lone surrogates as encoding/json does.
func withoutSurrogates(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := textfile.DecodeRune(text)
		if utf16.IsSurrogate(r) {
			r = utf8.RuneError
		}
		out.WriteRune(r)
		text = text[size:]
	}
	return out.String()
}

var syntaxFault = regexp.MustCompile(`^rows:\d+:\d+: (row \d+: )?(invalid JSON|the JSON is cut short)`)

// FuzzRead holds the reader against encoding/json.
func FuzzRead(f *testing.F) {
	for _, c := range readCases {
		f.Add([]byte(c.input))
	}
	for _, c := range errorCases {
		f.Add([]byte(c.input))
	}
	f.Add(Marshal(manyRows(2)))
	f.Fuzz(func(t *testing.T, data []byte) {
		data = textfile.DecodeBytes(data)
		text := bytes.Clone(data)
		got, err := decode("rows", text)
		_, sortErr := Sort("rows", data, SortOptions{Index: true, Dedupe: true, Topo: true})
		if trimmed := bytes.TrimSpace(data); json.Valid(data) && (trimmed[0] == '[' || trimmed[0] == '{') {
			for _, err := range []error{err, sortErr} {
				if err != nil && syntaxFault.MatchString(err.Error()) {
					t.Fatalf("valid JSON gives %v", err)
				}
			}
		}
		if err != nil {
			if !bytes.Equal(text, data) {
				t.Fatal("a failed read changed the text")
			}
			return
		}

		var want []any
		for rest := data; ; {
			if rest = bytes.TrimLeft(rest, " \t\r\n\uFEFF"); len(rest) == 0 {
				break
			}
			var value any
			decoder := json.NewDecoder(bytes.NewReader(rest))
			decoder.UseNumber()
			if err := decoder.Decode(&value); err != nil {
				t.Fatalf("invalid JSON was accepted: %v", err)
			}
			if rest = rest[decoder.InputOffset():]; reflect.TypeOf(value).Kind() == reflect.Slice {
				want = append(want, value.([]any)...)
			} else {
				want = append(want, value)
			}
		}
		if len(got) != len(want) {
			t.Fatalf("%d rows, want %d", len(got), len(want))
		}
		for i, row := range got {
			for key, text := range map[string]string{"source": row.Source, "file": row.File, "sourceFile": row.SourceFile} {
				if want, ok := want[i].(map[string]any)[key].(string); ok && withoutSurrogates(text) != want {
					t.Fatalf("row %d has the %s %q, want %q", i+1, key, text, want)
				}
			}
		}
		if again, err := decode("rows", Marshal(got)); err != nil || !reflect.DeepEqual(again, got) {
			t.Fatalf("%+v reads back as %+v, %v", got, again, err)
		}
	})
}
