//go:build !windows

package atomicfile

// transientErrors is empty, since an open file can be renamed or replaced.
var transientErrors []error
