package scope

import (
	"slices"
	"sort"

	"github.com/packflat/packflat/internal/base/diag"
)

// Span is a range of bytes in the source, from Start up to but not including End.
type Span struct{ Start, End int }

// Contains reports whether the byte at offset lies in s.
func (s Span) Contains(offset int) bool { return s.Start <= offset && offset < s.End }

// Program is the names of one text. Nothing changes it once [Resolve] has returned it, so several
// goroutines may read it.
type Program struct {
	Source     string
	Top        *Scope
	Scopes     []*Scope     // all, each before those inside it
	References []*Reference // all, in source order
	Globals    []*Global    // in the order of their first references
}

// Global is a name that the text uses but does not declare.
type Global struct {
	Name       string
	References []*Reference // in source order
}

// ScopeAt returns the innermost scope around a byte offset. Outside the text that is Top.
func (p *Program) ScopeAt(offset int) *Scope {
	scope := p.Top
	for {
		inner := scope.Children
		i := sort.Search(len(inner), func(i int) bool { return inner[i].Span.End > offset })
		if i == len(inner) || !inner[i].Span.Contains(offset) {
			return scope
		}
		scope = inner[i]
	}
}

// ReferenceAt returns the reference whose identifier contains a byte offset, or nil.
func (p *Program) ReferenceAt(offset int) *Reference {
	all := p.References
	i := sort.Search(len(all), func(i int) bool { return all[i].Span.End > offset })
	if i == len(all) || !all[i].Span.Contains(offset) {
		return nil
	}
	return all[i]
}

// Position returns the line and column of a byte offset, both from 1. Columns count UTF-16 units, as
// JavaScript engines do. It takes time in proportion to the offset.
func (p *Program) Position(offset int) (line, column int) {
	line, column, _ = diag.Position(p.Source, min(max(offset, 0), len(p.Source)))
	return line, column
}

// Scope is a stretch of code with bindings of its own.
type Scope struct {
	Kind Kind
	// Span is the code that can see its bindings. It leaves out the name of a declared function or
	// class, the value of a switch and the object of a with, which belong to Parent.
	Span     Span
	Parent   *Scope   // nil for the top level
	Children []*Scope // in source order
	Bindings []*Binding
	Strict   bool
	// SeenByEval says that a direct eval here or further in can use its bindings by name.
	SeenByEval bool

	byName     map[string]*Binding
	references []*Reference // those in Span
	gainsVars  bool         // a sloppy eval can declare a var here
}

// Lookup returns what name means in s, or nil if it is a global. A function has a binding for
// arguments only if its code mentions that.
func (s *Scope) Lookup(name string) *Binding {
	for ; s != nil; s = s.Parent {
		if binding := s.byName[name]; binding != nil {
			return binding
		}
	}
	return nil
}

// Contains reports whether inner is s or lies inside it.
func (s *Scope) Contains(inner *Scope) bool {
	for inner != nil && inner != s {
		inner = inner.Parent
	}
	return inner != nil
}

// Free returns the references in s, at any depth, to globals and to bindings outside s. For a function
// they show what it captures.
func (s *Scope) Free() (free []*Reference) {
	for _, reference := range s.references {
		if reference.Binding == nil || !s.Contains(reference.Binding.Scope) {
			free = append(free, reference)
		}
	}
	return free
}

// Binding is one name in one scope.
type Binding struct {
	Name  string
	Kind  BindingKind // of the declaration that takes effect first
	Scope *Scope
	// Declarations are in source order. There are none for arguments, nor for require, module and
	// exports unless the code repeats them.
	Declarations []Declaration
	References   []*Reference // in source order, with those that declare
}

// Shadows returns the binding of the same name that b hides, or nil.
func (b *Binding) Shadows() *Binding { return b.Scope.Parent.Lookup(b.Name) }

// Reassigned reports whether something other than a declaration writes to b.
func (b *Binding) Reassigned() bool {
	return slices.ContainsFunc(b.References, func(r *Reference) bool { return r.Writes && !r.Declares })
}

// Declaration is one place that introduces a binding.
type Declaration struct {
	Kind BindingKind
	Span Span // of the identifier
}

// Reference is one identifier.
//
//	          Declares  Reads  Writes
//	var a        x
//	var a = 1    x               x
//	f(a)                  x
//	a = 1                        x
//	a++                   x      x
//
// A declaration writes if it is a var, let or const with a value, or the head of a for-in or for-of.
type Reference struct {
	Name    string // with escapes decoded
	Span    Span
	Scope   *Scope   // the innermost one around it
	Binding *Binding // nil for a global

	Declares, Reads, Writes bool
	// Shorthand says how the identifier is a second name too, which has to stay if it is renamed.
	Shorthand Shorthand
}

// Dynamic reports whether the name could mean something else than Binding when the code runs:
//
//	with (object) a
//	function sloppy() { eval(code); a } // code may be "var a"
func (r *Reference) Dynamic() bool {
	for s := r.Scope; s != nil && (r.Binding == nil || s != r.Binding.Scope); s = s.Parent {
		if s.Kind == WithScope || s.gainsVars {
			return true
		}
	}
	return false
}
