//go:build !unix

package disk

import (
	"errors"
	"io/fs"
	"os"
)

func stat(path string) stamp {
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return stamp{size: info.Size(), modified: info.ModTime().UnixNano()}
}

func read(path string) ([]byte, stamp, error) {
	s := stat(path)
	if s.size > maxFileSize {
		return nil, s, errTooLarge
	}
	data, err := os.ReadFile(path)
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		err = withPath.Err // callers name the file themselves
	}
	return data, s, err
}
