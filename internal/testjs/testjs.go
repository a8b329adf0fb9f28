// Package testjs lets Go tests run JavaScript in Node.js, against the npm packages that
// test/package.json locks.
//
// A tool that is missing fails the test and says how to get it. Nothing here skips, since a skipped
// test looks like a passed one in CI.
package testjs

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
)

// root is found before any test can change the working directory.
var root, rootErr = findRoot()

func findRoot() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", errors.New("no go.mod above the working directory")
		}
		dir = parent
	}
}

// Root returns the folder that holds go.mod.
func Root(t testing.TB) string {
	t.Helper()
	if rootErr != nil {
		t.Fatal(rootErr)
	}
	return root
}

// NodeModules returns the real path of test/node_modules.
func NodeModules(t testing.TB) string {
	t.Helper()
	dir, err := filepath.EvalSymlinks(filepath.Join(Root(t), "test", "node_modules"))
	if err != nil {
		t.Fatalf("the tests' npm packages are missing; run `make test-deps`: %v", err)
	}
	return dir
}

// build writes to bin/, where Go leaves an up-to-date binary alone and replaces a stale one whole,
// so the test processes of several packages can share it.
var build = sync.OnceValues(func() (string, error) {
	bin := filepath.Join(root, "bin", "packflat")
	if runtime.GOOS == "windows" {
		bin += ".exe"
	}
	cmd := exec.Command("go", "build", "-o", bin, "./cmd/packflat")
	cmd.Dir = root
	if out, err := cmd.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building packflat: %w\n%s", err, out)
	}
	return bin, nil
})

// Binary returns the path of the packflat command: PACKFLAT_BIN, or else one built from this checkout.
func Binary(t testing.TB) string {
	t.Helper()
	if bin := os.Getenv("PACKFLAT_BIN"); bin != "" {
		return bin
	}
	Root(t)
	bin, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return bin
}

// NodeCommand returns a command that runs Node.js with args and can require the tests' npm packages.
// It is killed when the test ends.
func NodeCommand(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	node, err := exec.LookPath("node")
	if err != nil {
		t.Fatalf("the tests need Node.js: %v", err)
	}
	cmd := exec.CommandContext(t.Context(), node, args...)
	cmd.Env = append(os.Environ(), "NODE_PATH="+NodeModules(t))
	return cmd
}

// Node runs script as a CommonJS file, with args from process.argv[2] on, and returns its standard
// output. The test fails if the script does.
func Node(t testing.TB, script string, args ...string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "script.cjs")
	if err := os.WriteFile(file, []byte(script), 0o600); err != nil {
		t.Fatal(err)
	}
	var stderr bytes.Buffer
	cmd := NodeCommand(t, append([]string{file}, args...)...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("node: %v\n%s%s", err, out, stderr.Bytes())
	}
	return string(out)
}

// Chromium returns the path of a browser: CHROMIUM_BIN, or else the first one on PATH.
func Chromium(t testing.TB) string {
	t.Helper()
	if bin := os.Getenv("CHROMIUM_BIN"); bin != "" {
		return bin
	}
	names := []string{"chromium", "chromium-browser", "google-chrome"}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatalf("none of %s is on PATH; install Chromium or set CHROMIUM_BIN", strings.Join(names, ", "))
	return ""
}
