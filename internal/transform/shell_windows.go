package transform

import (
	"context"
	"os/exec"
	"syscall"
)

// shell spells the command line out, since cmd.exe does not undo the quoting that package exec applies.
func shell(ctx context.Context, command string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "cmd.exe")
	cmd.SysProcAttr = &syscall.SysProcAttr{CmdLine: `cmd.exe /d /s /c "` + command + `"`}
	return cmd
}
