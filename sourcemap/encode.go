package sourcemap

import (
	"encoding/json"
	"fmt"

	"github.com/packflat/packflat/internal/base/vlq"
)

// Encode returns m as the JSON of a plain source map. It fails if a segment is out of order, has a
// negative position, or has an index that names nothing.
func (m *Map) Encode() ([]byte, error) {
	mappings, err := m.mappings()
	if err != nil {
		return nil, err
	}
	doc := struct {
		Version        int       `json:"version"`
		File           string    `json:"file,omitempty"`
		Sources        []*string `json:"sources"`
		SourcesContent []*string `json:"sourcesContent,omitempty"`
		Names          []string  `json:"names,omitempty"`
		IgnoreList     []int     `json:"ignoreList,omitempty"`
		Mappings       string    `json:"mappings"`
	}{Version: 3, File: m.File, Sources: make([]*string, len(m.Sources)), Names: m.Names, Mappings: string(mappings)}
	for i, source := range m.Sources {
		if source.Name != "" {
			doc.Sources[i] = &source.Name
		}
		if source.Content != nil {
			if doc.SourcesContent == nil {
				doc.SourcesContent = make([]*string, len(m.Sources))
			}
			doc.SourcesContent[i] = source.Content
		}
		if source.Ignored {
			doc.IgnoreList = append(doc.IgnoreList, i)
		}
	}
	return json.Marshal(doc)
}

func (m *Map) mappings() ([]byte, error) {
	var out []byte
	var last Segment // the latest value of each field
	for i, s := range m.Segments {
		switch {
		case min(s.Line, s.Column, s.SourceLine, s.SourceColumn) < 0:
			return nil, fmt.Errorf("segment %d has a negative position", i)
		case byPosition(s, last) < 0:
			return nil, fmt.Errorf("segment %d is out of order", i)
		case min(s.Source, s.Name) < None || int(s.Source) >= len(m.Sources) || int(s.Name) >= len(m.Names):
			return nil, fmt.Errorf("segment %d has a source or a name that does not exist", i)
		case i > 0 && s.Line == last.Line:
			out = append(out, ',')
		}
		for ; last.Line < s.Line; last.Line++ {
			out, last.Column = append(out, ';'), 0
		}
		out, last.Column = vlq.Append(out, s.Column-last.Column), s.Column
		if s.Source == None {
			continue
		}
		out, last.Source = vlq.Append(out, s.Source-last.Source), s.Source
		out, last.SourceLine = vlq.Append(out, s.SourceLine-last.SourceLine), s.SourceLine
		out, last.SourceColumn = vlq.Append(out, s.SourceColumn-last.SourceColumn), s.SourceColumn
		if s.Name != None {
			out, last.Name = vlq.Append(out, s.Name-last.Name), s.Name
		}
	}
	return out, nil
}
