package patches

import (
	"math/bits"
	"sync"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/facts/flow"
)

// names is the union of the modules' flow.Summary.NamedKeys, and their export names.
type names struct {
	modules []*analysis.Module
	count   int

	set hashSet
	// asked has the answers, by key. Most edits change the names, and few change these.
	asked sync.Map
}

func (n *names) add(module *analysis.Module) {
	n.modules, n.count = append(n.modules, module), n.count+len(module.Patches.NamedKeys)+len(module.ES.Exports)
}

// has may only be called after join.
func (n *names) has(key string) bool {
	if len(key) > flow.MaxKeyLength {
		return true
	}
	found := *n.set.slotOf(flow.HashKey(key)) != 0
	n.asked.LoadOrStore(key, found)
	return found
}

func (n *names) join() {
	n.set = make(hashSet, 1<<bits.Len(uint(n.count+n.count/4)))
	for _, module := range n.modules {
		for _, name := range module.Patches.NamedKeys {
			n.set.add(name)
		}
		for _, export := range module.ES.Exports { // Object.assign(window, namespace)
			n.set.add(flow.HashKey(export.Name))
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

// hashSet has open addressing, since a map would take five times as long to fill. Its length is a power of two,
// and more than it is to hold. A free slot is zero, so that hash counts as the next.
type hashSet []flow.KeyHash

func (s hashSet) add(hash flow.KeyHash) { *s.slotOf(hash) = max(hash, 1) }

// slotOf returns the slot that has a hash, or the free one where it belongs.
func (s hashSet) slotOf(hash flow.KeyHash) *flow.KeyHash {
	hash = max(hash, 1)
	for i := uint(hash); ; i++ {
		if slot := &s[i&uint(len(s)-1)]; *slot == 0 || *slot == hash {
			return slot
		}
	}
}
