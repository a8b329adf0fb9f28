package sourcemap

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/base/vlq"
)

// document is the JSON of a plain map or an index map. A nil field was absent or null.
type document struct {
	Version          *float64  `json:"version"`
	File             string    `json:"file"`
	SourceRoot       string    `json:"sourceRoot"`
	Sources          []string  `json:"sources"`
	SourcesContent   []*string `json:"sourcesContent"`
	Names            []any     `json:"names"`
	Mappings         *string   `json:"mappings"`
	IgnoreList       []int     `json:"ignoreList"`
	LegacyIgnoreList []int     `json:"x_google_ignoreList"`
	Sections         []section `json:"sections"`
}

type section struct {
	Offset struct {
		Line   *int32 `json:"line"`
		Column *int32 `json:"column"`
	} `json:"offset"`
	Map *document `json:"map"`
}

// position is a place in the generated text, wide enough that adding offsets cannot overflow.
type position struct{ line, column int64 }

func (p position) before(q position) bool {
	return p.line < q.line || p.line == q.line && p.column < q.column
}

// Parse reads a source map. The sections of an index map are joined into one list of segments.
//
// What the standard calls an error is one here too, but for two habits of real tools: null in place of
// an optional field, and numbers among the names. A map is also refused if putting its sourceRoot in front
// of each source would take many times the map's own size.
func Parse(data []byte) (*Map, error) {
	data = bytes.TrimPrefix(data, []byte("\ufeff"))
	if bytes.HasPrefix(data, []byte(")]}'")) { // a line that servers add, so that the map cannot run as a script
		_, data, _ = bytes.Cut(data, []byte("\n"))
	}
	var doc document
	if err := json.Unmarshal(data, &doc); err != nil {
		return nil, explain(err)
	}
	if doc.rootBytes() > rootAllowance+rootGrowth*int64(len(data)) {
		return nil, errors.New(`"sourceRoot" is too long for so many sources`)
	}
	m := &Map{File: doc.File}
	if err := m.add(&doc, position{}); err != nil {
		return nil, err
	}
	// The segments of a line may come in any order.
	if !slices.IsSortedFunc(m.Segments, byPosition) {
		slices.SortStableFunc(m.Segments, byPosition)
	}
	return m, nil
}

// Each name gets a copy of sourceRoot, so a small map could ask for any amount of memory. The copies may
// take rootAllowance bytes, and rootGrowth more for each byte of the map.
const rootAllowance, rootGrowth = 64 << 10, 32

// rootBytes returns the size of those copies.
func (doc *document) rootBytes() int64 {
	size := int64(len(doc.SourceRoot)) * int64(len(doc.Sources))
	for _, s := range doc.Sections {
		if s.Map != nil {
			size += s.Map.rootBytes()
		}
	}
	return size
}

// explain words a decoding error in terms of the map, not of Go's types.
func explain(err error) error {
	var wrongType *json.UnmarshalTypeError
	switch {
	case !errors.As(err, &wrongType):
		return fmt.Errorf("it is not JSON: %w", err)
	case wrongType.Field == "":
		return errors.New("it is not a JSON object")
	}
	return fmt.Errorf("%q holds an unexpected %s", wrongType.Field, wrongType.Value)
}

// add appends doc to m, with its segments moved to start at origin.
func (m *Map) add(doc *document, origin position) error {
	switch {
	case doc.Version == nil || *doc.Version != 3:
		return errors.New(`"version" is not 3`)
	case doc.Sections != nil && doc.Mappings != nil:
		return errors.New(`it has both "sections" and "mappings"`)
	case doc.Sections != nil:
		return m.addSections(doc.Sections, origin)
	case doc.Mappings == nil:
		return errors.New(`"mappings" is missing`)
	case doc.Sources == nil:
		return errors.New(`"sources" is missing`)
	}
	firstSource, firstName := len(m.Sources), len(m.Names)
	if err := m.addSources(doc); err != nil {
		return err
	}
	for _, name := range doc.Names {
		switch name := name.(type) {
		case string:
			m.Names = append(m.Names, name)
		case float64: // UglifyJS 2 wrote numeric property keys so
			m.Names = append(m.Names, fmt.Sprint(name))
		default:
			return errors.New(`"names" holds something other than a string`)
		}
	}
	return m.addMappings(*doc.Mappings, origin, firstSource, firstName)
}

