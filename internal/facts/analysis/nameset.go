package analysis

import (
	"math/bits"

	"github.com/cespare/xxhash/v2"
)

// nameSet is a hash table that holds only the hashes of names. A collision costs a needless rename.
type nameSet []uint32

func newNameSet(size int) nameSet {
	if size == 0 {
		return nil
	}
	return make(nameSet, 2<<bits.Len(uint(size)))
}

// find returns the slot that holds name's hash, or the empty one where it belongs.
func (s nameSet) find(name string) (slot *uint32, hash uint32) {
	sum := xxhash.Sum64String(name)
	hash = uint32(sum>>32) | 1
	for i := int(uint32(sum)); ; i++ {
		if slot = &s[i&(len(s)-1)]; *slot == 0 || *slot == hash {
			return slot, hash
		}
	}
}

func (s nameSet) add(name string) {
	slot, hash := s.find(name)
	*slot = hash
}

func (s nameSet) has(name string) bool {
	if len(s) == 0 {
		return false
	}
	slot, _ := s.find(name)
	return *slot != 0
}
