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
func (c *Converter) BeginBody(function bind.ScopeID, block syntax.Ref) {
	if !c.On() || c.scopes.Scopes[function].Strict {
		return
	}
	n, start := c.tree.At(block), c.tree.Shebang.End
	if n.Kind == syntax.Block {
		start = n.Start + int32(len("{"))
	}
	for r := n.A; c.tree.At(r).Kind == syntax.Directive; r = c.tree.At(r).Next {
		start = c.tree.At(r).End
	}
	b := body{function: function, start: start}
	if c.redeclaresArguments(function, block) {
		b.variables = append(b.variables, c.Spelling(syntax.NameArguments)+" = arguments")
	}
	c.bodies = append(c.bodies, b)
}

// redeclaresArguments matches function () { var arguments }, where the variable starts as the real
// object. Once it is respelled, it has to be given that value.
func (c *Converter) redeclaresArguments(function bind.ScopeID, block syntax.Ref) bool {
	if kind := c.tree.At(c.scopes.Scopes[function].Node).Kind; kind == syntax.Arrow || kind == syntax.Program {
		return false
	}
	for _, d := range c.scopes.DeclaredIn(c.scopes.ScopeOf(block)) {
		if v := &c.scopes.Variables[d.Variable]; v.Name == syntax.NameArguments {
			hidesParameter := c.scopes.Variables[v.Shadows].Scope == function
			return v.Kind == bind.Var && !hidesParameter
		}
	}
	return false
}

// EndBody declares what the edits since BeginBody need.
func (c *Converter) EndBody(function bind.ScopeID) {
	b := c.openBody(function)
	if b == nil {
		return
	}
	c.bodies = c.bodies[:len(c.bodies)-1]
	if len(b.variables) == 0 {
		return
	}
	text := " var " + strings.Join(b.variables, ", ") + ";"
	if b.start > 0 && c.tree.Source[b.start-1] != '{' {
		text = ";" + text
	}
	// It goes before any other insertion at this place.
	c.out.Edit(edit.Edit{Start: b.start, End: b.start, Text: text, Rank: math.MinInt32})
}

// openBody returns the body of a function, or nil if that has not begun or is already strict.
func (c *Converter) openBody(function bind.ScopeID) *body {
	for i := len(c.bodies) - 1; i >= 0 && c.bodies[i].function >= function; i-- {
		if c.bodies[i].function == function {
			return &c.bodies[i]
		}
	}
	return nil
}

// This gives this the value that it has in the sloppy function that it belongs to: the global object
// in place of null or undefined, and an object in place of a primitive.
func (c *Converter) This(r syntax.Ref, function bind.ScopeID, at Place) {
	if !c.On() {
		return
	}
	b := c.openBody(function)
	if b == nil { // function (a = this) {} cannot see the variables of the body
		c.replaceNode(r, at.bracketPrefix()+"("+c.boxedThis(at.Scope)+")")
		return
	}
	if b.this == "" {
		b.this = c.names.unused("this$")
		b.variables = append(b.variables, b.this+" = "+c.boxedThis(at.Scope))
	}
	c.replaceNode(r, b.this)
}

func (c *Converter) boxedThis(scope bind.ScopeID) string {
	return "this == null ? " + c.names.globalObject(scope) + " : " + c.names.objectFunction(scope) + "(this)"
}

// BlockFunction keeps a function that is declared in a block visible after it: { function f() {} } f().
// The block has a variable of the same name, so the outer one is set through a function.
func (c *Converter) BlockFunction(declaration syntax.Ref) {
	if len(c.bodies) == 0 || c.scopes.HoistedTo(declaration) == bind.Global {
		return
	}
	n, b := c.tree.At(declaration), &c.bodies[len(c.bodies)-1]
	variable, setter, value := c.Spelling(c.tree.At(n.A).Name), c.names.fresh("set"), c.names.unused("value$")
	b.variables = append(b.variables, variable, setter+" = function ("+value+") { "+variable+" = "+value+"; }")
	c.Insert(n.End, " "+setter+"("+variable+");")
}
