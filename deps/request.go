package deps

import (
	"cmp"
	"slices"

	"github.com/packflat/packflat/internal/resolve"
	"github.com/packflat/packflat/scope"
)

// request is the first place where a module asks for a specifier in one way.
type request struct {
	specifier      string
	kind           requestKind
	offset         int
	optional       bool   // the function that is called may not be the module's require
	global         string // the global for whose sake the module was made to ask, if it was
	fromTypeScript bool
	attributes     resolve.Attributes
}

type requestKind uint8

const (
	byRequire requestKind = iota
	byImport
	byImportCall
)

func (r request) isImport() bool { return r.kind != byRequire }

// requestsOf lists a module's requests in source order.
func requestsOf(facts *scope.Module) []request {
	requests := make([]request, 0, len(facts.Requires)+len(facts.Imports))
	index := map[request]int{}
	add := func(r request) {
		key := r
		key.offset, key.optional = 0, false
		if i, seen := index[key]; !seen {
			index[key], requests = len(requests), append(requests, r)
		} else if requests[i].optional && !r.optional {
			requests[i] = r
		}
	}
	for _, call := range facts.Requires {
		add(request{specifier: call.Specifier, offset: call.Offset, optional: call.Shadowed})
	}
	for _, imported := range facts.Imports {
		r := request{specifier: imported.Specifier, kind: byImport, offset: imported.Offset, attributes: resolve.AttributesOf(imported.Attributes, imported.Type)}
		if imported.Dynamic {
			r.kind = byImportCall
		}
		add(r)
	}
	slices.SortStableFunc(requests, func(a, b request) int { return cmp.Compare(a.offset, b.offset) })
	return requests
}
