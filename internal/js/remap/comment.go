package remap

import (
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/base/debug"
	"github.com/packflat/packflat/internal/base/parallel"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Wrap is Rewrite for the end of source.Text, from start, between before and after.
func Wrap(source Source, comments []syntax.Span, start int, before, after string, readFile func(string) ([]byte, error)) (string, []Warning) {
	body := Piece{Text: source.Text[start:], Kind: Copied, Start: int32(start), End: int32(len(source.Text))}
	return Rewrite(source, comments, []Piece{{Text: before}, body, {Text: after}}, readFile)
}

// Rewrite joins pieces of one source. The result ends in an inline map back to the file source.Path, through
// the last of the text's own map comments if it has one.
func Rewrite(source Source, comments []syntax.Span, pieces []Piece, readFile func(string) ([]byte, error)) (string, []Warning) {
	source.Name = filepath.Base(source.Path)
	if n := len(comments); n > 0 {
		source.Comment = comments[n-1]
	}
	var code []byte
	for i := range pieces {
		code = append(code, pieces[i].Text...)
	}
	data, warnings := Build([]Source{source}, pieces, Options{BaseDir: filepath.Dir(source.Path), ReadFile: readFile})
	return string(AppendComment(code, "", "", data)), warnings
}

// AppendComment ends code with a line that says where its map is: at url, or in the comment itself if url
// is empty. prefix starts the comment, and is "//#" if empty.
func AppendComment(code []byte, prefix, url string, mapJSON []byte) []byte {
	head, tail := cmp.Or(prefix, "//#")+" sourceMappingURL=", "\n"
	if len(code) > 0 && !bytes.HasSuffix(code, []byte("\n")) {
		head = "\n" + head
	}
	if strings.HasPrefix(prefix, "/*") {
		tail = " */\n"
	}
	if url != "" {
		return append(code, head+escapeURL(url)+tail...)
	}
	head += "data:application/json;charset=utf-8;base64,"
	size := base64.StdEncoding.EncodedLen(len(mapJSON))
	code = append(slices.Grow(code, len(head)+size+len(tail)), head...)
	encoded := code[len(code) : len(code)+size]
	block := 3 * debug.Threshold(1<<17) // a multiple of three bytes needs no padding
	parallel.Each((len(mapJSON)+block-1)/block, func(i int) {
		base64.StdEncoding.Encode(encoded[i*block/3*4:], mapJSON[i*block:min((i+1)*block, len(mapJSON))])
	})
	return append(code[:len(code)+size], tail...)
}

// EndSheet is AppendComment for a style sheet. It also returns the map, if that is a file.
func EndSheet(code, mapJSON []byte, url string, omitComment bool) (ended, mapFile []byte) {
	if !omitComment {
		code = AppendComment(slices.Clip(code), "/*#", url, mapJSON)
	}
	if url == "" {
		return code, nil
	}
	return code, mapJSON
}

// escapeURL percent-encodes what would end the URL, the comment or a script element around it.
func escapeURL(url string) string {
	var out []byte
	for _, c := range []byte(url) {
		if c <= ' ' || c > '~' || strings.IndexByte(`"'*<>`, c) >= 0 {
			out = fmt.Appendf(out, "%%%02X", c)
		} else {
			out = append(out, c)
		}
	}
	return string(out)
}
