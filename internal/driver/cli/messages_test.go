package cli

import (
	"strings"
	"testing"

	"github.com/packflat/packflat/flat"
)

func TestFormatText(t *testing.T) {
	for _, c := range []struct {
		message flat.Message
		want    string
	}{
		{flat.Message{Text: "bad"}, "packflat: bad\n"},
		{flat.Message{File: "a.js", Text: "bad\nworse\n"}, "a.js: bad\n  worse\n"},
		{flat.Message{File: "a.js", Line: 1, Column: 3, Text: "bad", SourceLine: "\ta b", Caret: 3}, "a.js:1:3: bad\n  \ta b\n  \t  ^\n"},
		{flat.Message{Text: "bad", SourceLine: "日e\u0301!", Caret: 6}, "packflat: bad\n  日e\u0301!\n     ^\n"},
		{flat.Message{Text: "bad", SourceLine: "\x1b!\a", Caret: 1}, "packflat: bad\n  \\x1b!\\x07\n      ^\n"},
		{flat.Message{Text: "bad", SourceLine: "a", Caret: 9}, "packflat: bad\n  a\n   ^\n"},
		{flat.Message{File: "a\n\x1b[2J", Text: "\r\u009b\u202e\xed\xa0\x80\xff\uFFFD"}, `a\x0a\x1b[2J: \x0d\u009b\u202e\ud800\xff` + "\uFFFD\n"},
	} {
		if got := formatText(levelError, c.message, false); got != c.want {
			t.Errorf("%+v gives %q, want %q", c.message, got, c.want)
		}
	}
	const want = "\x1b[1ma.js:\x1b[0m \x1b[1;33mwarning: odd\x1b[0m\n"
	if got := formatText(levelWarning, flat.Message{File: "a.js", Text: "odd"}, true); got != want {
		t.Errorf("a warning in colour is %q, want %q", got, want)
	}
}

func TestJSONCaretCountsUTF16Units(t *testing.T) {
	got := formatJSON(levelError, flat.Message{SourceLine: "é😀\xed\xa0\x80!", Caret: 9})
	if !strings.HasSuffix(got, "\"sourceLine\":\"é😀\uFFFD!\",\"caret\":4}\n") {
		t.Errorf("got %s", got)
	}
}
