package transform

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRun(t *testing.T) {
	const name = `/a b/$(echo no);'".js`
	for _, c := range []struct{ command, want, fault string }{
		{`tr a-z A-Z | sed 's/E/3/'`, "T3XT", ""},
		{`printf %s "$FILENAME"`, name, ""},
		{`printf '\357\273\277x'`, "x", ""},
		{`echo why >&2; exit 3`, "", "exit status 3\nwhy"},
		{`no-such-command-here`, "", "not found"},
	} {
		got, err := Run(t.Context(), c.command, name, "text")
		if got != c.want || (err != nil) != (c.fault != "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: got %q, %v", c.command, got, err)
		}
	}
	if got, err := Run(t.Context(), "echo unread", name, strings.Repeat("x", 1<<20)); got != "unread\n" {
		t.Errorf("a command that reads nothing: got %q, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, "cat", name, ""); err == nil {
		t.Error("a cancelled command succeeded")
	}
}

func TestCache(t *testing.T) {
	cache, key := Cache(filepath.Join(t.TempDir(), "new", "cache")), Key("command", "path", "text")
	if err := cache.Put(key, "one\ntwo"); err != nil {
		t.Fatal(err)
	}
	if got, ok := cache.Get(key); !ok || got != "one\ntwo" {
		t.Fatalf("got %q, %v", got, ok)
	}
	sound, _ := os.ReadFile(filepath.Join(string(cache), key))
	for _, other := range []string{Key("other", "path", "text"), Key("command", "other", "text"), Key("command", "path", "other"), Key("commandpath", "", "text")} {
		_ = os.WriteFile(filepath.Join(string(cache), other), sound, 0o666)
		if _, ok := cache.Get(other); ok {
			t.Error("another key's entry was believed")
		}
	}
	for _, damaged := range []string{"", string(sound[:len(sound)-1]), string(sound) + "x", strings.Replace(string(sound), " 1 ", " 2 ", 1)} {
		_ = os.WriteFile(filepath.Join(string(cache), key), []byte(damaged), 0o666)
		if _, ok := cache.Get(key); ok {
			t.Errorf("%q was believed", damaged)
		}
	}
}
