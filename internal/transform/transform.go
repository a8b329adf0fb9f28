// Package transform runs the commands that rewrite a module's text, and keeps their results on disk.
//
// A command is a line for the system's shell. It reads the text from standard input, writes the new
// text to standard output, and finds the file's path in the environment variable FILENAME. The path
// is never part of the line, so no file name can inject a command.
package transform

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/packflat/packflat/internal/textfile"
)

const maxStderr = 4000 // bytes of a failed command's messages that are shown

// Run returns what command makes of text, which is that of the file at path.
func Run(ctx context.Context, command, path, text string) (string, error) {
	var stdout, stderr bytes.Buffer
	cmd := shell(ctx, command)
	cmd.Env = append(os.Environ(), "FILENAME="+path)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(text), &stdout, &stderr
	cmd.WaitDelay = time.Second // a daemon that the command starts may hold the pipes open for ever
	if err := cmd.Run(); err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		said := strings.TrimSpace(stderr.String())
		if len(said) > maxStderr {
			said = strings.ToValidUTF8(said[:maxStderr], "") + "..."
		}
		if said != "" {
			said = "\n" + said
		}
		return "", fmt.Errorf("the command %q failed: %w%s", command, err, said)
	}
	return textfile.Decode(stdout.Bytes()), nil
}
