package analysis

import (
	"sync"

	"github.com/cespare/xxhash/v2"
)

// Cache keeps analyses by content. The zero Cache is ready for use, also by several goroutines.
type Cache struct {
	mutex   sync.Mutex
	entries map[cacheKey]*cacheEntry
}

type cacheKey struct {
	hash    uint64
	options Options // without the pointer
	defines string
}

type cacheEntry struct {
	source string
	used   bool
	once   sync.Once
	module *Module
	err    error
}

// Analyze is like the function Analyze, but analyses each text once. The nil Cache keeps nothing.
func (c *Cache) Analyze(source string, options Options) (*Module, error) {
	if c == nil {
		return Analyze(source, options)
	}
	key := cacheKey{hash: xxhash.Sum64String(source), options: options}
	if options.Defines != nil {
		key.options.Defines, key.defines = nil, options.Defines.id
	}
	c.mutex.Lock()
	entry := c.entries[key]
	if entry == nil || entry.source != source {
		if c.entries == nil {
			c.entries = map[cacheKey]*cacheEntry{}
		}
		entry = &cacheEntry{source: source}
		c.entries[key] = entry
	}
	entry.used = true
	c.mutex.Unlock()
	entry.once.Do(func() { entry.module, entry.err = Analyze(source, options) })
	return entry.module, entry.err
}

// Sweep drops the analyses that were not used since the last Sweep.
func (c *Cache) Sweep() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for key, entry := range c.entries {
		if !entry.used {
			delete(c.entries, key)
		}
		entry.used = false
	}
}
