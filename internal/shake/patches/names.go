package patches

import (
	"sync"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/facts/flow"
)

// names is the union of the modules' flow.Summary.NamedKeys, and their export names.
type names struct {
	modules []*analysis.Module
	count   int

	set map[flow.KeyHash]struct{}
	// asked has the answers, by key. Most edits change the names, and few change these.
	asked sync.Map
}

func (n *names) add(module *analysis.Module) {
	n.modules, n.count = append(n.modules, module), n.count+len(module.Patches.NamedKeys)
}

// has may only be called after join, since the empty set would deny every key.
func (n *names) has(key string) bool {
	if len(key) > flow.MaxKeyLength {
		return true
	}
	_, found := n.set[flow.HashKey(key)]
	n.asked.LoadOrStore(key, found)
	return found
}

func (n *names) join() {
	n.set = make(map[flow.KeyHash]struct{}, n.count/2) // many repeat
	for _, module := range n.modules {
		for _, name := range module.Patches.NamedKeys {
			n.set[name] = struct{}{}
		}
		for _, export := range module.ES.Exports { // Object.assign(window, namespace)
			n.set[flow.HashKey(export.Name)] = struct{}{}
		}
	}
}

func (n *names) answerAs(earlier *names) bool {
	for key, found := range earlier.asked.Range {
		if n.has(key.(string)) != found {
			return false
		}
	}
	return true
}
