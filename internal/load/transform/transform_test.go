package transform

import (
	"context"
	"crypto/sha256"
	"fmt"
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
		{`printf '\377x'`, "\xffx", ""},
		{`echo why >&2; exit 3`, "", "exit status 3\nwhy"},
		{`no-such-command-here`, "", "not found"},
	} {
		got, err := Run(t.Context(), c.command, name, []byte("text"))
		if string(got) != c.want || (err != nil) != (c.fault != "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s: got %q, %v", c.command, got, err)
		}
	}
	if got, err := Run(t.Context(), "echo unread", name, make([]byte, 1<<20)); string(got) != "unread\n" {
		t.Errorf("a command that reads nothing: got %q, %v", got, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Run(ctx, "cat", name, nil); err == nil {
		t.Error("a cancelled command succeeded")
	}
}

func key(command, path, text string) string { return Key(command, path, []byte(text)) }

func TestEntriesOfTheFirstFormat(t *testing.T) {
	sum := func(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }
	cache, name := Cache(t.TempDir()), sum(`"command" "path" text`)
	for result, want := range map[string]bool{"whole": true, "lossy \uFFFD": false} {
		_ = os.WriteFile(filepath.Join(string(cache), name), []byte("packflat transform 1 "+sum(name+result)+"\n"+result), 0o666)
		if got, ok := cache.Get(key("command", "path", "text")); ok != want || ok && string(got) != result {
			t.Errorf("%s: got %q, %v", result, got, ok)
		}
	}
}

func TestCache(t *testing.T) {
	cache, own := Cache(filepath.Join(t.TempDir(), "new", "cache")), key("command", "path", "text")
	if err := cache.Put(own, []byte("one\ntwo")); err != nil {
		t.Fatal(err)
	}
	if got, ok := cache.Get(own); !ok || string(got) != "one\ntwo" {
		t.Fatalf("got %q, %v", got, ok)
	}
	sound, _ := os.ReadFile(filepath.Join(string(cache), own))
	for _, other := range []string{key("other", "path", "text"), key("command", "other", "text"), key("command", "path", "other"), key("commandpath", "", "text")} {
		_ = os.WriteFile(filepath.Join(string(cache), other), sound, 0o666)
		if _, ok := cache.Get(other); ok {
			t.Error("another key's entry was believed")
		}
	}
	for _, damaged := range []string{"", string(sound[:len(sound)-1]), string(sound) + "x", strings.Replace(string(sound), " 2 ", " 3 ", 1)} {
		_ = os.WriteFile(filepath.Join(string(cache), own), []byte(damaged), 0o666)
		if _, ok := cache.Get(own); ok {
			t.Errorf("%q was believed", damaged)
		}
	}
}
