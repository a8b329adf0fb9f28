//go:build unix

package disk

import (
	"errors"
	"slices"

	"golang.org/x/sys/unix"
)

func stampOf(s *unix.Stat_t) stamp {
	return stamp{size: s.Size, modified: s.Mtim.Nano(), changed: s.Ctim.Nano(), inode: s.Ino}
}

func stat(path string) stamp {
	var s unix.Stat_t
	if unix.Stat(path, &s) != nil {
		return stamp{}
	}
	return stampOf(&s)
}

// read takes four system calls where os.ReadFile takes ten, which shows over thousands of small files.
func read(path string) ([]byte, stamp, error) {
	fd, err := retry(func() (int, error) { return unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC|unix.O_NONBLOCK, 0) })
	if err != nil {
		return nil, stat(path), err
	}
	defer func() { _ = unix.Close(fd) }()
	var s unix.Stat_t
	if err := unix.Fstat(fd, &s); err != nil {
		return nil, stat(path), err
	}
	if s.Size > maxFileSize {
		return nil, stampOf(&s), errTooLarge
	}
	data := make([]byte, 0, s.Size+1)
	for len(data) <= maxFileSize {
		n, err := retry(func() (int, error) { return unix.Read(fd, data[len(data):cap(data)]) })
		if err != nil {
			return nil, stampOf(&s), err
		}
		data = data[:len(data)+n]
		if n == 0 || int64(len(data)) == s.Size {
			return slices.Clip(data), stampOf(&s), nil
		}
		data = slices.Grow(data, 1)
	}
	return nil, stampOf(&s), errTooLarge
}

func retry(call func() (int, error)) (int, error) {
	for {
		if n, err := call(); !errors.Is(err, unix.EINTR) {
			return n, err
		}
	}
}
