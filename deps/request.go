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
	optional       bool   // the code can do without the module, or the function that it calls may not be its require
	discarded      bool   // no require of it has a use for the value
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
		key.offset, key.optional, key.discarded = 0, false, false
		i, seen := index[key]
		if !seen {
			index[key], requests = len(requests), append(requests, r)
			return
		}
		if requests[i].optional && !r.optional {
			requests[i].offset, requests[i].optional = r.offset, false
		}
		requests[i].discarded = requests[i].discarded && r.discarded
	}
	for _, call := range facts.Requires {
		add(request{specifier: call.Specifier, offset: call.Offset, optional: call.Shadowed || facts.Optional[call.Offset], discarded: facts.Discarded[call.Offset]})
	}
	for _, imported := range facts.Imports {
		r := request{specifier: imported.Specifier, kind: byImport, offset: imported.Offset, optional: imported.Optional, attributes: resolve.AttributesOf(imported.Attributes, imported.Type)}
		if imported.Dynamic {
			r.kind = byImportCall
		}
		add(r)
	}
	slices.SortStableFunc(requests, func(a, b request) int { return cmp.Compare(a.offset, b.offset) })
	return requests
}
