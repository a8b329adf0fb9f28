// Package filenames names the files of an output folder.
//
// A [Pattern] such as "[dir]/[name]-[hash]" is filled from a module's path (source.go) and the hash of a file's
// content. [Taken] keeps any two files apart (taken.go), and url.go says how one file names another.
// All paths are relative to the output folder, and have slashes.
package filenames

import (
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"
)

// Pattern is a path with placeholders, and its extension.
type Pattern struct{ text, extension string }

// Fields are the values of [dir] and [name].
type Fields struct{ Dir, Name string }

var (
	placeholder = regexp.MustCompile(`\[[^\[\]/]*\]`)
	drive       = regexp.MustCompile(`^[A-Za-z]:`)
	known       = []string{"[dir]", "[name]", "[hash]", "[ext]"}
)

// IsExtension reports whether text can end the name of a file.
func IsExtension(text string) bool {
	return strings.HasPrefix(text, ".") && !strings.HasSuffix(text, ".") && !strings.ContainsAny(text, "/\\\x00")
}

// Parse checks a pattern. Its error continues a sentence that starts with the pattern.
func Parse(text, extension string) (Pattern, error) {
	text = strings.ReplaceAll(text, `\`, "/")
	for _, word := range placeholder.FindAllString(text, -1) {
		if !slices.Contains(known, word) {
			return Pattern{}, errors.New("has the unknown placeholder " + word + ": use [dir], [name], [hash] or [ext]")
		}
	}
	segments := strings.Split(strings.ReplaceAll(text, "[dir]", ""), "/") // [dir] may be empty
	switch last := segments[len(segments)-1]; {
	case path.IsAbs(text) || drive.MatchString(text):
		return Pattern{}, errors.New("is absolute, and has to be relative to the output folder")
	case slices.Contains(segments, ".."):
		return Pattern{}, errors.New(`has "..", which could lead out of the output folder`)
	case last == "" || last == ".":
		return Pattern{}, errors.New("names a folder, and has to end in the name of a file, such as [name]")
	}
	return Pattern{text, extension}, nil
}

// WithExtension returns the same pattern for another kind of file.
func (p Pattern) WithExtension(extension string) Pattern { return Pattern{p.text, extension} }

// Path returns what the pattern gives for a file, whether or not that is taken.
func (p Pattern) Path(fields Fields, hash Hash) string { return p.fill(fields, hash.spell(0), "") }

// HasHash reports whether a file's path depends on its content.
func (p Pattern) HasHash() bool { return strings.Contains(p.text, "[hash]") }

// Folder returns a stand-in for the folder of a file whose hash is not known yet. A relative path from
// there to another file is also right from the real one.
func (p Pattern) Folder(fields Fields) string { return path.Dir(p.fill(fields, "[hash]", "")) }

// Top returns the path from a file to the top of the folder: "" or "../" and so on.
func (p Pattern) Top(fields Fields) string {
	return strings.Repeat("../", strings.Count(p.Glob(fields), "/"))
}

// Glob returns the path of a file with a "*" for each character of its hash.
func (p Pattern) Glob(fields Fields) string { return p.fill(fields, "********", "") }

// fill puts the suffix before the extension.
func (p Pattern) fill(fields Fields, hash, suffix string) string {
	values := [...]string{fields.Dir, fields.Name, hash, strings.TrimPrefix(p.extension, ".")} // as in known
	filled := []byte{'/'}
	for rest := p.text; rest != ""; {
		i := slices.IndexFunc(known, func(word string) bool { return strings.HasPrefix(rest, word) })
		if i < 0 {
			filled, rest = append(filled, rest[0]), rest[1:]
		} else {
			filled, rest = append(filled, values[i]...), rest[len(known[i]):]
		}
	}
	return path.Clean(string(filled) + suffix + p.extension)[1:]
}
