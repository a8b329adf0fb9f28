package analysis

import (
	"github.com/packflat/packflat/internal/js/syntax"
)

// Range is a half-open range of indexes.
type Range struct{ From, To int32 }

// Part is a statement, one declarator or one operand of a comma at the top level. Another module can be hoisted
// above it.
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
	// ModeMatters says that its code outside functions could behave differently in strict and sloppy mode,
	// and OnlyWrites that assigning to a property is the sole reason.
	ModeMatters, OnlyWrites bool
	PropertyWrites          int32
	StartsStatement         bool // an expression whose edits are safe at the start of a statement
	Joined                  bool // only a comma separates it from the part before
	Injected                bool // browserify or packflat added it, and it can go if nothing uses it
	// OnlyAssigns says that it cannot declare its variables where it stands, under any names or in any mode.
	OnlyAssigns bool
	Dropped     bool // it is an injected shim that Options.Define made unnecessary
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
	PartValue     // Node is the value of Binding: an inlined IIFE's argument, or an ES default export
	PartWhole     // the whole text of a wrapped module
	PartImport    // an imported module runs. It has one reference, and no Node
	PartEvalScope // what a direct eval in an ES module can see. It has no Node, and no text
)

// Unit is code that shaking keeps or drops as one: a part, or a property of an object literal that
// the part assigns or of a pattern that it declares. A part's own unit comes first.
type Unit struct {
	Part int32
	Span syntax.Span // the property with its comma
	// A part's own unit spans those of its properties too.
	Refs, Branches Range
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
	// InOwnBody says that it is in the function that its binding declares, and in no inner one. That
	// function is strict, so that no callee can find it, and is neither async nor a generator.
	InOwnBody bool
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

// OnlyCallsOrTests reports whether the use cannot reveal the name of a function.
func (u Use) OnlyCallsOrTests() bool { return u == UseCall || u == UseUnbound || u == UseTest }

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
	InVoidChain                          // Value is the rest of a chain like a.x = a.y = void 0
	Conditional                          // it may not run with the top level
)

// Site is a place that asks for a module by a constant.
type Site struct {
	Kind      SiteKind
	Specifier string
	Number    bool // the constant is a number
	Offset    int32
	Part      int32
	Time      int32
	// Condition is empty if the call always runs with the top level. Else it names the construct around it, such
	// as "loop".
	Condition string
	// Optional says that the code can do without the module, and Discarded that it has no use for its value.
	Optional, Discarded bool
	// ForEffect says that some declaration imports the module without any names.
	ForEffect bool
	// ObservableBefore is the offset of code that its part evaluates first, and that has a side effect, may throw,
	// or reads what the required module could change. It is -1 if there is none.
	ObservableBefore int32
	// Temporary is a binding that can store its value, so that a later require of its part can be hoisted.
	Temporary int32
	// Attributes is the text of an import's attributes, and Type the value of the one named type.
	Attributes, Type string
	Loader           int32 // the binding that stands for the keyword of import()
}

// Probe is a require.resolve of a constant whose failure the code catches.
type Probe struct {
	Specifier string
	Method    syntax.Span // of ".resolve"
}

// IsImport reports whether the site is an import declaration or an import().
func (s Site) IsImport() bool { return s.Kind != SiteRequire }

// IsInFunction reports whether the site runs whenever a function does. An import() counts as one.
func (s Site) IsInFunction() bool { return s.Condition == inFunction }

// AttributeKeys returns the keys that Attributes spells out.
func (s Site) AttributeKeys() (keys []string) {
	if s.Attributes == "" {
		return nil
	}
	tree, err := new(syntax.Parser).Parse("("+s.Attributes+")", syntax.Options{Module: true})
	if err != nil {
		return nil
	}
	literal := tree.At(tree.Unparen(tree.At(tree.At(tree.Root).A).A))
	if literal.Kind != syntax.Object {
		return nil
	}
	for r := literal.A; r != 0; r = tree.At(r).Next {
		key := tree.At(r).A
		if kind := tree.At(key).Kind; tree.At(r).Kind == syntax.Property && (kind == syntax.Key || kind == syntax.String) {
			keys = append(keys, tree.ExportName(key))
		}
	}
	return keys
}

// Disposes reports whether the part is a declarator of using or await using.
func (p *Part) Disposes() bool { return p.Kind == PartDeclarator && p.Op > syntax.OpConst }

// DeclaredRequire returns the require of a part that only declares a constant with its value, or nil.
func (m *Module) DeclaredRequire(part *Part) *Ref {
	if part.Dropped || part.Disposes() || part.Binding < FirstOwnBinding || !m.Constant(part.Binding) {
		return nil
	}
	value := m.Tree.At(part.Node)
	if part.Kind == PartDeclarator {
		value = m.Tree.At(value.B)
	}
	if value.Kind != NodeRef || m.Bindings[part.Binding].Redeclared {
		return nil
	}
	if ref := &m.Refs[value.A]; ref.Binding == 0 && ref.Steps == 0 {
		return ref
	}
	return nil
}

// RequiresByBinding returns, by binding, the require that initializes each constant. See DeclaredRequire.
func (m *Module) RequiresByBinding() map[int32]*Ref {
	requires := map[int32]*Ref{}
	for i := range m.Parts {
		if required := m.DeclaredRequire(&m.Parts[i]); required != nil {
			requires[m.Parts[i].Binding] = required
		}
	}
	return requires
}
