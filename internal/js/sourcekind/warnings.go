package sourcekind

import (
	"regexp"
	"strings"
)

var (
	processMention  = regexp.MustCompile(`\bprocess\b`)
	emitWarningCall = regexp.MustCompile(`\bprocess\.emitWarning\s*\(`)
)

// OnlyEmitsWarnings reports whether text calls process.emitWarning, which the shim of process lacks, and
// mentions process nowhere else but as the parameter of that many wrappers.
func OnlyEmitsWarnings(text string, wrappers int) bool {
	return strings.Contains(text, "process.emitWarning") &&
		len(processMention.FindAllStringIndex(text, -1)) == len(emitWarningCall.FindAllStringIndex(text, -1))+wrappers
}