func (m *Map) addSections(sections []section, origin position) error {
	var free position // where the next section may start
	for i, s := range sections {
		line, column := s.Offset.Line, s.Offset.Column
		if line == nil || column == nil || *line < 0 || *column < 0 || s.Map == nil {
			return fmt.Errorf(`section %d needs a "map" and an "offset" with a line and a column`, i+1)
		}
		start := position{origin.line + int64(*line), int64(*column)}
		if *line == 0 {
			start.column += origin.column
		}
		if start.before(free) {
			return fmt.Errorf("section %d overlaps the one before it", i+1)
		}
		// A section ends the last segment of the one before it, even if its own first segment comes later.
		first := len(m.Segments)
		if first > 0 && int64(m.Segments[first-1].Line) == start.line && start.column <= math.MaxInt32 {
			m.Segments = append(m.Segments, Segment{Line: int32(start.line), Column: int32(start.column), Source: None, Name: None})
		}
		if err := m.add(s.Map, start); err != nil {
			return fmt.Errorf("section %d: %w", i+1, err)
		}
		free = start
		if len(m.Segments) > first {
			last := m.Segments[len(m.Segments)-1]
			free = position{int64(last.Line), int64(last.Column)}
			if last.Source != None {
				free.column++
			}
		}
	}
	return nil
}

func (m *Map) addSources(doc *document) error {
	root := doc.SourceRoot
	if root != "" && !strings.HasSuffix(root, "/") {
		root += "/"
	}
	first := len(m.Sources)
	for i, name := range doc.Sources {
		source := Source{Name: name}
		if name != "" && name[0] != '/' && !strings.Contains(name, "://") {
			source.Name = root + name
		}
		if i < len(doc.SourcesContent) {
			source.Content = doc.SourcesContent[i]
		}
		m.Sources = append(m.Sources, source)
	}
	ignored := doc.IgnoreList
	if ignored == nil {
		ignored = doc.LegacyIgnoreList
	}
	for _, i := range ignored {
		if i < 0 || i >= len(doc.Sources) {
			return fmt.Errorf(`"ignoreList" names source %d, which does not exist`, i)
		}
		m.Sources[first+i].Ignored = true
	}
	return nil
}

// The fields of an encoded segment, in order. Each is a difference from its value in the segment before.
const (
	columnField = iota
	sourceField
	sourceLineField
	sourceColumnField
	nameField
	fieldCount
)

var fieldNames = [fieldCount]string{"column", "source index", "original line", "original column", "name index"}

// addMappings decodes text, whose indexes count from firstSource and firstName.
func (m *Map) addMappings(text string, origin position, firstSource, firstName int) error {
	m.Segments = slices.Grow(m.Segments, strings.Count(text, ",")+strings.Count(text, ";")+1)
	limits := [fieldCount]int64{
		math.MaxInt32, int64(len(m.Sources) - firstSource - 1), math.MaxInt32, math.MaxInt32, int64(len(m.Names) - firstName - 1),
	}
	var fields [fieldCount]int64
	line := origin
	for at := 0; at < len(text); {
		if text[at] == ';' {
			line, fields[columnField] = position{line.line + 1, 0}, 0
			at++
			continue
		}
		count, next, err := readSegment(text, at, &fields, &limits)
		column := line.column + fields[columnField]
		if err == nil && max(line.line, column) > math.MaxInt32 {
			err = errors.New("a position exceeds 32 bits")
		}
		if err != nil {
			return fmt.Errorf(`"mappings", at offset %d: %w`, at, err)
		}
		s := Segment{Line: int32(line.line), Column: int32(column), Source: None, Name: None}
		if count > sourceField {
			s.Source = int32(firstSource) + int32(fields[sourceField])
			s.SourceLine, s.SourceColumn = int32(fields[sourceLineField]), int32(fields[sourceColumnField])
		}
		if count > nameField {
			s.Name = int32(firstName) + int32(fields[nameField])
		}
		m.Segments = append(m.Segments, s)
		if at = next; at < len(text) && text[at] == ',' {
			at++
		}
	}
	return nil
}

// readSegment adds the segment at text[at] to fields. It returns how many it has, and where it ends.
func readSegment(text string, at int, fields, limits *[fieldCount]int64) (count, next int, err error) {
	for ; at < len(text) && text[at] != ',' && text[at] != ';'; count++ {
		if count == fieldCount {
			return 0, 0, errors.New("a segment has more than 5 fields")
		}
		var delta int32
		if delta, at, err = vlq.Read(text, at); err != nil {
			return 0, 0, err
		}
		if fields[count] += int64(delta); fields[count] < 0 || fields[count] > limits[count] {
			return 0, 0, fmt.Errorf("%s %d is out of range", fieldNames[count], fields[count])
		}
	}
	if count != 1 && count < nameField {
		return 0, 0, fmt.Errorf("a segment has %d fields, not 1, 4 or 5", count)
	}
	return count, at, nil
}
