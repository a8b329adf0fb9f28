//go:build !windows

package transform

import (
	"context"
	"os"
	"os/exec"
	"syscall"
	"time"
)

// shell gives the command a process group of its own, so that all that it starts can be killed.
func shell(ctx context.Context, command string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", command)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return cmd
}

// killTree ends a shell's group. Its members get a moment to remove their own temporary files.
func killTree(shell *os.Process) error {
	const grace, step = 250 * time.Millisecond, 5 * time.Millisecond
	group := -shell.Pid
	if err := syscall.Kill(group, syscall.SIGTERM); err != nil {
		return err
	}
	for start := time.Now(); time.Since(start) < grace; time.Sleep(step) {
		if isEmpty := syscall.Kill(group, 0) != nil; isEmpty {
			return nil
		}
	}
	return syscall.Kill(group, syscall.SIGKILL)
}
