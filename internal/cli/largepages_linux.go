package cli

import (
	"runtime"
	"runtime/debug"
	"syscall"
)

// reserveLargePages has the next size bytes of the heap backed by huge pages, where the system gives
// them on request. The block is never touched, and is free again for the allocator on return.
func reserveLargePages(size int) {
	debug.SetGCPercent(-1)
	if syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) == nil {
		runtime.GC()
	}
}

// spareMemory returns how much address space a run can reserve without risk of being refused.
func spareMemory() int {
	var system syscall.Sysinfo_t
	var limit syscall.Rlimit
	if syscall.Sysinfo(&system) != nil || syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil {
		return 0
	}
	return int(min(1200<<20, uint64(system.Totalram)*uint64(system.Unit)/8, limit.Cur/8))
}
