package rows

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/textfile"
)

// Marshal returns rows as a JSON array that Read reads back, laid out as "browserify --deps" does it.
// A dependency that was left out is written as false.
func Marshal(rows []flat.Row) []byte {
	return marshalList(len(rows), func(out []byte, i int) []byte { return appendRow(out, rows[i]) })
}

// marshalList gives each element of an array a line to itself.
func marshalList(count int, appendElement func(out []byte, i int) []byte) []byte {
	out := []byte("[\n")
	for i := range count {
		if i > 0 {
			out = append(out, "\n,\n"...)
		}
		out = appendElement(out, i)
	}
	return append(out, "\n]\n"...)
}

func appendRow(out []byte, row flat.Row) []byte {
	out = AppendID(append(out, `{"id":`...), row.ID)
	out = AppendString(append(out, `,"source":`...), row.Source)
	out = appendDeps(append(out, `,"deps":`...), row.Deps)
	if len(row.Imports) > 0 {
		out = appendDeps(append(out, `,"imports":`...), row.Imports)
	}
	if row.Type != flat.Detect {
		out = AppendString(append(out, `,"type":`...), string(row.Type))
	}
	if row.Pure {
		out = append(out, `,"pure":true`...)
	}
	if row.Entry {
		out = append(out, `,"entry":true`...)
	}
	if row.Order != nil {
		out = fmt.Appendf(out, `,"order":%d`, *row.Order)
	}
	for _, field := range [][2]string{{`,"expose":`, row.Expose}, {`,"file":`, row.File}, {`,"sourceFile":`, row.SourceFile}} {
		if field[1] != "" {
			out = AppendString(append(out, field[0]...), field[1])
		}
	}
	if row.NoMap {
		out = append(out, `,"nomap":true`...)
	}
	return append(out, '}')
}

func appendDeps(out []byte, deps map[string]string) []byte {
	out = append(out, '{')
	for i, specifier := range slices.Sorted(maps.Keys(deps)) {
		if i > 0 {
			out = append(out, ',')
		}
		out = append(AppendString(out, specifier), ':')
		if id := deps[specifier]; id == "" {
			out = append(out, "false"...)
		} else {
			out = AppendID(out, id)
		}
	}
	return append(out, '}')
}

// AppendString appends text as JSON.stringify writes it. Unlike encoding/json, it keeps lone surrogates.
func AppendString(out []byte, text string) []byte {
	out = append(out, '"')
	start := 0
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c >= ' ' && c != '"' && c != '\\' && c != 0xED {
			continue
		}
		r, size := textfile.DecodeRune(text[i:])
		if c == 0xED && !utf16.IsSurrogate(r) {
			continue
		}
		out = append(out, text[start:i]...)
		if short := strings.IndexByte("\n\"\\\t\r\b\f", c); short >= 0 {
			out = append(out, '\\', `n"\trbf`[short])
		} else {
			out = fmt.Appendf(out, `\u%04x`, r)
		}
		i += size - 1
		start = i + 1
	}
	return append(append(out, text[start:]...), '"')
}

// AppendID appends an id as a JSON number if it spells one, and as a string otherwise.
func AppendID(out []byte, id string) []byte {
	if IsIndex(id) {
		return append(out, id...)
	}
	return AppendString(out, id)
}

// IsIndex reports whether text is a whole number as JavaScript spells it, and small enough to be exact.
func IsIndex(text string) bool {
	if text == "" || len(text) > 15 || text[0] == '0' && text != "0" {
		return false
	}
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return false
		}
	}
	return true
}
