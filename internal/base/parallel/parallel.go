// Package parallel runs the steps of a loop on all cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Do runs tasks that do not depend on each other, and waits for all.
func Do(tasks ...func()) { Each(len(tasks), func(i int) { tasks[i]() }) }

// Each calls work for 0 to n-1, starting them in that order, and waits for all.
func Each(n int, work func(i int)) {
	var next atomic.Int64
	run := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			work(i)
		}
	}
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		workers.Go(run)
	}
	run()
	workers.Wait()
}
