package remap

import (
	"fmt"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/base/textfile"
)

// writeJSON writes the map. The mappings and the contents are nearly all of it: each is measured, and then
// written straight to its place in the result. ready has the JSON of any of the contents.
func writeJSON(j *joined, ready contents, o Options) []byte {
	head := appendHead(nil, j, o)
	files := j.files.list
	middle, tail := `","sourcesContent":[`, "]}"
	if o.OmitContent || len(files) == 0 {
		files, middle, tail = nil, `"`, "}"
	}

	starts := make([]int, len(files)+1) // of each content, which a comma follows
	parallel.Each(len(files), func(i int) {
		size := len(ready[files[i].content])
		if size == 0 {
			size = contentSize(files[i].content)
		}
		starts[i+1] = size + 1
	})
	starts[0] = len(head) + len(j.mappings) + len(middle)
	for i := range files {
		starts[i+1] += starts[i]
	}
	end := starts[len(files)] - min(len(files), 1) // the last comma is replaced by the tail

	out := make([]byte, end+len(tail))
	parallel.Each(len(files)+1, func(task int) {
		if task == 0 {
			at := copy(out, head)
			at += copy(out[at:], j.mappings)
			copy(out[at:], middle)
			return
		}
		slot := out[starts[task-1]:starts[task]]
		switch content := files[task-1].content; {
		case ready[content] != nil:
			copy(slot, ready[content])
		case content != nil:
			appendString(slot[:0], *content)
		default:
			copy(slot, "null")
		}
		slot[len(slot)-1] = ','
	})
	copy(out[end:], tail)
	return out
}

// appendHead writes all that comes before the text of the mappings.
func appendHead(out []byte, j *joined, o Options) []byte {
	out = append(out, `{"version":3`...)
	if o.File != "" {
		out = appendString(append(out, `,"file":`...), o.File)
	}
	if o.SourceRoot != "" {
		out = appendString(append(out, `,"sourceRoot":`...), asFolder(o.SourceRoot))
	}
	var ignored []byte
	out = append(out, `,"sources":[`...)
	for i, f := range j.files.list {
		out = appendString(appendComma(out), f.name)
		if f.ignored {
			ignored = strconv.AppendInt(append(ignored, ','), int64(i), 10)
		}
	}
	if ignored != nil {
		out = append(append(out, `],"ignoreList":[`...), ignored[1:]...)
	}
	out = append(out, `],"names":[`...)
	for _, name := range j.names {
		out = appendString(appendComma(out), name)
	}
	return append(out, `],"mappings":"`...)
}

// appendComma adds a comma, unless a list has just been opened.
func appendComma(out []byte) []byte {
	if out[len(out)-1] == '[' {
		return out
	}
	return append(out, ',')
}

// escapes holds the JSON for each ASCII byte that cannot stand for itself, and verbatim marks the others.
var escapes, verbatim = func() (escapes [utf8.RuneSelf]string, verbatim [256]bool) {
	for c := range ' ' {
		escapes[c] = unicodeEscape(c)
	}
	escapes['"'], escapes['\\'], escapes['\n'], escapes['\r'], escapes['\t'] = `\"`, `\\`, `\n`, `\r`, `\t`
	for c, escape := range escapes {
		verbatim[c] = escape == ""
	}
	return escapes, verbatim
}()

func unicodeEscape(r rune) string { return fmt.Sprintf(`\u%04x`, r) }

// nextEscape splits text around the first character that needs an escape, which it returns in the middle.
// encoding/json would not do here: it loses lone surrogates.
func nextEscape(text string) (plain, escape, rest string) {
	for i := 0; i < len(text); {
		if i += skipUnescaped(text[i:]); i == len(text) {
			break
		}
		c := text[i]
		if verbatim[c] {
			i++
			continue
		}
		if c < utf8.RuneSelf {
			return text[:i], escapes[c], text[i+1:]
		}
		r, size := textfile.DecodeRune(text[i:])
		if size == 1 || utf16.IsSurrogate(r) {
			return text[:i], unicodeEscape(r), text[i+size:]
		}
		i += size
	}
	return text, "", ""
}

func appendString(out []byte, text string) []byte {
	out = append(out, '"')
	for text != "" {
		plain, escape, rest := nextEscape(text)
		out, text = append(append(out, plain...), escape...), rest
	}
	return append(out, '"')
}

// contentSize returns the length of content as JSON.
func contentSize(content *string) int {
	if content == nil {
		return len("null")
	}
	size := len(`""`)
	for text := *content; text != ""; {
		plain, escape, rest := nextEscape(text)
		size, text = size+len(plain)+len(escape), rest
	}
	return size
}
