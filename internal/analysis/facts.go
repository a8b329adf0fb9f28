// Package analysis finds the facts of one module: its top-level bindings, every reference to them,
// its require sites, and the parts that its top level can be cut into.
//
// The facts depend on the module's text and the Options alone, so identical sources are analysed
// once and a watcher can keep them. Nothing here knows about other modules.
//
// Times are ticks of a clock that follows the order in which the top level runs. Code inside a
// function has the earliest time at which that function could be called.
package analysis

import "github.com/packflat/packflat/internal/syntax"

// Module is the facts of one source text. It is never changed once Analyze has returned it.
type Module struct {
	// Tree is the syntax, with names resolved as tree.go describes.
	Tree syntax.Tree

	Enclosure Enclosure
	Escape    Cause     // why Enclosure is not Flat
	Params    [3]string // what the module calls require, module and exports; empty for a dropped one
	Strict    bool      // the whole text is strict
	// StrictFromOutside says that it is so without a directive of its own.
	StrictFromOutside bool

	Bindings  []Binding
	Parts     []Part // in the order in which they run
	Units     []Unit
	Refs      []Ref
	Steps     []Step
	Sites     []Site
	Functions []Function
	Classes   []Class
	Locals    []Local
	Constants []Constant
	// Callees holds, for each call that is annotated as pure, the references in what it calls.
	Callees []Range

	// Edits are changes that hold wherever the module goes, in source order.
	Edits []Edit
	// Dead are the branches and operands that Edits remove because they never run.
	Dead []syntax.Span
	// DefinedStrings are the expressions that Options.Defines replaces with a string.
	DefinedStrings map[syntax.Span]string
	// Outermost lists the functions that no other function or class encloses.
	Outermost []Outermost
	// VarKeywords are the "var" keywords inside compound statements of the top level.
	VarKeywords []syntax.Span

	Globals  []string // names that it uses but does not declare
	Patched  []string // properties that it assigns on built-ins, as in Object.assign = ...
	Shadowed []Site   // constant calls of a parameter that is named like require
	// KeptCalls are constant calls of the real require that no value can stand in for. They make it escape.
	KeptCalls []Site
	inner     nameSet // names that it declares below its top level
	named     nameSet // names of its top-level functions and classes

	// ModuleEscapes says that the module object is used for more than module.exports.
	ModuleEscapes bool
	// UsesGlobalAlias says that Edits mention GlobalAlias.
	UsesGlobalAlias bool
	// RequireEscapes says that require is used for more than constant calls, from RequireTime on.
	RequireEscapes bool
	RequireTime    int32
	RequireOffset  int32
	// InitialExportsSeen says that module.exports can be read before the module has assigned it.
	InitialExportsSeen bool
	ReplacesApply      bool // it assigns to a property named call or apply, other than an export
	MarkedESModule     bool // it mentions "__esModule" at its top level, as compiled ES modules do
	UsesCallee         bool // some function may reach itself or its caller without a name
	EndTime            int32

	ES       ESSyntax
	Problems []Problem // what stands in the way of making it strict; only with Options.ToStrict
}

// Enclosure is how much of a function scope a module needs.
type Enclosure uint8

// The enclosures, from least to most.
const (
	Flat   Enclosure = iota // none: it can be cut into Parts and renamed
	Scoped                  // a function of its own; its require calls can still be replaced
	Sealed                  // a function with the real require, module and exports
	Eval                    // as Sealed, and out of sight of the bundle's names
	Table                   // browser-pack's module table
)

// Cause is a word for why something is so, and the place that shows it.
type Cause struct {
	Code   string
	Offset int32
}

// The bindings that every module has. Binding 0 is none.
const (
	BindRequire int32 = 1 + iota
	BindModule
	BindExports
	BindThis          // top-level this: the first exports object
	BindModuleExports // module.exports, as a variable
	FirstOwnBinding
)

