// Package golden tests a printed form against the copy that is kept beside its input.
//
// A case is a txtar archive: a comment that says what it shows, the input files, and a last file
// named "want". A line of the comment such as "format: esm" is a setting. Run the tests with
// UPDATE_GOLDEN=1 to rewrite each "want", and read the difference before you commit it.
package golden

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/txtar"
)

const wantFile = "want"

// File is one input of a case.
type File struct{ Name, Text string }

// Case is an archive without its "want".
type Case struct {
	Comment string
	Files   []File // in the order of the archive
}

// Setting returns what follows "key:" on a line of the comment, or "" if no line starts so.
func (c Case) Setting(key string) string {
	for line := range strings.Lines(c.Comment) {
		if value, found := strings.CutPrefix(line, key+":"); found {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

// Run checks, in a subtest for each archive that matches the pattern, that printed gives its "want".
func Run(t *testing.T, pattern string, printed func(t *testing.T, c Case) string) {
	t.Helper()
	paths, err := filepath.Glob(pattern)
	if err != nil || len(paths) == 0 {
		t.Fatalf("no archive matches %s (error: %v)", pattern, err)
	}
	for _, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) { check(t, path, printed) })
	}
}

func check(t *testing.T, path string, printed func(*testing.T, Case) string) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	c := Case{Comment: string(archive.Comment)}
	var inputs []txtar.File
	var want string
	for _, file := range archive.Files {
		if file.Name == wantFile {
			want = string(file.Data)
			continue
		}
		inputs = append(inputs, file)
		c.Files = append(c.Files, File{file.Name, string(file.Data)})
	}
	got := printed(t, c)
	if got != "" && !strings.HasSuffix(got, "\n") {
		got += "\n" // as every file of an archive does
	}
	if got == want {
		return
	}
	if os.Getenv("UPDATE_GOLDEN") == "" {
		t.Fatalf("%s differs; UPDATE_GOLDEN=1 rewrites it\n%s", path, diff.Diff("want", []byte(want), "got", []byte(got)))
	}
	archive.Files = append(inputs, txtar.File{Name: wantFile, Data: []byte(got)})
	if err := os.WriteFile(path, txtar.Format(archive), 0o644); err != nil {
		t.Fatal(err)
	}
}
