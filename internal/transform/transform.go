// Package transform runs the commands that rewrite a module's text, and keeps their results on disk.
//
// A command is a line for the system's shell. It reads the text from standard input, writes the new
// text to standard output, and finds the file's path in the environment variable FILENAME. The path
// is never part of the line, so no file name can inject a command.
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

	"github.com/packflat/packflat/internal/input"
	"github.com/packflat/packflat/internal/textfile"
)

const maxStderr = 4000 // bytes of a failed command's messages that are shown

// Run returns what command makes of text, which is that of the file at path.
func Run(ctx context.Context, command, path, text string) (string, error) {
	var stderr bytes.Buffer
	cmd := shell(ctx, command)
	cmd.Env = append(os.Environ(), "FILENAME="+path)
	cmd.Stdin, cmd.Stderr = strings.NewReader(text), &stderr
	result, err := output(ctx, cmd)
	if err != nil {
		said := strings.TrimSpace(stderr.String())
		if len(said) > maxStderr {
			said = strings.ToValidUTF8(said[:maxStderr], "") + "..."
		}
		if said != "" {
			said = "\n" + said
		}
		return "", fmt.Errorf("the command %q failed: %w%s", command, err, said)
	}
	return textfile.Decode(result), nil
}

// output reads standard output to its end, however long that takes, so that a result is never cut
// short. It waits only briefly for standard error, which a daemon that cmd starts may hold for ever.
func output(ctx context.Context, cmd *exec.Cmd) ([]byte, error) {
	cmd.WaitDelay = time.Second
	stdout, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		return nil, err
	}
	stop := context.AfterFunc(ctx, func() { _ = stdout.Close() })
	defer stop()
	result, readErr := input.ReadAll(stdout)
	_ = stdout.Close() // ends a command that has more to say than the limit
	if err = cmd.Wait(); errors.Is(err, exec.ErrWaitDelay) {
		err = nil
	}
	return result, cmp.Or(readErr, err)
}
