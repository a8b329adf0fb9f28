package analysis

import (
	"github.com/packflat/packflat/internal/js/bind"
	"github.com/packflat/packflat/internal/js/strict"
	"github.com/packflat/packflat/internal/js/syntax"
)

const (
	nowhere     = -1 // in place of an offset
	noOutermost = -1
)

// position is where the walk is. A function, class or branch changes it for the code inside, and
// then puts it back.
type position struct {
	scope     bind.ScopeID
	unit      int32
	function  int32 // the innermost one, as an index into Functions; 0 at the top level
	receiver  int32 // the function that this and arguments belong to, which is never an arrow
	outermost int32 // an index into Outermost, or noOutermost
	// outermostFunction is the same function as an index into Functions.
	outermostFunction int32
	// sloppyReceiver is the scope of the receiver, if that is a sloppy function.
	sloppyReceiver bind.ScopeID
	statementStart int32  // where the last expression statement starts
	condition      string // why the code may not run with the top level, as in Site.Condition
	ownMode        bool   // a directive or class inside the part decides the mode
	inWith         bool
	catches        bool // a catch clause would get what is thrown here
	// operand is the last expression of which less than the whole value was needed, and need says how much.
	operand syntax.Ref
	need    need
}

// need is how much of an expression's value can make a difference, from most to least.
type need uint8

const (
	needsValue      need = iota
	needsFalsyValue      // a in a && b, which is the result only if it is falsy: 0 && b is 0, not false
	needsTruth           // a in if (a)
	needsNothing         // a in the statement a;
)

// needOf returns that of the expression r, before any of its operands has been walked.
func (p *position) needOf(r syntax.Ref) need {
	if r == p.operand {
		return p.need
	}
	return needsValue
}

// inFunction is the Condition of all code inside a function.
const inFunction = "function"

func (p *position) atTopLevel() bool { return p.function == 0 }

// mayNotRun marks the code that follows as conditional, and returns what to restore after it.
func (p *position) mayNotRun(why string) (before string) {
	before = p.condition
	if before == "" {
		p.condition = why
	}
	return before
}

// placeOf tells package strict about the surroundings of n.
func (p *position) placeOf(n *syntax.Node, flags RefFlags) strict.Place {
	return strict.Place{Scope: p.scope, StartsStatement: n.Start == p.statementStart, Shorthand: flags&Shorthand != 0}
}
