package unpack

import "github.com/packflat/packflat/internal/js/syntax"

// File is a script that holds one or more browserify bundles.
type File struct {
	Bundles     []Bundle      // in source order; bundles inside a bundle's modules are not listed
	MapComments []syntax.Span // the sourceMappingURL comments outside the modules
	OnlyBundle  bool          // there is one bundle, and nothing else but its UMD wrapper or Target, comments and directives
}

// Bundle is one call of browserify's prelude.
type Bundle struct {
	// Call is the expression that loads the modules: the prelude and its arguments, and the "(id)" after
	// them if Main is set. Any other primary or call expression can stand in its place.
	Call syntax.Span
	// Statement is the top-level statement that holds Call, with the UMD wrapper or "require=" if any.
	Statement syntax.Span

	Modules []Module
	Entries []string // ids, in the order in which they run

	Strict     bool   // a directive around the bundle makes its modules strict
	ValueUsed  bool   // Call's value, the bundle's require function, is assigned or otherwise used
	HasMain    bool   // Call ends with "(id)", so its value is the exports of Main
	Main       string // an id
	Standalone string // the dotted global name in the UMD wrapper around Call, if there is one
	// Undefined lists the variables that the UMD wrapper declares around the modules and never sets:
	// define, module and exports, or what a minifier made of them.
	Undefined []string

	// Target is the text of what Call is assigned to, such as "require" or "window.vendor", if anything.
	Target string
	// OuterRequire is the variable that the prelude asks for modules which the bundle lacks. It is
	// "require" unless a tool has renamed it, and empty if the prelude asks nobody.
	OuterRequire string
	// Licences are the licence comments that lie inside Call but in no module's Body.
	Licences []syntax.Span
}

// Module is one entry of a bundle's table.
type Module struct {
	ID   string
	Body syntax.Span // the wrapper function's body, without its braces
	// Expression says that the wrapper is an arrow function and Body is an expression.
	Expression bool
	// Params names the wrapper's parameters: what the module calls require, module and exports.
	Params  []string
	Deps    map[string]string // "" for undefined, void 0, false, null and 0, which the prelude takes for none
	Exposed bool

	falseDeps []string // the requests that map to false, which JSON can hold and undefined it cannot
}
