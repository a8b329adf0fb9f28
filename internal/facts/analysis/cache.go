package analysis

import (
	"sync"

	"github.com/cespare/xxhash/v2"
)

// Cache keeps analyses by content. The zero Cache is ready for use, also by several goroutines.
type Cache struct {
	mutex   sync.Mutex
	entries map[cacheKey]*cacheEntry
	memos   map[memoKey]*memo
	kept    sync.Map // by a nil pointer of the value's type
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
	entry := c.entry(keyOf(source, options), source)
	entry.once.Do(func() { entry.module, entry.err = Analyze(source, options) })
	return entry.module, entry.err
}

// AnalyzeUnless is like Analyze, but first shows the text's survey to isEnough. If that is all that the
// caller wants, the facts are nil.
func (c *Cache) AnalyzeUnless(source string, options Options, isEnough func(*Survey) bool) (*Module, error) {
	key := keyOf(source, options)
	c.mutex.Lock()
	isKnown := c.entries[key] != nil
	c.mutex.Unlock()
	if isKnown {
		module, err := c.Analyze(source, options)
		if err != nil || isEnough(&module.Survey) {
			return nil, err
		}
		return module, nil
	}
	module, err := analyzeUnless(source, options, isEnough)
	if module == nil {
		return nil, err
	}
	entry := c.entry(key, source)
	entry.once.Do(func() { entry.module = module })
	return entry.module, entry.err
}

func keyOf(source string, options Options) cacheKey {
	key := cacheKey{hash: xxhash.Sum64String(source), options: options}
	if options.Defines != nil {
		key.options.Defines, key.defines = nil, options.Defines.id
	}
	return key
}

func (c *Cache) entry(key cacheKey, source string) *cacheEntry {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	entry := c.entries[key]
	if entry == nil || entry.source != source {
		if c.entries == nil {
			c.entries = map[cacheKey]*cacheEntry{}
		}
		entry = &cacheEntry{source: source}
		c.entries[key] = entry
	}
	entry.used = true
	return entry
}

type memoKey struct {
	key  any
	text string
}

type memo struct {
	used  bool
	value func() any
}

// Memo keeps the result of other work on a text, such as minifying it, for as long as analyses are
// kept. The key says which work, and has to be comparable. The nil Cache keeps nothing.
func (c *Cache) Memo(key any, text string, compute func() any) any {
	if c == nil {
		return compute()
	}
	c.mutex.Lock()
	entry := c.memos[memoKey{key, text}]
	if entry == nil {
		if c.memos == nil {
			c.memos = map[memoKey]*memo{}
		}
		entry = &memo{value: sync.OnceValue(compute)}
		c.memos[memoKey{key, text}] = entry
	}
	entry.used = true
	c.mutex.Unlock()
	return entry.value()
}

// Keep stores a value for the next build, replacing any other of its type. The nil Cache keeps nothing.
func Keep[T any](c *Cache, value *T) {
	if c != nil {
		c.kept.Store((*T)(nil), value)
	}
}

// Kept returns the value of a type that was last given to Keep, or nil.
func Kept[T any](c *Cache) *T {
	if c == nil {
		return nil
	}
	stored, _ := c.kept.Load((*T)(nil))
	value, _ := stored.(*T)
	return value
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
	for key, memo := range c.memos {
		if !memo.used {
			delete(c.memos, key)
		}
		memo.used = false
	}
}
