package deps

import (
	"path/filepath"
	"strings"
	"sync"

	"github.com/packflat/packflat/internal/load/resolve"
)

// A package's family is itself and all that it depends on. Its files may stay unread only if the whole
// family says "sideEffects": false, since none of them can then lead to a file with an effect.

// families is the graph of the packages that have been asked about, and of their dependencies.
type families struct {
	mu      sync.Mutex
	members map[*resolve.Package]*member
}

// member is a package in that graph.
type member struct {
	dependencies, dependents []*member
	isInstalled              bool
	isReadInFull             bool // and so are its dependents
}

// memberOf returns the member that a package is part of, or nil if its files cannot stay unread.
func (w *walk) memberOf(p *resolve.Package) *member {
	if p = w.resolver.Promiser(p); p == nil {
		return nil
	}
	w.families.mu.Lock()
	defer w.families.mu.Unlock()
	if m := w.families.add(w.resolver, p); !m.isReadInFull {
		return m
	}
	return nil
}

func (f *families) add(resolver *resolve.Resolver, p *resolve.Package) *member {
	if m := f.members[p]; m != nil {
		return m
	}
	dependencies, isPure := resolver.PureDependencies(p)
	m := &member{isInstalled: strings.Contains(filepath.ToSlash(p.Dir), "/node_modules/"), isReadInFull: !isPure}
	f.members[p] = m
	for i := 0; i < len(dependencies) && !m.isReadInFull; i++ {
		other := f.add(resolver, dependencies[i])
		m.dependencies, other.dependents = append(m.dependencies, other), append(other.dependents, m)
		if other.isReadInFull {
			m.readInFull()
		}
	}
	return m
}

// readInFull may only be called under the lock, or while no worker runs.
func (m *member) readInFull() {
	if m.isReadInFull {
		return
	}
	m.isReadInFull = true
	for _, dependent := range m.dependents {
		dependent.readInFull()
	}
}

// family returns m and all that it depends on.
func (m *member) family() map[*member]bool {
	family := map[*member]bool{}
	for pending := []*member{m}; len(pending) > 0; pending = pending[1:] {
		if next := pending[0]; !family[next] {
			family[next], pending = true, append(pending, next.dependencies...)
		}
	}
	return family
}

// skipsIn reports whether files of a package may stay unread. Only an installed package counts, so that
// a mistake in the project's own files is reported even if nothing uses them yet.
func (w *walk) skipsIn(p *resolve.Package) bool {
	m := w.memberOf(p)
	return m != nil && m.isInstalled
}
