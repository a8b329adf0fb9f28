package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"unsafe"
)

// firstCollection is the heap size up to which a single run collects no garbage.
const firstCollection = 160 << 20

// tuneForOneRun suits the memory manager to a process that packs once and exits. Most of what it
// allocates stays in use to the end, so collecting early is wasted, and taking memory from the system
// a small page at a time costs as much as parsing does. size is that of the input, or 0 if it is not
// known. GOGC in the environment turns this off.
func tuneForOneRun(size int) {
	if os.Getenv("GOGC") != "" {
		return
	}
	heap := max(firstCollection, min(12*size, spareMemory()))
	if size == 0 {
		heap = max(heap, spareMemory()) // only what is used is ever touched
	}
	if size == 0 || size > 256<<10 {
		reserveLargePages(heap)
	}
	// The runtime starts its first collection at 4 MB times this percentage.
	debug.SetGCPercent(heap / (4 << 20) * 100)
	runtime.AddCleanup(new(unsafe.Pointer), func(percent int) { debug.SetGCPercent(percent) }, 100)
}

// tuneForRebuilds suits the memory manager to a watcher, which collects between builds.
func tuneForRebuilds() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200) // a rebuild allocates about as much as is kept between builds
	}
}

// inputSize returns the size of the file that a command reads, or 0 if that cannot be told.
func inputSize(args []string) int {
	if len(args) == 1 {
		if info, err := os.Stat(args[0]); err == nil {
			return int(min(info.Size(), 128<<20))
		}
	}
	return 0
}
