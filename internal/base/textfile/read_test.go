package textfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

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
	if _, err := read(); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a file over the limit gives %v", err)
	}
}
