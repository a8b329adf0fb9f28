package transform

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// format starts each entry. It changes with the meaning of entries, which makes the older ones misses.
const format = "packflat transform 1"

// Cache is a folder of results, one file each. Any number of processes may use it, and delete from it.
type Cache string

// Key names a result. It is a cryptographic hash because a collision would put wrong code in a bundle.
func Key(command, path, text string) string {
	return digest(fmt.Sprintf("%q %q %s", command, path, text))
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:])
}

// header ties a result to its key, so that neither a damaged nor a misplaced entry is believed.
func header(key, result string) string { return format + " " + digest(key+result) }

// Get returns the result under key, if there is a sound one.
func (c Cache) Get(key string) (string, bool) {
	path := filepath.Join(string(c), key)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", false
	}
	data, err := os.ReadFile(path)
	first, result, complete := strings.Cut(string(data), "\n")
	return result, err == nil && complete && first == header(key, result)
}

// Put stores a result. Readers see all of it or none.
func (c Cache) Put(key, result string) error {
	if err := os.MkdirAll(string(c), 0o777); err != nil {
		return err
	}
	temporary := filepath.Join(string(c), key+"."+rand.Text()+".tmp")
	err := os.WriteFile(temporary, []byte(header(key, result)+"\n"+result), 0o666)
	if err == nil {
		err = os.Rename(temporary, filepath.Join(string(c), key))
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return err
}
