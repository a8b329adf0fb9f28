package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

func TestRetry(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, c := range []struct {
			failure, want error
			lasts, takes  time.Duration
		}{
			{fs.ErrPermission, nil, time.Second, time.Second},
			{fs.ErrPermission, fs.ErrPermission, time.Hour, renameTimeout},
			{fs.ErrNotExist, fs.ErrNotExist, time.Hour, 0},
		} {
			start := time.Now()
			err := retry(func() error {
				if time.Since(start) < c.lasts {
					return &os.LinkError{Op: "rename", Err: c.failure}
				}
				return nil
			}, []error{fs.ErrPermission}, renameTimeout)
			if took := time.Since(start); !errors.Is(err, c.want) || took < c.takes || took > c.takes*11/10 {
				t.Errorf("%v for %v: got %v after %v", c.failure, c.lasts, err, took)
			}
		}
	})
}
