package cli

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// spareMemory returns how much a run may take of the machine's memory before it collects garbage.
func spareMemory() int64 {
	var system syscall.Sysinfo_t
	if syscall.Sysinfo(&system) != nil {
		return 0
	}
	return int64(min(1600<<20, uint64(system.Totalram)*uint64(system.Unit)/8))
}

// memoryRoom returns how much more memory the process may take under "ulimit -v", "ulimit -d" and the
// limit of its container, or noCap.
func memoryRoom() int64 {
	root := os.DirFS("/")
	return min(roomUnder(syscall.RLIMIT_AS, root, "VmSize:"), roomUnder(syscall.RLIMIT_DATA, root, "VmData:"), cgroupLimit(root))
}

// roomUnder returns what is left of a resource whose use is a field of /proc/self/status. The runtime
// reserves hundreds of megabytes of address space before the program starts.
func roomUnder(resource int, root fs.FS, field string) int64 {
	const leastRoom = 32 << 20 // what is left of the heap's first arena counts as used
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil || limit.Cur >= noCap {
		return noCap
	}
	status, _ := fs.ReadFile(root, "proc/self/status")
	_, rest, _ := strings.Cut(string(status), field)
	number, _, _ := strings.Cut(rest, "kB")
	used, err := strconv.ParseInt(strings.TrimSpace(number), 10, 64)
	if err != nil {
		return int64(limit.Cur) / 8
	}
	return max(int64(limit.Cur)-used<<10, leastRoom)
}

// cgroupLimit returns the lowest memory limit of the process's control group and of those above it.
// A container may see its own group mounted as the root, so that only the root's files exist.
func cgroupLimit(root fs.FS) int64 {
	const unlimited = 1 << 62 // version 1 writes a number just below 2^63, and version 2 "max"
	lowest := int64(noCap)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		mount, files, group := memoryController(strings.TrimSpace(line))
		for ; files != nil; group = path.Dir(group) {
			for _, file := range files {
				text, _ := fs.ReadFile(root, path.Join(mount, group, file))
				if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && limit < unlimited {
					lowest = min(lowest, limit)
				}
			}
			if group == "/" {
				break
			}
		}
	}
	return lowest
}

// memoryController reads a line of /proc/self/cgroup, which is "ID:CONTROLLERS:GROUP". It returns the
// files that hold limits, or none if the line is about something else than memory.
func memoryController(line string) (mount string, files []string, group string) {
	fields := strings.SplitN(line, ":", 3)
	switch {
	case len(fields) < 3:
	case fields[1] == "":
		return "sys/fs/cgroup", []string{"memory.max", "memory.high"}, path.Join("/", fields[2])
	case slices.Contains(strings.Split(fields[1], ","), "memory"):
		return "sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}, path.Join("/", fields[2])
	}
	return "", nil, ""
}
