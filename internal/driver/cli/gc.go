package cli

import (
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"unsafe"
)

// firstCollection is the heap size up to which a single run collects no garbage.
const firstCollection = 160 << 20

// applyMemoryLimit has the collector work harder as the process nears a cap on its memory, where it would
// otherwise let the heap double and be killed. GOMEMLIMIT in the environment takes the place of this.
func applyMemoryLimit() {
	if room := memoryRoom(); room != noCap && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(room / 4 * 3) // the rest is for gaps in the heap, and for other processes
	}
}

// noCap is the memory limit of a runtime that has none.
const noCap = math.MaxInt64

// tuneForOneRun suits the memory manager to a process that packs once and exits. Most of what it
// allocates stays in use to the end, so collecting early is wasted, and taking memory from the system
// a small page at a time costs as much as parsing does. size is that of the input, or 0 if it is not
// known. GOGC in the environment turns this off.
func tuneForOneRun(size int) {
	if os.Getenv("GOGC") != "" {
		return
	}
	heap, largePages := planHeap(int64(size), spareMemory(), debug.SetMemoryLimit(-1))
	if largePages {
		reserveLargePages(int(heap))
	}
	// The runtime starts its first collection at 4 MB times this percentage.
	debug.SetGCPercent(int(max(heap/(4<<20), 1)) * 100)
	runtime.AddCleanup(new(unsafe.Pointer), func(percent int) { debug.SetGCPercent(percent) }, 100)
}

// planHeap returns the heap size at which to collect first, and whether to reserve that much at once.
// spare is what the machine can do without, and limit is the runtime's memory limit.
func planHeap(size, spare, limit int64) (heap int64, largePages bool) {
	heap = spare // only what is used is ever touched
	if size > 0 {
		heap = min(16*size, spare)
	}
	heap = max(heap, firstCollection)
	// Under a cap even untouched memory counts, and the runtime asks for more than the block itself.
	affordable := limit / 4
	return min(heap, affordable), (size == 0 || size > 256<<10) && affordable >= firstCollection
}

// tuneForRebuilds suits the memory manager to a watcher, which collects between builds.
func tuneForRebuilds() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200) // a rebuild allocates about as much as is kept between builds
	}
}

// collectBetweenBuilds collects now, while nobody waits, if the next build might have to otherwise.
// After a small edit there is little garbage, and a collection would cost as much as the rebuild.
func collectBetweenBuilds() {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(heap)
	if kept, now := heap[0].Value.Uint64(), heap[1].Value.Uint64(); now > kept+kept/2 {
		runtime.GC()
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
