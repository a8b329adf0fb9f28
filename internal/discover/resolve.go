package discover

import (
	"errors"

	"github.com/packflat/packflat/internal/resolve"
)

// resolveQuestion asks where a request leads from the folder Dir.
type resolveQuestion struct {
	Specifier, Dir string
	IsImport       bool
	Attributes     resolve.Attributes
	Platform       platform
	Found          string // by browserify, if it has found a file
}

// target is the answer. npm/discovery/types.d.ts describes each field.
type target struct {
	File       string `json:"file,omitempty"`
	Suffix     string `json:"suffix,omitempty"`
	Main       string `json:"main,omitempty"`
	Alias      string `json:"alias,omitempty"`
	Remote     bool   `json:"remote,omitempty"`
	Why        string `json:"why,omitempty"`
	IsMissing  bool   `json:"isMissing,omitempty"`
	ReplacesES bool   `json:"replacesES,omitempty"`
}

func (s *server) resolve(q resolveQuestion) target {
	if q.IsImport && resolve.IsRemote(q.Specifier) {
		return target{Remote: true}
	}
	resolver := s.resolvers[q.Platform]
	var found resolve.Imported
	var err error
	if q.IsImport {
		resolver = resolver.ForImports()
		found, err = resolver.Import(q.Specifier, q.Dir)
	} else {
		found.File, err = resolver.Resolve(q.Specifier, q.Dir)
	}
	t := target{Alias: resolver.ImportedPackage(q.Specifier, q.Dir), IsMissing: errors.Is(err, resolve.ErrNotFound)}
	if err == nil {
		err = q.Attributes.Check(found.File)
	}
	_, isBuiltin := resolve.Builtin(found.File) // browserify has a file of its own for each
	switch {
	case err == resolve.ErrNotFound:
	case err != nil:
		t.Why = err.Error()
	case !isBuiltin:
		t.File, t.Suffix = found.File, found.Suffix
		t.ReplacesES = q.Found != "" && q.Found != found.File && resolver.IsESModule(q.Found)
		if found.Main != "" {
			t.Main, _ = s.view.Find(found.Main)
		}
	}
	return t
}
