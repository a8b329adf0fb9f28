package syntax

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func parseLiteral(t *testing.T, literal string) (*Tree, Ref) {
	tree := mustParse(t, "("+literal+")", Options{})
	return tree, tree.Unparen(tree.At(tree.At(tree.Root).A).A)
}

func TestStringValue(t *testing.T) {
	for literal, want := range map[string]string{
		`'a"b'`:                         `a"b`,
		`"\n\r\t\b\f\v\0\'\q\é"`:        "\n\r\t\b\f\v\x00'qé",
		`'\x41\xe9\u0042\u{00001F600}'`: "AéB😀",
		`'\101\08\400\377\8'`:           "A\x008 0ÿ8",
		`'\ud83d\ude00 \ude00\ud83d'`:   "😀 \xed\xb8\x80\xed\xa0\xbd",
		"'\\ud83d\xed\xb8\x80'":         "😀",
		"'a\\\nb\\\r\nc\\\u2028d'":      "abcd",
		"`a\r\nb\rc\\r\\${\\`\\\r\nd`":  "a\nb\nc\r${`d",
	} {
		if tree, r := parseLiteral(t, literal); tree.StringValue(r) != want {
			t.Errorf("%s: got %q, want %q", literal, tree.StringValue(r), want)
		}
	}
}

func TestNumberValue(t *testing.T) {
	for literal, want := range map[string]float64{
		"0": 0, "1_000": 1000, ".5": 0.5, "5.": 5, "1.e3": 1000, "0.5": 0.5, "0e1": 0, "1e400": math.Inf(1),
		"0xfF": 255, "0o17": 15, "0B11": 3, "017": 15, "019": 19, "08.5": 8.5,
		"0x20000000000001": 1 << 53, "0x20000000000003": 1<<53 + 4, "0x" + strings.Repeat("f", 2000): math.Inf(1),
	} {
		if tree, r := parseLiteral(t, literal); tree.NumberValue(r) != want {
			t.Errorf("%s: got %v, want %v", literal, tree.NumberValue(r), want)
		}
	}
}

func TestQuote(t *testing.T) {
	for text, want := range map[string]string{
		"a'é😀":                  `"a'é😀"`,
		"\"\\\n\r\t\x00\x7f":    `"\"\\\n\r\t\u0000\u007f"`,
		"\u2028\u2029\uFEFF":    `"\u2028\u2029\ufeff"`,
		"\xed\xa0\x80":          `"\ud800"`,
		"</SCRIPT><!-- <a></b>": `"\u003c/SCRIPT>\u003c!-- <a></b>"`,
	} {
		got := Quote(text)
		if tree, r := parseLiteral(t, got); got != want || tree.StringValue(r) != text || !json.Valid([]byte(got)) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
	if got := Quote("\xff"); got != `"\ufffd"` {
		t.Errorf("a stray byte gives %s", got)
	}
}

func TestWords(t *testing.T) {
	for word, want := range map[string][2]bool{ // an identifier name, reserved
		"a": {true}, "$_1": {true}, "é\u200d": {true}, "async": {true}, "eval": {true}, "undefined": {true},
		"if": {true, true}, "default": {true, true}, "enum": {true, true}, "null": {true, true}, "in": {true, true},
		"await": {true, true}, "yield": {true, true}, "let": {true, true}, "public": {true, true},
		"": {}, "1a": {}, "a-b": {}, `\u0061`: {}, "\u200da": {}, "😀": {}, "a\xff": {},
	} {
		if got := [2]bool{IsIdentifierName(word), IsReserved(word)}; got != want {
			t.Errorf("%q: got %v, want %v", word, got, want)
		}
	}
}
