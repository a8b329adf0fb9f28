// Package transform runs the commands that rewrite a module's text, and keeps their results on disk.
//
// A command is a line for the system's shell. It reads the file's bytes from standard input, writes the
// new ones to standard output, and finds the file's path in the environment variable FILENAME.
// The path is never part of the line, so no file name can inject a command.
package transform

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/packflat/packflat/internal/base/cleanup"
	"github.com/packflat/packflat/internal/base/textfile"
)

const maxStderr = 4000 // bytes of a failed command's messages that are shown

// Run returns what command makes of data, which stands for the file at path.
func Run(ctx context.Context, command, path string, data []byte) ([]byte, error) {
	var stderr bytes.Buffer
	cmd := shell(ctx, command)
	cmd.Env = append(os.Environ(), "FILENAME="+path)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(data), &stderr
	result, err := output(ctx, cmd)
	if err != nil {
		said := strings.TrimSpace(stderr.String())
		if len(said) > maxStderr {
			said = strings.ToValidUTF8(said[:maxStderr], "") + "..."
		}
		if said != "" {
			said = "\n" + said
		}
		return nil, fmt.Errorf("the command %q failed: %w%s", command, err, said)
	}
	return result, nil
}

// output reads standard output to its end, however long that takes, so that a result is never cut
// short. It waits only briefly for standard error, which a daemon that cmd starts may hold for ever.
func output(ctx context.Context, cmd *exec.Cmd) ([]byte, error) {
	cmd.WaitDelay = time.Second
	cmd.Cancel = func() error { return killTree(cmd.Process) }
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		return nil, err
	}
	var running cleanup.Task
	defer running.Done()
	if err := running.Step(cmd.Start, func() { _ = cmd.Cancel() }); err != nil {
		return nil, err
	}
	stop := context.AfterFunc(ctx, func() { _ = stdout.Close() })
	defer stop()
	result, readErr := textfile.ReadAll(stdout)
	_ = stdout.Close() // ends a command that has more to say than the limit
	if err = cmd.Wait(); errors.Is(err, exec.ErrWaitDelay) {
		err = nil
	}
	return result, cmp.Or(readErr, err)
}
