package discover

import (
	"errors"

	"github.com/packflat/packflat/internal/load/resolve"
)

// resolveQuestion asks where a request leads from the folder Dir.
type resolveQuestion struct {
	resolve.Request
	Dir        string
	Attributes resolve.Attributes
	Platform   string
	// Found is the file that browserify has found for a require, if any. The answer is then the one to take.
	Found string
}

// target is the answer. npm/discovery/types.d.ts describes each field.
type target struct {
	File      string `json:"file,omitempty"`
	Suffix    string `json:"suffix,omitempty"`
	Main      string `json:"main,omitempty"`
	Alias     string `json:"alias,omitempty"`
	Remote    string `json:"remote,omitempty"`
	Why       string `json:"why,omitempty"`
	IsMissing bool   `json:"isMissing,omitempty"`
}

func (s *server) resolve(q resolveQuestion) target {
	if q.IsImport && resolve.IsRemote(q.Specifier) {
		return target{Remote: resolve.RemoteWarning(q.Specifier)}
	}
	resolver := s.resolvers[q.Platform].For(q.Request)
	if q.Found != "" {
		return target{File: resolver.Usable(q.Found, q.Specifier, q.Dir)}
	}
	found, err := resolver.Find(q.Request, q.Dir)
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
		if found.Main != "" {
			t.Main, _ = s.view.Find(found.Main)
		}
	}
	return t
}
