package transform

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/packflat/packflat/internal/base/atomicfile"
)

// A format starts each entry. One of the first holds a command's output as decoded text, with U+FFFD for
// any byte that was not UTF-8.
const (
	textFormat  = "packflat transform 1"
	bytesFormat = "packflat transform 2"
)

// Cache is a folder of results, one file each. Any number of processes may use it, and delete from it.
type Cache string

// Key names a result. It is a cryptographic hash because a collision would put wrong code in a bundle.
func Key(command, path string, data []byte) string {
	return digest(fmt.Sprintf("%q %q ", command, path), data)
}

func digest(prefix string, data []byte) string {
	sum := sha256.Sum256(append([]byte(prefix), data...))
	return hex.EncodeToString(sum[:])
}

// Get returns the result under key, if there is a sound one.
func (c Cache) Get(key string) ([]byte, bool) {
	path := filepath.Join(string(c), key)
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, false
	}
	data, err := os.ReadFile(path)
	header, result, complete := bytes.Cut(data, []byte("\n"))
	// The digest ties a result to its key, so that neither a damaged nor a misplaced entry is believed.
	format, isSound := strings.CutSuffix(string(header), " "+digest(key, result))
	isExact := format == bytesFormat || format == textFormat && !bytes.Contains(result, []byte("\uFFFD"))
	return result, err == nil && complete && isSound && isExact
}

// Put stores a result. Readers see all of it or none.
func (c Cache) Put(key string, result []byte) error {
	if err := os.MkdirAll(string(c), 0o777); err != nil {
		return err
	}
	entry := append([]byte(bytesFormat+" "+digest(key, result)+"\n"), result...)
	return atomicfile.Replace(filepath.Join(string(c), key), entry)
}