// Binding is a name declared at the top level.
type Binding struct {
	Name string
	Kind BindingKind
	Part int32 // the part that first declares it, or -1
	// Writes counts declarations with a value and assignments.
	Writes int32
	// FirstUse is the earliest time at which it can be read, and Ready the time of its first write.
	FirstUse, Ready int32
	NestedWrite     bool // a function assigns to it
	Used            bool // something other than its declaration mentions it
	NameSeen        bool // its value is used for more than calls, so a function's name can be read
	Redeclared      bool
	ConstWrite      bool // it is a constant, and is assigned to all the same
}

// BindingKind is the way in which a name was declared.
type BindingKind uint8

// The kinds of binding.
const (
	KindVar BindingKind = iota
	KindFunction
	KindParam
	KindCatch
	KindSelf // a function expression's own name
	KindLet
	KindConst
	KindClass
	KindBlockFunction
	KindImport
)

// Lexical reports whether the binding has a temporal dead zone or is scoped to a block.
func (k BindingKind) Lexical() bool { return k >= KindLet }

// Range is a half-open range of indexes.
type Range struct{ From, To int32 }

// Part is the smallest piece of the top level that can be kept, dropped or have a module spliced
// above it: a statement, one declarator, or one operand of a comma expression.
type Part struct {
	Kind       PartKind
	Op         syntax.Op // the keyword of a declarator
	Node       syntax.Ref
	Start, End int32
	// The comments from Lead to StatementStart belong to it, and so do those from StatementEnd to Trail.
	Lead, StatementStart, StatementEnd, Trail int32
	Binding                                   int32 // the one binding that it declares, if it is that simple
	Time                                      int32

	Units, Refs, Sites, Outermost, VarKeywords Range

	Strict bool
	// ModeMatters says that its code outside functions could behave otherwise in the other mode,
	// and OnlyWrites that assigning to a property is the sole reason.
	ModeMatters, OnlyWrites bool
	PropertyWrites          int32
	StartsStatement         bool // an expression whose edits are safe at the start of a statement
	Joined                  bool // only a comma separates it from the part before
	Injected                bool // browserify added it, and it can go if nothing uses it
	Dropped                 bool // it is an injected shim that Options.Define made unnecessary
}

// PartKind is the shape of a part.
type PartKind uint8

// The kinds of part.
const (
	PartStatement  PartKind = iota
	PartExpression          // Node is the expression
	PartDeclarator          // the range has no keyword
	PartFunction
	PartClass
	PartValue // Node is the value of Binding: a wrapper's argument, or an ES default export
	PartWhole // the whole text of a module that is not Flat
)

// Unit is code that shaking keeps or drops as one: a part, or a property of an object literal that
// the part assigns. A part's own unit comes first.
type Unit struct {
	Part int32
	Span syntax.Span // the property with its comma
	Refs Range       // a part's own unit spans those of its properties too
}

// Ref is a use of a top-level binding or of a require call, with the constant keys that follow it.
type Ref struct {
	Start, End int32 // of the name or the call
	Binding    int32 // 0 for a require call
	Site       int32
	Unit       int32
	Time       int32
	FirstStep  int32
	// Value is the expression that is assigned, if it is an anonymous function or class, or is one
	// link of a chain that ends in undefined.
	Value syntax.Span
	Steps uint8
	Use   Use
	Flags RefFlags
}

// Path returns the keys that follow ref.
func (m *Module) Path(ref *Ref) []Step {
	return m.Steps[ref.FirstStep : ref.FirstStep+int32(ref.Steps)]
}

// Step is one constant key, as in a.key or a["key"].
type Step struct {
	Key string
	End int32
}

// Use is what happens to the value at the end of a reference's path.
type Use uint8

// The uses.
const (
	UseValue   Use = iota // anything: the value escapes
	UseTest               // it is only tested, compared or discarded
	UseCall               // it is called, with the object before the last key as this
	UseUnbound            // it is called without this
	UseWrite
	UseUpdate // it is read and written
	UseDelete
	UseDeclare // a declaration without a value
)

// Writes reports whether the use changes the variable or property.
func (u Use) Writes() bool { return u == UseWrite || u == UseUpdate || u == UseDelete }

