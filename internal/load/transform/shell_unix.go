//go:build !windows

package transform

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"time"
)

// shell gives the command a process group of its own, so that all that it starts can be killed. A command
// that nothing can cancel stays in the terminal's group, where Ctrl-C reaches it.
func shell(ctx context.Context, command string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", command)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: ctx.Done() != nil}
	return cmd
}

// killTree ends a shell and all that it has started. They get a moment to remove their own temporary files.
func killTree(shell *os.Process) error {
	const grace, step = 250 * time.Millisecond, 5 * time.Millisecond
	groups := groupsUnder(shell.Pid)
	send := func(signal syscall.Signal) {
		groups = slices.DeleteFunc(groups, func(group int) (isEmpty bool) { return syscall.Kill(-group, signal) != nil })
	}
	send(syscall.SIGTERM)
	for start := time.Now(); len(groups) > 0 && time.Since(start) < grace; send(0) {
		time.Sleep(step)
	}
	send(syscall.SIGKILL)
	return nil
}

// groupsUnder returns a process group, and those that its descendants have made for themselves, as timeout does.
// Only Linux's /proc shows the latter.
func groupsUnder(first int) []int {
	groupOf, parentOf := map[int]int{}, map[int]int{}
	files, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, file := range files {
		stat, _ := os.ReadFile(file) // "pid (name) state parent group ...", and the name may hold anything
		var pid, parent, group int
		var state string
		numbers := filepath.Base(filepath.Dir(file)) + string(stat[bytes.LastIndexByte(stat, ')')+1:])
		if _, err := fmt.Sscan(numbers, &pid, &state, &parent, &group); err == nil {
			groupOf[pid], parentOf[pid] = group, parent
		}
	}
	groups := []int{first}
	for i := 0; i < len(groups); i++ {
		for pid, group := range groupOf {
			if group == pid && groupOf[parentOf[pid]] == groups[i] && !slices.Contains(groups, group) {
				groups = append(groups, group)
			}
		}
	}
	return groups
}
