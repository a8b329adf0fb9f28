package flat

import (
	"errors"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

var (
	fileHeader = regexp.MustCompile(`(?m)^-- (.+) --\n`) // txtar.Parse panics on the line "-- --"
	quotedPath = regexp.MustCompile(`['"](\.\.?/[^'"\n]*)['"]`)
)

// archiveRows makes a row of each file in a txtar archive. The first is the entry, and "./a.mjs" finds a.mjs.
func archiveRows(archive string, sideEffectFree uint8) (rows []Row) {
	sources := fileHeader.Split(archive, -1)
	for i, header := range fileHeader.FindAllStringSubmatch(archive, -1) {
		name := header[1]
		if !strings.HasSuffix(name, "js") {
			continue
		}
		row := Row{ID: name, File: name, Source: sources[i+1], Deps: map[string]string{}, Entry: rows == nil}
		row.Pure = !row.Entry && sideEffectFree>>(i%8)&1 != 0
		for _, match := range quotedPath.FindAllStringSubmatch(row.Source, -1) {
			row.Deps[match[1]] = strings.TrimPrefix(match[1], "./")
		}
		rows = append(rows, row)
	}
	return rows
}

// FuzzLink checks that any graph of ES and CommonJS modules is either refused with a message, or packed
// into code that parses and declares no name twice.
func FuzzLink(f *testing.F) {
	paths, _ := filepath.Glob("../testdata/modules/*.txtar")
	if len(paths) == 0 {
		f.Fatal("no cases to start from")
	}
	for i, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			f.Fatal(err)
		}
		archive.Comment = nil
		f.Add(string(txtar.Format(archive)), uint8(i), uint8(0))
	}
	shapes := []Options{{Format: ESM}, {}, {Format: CJS}, {Format: ESM, NoShake: true}, {Standalone: "Lib"}}
	f.Fuzz(func(t *testing.T, archive string, shape, sideEffectFree uint8) {
		options := shapes[int(shape)%len(shapes)]
		result, err := Pack(archiveRows(archive, sideEffectFree), options)
		if fault, isFault := errors.AsType[*Error](err); isFault && len(fault.Messages) > 0 {
			return
		}
		if err != nil {
			t.Fatalf("an error without a message: %#v", err)
		}
		isModule := options.Format == ESM
		tree, err := new(syntax.Parser).Parse(string(result.Code), syntax.Options{ESModule: isModule})
		if err == nil {
			_, err = bind.Bind(tree, bind.Options{Module: isModule})
		}
		if err != nil {
			t.Fatalf("%+v: %v in\n%s", options, err, result.Code)
		}
	})
}
