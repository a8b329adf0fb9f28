package deps

import (
	"errors"
	"strings"

	"github.com/packflat/packflat/internal/load/resolve"
)

// failMissingResolveCalls has try { require.resolve('missing') } fail as a require of that module does.
// Outside Node.js require has no such method, and the code would get a TypeError in place of
// MODULE_NOT_FOUND. The method is blanked, so that all positions stay as they are.
func failMissingResolveCalls(m *module, r *resolver) {
	if r.pack.Node || m.resolveCalls == nil {
		return
	}
	patched := *m.compiled // the next walk keeps the original, and may find the module
	for _, call := range m.resolveCalls {
		if r.external.hasName(call.Specifier) || r.isExposed(call.Specifier) || r.aliasOf(call.Specifier) != "" {
			continue
		}
		start, end := int(call.Method.Start), int(call.Method.End)
		_, err := r.files.Resolve(call.Specifier, m.dir())
		if errors.Is(err, resolve.ErrNotFound) && patched.source[start:end] == ".resolve" {
			patched.source = patched.source[:start] + strings.Repeat(" ", end-start) + patched.source[end:]
		}
	}
	m.compiled = &patched
}
