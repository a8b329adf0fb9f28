// Package jsoncheck finds the place at which a JSON file goes wrong.
package jsoncheck

import (
	"encoding/json"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/packflat/packflat/internal/base/diag"
)

// Fault returns the first fault in text, which was read from file, or nil if JSON.parse accepts it.
func Fault(file, text string) *diag.Message {
	data := []byte(text)
	if json.Valid(data) {
		return nil
	}
	err := json.Unmarshal(data, new(json.RawMessage))
	offset := len(text)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok && !strings.HasPrefix(err.Error(), "unexpected end") {
		offset = int(syntax.Offset) - 1
	}
	cause := err.Error()
	if offset < len(text) && text[offset] >= utf8.RuneSelf { // the library would name one byte of it
		r, _ := utf8.DecodeRuneInString(text[offset:])
		cause = "invalid character '" + string(r) + "'"
	}
	message := diag.At(file, text, offset, "invalid JSON: "+cause)
	return &message
}
