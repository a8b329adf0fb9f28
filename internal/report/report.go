// Package report writes what became of each module, as JSON for tools or as a page for people.
package report

import (
	"bytes"
	"encoding/json"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/rows"
)

// These types fix the report's field names, whatever becomes of the names in package flat.
type (
	document struct {
		Modules []module `json:"modules"`
	}
	module struct {
		ID             json.RawMessage `json:"id"`
		File           string          `json:"file"`
		Bytes          int             `json:"bytes"`
		SourceBytes    int             `json:"sourceBytes"`
		Placement      flat.Placement  `json:"placement"`
		Reason         *reason         `json:"reason"`
		KeptWhole      *reason         `json:"keptWhole"`
		RemovedExports []string        `json:"removedExports"`
		RemovedNames   []string        `json:"removedNames"`
	}
	reason struct {
		Code   string `json:"code"`
		Text   string `json:"text"`
		File   string `json:"file"`
		Line   int    `json:"line"`
		Column int    `json:"column"`
	}
)

func newDocument(modules []flat.ModuleReport) document {
	list := make([]module, len(modules))
	for i, m := range modules {
		list[i] = module{
			ID:             rows.AppendID(nil, m.ID),
			File:           m.File,
			Bytes:          m.Bytes,
			SourceBytes:    m.SourceBytes,
			Placement:      m.Placement,
			Reason:         (*reason)(m.Reason),
			KeptWhole:      (*reason)(m.KeptWhole),
			RemovedExports: append([]string{}, m.RemovedExports...),
			RemovedNames:   append([]string{}, m.RemovedNames...),
		}
	}
	return document{list}
}

// JSON returns the report as a JSON object. Every module has every field.
func JSON(modules []flat.ModuleReport) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(newDocument(modules))
	return out.Bytes(), err
}
