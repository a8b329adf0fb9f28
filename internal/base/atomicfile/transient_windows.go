package atomicfile

import "golang.org/x/sys/windows"

// transientErrors are those of a rename while a virus scanner, an indexer or a web server has either file open.
var transientErrors = []error{windows.ERROR_ACCESS_DENIED, windows.ERROR_SHARING_VIOLATION, windows.ERROR_LOCK_VIOLATION}
