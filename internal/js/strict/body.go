package strict

import (
	"math"
	"strings"

	"github.com/packflat/packflat/internal/base/edit"
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/syntax"
)

// body collects the variables that the edits in one sloppy function need at its top.
type body struct {
	function  bind.ScopeID
	start     int32  // where they can be declared
	this      string // the one that holds this, once it is needed
	variables []string
}

// BeginBody starts the statements of a function or of the module. block is the Block or the Program.
func (l *Converter) BeginBody(function bind.ScopeID, block syntax.Ref) {
	if !l.On() || l.scopes.Scopes[function].Strict {
		return
	}
	n, start := l.tree.At(block), l.tree.Shebang.End
	if n.Kind == syntax.Block {
		start = n.Start + int32(len("{"))
	}
	for r := n.A; l.tree.At(r).Kind == syntax.Directive; r = l.tree.At(r).Next {
		start = l.tree.At(r).End
	}
	b := body{function: function, start: start}
	if l.redeclaresArguments(function, block) {
		b.variables = append(b.variables, l.Spelling(syntax.NameArguments)+" = arguments")
	}
	l.bodies = append(l.bodies, b)
}

// redeclaresArguments matches function () { var arguments }, where the variable starts as the real
// object. Once it is respelled, it has to be given that value.
func (l *Converter) redeclaresArguments(function bind.ScopeID, block syntax.Ref) bool {
	if kind := l.tree.At(l.scopes.Scopes[function].Node).Kind; kind == syntax.Arrow || kind == syntax.Program {
		return false
	}
	for _, d := range l.scopes.DeclaredIn(l.scopes.ScopeOf(block)) {
		if v := &l.scopes.Variables[d.Variable]; v.Name == syntax.NameArguments {
			hidesParameter := l.scopes.Variables[v.Shadows].Scope == function
			return v.Kind == bind.Var && !hidesParameter
		}
	}
	return false
}

// EndBody declares what the edits since BeginBody need.
func (l *Converter) EndBody(function bind.ScopeID) {
	b := l.openBody(function)
	if b == nil {
		return
	}
	l.bodies = l.bodies[:len(l.bodies)-1]
	if len(b.variables) == 0 {
		return
	}
	text := " var " + strings.Join(b.variables, ", ") + ";"
	if b.start > 0 && l.tree.Source[b.start-1] != '{' {
		text = ";" + text
	}
	// It goes before any other insertion at this place.
	l.out.Edit(edit.Edit{Start: b.start, End: b.start, Text: text, Rank: math.MinInt32})
}

// openBody returns the body of a function, or nil if that has not begun or needs no lowering.
func (l *Converter) openBody(function bind.ScopeID) *body {
	for i := len(l.bodies) - 1; i >= 0 && l.bodies[i].function >= function; i-- {
		if l.bodies[i].function == function {
			return &l.bodies[i]
		}
	}
	return nil
}

// This gives this the value that it has in the sloppy function that it belongs to: the global object
// in place of null or undefined, and an object in place of a primitive.
func (l *Converter) This(r syntax.Ref, function bind.ScopeID, at Place) {
	if !l.On() {
		return
	}
	b := l.openBody(function)
	if b == nil { // function (a = this) {} cannot see the variables of the body
		l.replaceNode(r, at.guard()+"("+l.boxedThis(at.Scope)+")")
		return
	}
	if b.this == "" {
		b.this = l.names.unused("this$")
		b.variables = append(b.variables, b.this+" = "+l.boxedThis(at.Scope))
	}
	l.replaceNode(r, b.this)
}

func (l *Converter) boxedThis(scope bind.ScopeID) string {
	return "this == null ? " + l.names.globalObject(scope) + " : " + l.names.objectFunction(scope) + "(this)"
}

// BlockFunction keeps a function that is declared in a block visible after it: { function f() {} } f().
// The block has a variable of the same name, so the outer one is set through a function.
func (l *Converter) BlockFunction(declaration syntax.Ref) {
	if len(l.bodies) == 0 || l.scopes.HoistedTo(declaration) == bind.Global {
		return
	}
	n, b := l.tree.At(declaration), &l.bodies[len(l.bodies)-1]
	variable, setter, value := l.Spelling(l.tree.At(n.A).Name), l.names.fresh("set"), l.names.unused("value$")
	b.variables = append(b.variables, variable, setter+" = function ("+value+") { "+variable+" = "+value+"; }")
	l.Insert(n.End, " "+setter+"("+variable+");")
}
