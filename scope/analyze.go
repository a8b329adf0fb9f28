package scope

import (
	"cmp"
	"errors"
	"slices"

	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/syntax"
)

// Options holds the settings that [Cache.Analyze] depends on. To share it with flat.Pack, they have to
// match those of flat.Options.
type Options struct {
	// ModuleSyntax allows import and export declarations.
	ModuleSyntax bool
	// Define maps dotted globals to JSON text. Code that it makes dead is passed over.
	Define map[string]string
	// SourceMap and ESM also record what a source map and the ESM format need.
	SourceMap, ESM bool
}

// Module is what [Cache.Analyze] found.
type Module struct {
	Requires []Require // in source order
	Globals  []string  // names that the module uses but does not declare
	Bindings []string  // names that it declares at its top level, unless it needs a function scope
}

// Require is a call of require with a constant string.
type Require struct {
	Specifier string
	Offset    int // of the call, in bytes
	// Shadowed says that require is a variable of the module's own there, as in some UMD wrappers.
	Shadowed bool
}

// SyntaxError is a fault in a module's text.
type SyntaxError struct {
	Offset       int // in bytes
	Text         string
	ModuleSyntax bool // the fault is import or export in a script
}

func (e *SyntaxError) Error() string { return e.Text }

func publicError(err error) error {
	var fault *syntax.Error
	if errors.As(err, &fault) {
		return &SyntaxError{Offset: fault.Offset, Text: fault.Text, ModuleSyntax: fault.ModuleSyntax}
	}
	return err
}

// Cache keeps analyses by content. The zero Cache is ready for use, also by several goroutines.
type Cache analysis.Cache

// Analyze returns the facts of source. Its error is a [*SyntaxError], unless options.Define is malformed.
func (c *Cache) Analyze(source string, options Options) (*Module, error) {
	defines, err := analysis.ParseDefines(options.Define)
	if err != nil {
		return nil, err
	}
	facts, err := (*analysis.Cache)(c).Analyze(source, analysis.Options{
		Type: analysis.CommonJS, ModuleSyntax: options.ModuleSyntax, Tokens: options.SourceMap, ToStrict: options.ESM, Defines: defines,
	})
	if err != nil {
		return nil, publicError(err)
	}
	sites := slices.Concat(facts.Sites, facts.KeptCalls, facts.Shadowed)
	firstShadowed := len(sites) - len(facts.Shadowed)
	module := &Module{Globals: slices.Clone(facts.Globals), Requires: make([]Require, 0, len(sites))}
	for i, site := range sites {
		if !site.Number {
			module.Requires = append(module.Requires, Require{site.Specifier, int(site.Offset), i >= firstShadowed})
		}
	}
	slices.SortFunc(module.Requires, func(a, b Require) int { return cmp.Compare(a.Offset, b.Offset) })
	for _, binding := range facts.Bindings[analysis.FirstOwnBinding:] {
		if binding.Name != "" && binding.Name != "default" {
			module.Bindings = append(module.Bindings, binding.Name)
		}
	}
	return module, nil
}

// Sweep drops the analyses that were not used since the last Sweep.
func (c *Cache) Sweep() { (*analysis.Cache)(c).Sweep() }
