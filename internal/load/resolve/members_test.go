package resolve

import (
	"bytes"
	"encoding/json"
	"maps"
	"testing"
	"unicode/utf8"
)

func FuzzMembersAgreeWithUnmarshal(f *testing.F) {
	for _, seed := range []string{
		`{}`, " { \n } ", `[{"a":1}]`, `"{"`, `null`, `{"":0}`, `{"a":1,"b":2,"a":3}`,
		`{ "a" : { "b" : [ 1 , { } ] } , "c" : null }`, `{"}\\":"\",:{[","\u0061":true}`,
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		if !json.Valid(text) || !utf8.Valid(text) {
			return
		}
		got := map[string]json.RawMessage{}
		for _, m := range members(text) {
			got[m.key] = m.value
		}
		want := as[map[string]json.RawMessage](text)
		if !maps.EqualFunc(got, want, func(a, b json.RawMessage) bool { return bytes.Equal(a, b) }) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	})
}
