// Package input takes what a user hands to packflat, works out whether it is rows or a finished bundle,
// and packs it.
package input

import (
	"bytes"
	"encoding/json"
	"unsafe"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/driver/rows"
)

// Pack packs the rows or the bundle in data, which came from the file called name. It takes data
// over: the caller must not use it again.
func Pack(name string, data []byte, options flat.Options) (*flat.Result, error) {
	text, err := Text(name, data)
	if err != nil {
		return nil, err
	}
	var warnings []flat.Message
	if textfile.WasCopied(data, text) {
		if offset := textfile.FirstStray(data); offset >= 0 {
			warnings = append(warnings, flat.Message(diag.At(name, string(text), offset, textfile.StrayWarning)))
		}
	}
	result, err := packText(name, text, options)
	if err != nil {
		return nil, err
	}
	result.Warnings = append(warnings, result.Warnings...)
	return result, nil
}

func packText(name string, text []byte, options flat.Options) (*flat.Result, error) {
	packBundle := func() (*flat.Result, error) {
		return flat.PackBundle(name, unsafe.String(unsafe.SliceData(text), len(text)), options)
	}
	if !looksLikeJSON(text) {
		return packBundle()
	}
	list, err := rows.Read(name, text)
	if err == nil {
		return flat.Pack(list, options)
	}
	// A script can start as rows do: [{"a":1}].forEach(…), and then a bundle.
	if result, bundleErr := packBundle(); bundleErr == nil {
		return result, nil
	}
	return nil, err
}

// Text decodes data, which it may share memory with, and refuses it if it is empty or too large.
func Text(name string, data []byte) ([]byte, error) {
	text := textfile.DecodeBytes(data)
	var problem string
	switch {
	case len(text) > textfile.MaxSize:
		problem = textfile.ErrTooLarge.Error()
	case len(trimSpace(text)) == 0:
		// Most often the command before the pipe has failed, and an empty bundle would hide that.
		problem = "the input is empty"
	default:
		return text, nil
	}
	return nil, &flat.Error{Messages: []flat.Message{{File: name, Text: problem}}}
}

func trimSpace(text []byte) []byte { return bytes.TrimLeft(text, " \t\r\n\uFEFF") }

// looksLikeJSON reports whether text, which is not blank, starts as rows do or is some other JSON.
func looksLikeJSON(text []byte) bool {
	text = trimSpace(text)
	if text[0] != '[' && text[0] != '{' {
		return false
	}
	rest := trimSpace(text[1:])
	return len(rest) == 0 || bytes.IndexByte([]byte(`{}]"'`), rest[0]) >= 0 || json.Valid(text)
}
