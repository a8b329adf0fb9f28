package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/textfile"
)

type level string

const (
	levelError   level = "error"
	levelWarning level = "warning"
)

// printText writes text to standard error as it is.
func (c *console) printText(text string) {
	c.printing.Lock()
	defer c.printing.Unlock()
	_, _ = io.WriteString(c.stderr, text) // there is nowhere left to report a failure
}

// printError writes any error to standard error, in the form that --messages asks for.
func (c *console) printError(err error) { c.printMessages(levelError, messagesOf(err)) }

// printWarnings writes warnings to standard error, in the form that --messages asks for.
func (c *console) printWarnings(warnings []flat.Message) { c.printMessages(levelWarning, warnings) }

func (c *console) printMessages(l level, messages []flat.Message) {
	if len(messages) == 0 {
		return
	}
	colour := showsColour(c.stderr)
	var out strings.Builder
	for _, m := range messages {
		if c.jsonMessages {
			out.WriteString(formatJSON(l, m))
		} else {
			out.WriteString(formatText(l, m, colour))
		}
	}
	c.printText(out.String())
}

func messagesOf(err error) []flat.Message {
	if list, ok := errors.AsType[*flat.Error](err); ok && len(list.Messages) > 0 {
		return list.Messages
	}
	if e, ok := err.(*fs.PathError); ok {
		return []flat.Message{{File: e.Path, Text: fmt.Sprintf("cannot %s: %v", e.Op, e.Err)}}
	}
	return []flat.Message{{Text: err.Error()}}
}

func showsColour(stream io.Writer) bool {
	// Of the Windows consoles, only Windows Terminal reads escape sequences without being asked to.
	return isTerminal(stream) && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" &&
		(runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
}

// splitAtCaret returns the source line before and after the place.
func splitAtCaret(m flat.Message) (before, after string) {
	caret := min(max(m.Caret, 0), len(m.SourceLine))
	return m.SourceLine[:caret], m.SourceLine[caret:]
}

// formatJSON returns one line of JSON. Its caret counts UTF-16 units, so that JavaScript can use it as an index.
func formatJSON(l level, m flat.Message) string {
	before, after := splitAtCaret(m)
	before, after = strings.ToValidUTF8(before, "\uFFFD"), strings.ToValidUTF8(after, "\uFFFD")
	line, _ := json.Marshal(struct { // strings and integers always encode
		Level      level  `json:"level"`
		File       string `json:"file"`
		Line       int    `json:"line"`
		Column     int    `json:"column"`
		Text       string `json:"text"`
		SourceLine string `json:"sourceLine"`
		Caret      int    `json:"caret"`
	}{l, m.File, m.Line, m.Column, m.Text, before + after, len(utf16.Encode([]rune(before)))})
	return string(line) + "\n"
}

// formatText returns "file:line:column: text", then the source line and a caret under the place.
func formatText(l level, m flat.Message, colour bool) string {
	const bold, red, yellow = "1", "1;31", "1;33"
	paint := func(style, text string) string {
		if !colour {
			return text
		}
		return "\x1b[" + style + "m" + text + "\x1b[0m"
	}

	place := escapeControls(m.File)
	if m.Line > 0 {
		place += fmt.Sprintf(":%d:%d", m.Line, m.Column)
	} else if place == "" {
		place = "packflat"
	}
	// Further lines are indented, so that none can pass for a message of its own.
	lines := strings.Split(strings.TrimRight(m.Text, "\n"), "\n")
	for i, line := range lines {
		lines[i] = escapeControls(line)
	}
	text, style := strings.Join(lines, "\n  "), red
	if l == levelWarning {
		text, style = "warning: "+text, yellow
	}
	out := paint(bold, place+":") + " " + paint(style, text) + "\n"
	if m.SourceLine != "" {
		before, after := splitAtCaret(m)
		before = escapeControls(before)
		out += "  " + before + escapeControls(after) + "\n  " + blank(before) + paint(style, "^") + "\n"
	}
	return out
}

// escapeControls spells out the characters that a terminal would act on instead of showing, except for tabs.
func escapeControls(text string) string {
	var out strings.Builder
	for text != "" {
		r, size := textfile.DecodeRune(text)
		switch {
		case r == utf8.RuneError && size == 1, r < utf8.RuneSelf && r != '\t' && unicode.IsControl(r):
			fmt.Fprintf(&out, `\x%02x`, text[0])
		case r >= utf8.RuneSelf && unicode.In(r, unicode.Cc, unicode.Cs, unicode.Zl, unicode.Zp, unicode.Bidi_Control):
			fmt.Fprintf(&out, `\u%04x`, r)
		default:
			out.WriteRune(r)
		}
		text = text[size:]
	}
	return out.String()
}

// blank returns white space that is as wide as text on a terminal.
func blank(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r == '\t':
			out.WriteByte('\t')
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			out.WriteString("  ")
		default:
			out.WriteByte(' ')
		}
	}
	return out.String()
}
