package scope

import (
	"cmp"
	"errors"
	"slices"

	"github.com/packflat/packflat/internal/facts/analysis"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Options holds the settings that [Cache.Analyze] depends on. To share it with flat.Pack, they have to
// match those of flat.Options.
type Options struct {
	// Type is ESModule for an ES module. Any other text is read as CommonJS, unless Detect is set and
	// it has the syntax of an ES module.
	Type   SourceType
	Detect bool
	// ModuleSyntax allows import and export declarations in CommonJS.
	ModuleSyntax bool
	// Define maps dotted globals to JSON text. Code that it makes dead is skipped.
	Define map[string]string
	// SourceMap and ESM also record what a source map and the ESM format need.
	SourceMap, ESM bool
	// Node is as in flat.Options. An ES module then also requires through createRequire(import.meta.url).
	Node bool
	// IgnoreAnnotations disregards the comments __PURE__ and __NO_SIDE_EFFECTS__.
	IgnoreAnnotations bool
}

// Module is what [Cache.Analyze] found.
type Module struct {
	Requires []Require       // in source order
	Globals  []string        // names that the module uses but does not declare
	Bindings []string        // names that it declares at its top level, unless it needs a function scope
	Imports  []ModuleRequest // the declarations in source order, and then the calls
	IsES     bool
	// Optional marks the Requires that the code can do without, as in a try block with a catch clause, and
	// Discarded those whose value is not used, as in a statement by itself. Both are keyed by Offset.
	Optional, Discarded map[int]bool
	// Tested are the globals of Node.js, such as process, that it applies typeof to.
	Tested []string
	// OptionalGlobals are those that it can do without, since it tests for them before each use.
	OptionalGlobals []string
}

// Require is a call of require with a constant string.
type Require struct {
	Specifier string
	Offset    int // of the call, in bytes
	// Shadowed says that require is a variable of the module's own there, as in some UMD wrappers.
	Shadowed bool
}

// ModuleRequest is an import declaration, an export from another module, or an import() of a constant string.
type ModuleRequest struct {
	Specifier string
	Offset    int // in bytes
	Dynamic   bool
	Optional  bool // it is an import() whose failure the code handles
	// Attributes are the keys after "with", and Type is the value of "type".
	Attributes []string
	Type       string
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
		Type: options.analysisType(), IgnoreAnnotations: options.IgnoreAnnotations,
		ModuleSyntax: options.ModuleSyntax, Tokens: options.SourceMap, ToStrict: options.ESM, ForNode: options.Node, Defines: defines,
	})
	if err != nil {
		return nil, publicError(err)
	}
	module := &Module{Globals: slices.Clone(facts.Globals), Requires: make([]Require, 0, len(facts.Sites)), IsES: facts.IsES}
	module.Tested, module.OptionalGlobals = facts.Survey.Tested(), slices.Clone(facts.Survey.OptionalGlobals)
	for site, isShadowed := range facts.EachRequest() {
		if site.Kind != analysis.SiteRequire {
			module.Imports = append(module.Imports, ModuleRequest{
				Specifier: site.Specifier, Offset: int(site.Offset), Dynamic: site.Kind == analysis.SiteDynamic,
				Attributes: site.AttributeKeys(), Type: site.Type, Optional: site.Optional,
			})
		} else if !site.Number {
			module.Requires = append(module.Requires, Require{site.Specifier, int(site.Offset), isShadowed})
			markOffset(&module.Optional, site.Offset, site.Optional)
			markOffset(&module.Discarded, site.Offset, site.Discarded)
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

func markOffset(set *map[int]bool, offset int32, holds bool) {
	if !holds {
		return
	}
	if *set == nil {
		*set = map[int]bool{}
	}
	(*set)[int(offset)] = true
}

func (o Options) analysisType() analysis.SourceType {
	switch {
	case o.Type == ESModule:
		return analysis.ESModule
	case o.Detect:
		return analysis.Detect
	}
	return analysis.CommonJS
}

// Sweep drops the analyses that were not used since the last Sweep.
func (c *Cache) Sweep() { (*analysis.Cache)(c).Sweep() }
