package input

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestLooksLikeJSON(t *testing.T) {
	for want, texts := range map[bool][]string{
		true:  {`[`, "\n[\n]", `[ {"id":1,"sou`, `{`, `{}`, `{ "id"`, `{'id':1}`, `["a"]`, `[1, 2]`},
		false: {`(function(){})()`, `require=1`, `// rows`, `"use strict"`, `{ let a }`, `[1, 2].map(f)`, `#!/bin/sh`},
	} {
		for _, text := range texts {
			if looksLikeJSON([]byte(text)) != want {
				t.Errorf("looksLikeJSON(%q) is not %v", text, want)
			}
		}
	}
}

func TestReadAll(t *testing.T) {
	path := filepath.Join(t.TempDir(), "input")
	read := func() (string, error) {
		file, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		data, err := ReadAll(file)
		return string(data), errors.Join(err, file.Close())
	}
	for _, text := range []string{"", strings.Repeat("rows", 5000)} {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if got, err := read(); err != nil || got != text {
			t.Errorf("read %d of %d bytes: %v", len(got), len(text), err)
		}
	}
	if err := os.Truncate(path, MaxSize+1); err != nil { // a sparse file, which takes no space
		t.Fatal(err)
	}
	if _, err := read(); !errors.Is(err, errTooLarge) {
		t.Errorf("a file over the limit gives %v", err)
	}
}
