package cli

import (
	"os"
	"runtime/debug"
)

// tuneForOneRun makes the garbage collector run less often. It suits a process that packs once and
// exits, where most of what is allocated stays in use to the end. GOGC overrides it.
func tuneForOneRun() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
	}
}
