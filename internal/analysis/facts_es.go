package analysis

// SourceType says how a text is to be read.
type SourceType uint8

// The source types.
const (
	// Detect reads it as CommonJS if it can be, and else as an ES module. Such a module may still call
	// require, as files that were written for bundlers do.
	Detect SourceType = iota
	CommonJS
	ESModule
)
