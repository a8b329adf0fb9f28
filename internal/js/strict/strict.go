// Package strict gives the edits that let sloppy code run as strict code, as it must in an ES module.
//
// It has no walk of its own, since code that constant folding has removed needs no edit and may raise
// no problem. Package analysis calls a [Lowerer] for each construct of the live code that the two modes
// treat differently. The answer is one of three:
//
//   - edits that keep the sloppy meaning, as 8 for 010;
//   - a problem: the code runs in strict mode, but may behave otherwise;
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

// Output takes what a Lowerer finds.
type Output interface {
	Edit(edit.Edit)
	Problem(offset int32, text string, fatal bool)
	// UseGlobal says that an edit mentions a global.
	UseGlobal(name string)
}

// Converter lowers one module.
type Converter struct {
	scopes *bind.Table
	tree   *syntax.Tree
	out    Output
	names  names
	bodies []body                     // the sloppy function bodies that are open, outermost first
	shapes map[bind.VariableID]*shape // nil until a write needs them
	places []place                    // by node; nil until mayPrecede needs them
}

// New returns a Lowerer for a module. With a nil Output it is off, and does nothing.
func New(scopes *bind.Table, out Output) Converter {
	return Converter{scopes: scopes, tree: scopes.Tree, out: out, names: names{scopes: scopes, out: out}}
}

// On reports whether the module is being lowered.
func (l *Converter) On() bool { return l.out != nil }

// Place is what has to be known of the code around a name or this.
type Place struct {
	Scope           bind.ScopeID
	StartsStatement bool
	Shorthand       bool // the name is a property's key as well, as in {a}
}

// guard returns what keeps a bracket at this place from continuing the line before.
func (p Place) guard() string {
	if p.StartsStatement {
		return "0, "
	}
	return ""
}

func (l *Converter) replace(start, end int32, text string) {
	if l.On() {
		l.out.Edit(edit.Edit{Start: start, End: end, Text: text})
	}
}

func (l *Converter) replaceNode(r syntax.Ref, text string) {
	l.replace(l.tree.At(r).Start, l.tree.At(r).End, text)
}

func (l *Converter) respell(name syntax.Ref, at Place, text string) {
	if at.Shorthand {
		text = l.tree.Text(name) + ": " + text
	}
	l.replaceNode(name, text)
}

func (l *Converter) nameOf(r syntax.Ref) string { return l.tree.Names[l.tree.At(r).Name] }

// IsReserved reports whether strict code or a module forbids a variable of this name.
func IsReserved(name syntax.Name) bool {
	return name.IsReserved() || name == syntax.NameEval || name == syntax.NameArguments
}

// Spelling returns the spelling of a variable or label in the output.
func (l *Converter) Spelling(name syntax.Name) string {
	if l.On() && IsReserved(name) {
		return l.names.unused(l.tree.Names[name] + "$")
	}
	return l.tree.Names[name]
}

// ReservedVariable respells a reference to a variable such as static or await.
func (l *Converter) ReservedVariable(name syntax.Ref, at Place) {
	l.respell(name, at, l.Spelling(l.tree.At(name).Name))
}

// GlobalAsProperty turns a global into a property of the global object. Strict code can neither read
// one that is named static, nor make one by x = 1.
func (l *Converter) GlobalAsProperty(name syntax.Ref, at Place) {
	if !l.On() {
		return
	}
	switch text := l.nameOf(name); text {
	case "undefined", "NaN", "Infinity":
		l.respell(name, at, at.guard()+"[]."+text) // sloppy code ignores the write
	default:
		l.respell(name, at, l.names.globalObject(at.Scope)+"."+text)
	}
}

// KeepFunctionName keeps the name that x = function () {} gives to value, once x is a property.
func (l *Converter) KeepFunctionName(target, value syntax.Ref) {
	if !l.On() || l.tree.At(target).Name == syntax.NameProto {
		return
	}
	name, n := l.nameOf(target), l.tree.At(value)
	opening, closing := edit.SurroundRanks(n.Start, n.End)
	l.out.Edit(edit.Edit{Start: n.Start, End: n.Start, Text: "{ " + name + ": ", Rank: opening})
	l.out.Edit(edit.Edit{Start: n.End, End: n.End, Text: " }." + name, Rank: closing})
}

// DeleteVariable lowers delete x for a declared x, which fails without reading it.
func (l *Converter) DeleteVariable(operator syntax.Ref) { l.replaceNode(operator, "false") }

// DeleteGlobal lowers delete x for an undeclared x.
func (l *Converter) DeleteGlobal(name syntax.Ref, scope bind.ScopeID) {
	if l.On() {
		l.replaceNode(name, l.names.globalObject(scope)+"."+l.nameOf(name))
	}
}

// ReservedLabel respells a label such as static, in a Labeled, Break or Continue.
func (l *Converter) ReservedLabel(n *syntax.Node) {
	switch name := l.Spelling(n.Name); n.Kind {
	case syntax.Labeled:
		l.replace(n.Start, l.tree.At(n.A).Start, name+": ")
	case syntax.Break:
		l.replace(n.Start, n.End, "break "+name+";")
	default:
		l.replace(n.Start, n.End, "continue "+name+";")
	}
}

// LabeledFunction takes the label off a: function f() {}.
func (l *Converter) LabeledFunction(n *syntax.Node) { l.replace(n.Start, l.tree.At(n.A).Start, "") }

// Insert puts text at a place, such as the braces that if (a) function f() {} lacks.
func (l *Converter) Insert(offset int32, text string) { l.replace(offset, offset, text) }

// RepeatedName renames a parameter or block function that a later one of the same name overrides.
// Strict code allows only one: function (a, a) {}.
func (l *Converter) RepeatedName(name syntax.Ref) {
	if l.On() {
		l.replaceNode(name, l.names.fresh("unused"))
	}
}

// LegacyLiteral respells 010 and "\101".
func (l *Converter) LegacyLiteral(r syntax.Ref) {
	if l.tree.At(r).Kind == syntax.String {
		l.replaceNode(r, syntax.Quote(l.tree.StringValue(r)))
		return
	}
	// The space keeps the dot of 010.toString() from becoming a decimal point.
	l.replaceNode(r, constant.OfNumber(l.tree.NumberValue(r)).Key()+" ")
}

// MayBeLegacyDirective reports whether a directive has an escape, which may be an octal one.
func MayBeLegacyDirective(text string) bool { return strings.Contains(text, `\`) }

// LegacyDirective empties such a directive. With an escape it means nothing anyway.
func (l *Converter) LegacyDirective(r syntax.Ref) { l.replaceNode(r, `"";`) }

// NewNames returns the variables that the edits declare, in no order.
func (l *Converter) NewNames() []string { return slices.Collect(maps.Values(l.names.made)) }

// UsesGlobalAlias reports whether the edits mention GlobalAlias.
func (l *Converter) UsesGlobalAlias() bool { return l.names.usesGlobalAlias }
