// Package testjs lets Go tests run JavaScript in Node.js, against the npm packages that
// test/package.json locks.
//
// A tool that is missing fails the test and says how to get it. A skipped test looks like a passed
// one, so tests are skipped only on request, as `make quick` makes it, and never in CI.
package testjs

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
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

// withoutNode is the environment variable that leaves out the tests that need Node.js or its packages.
const withoutNode = "PACKFLAT_TEST_WITHOUT_NODE"

func skipIfAsked(t testing.TB) {
	t.Helper()
	if os.Getenv(withoutNode) == "" {
		return
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is set, but CI has to run every test", withoutNode)
	}
	t.Skipf("it needs Node.js, and %s is set", withoutNode)
}

// NodeModules returns the real path of test/node_modules.
func NodeModules(t testing.TB) string {
	t.Helper()
	skipIfAsked(t)
	dir, err := filepath.EvalSymlinks(filepath.Join(Root(t), "test", "node_modules"))
	if err != nil {
		t.Fatalf("the tests' npm packages are missing; run `make test-deps`: %v", err)
	}
	return dir
}

// NodeCommand returns a command that runs Node.js with args and can require the tests' npm packages.
// It is killed when the test ends.
func NodeCommand(t testing.TB, args ...string) *exec.Cmd {
	t.Helper()
	skipIfAsked(t)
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
