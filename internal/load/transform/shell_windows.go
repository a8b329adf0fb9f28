package transform

import (
	"context"
	"os"
	"os/exec"
	"strconv"
	"syscall"
)

// shell spells the command line out, since cmd.exe does not undo the quoting that package exec applies.
func shell(ctx context.Context, command string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "cmd.exe")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd.exe /d /s /c "` + command + `"`}
	return cmd
}

// killTree ends a shell and all that it has started.
func killTree(shell *os.Process) error {
	return exec.Command("taskkill", "/t", "/f", "/pid", strconv.Itoa(shell.Pid)).Run()
}
