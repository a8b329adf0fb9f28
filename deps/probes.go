package deps

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/packflat/packflat/internal/load/resolve"
)

// failProbes has try { require.resolve('missing') } fail as a require of that module does. Outside
// Node.js require has no such method, and the code would get a TypeError in place of MODULE_NOT_FOUND.
// The method is blanked, so that all positions stay as they are.
func (w *walk) failProbes() {
	for _, m := range w.modules {
		if w.pack.Node || m.probes == nil {
			continue
		}
		patched := *m.loaded // the next walk keeps the original, and may find the module
		for _, probe := range m.probes {
			start, end := int(probe.Method.Start), int(probe.Method.End)
			err := w.lookUp(probe.Specifier, filepath.Dir(m.path))
			if errors.Is(err, resolve.ErrNotFound) && patched.source[start:end] == ".resolve" {
				patched.source = patched.source[:start] + strings.Repeat(" ", end-start) + patched.source[end:]
			}
		}
		m.loaded = &patched
	}
}

// lookUp returns the error of a specifier that neither the options nor the disk provide.
func (w *walk) lookUp(specifier, dir string) error {
	if w.external.hasName(specifier) || w.exposed[specifier] != nil || w.substitute(specifier) != "" {
		return nil
	}
	_, err := w.resolver.Resolve(specifier, dir)
	return err
}
