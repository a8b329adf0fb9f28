// Package dedupe finds identical texts, such as the copies of one file that npm installs in several
// folders.
//
// Texts are grouped by length and by xxhash, and then compared byte for byte, so a hash collision
// never makes two different texts one.
package dedupe

import "github.com/cespare/xxhash/v2"

// Find returns, for each source, the index of the first source that is identical to it. A source
// with no earlier copy gets its own index.
func Find(sources []string) []int {
	return find(sources, xxhash.Sum64String)
}

func find(sources []string, hash func(string) uint64) []int {
	// A source whose length no other has needs no hash, and that spares nearly all the large ones.
	withLength := make(map[int]int, len(sources))
	for _, source := range sources {
		withLength[len(source)]++
	}
	first := make([]int, len(sources))
	seen := make(map[uint64]int)
	var collided map[string]int // the sources whose hash a different source had first
	for i, source := range sources {
		first[i] = i
		if withLength[len(source)] == 1 {
			continue
		}
		sum := hash(source)
		if earlier, ok := seen[sum]; !ok {
			seen[sum] = i
		} else if sources[earlier] == source {
			first[i] = earlier
		} else if earlier, ok := collided[source]; ok {
			first[i] = earlier
		} else {
			if collided == nil {
				collided = make(map[string]int)
			}
			collided[source] = i
		}
	}
	return first
}