// RefFlags are a reference's yes-or-no facts.
type RefFlags uint8

// The flags.
const (
	Nested          RefFlags = 1 << iota // it is inside a function
	Shorthand                            // it is a property's key as well, as in {a}
	Declares                             // it is the name in a declaration
	StartsStatement                      // a "(" in its place could continue the line before
	NamesValue                           // Value takes its name from this binding
	UnnamedValue                         // Value has the empty name
	ClearsValue                          // Value is the rest of a chain like a.x = a.y = void 0
	Conditional                          // it may not run with the top level
)

// Site is a call of require with a constant.
type Site struct {
	Specifier string
	Number    bool // the constant is a number
	Offset    int32
	Part      int32
	Time      int32
	// Lazy is empty if the call is certain to run with the top level. Else it says what it is in.
	Lazy string
	// Blocked is the place of something before it in its part that is not inert, or -1.
	Blocked int32
	// Holder is a spare binding that can take its value, so that a later require of its part can move.
	Holder int32
}

// Function is what the interpreter needs to know of a function without reading its body.
type Function struct {
	Unit                    int32
	Self                    int32 // the local that is its own name, if it mentions that
	UsesThis, UsesArguments bool
	// KeepsThis says that it does more with this than pass it on, as in f.apply(this, arguments), to
	// the local PassesThisTo.
	KeepsThis    bool
	PassesThisTo int32
	Length       int32 // its length property
	// Replacing says that it assigns something and then returns a call with its own arguments: return f = ..., f(a).
	Replacing bool
	UsesSuper bool
	Irregular bool // it has scoping that the interpreter does not model
}

// Class is what the interpreter needs to know of a class.
type Class struct {
	Unit int32
	Self int32 // the local that is its own name, if it mentions that
}

// Local is a variable below the top level.
type Local struct {
	Owner    int32 // an index into Functions; 0 for a block of the top level
	Kind     BindingKind
	Assigned bool // something besides one declaration writes to it
}

// Outermost is a function that a "use strict" could be pushed into.
type Outermost struct {
	BodyStart   int32 // just past its "{"; 0 if it cannot take a directive
	ModeMatters bool
}

// Edit replaces a range of the source.
type Edit struct {
	Start, End int32
	Text       string
	// Rank orders insertions at one place: what closes comes before what opens, inner before outer.
	Rank int32
	// Guards, if not 0, makes this a semicolon that is needed only after an edit that ends there or later.
	Guards int32
}

// SurroundRanks returns the ranks of two insertions around a range.
func SurroundRanks(start, end int32) (opening, closing int32) {
	return 1<<30 - (end - start), -1<<30 + (end - start)
}

// Problem is sloppy code that cannot be made strict, or only with a change in what it does.
type Problem struct {
	Offset int32
	Text   string
	Fatal  bool
	Unit   int32
}

// ESSyntax holds a module's import and export declarations.
type ESSyntax struct {
	Imports []Import
	Exports []Export
	// FirstExport and FirstAwait are places plus one, or 0.
	FirstExport, FirstAwait int32
}

// Import is an import declaration, or an export declaration with a "from".
type Import struct {
	Specifier  string
	Offset     int32
	Attributes string // the text of the object after "with"
	Reexport   string // for an export, the text between "export" and "from"
	Names      []ImportName
}

// ImportName is one binding of an import declaration.
type ImportName struct {
	Imported  string
	Namespace bool
	Binding   int32
}

// Export is a name that the module exports with ES syntax.
type Export struct {
	Name    string
	Binding int32
}

// Constant reports whether binding b is written once, before anything can read it.
func (m *Module) Constant(b int32) bool {
	binding := &m.Bindings[b]
	return binding.Writes == 1 && !binding.NestedWrite && binding.FirstUse > binding.Ready
}

// DeclaresInside reports whether name may be declared somewhere below the module's top level.
func (m *Module) DeclaresInside(name string) bool { return m.inner.has(name) }

// NamesFunction reports whether name may be that of a top-level function or class.
func (m *Module) NamesFunction(name string) bool { return m.named.has(name) }
