package cli

import (
	"runtime/debug"
	"syscall"
)

// reserveLargePages has the next size bytes of the heap backed by huge pages, where the system gives
// them on request. The block is never touched, and is free again for the allocator on return.
func reserveLargePages(size int) {
	debug.SetGCPercent(-1)
	if syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) == nil {
		debug.FreeOSMemory() // after a mere collection, the allocator would clear each page once more
	}
}
