package scope

// SourceType says how a text is meant to be run.
type SourceType uint8

// The source types.
const (
	Script   SourceType = iota // a classic script
	CommonJS                   // a script whose top level has the parameters require, module and exports
	ESModule                   // strict, with import and export
)

// Kind is the construct that makes a [Scope].
type Kind uint8

// The kinds of scope.
const (
	TopScope          Kind = iota // the top level
	FunctionNameScope             // around a function expression, for its own name alone
	FunctionScope                 // a function's parameters, and its body if they are plain names
	FunctionBodyScope             // the body of a function that has patterns, defaults or a rest parameter
	StaticBlockScope              // static {} in a class
	BlockScope                    // a block, a loop or a switch
	CatchScope                    // a catch clause, for its parameter
	ClassScope                    // a class, for the name that it has for itself
	WithScope                     // the body of a with statement; it has no bindings
)

func (k Kind) String() string {
	return nameOf(k, "top", "function name", "function", "function body", "static block", "block", "catch", "class", "with")
}

// BindingKind is the way in which a [Binding] is declared.
type BindingKind uint8

// The kinds of binding.
const (
	Var BindingKind = iota
	Let
	Const    // also using
	Function // a function declaration
	Class    // a class declaration, or the name that a class has for itself
	Import
	Parameter // also require, module and exports in CommonJS
	CatchParameter
	FunctionName // the name that a function expression has for itself
	Arguments
)

func (k BindingKind) String() string {
	return nameOf(k, "var", "let", "const", "function", "class", "import", "parameter", "catch parameter", "function name", "arguments")
}

// Shorthand is the second name that a [Reference] stands for. Beside each is the text that renames a to b.
type Shorthand uint8

// The shorthands.
const (
	NoShorthand       Shorthand = iota // b
	PropertyShorthand                  // a: b, for {a} in an object or a pattern
	ImportShorthand                    // a as b, for import {a}
	ExportShorthand                    // b as a, for export {a}
	ExportDeclaration                  // none: export let a needs a statement of its own, export {b as a}
)

func (s Shorthand) String() string {
	return nameOf(s, "none", "property", "import", "export", "export declaration")
}

func nameOf[T ~uint8](value T, names ...string) string {
	if int(value) >= len(names) {
		return "invalid"
	}
	return names[value]
}
