package cli

import (
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
)

// reserveLargePages has the next size bytes of the heap backed by huge pages, where the system gives
// them on request. The block is never touched, and is free again for the allocator on return.
// Another core has the system clear the first expected bytes of it while the input is being read.
func reserveLargePages(size, expected int) {
	debug.SetGCPercent(-1)
	block := make([]byte, size)
	if syscall.Madvise(block, syscall.MADV_HUGEPAGE) != nil {
		return
	}
	start := uintptr(unsafe.Pointer(unsafe.SliceData(block)))
	runtime.GC()
	go func() {
		const populateWrite, step = 23, 2 << 20 // MADV_POPULATE_WRITE changes no byte
		for at := 0; at < expected; at += step {
			if _, _, errno := syscall.Syscall(syscall.SYS_MADVISE, start+uintptr(at), step, populateWrite); errno != 0 {
				return
			}
		}
	}()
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
