package deps

import (
	"sync"

	"github.com/packflat/packflat/internal/load/resolve"
)

// A package's dependency closure is itself and all that it depends on. Its files may stay unread only if the
// whole closure says "sideEffects": false, since none of them can then lead to a file with an effect.

// packageGraph is the graph of the packages that have been asked about, and of their dependencies.
type packageGraph struct {
	mu    sync.Mutex
	nodes map[*resolve.Package]*packageNode
}

// packageNode is a package in that graph.
type packageNode struct {
	dependencies, dependents []*packageNode
	isInstalled              bool
	isEager                  bool // all its imports are followed, and so are those of its dependents
}

// nodeOf returns the node that a package is part of, or nil if its files cannot stay unread.
func (z *lazyImports) nodeOf(p *resolve.Package) *packageNode {
	if p = z.resolver.files.SideEffectsOwner(p); p == nil {
		return nil
	}
	z.packages.mu.Lock()
	defer z.packages.mu.Unlock()
	if n := z.packages.add(z.resolver.files, p); !n.isEager {
		return n
	}
	return nil
}

func (g *packageGraph) add(resolver *resolve.Resolver, p *resolve.Package) *packageNode {
	if n := g.nodes[p]; n != nil {
		return n
	}
	dependencies, isSideEffectFree := resolver.SideEffectFreeDependencies(p)
	n := &packageNode{isInstalled: isInstalled(p.Dir), isEager: !isSideEffectFree}
	g.nodes[p] = n
	for i := 0; i < len(dependencies) && !n.isEager; i++ {
		other := g.add(resolver, dependencies[i])
		n.dependencies, other.dependents = append(n.dependencies, other), append(other.dependents, n)
		if other.isEager {
			n.makeEager()
		}
	}
	return n
}

// makeEager may only be called under the lock, or while no worker runs.
func (n *packageNode) makeEager() {
	if n.isEager {
		return
	}
	n.isEager = true
	for _, dependent := range n.dependents {
		dependent.makeEager()
	}
}

// closure returns n and all that it depends on.
func (n *packageNode) closure() map[*packageNode]bool {
	closure := map[*packageNode]bool{}
	for pending := []*packageNode{n}; len(pending) > 0; pending = pending[1:] {
		if next := pending[0]; !closure[next] {
			closure[next], pending = true, append(pending, next.dependencies...)
		}
	}
	return closure
}

// skipsIn reports whether files of a package may stay unread. Only an installed package counts, so that
// a mistake in the project's own files is reported even if nothing uses them yet.
func (z *lazyImports) skipsIn(p *resolve.Package) bool {
	n := z.nodeOf(p)
	return n != nil && n.isInstalled
}
