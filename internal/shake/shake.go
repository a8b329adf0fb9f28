// Package shake finds the code that a bundle can do without, and the exports that can be variables.
//
// It runs the top level of every module, part by part, in a small interpreter that knows the objects
// which the bundle itself makes and a few standard functions. So it sees through the helpers of
// Babel and TypeScript by doing what they do.
//
//   - A part that runs to its end has no effect but on those objects, and lives only if something
//     live reads what it wrote (run.go, eval.go, call.go, property.go, builtins.go).
//   - A part that meets anything else is undone and kept. All that it mentions is then handed to
//     unknown code: its functions may run at any time, and its objects escape (escape.go).
//   - A reference whose path leads through values that can no longer change is replaced by the
//     variable at the path's end (forward.go).
//   - What is left is marked from the parts that were kept (mark.go).
//
// No value that the interpreter computes is written to the output. It only chooses among the
// program's own variables, and leaves out code.
package shake

import (
	"github.com/packflat/packflat/internal/analysis"
	"github.com/packflat/packflat/internal/plan"
)

// Result says what is left of a plan.
type Result struct {
	LiveUnits   []bool
	LiveSymbols []bool    // those of the plan, and then one for each of Variables
	Rewrites    []Rewrite // by reference
	Variables   []Variable
	// SameInBothModes marks the units whose writes outside functions cannot fail.
	SameInBothModes []bool
	// ReadEarly marks the let, const and class symbols that may be used in their dead zone.
	ReadEarly []bool
	// Modules is for the report.
	Modules []ModuleNotes
}

// Rewrite says what replaces a reference and the first Steps keys of its path.
type Rewrite struct {
	plan.Access
	Steps uint8
	// Elided drops one link of exports.a = exports.b = void 0.
	Elided bool
}

// Variable is an export that is accessed directly.
type Variable struct {
	Module int32
	Key    string
	// Property says that something needs it on the exports object, so it is spelled object.key.
	Property bool
}

// ModuleNotes says what happened to a module's exports.
type ModuleNotes struct {
	// KeptBy is the place of the use through which its exports object escaped; its Code is empty if none.
	KeptBy         plan.Cause
	RemovedExports []string
}

// Options says how far to go.
type Options struct {
	Notes bool // fill Result.Modules
}

// Shake returns the least of the plan that behaves the same.
func Shake(p *plan.Plan, options Options) *Result {
	m := newMachine(p)
	if options.Notes {
		m.keptBy = map[*object]plan.Cause{}
	}
	m.runBundle()
	result := newMarker(m).markBundle()
	if options.Notes {
		result.Modules = m.notes()
	}
	return result
}

// IsOrderFree reports whether a module's top level has no effects and reads nothing that other code
// can change, apart from the values of its requires.
func IsOrderFree(facts *analysis.Module) bool {
	m := newMachine(plan.Alone(facts))
	m.alone = true
	m.prologue(0)
	for i := range facts.Parts {
		if !facts.Parts[i].Dropped && !m.runPart(0, int32(i)) {
			return false
		}
	}
	return true
}
