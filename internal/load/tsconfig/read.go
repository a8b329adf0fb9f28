package tsconfig

import (
	"cmp"
	"encoding/json"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/js"

	"github.com/packflat/packflat/internal/base/diag"
	"github.com/packflat/packflat/internal/base/jsoncheck"
	"github.com/packflat/packflat/internal/base/textfile"
	"github.com/packflat/packflat/internal/load/disk"
)

// reader merges one config with those that it extends.
type reader struct {
	*Finder
	configDir      string
	options, lists map[string]setting // "compilerOptions", and "files", "include" and "exclude"
	open           []string           // the files that are being merged
	merged         int
	fault          *diag.Message
	warnings       []diag.Message
}

// setting is a value with the folder of the file that has set it, from which its paths lead.
type setting struct {
	value json.RawMessage
	dir   string
}

// mostFiles bounds the work for configs that each extend the next one twice.
const mostFiles = 100

// merge adds a file's settings over those of its bases, and returns its own fields.
func (r *reader) merge(path string) (fields map[string]json.RawMessage) {
	text, fields := r.parse(path)
	r.open, r.merged = append(r.open, path), r.merged+1
	dir, _ := disk.Split(path)
	for _, name := range stringsOf(fields["extends"]) {
		about := func(problem string) diag.Message {
			return diag.At(path, text, strings.Index(text, strconv.Quote(name)), problem)
		}
		switch base := r.findBase(name, dir); {
		case base == "":
			r.warnings = append(r.warnings, about("cannot find "+strconv.Quote(name)+", so its settings are not used"))
		case slices.Contains(r.open, base):
			r.fail(about(`"extends" leads back to this file`))
		case r.merged >= mostFiles:
			r.fail(about(`"extends" leads to too many files`))
		default:
			r.merge(base)
		}
	}
	r.open = r.open[:len(r.open)-1]
	var options map[string]json.RawMessage
	_ = json.Unmarshal(fields["compilerOptions"], &options) // what is no object sets nothing
	for name, value := range options {
		if r.options[name] = (setting{value, dir}); string(value) == "null" {
			delete(r.options, name)
		}
	}
	for _, name := range []string{"files", "include", "exclude"} {
		if value, ok := fields[name]; ok {
			r.lists[name] = setting{value, dir}
		}
	}
	return fields
}

func (r *reader) fail(fault diag.Message) { r.fault = cmp.Or(r.fault, &fault) }

func (r *reader) parse(path string) (text string, fields map[string]json.RawMessage) {
	data, err := r.view.ReadFile(path)
	if err != nil {
		r.fail(diag.Message{File: path, Text: "cannot read the file: " + err.Error()})
		return "", nil
	}
	text = plainJSON(textfile.Decode(data))
	if strings.TrimSpace(text) == "" {
		return text, nil
	}
	if fault := jsoncheck.Fault(path, text); fault != nil {
		r.fail(*fault)
	} else if json.Unmarshal([]byte(text), &fields) != nil {
		r.fail(diag.At(path, text, 0, "the file must hold an object"))
	}
	return text, fields
}

// plainJSON puts spaces in the place of comments and trailing commas, so that no offset changes.
func plainJSON(text string) string {
	plain, lexer := []byte(text), js.NewLexer(parse.NewInputString(text))
	const noComma = -1
	for at, comma := 0, noComma; ; {
		kind, token := lexer.Next()
		switch kind {
		case js.ErrorToken: // the end, or a fault that the JSON parser will name
			return string(plain)
		case js.WhitespaceToken, js.LineTerminatorToken, js.CommentToken, js.CommentLineTerminatorToken:
			for i, c := range token {
				if c != '\n' && c != '\r' {
					plain[at+i] = ' '
				}
			}
		case js.CommaToken:
			comma = at
		case js.CloseBraceToken, js.CloseBracketToken:
			if comma != noComma {
				plain[comma] = ' '
			}
			fallthrough
		default:
			comma = noComma
		}
		at += len(token)
	}
}

// findBase returns the file that a value of "extends" names, or "".
func (r *reader) findBase(name, dir string) string {
	name = strings.ReplaceAll(name, `\`, "/")
	starts := []string{disk.Abs(dir, name)}
	if isPackage := !strings.HasPrefix(name, ".") && !filepath.IsAbs(name); isPackage {
		if file := r.findPackage(name, dir); strings.HasSuffix(file, ".json") {
			return r.real(file)
		}
		starts = nil
		for last := ""; dir != last; last, dir = dir, filepath.Dir(dir) {
			starts = append(starts, filepath.Join(dir, "node_modules", name))
		}
	}
	for _, start := range starts {
		var manifest struct{ Tsconfig string }
		data, _ := r.view.ReadFile(disk.Child(start, "package.json"))
		_ = json.Unmarshal(data, &manifest) // without one, the usual name serves
		for _, file := range []string{start, start + ".json", disk.Abs(start, cmp.Or(manifest.Tsconfig, "tsconfig.json"))} {
			if r.view.Is(file, disk.File) {
				return r.real(file)
			}
		}
	}
	return ""
}

func (r *reader) real(file string) string {
	file, _ = r.view.Find(file)
	return file
}

// stringsOf returns a string, or the strings of a list.
func stringsOf(value json.RawMessage) (list []string) {
	var one string
	if json.Unmarshal(value, &one) == nil {
		list = []string{one}
	} else {
		_ = json.Unmarshal(value, &list) // any other item becomes ""
	}
	return slices.DeleteFunc(list, func(item string) bool { return item == "" })
}

// paths returns a setting's strings as absolute paths.
func (r *reader) paths(s setting) []string {
	list := stringsOf(s.value)
	for i, path := range list {
		list[i] = disk.Abs(s.dir, strings.Replace(strings.ReplaceAll(path, `\`, "/"), "${configDir}", r.configDir, 1))
	}
	return list
}
