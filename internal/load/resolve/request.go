package resolve

import (
	"sync"
)

// Request is a specifier, and the way in which a module asks for it.
type Request struct {
	Specifier string
	IsImport  bool
	IsSheet   bool    // it is an @import
	Discarded bool    // it is a require whose value is not used
	Project   Project // of the file that asks, if that is TypeScript
}

// For returns the resolver that has the rules for a request.
func (r *Resolver) For(request Request) *Resolver {
	if request.IsSheet {
		return r.forSheets()
	}
	if request.IsImport {
		r = r.ForImports()
	}
	if request.Discarded && !IsPath(request.Specifier) {
		forEffects := *r
		forEffects.forEffects, r = true, &forEffects
	}
	if request.Project != nil {
		r = r.forTypeScript(request)
	}
	return r
}

// answers has what the modules of one folder have asked for. Neighbours mostly import the same things.
type answers struct {
	mu    sync.Mutex
	known map[Request]answer
}

type answer struct {
	Imported
	err error
}

// Find returns where a request of a module in dir leads. Its errors are those of Resolve.
// It may only be called on a resolver that New has returned.
func (r *Resolver) Find(request Request, dir string) (Imported, error) {
	in := cached(&r.answers, dir, func() *answers { return &answers{known: map[Request]answer{}} })
	in.mu.Lock()
	found, isKnown := in.known[request]
	in.mu.Unlock()
	if !isKnown {
		found.Imported, found.err = r.find(request, dir)
		in.mu.Lock()
		in.known[request] = found
		in.mu.Unlock()
	}
	return found.Imported, found.err
}

func (r *Resolver) find(request Request, dir string) (Imported, error) {
	if request.IsImport {
		return r.For(request).Import(request.Specifier, dir)
	}
	file, err := r.For(request).Resolve(request.Specifier, dir)
	return Imported{File: file}, err
}
