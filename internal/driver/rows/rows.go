// Package rows reads module-deps rows: what "browserify --deps", browserify's pack stage and
// browser-unpack print.
//
// The input is a JSON array of rows, or rows one after another as in JSON lines. Reading takes two
// passes. The first checks the JSON and finds the fields, and changes nothing, so that an error can
// quote the input. The second unescapes the sources in parallel, in place: the rows' strings are
// views of the input, and nothing is copied.
//
// No JSON library does this job. On 8.4 MB of real rows, encoding/json and segmentio/encoding took
// over four times the CPU time of this reader, go-json-experiment 2.5 times, and goccy/go-json 1.3
// times, all on one core. They allocated 15 to 25 MB against 2 MB. And they refuse a lone surrogate
// such as "\ud800", or turn it into U+FFFD, which changes what a program does.
//
// The package also writes rows, and sorts them as deps-sort does.
package rows

import (
	"strconv"

	"github.com/packflat/packflat/flat"
	"github.com/packflat/packflat/internal/base/parallel"
)

// Read returns the rows in text, which is UTF-8 from the file called name. The rows take text over, so
// the caller must not use it again, unless there is an error. An error is a *flat.Error.
func Read(name string, text []byte) ([]flat.Row, error) {
	rows, err := decode(name, text)
	if err != nil {
		return nil, err
	}
	finishSources(rows)
	linkExposed(rows)
	return rows, nil
}

// decode returns the rows just as text spells them.
func decode(name string, text []byte) ([]flat.Row, error) {
	s := &scanner{name: name, text: text}
	var rows []flat.Row
	var sources [][]byte
	s.eachRow(func() {
		row, source := s.readRow()
		rows, sources = append(rows, row), append(sources, source)
	})
	if s.err != nil {
		return nil, s.err
	}

	parallel.Each(len(rows), func(i int) { rows[i].Source = view(unescape(sources[i])) })
	return rows, nil
}

// readRow reads the object that starts here. It returns the source apart, still escaped.
func (s *scanner) readRow() (row flat.Row, source []byte) {
	start := s.pos
	hasSource, exposeID := false, false
	s.eachField(func(key string) {
		switch key {
		case "id":
			row.ID = s.readName(`"id"`)
			s.rowID = row.ID
		case "source":
			if hasSource = s.next() == kindString; hasSource {
				source = s.rawString()
			} else {
				s.wrongType(`"source"`, "a string")
			}
		case "deps":
			row.Deps = s.readDeps(`"deps"`)
		case "imports":
			row.Imports = s.readDeps(`"imports"`)
		case "type":
			row.Type = s.readType()
		case "pure":
			row.Pure = s.readFlag(`"pure"`)
		case "entry":
			row.Entry = s.readFlag(`"entry"`)
		case "order":
			row.Order = s.readOrder()
		case "expose":
			if exposeID = s.next() == kindTrue; exposeID {
				s.skip()
			} else {
				row.Expose = s.readName(`"expose"`)
			}
		case "file":
			row.File = s.readName(`"file"`)
		case "sourceFile":
			row.SourceFile = s.readName(`"sourceFile"`)
		case "nomap":
			row.NoMap = s.readFlag(`"nomap"`)
		default:
			s.skip()
		}
	})
	if row.ID == "" {
		row.ID = row.File
	}
	if exposeID {
		row.Expose = row.ID
	}
	if row.ID == "" {
		s.fail(start, `there is no "id"; rows are what "browserify --deps" prints`)
	} else if !hasSource {
		s.fail(start, `there is no "source"`)
	}
	return row, source
}

// optionalName reads a string or a number, or null or false as "". It leaves any other value unread.
func (s *scanner) optionalName() (name string, ok bool) {
	switch s.next() {
	case kindString:
		return s.string(), true
	case kindNumber:
		return s.number(), true
	case kindNull, kindFalse:
		s.skip()
		return "", true
	}
	return "", false
}

func (s *scanner) readName(field string) string {
	name, ok := s.optionalName()
	if !ok {
		s.wrongType(field, "a string or a number")
	}
	return name
}

func (s *scanner) readDeps(field string) (deps map[string]string) {
	switch s.next() {
	case kindObject:
		s.eachField(func(specifier string) {
			id, ok := s.optionalName()
			if !ok {
				s.wrongType("the dependency "+strconv.Quote(specifier), "an id, false or null")
			}
			if deps == nil {
				deps = make(map[string]string)
			}
			deps[specifier] = id
		})
	case kindNull, kindFalse:
		s.skip()
	default:
		s.wrongType(field, "an object")
	}
	return deps
}

// readType passes over any value but the two types, since other tools put fields of their own on rows.
func (s *scanner) readType() flat.SourceType {
	if s.next() != kindString {
		s.skip()
		return flat.Detect
	}
	if spelled := flat.SourceType(s.string()); spelled == flat.ESModule || spelled == flat.CommonJS {
		return spelled
	}
	return flat.Detect
}

func (s *scanner) readFlag(field string) bool {
	switch k := s.next(); k {
	case kindTrue, kindFalse, kindNull:
		s.skip()
		return k == kindTrue
	case kindNumber:
		return s.number() != "0"
	}
	s.wrongType(field, "true or false")
	return false
}

func (s *scanner) readOrder() *int {
	s.peek()
	start := s.pos
	text := s.readName(`"order"`)
	if text == "" {
		return nil
	}
	order, err := strconv.Atoi(text)
	if err != nil || order < 0 {
		s.fail(start, `"order" must be a whole number from 0 up, not %.40q`, text)
	}
	return &order
}
