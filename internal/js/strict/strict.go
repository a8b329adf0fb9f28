// Package strict gives the edits that let sloppy code run as strict code, as it must in an ES module.
//
// It has no walk of its own, since code that constant folding has removed needs no edit and may raise
// no problem. Package analysis calls a [Converter] for each construct of the live code that the two modes
// treat differently. The answer is one of three:
//
//   - edits that keep the sloppy meaning, as 8 for 010;
//   - a problem: the code runs in strict mode, but may behave differently;
//   - a fatal problem: strict mode has no such syntax.
package strict

import (
	"maps"
	"slices"
	"strings"

	"github.com/packflat/packflat/internal/base/edit"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/constant"
	"github.com/packflat/packflat/internal/js/syntax"
)

// Output receives what a Converter finds.
type Output interface {
	Edit(edit.Edit)
	Problem(offset int32, text string, fatal bool)
	// UseGlobal says that an edit mentions a global.
	UseGlobal(name string)
}

// Converter makes one module strict.
type Converter struct {
	scopes *bind.Table
	tree   *syntax.Tree
	out    Output
	names  names
	bodies []body                     // the sloppy function bodies that are open, outermost first
	shapes map[bind.VariableID]*shape // nil until a write needs them
	places []place                    // by node; nil until mayPrecede needs them
}

// New returns a Converter for a module. With a nil Output it is off, and does nothing.
func New(scopes *bind.Table, out Output) Converter {
	return Converter{scopes: scopes, tree: scopes.Tree, out: out, names: names{scopes: scopes, out: out}}
}

// On reports whether the module is being made strict.
func (c *Converter) On() bool { return c.out != nil }

// Place is what has to be known of the code around a name or this.
type Place struct {
	Scope           bind.ScopeID
	StartsStatement bool
	Shorthand       bool // the name is a property's key as well, as in {a}
}

// bracketPrefix returns what keeps a bracket at this place from continuing the line before.
func (p Place) bracketPrefix() string {
	if p.StartsStatement {
		return "0, "
	}
	return ""
}

func (c *Converter) replace(start, end int32, text string) {
	if c.On() {
		c.out.Edit(edit.Edit{Start: start, End: end, Text: text})
	}
}

func (c *Converter) replaceNode(r syntax.Ref, text string) {
	c.replace(c.tree.At(r).Start, c.tree.At(r).End, text)
}

func (c *Converter) respell(name syntax.Ref, at Place, text string) {
	if at.Shorthand {
		text = c.tree.Text(name) + ": " + text
	}
	c.replaceNode(name, text)
}

func (c *Converter) nameOf(r syntax.Ref) string { return c.tree.Names[c.tree.At(r).Name] }

// IsReserved reports whether strict code or a module forbids a variable of this name.
func IsReserved(name syntax.Name) bool {
	return name.IsReserved() || name == syntax.NameEval || name == syntax.NameArguments
}

// Spelling returns the spelling of a variable or label in the output.
func (c *Converter) Spelling(name syntax.Name) string {
	if c.On() && IsReserved(name) {
		return c.names.unused(c.tree.Names[name] + "$")
	}
	return c.tree.Names[name]
}

// ReservedVariable respells a reference to a variable such as static or await.
func (c *Converter) ReservedVariable(name syntax.Ref, at Place) {
	c.respell(name, at, c.Spelling(c.tree.At(name).Name))
}

// GlobalAsProperty turns a global into a property of the global object. Strict code can neither read
// one that is named static, nor make one by x = 1.
func (c *Converter) GlobalAsProperty(name syntax.Ref, at Place) {
	if !c.On() {
		return
	}
	switch text := c.nameOf(name); text {
	case "undefined", "NaN", "Infinity":
		c.respell(name, at, at.bracketPrefix()+"[]."+text) // sloppy code ignores the write
	default:
		c.respell(name, at, c.names.globalObject(at.Scope)+"."+text)
	}
}

// KeepFunctionName keeps the name that x = function () {} gives to value, once x is a property.
func (c *Converter) KeepFunctionName(target, value syntax.Ref) {
	if !c.On() || c.tree.At(target).Name == syntax.NameProto {
		return
	}
	name, n := c.nameOf(target), c.tree.At(value)
	opening, closing := edit.SurroundRanks(n.Start, n.End)
	c.out.Edit(edit.Edit{Start: n.Start, End: n.Start, Text: "{ " + name + ": ", Rank: opening})
	c.out.Edit(edit.Edit{Start: n.End, End: n.End, Text: " }." + name, Rank: closing})
}

// DeleteVariable rewrites delete x for a declared x, which fails without reading it.
func (c *Converter) DeleteVariable(operator syntax.Ref) { c.replaceNode(operator, "false") }

// DeleteGlobal rewrites delete x for an undeclared x.
func (c *Converter) DeleteGlobal(name syntax.Ref, scope bind.ScopeID) {
	if c.On() {
		c.replaceNode(name, c.names.globalObject(scope)+"."+c.nameOf(name))
	}
}

// ReservedLabel respells a label such as static, in a Labeled, Break or Continue.
func (c *Converter) ReservedLabel(n *syntax.Node) {
	switch name := c.Spelling(n.Name); n.Kind {
	case syntax.Labeled:
		c.replace(n.Start, c.tree.At(n.A).Start, name+": ")
	case syntax.Break:
		c.replace(n.Start, n.End, "break "+name+";")
	default:
		c.replace(n.Start, n.End, "continue "+name+";")
	}
}

// LabeledFunction removes the label of a: function f() {}.
func (c *Converter) LabeledFunction(n *syntax.Node) { c.replace(n.Start, c.tree.At(n.A).Start, "") }

// Insert puts text at a place, such as the braces that if (a) function f() {} lacks.
func (c *Converter) Insert(offset int32, text string) { c.replace(offset, offset, text) }

// RepeatedName renames a parameter or block function that a later one of the same name overrides.
// Strict code allows only one: function (a, a) {}.
func (c *Converter) RepeatedName(name syntax.Ref) {
	if c.On() {
		c.replaceNode(name, c.names.fresh("unused"))
	}
}

// LegacyLiteral respells 010 and "\101".
func (c *Converter) LegacyLiteral(r syntax.Ref) {
	if c.tree.At(r).Kind == syntax.String {
		c.replaceNode(r, syntax.Quote(c.tree.StringValue(r)))
		return
	}
	// The space keeps the dot of 010.toString() from becoming a decimal point.
	c.replaceNode(r, constant.OfNumber(c.tree.NumberValue(r)).Key()+" ")
}

// MayBeLegacyDirective reports whether a directive has an escape, which may be an octal one.
func MayBeLegacyDirective(text string) bool { return strings.Contains(text, `\`) }

// LegacyDirective empties such a directive. With an escape it means nothing anyway.
func (c *Converter) LegacyDirective(r syntax.Ref) { c.replaceNode(r, `"";`) }

// NewNames returns the variables that the edits declare, in no order.
func (c *Converter) NewNames() []string { return slices.Collect(maps.Values(c.names.made)) }

// UsesGlobalAlias reports whether the edits mention GlobalAlias.
func (c *Converter) UsesGlobalAlias() bool { return c.names.usesGlobalAlias }
