package disk

import (
	"fmt"
	"maps"
	"slices"

	"github.com/cespare/xxhash/v2"
)

// Changes returns 0 if everything that was seen through v is still the same. Otherwise it returns a
// hash of the differences, which stays the same once the changes have come to rest.
// It must not run while a build is using v.
func (v *View) Changes() uint64 {
	var sum uint64
	differs := func(path string, now any) {
		sum += xxhash.Sum64String(fmt.Sprint(path, now))>>20 + 1 // in any order, and never back to 0
	}
	for dir, f := range v.real.Range {
		fresh := folder{path: dir.(string), seen: map[string]entry{}}
		for name, was := range f.(*folder).seen {
			if now := fresh.lookUp(name); now != was {
				path := Child(fresh.path, name)
				differs(path, []any{now, stat(path)})
			}
		}
	}
	for path, c := range v.files.Range {
		if !c.(*content).current(path.(string)) {
			differs(path.(string), stat(path.(string)))
		}
	}
	return sum
}

// Seen returns each folder that v has looked into, with the names that it looked for.
// It must not run while a build is using v.
func (v *View) Seen() map[string][]string {
	seen := map[string][]string{}
	for dir, f := range v.real.Range {
		seen[dir.(string)] = slices.Collect(maps.Keys(f.(*folder).seen))
	}
	return seen
}
