package atomicfile

import (
	"errors"
	"slices"
	"time"
)

// renamePatience is how long a rename is tried again after one of the transientErrors.
const renamePatience = 2 * time.Second

// retry calls try until it gives anything but one of the transient errors, or until patience runs out.
func retry(try func() error, transient []error, patience time.Duration) error {
	const longestPause = 100 * time.Millisecond
	deadline := time.Now().Add(patience)
	for pause := time.Millisecond; ; pause = min(2*pause, longestPause) {
		err := try()
		isTransient := slices.ContainsFunc(transient, func(kind error) bool { return errors.Is(err, kind) })
		if !isTransient || time.Now().After(deadline) {
			return err
		}
		time.Sleep(pause)
	}
}
