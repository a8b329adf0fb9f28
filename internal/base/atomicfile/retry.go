package atomicfile

import (
	"errors"
	"slices"
	"time"
)

// renameTimeout is how long a rename is tried again after one of the transientErrors.
const renameTimeout = 2 * time.Second

// retry calls try until it gives anything but one of the transient errors, or until the timeout.
func retry(try func() error, transient []error, timeout time.Duration) error {
	const longestPause = 100 * time.Millisecond
	deadline := time.Now().Add(timeout)
	for pause := time.Millisecond; ; pause = min(2*pause, longestPause) {
		err := try()
		isTransient := slices.ContainsFunc(transient, func(kind error) bool { return errors.Is(err, kind) })
		if !isTransient || time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}
