// Package scope tells what one CommonJS module declares, requires and takes from the global scope.
package scope

import "errors"

// Options holds the settings that change what a module means. They match those of flat.Options.
type Options struct {
	// ModuleSyntax allows import and export declarations.
	ModuleSyntax bool
	// Define maps dotted globals to JSON text. Code that it makes dead is passed over.
	Define map[string]string
	// SourceMap also records what a source map needs, so that flat.Pack can reuse the analysis for one.
	SourceMap bool
}

// Module is what the analysis found.
type Module struct {
	Requires []Require // in source order
	Globals  []string  // names that the module uses but does not declare
	Bindings []string  // names that it declares at its top level
}

// Require is a call of the module's own require function with a constant string.
type Require struct {
	Specifier string
	Offset    int // of the call, in bytes
}

// SyntaxError is a fault in a module's text.
type SyntaxError struct {
	Offset       int // in bytes
	Text         string
	ModuleSyntax bool // the fault is import or export in a script
}

func (e *SyntaxError) Error() string { return e.Text }

// Cache keeps analyses by content. The zero Cache is ready for use, also by several goroutines.
type Cache struct{}

// Analyze returns the facts of source, or a *SyntaxError.
func (c *Cache) Analyze(source string, options Options) (*Module, error) {
	return nil, errors.New("analysis is not implemented yet")
}

// Sweep drops the analyses that were not used since the last Sweep.
func (c *Cache) Sweep() {}
